import math
import pickle

import numpy as np
import pytest
from support import QUICK, ROOT, command

import lanefree
from lanefree import InputError, Scenario


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda path: path.name)
def test_a_scenario_survives_dicts_pickles_and_files(path):
    scenario = Scenario.load(path)
    scenario.save("copy.toml")
    assert Scenario(scenario.to_dict()) == scenario
    assert pickle.loads(pickle.dumps(scenario)) == scenario
    assert Scenario.load("copy.toml") == scenario
    assert scenario != QUICK


def test_tables_may_hold_numpy_values_and_any_text():
    name = 'Zoë\'s "bus" \\ 🚌'
    scenario = Scenario(
        {
            "name": name,
            "model": {"sideslip_in_course": np.False_},
            "types": {"long bus": {"length": np.float32(12), "max_lateral_acceleration": math.inf}},
            "obstacles": [{"polygon": np.array([[-1, -1], [0, -1], [0, 1]])}],
            "vehicles": [{"id": "1", "type": "long bus", "start": (2.5, -30, 0.5 * math.pi), "goal": [2.5, 30, 1.5]}],
        }
    )
    tables = scenario.to_dict()
    assert (tables["name"], tables["model"]["sideslip_in_course"]) == (name, False)
    assert tables["types"]["long bus"]["length"] == 12
    assert tables["types"]["long bus"]["max_lateral_acceleration"] == math.inf
    assert tables["obstacles"] == [{"polygon": [[-1, -1], [0, -1], [0, 1]]}]
    assert scenario.vehicles[0]["start"] == [2.5, -30, 0.5 * math.pi]
    assert scenario.replace({"vehicles.1.speed": 4}).vehicles[0]["speed"] == 4


def test_a_change_makes_a_copy_with_a_new_batch():
    larger = QUICK.replace({"batch.vehicles": np.int64(5), "batch.speed": 0.1 + 7})
    assert [vehicle["speed"] for vehicle in larger.vehicles] == [7.1] * 5
    assert len(QUICK.vehicles) == 3
    assert larger.with_vehicles(2).to_dict()["vehicles"] == larger.vehicles[:2]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Scenario({"safety": {"road_margn": 1}}), "safety.road_margn = 1: unknown key; did you mean"),
        (lambda: Scenario({"batch": {"speed": None}}), "batch.speed = None: a scenario holds only numbers"),
        (lambda: Scenario({"batch": {"speed": math.nan}}), "batch.speed = nan: must be a number"),
        (lambda: QUICK.replace({"batch.speed": -1}), "override batch.speed=-1: batch.speed = -1: must be"),
        (lambda: Scenario.load("caf\udce9.toml"), "caf\\xe9.toml: cannot be read"),
        (lambda: lanefree.plan(QUICK, solver="slow"), 'there is no solver "slow"; the solvers are fast and dual'),
        (lambda: lanefree.sweep(QUICK, "out", {"batch.gap": [1]}, effort=float("nan")), "effort is nan"),
        (lambda: lanefree.capacity(QUICK, "out", controls="reservation", effort=-1), "effort is -1"),
        (lambda: lanefree.plan(QUICK, seed=-1), "seed = -1: give a whole number from 0"),
        (lambda: lanefree.capacity(QUICK, "out", vehicles=[2.5]), "vehicles = 2.5: give a whole number"),
        (lambda: lanefree.capacity(QUICK, ""), "a path cannot be empty"),
        (lambda: lanefree.sweep(QUICK, "out", {"batch.speed": "5,10"}), "batch.speed = '5,10': give a list"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError) as raised:
        make()
    assert str(raised.value).startswith(message)


def test_errors_are_the_programs(tmp_path):
    (tmp_path / "bad.toml").write_text("[types.car]\nmax_sped = 3\n")
    with pytest.raises(ValueError) as raised:
        Scenario.load("bad.toml")
    assert command("plan", "bad.toml", "-o", "plan.json", status=2).stderr == f"lanefree: {raised.value}\n"

    with pytest.raises(OSError) as raised:
        lanefree.capacity(QUICK, tmp_path / "bad.toml/out", controls="lane-free")
    failed = command("capacity", "-o", tmp_path / "bad.toml/out", "--controls", "lane-free", status=3)
    assert failed.stderr == f"lanefree: {raised.value}\n"
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), lanefree.EnvironmentFailure)


def test_a_path_or_a_crossing_in_the_wrong_place_gets_a_hint(crossing):
    for slip in (lambda: Scenario("mine.toml"), lambda: lanefree.plan("mine.toml")):
        with pytest.raises(TypeError, match="Scenario.load"):
            slip()
    with pytest.raises(TypeError, match="crossing.plan"):
        lanefree.verify(QUICK, crossing)
