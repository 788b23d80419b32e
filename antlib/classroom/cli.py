"""The `antlib` command."""

import sys
from pathlib import Path

from ._lab import open_lab


def main() -> None:
    open_lab(Path(sys.argv[2]), sys.argv[3:])
