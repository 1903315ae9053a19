"""This morning's advice, from saved plans and the stock."""
