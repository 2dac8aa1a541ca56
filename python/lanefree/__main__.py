"""The `lanefree` command, which hands this process over to the program that came with the package."""

import os
import sys
from pathlib import Path
from typing import NoReturn

from lanefree import _core


def main() -> NoReturn:
    program = Path(_core.__file__).with_name("lanefree")
    os.execv(program, [str(program), *sys.argv[1:]])


if __name__ == "__main__":
    main()
