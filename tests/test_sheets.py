"""What holds for every task sheet, for the source's numbers and for 200 variants."""

import contextlib
import io
import re

import pytest

from antlib.classroom import Sheet
from antlib.classroom._answers import Design, Number
from tools.refresh import exercise_from

from .course import EXERCISES, LESSONS, ROOT, SOLUTIONS, code_cells, read

every_sheet = pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
STUDENTS = ["", *(f"student {number}" for number in range(200))]


def work_through(path, student):
    """Run a sheet's cells for one student, and return what they print."""
    namespace = {"__name__": "__main__"}
    with contextlib.chdir(path.parent), contextlib.redirect_stdout(io.StringIO()) as printed:
        for cell in code_cells(path):
            exec(cell.source.replace('STUDENT = ""', f"STUDENT = {student!r}"), namespace)
    return printed.getvalue()


def test_the_three_folders_hold_the_same_names():
    names = [[path.name for path in paths] for paths in (LESSONS, EXERCISES, SOLUTIONS)]
    assert names[0] == names[1] == names[2]


@every_sheet
def test_the_exercise_is_the_solution_with_its_answers_cut_out(path):
    saved, fresh = read(ROOT / "exercises" / path.name), exercise_from(read(path))
    assert [(c.source, c.metadata) for c in saved.cells] == [
        (c.source, c.metadata) for c in fresh.cells
    ]
    assert not any("SOLUTION" in cell.source for cell in saved.cells)


@every_sheet
def test_an_untouched_sheet_runs_and_is_not_attempted(path):
    printed = work_through(ROOT / "exercises" / path.name, "a new student")
    assert "not attempted" in printed and "✔" not in printed and "✘" not in printed


@every_sheet
def test_the_solution_passes_for_every_variant(path):
    for student in STUDENTS:
        printed = work_through(path, student)
        assert re.search(r"^(\d+) of \1 tasks are right", printed, re.M), f"{student}\n{printed}"


@every_sheet
def test_wrong_answers_fail_and_each_named_mistake_gets_its_hint(path):
    seen, caught, named = set(), set(), set()
    for student in STUDENTS:
        sheet = Sheet(path.name[:2], student)
        for task in range(1, len(sheet._tasks) + 1):
            if (variant := (task, repr(sheet._values(task)))) in seen:
                continue
            seen.add(variant)
            for name, answer in sheet._answers(task).items():
                place = f"{student!r}, task {task}, {name}"
                assert answer.fault(answer.right) is None, place
                for nonsense in ("no idea", (10, 3), float("nan"), -12345.6):
                    assert answer.fault(nonsense), place
                if isinstance(answer, Number):
                    assert answer.fault(answer.right * 1.25 + 3 * answer.tol), place
                for hint, wrong in answer.mistakes.items():
                    named.add((task, name, hint))
                    fault = answer.fault(wrong)
                    # For some numbers a slip happens to give the right value.
                    if fault or not isinstance(answer, Number):
                        assert fault and hint in fault, f"{place}: {hint} / {fault}"
                        caught.add((task, name, hint))
                assert answer.mistakes or not isinstance(answer, Design), place
    assert caught == named
