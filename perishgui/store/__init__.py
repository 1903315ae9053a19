"""A real store, period by period: the simulator, the rules it runs and the search for one."""
