"""`lanefree flow` with imperfect vehicles."""

import csv
import tomllib
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import pytest
from program import files_in, results_in, run, summary

GIVEN_ONLY = ["--no-capacity", "--warm-up", "10", "--replications", "1", "--quiet"]
SHORT = [*GIVEN_ONLY, "--duration", "30"]
REALISTIC = ["--preset", "realistic", *SHORT]
PLANNING = ["lane-free", "conflict-point", "scheduled"]
BUSY = ["--set", "demand.volume=6000"]


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def controls_in(folder):
    return {control["name"]: control for control in results_in(Path(folder))["controls"]}


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("busy")
    run("flow", "-o", folder, "--controls", ",".join(PLANNING), *REALISTIC, *BUSY, "--threads", "1")
    return folder


def test_errors_of_size_0_give_the_ideal_figures():
    both = ["--controls", "lane-free,conflict-point"]
    run("flow", "-o", "ideal", *both, *SHORT)
    no_comfort = ["--set", "comfort.jerk=0", "--set", "comfort.lateral_acceleration=0"]
    run("flow", "-o", "nought", *both, *REALISTIC, "--set", "errors.scale=0", *no_comfort)
    assert controls_in("nought") == controls_in("ideal")
    assert files_in(Path("nought/plans")) == files_in(Path("ideal/plans"))
    assert controls_in("ideal")["lane-free"]["contacts"] is None


def test_the_preset_leaves_drivers_in_sumo_alone():
    signals = ["--controls", "webster,webster-cav", "--duration", "60"]
    run("flow", "-o", "ideal", *GIVEN_ONLY, *signals)
    run("flow", "-o", "realistic", "--preset", "realistic", *GIVEN_ONLY, *signals)
    assert controls_in("realistic") == controls_in("ideal")
    assert controls_in("ideal")["webster"]["ride"]["stops"] > 0


@pytest.mark.parametrize("name", PLANNING)
def test_the_stored_margins_hold_in_the_plan_and_absorb_the_errors(busy, name):
    control = controls_in(busy)[name]
    safety = tomllib.loads((busy / "scenario.toml").read_text())["safety"]
    assert safety == results_in(busy)["scenario"]["safety"]
    assert safety == {"vehicle_margin": 0.5, "road_margin": 0.34, "time_gap": 0.19}
    assert summary("verify", busy / "scenario.toml", busy / control["plan"])["ok"]
    assert (control["contacts"], control["unsafe"], control["rejected"]) == (0, False, 0)
    assert 0.05 < control["tracking"]["error_across"]["most"] < safety["road_margin"]
    assert control["ride"]["lateral_acceleration"]["most"] < 3.3


def test_the_driven_file_has_everyone_at_the_same_instants(busy):
    control = controls_in(busy)["lane-free"]
    ticks = defaultdict(list)
    for row in rows_of(busy / control["driven"]):
        assert (row["length"], row["width"]) == ("4.5", "1.8")
        tick = float(row["time"]) / 0.05
        assert tick == pytest.approx(round(tick))
        ticks[row["id"]].append(round(tick))
    assert len(ticks) == control["tracking"]["vehicles"] > 80
    assert all(after == before + 1 for own in ticks.values() for before, after in pairwise(own))


def test_threads_change_nothing(busy):
    run("flow", "-o", "out", "--controls", ",".join(PLANNING), *REALISTIC, *BUSY, "--threads", "2")
    assert results_in(Path("out")) == results_in(busy)
    assert files_in(Path("out/driven")) == files_in(busy / "driven")


def test_margins_near_0_bring_contacts_which_are_shown():
    tight = ["safety.vehicle_margin=0.01", "safety.road_margin=0.01", "safety.time_gap=0", "demand.volume=8000"]
    run("flow", "-o", "out", "--controls", "lane-free", *REALISTIC, *(f"--set={key}" for key in tight))
    control = controls_in("out")["lane-free"]
    assert control["contacts"] > 3 and control["unsafe"] and control["overall"]["served"] > 4000
    assert rows_of(Path("out/capacity.csv"))[0]["contacts"] == str(control["contacts"])
    assert "UNSAFE" in " ".join(results_in(Path("out"))["notes"])


def test_breakdowns_end_in_contact_unless_stops_follow_the_common_clock():
    common = ["--controls", "conflict-point", *REALISTIC, "--set", "demand.volume=3500", "--breakdowns", "12"]
    run("flow", "-o", "hard", *common)
    run("flow", "-o", "safe", *common, "--set", "errors.safe_stops=true")
    (hard,), (safe,) = (controls_in(folder)["conflict-point"]["breakdowns"] for folder in ("hard", "safe"))
    assert hard["events"] == safe["events"] == 12
    assert hard["with_contact"] > 2 and 0 < hard["impact_speed"]["most"] < 2 * 13.9
    assert safe["with_contact"] == 0 and 15 < safe["recovery_time"]["median"] < 25


def test_margins_follow_each_point_of_a_sweep():
    grid = ["--study", "flow", "--vary", "errors.scale=0.5,2", "--controls", "conflict-point"]
    run("sweep", "-o", "out", *grid, *REALISTIC)
    points = [point["controls"][0] for point in results_in(Path("out"))["points"]]
    small, large = (tomllib.loads((Path("out") / point["scenario"]).read_text())["safety"] for point in points)
    assert all(large[key] > 3 * small[key] for key in small)
    assert [row["contacts"] for row in rows_of(Path("out/sweep.csv"))] == ["0", "0"]


def test_with_every_message_lost_nobody_enters():
    run("flow", "-o", "out", "--controls", "lane-free,conflict-point", *REALISTIC, "--set", "errors.message_loss=1")
    for control in controls_in("out").values():
        assert control["waiting"] == control["arrived"] > 10


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["flow", "--preset", "ideal"], "realistic"),
        (["flow", "--set", "errors.message_loss=2"], "from 0 to 1"),
        (["flow", "--set", "errors.positon=1"], "errors.position"),
        (["sweep", "--preset", "realistic", "--vary", "errors.scale=1,2"], "--study flow"),
    ],
)
def test_bad_input_is_refused(arguments, reason):
    assert reason in run(*arguments, "-o", "out", status=2).stderr
