"""Every release must open the files in tests/fixtures. They are never changed; a new format gets a new folder."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
from program import PLAN_ONLY, ROOT, files_in, results_in, run, summary


@pytest.fixture(autouse=True)
def copied(in_scratch_folder):
    shutil.copytree(ROOT / "tests/fixtures/v1", ".", dirs_exist_ok=True)


def assert_kept(given, kept, key=""):
    """Later releases may add keys."""
    if isinstance(given, dict):
        for name, value in given.items():
            assert_kept(value, kept[name], f"{key}.{name}")
    elif isinstance(given, list):
        for number, (value, other) in enumerate(zip(given, kept, strict=True)):
            assert_kept(value, other, f"{key}[{number}]")
    else:
        assert given == kept, key


def test_every_value_of_a_scenario_is_read():
    run("capacity", "scenario.toml", "-o", "out", "--vehicles", 1, *PLAN_ONLY)
    given = tomllib.loads(Path("scenario.toml").read_text())
    del given["format_version"]
    assert_kept(given, results_in(Path("out"))["scenario"])


@pytest.mark.parametrize(("plan", "flow", "end"), [("plan.json", False, 2.0), ("flow-plan.json", True, 8.0)])
def test_a_plan_still_holds(plan, flow, end):
    judged = summary("verify", "listed.toml", plan)
    assert (judged["flow"], judged["vehicles"], judged["crossing_time"], judged["notes"]) == (flow, 2, end, [])
    run("export", "listed.toml", plan, "-o", "cars.csv")


@pytest.mark.parametrize("folder", ["capacity", "signal", "sweep", "shard", "flow"])
def test_results_still_give_a_report(folder):
    stored = results_in(Path(folder))
    run("report", folder)
    page = Path(folder, "report.html").read_text()
    assert '"channels"' in page  # of a replay
    for control in stored.get("controls") or [one for point in stored["points"] for one in point["controls"]]:
        assert f'"name":"{control["name"]}"' in page
    assert_kept(stored, results_in(Path(folder)))


def test_a_stored_shard_still_merges_into_another_folder():
    assert [point["index"] for point in summary("report", "merged", "shard")["missing"]] == [3]
    assert_kept(results_in(Path("shard")), results_in(Path("merged")))


ONE_CAR = "--vehicles 1 --controls lane-free --effort 0.05"
RESUME = f"sweep scenario.toml -o sweep --vary safety.time_gap=0.2 {ONE_CAR}"


@pytest.mark.parametrize(
    ("file", "command"),
    [
        ("listed.toml", "verify listed.toml plan.json"),
        ("plan.json", "verify listed.toml plan.json"),
        ("flow-plan.json", "verify listed.toml flow-plan.json"),
        ("capacity/results.json", "report capacity"),
        ("capacity/plans/*.toml", "report capacity"),
        ("capacity/plans/*.json", "report capacity"),
        ("capacity/traces/*.json", "report capacity"),
        ("sweep/**/sweep.json", "report sweep"),
        ("sweep/**/point.json", "report sweep"),
        ("sweep/results.json", "report sweep"),
        ("sweep/**/sweep.json", RESUME),
        ("sweep/results.json", RESUME),
        ("shard/**/sweep.json", "report sweep shard"),
        ("capacity/results.json", "report capacity shard"),
        ("capacity/results.json", f"capacity -o capacity {ONE_CAR}"),
        ("capacity/results.json", f"sweep -o capacity --vary safety.time_gap=0 {ONE_CAR}"),
        ("capacity/traces/*.json", "export capacity/traces/webster-01.json -o cars.csv"),
        ("flow/results.json", "flow -o flow --controls conflict-point"),
        ("flow/results.json", "report flow"),
        ("flow/timing.json", "report flow"),
    ],
)
def test_a_newer_format_is_refused_by_name(file, command):
    path = min(Path().glob(file))
    newer, changes = re.subn(r'(format_version"? ?[:=] ?)1', r"\g<1>2", path.read_text())
    assert changes > 0
    path.write_text(newer)
    before = files_in(Path())
    error = run(*command.split(), status=2).stderr
    assert str(path) in error and "format_version" in error
    assert files_in(Path()) == before
