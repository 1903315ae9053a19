"""What a column holds, whatever the kind of table."""
