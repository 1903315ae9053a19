"""The dialog that brings in files of every kind."""
