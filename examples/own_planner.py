"""Scores your own planner against lanefree's, with the verifier as the judge of both. Replace `my_planner`."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

import lanefree


def straight_across(arm: int) -> dict[str, object]:
    """A car that keeps to its lane, from 45 m before the centre to 45 m beyond it."""
    heading = arm * math.pi / 2
    ahead = np.array([math.cos(heading), math.sin(heading)])
    lane = 2.5 * np.array([ahead[1], -ahead[0]])
    return {"id": "WSEN"[arm], "start": [*lane - 45 * ahead, heading], "goal": [*lane + 45 * ahead, heading]}


def straight_plan(scenario: lanefree.Scenario, seconds: float, lead: float) -> lanefree.Plan:
    """No steering, and one acceleration for each half of the time. North and south hurry while east and west wait."""
    tracks = []
    for vehicle in scenario.vehicles:
        distance = math.dist(vehicle["start"][:2], vehicle["goal"][:2])
        steady = 2 * (distance - vehicle["speed"] * seconds) / seconds**2  # m/s² that would arrive just in time
        extra = lead if abs(math.sin(vehicle["start"][2])) > 0.5 else -lead
        controls = [[steady + extra, 0.0], [steady - 3 * extra, 0.0]]  # acceleration and steering
        tracks.append(lanefree.Track(vehicle["id"], [0, seconds / 2, seconds], controls))
    return lanefree.Plan(seconds, tracks)


def my_planner(scenario: lanefree.Scenario) -> lanefree.Plan:
    """The quickest of those plans that holds."""
    for seconds in np.arange(5.0, 10.0, 0.25):
        for lead in (0.25, 0.5, 0.75):
            plan = straight_plan(scenario, float(seconds), lead)
            if lanefree.verify(scenario, plan):
                return plan
    return plan  # the judge will say what is wrong with it


def main() -> None:
    through_traffic = lanefree.Scenario({"vehicles": [straight_across(arm) for arm in range(4)]})
    rows = []
    for size in (2, 4):
        scenario = through_traffic.with_vehicles(size)
        for planner, plan in {"mine": my_planner(scenario), "lanefree": lanefree.plan(scenario).plan}.items():
            verdict = lanefree.verify(scenario, plan)
            for fault in verdict.faults:
                print(f"{planner}, {size} vehicles: {fault.message}")
            score = asdict(verdict.score) if verdict.ok and verdict.score else {}
            rows.append({"vehicles": size, "planner": planner, "holds": verdict.ok, **score})
    table = pd.DataFrame(rows).set_index(["vehicles", "planner"])
    print(table[["holds", "crossing_time", "time_bound", "least_vehicle_gap", "peak_jerk"]].round(2).to_string())


if __name__ == "__main__":
    main()
