"""The sentences that put a plan into a planner's words."""
