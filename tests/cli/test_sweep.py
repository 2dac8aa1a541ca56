"""sweep, and report on a sweep."""

import csv
import os
import shutil
import signal
from pathlib import Path

import pytest
from program import (
    ENDLESS_SIGNALS,
    PLAN_ONLY,
    QUICK,
    Starter,
    await_progress,
    files_in,
    referee,
    results_in,
    run,
    summary,
    sumo_workers,
    wait_until,
)

SPEED = "types.car.max_speed"
GRID = ["--vary", f"{SPEED}=8,15:25:5"]  # 8 m/s is under the start speed
SWEEP = ["sweep", *GRID, "--vehicles", "3:4", "--controls", "lane-free,webster", *QUICK]
PLANNED = ["sweep", *GRID, "--vehicles", "2:3", *PLAN_ONLY]


@pytest.fixture(scope="module")
def whole(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("whole")
    assert "3 finished, 1 failed and 0 missing" in run(*SWEEP, "-o", folder).stdout
    return folder


@pytest.fixture(scope="module")
def planned(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("planned")
    run(*PLANNED, "-o", folder)
    return folder


def test_results_and_table(whole: Path) -> None:
    results = results_in(whole)
    assert results["axes"] == [{"key": SPEED, "unit": "m/s", "values": [8, 15, 20, 25], "tied_keys": []}]
    failed, *points = results["points"]
    assert "batch.speed" in failed["error"] and not failed["controls"]
    lane_free = [point["controls"][0] for point in points]
    assert lane_free[0]["capacity"] < lane_free[1]["capacity"] < lane_free[2]["capacity"]
    assert lane_free[0]["normalised_capacity"] == lane_free[0]["capacity"] / lane_free[2]["capacity"]
    verdict = referee(whole / lane_free[0]["scenario"], whole / lane_free[0]["plan"])
    assert verdict["crossing_time"] == lane_free[0]["crossing_time"]
    assert (whole / points[0]["controls"][1]["trace"]).exists()

    rows = list(csv.DictReader((whole / "sweep.csv").read_text().splitlines()))
    assert [row["error"] for row in rows] == [failed["error"]] * 2 + [""] * 6
    expected = [(p["values"][SPEED], c["name"], c["capacity"]) for p in points for c in p["controls"]]
    assert [(float(row[SPEED]), row["control"], float(row["capacity"])) for row in rows[2:]] == expected


def test_resuming_after_kill_9_equals_an_unbroken_run(whole: Path, start: Starter) -> None:
    process = start(*SWEEP, "-o", "out", "--threads", 1)
    wait_until(lambda: list(Path("out").glob("store/*/point.json")))
    process.kill()
    process.wait()
    resumed = summary(*SWEEP, "-o", "out")
    assert resumed["reused"] >= 1 and resumed["reused"] + resumed["computed"] == 3
    assert files_in(Path("out")) == files_in(whole)


def test_shards_in_one_folder_equal_an_unbroken_run(planned: Path, start: Starter) -> None:
    run(*PLANNED, "-o", "out", "--shard", "1/3")
    assert f"point 1 ({SPEED}=15)\n  point 2 ({SPEED}=20)" in run("report", "out").stdout
    shards = [start(*PLANNED, "-o", "out", "--shard", f"{shard}/3", "--quiet") for shard in (2, 3)]
    assert [shard.wait() for shard in shards] == [0, 0]
    assert files_in(Path("out")) == files_in(planned)


def test_report_merges_other_folders(planned: Path) -> None:
    for shard in (1, 2):
        run(*PLANNED, "-o", f"part-{shard}", "--shard", f"{shard}/2")
    assert summary("report", "out", "part-1", "part-2")["missing"] == []
    assert files_in(Path("out")) == files_in(planned)


def test_only_unchanged_points_are_reused() -> None:
    sweep = ["sweep", "-o", "out", "--vehicles", 3, *PLAN_ONLY]
    first = summary(*sweep, "--vary", f"{SPEED}=20")
    wider = summary(*sweep, "--vary", f"{SPEED}=15,20")
    changed = summary(*sweep, "--vary", f"{SPEED}=20", "--set", "types.car.max_acceleration=2")
    assert [(done["computed"], done["reused"]) for done in (first, wider, changed)] == [(1, 0), (1, 1), (1, 0)]
    assert changed["vehicles"] == 3
    assert changed["points"][0]["controls"][0]["capacity"] < first["points"][0]["controls"][0]["capacity"]


def test_another_sweep_cannot_join_and_an_interrupted_one_harms_nothing(whole: Path, start: Starter) -> None:
    shutil.copytree(whole, "out")
    endless = ["sweep", *GRID, "-o", "out", *ENDLESS_SIGNALS]
    process = start(*endless, "--shard", "2/2")
    await_progress(process)
    for rival in (endless, [*SWEEP, "-o", "out", "--shard", "1/2"], ["capacity", "-o", "out", *PLAN_ONLY]):
        assert "another run of lanefree" in run(*rival, status=3).stderr
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    run("report", "out")
    assert files_in(Path("out")) | {"store/sweep.json": b""} == files_in(whole) | {"store/sweep.json": b""}


def test_a_point_whose_worker_died_is_tried_again(start: Starter) -> None:
    sweep = ["sweep", "-o", "out", "--vary", "signals.replications=60,2", "--vehicles", 2, "--controls", "webster"]
    process = start(*sweep, "--threads", 1)
    await_progress(process)
    os.kill(sumo_workers(process)[0], signal.SIGKILL)
    assert "run the same command to try again" in process.communicate()[1] and process.returncode == 3
    assert [bool(point["error"]) for point in results_in(Path("out"))["points"]] == [True, False]
    resumed = summary(*sweep)
    assert resumed["computed"] == 1 and not any(point["error"] for point in resumed["points"])


def test_the_preset_can_be_narrowed() -> None:
    narrower = ["--vary", f"{SPEED}=30", "--vary", "types.car.max_acceleration=4", "--vehicles", 1]
    results = summary("sweep", "-o", "out", "--preset", "paper", *narrower, *PLAN_ONLY)
    assert results["effort"] == 0.1 and results["axes"][1]["tied_keys"] == ["types.car.max_deceleration"]
    dashes = [((speed**2 + 2 * 4 * 77) ** 0.5 - speed) / 4 for speed in (5, 10)]
    assert [point["controls"][0]["t_min"] for point in results["points"]] == pytest.approx(dashes, rel=0.01)


def test_batch_size_and_no_limit_can_be_varied() -> None:
    grid = ["--vary", "batch.vehicles=2,3", "--vary", "types.car.max_lateral_acceleration=20,inf"]
    points = summary("sweep", "-o", "out", *grid, *PLAN_ONLY)["points"]
    assert [point["controls"][0]["vehicles"] for point in points] == [2, 2, 3, 3]
    assert points[1]["values"]["types.car.max_lateral_acceleration"] == "inf"


def test_points_from_another_sumo_are_not_reused() -> None:
    sweep = ["sweep", "-o", "out", "--vary", f"{SPEED}=20", "--vehicles", 1, "--controls", "webster", *QUICK]
    netconvert = Path("netconvert")
    netconvert.write_text(
        f'#!/bin/sh\n[ "$1" = --version ] && exec echo netconvert 9.9.9\nexec {shutil.which("netconvert")} "$@"\n'
    )
    netconvert.chmod(0o755)
    run(*sweep)
    newer = os.environ | {"PATH": f"{Path.cwd()}:{os.environ['PATH']}"}
    assert "Computed 1 point" in run(*sweep, env=newer).stdout
    assert summary(*sweep)["reused"] == 1


def test_a_sweep_that_simulates_nothing_does_not_depend_on_sumo() -> None:
    sweep = ["sweep", "-o", "out", "--vary", f"{SPEED}=20", "--vehicles", 1, "--controls", "reservation"]
    Path("netconvert").write_text("#!/bin/sh\nexit 1\n")
    Path("netconvert").chmod(0o755)
    run(*sweep, env=os.environ | {"PATH": f"{Path.cwd()}:{os.environ['PATH']}"})
    assert summary(*sweep)["reused"] == 1
