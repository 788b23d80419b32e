"""Find the tables of numbers in a text, among its titles, comments and footers."""

import csv
import math
import re
import unicodedata
import warnings
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

_MAX_LINE = 1_000_000
_MAX_TEXT_LINES = 10_000
_DELIMITERS = (";", "\t", ",", "|", None)  # None is any run of spaces
_BLANK = " \t\xa0\u200b;,|\"'"
_TIDY = str.maketrans({"−": "-", "–": "-", ",": ".", "d": "e", "D": "e", "°": None, "\u200b": None})
_RULE = re.compile(r"[-=_*+:|;,\s]+")
_COMMENT = re.compile(r"\s*\"?(?!#(N/A|Н/Д|[^\s!?]{1,9}[!?]))(#|!|%|//|\*\*)")  # not #REF!
_NAME = re.compile(r"[^\s(\[]+(?:\s{0,12}(?:\([^\[\]]{0,40}?\)+|\[[^\]]{0,40}\]))*")
_UNIT = re.compile(
    r"[(\[]?(deg\w*\.?|rad\w*|°|db\w*|дб\w*|град\w*\.?|рад|[kmg]?hz|v/m|)[)\]]?", re.I
)

_SETTING = re.compile(r"hz|гц|freq|(phi|theta|φ|θ)\s?=", re.I)

Line = tuple[int, str]


@dataclass
class Table:
    """Rows of numbers, with their line numbers, column names and the text above them."""

    delimiter: str | None
    numeric: list[bool]  # False for a column of words, which reads as NaN
    names: list[str] = field(default_factory=list)
    title: str = ""
    lines: array = field(default_factory=lambda: array("i"))
    _values: array = field(default_factory=lambda: array("d"))
    _marks: dict[str, int] = field(default_factory=dict)

    @property
    def values(self) -> np.ndarray:
        return np.frombuffer(self._values).reshape(-1, len(self.numeric))

    def add(self, place: int, line: str) -> bool:
        """Take this line if it is a whole row."""
        width = len(self.numeric)
        try:
            plain = line if self.delimiter == "," else line.replace(",", ".")
            row = list(map(float, plain.split(self.delimiter)))
        except ValueError:
            row = []
        if len(row) != width or "_" in line:
            cells = _cells(line, self.delimiter)
            found = [number(cell) for cell in cells] + [None] * (width - len(cells))
            pairs = zip(found, self.numeric, strict=False)
            if len(cells) > width or any(value is None and wanted for value, wanted in pairs):
                return False
            row = [math.nan if value is None else value for value in found]
            line = " ".join(cell for cell in cells if number(cell) is not None)
        if self.delimiter != ",":
            for mark in ".,":
                if mark in line:
                    self._marks.setdefault(mark, place)
            if len(self._marks) == 2:
                raise ValueError(
                    f"line {self._marks['.']} has a decimal point and line {self._marks[',']} a "
                    "comma, so one of them may group thousands; use one decimal mark throughout"
                )
        self._values.extend(row)
        self.lines.append(place)
        return True

    def broken(self, place: int, line: str) -> ValueError:
        return ValueError(
            f"line {place} is {line.strip()[:60]!r}; "
            f"a row of this table holds {sum(self.numeric)} numbers"
        )


def lines_of(text: str) -> Iterator[Line]:
    """Each line that is not blank, with its number. Only a slice is held at a time."""
    start = place = 0
    while start < len(text):
        end = start + _MAX_LINE
        if end < len(text) and (end := text.rfind("\n", start, end)) < 0:
            raise ValueError(f"line {place + 1} is over {_MAX_LINE:,} characters long")
        for line in text[start:end].split("\n"):
            place += 1
            if line.strip(_BLANK):
                yield place, line
        start = end + 1


def number(cell: str) -> float | None:
    """The value of a number as people, spreadsheets and Fortran write it, or None."""
    tidy = unicodedata.normalize("NFKC", cell).translate(_TIDY).strip().lstrip("'")
    if re.fullmatch(r"[-+]?\d\.\d+[-+]\d{3}", tidy):  # Fortran drops the E of a long exponent
        tidy = f"{tidy[:-4]}e{tidy[-4:]}"
    try:
        return None if "_" in tidy or cell.rstrip().endswith(",") else float(tidy)
    except ValueError:
        return None


def read_tables(text: str, is_angle: Callable[[str], bool]) -> list[Table]:
    """The tables of a text. A header is known by a column name that passes `is_angle`."""
    tables: list[Table] = []
    waiting: list[Line] = []  # what has come since the last row
    for place, line in lines_of(text):
        if tables and not waiting and tables[-1].add(place, line):
            continue
        waiting.append((place, line))
        if len(waiting) > _MAX_TEXT_LINES:
            raise ValueError(f"lines {waiting[0][0]} to {place} hold no table of numbers")
        last = tables[-1] if tables else None
        if table := _continued(last, waiting, is_angle) or _started(last, waiting, is_angle):
            if table is not last:
                tables.append(table)
            waiting = []
    if not tables:
        rows = [line for line in waiting if re.match(r"\s*\"?[-+−]?\.?\d", line[1])]
        rows.sort(key=lambda row: None not in map(number, re.split(r"[\s,;]+", row[1].strip())))
        hint = f"; line {rows[0][0]} is {rows[0][1].strip()[:60]!r}" if rows else ""
        raise ValueError(f"it holds no table with 3 or more rows of 2 or more numbers{hint}")
    _refuse_rows(tables[-1], waiting, tables[-1].lines[-1] + 1)
    return tables


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in line.split()]
    cells = line.split(delimiter)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return []
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _continued(last: Table | None, waiting: list[Line], is_angle: Callable) -> Table | None:
    """The table that goes on after comments; a new one if they set a frequency or a plane."""
    place, line = waiting[-1]
    if last is None or len(waiting) < 2 or _is_remark(line) or not _is_remark(waiting[-2][1]):
        return None
    remarks = [text for _, text in waiting[:-1]]
    if not all(map(_is_remark, remarks)) or any(_header(text, last, is_angle) for text in remarks):
        return None
    table, title = last, "\n".join(remarks)
    if _SETTING.search(title):
        table = Table(last.delimiter, last.numeric, last.names, f"{title}\f{last.title}"[:4096])
    return table if table.add(place, line) else None


