"""The search for a store plan. `planner.py` is the front door."""
