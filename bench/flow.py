#!/usr/bin/env python3
"""Measure sustained flow on the default cross, one run after another, and print Markdown tables.

Wall times and latencies mean something only on a quiet machine.
"""

import argparse
import functools
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capped import run_capped
from compare import ROOT, figure
from planner import Table, print_tables, settings

CAP = 7200.0  # s, against a hang
TARGET = 8000.0  # veh/h
RIVALS = "lane-free,scheduled,conflict-point,reservation"
SIGNALS = ["max-pressure", "webster"]  # with human drivers, whom the margins do not touch
MARGINS = [(0.1, 0.0), (0.5, 0.3)]  # m between vehicles, and s of time gap
SPEED_COLUMNS = ["Times real time", "Median latency (ms)", "99th percentile (ms)", "Worst (ms)"]


@dataclass(frozen=True)
class Study:
    controls: dict[str, Any]  # by name, as in results.json
    timing: list[dict[str, Any]]
    seconds: float
    megabytes: float  # of the largest process
    verdict: Any  # of `lanefree verify` on the stored lane-free plan; None if there is none

    def capacity(self, name: str) -> float | None:
        capacity: float | None = self.controls[name]["capacity"]
        return capacity

    def gain_over(self, names: list[str]) -> str:
        ours, theirs = self.capacity("lane-free"), max(self.capacity(name) or 0.0 for name in names)
        return f"{ours / theirs:.2f}" if ours and theirs else ""


@functools.cache
def study(program: Path, *flags: str) -> Study:
    with tempfile.TemporaryDirectory() as scratch:
        began = time.perf_counter()
        done = run_capped([program, "flow", "-o", scratch, "--json", "--quiet", *flags], [CAP])
        seconds = time.perf_counter() - began
        if done.status != 0:
            raise SystemExit(f"flow {' '.join(flags)}: exit status {done.status}: {done.errors}")
        files = [Path(scratch) / "scenario.toml", Path(scratch) / "plans/lane-free.json"]
        verdict = run_capped([program, "verify", *files, "--json"], [CAP]).fields if files[1].exists() else None
    controls = {control["name"]: control for control in done.fields["controls"]}
    return Study(controls, done.fields["timing"], seconds, done.megabytes, verdict)


def capacity_cell(control: dict[str, Any]) -> str:
    if control["capacity_withheld"]:
        return "withheld"
    ends = control["capacity_interval"]
    return figure(control["capacity"], ",.0f") + (f" ({ends[0]:,.0f} to {ends[1]:,.0f})" if ends else "")


def speed_cells(timing: dict[str, Any]) -> list[str]:
    latencies = [f"{1000 * timing[key]:.1f}" for key in ("median_latency", "latency_99", "worst_latency")]
    return [f"{timing['real_time_factor']:.1f}", *latencies]


def capacity(options: argparse.Namespace) -> Table:
    """`lanefree flow` with its defaults."""
    found = study(options.program)
    yield ["Control", "Capacity (veh/h), 95% interval", "Lane-free ratio", "Delay (s)", "Runs", "Rejected", "Gridlocks"]
    for name, control in found.controls.items():
        delay = figure((control["overall"] or {}).get("mean_delay"), ".1f")
        counts = [str(control[key]) for key in ("runs", "rejected", "gridlocks")]
        yield [name, capacity_cell(control), found.gain_over([name]), delay, *counts]
    yield [f"All, in {found.seconds:.0f} s and {found.megabytes:.0f} MB", *[""] * 6]


def speed(options: argparse.Namespace) -> Table:
    """The planning controls in that study, at the given demand and just above capacity. Runs share the cores."""
    yield ["Control", "Offered (veh/h)", *SPEED_COLUMNS]
    for timing in study(options.program).timing:
        yield [timing["control"], f"{timing['offered']:,.0f}", *speed_cells(timing)]


def hour(options: argparse.Namespace) -> Table:
    """One lane-free run alone on the machine, at the target flow. Time per vehicle and memory should stay level."""
    heading = ["Measured (s)", "Served (veh/h)", "Mean delay (s)", "Still waiting", "Faults", "Wall (s)"]
    yield [*heading, "ms a vehicle", "Peak (MB)", *SPEED_COLUMNS]
    for duration in (450, 900, 1800, 3600):
        flags = ["--controls", "lane-free", "--no-capacity", "--replications", "1", "--duration", str(duration)]
        found = study(options.program, *flags, *settings({"demand.volume": options.volume}))
        control = found.controls["lane-free"]
        overall = control["overall"]
        delay = figure(overall["mean_delay"], ".1f", "≥ " if overall["delay_is_lower_bound"] else "")
        flow = [f"{overall['served']:,.0f}", delay, str(control["waiting"]), str(len(found.verdict["faults"]))]
        each = 1000 * found.seconds / (control["left"] + control["inside"])
        cost = [f"{found.seconds:.1f}", f"{each:.1f}", f"{found.megabytes:.0f}"]
        yield [str(duration), *flow, *cost, *speed_cells(found.timing[0])]


def realism(options: argparse.Namespace) -> Table:
    """Capacities in veh/h, and what is left of the lane-free gain, as the margin and the time gap grow."""
    names = RIVALS.split(",")
    signal = max(study(options.program).capacity(name) or 0.0 for name in SIGNALS)
    yield ["Margin (m)", "Time gap (s)", *names, "Over the best in lanes", "Over human signals", "Rejected runs"]
    for margin, time_gap in MARGINS:
        flags = settings({"safety.vehicle_margin": margin, "safety.road_margin": margin, "safety.time_gap": time_gap})
        is_default = (margin, time_gap) == MARGINS[0]
        found = study(options.program) if is_default else study(options.program, "--controls", RIVALS, *flags)
        ours = found.capacity("lane-free")
        gains = [found.gain_over(names[1:]), f"{ours / signal:.2f}" if ours and signal else ""]
        rejected = sum(found.controls[name]["rejected"] for name in names)
        cells = [capacity_cell(found.controls[name]) for name in names]
        yield [str(margin), str(time_gap), *cells, *gains, str(rejected)]


TABLES: dict[str, Callable[[argparse.Namespace], Table]] = {
    table.__name__: table for table in (capacity, speed, hour, realism)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--volume", type=float, default=TARGET, help="veh/h of the long runs")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/lanefree")
    print_tables(parser, TABLES)


if __name__ == "__main__":
    main()
