"""The paper's policies, run period by period in the simulator."""
