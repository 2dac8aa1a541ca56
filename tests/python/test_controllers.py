import runpy
import subprocess
import sys
import threading

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from support import ROOT

import lanefree
from lanefree.gym import JunctionEnv

FirstCome = runpy.run_path(ROOT / "examples/own_controller/first_come.py")["FirstCome"]
SHORT = {"duration": 60, "warm_up": 10, "replications": 1, "find_capacity": False}


def study(controller, volume=1600, **options):
    scenario = lanefree.Scenario({"demand": {"volume": volume}})
    return lanefree.flow(scenario, "out", controls="reservation", controllers={"own": controller}, **SHORT, **options)


def test_a_controller_gets_the_verifier_the_baselines_and_the_report():
    results = study(FirstCome)
    assert results.frame().set_index("control")["family"].to_dict() == {"reservation": "lanes", "own": "user"}
    assert lanefree.verify(*results.plan("own")).ok and '"name":"own"' in results._repr_html_().replace("&quot;", '"')
    alone = lanefree.flow(lanefree.Scenario(), "alone", controls="user", controllers={"own": FirstCome}, **SHORT)
    assert alone.summary["controls"] == results.summary["controls"][1:]


def test_a_motion_controller_drives_each_vehicle():
    class Gentle(lanefree.MotionController):
        def grant(self, request, observation):
            return not observation.inside

        def command(self, observation):
            return [(min(user.lane_control[0], 1.0), user.lane_control[1]) for user in observation.inside]

    _, plan = study(Gentle, 400).plan("own")
    assert max(track.controls[:, 0].max() for track in plan.vehicles) == pytest.approx(1.0)


class Reckless(lanefree.EntryController):
    def grant(self, request, observation):
        return True


class Broken(lanefree.EntryController):
    def grant(self, request, observation):
        return 1 / 0


class Endless(lanefree.EntryController):
    stopped = threading.Event()

    def grant(self, request, observation):
        try:
            while True:
                pass
        finally:
            self.stopped.set()


@pytest.mark.parametrize(
    ("controller", "verdict"),
    [
        (Reckless, "it is unsafe: "),
        (Broken, "it threw ZeroDivisionError: division by zero (test_controllers.py, line "),
        (Endless, "it stalled: one call took over its time limit of 2 s"),
    ],
)
def test_a_failing_controller_gets_a_verdict_and_harms_no_other(controller, verdict):
    baseline, own = study(controller, 6000, time_limit=2).summary["controls"]
    assert own["failure"].startswith(verdict) and own["overall"] is None and baseline["overall"]["served"] > 2000
    assert controller is not Endless or Endless.stopped.wait(60)


def test_an_instance_in_place_of_a_class_is_refused():
    with pytest.raises(lanefree.InputError, match="class rather than an instance"):
        study(Reckless(lanefree.Scenario(), 1))


def test_the_environment_passes_gymnasiums_check():
    check_env(gymnasium.make("lanefree/Junction-v0").unwrapped)


def play(policy):
    env = JunctionEnv(lanefree.Scenario({"demand": {"volume": 4000}}), duration=60)
    observation, _ = env.reset(seed=1)
    total = 0.0
    while True:
        observation, reward, terminated, truncated, info = env.step(policy(observation))
        total += reward
        if terminated or truncated:
            return total, terminated, info


def test_the_environment_rewards_safe_grants_and_ends_at_an_unsafe_one():
    def one_that_is_clear(observation):
        clear = observation[:, 0] > observation[:, 1]
        return (clear & (np.cumsum(clear) == 1)).astype(np.int8)

    total, terminated, info = play(one_that_is_clear)
    assert total > 45 and not terminated and info == {"failure": "", "faults": []}
    _, terminated, info = play(lambda observation: np.ones(4, np.int8))
    assert terminated and "in conflict" in info["failure"]


def test_a_program_of_the_first_release_still_works():
    done = subprocess.run([sys.executable, ROOT / "tests/fixtures/v1/programs/program.py"], capture_output=True)
    assert done.stdout == b"works\n", done.stderr


def test_under_errors_a_controller_gets_their_margins_and_breakdowns():
    given = []

    def make(scenario, seed):
        given.append(scenario)
        return FirstCome(scenario, seed)

    scenario = lanefree.Scenario().realistic()
    results = lanefree.flow(scenario, "own", controls="user", controllers={"own": make}, breakdowns=3, **SHORT)
    (own,) = results.summary["controls"]
    assert given[0].to_dict()["safety"]["time_gap"] == 0.19
    assert own["contacts"] == 0 and own["breakdowns"][0]["events"] == 3


def test_pedestrians_reach_a_controller_the_plan_and_the_tables():
    seen = []

    class Watchful(FirstCome):
        def grant(self, request, observation):
            seen.extend(observation.pedestrians)
            return super().grant(request, observation)

    scenario = lanefree.Scenario({"demand": {"volume": 600, "pedestrians": {"S": 300}}})
    results = lanefree.flow(scenario, "out", controls="user", controllers={"own": Watchful}, **SHORT)
    assert seen and all(-10 < y < -5 for _, y in seen)
    assert list(results.tables["crossings"]["leg"]) == ["S", "all"]
    assert set(results.kinds("own").values()) == {"pedestrian"}

    scenario, plan = results.plan("own")
    assert lanefree.verify(scenario, plan).score.least_pedestrian_gap >= 1.5
    track = plan.vehicles[0]
    x, y = track.states[0][3:5]
    plan.people.append(lanefree.Walk("stray", track.times[0], track.times[0] + 1, ((x, y), (x + 1, y))))
    assert "pedestrian_gap" in {fault.kind for fault in lanefree.verify(scenario, plan).faults}
