"""The tabu search, on any landscape."""
