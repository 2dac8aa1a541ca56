#!/usr/bin/env python3
"""Set each capacity's interval beside what one-hour runs find, and print a Markdown table.

The hours have ordinary arrivals, from a seed that the study has not seen. Two of them overload the junction, and what
its critical movements are served is scaled up to all the traffic. The hours' capacity is where the line through those
two flows meets the flow offered. A third hour, at the interval's low end, should serve nearly all who come.
"""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from capped import run_capped
from compare import ROOT, print_row
from flow import CAP, capacity_cell
from planner import settings

OVERLOADS = (1.1, 1.3)  # of the capacity; at less, luck lets a minor movement's queue run dry
HOUR = ["--no-capacity", "--duration", "3600", "--warm-up", "900"]
HEADING = ["Junction", "Control", "Capacity (veh/h), 95% interval", "Checks"]
HOUR_HEADING = ["The hours find (veh/h)", "Difference", "Covered", "Served in an hour at the low end"]


def flow_controls(program: Path, *arguments: str) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as scratch:
        done = run_capped([program, "flow", *arguments, "-o", scratch, "--json", "--quiet"], [CAP])
    if done.status != 0:
        raise SystemExit(f"flow {' '.join(arguments)}: exit status {done.status}: {done.errors}")
    return list(done.fields["controls"])


def hour_at(volume: float, scenario: list[str], name: str, options: argparse.Namespace) -> dict[str, Any]:
    demand = settings({"demand.volume": volume, "demand.peak_hour_factor": 1})
    runs = ["--replications", str(options.hours), "--seed", str(options.seed + 1)]
    return flow_controls(options.program, *scenario, "--controls", name, *HOUR, *runs, *demand)[0]


def sustained(hour: dict[str, Any], critical: list[str]) -> float:
    """veh/h in all, were every movement served the share of its volume that the critical ones are."""
    rows = [row for row in hour["movements"] if row["movement"] in critical]
    return float(hour["overall"]["volume"] * sum(row["served"] for row in rows) / sum(row["volume"] for row in rows))


def hour_cells(control: dict[str, Any], scenario: list[str], options: argparse.Namespace) -> list[str]:
    capacity = control["capacity"]
    low, high = control["capacity_interval"] or (capacity, capacity)
    near, far = (load * capacity for load in OVERLOADS)
    kept_near, kept_far = (
        sustained(hour_at(volume, scenario, control["name"], options), control["critical_movements"])
        for volume in (near, far)
    )
    slope = (kept_far - kept_near) / (far - near)
    found = (kept_near - slope * near) / (1 - slope)
    (point,) = hour_at(low, scenario, control["name"], options)["points"]
    covered = "no interval" if low == high else "yes" if low <= found <= high else "**no**"
    return [f"{found:,.0f}", f"{capacity / found - 1:+.1%}", covered, f"{point['served'] / point['offered']:.1%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("scenarios", nargs="+", metavar="SCENARIO", help="a TOML file, or `default` for the plain cross")
    add("--controls", metavar="A,B,...", help="by default, all that each junction allows")
    add("--duration", type=float, default=900.0, help="of the study, in seconds")
    add("--hours", type=int, default=2, help="runs of an hour at each of the three demands")
    add("--seed", type=int, default=1)
    add("--program", type=Path, default=ROOT / "build/release/lanefree")
    options = parser.parse_args()
    for path in [options.program, *(Path(name) for name in options.scenarios if name != "default")]:
        if not path.is_file():
            parser.error(f"{path} is missing")
    study = ["--duration", str(options.duration), "--seed", str(options.seed)]
    study += ["--controls", options.controls] if options.controls else []
    print_row(HEADING + HOUR_HEADING)
    print_row(["---"] * len(HEADING + HOUR_HEADING))
    for name in options.scenarios:
        scenario = [] if name == "default" else [name]
        for control in flow_controls(options.program, *scenario, *study):
            hours = hour_cells(control, scenario, options) if control["capacity"] else [""] * len(HOUR_HEADING)
            checks = str(len(control["capacity_checks"]))
            print_row([Path(name).stem, f"`{control['name']}`", capacity_cell(control), checks, *hours])


if __name__ == "__main__":
    main()
