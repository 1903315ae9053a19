"""Cells from any file: CSV, XLSX, HTML and pasted text."""
