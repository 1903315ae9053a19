"""Figures. Each draws one kind of value and can give it back as a table."""
