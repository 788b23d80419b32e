"""Real nbgrader, from release to exported marks."""

import csv
import subprocess
import sys

import nbformat
import pytest

from antlib.classroom.cli import main

from .course import ROOT, SOLUTIONS
from .lab import private_environment

NAME = "01_linear_arrays.ipynb"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grading")
    main(["grading", str(folder)])
    nbgrader(folder, "generate_assignment", "sheet*")
    return folder


def nbgrader(folder, *arguments):
    run = subprocess.run(
        [sys.executable, "-m", "nbgrader", *arguments],
        cwd=folder,
        env=private_environment(folder) | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr


def submit(course, owner, student, solved, start=None, crash=()):
    sheet = nbformat.read(start or course / "release/sheet01" / NAME, as_version=4)
    solution = nbformat.read(ROOT / "solutions" / NAME, as_version=4)
    for cell, worked in zip(sheet.cells, solution.cells, strict=True):
        cell.source = cell.source.replace('STUDENT = ""', f'STUDENT = "{student}"')
        name = cell.metadata.get("nbgrader", {}).get("grade_id")
        if name in [f"task{task}-answer" for task in solved]:
            cell.source = worked.source + solved[int(name[4])]
        if name in [f"task{task}-answer" for task in crash]:
            cell.source = "1 / 0"
    (course / "submitted" / owner / "sheet01").mkdir(parents=True)
    nbformat.write(sheet, course / "submitted" / owner / "sheet01" / NAME)


def test_every_released_sheet_is_the_exercise(course):
    for path in SOLUTIONS:
        released = nbformat.read(course / f"release/sheet{path.name[:2]}" / path.name, as_version=4)
        exercise = nbformat.read(ROOT / "exercises" / path.name, as_version=4)
        assert [c.source for c in released.cells] == [c.source for c in exercise.cells]


def test_marks(course):
    everything = dict.fromkeys(range(1, 7), "")
    submit(course, "Студент Первый", "студент первый ", everything)
    submit(course, "own-copy", "own-copy", everything, start=ROOT / "exercises" / NAME)
    submit(course, "partly", "partly", {1: "\nbeamwidth_deg /= 2", 3: "", 6: "\nstatement = 'a'"})
    submit(course, "blank", "blank", {})
    submit(course, "crashing", "crashing", {2: "", 6: ""}, crash=[1, 3])
    submit(course, "copying", "Студент Первый", everything)
    nbgrader(course, "autograde", "sheet01")
    nbgrader(course, "export", "--to", "marks.csv")

    with open(course / "marks.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == "sheet01"]
    assert {row["max_score"] for row in rows} == {"6.0"}
    assert {row["student_id"]: float(row["score"]) for row in rows} == pytest.approx(
        {"Студент Первый": 6, "own-copy": 6, "partly": 1.8, "blank": 0, "crashing": 2, "copying": 0}
    )
    assert "wrong variant" in (course / "autograded/copying/sheet01" / NAME).read_text("utf-8")
