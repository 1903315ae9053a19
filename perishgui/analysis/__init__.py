"""What explains an answer: wording, profiles, sensitivity, the profit map and totals."""
