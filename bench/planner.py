#!/usr/bin/env python3
"""Measure the fast planner, one run after another, and print Markdown tables."""

import argparse
import random
import statistics
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from capped import run_capped
from compare import ROOT, case_path, figure, hardware, print_row

Table = Iterator[list[str]]  # the heading first
Tables = Mapping[str, Callable[[argparse.Namespace], Table]]
CAP = 1800.0  # s, against a hang


@dataclass(frozen=True)
class Run:
    crossing_time: float | None  # of a plan that the verifier passed
    solo_time: float | None
    seconds: float
    first_plan_seconds: float | None
    megabytes: float

    @property
    def over_solo(self) -> float | None:
        return self.crossing_time / self.solo_time if self.crossing_time and self.solo_time else None

    def cells(self) -> list[str]:
        times = [figure(self.solo_time, ".3f"), figure(self.crossing_time, ".3f") or "no plan"]
        return [*times, figure(self.first_plan_seconds, ".2f"), f"{self.seconds:.2f}", f"{self.megabytes:.0f}"]


RUN_COLUMNS = ["Solo (s)", "Crossing (s)", "First plan (s)", "Wall (s)", "Peak (MB)"]
SPREAD_COLUMNS = ["Runs", "Plans", "Least", "Median", "90th percentile", "Most", "Longest wall ÷ crossing"]


def plan(options: argparse.Namespace, scenario: Path, *flags: str) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        command = [options.program, "plan", scenario, "-o", Path(scratch) / "plan.json", "--json", "--quiet", *flags]
        done = run_capped(command, [CAP])
    if done.status not in (0, 1):
        raise SystemExit(f"{scenario.name} {' '.join(flags)}: exit status {done.status}: {done.errors}")
    field = done.fields.get
    return Run(
        field("crossing_time"), field("solo_time"), done.fields["seconds"], field("first_plan_seconds"), done.megabytes
    )


def settings(values: dict[str, float]) -> list[str]:
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


def spread(runs: list[Run]) -> list[str]:
    ratios = sorted(run.over_solo for run in runs if run.over_solo)
    if not ratios:
        return [str(len(runs)), "0"]
    points = [ratios[0], statistics.median(ratios), ratios[round(0.9 * (len(ratios) - 1))], ratios[-1]]
    pace = max(run.seconds / run.crossing_time for run in runs if run.crossing_time)
    return [str(len(runs)), str(len(ratios)), *(f"{point:.3f}" for point in points), f"{pace:.2f}"]


def cases(options: argparse.Namespace) -> Table:
    """Each case at the default settings."""
    yield ["Case", *RUN_COLUMNS]
    for case in options.cases or sorted((ROOT / "tests/cases").glob("*.toml")):
        yield [case.stem, *plan(options, case).cells()]


def batches(options: argparse.Namespace) -> Table:
    """Crossing time over the slowest solo time, for 100 random batches of 12 to 30 vehicles."""
    yield ["Setting", *SPREAD_COLUMNS]
    draw = random.Random(1)
    for name in ("published", "everyday"):
        runs = []
        for seed in range(1, 51):
            left, right = (round(draw.uniform(0.1, 0.4), 2) for _ in range(2))
            batch = {"vehicles": draw.randint(12, 30), "seed": seed, "left_share": left, "right_share": right}
            flags = settings({f"batch.{key}": value for key, value in batch.items()})
            runs.append(plan(options, ROOT / f"examples/{name}.toml", *flags))
        yield [name, *spread(runs)]


def seeds(options: argparse.Namespace) -> Table:
    """Crossing time over the slowest solo time, for the planner's seeds 1 to 8."""
    yield ["Case", *SPREAD_COLUMNS]
    for case in options.cases or map(case_path, ("paper-21", "paper-30", "street-21")):
        yield [case.stem, *spread([plan(options, case, "--seed", str(seed)) for seed in range(1, 9)])]


def threads(options: argparse.Namespace) -> Table:
    """One thread against two: medians of five runs each, taken in turn."""
    yield ["Case", "One thread (s)", "Two threads (s)", "Ratio", "Same crossing time"]
    for case in options.cases or map(case_path, ("paper-21", "paper-30", "street-21")):
        runs = [plan(options, case, "--threads", count) for count in "12" * 5]
        one, two = (statistics.median(run.seconds for run in runs[first::2]) for first in (0, 1))
        same = len({run.crossing_time for run in runs}) == 1
        yield [case.stem, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}", "yes" if same else "no"]


def effort(options: argparse.Namespace) -> Table:
    """Means over the seeds 1 to 3."""
    yield ["Case", "Effort", "Crossing (s)", "Wall (s)"]
    for case in options.cases or [case_path("street-21")]:
        for level in ("0.1", "1", "5"):
            runs = [plan(options, case, "--effort", level, "--seed", seed) for seed in "123"]
            crossing = statistics.mean(run.crossing_time or float("nan") for run in runs)
            yield [case.stem, level, f"{crossing:.3f}", f"{statistics.mean(run.seconds for run in runs):.2f}"]


def growth(options: argparse.Namespace) -> Table:
    """Small cars on three lanes each way."""
    yield ["Vehicles", *RUN_COLUMNS]
    road = {"intersection.lanes": 3, "intersection.lane_width": 4, "intersection.arm_length": 120}
    batch = {"nearest_start": 35, "farthest_start": 125, "journey_length": 150, "first_journey": 0, "gap": 2.9}
    for count in (12, 24, 48, 96, 200):
        flags = settings(road | {f"batch.{key}": value for key, value in (batch | {"vehicles": count}).items()})
        yield [str(count), *plan(options, ROOT / "examples/published.toml", *flags).cells()]


TABLES: dict[str, Callable[[argparse.Namespace], Table]] = {
    table.__name__: table for table in (cases, batches, seeds, threads, effort, growth)
}


def print_tables(parser: argparse.ArgumentParser, tables: Tables) -> None:
    """Those that the command line names. The parser has `tables` and `--program`."""
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"{options.program} is missing: build it first, or give --program")
    for name in options.tables:
        print(f"{tables[name].__doc__}\n")
        rows = tables[name](options)
        heading = next(rows)
        print_row(heading)
        print_row(["---"] * len(heading))
        for row in rows:
            print_row(row)
        print()
    print(f"On {hardware()}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--cases", nargs="+", type=case_path, metavar="CASE", help="names in tests/cases, or files")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/lanefree")
    print_tables(parser, TABLES)


if __name__ == "__main__":
    main()
