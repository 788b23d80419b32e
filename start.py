"""Set the course up in .venv, then open it or test it.

python start.py [JupyterLab options]
python start.py test [pytest options]
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"
UNFINISHED = ROOT / ".venv-unfinished"


def set_up(testing: bool) -> None:
    """Install unless the stamp, which is written last, says that it has been done."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    base = hashlib.sha256(recipe).hexdigest()
    wanted = f"{base} test" if testing else base
    done = STAMP.read_text() if STAMP.exists() and PYTHON.exists() else ""
    if done.startswith(wanted):
        return
    print("Setting up .venv. This takes a few minutes, once.", flush=True)
    STAMP.unlink(missing_ok=True)
    # After an interruption pip may take a half-written package for a whole one, so start over.
    # Otherwise keep the environment, and whatever its owner has added to it.
    start_over = UNFINISHED.exists() or not PYTHON.exists()
    UNFINISHED.touch()
    if start_over:
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    target = ".[test]" if testing else "."
    failed = subprocess.call([PYTHON, "-m", "pip", "install", "--editable", target], cwd=ROOT)
    if not (failed and start_over):
        UNFINISHED.unlink()
    if failed:
        sys.exit("The installation failed; pip says why above. Mend that and run this again.")
    STAMP.write_text(wanted)


def main(arguments: list) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    set_up(testing)
    task = ["pytest", *arguments[1:]] if testing else ["antlib", "lab", str(ROOT), *arguments]
    child = subprocess.Popen([PYTHON, "-m", *task], cwd=ROOT)
    while True:
        try:
            sys.exit(child.wait())
        except KeyboardInterrupt:
            continue  # the child got Ctrl+C too, and JupyterLab asks before it stops


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to finish.")
