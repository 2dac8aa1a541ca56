import csv
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Table: TypeAlias = dict[str, NDArray[Any]]
"""Columns by name, as pandas.DataFrame takes them."""

FLAGS = {"true": True, "false": False, "": None}


def _column(cells: list[str]) -> NDArray[Any]:
    """Of the narrowest type that holds every cell. An empty cell is NaN among numbers, and otherwise None."""
    if any(cells) and set(cells) <= FLAGS.keys():
        return np.array([FLAGS[cell] for cell in cells])
    with suppress(ValueError, OverflowError):
        return np.array([int(cell) for cell in cells], dtype=np.int64)
    with suppress(ValueError):
        return np.array([float(cell or "nan") for cell in cells])
    return np.array([cell or None for cell in cells], dtype=object)


def read_table(path: Path) -> Table:
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    return {name: _column([row[index] for row in rows]) for index, name in enumerate(header)}
