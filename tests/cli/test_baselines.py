"""Reservation and the all-way stop in capacity and sweep."""

import os
from pathlib import Path

import pytest
from program import QUICK, referee, results_in, run, summary

EVERYDAY = Path(__file__).parents[2] / "examples/everyday.toml"


def test_each_baseline_stores_what_backs_its_figure() -> None:
    names = ["lane-free", "reservation", "conflict-point", "all-way-stop"]
    done = run("capacity", EVERYDAY, "-o", "out", "--vehicles", 2, "--controls", ",".join(reversed(names)), *QUICK)
    assert all(name in done.stdout for name in names) and "started slower" in done.stderr
    controls = results_in(Path("out"))["controls"]
    assert [control["name"] for control in controls] == names
    lane_free, whole, conflict, stop = (control["points"][0] for control in controls)
    assert lane_free["crossing_time"] < conflict["crossing_time"] < whole["crossing_time"]
    for point in (whole, conflict):
        verdict = referee(Path("out", point["scenario"]), Path("out", point["plan"]))
        assert verdict["crossing_time"] == point["crossing_time"]
    assert len({point["plan"] for point in (lane_free, whole, conflict)}) == 3
    assert whole["moved_starts"] > 0 and stop["replications"] == 2 and Path("out", stop["trace"]).exists()


def test_a_sweep_keeps_reservation_and_lane_free_plans_apart() -> None:
    def sweep(folder: str, controls: str) -> list:
        options = ["--vehicles", "1,2", "--vary", "types.car.max_speed=12,20", "--effort", 0.1, "--controls", controls]
        no_sumo = os.environ | {"LANEFREE_SUMO_WORKER": "absent"}
        run("sweep", "-o", folder, *options, env=no_sumo)
        return [point["controls"] for point in results_in(Path(folder))["points"]]

    both = sweep("both", "lane-free,conflict-point")
    assert [controls[:1] for controls in both] == sweep("one", "lane-free")
    assert [controls[1]["capacity"] for controls in both] == [
        controls[0]["capacity"] for controls in sweep("other", "conflict-point")
    ]
    for _, control in both:
        verdict = summary("verify", Path("both", control["scenario"]), Path("both", control["plan"]))
        assert verdict["ok"] and verdict["crossing_time"] == pytest.approx(control["crossing_time"])
