"""Failures that are the user's to fix. Their messages are written to be shown as they are."""


class PerishError(Exception):
    """Base of every expected failure."""


class InputError(PerishError, ValueError):
    """A value is missing, out of range or at odds with another; `field` names the input."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class FileError(PerishError):
    """A file as a whole cannot be read or written."""


class SolveError(PerishError):
    """A valid scenario has no best policy, for instance because its rules conflict."""
