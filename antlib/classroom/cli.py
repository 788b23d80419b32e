"""The `antlib` command."""

import argparse
import subprocess
import sys
from pathlib import Path

from ._files import course_folder, create
from .sheet import _lessons

__all__ = ["main"]


def _lab(options: argparse.Namespace) -> None:
    from ._lab import open_lab

    here = Path("." if _holds_the_course(Path()) else "antenna-course")
    open_lab((options.folder or here).resolve(), options.extra)


def _assign(options: argparse.Namespace) -> None:
    from ._assign import answer_key
    from ._class_list import read_class_list

    output = options.output or options.class_list.with_name(f"{options.class_list.stem}-key.xlsx")
    if output.suffix.lower() != ".xlsx":
        raise ValueError(f"--output is {output}; the key is a workbook, so it must end in .xlsx")
    taken = ValueError(f"{output} exists already; move it, or name another file with --output")
    if output.exists():
        raise taken
    students = read_class_list(options.class_list, options.column, options.encoding)
    if not create(output, answer_key(students.names, sorted(set(options.lesson or _lessons())))):
        raise taken
    first, last = students.names[0], students.names[-1]
    print(f"Wrote {output}: {len(students.names)} students, from {first!r} to {last!r}.")
    for remark in students.remarks:
        print(remark, file=sys.stderr)


def _grading(options: argparse.Namespace) -> None:
    from ._grading import make_course

    print(f"Wrote {make_course(options.folder)} files into {options.folder}. Run nbgrader there.")


def _export(options: argparse.Namespace) -> None:
    from ._export import export, find_browser

    browser = None if options.no_pdf else options.browser or find_browser()
    course = options.course or (Path() if _holds_the_course(Path()) else course_folder())
    export(course, options.folder, browser)
    print(f"Open {options.folder / 'index.html'}.")
    if not browser and not options.no_pdf:
        print("No PDFs: Chromium was not found. If you have it, name it with --browser.")


def _holds_the_course(folder: Path) -> bool:
    return (folder / "notebooks" / "00_start_here.ipynb").exists()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("antlib", description="Open, assign and hand out the course.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser(
        "lab",
        help="copy in the course files that are missing, and open JupyterLab",
        epilog="Options after FOLDER go to JupyterLab.",
    )
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="default: here if the course is here, else antenna-course",
    )
    lab.set_defaults(run=_lab)

    assign = commands.add_parser("assign", help="write each student's numbers and the answer key")
    assign.add_argument("class_list", type=Path, help="a .csv, .txt or .xlsx file")
    assign.add_argument("-o", "--output", type=Path, help="default: CLASS_LIST-key.xlsx")
    assign.add_argument(
        "--lesson", action="append", choices=_lessons(), help="repeat for several; default: all"
    )
    assign.add_argument(
        "--column",
        action="append",
        default=[],
        help="heading or number of the names' column; repeat to join several",
    )
    assign.add_argument("--encoding", help="if the list is not UTF-8, UTF-16 or cp1251")
    assign.set_defaults(run=_assign)

    grading = commands.add_parser("grading", help="make an nbgrader course of the sheets")
    grading.add_argument("folder", type=Path)
    grading.set_defaults(run=_grading)

    export = commands.add_parser("export", help="write the lessons as offline HTML and as PDF")
    export.add_argument(
        "folder", nargs="?", type=Path, default=Path("handouts"), help="default: handouts"
    )
    export.add_argument(
        "--course", type=Path, help="your copy; default: here, else the installed one"
    )
    export.add_argument("--browser", help="the Chromium that prints the PDFs")
    export.add_argument("--no-pdf", action="store_true", help="write HTML only")
    export.set_defaults(run=_export)
    return parser


def main(arguments: list[str] | None = None) -> None:
    """Run one command; by default the one on the command line.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     main(["grading", folder])  # doctest: +ELLIPSIS
    Wrote 10 files into ...
    """
    words = sys.argv[1:] if arguments is None else arguments
    # From the first option on, the words of `antlib lab` are JupyterLab's.
    own = len(words)
    if words[:1] == ["lab"] and not {"-h", "--help"} & set(words):
        own = next((index for index, word in enumerate(words) if word.startswith("-")), own)
    options = _parser().parse_args(words[:own], argparse.Namespace(extra=words[own:]))
    try:
        options.run(options)
    except (ValueError, OSError, subprocess.TimeoutExpired) as error:
        sys.exit(f"antlib: {error}")
    except KeyboardInterrupt:
        sys.exit("antlib: interrupted. Run the same command again to finish.")
