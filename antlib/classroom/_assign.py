"""Each student's numbers and answers as a workbook, one worksheet a lesson."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font

from .sheet import Sheet


def answer_key(names: Sequence[str], lessons: Sequence[str]) -> bytes:
    """The content of an .xlsx file with a row for each name."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for lesson in lessons:
        print(f"Sheet {lesson}: {len(names)} students", flush=True)
        page = book.create_sheet(f"Sheet {lesson}")
        page.append(["Student", *(heading for heading, _ in _entries(Sheet(lesson)))])
        for name in names:
            values = (value for _, value in _entries(Sheet(lesson, name)))
            page.append([ILLEGAL_CHARACTERS_RE.sub("", name), *values])
        for cell in (cell for row in page for cell in row if isinstance(cell.value, str)):
            # Text, even if it starts with "=" or looks like a number, and after an edit too.
            cell.data_type, cell.number_format = "s", "@"
        for cell in page[1]:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
            page.column_dimensions[cell.column_letter].width = 34 if cell.column == 1 else 22
        page.freeze_panes = "B2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _entries(sheet: Sheet) -> Iterator[tuple[str, Any]]:
    for task in range(1, len(sheet._tasks) + 1):
        for name, value in sheet._values(task).items():
            yield f"Task {task} given: {name}", _number_if_possible(str(value))
        for name, answer in sheet._answers(task).items():
            yield f"Task {task} answer: {name}", _number_if_possible(answer.key())


def _number_if_possible(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
