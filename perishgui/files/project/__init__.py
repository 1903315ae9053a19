"""Project files: their format, and saving them safely."""
