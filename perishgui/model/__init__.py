"""What is given: the inputs, the scenario that holds them, and the one profit function."""
