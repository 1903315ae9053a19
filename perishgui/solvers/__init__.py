"""Searches for the most profitable policy."""
