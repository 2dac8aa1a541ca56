#!/usr/bin/env python3
"""Set lanefree's capacity and delay against the Highway Capacity Manual's, and print Markdown tables.

The cases are the manual's worked examples in tests/cases/manual, and 30 generated junctions. Capacity is the total flow
at which the worst lane group is full, with every movement's share kept. Delay is the junction's mean over 15 minutes.
"""

import argparse
import importlib.util
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capped import run_capped
from case_options import chosen_cases
from compare import ROOT, figure, print_row

if not importlib.util.find_spec("transportations_library"):
    raise SystemExit("the manual's methods are missing: pip install -r bench/requirements.txt")

import manual_method as manual
from manual_junctions import junctions

CAP = 3600.0  # s, against a hang
CAPACITY_TOLERANCE = 0.2
DELAY_TOLERANCE, DELAY_TOLERANCE_SECONDS = 0.25, 3.0
COLUMNS = ["Case", "Lanes, north-south × east-west", "v/c", "Manual's capacity (veh/h)", "With turn lanes added"]
COLUMNS += ["Ours", "Error", "Manual's delay (s)", "Ours", "Error", "Misses"]

# Each file, its control, and the file that has the timings which the manual's figures are for.
EXAMPLES = [
    ("pretimed-timed", "fixed-time", "pretimed-timed"),
    ("pretimed", "webster", "pretimed-timed"),
    ("signal1-timed", "fixed-time", "signal1-timed"),
    ("signal1", "webster", "signal1-timed"),
    ("awsc1", "all-way-stop", "awsc1"),
]


@dataclass(frozen=True)
class Case:
    name: str
    layout: str
    control: str
    toml: str
    reference: manual.Scenario
    generated: bool


@dataclass(frozen=True)
class Comparison:
    cells: list[str]
    capacity_agrees: bool
    delay_agrees: bool
    has_shared_left: bool


def example_text(name: str) -> str:
    return (ROOT / f"tests/cases/manual/{name}.toml").read_text()


def all_cases(seed: int) -> list[Case]:
    cases = [
        Case(
            name, f"Worked example, `{control}`", control, example_text(name), tomllib.loads(example_text(timed)), False
        )
        for name, control, timed in EXAMPLES
    ]
    for junction in junctions(seed):
        scenario = tomllib.loads(junction.toml)
        control = "fixed-time" if "phases" in scenario else "all-way-stop"
        cases.append(Case(junction.name, junction.layout, control, junction.toml, scenario, True))
    return cases


def print_published() -> None:
    """A check of the library and of the way in which it is called."""
    pretimed, signal, stop = (
        manual.analyse(tomllib.loads(example_text(name))) for name in ("pretimed-timed", "signal1-timed", "awsc1")
    )
    print_row(["Worked example", "Published", "The library, on our scenario", "What the scenario leaves out"])
    print_row(["---"] * 4)
    print_row(["pretimed, v/c", "0.923", f"{pretimed.load:.3f}", ""])
    print_row(["signal1, delay (s)", "45.9", f"{signal.delay:.1f}", "Actuation, heavy vehicles, parking, pedestrians"])
    print_row(["awsc1, delay (s)", "12.8", f"{stop.delay:.1f}", "2% of heavy vehicles"])
    print()


def run_flow(case: Case, options: argparse.Namespace, folder: Path, *flags: str) -> dict[str, Any]:
    """The control's results; none if the program failed."""
    command = [options.lanefree, "flow", folder.parent / "case.toml", "-o", folder, "--controls", case.control]
    command += ["--duration", str(manual.PERIOD), "--seed", str(options.seed), "--threads", "1", "--json", "--quiet"]
    done = run_capped([*command, *flags], [CAP])
    return dict(done.fields["controls"][0]) if done.status == 0 else {"error": done.errors.strip() or "no result"}


