"""The tabs beside the editor. Each works only while it is shown."""
