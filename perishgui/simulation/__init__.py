"""The one simulator of a store, its random streams, and the rule that it runs."""
