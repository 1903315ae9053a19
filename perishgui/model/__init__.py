"""The mathematics: scenarios, one shelf, the steady state and the store rules."""
