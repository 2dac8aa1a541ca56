"""Every release must open the files in tests/fixtures. They are never changed; a new format gets a new folder."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
from program import PLAN_ONLY, ROOT, results_in, run, summary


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


@pytest.mark.parametrize("folder", ["capacity", "sweep", "flow"])
def test_results_still_give_a_report(folder):
    stored = results_in(Path(folder))
    run("report", folder)
    page = Path(folder, "report.html").read_text()
    assert '"channels"' in page  # of a replay
    for control in stored.get("controls") or stored["points"][0]["controls"]:
        assert f'"name":"{control["name"]}"' in page
    assert_kept(stored, results_in(Path(folder)))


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
        ("flow/results.json", "report flow"),
        ("flow/timing.json", "report flow"),
    ],
)
def test_a_newer_format_is_refused_by_name(file, command):
    path = min(Path().glob(file))
    newer, changes = re.subn(r'(format_version"? ?[:=] ?)1', r"\g<1>2", path.read_text())
    assert changes > 0
    path.write_text(newer)
    error = run(*command.split(), status=2).stderr
    assert str(path) in error and "format_version" in error
    assert path.read_text() == newer
