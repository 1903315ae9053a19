"""The calendar as a table."""
