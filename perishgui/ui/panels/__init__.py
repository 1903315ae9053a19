"""The scenario list, the editor and the answer."""
