"""GRASP's .cut files, the one format that is not a table with named columns.

Each cut is a line of text, the line V_INI V_INC V_NUM C ICOMP ICUT NCOMP, and V_NUM rows
of NCOMP complex numbers. The time factor is exp(+jωt), as in the course.
"""

import math
import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ._samples import Samples, turned
from ._table import Line, lines_of, numbers

_HEAD = re.compile(r"\s*(\S+\s+){2}\d+\s+\S+\s+-?\d\s+[12]\s+[23]\s*")


def is_grasp(text: str) -> bool:
    """Whether the first line of numbers heads a cut, and is not the first row of a table."""
    rows = [line for _, line in islice(lines_of(text), 50) if len(_numbers(line)) > 3]
    return len(rows) > 1 and _is_head(rows[0]) and len(_numbers(rows[1])) != 7


def read_grasp(text: str) -> list[Samples]:
    """One piece for each cut. A cut that comes again starts a new set."""
    pieces: list[Samples] = []
    seen: set[float] = set()
    count = 1
    lines = lines_of(text)
    for place, line in lines:
        if not _is_head(line):
            if len(_numbers(line)) > 3:
                raise ValueError(
                    f"line {place} is {line.strip()[:60]!r}; a cut should begin here, "
                    "with V_INI V_INC V_NUM C ICOMP ICUT NCOMP"
                )
            continue
        start, step, size, constant, icomp, icut, ncomp = _numbers(line)
        if icomp not in (1, 2, 3) or not size or max(abs(start), abs(step * (size - 1))) > 720:
            raise ValueError(
                f"line {place} heads a cut with ICOMP = {icomp:g} and {size:g} points {step:g}° "
                "apart; ICOMP must be 1, 2 or 3, and the angles within two turns"
            )
        if constant in seen:
            seen, count = set(), count + 1
        seen.add(constant)
        parts = _fields(lines, place, int(size), int(ncomp))
        swept, fixed = start + step * np.arange(size), np.full(int(size), constant)
        theta, phi = (swept, fixed) if icut == 1 else (fixed, swept)
        if icomp == 1:
            parts = turned(parts, phi)
        elif icomp == 2:  # right and left hand: the unit vectors are (x ∓ jy)/√2
            parts = parts @ np.array([[1, -1j], [1, 1j]]) / math.sqrt(2)
        total = np.hypot(*np.abs(parts).T)
        pieces.append(Samples(theta, phi, total, parts, "x-y", f"set {count}"))
    return pieces


def _numbers(line: str) -> list[float]:
    """The line's numbers; none unless it holds finite numbers only."""
    values = numbers(line, None)
    return values if math.isfinite(sum(values)) else []


def _is_head(line: str) -> bool:
    return bool(_HEAD.fullmatch(line) and _numbers(line))


def _fields(lines: Iterator[Line], head: int, size: int, components: int) -> np.ndarray:
    values = array("d")
    for place, line in islice(lines, min(size, 10**9)):
        row = _numbers(line)
        if len(row) != 2 * components:
            raise ValueError(
                f"line {place} is {line.strip()[:60]!r}; "
                f"a row of the cut that begins on line {head} holds {2 * components} numbers"
            )
        values.extend(row[:4])  # a third component is radial, and no part of a far field
    if len(values) < 4 * size:
        raise ValueError(f"line {head} promises {size} rows, and {len(values) // 4} follow")
    return np.frombuffer(values, complex).reshape(-1, 2)
