#!/usr/bin/env python3
"""Time the default flow study of release 0.1.0's eight controls under that release and this one, and print a table.

Build 0.1.0 from commit 784404b, and leave its SUMO worker beside it. Wall times mean something only on a quiet machine.
"""

import argparse
import json
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
CONTROLS = [
    "lane-free",
    "conflict-point",
    "reservation",
    "max-pressure-cav",
    "webster-cav",
    "max-pressure",
    "webster",
    "all-way-stop",
]


@dataclass(frozen=True)
class Timed:
    controls: dict[str, Any]  # by name, as in results.json
    wall: float  # s
    cpu: float  # s, SUMO's workers included

    def capacity(self, name: str) -> str:
        """With the half-width of its interval, so that no speed is bought with a wider one unseen."""
        capacity, ends = (self.controls[name][key] for key in ("capacity", "capacity_interval"))
        if capacity is None:
            return "withheld"
        return f"{capacity:,.0f}" + (f" ±{(ends[1] - ends[0]) / (2 * capacity):.1%}" if ends else "")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(program: Path, flags: list[str]) -> Timed:
    with tempfile.TemporaryDirectory() as scratch:
        wall, cpu = time.perf_counter(), cpu_of_children()
        done = subprocess.run([program, "flow", "-o", scratch, "--json", "--quiet", *flags], stdout=subprocess.PIPE)
        wall, cpu = time.perf_counter() - wall, cpu_of_children() - cpu
    if done.returncode != 0:
        raise SystemExit(f"{program} ended with status {done.returncode}")
    return Timed({control["name"]: control for control in json.loads(done.stdout)["controls"]}, wall, cpu)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path, help="the program of release 0.1.0")
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/lanefree")
    parser.add_argument("--scenario", type=Path, help="default: the plain cross")
    parser.add_argument("--controls", nargs="+", choices=CONTROLS, default=CONTROLS)
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    flags = ["--controls", ",".join(options.controls), "--threads", str(options.threads)]
    flags += [str(options.scenario)] if options.scenario else []
    old, new = (timed(program.resolve(), flags) for program in (options.old, options.program))
    print("| | 0.1.0 | Now | Times as fast |\n|---|---|---|---|")
    print(f"| Wall time (s) | {old.wall:.1f} | {new.wall:.1f} | {old.wall / new.wall:.2f} |")
    print(f"| CPU time (s) | {old.cpu:.1f} | {new.cpu:.1f} | {old.cpu / new.cpu:.2f} |")
    for name in options.controls:
        print(f"| `{name}` (veh/h) | {old.capacity(name)} | {new.capacity(name)} | |")


if __name__ == "__main__":
    main()
