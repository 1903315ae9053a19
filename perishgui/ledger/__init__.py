"""What a store has recorded."""
