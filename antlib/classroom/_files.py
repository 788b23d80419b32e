"""The course's own files, and writing them out without ever replacing somebody else's."""

import os
import tempfile
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_PARTS = ("notebooks", "exercises", "solutions", "docs", "README.md", "LICENSE")


def course_folder() -> Path:
    """Where the course is: inside the wheel, or in the checkout."""
    return _PACKAGE / "course" if (_PACKAGE / "course").is_dir() else _PACKAGE.parent


def course_files(course: Path) -> list[Path]:
    """The files of a copy of the course, relative to it."""
    paths = [path for part in _PARTS for path in (course / part, *(course / part).rglob("*"))]
    names = [path.relative_to(course) for path in paths if path.is_file()]
    return sorted(name for name in names if not any(part[0] in "._" for part in name.parts))


def copy_missing(folder: Path) -> int:
    """Copy in each course file that `folder` lacks, and return how many those were."""
    course = course_folder()
    missing = [name for name in course_files(course) if not os.path.lexists(folder / name)]
    return sum(create(folder / name, (course / name).read_bytes()) for name in missing)


def create(target: Path, content: bytes) -> bool:
    """Make `target` appear whole or not at all. If the name is taken, return False."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".copying-", dir=target.parent) as scratch:
        draft = Path(scratch, target.name)
        draft.write_bytes(content)
        try:
            os.link(draft, target)
        except OSError:  # the name is taken, or the disk has no hard links (FAT)
            if os.path.lexists(target):
                return False
            draft.rename(target)
    return True
