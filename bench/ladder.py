#!/usr/bin/env python3
"""Where dropping the lanes pays: capacity over one to three lanes, light and heavy turning, and two kinds of demand.

Prints the table of docs/flow.md. Each study is kept in the folder, so a second run computes only what is missing.
"""

import argparse
import itertools
import json
import subprocess
from pathlib import Path
from typing import Any

CONTROLS = ["best-signal-cav", "scheduled", "lane-free"]
TURNING = {"light": 0.1, "heavy": 0.3}  # the share that turns each way
MAIN_ROAD = {"balanced": 1.0, "lopsided": 3.0}  # its traffic over the side road's


def scenario_text(lanes: int, turning: float, main_road: float) -> str:
    text = f"[intersection]\nlanes = {lanes}\nlane_width = 3.5\nkerb_radius = 6\n[demand.movements]\n"
    for approach, weight in [("NB", main_road), ("SB", main_road), ("EB", 1.0), ("WB", 1.0)]:
        volume = 600 * lanes * weight / (1 + main_road)
        for turn, share in zip("LTR", (turning, 1 - 2 * turning, turning), strict=True):
            text += f"{approach}{turn} = {volume * share:.1f}\n"
    return text


def study(options: argparse.Namespace, scenario: Path, control: str) -> dict[str, Any]:
    folder = scenario.with_suffix("") / control
    if not (folder / "results.json").exists():
        command = [options.lanefree, "flow", scenario, "-o", folder, "--controls", control, "--quiet"]
        command += ["--replications", str(options.replications), "--threads", str(options.threads)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return dict(json.loads((folder / "results.json").read_text())["controls"][0])


def capacity_cell(control: dict[str, Any]) -> str:
    if control["capacity"] is None:
        return "withheld"
    low, high = control["capacity_interval"] or (None, None)
    flagged = "! " if control["collisions"] + control["gridlocks"] + control["rejected"] else ""
    return f"{flagged}{control['capacity']:,.0f}" + (
        f" ±{50 * (high - low) / control['capacity']:.0f}%" if high else ""
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lanefree", default="build/release/lanefree")
    parser.add_argument("--folder", type=Path, default=Path("out/ladder"))
    parser.add_argument("--controls", nargs="+", default=CONTROLS, help="the last is set against the one before it")
    parser.add_argument("--replications", type=int, default=3)
    parser.add_argument("--threads", type=int, default=0)
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    print(f"| Lanes, turning, demand | {' | '.join(f'`{name}`' for name in options.controls)} | Last step |")
    print("|---" * (len(options.controls) + 2) + "|")
    for lanes, turning, demand in itertools.product((1, 2, 3), TURNING, MAIN_ROAD):
        scenario = options.folder / f"{lanes}-{turning}-{demand}.toml"
        scenario.write_text(scenario_text(lanes, TURNING[turning], MAIN_ROAD[demand]))
        found = [study(options, scenario, control) for control in options.controls]
        before, last = ([{"capacity": None}, *found][k]["capacity"] for k in (-2, -1))
        step = f"{last / before:.2f}" if before and last else ""
        print(f"| {lanes}, {turning}, {demand} | {' | '.join(map(capacity_cell, found))} | {step} |", flush=True)


if __name__ == "__main__":
    main()
