"""Putting the course in a student's folder, and opening JupyterLab there."""

import os
import shutil
import tempfile
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_PARTS = ("notebooks", "exercises", "solutions", "docs", "README.md", "LICENSE")
FIRST_LESSON = "notebooks/00_start_here.ipynb"


def course_folder() -> Path:
    """Where the course's own files are: inside the wheel, or in the checkout."""
    return _PACKAGE / "course" if (_PACKAGE / "course").is_dir() else _PACKAGE.parent


def copy_missing(folder: Path) -> int:
    """Copy in each course file that `folder` lacks, and return how many those were."""
    course = course_folder()
    sources = [path for part in _PARTS for path in (course / part, *(course / part).rglob("*"))]
    copied = 0
    for source in sources:
        name = source.relative_to(course)
        hidden = any(part.startswith((".", "__")) for part in name.parts)
        if source.is_file() and not hidden and not os.path.lexists(folder / name):
            copied += _create(folder / name, source)
    return copied


def _create(target: Path, source: Path) -> bool:
    """Make `target` appear whole or not at all, and never in place of another file."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".copying-", dir=target.parent) as scratch:
        draft = Path(shutil.copyfile(source, Path(scratch, target.name)))
        try:
            os.link(draft, target)
        except OSError:  # the name is taken, or the disk has no hard links (FAT)
            if os.path.lexists(target):
                return False
            draft.rename(target)
    return True


def open_lab(folder: Path, jupyter_arguments: list[str]) -> None:
    """Fill the folder, then run JupyterLab on the first lesson until it is shut down."""
    if copied := copy_missing(folder):
        print(f"Copied {copied} course files into {folder}.", flush=True)
    # This configuration hides nbgrader's menus, should the instructor's extra be installed.
    paths = [str(Path(__file__).with_name("student_config")), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    os.chdir(folder)
    from jupyterlab.labapp import main  # slow to import, and it must see the path above

    main([f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}", *jupyter_arguments])
