"""The Highway Capacity Manual's figures for a lanefree scenario, as transportations-library computes them.

The scenario has legs named S, E, N and W, cars alone, demand by movement, and `[connections]` for any leg of several
lanes. So the manual gets level approaches outside a business district, random arrivals, and no heavy vehicles, parking,
pedestrians or turns on red. Its own factors for lane width, lane utilisation and turns apply, and k is 0.5.
"""

import copy
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import transportations_library as hcm

Scenario = dict[str, Any]  # as its TOML file reads

# The leg that each approach comes from, and those that it turns left, goes straight on and turns right to.
LEGS = {"NB": "SWNE", "WB": "ESWN", "SB": "NESW", "EB": "WNES"}
TURNS = "LTR"
PERIOD = 900.0  # s
BASE_SATURATION_FLOW = 1900.0  # veh/h/lane
RIGHT_TURN_EQUIVALENT = 1.18  # through cars
FOOT, MILE_AN_HOUR = 0.3048, 0.44704  # m, m/s
THROUGH_PHASES = {"EB": 2, "SB": 4, "WB": 6, "NB": 8}
LEFT_PHASES = {"WB": 1, "NB": 3, "EB": 5, "SB": 7}
GROUP_TURNS = {
    "ExclusiveLeft": "L",
    "SharedLeftThrough": "LT",
    "ExclusiveThrough": "T",
    "SharedRightThrough": "TR",
    "ExclusiveRight": "R",
}


@dataclass(frozen=True)
class LaneGroup:
    approach: str
    turns: str
    volume: float  # veh/h
    load: float  # v/c, or at a stop the degree of utilisation
    delay: float  # s
    saturation_flow: float | None = None  # veh/h/lane


@dataclass(frozen=True)
class Analysis:
    delay: float  # s
    approach_delays: dict[str, float]
    groups: list[LaneGroup]

    @property
    def load(self) -> float:
        return max(group.load for group in self.groups)


def way(approach: str, turn: str) -> str:
    return f"{LEGS[approach][0]}-{LEGS[approach][1 + TURNS.index(turn)]}"


def volumes(scenario: Scenario, approach: str, scale: float = 1.0) -> dict[str, float]:
    """veh/h by turn in the peak quarter of an hour."""
    demand = scenario["demand"]
    factor = scale / demand.get("peak_hour_factor", 1.0)
    return {turn: factor * demand["movements"].get(approach + turn, 0.0) for turn in TURNS}


def approaches(scenario: Scenario) -> list[str]:
    return [approach for approach in LEGS if any(volumes(scenario, approach).values())]


def lanes(scenario: Scenario, approach: str) -> list[str]:
    """The turns that use each lane, from the left."""
    used = [turn for turn, volume in volumes(scenario, approach).items() if volume]
    count = scenario["legs"][LEGS[approach][0]].get("lanes_in", 1)
    if count == 1:
        return ["".join(used)]
    sources = {turn: [lane for lane, _ in scenario["connections"][way(approach, turn)]] for turn in used}
    return ["".join(turn for turn in used if lane in sources[turn]) for lane in reversed(range(count))]


def with_left_turn_lanes(scenario: Scenario) -> Scenario | None:
    """A lane is added for each left turn that shares one at a signal. None if no turn does."""
    shared = [name for name in approaches(scenario) if lanes(scenario, name)[0].startswith("LT")]
    if not shared or "phases" not in scenario:
        return None
    wider = copy.deepcopy(scenario)
    for name in shared:
        count = len(lanes(scenario, name))
        wider["legs"][LEGS[name][0]]["lanes_in"] = count + 1
        connections = wider.setdefault("connections", {})
        connections[way(name, "L")] = [[count, 0]]
        for turn in "TR":
            connections.setdefault(way(name, turn), [[0, 0]])
    return wider


def phase_timing(scenario: Scenario, phase: dict[str, Any], number: int = 0) -> dict[str, Any]:
    yellow, all_red = (phase.get(key, scenario["signals"][key]) for key in ("yellow", "all_red"))
    duration = phase["green_time"] + yellow + all_red
    return {"phase_no": number, "duration_s": duration, "yellow_s": yellow, "red_clearance_s": all_red}


def cycle_length(scenario: Scenario) -> float:
    """The first ring's, which the others must match."""
    first_ring = [phase for phase in scenario["phases"] if phase.get("ring", 1) == 1]
    return float(sum(phase_timing(scenario, phase)["duration_s"] for phase in first_ring))


def signal_control(scenario: Scenario, approach: str) -> dict[str, Any]:
    """Opposite left turns both lead, or neither has a phase."""
    left, through = way(approach, "L"), way(approach, "T")
    [main] = [phase for phase in scenario["phases"] if through in phase["green"]]
    arrow = next((phase for phase in scenario["phases"] if left in phase["green"]), None)
    mode = ("Protected" if arrow else "") + ("Permitted" if left in main.get("give_way", []) else "")
    return {
        "left_turn_mode": mode if volumes(scenario, approach)["L"] else "NotPresent",
        "left_turn_sequence": "LeadLead" if arrow else "PermPerm",
        "left_phase": arrow and phase_timing(scenario, arrow, LEFT_PHASES[approach]),
        "through_phase": phase_timing(scenario, main, THROUGH_PHASES[approach]),
    }


