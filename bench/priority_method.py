"""The Highway Capacity Manual's figures for two-way stops and roundabouts, as transportations-library computes them.

Scenarios are as manual_method.py takes them, and may have trucks. A two-way stop's major road runs east-west, and the
stem of a T is to the south. A roundabout's lane use is the scenario's.
"""

import json
from collections.abc import Callable
from typing import Any

import transportations_library as hcm
from manual_method import LEGS, PERIOD, TURNS, Analysis, LaneGroup, Scenario, approaches, lanes, scale_at, volumes

Method = Callable[[Scenario, float], Analysis]  # at a multiple of the demand

STOP_APPROACHES = ["EB", "WB", "NB", "SB"]  # in the order of the manual's movement numbers
MINOR_LANES = {
    "LT R": "SharedLeftThroughExclusiveRight",
    "L TR": "ExclusiveLeftSharedThroughRight",
    "L T R": "Separate",
}
ENTRY_LANES = {
    "L TR": "LeftAndThroughRight",
    "LT R": "LeftThroughAndRight",
    "LT TR": "LeftThroughAndThroughRight",
    "L LTR": "LeftAndAllMovements",
    "LTR R": "AllMovementsAndRight",
}


def heavy_per_cent(scenario: Scenario) -> float:
    return 100 * float(scenario["demand"].get("mix", {}).get("truck", 0.0))


def stop_geometry(scenario: Scenario) -> dict[str, Any]:
    geometry: dict[str, Any] = {
        "is_three_leg": len(scenario["legs"]) == 3,
        "major_lanes_per_direction": sum("T" in use for use in lanes(scenario, "EB")),
    }
    for name in approaches(scenario):
        uses, key = lanes(scenario, name), name.lower()
        if name in ("EB", "WB"):
            geometry[f"major_left_{key}"] = "Shared" if uses[0].startswith("LT") else "Exclusive"
            geometry[f"major_right_turn_{key}"] = "Exclusive" if uses[-1] == "R" else "Shared"
        else:
            geometry[f"minor_lanes_{key}"] = "SingleShared" if len(uses) == 1 else MINOR_LANES[" ".join(uses)]
    return geometry


def two_way_stop(scenario: Scenario, scale: float = 1.0) -> Analysis:
    """Its lane groups are the major left turns and the minor lanes."""
    flows = [volumes(scenario, name, scale)[turn] for name in STOP_APPROACHES for turn in TURNS]
    inputs = {
        "demand": {f"v{number}": flow for number, flow in enumerate(flows, 1)},
        "geometry": stop_geometry(scenario),
        "heavy_vehicle_pct": heavy_per_cent(scenario),
        "analysis_period_h": PERIOD / 3600,
    }
    junction = hcm.Twsc(json.dumps(inputs))
    junction.analyze()
    found = json.loads(junction.to_json())
    groups = []
    for name, number in (("EB", "1"), ("WB", "4")):
        if flow := junction.get_flow_rate(number):
            load = flow / junction.get_movement_capacity(number)
            groups.append(LaneGroup(name, "L", flow, load, junction.get_movement_delay(number)))
    for name in {"NB", "SB"}.intersection(approaches(scenario)):
        for use, lane in zip(lanes(scenario, name), found[f"lanes_{name.lower()}"], strict=True):
            load = lane["flow_rate"] / lane["capacity"] if lane["capacity"] else float("inf")
            groups.append(LaneGroup(name, use, lane["flow_rate"], load, lane["control_delay"]))
    return Analysis(
        found["intersection_delay"], dict(zip(STOP_APPROACHES, found["approach_delays"], strict=True)), groups
    )


def roundabout(scenario: Scenario, scale: float = 1.0) -> Analysis:
    uses = {name: lanes(scenario, name) for name in LEGS}
    inputs: dict[str, Any] = {"analysis_period_h": PERIOD / 3600}
    for name, use in uses.items():
        inputs[name.lower()] = {
            **{f"v_{turn.lower()}": flow for turn, flow in volumes(scenario, name, scale).items()},
            "heavy_vehicle_pct": heavy_per_cent(scenario),
            "entry_lanes": len(use),
            "circulating_lanes": max(map(len, uses.values())),
            "lane_assignment": ENTRY_LANES[" ".join(use) if len(use) > 1 else "LT TR"],
        }
    junction = hcm.Roundabouts(json.dumps(inputs))
    junction.analyze()
    found = json.loads(junction.to_json())
    groups = [
        LaneGroup(name, use, lane["flow_veh"], lane["v_c_ratio"], lane["control_delay"])
        for name in LEGS
        for use, lane in zip(uses[name], found[name.lower()]["lanes"], strict=True)
    ]
    return Analysis(found["intersection_delay"], {name: found[name.lower()]["control_delay"] for name in LEGS}, groups)


def total_volume(scenario: Scenario) -> float:
    return sum(sum(volumes(scenario, approach).values()) for approach in LEGS)


def capacity(method: Method, scenario: Scenario) -> float:
    """veh/h in all at which the worst lane group is full, with every movement's share kept."""
    return scale_at(scenario, 1.0, method) * total_volume(scenario)
