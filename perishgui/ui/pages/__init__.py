"""The five pages of the window, each of which has all of it."""
