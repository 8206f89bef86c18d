"""The exceptions for mistakes that a user can make and mend. Their messages are shown as they are."""

from __future__ import annotations


class TaskError(ValueError):
    """Bad input. The message names the field or row, and says what to change."""


class AssemblyError(TaskError):
    """The links cannot be joined with these dimensions."""
