"""The paper: its shelf equation, its steady state, and the searches for its best policy."""
