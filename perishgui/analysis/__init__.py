"""What explains and tests a plan: advice, sensitivity, demand fit and simulation."""
