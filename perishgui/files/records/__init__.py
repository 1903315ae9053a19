"""Tables of sales, deliveries, waste, counts and events, read for the ledger."""
