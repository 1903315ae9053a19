"""What explains an answer: sensitivity, the profit map, risk, totals and back-tests."""
