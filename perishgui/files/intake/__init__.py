"""The one way in for tables of every kind: recognise, read, and say what would change."""
