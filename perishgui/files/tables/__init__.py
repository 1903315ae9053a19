"""Tables in: CSV, XLSX and pasted text."""
