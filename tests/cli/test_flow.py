"""`lanefree flow` under the real controls."""

import csv
import json
from pathlib import Path

import pytest
from program import ROOT, files_in, results_in, run, summary

PLANNED = ["lane-free", "conflict-point", "reservation"]
GIVEN_ONLY = ["--no-capacity", "--warm-up", "10", "--replications", "2", "--quiet"]


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def light(tmp_path_factory):
    folder = tmp_path_factory.mktemp("light")
    controls = ",".join([*PLANNED, "all-way-stop"])
    run("flow", "-o", folder, "--controls", controls, "--set", "demand.volume=100", "--duration", "400", *GIVEN_ONLY)
    return folder


def test_delay_is_near_zero_at_light_demand_unless_vehicles_must_stop(light):
    results = results_in(light)
    assert results["kind"] == "flow"
    delays = {control["name"]: control["overall"]["mean_delay"] for control in results["controls"]}
    assert all(delays[name] < 0.5 for name in PLANNED), delays
    assert 2 < delays["all-way-stop"] < 10
    for control in results["controls"]:
        assert control["rejected"] == 0
        assert control["capacity"] is None
        assert control["arrived"] == control["left"] + control["inside"] + control["waiting"] > 10


@pytest.mark.parametrize("name", PLANNED)
def test_a_stored_plan_verifies_and_exports(light, name):
    files = [light / "scenario.toml", light / f"plans/{name}.json"]
    assert summary("verify", *files)["flow"]
    run("export", *files, "-o", "flow.csv", "--step", "0.5")
    rows = rows_of(Path("flow.csv"))
    for track in json.loads(files[1].read_text())["vehicles"]:
        times = [float(row["time"]) for row in rows if row["id"] == track["id"]]
        assert [times[0], times[-1]] == pytest.approx([track["times"][0], track["times"][-1]], abs=0.5)


def test_the_report_is_written_again_and_a_trace_exports(light):
    before = files_in(light)
    (light / "report.html").unlink()
    run("report", light)
    assert files_in(light) == before
    run("export", light / "traces/all-way-stop.json", "-o", "stop.xml")
    assert "<fcd-export>" in Path("stop.xml").read_text()


def test_only_the_timing_depends_on_threads():
    for threads in ("1", "2"):
        options = ["--controls", "lane-free,reservation", "--set", "demand.volume=4000", "--duration", "15"]
        printed = summary("flow", "-o", threads, *options, *GIVEN_ONLY, "--threads", threads)
    one, two = files_in(Path("1")), files_in(Path("2"))
    assert {name for name in one if one[name] != two[name]} == {"timing.json", "report.html"}
    assert 0 < printed["timing"][0]["median_latency"] <= printed["timing"][0]["worst_latency"]


def test_a_through_lane_at_a_signal_has_the_manuals_capacity():
    shares = ["--set", "demand.left_share=0", "--set", "demand.right_share=0"]
    options = ["--controls", "webster", "--duration", "300", "--replications", "1"]
    (control,) = summary("flow", "-o", "out", *options, *shares)["controls"]
    manual = sum(movement["manual_capacity"] for movement in control["movements"])
    assert control["capacity"] == pytest.approx(manual, rel=0.1)
    check = control["capacity_checks"][-1]
    assert check["passed"] and check["under"]["offered"] < control["capacity"] < check["over"]["offered"]
    assert [row["movement"] for row in rows_of(Path("out/movements.csv"))] == ["NBT", "WBT", "SBT", "EBT", "all"]
    assert float(rows_of(Path("out/capacity.csv"))[0]["capacity"]) == control["capacity"]


def test_a_junction_with_timings_has_its_own_signal_by_default():
    options = ["--duration", "10", "--effort", "0.1", "--replications", "1"]
    printed = run("flow", ROOT / "tests/cases/timed-cross.toml", "-o", "out", "--no-capacity", "--warm-up", 5, *options)
    controls = results_in(Path("out"))["controls"]
    assert [control["name"] for control in controls][7:10] == ["actuated", "fixed-time", "all-way-stop"]
    assert printed.stdout.count("fixed-time (today)") == 2 and "by approach" in printed.stdout
    rows = [row for row in rows_of(Path("out/approaches.csv")) if row["control"] == "fixed-time"]
    assert {row["approach"]: float(row["volume"]) for row in rows} == {"NB": 670, "SB": 600, "EB": 350, "WB": 380}
    assert [row["approach"] for row in rows] == [row["approach"] for row in controls[8]["approaches"]]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--controls", "conflict"], "conflict-point"),
        (["--controls", "actuated"], "each with a green_time"),
        (["--duration", "0"], "--duration"),
        (["--replications", "0"], "--replications"),
        (["--set", "demand.volume=0"], "demand.volume"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(flags, message):
    assert message in run("flow", "-o", "out", *flags, status=2).stderr
    assert not Path("out").exists()


def test_a_capacity_comes_with_its_ceiling():
    [control] = summary("flow", "-o", "out", "--controls", "scheduled", "--replications", 2)["controls"]
    assert control["family"] == "lanes" and "gate" in control["ceiling_reason"]
    assert 8400 < control["capacity"] < control["ceiling"] == pytest.approx(16077, rel=0.011)  # the verifier's 1%


def test_webster_serves_the_left_turns_of_the_manuals_first_signal():
    scenario = ROOT / "tests/cases/manual/signal1.toml"
    [control] = summary("flow", scenario, "-o", "out", "--controls", "webster", "--no-capacity")["controls"]
    lefts = [row for row in control["movements"] if row["movement"].endswith("L")]
    assert len(lefts) == 4 and all(row["served"] > 0.9 * row["volume"] for row in lefts)