def signal_approach(scenario: Scenario, approach: str, scale: float) -> dict[str, Any]:
    flows, uses = volumes(scenario, approach, scale), lanes(scenario, approach)
    if uses == ["LTR"]:  # the library has no such lane group, so right turns count as their equivalent in through cars
        flows, uses = flows | {"T": flows["T"] + RIGHT_TURN_EQUIVALENT * flows["R"], "R": 0.0}, ["LT"]
    absent = "volume_rtor pct_heavy_vehicles_left pct_heavy_vehicles_through initial_queue_through_veh"
    absent += " initial_queue_left_veh ped_flow_ph bike_flow_ph grade_pct parking_maneuvers_h bus_stops_h"
    return {
        "direction": approach,
        "volume_left": flows["L"],
        "volume_through": flows["T"],
        "volume_right": flows["R"],
        "exclusive_left_lanes": uses.count("L"),
        "shared_left_through_lane": "LT" in uses,
        "through_lanes": uses.count("T"),
        "shared_right_through_lane": "TR" in uses,
        "exclusive_right_lanes": uses.count("R"),
        "lane_width_ft": scenario["legs"][LEGS[approach][0]]["lane_width"] / FOOT,
        "receiving_lanes": scenario["legs"][LEGS[approach][3]].get("lanes_out", 1),
        "speed_limit_mph": scenario["demand"]["speed"] / MILE_AN_HOUR,
        "parking_present": False,
        "opposing_right_turn_influences_gaps": True,
        **dict.fromkeys(absent.split(), 0.0),
        **dict.fromkeys(["platoon_ratio_left", "platoon_ratio_through", "upstream_filtering_i"], 1.0),
        **signal_control(scenario, approach),
    }


def analyse_signal(scenario: Scenario, scale: float) -> Analysis:
    drivers = scenario.get("drivers", {}).get("human", {})
    inputs = {
        "control": "PretimedSignal",
        "cycle_length_s": cycle_length(scenario),
        "analysis_period_h": PERIOD / 3600,
        "base_saturation_flow": drivers.get("saturation_flow", BASE_SATURATION_FLOW),
        "area_type_cbd": False,
        "sneakers_per_cycle": 2.0,
        "approaches": [signal_approach(scenario, approach, scale) for approach in approaches(scenario)],
    }
    junction = hcm.SignalizedIntersection(json.dumps(inputs))
    junction.analyze()
    figures = ["flow_rate", "vc_ratio", "control_delay_s", "sat_flow"]
    groups = [
        LaneGroup(group["direction"], GROUP_TURNS[group["kind"]], *(group[key] for key in figures))
        for group in json.loads(junction.lane_groups_json())
    ]
    delays = {approach: junction.approach_delay_s(approach) for approach in approaches(scenario)}
    return Analysis(junction.intersection_delay_s, delays, groups)


def stop_lanes(scenario: Scenario, approach: str, scale: float) -> list[dict[str, float]]:
    """Through traffic evens out the lanes that it may use, as far as it can."""
    flows, uses = volumes(scenario, approach, scale), lanes(scenario, approach)
    shares = {turn: flows[turn] / max(sum(turn in use for use in uses), 1) for turn in "LR"}
    turning = [sum(shares[turn] for turn in use if turn != "T") for use in uses]
    taken = sorted(volume for volume, use in zip(turning, uses, strict=True) if "T" in use)
    level = min(((flows["T"] + sum(taken[:count])) / count for count in range(1, len(taken) + 1)), default=0.0)
    return [
        {
            "volume_left": shares["L"] * ("L" in use),
            "volume_through": max(level - volume, 0.0) * ("T" in use),
            "volume_right": shares["R"] * ("R" in use),
        }
        for volume, use in zip(turning, uses, strict=True)
    ]


def analyse_stop(scenario: Scenario, scale: float) -> Analysis:
    busy = approaches(scenario)
    inputs = {name.lower(): {"lanes": stop_lanes(scenario, name, scale) if name in busy else []} for name in LEGS}
    junction = hcm.Awsc(json.dumps({**inputs, "analysis_period_h": PERIOD / 3600}))
    junction.analyze()
    found = json.loads(junction.to_json())
    figures = ["flow_rate", "degree_of_utilization", "control_delay"]
    groups = [
        LaneGroup(name, use, *(lane[key] for key in figures))
        for name in busy
        for use, lane in zip(lanes(scenario, name), found[name.lower()]["lanes"], strict=True)
    ]
    return Analysis(junction.intersection_delay, {name: junction.get_approach_delay(name) for name in busy}, groups)


def analyse(scenario: Scenario, scale: float = 1.0) -> Analysis:
    """At a multiple of the demand. A scenario with no phases is an all-way stop."""
    return analyse_signal(scenario, scale) if "phases" in scenario else analyse_stop(scenario, scale)


def scale_at(scenario: Scenario, load: float, method: Callable[[Scenario, float], Analysis] = analyse) -> float:
    """The multiple of the demand at which the worst lane group first reaches this v/c."""
    low, high = 0.0, 0.1
    while method(scenario, high).load < load:
        low, high = high, 1.25 * high
    while high - low > 1e-3 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if method(scenario, middle).load < load else (low, middle)
    return (low + high) / 2


def capacity(scenario: Scenario) -> float:
    """veh/h in all at which the worst lane group is full, with every movement's share kept."""
    return scale_at(scenario, 1.0) * sum(sum(volumes(scenario, approach).values()) for approach in LEGS)
