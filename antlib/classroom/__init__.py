"""Task sheets with personal numbers and self-checks, and the instructor's commands."""

from ._sheet import Sheet

__all__ = ["Sheet"]
