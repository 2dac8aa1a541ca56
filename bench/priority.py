#!/usr/bin/env python3
"""Set the two-way stop and the roundabout against the Highway Capacity Manual, and print a Markdown table.

The cases are the manual's first two-way stop example and 10 generated junctions of each kind. Capacity and delay are as
in manual.py, so ours is the delay that `lanefree flow` reports. Each control has a second check of its delay.

A stop's mean is mostly the major road's, so the minor road's is compared as well. At a roundabout, ours charges a lone
vehicle for going round, which the manual leaves out, and the manual charges it a service time, which ours does not. So
the delay that traffic adds is compared as well: each side's, less its own for lone vehicles.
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
from compare import figure, print_row

if not importlib.util.find_spec("transportations_library"):
    raise SystemExit("the manual's methods are missing: pip install -r bench/requirements.txt")

from manual import CAP, CAPACITY_TOLERANCE, DELAY_TOLERANCE, DELAY_TOLERANCE_SECONDS, example_text
from manual_method import PERIOD, Scenario, volumes
from priority_junctions import Case, generated_cases
from priority_method import capacity, total_volume, two_way_stop

LONE_VOLUME = 40.0  # veh/h in all, at which hardly anyone meets another
LONE_PERIOD = 3600.0  # s
COLUMNS = ["Case", "Lanes, north-south × east-west", "v/c", "Manual's capacity (veh/h)", "Ours", "Error"]
COLUMNS += ["Manual's delay (s)", "Ours", "Manual's on the minor road", "Ours"]
COLUMNS += ["Manual's added by traffic", "Ours", "Misses"]


@dataclass(frozen=True)
class Comparison:
    cells: list[str]
    agreements: dict[str, bool]  # by the figure compared


def run_flow(case: Case, toml: str, options: argparse.Namespace, folder: Path, *flags: str) -> dict[str, Any]:
    """The control's results; none if the program failed."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "case.toml").write_text(toml)
    command = [options.lanefree, "flow", folder / "case.toml", "-o", folder / "flow", "--controls", case.control]
    done = run_capped([*command, "--seed", str(options.seed), "--threads", "1", "--json", "--quiet", *flags], [CAP])
    return dict(done.fields["controls"][0]) if done.status == 0 else {"error": done.errors.strip() or "no result"}


def mean_delay(rows: list[dict[str, Any]]) -> float | None:
    """Weighted by their volumes."""
    rows = [row for row in rows if row["mean_delay"] is not None]
    return sum(row["volume"] * row["mean_delay"] for row in rows) / sum(row["volume"] for row in rows) if rows else None


def lone_delay(case: Case, scenario: Scenario, options: argparse.Namespace, folder: Path) -> float | None:
    factor = LONE_VOLUME / total_volume(scenario)
    toml = case.toml.partition("[demand.movements]")[0] + "[demand.movements]\n"
    toml += "".join(f"{name} = {factor * volume}\n" for name, volume in scenario["demand"]["movements"].items())
    flags = ["--no-capacity", "--duration", str(LONE_PERIOD), "--replications", "3"]
    return mean_delay(run_flow(case, toml, options, folder, *flags).get("movements", []))


def delay_agrees(ours: float | None, theirs: float) -> bool:
    return ours is not None and abs(ours - theirs) <= max(DELAY_TOLERANCE * theirs, DELAY_TOLERANCE_SECONDS)


def compare(case: Case, options: argparse.Namespace, folder: Path) -> Comparison:
    scenario = tomllib.loads(case.toml)
    theirs, their_capacity = case.method(scenario, 1.0), capacity(case.method, scenario)
    flags = ["--no-capacity", "--duration", str(PERIOD), "--replications", str(options.replications)]
    given = run_flow(case, case.toml, options, folder / "delay", *flags)
    searched = {} if options.no_capacity else run_flow(case, case.toml, options, folder / "capacity")
    ours, delay = searched.get("capacity"), (given.get("overall") or {}).get("mean_delay")
    agreements = {}
    if not options.no_capacity:
        agreements["capacity"] = ours is not None and abs(ours / their_capacity - 1) <= CAPACITY_TOLERANCE
    agreements["delay"] = delay_agrees(delay, theirs.delay)

    minor = their_minor = added = their_added = None
    if case.method is two_way_stop:
        flows = {name: sum(volumes(scenario, name).values()) for name in ("NB", "SB")}
        their_minor = sum(flow * theirs.approach_delays[name] for name, flow in flows.items()) / sum(flows.values())
        minor = mean_delay([row for row in given.get("approaches", []) if row["approach"] in flows])
        agreements["minor road's delay"] = delay_agrees(minor, their_minor)
    else:
        lone = lone_delay(case, scenario, options, folder / "lone")
        added = None if delay is None or lone is None else delay - lone
        their_added = theirs.delay - case.method(scenario, LONE_VOLUME / total_volume(scenario)).delay
        agreements["delay added by traffic"] = delay_agrees(added, their_added)

    misses = [f"**{name}**" for name, agrees in agreements.items() if not agrees]
    for key in ("gridlocks", "collisions"):
        if count := given.get(key, 0) + searched.get(key, 0):
            misses.append(f"{key}: {count}")
    misses += {" ".join(run["error"].split()) for run in (given, searched) if "error" in run}
    cells = [case.name, case.layout, f"{theirs.load:.2f}", f"{their_capacity:,.0f}", figure(ours, ",.0f")]
    cells += [figure(ours and ours / their_capacity - 1, "+.0%")]
    cells += [figure(seconds, ".1f") for seconds in (theirs.delay, delay, their_minor, minor, their_added, added)]
    return Comparison([*cells, ", ".join(misses)], agreements)


def main() -> None:
    example = Case("twsc1", "Worked example", "two-way-stop", two_way_stop, example_text("twsc1"))
    cases, options = chosen_cases(
        __doc__,
        lambda seed: [example, *generated_cases(seed)],
        "twsc1 or 'roundabout-*'",
        "each case's scenarios and results",
    )

    delay = two_way_stop(tomllib.loads(example.toml)).approach_delays["NB"]
    print(f"On our twsc1, the library gives the minor road {delay:.1f} s of delay. The published answer is 14.9 s.\n")
    print_row(COLUMNS)
    print_row(["---"] * len(COLUMNS))
    tallies: dict[tuple[str, str], list[bool]] = {}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        comparisons = pool.map(lambda case: compare(case, options, (options.keep or Path(scratch)) / case.name), cases)
        for case, comparison in zip(cases, comparisons, strict=True):
            print_row(comparison.cells)
            for name, agrees in comparison.agreements.items() if case is not example else []:
                tallies.setdefault((case.control, name), []).append(agrees)
    print()
    for (control, name), found in tallies.items():
        print(f"- Generated, `{control}`: {name} agrees for {sum(found)} of {len(found)}.")


if __name__ == "__main__":
    main()
