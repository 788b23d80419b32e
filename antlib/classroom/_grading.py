"""An nbgrader course made of the task sheets."""

from pathlib import Path

from ._files import course_folder, create

CODE_STUB = "pass  # replace this line with your work"
TEXT_STUB = "*Your reasoning.*"

_CONFIG = f"""c = get_config()
c.CourseDirectory.course_id = "antennas"
c.ClearSolutions.code_stub = {{"python": {CODE_STUB!r}}}
c.ClearSolutions.text_stub = {TEXT_STUB!r}
c.Execute.timeout = 120
"""


def make_course(folder: Path) -> int:
    """Give `folder` a configuration and source/sheetNN/; return how many files were new."""
    files = {folder / "nbgrader_config.py": _CONFIG.encode()}
    for sheet in (course_folder() / "solutions").glob("*.ipynb"):
        files[folder / "source" / f"sheet{sheet.name[:2]}" / sheet.name] = sheet.read_bytes()
    return sum(create(path, content) for path, content in files.items())
