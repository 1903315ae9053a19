"""Controls, prompts and the worker, which know nothing of the open project."""
