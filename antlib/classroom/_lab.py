"""Opening JupyterLab on the course."""

import os
from pathlib import Path

from ._files import copy_missing

FIRST_LESSON = "notebooks/00_start_here.ipynb"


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
