"""Project files, tables in and reports out."""