def diagnosis(case: Case, given: dict[str, Any], searched: dict[str, Any]) -> str:
    """The manual's lane groups, at the demand and at its capacity, with our movements under each approach."""
    theirs, full = manual.analyse(case.reference), manual.analyse(case.reference, manual.scale_at(case.reference, 1.0))
    loads = {row["movement"]: row["volume_to_capacity"] for row in searched.get("movements", [])}
    rows = [["", "", "veh/h", "Delay (s)", "Saturation flow", "v/c", "v/c at the junction's capacity"], ["---"] * 7]
    for approach in given.get("approaches", []):
        name = approach["approach"]
        rows.append([f"**{name}**", "manual", "", f"{theirs.approach_delays[name]:.1f}", "", "", ""])
        rows.append([f"**{name}**", "ours", "", figure(approach["mean_delay"], ".1f"), "", "", ""])
        for group, at_capacity in zip(theirs.groups, full.groups, strict=True):
            if group.approach == name:
                cells = [f"{group.volume:.0f}", f"{group.delay:.1f}", figure(group.saturation_flow, ".0f")]
                rows.append([f"{name} {group.turns}", "manual", *cells, f"{group.load:.2f}", f"{at_capacity.load:.2f}"])
        for row in given["movements"]:
            if row["from"] == approach["from"]:
                cells = [
                    f"{row['volume']:.0f}",
                    figure(row["mean_delay"], ".1f"),
                    figure(row["saturation_flow"], ".0f"),
                ]
                critical = "critical" * (row["movement"] in searched.get("critical_movements", []))
                rows.append([row["movement"], "ours", *cells, figure(loads.get(row["movement"]), ".2f"), critical])
    return f"{case.name}: {case.layout}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def compare(case: Case, options: argparse.Namespace, folder: Path) -> Comparison:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "case.toml").write_text(case.toml)
    given = run_flow(case, options, folder / "delay", "--no-capacity", "--replications", str(options.replications))
    searched = {} if options.no_capacity else run_flow(case, options, folder / "capacity")
    (folder / "groups.md").write_text(diagnosis(case, given, searched))

    theirs, their_capacity = manual.analyse(case.reference), manual.capacity(case.reference)
    capacity, overall = searched.get("capacity"), given.get("overall") or {}
    delay = overall.get("mean_delay")
    capacity_agrees = capacity is not None and abs(capacity / their_capacity - 1) <= CAPACITY_TOLERANCE
    allowed = max(DELAY_TOLERANCE * theirs.delay, DELAY_TOLERANCE_SECONDS)
    delay_agrees = delay is not None and abs(delay - theirs.delay) <= allowed
    misses = ["**capacity**"] * (not capacity_agrees and not options.no_capacity) + ["**delay**"] * (not delay_agrees)
    for key in ("gridlocks", "collisions"):
        if count := given.get(key, 0) + searched.get(key, 0):
            misses.append(f"{key}: {count}")
    misses += {" ".join(run["error"].split()) for run in (given, searched) if "error" in run}
    wider = manual.with_left_turn_lanes(case.reference)
    cells = [case.name, case.layout, f"{theirs.load:.2f}", f"{their_capacity:,.0f}"]
    cells += [figure(manual.capacity(wider) if wider else None, ",.0f"), figure(capacity, ",.0f")]
    cells += [figure(capacity and capacity / their_capacity - 1, "+.0%"), f"{theirs.delay:.1f}"]
    cells += [figure(delay, ".1f", "≥ " * overall.get("delay_is_lower_bound", False))]
    cells += [figure(delay and delay / theirs.delay - 1, "+.0%"), ", ".join(misses)]
    return Comparison(cells, capacity_agrees, delay_agrees, wider is not None)


def tally(title: str, found: list[Comparison], with_capacity: bool) -> str:
    def share(count: int) -> str:
        return f"{count} ({count / len(found):.0%})"

    words = f"- Of {len(found)} {title}, delay is within 25% or 3 s for {share(sum(one.delay_agrees for one in found))}"
    if with_capacity:
        words += f", capacity within 20% for {share(sum(one.capacity_agrees for one in found))}"
        words += f", and both for {share(sum(one.capacity_agrees and one.delay_agrees for one in found))}"
    return words + "."


def main() -> None:
    cases, options = chosen_cases(
        __doc__, all_cases, "awsc1 or 'stop-*'", "each case.toml, its results and its groups.md"
    )

    print_published()
    print_row(COLUMNS)
    print_row(["---"] * len(COLUMNS))
    found: dict[bool, list[Comparison]] = {}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        comparisons = pool.map(lambda case: compare(case, options, (options.keep or Path(scratch)) / case.name), cases)
        for case, comparison in zip(cases, comparisons, strict=True):
            print_row(comparison.cells)
            found.setdefault(case.generated, []).append(comparison)
    print()
    generated = found.get(True, [])
    groups = {
        "worked examples": found.get(False, []),
        "generated junctions": generated,
        "where a left turn shares a lane at a signal": [one for one in generated if one.has_shared_left],
        "others": [one for one in generated if not one.has_shared_left],
    }
    for title, some in groups.items():
        if some:
            print(tally(title, some, not options.no_capacity))


if __name__ == "__main__":
    main()
