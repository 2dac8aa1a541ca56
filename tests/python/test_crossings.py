import copy
import html
import json
import os
import pickle
import runpy
import signal
import threading
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
from support import QUICK, ROOT, command

import lanefree
from lanefree import Plan, Scenario, Track

ONE_CAR = Scenario({"vehicles": [{"id": "A", "start": [-20, -2.5, 0], "speed": 10, "goal": [16, -2.5, 0]}]})


def test_a_plan_and_its_score_are_the_programs(crossing):
    QUICK.save("quick.toml")
    summary = json.loads(command("plan", "quick.toml", "-o", "theirs.json", "--effort", 0.1, "--json").stdout)
    assert Plan.load("theirs.json") == crossing.plan == pickle.loads(pickle.dumps(crossing)).plan
    beside = {"crossing_time": summary["crossing_time"], "least_pedestrian_gap": None}  # a batch has no people
    assert asdict(crossing.score) == summary["score"] | beside
    assert lanefree.verify(QUICK, crossing.plan).score == crossing.score
    crossing.plan.save("ours.json")
    command("verify", "quick.toml", "ours.json")


def test_a_users_plan_is_driven_and_sampled():
    verdict = lanefree.verify(ONE_CAR, Plan(3, [Track("A", [0, 3], [[4 / 9, 0]])]))
    assert not verdict and [fault.kind for fault in verdict.faults] == ["goal"]
    verdict = lanefree.verify(ONE_CAR, Plan(np.float32(3), [Track("A", np.linspace(0, 3, 4), [[4 / 3, 0]] * 3)]))
    assert verdict and not verdict.faults
    path = verdict.trajectories(step=0.5)["A"]
    time = np.linspace(0, 3, 7)
    np.testing.assert_allclose(path["time"], time)
    np.testing.assert_allclose(path["x"], -20 + 10 * time + 2 / 3 * time**2, atol=1e-6)
    np.testing.assert_allclose(path["speed"], 10 + 4 / 3 * time)
    assert list(pd.DataFrame(path)) == ["time", "x", "y", "heading", "speed", "acceleration", "steering"]


def test_a_change_to_a_plans_arrays_is_judged(crossing):
    plan = copy.deepcopy(crossing.plan)
    plan.vehicles[0].controls[0, 0] = 3.5
    [fault] = [fault for fault in lanefree.verify(QUICK, plan).faults if "acceleration" in fault.message]
    assert (fault.kind, fault.vehicles, fault.excess) == ("limit", [plan.vehicles[0].id], pytest.approx(0.5))
    plan.vehicles[0].controls[0, 0] = np.nan
    with pytest.raises(lanefree.InputError, match="controls must be finite"):
        lanefree.verify(QUICK, plan)


def test_a_malformed_plan_has_no_score_and_no_motion():
    verdict = lanefree.verify(ONE_CAR, Plan(3, [Track("A", [0, 1, 3], [[0, 0]])]))
    assert verdict.score is None and verdict.faults[0].kind == "shape"
    with pytest.raises(lanefree.InputError):
        verdict.trajectories()


def test_no_plan_is_an_error():
    wall = {"polygon": [[-10, -6], [-8, -6], [-8, 6], [-10, 6]]}
    with pytest.raises(lanefree.NoPlanError, match="no plan was found"):
        lanefree.plan(Scenario(ONE_CAR.to_dict() | {"obstacles": [wall]}), time_limit=0.1)


def test_the_dual_solver_starts_from_a_plan():
    first = Plan(3, [Track("A", [0, 3], [[4 / 3, 0]])])
    dash = ((10**2 + 2 * 3 * 36) ** 0.5 - 10) / 3
    assert lanefree.plan(ONE_CAR, solver="dual", start_from=first).score.crossing_time == pytest.approx(dash, rel=0.01)


def test_a_notebook_gets_the_whole_page(crossing, tmp_path):
    crossing.save_report("page.html")
    framed = crossing._repr_html_().partition('srcdoc="')[2].partition('"')[0]
    assert html.unescape(framed) == (tmp_path / "page.html").read_text()


def test_ctrl_c_stops_a_long_call_and_the_next_one_works(crossing):
    """The key is pressed from Python in mid-search, which can happen only if the search has let go of the GIL."""
    crowd = Scenario.load(ROOT / "tests/cases/paper-48.toml")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        lanefree.plan(crowd, effort=1000)  # as good as endless
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("lanefree")]
    assert lanefree.verify(QUICK, crossing.plan)


def test_the_example_scores_another_planner(capsys):
    runpy.run_path(str(ROOT / "examples/own_planner.py"), run_name="__main__")
    rows = [line.split()[-6:] for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[:2] for row in rows] == [["mine", "True"], ["lanefree", "True"]] * 2
    assert float(rows[3][2]) < float(rows[2][2])
