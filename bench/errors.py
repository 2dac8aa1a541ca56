#!/usr/bin/env python3
"""Measure sustained flow with imperfect vehicles on the default cross, and print the tables of docs/errors.md."""

import argparse
import math
from pathlib import Path
from typing import Any

from compare import ROOT, figure
from flow import RIVALS, Study, capacity_cell, study
from planner import Table, Tables, print_tables, settings

EVENTS = ["--breakdowns", "100"]
CHECKED_VEHICLES = 30_000
CHECKED_LOAD = 0.9  # of capacity


def realistic(options: argparse.Namespace, *flags: str) -> Study:
    return study(options.program, "--preset", "realistic", *flags)


def main_study(options: argparse.Namespace) -> Study:
    return realistic(options, "--controls", f"{RIVALS},webster", *EVENTS)


def spread_cell(values: dict[str, float] | None, digits: int) -> str:
    return " / ".join(f"{value:.{digits}f}" for value in values.values()) if values else ""


def tracking_cells(control: dict[str, Any]) -> list[str]:
    tracking = control.get("tracking")
    if not tracking:
        return [""] * len(TRACKING)
    counts = [f"{tracking['vehicles']:,}", str(control["contacts"]), str(tracking["kerb_strikes"])]
    errors = [spread_cell(tracking[key], 2) for key in ("error_along", "error_across")]
    return [*counts, figure(tracking["least_gap"], ".2f"), *errors]


TRACKING = ["Vehicles", "Contacts", "Kerb strikes", "Least gap (m)", "Error along (m)", "Error across (m)"]


def capacity(options: argparse.Namespace) -> Table:
    """Under the preset. Errors are each vehicle's worst: median / 95th percentile / greatest."""
    yield ["Control", "Capacity (veh/h), 95% interval", *TRACKING]
    for name, control in main_study(options).controls.items():
        yield [f"`{name}`", capacity_cell(control), *tracking_cells(control)]


def ride(options: argparse.Namespace) -> Table:
    """At the given demand. Each vehicle's peak: median / 95th percentile / greatest."""
    yield ["Control", "Acceleration (m/s²)", "Lateral (m/s²)", "Jerk (m/s³)", "Stops", "Energy (kJ)"]
    for name, control in main_study(options).controls.items():
        found = control["ride"]
        peaks = [spread_cell(found[key], 1) for key in ("acceleration", "lateral_acceleration", "jerk")]
        yield [f"`{name}`", *peaks, f"{found['stops']:.2f}", f"{found['energy']:.0f}"]


def breakdowns(options: argparse.Namespace) -> Table:
    """One vehicle brakes to a stop: as hard as it can, and then by the common clock."""
    safe = realistic(options, "--controls", RIVALS, "--replications", "2", "--set", "errors.safe_stops=true", *EVENTS)
    yield ["Control", "Safe stops", "Capacity (veh/h)", "Flow (veh/h)", "With contact", "Impact (m/s)", "Recovery (s)"]
    for rule, found in (("no", main_study(options)), ("yes", safe)):
        for name, control in found.controls.items():
            for row in control.get("breakdowns", []):
                events = [f"{row['offered']:,.0f}", f"{row['with_contact']} of {row['events']}"]
                spreads = [spread_cell(row[key], 1) for key in ("impact_speed", "recovery_time")]
                yield [f"`{name}`", rule, capacity_cell(control), *events, *spreads]


def margins(options: argparse.Namespace) -> Table:
    """The check of the margins: hours of lane-free control at 90% of its capacity, on fresh arrivals and errors."""
    volume = round(CHECKED_LOAD * (main_study(options).capacity("lane-free") or 0.0), -1)
    hours = ["--duration", "3600", "--replications", str(math.ceil(CHECKED_VEHICLES / volume)), "--seed", "2"]
    found = realistic(options, "--controls", "lane-free", "--no-capacity", *hours, *settings({"demand.volume": volume}))
    yield ["Flow (veh/h)", *TRACKING]
    yield [f"{volume:,.0f}", *tracking_cells(found.controls["lane-free"])]


def scale(options: argparse.Namespace) -> Table:
    """Capacity against the size of the errors."""
    yield ["`errors.scale`", "Control", "Capacity (veh/h), 95% interval", *TRACKING]
    for size in (0.5, 2.0):
        flags = ["--controls", "lane-free,scheduled,conflict-point", "--replications", "2"]
        found = realistic(options, *flags, *settings({"errors.scale": size}))
        for name, control in found.controls.items():
            yield [f"{size:g}", f"`{name}`", capacity_cell(control), *tracking_cells(control)]


TABLES: Tables = {table.__name__: table for table in (capacity, ride, breakdowns, margins, scale)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/lanefree")
    print_tables(parser, TABLES)


if __name__ == "__main__":
    main()