def _started(last: Table | None, waiting: list[Line], is_angle: Callable) -> Table | None:
    """The new table whose rows are the last three lines, if they are alike."""
    rows = waiting[-3:]
    if len(rows) < 3 or any(_is_remark(line) for _, line in rows):
        return None
    for delimiter in _DELIMITERS:
        cells = [_cells(line, delimiter) for _, line in rows]
        shapes = [[number(cell) is not None for cell in row] for row in cells]
        shape = max(shapes, key=len)
        if sum(shape) < 2 or any(s + [False] * (len(shape) - len(s)) != shape for s in shapes):
            continue
        table = Table(delimiter, shape)
        words = any(cell and number(cell) is None for cell in cells[0])
        first = _find_header(table, waiting, 2 if words else 50, is_angle)
        if words and not any(is_angle(n) and s for n, s in zip(table.names, shape, strict=False)):
            continue
        above = waiting[: max(first - 1, 0)] if table.names else waiting[:first]
        if last is not None:
            if not table.names:
                raise last.broken(*next((w for w in waiting if not _is_remark(w[1])), waiting[0]))
            _refuse_rows(last, above, last.lines[-1] + 1)
        elif not table.names:
            _refuse_rows(table, above, waiting[first][0] - 1)
        table.title = "\n".join(line for _, line in above)
        if last is not None and not above:
            table.title = last.title
            table = last if table.names == last.names else table  # a header on each page
        for place, line in waiting[first:]:
            if not (_is_remark(line) or _add_units(table, line) or table.add(place, line)):
                raise table.broken(place, line)
        return table
    return None


def _find_header(table: Table, waiting: list[Line], reach: int, is_angle: Callable) -> int:
    """Name the columns if a line within reach above does, and return where the rows begin."""
    above = waiting[:-3]
    for index in reversed(range(max(len(above) - reach, 0), len(above))):
        if names := _header(above[index][1], table, is_angle):
            if len(names) < len(table.numeric):
                raise ValueError(
                    f"line {above[index][0]} names {len(names)} columns, but the rows below have "
                    f"{len(table.numeric)}; if they have decimal commas, part them by semicolons"
                )
            table.numeric = table.numeric + [False] * (len(names) - len(table.numeric))
            table.names = names
            return index + 1
    # No angle is named, but the line just above may still tell dB from linear.
    names = _cells(above[-1][1], table.delimiter) if above else []
    if len(names) == len(table.numeric) and not any(re.search(r"\d", name) for name in names):
        table.names = names
    return len(above)


def _header(line: str, table: Table, is_angle: Callable) -> list[str]:
    """The column names on this line; none if it names no angle or is a sentence."""
    line = line.lstrip("#!%/* ") if _COMMENT.match(line) else line
    splits = [_cells(line, table.delimiter)] if table.delimiter else []
    if table.delimiter in (None, "\t"):
        splits += [re.findall(r'"([^"]*)"', line), _NAME.findall(line.replace(", ", ","))]
        splits += [re.split(r"\s{2,}|\t", line.strip())]
    for names in splits:
        if len(names) == len(table.numeric) and _names_columns(names, is_angle):
            return names
    # Between commas or semicolons a header is plain to see, even if the rows do not match it.
    if table.delimiter in (",", ";") and _names_columns(splits[0], is_angle):
        return splits[0] if all(number(name) is None for name in splits[0]) else []
    return []


def _names_columns(names: list[str], is_angle: Callable) -> bool:
    setting = len(names) == 2 and number(names[1]) is not None  # such as "Angle step; 5"
    return len(names) > 1 and not setting and any(map(is_angle, names))


def _add_units(table: Table, line: str) -> bool:
    """Join a row of units to the names above it."""
    units = _cells(line, table.delimiter)
    if table.lines or len(units) > len(table.names) or not all(map(_UNIT.fullmatch, units)):
        return False
    for index, unit in enumerate(units):
        table.names[index] += f" {unit}"
    return True


def _is_remark(line: str) -> bool:
    return bool(_COMMENT.match(line) or _RULE.fullmatch(line))


def _refuse_rows(table: Table, lines: list[Line], touching: int) -> None:
    """Make sure that a title or footer hides no row. Line `touching` adjoins the table."""
    for place, line in lines:
        if _is_remark(line) or re.match(r"\W*\d{1,4}([-./:])\d\d?\1\d", line):  # a date
            continue
        cells = [cell for cell in _cells(line, table.delimiter) if cell]
        numbers = sum(number(cell) is not None for cell in cells)
        full = numbers and len(cells) == sum(table.numeric)
        if cells and re.fullmatch(r"[^\W\d]\D+", cells[0]) and number(cells[0]) is None:
            if full and place == touching:
                message = f"line {place}, {line.strip()[:60]!r}, is taken for text and left out"
                warnings.warn(message, stacklevel=2)
            continue
        sentence = table.delimiter is None and len(cells) == 2  # such as "36 points"
        if numbers == len(cells) > 1 or numbers and place == touching or full and not sentence:
            raise table.broken(place, line)
