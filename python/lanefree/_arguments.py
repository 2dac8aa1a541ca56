"""Checks the arguments that C++ could only refuse as being of the wrong type."""

import os
from collections.abc import Iterable
from numbers import Integral, Real
from pathlib import Path
from typing import Literal, TypeAlias

from lanefree import _core
from lanefree.errors import InputError

StrPath: TypeAlias = str | os.PathLike[str]
Solver: TypeAlias = Literal["fast", "dual"]
Names: TypeAlias = str | Iterable[str]
Sizes: TypeAlias = int | Iterable[int]


def whole(name: str, value: object, most: int = 2**31 - 1) -> int:
    if isinstance(value, Integral) and 0 <= int(value) <= most:
        return int(value)
    raise InputError(f"{name} = {value!r}: give a whole number from 0 to {most}")


def number(name: str, value: object) -> float:
    if isinstance(value, Real):
        return float(value)
    raise InputError(f"{name} = {value!r}: give a number")


def seed(value: int) -> int:
    return whole("seed", value, 2**64 - 1)


def threads(value: int) -> int:
    return whole("threads", value, _core.most_threads)


def names(value: Names) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def path(value: StrPath) -> Path:
    """Absolute, so that a long call and its results keep their place when the working folder changes."""
    if not os.fspath(value):
        raise InputError("a path cannot be empty")
    return Path(value).absolute()


def study_options(
    controls: Names,
    vehicles: Sizes,
    first_seed: int,
    cores: int,
    solver: Solver = "fast",
    effort: float = _core.default_effort,
    tolerance: float = _core.default_t_min_tolerance,
) -> _core.StudyOptions:
    sizes = [whole("vehicles", size) for size in (vehicles if isinstance(vehicles, Iterable) else [vehicles])]
    return _core.study_options(
        names(controls),
        sizes,
        solver,
        number("effort", effort),
        seed(first_seed),
        threads(cores),
        number("t_min_tolerance", tolerance),
    )


def flow_options(
    controls: Names,
    duration: float,
    warm_up: float,
    replications: int,
    find_capacity: bool,
    effort: float,
    first_seed: int,
    cores: int,
    breakdowns: int = 0,
    quick: bool = False,
) -> _core.FlowOptions:
    return _core.flow_options(
        names(controls),
        number("duration", duration),
        number("warm_up", warm_up),
        whole("replications", replications),
        bool(find_capacity),
        number("effort", effort),
        seed(first_seed),
        threads(cores),
        whole("breakdowns", breakdowns),
        bool(quick),
    )
