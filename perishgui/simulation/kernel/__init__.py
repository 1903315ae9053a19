"""The compiled part of the simulator.

Numba is slow to import, so nothing that the window loads at its start may import these modules.
"""
