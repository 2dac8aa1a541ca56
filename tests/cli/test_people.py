"""Pedestrians and mixed traffic, judged from the files that `lanefree flow` writes."""

import csv
import itertools
import json
import math
from collections import defaultdict
from pathlib import Path

import pytest
from program import ROOT, results_in, run, summary

SHORT = ["--no-capacity", "--duration", "90", "--warm-up", "10", "--replications", "1", "--quiet"]


def corners(row):
    x, y, heading, length, width = (float(row[key]) for key in ("x", "y", "heading", "length", "width"))
    cos, sin = math.cos(heading), math.sin(heading)
    halves = [(a * length / 2, b * width / 2) for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    return [(x + cos * a - sin * b, y + sin * a + cos * b) for a, b in halves]


def separation(one, other):
    """The widest gap along an edge's normal, which is never more than their distance."""
    gaps = []
    for body, rest in ((one, other), (other, one)):
        for (ax, ay), (bx, by) in itertools.pairwise([*body, body[0]]):
            size = math.hypot(bx - ax, by - ay)
            gaps.append(min(((by - ay) * (x - ax) - (bx - ax) * (y - ay)) / size for x, y in rest))
    return max(gaps)


@pytest.fixture(scope="module")
def among_people(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people")
    demand = ["--set", "demand.pedestrians=200", "--set", "demand.automated_share=0.5"]
    run("flow", "-o", folder, "--controls", "mixed,scheduled,webster", *demand, *SHORT)
    return folder


@pytest.mark.parametrize("name", ["mixed", "scheduled", "webster"])
def test_no_two_bodies_in_the_driven_file_touch(among_people, name):
    control = next(one for one in results_in(among_people)["controls"] if one["name"] == name)
    instants = defaultdict(list)
    with (among_people / control["driven"]).open(newline="") as file:
        for row in csv.DictReader(file):
            instants[round(float(row["time"]) * 20)].append(row)
    least = {0: math.inf, 1: math.inf}  # by how many of the two are on foot
    for rows in list(instants.values())[::4]:
        for one, other in itertools.combinations(rows, 2):
            on_foot = sum(row["id"].startswith("person") for row in (one, other))
            if on_foot < 2 and math.dist(*((float(row["x"]), float(row["y"])) for row in (one, other))) < 12:
                least[on_foot] = min(least[on_foot], separation(corners(one), corners(other)))
    assert control["contacts"] == 0
    assert 0 < least[0] < 10
    assert 0.7 < least[1] < 12
    assert control["pedestrians"]["served"] > 300


def test_a_stored_plan_is_rejected_once_a_pedestrian_is_moved_into_a_vehicle(among_people):
    scenario, stored = among_people / "scenario.toml", among_people / "plans/mixed.json"
    assert summary("verify", scenario, stored)["score"]["least_pedestrian_gap"] >= 1.5
    plan = json.loads(stored.read_text())
    car = plan["vehicles"][0]
    gate = car["states"][0][3:5]
    plan["people"][0] |= {"start": car["times"][0], "end": car["times"][0] + 1, "from": gate, "to": gate}
    Path("moved.json").write_text(json.dumps(plan))
    assert "pedestrian_gap" in {
        fault["kind"] for fault in summary("verify", scenario, "moved.json", status=1)["faults"]
    }


def test_one_number_of_pedestrians_replaces_a_table_by_leg():
    Path("counted.toml").write_text("[demand.pedestrians]\nS = 120\n")
    run("flow", "counted.toml", "-o", "out", "--controls", "reservation", "--set", "demand.pedestrians=0", *SHORT)
    assert "pedestrians" not in results_in(Path("out"))["controls"][0]


def test_people_do_not_wait_for_ever_for_a_queue_that_stands_near_their_crossing():
    scenario = ROOT / "tests/cases/faults/sharp-corner-crossing.toml"
    options = ["--no-capacity", "--duration", "60", "--replications", "1", "--seed", "9", "--quiet"]
    run("flow", scenario, "-o", "out", "--controls", "max-pressure-cav", "--set", "demand.pedestrians=150", *options)
    control = results_in(Path("out"))["controls"][0]
    assert (control["gridlocks"], control["contacts"]) == (0, 0)
    assert control["overall"]["mean_delay"] < 20
