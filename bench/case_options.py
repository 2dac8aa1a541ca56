"""The command line of the benchmarks that set named cases against the capacity manual."""

import argparse
import fnmatch
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

from compare import ROOT


class Named(Protocol):
    @property
    def name(self) -> str: ...


Case = TypeVar("Case", bound=Named)


def chosen_cases(
    description: str | None, cases_of: Callable[[int], Sequence[Case]], examples: str, kept: str
) -> tuple[list[Case], argparse.Namespace]:
    """`cases_of` takes the seed. `examples` of names, and what is `kept`, go in the help."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cases", nargs="*", default=["*"], help=f"names or patterns, such as {examples}")
    parser.add_argument("--lanefree", "--program", type=Path, default=ROOT / "build/release/lanefree")
    parser.add_argument("--seed", type=int, default=1, help="of the generated junctions, and of the runs")
    parser.add_argument("--replications", type=int, default=10, help="runs that each delay is the mean of")
    parser.add_argument("--no-capacity", action="store_true", help="compare only delay, which is much quicker")
    parser.add_argument("--jobs", type=int, default=1, help="cases at once, each on one thread")
    parser.add_argument("--keep", type=Path, metavar="DIR", help=f"for {kept}")
    options = parser.parse_args()
    if not options.lanefree.is_file():
        parser.error(f"{options.lanefree} is missing: build it first, or give --lanefree")
    cases = cases_of(options.seed)
    names = [case.name for case in cases]
    for pattern in options.cases:
        if not fnmatch.filter(names, pattern):
            parser.error(f"no case is called {pattern}; they are {', '.join(names)}")
    return [case for case in cases if any(fnmatch.fnmatch(case.name, pattern) for pattern in options.cases)], options
