"""Project files, tables in and CSV out."""
