"""From what a planner knows, or from a sales history, to demand."""
