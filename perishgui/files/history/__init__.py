"""Sales histories as stores export them. `table.py` is the front door."""
