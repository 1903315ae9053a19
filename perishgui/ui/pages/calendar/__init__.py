"""Closures, holidays, promotions and events, month by month."""
