"""From a student's name to their numbers.

Students keep sheets filled in for these numbers, so nothing here may ever change: not
the spelling rules, not the hash, and not the options of a released `Given`.
"""

import hashlib
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ._answers import Answer

Answers = Mapping[str, Answer]


def canonical(student: str | int | None) -> str:
    """The name with letter case, stray spaces, Unicode form and the dots of ё ironed out."""
    if student is None:
        return ""
    if isinstance(student, bool) or not isinstance(student, str | Integral):
        raise ValueError(f"student is {student!r}; it must be a name in quotes or a whole number")
    visible = "".join(char for char in str(student) if unicodedata.category(char) != "Cf")
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", visible).casefold())
    name = " ".join(folded.replace("ё", "е").split())
    # A spreadsheet drops the zeros in front of a student number.
    return (name.lstrip("0") or "0") if name.isascii() and name.isdigit() else name


@dataclass(frozen=True)
class Given:
    """One number of a task: what it means, the source's value, and the personal options."""

    meaning: str
    default: Any
    options: Sequence[Any] = ()

    def value(self, student: str, place: str) -> Any:
        """The value for a canonical name. Each `place` draws apart from all others."""
        if not student or not self.options:
            return self.default
        digest = hashlib.sha256(f"{place}\n{student}".encode()).digest()
        return self.options[int.from_bytes(digest[:8], "big") % len(self.options)]


def steps(first: float, last: float, step: float = 1) -> tuple[float, ...]:
    """Evenly spaced options, both ends included."""
    return tuple(round(first + i * step, 9) for i in range(round((last - first) / step) + 1))


@dataclass(frozen=True)
class Task:
    """What is given, and the function that computes the answers from those values."""

    given: Mapping[str, Given]
    answers: Callable[..., Answers]


def task(**given: Given) -> Callable[[Callable[..., Answers]], Task]:
    """Declare a task. The decorated function takes the given values by name."""
    return lambda answers: Task(given, answers)
