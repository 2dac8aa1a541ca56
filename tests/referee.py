#!/usr/bin/env python3
"""Judge a plan against its scenario, sharing no code with the planner.

    referee.py SCENARIO.toml PLAN.json

Only the plan's controls are trusted: each vehicle is driven again from its start in
steps of at most 1 ms. Prints one JSON object; exits 0 where the plan holds, else 1.
See formats.md, model.md and verifier.md in docs. Needs Python 3.11 and NumPy.
"""

import itertools
import json
import math
import sys
import tomllib

import numpy as np

STEP = 1e-3
CAR = dict(
    length=4.5, width=1.8, mass=1500.0, yaw_inertia=2500.0, front_axle=1.2, rear_axle=1.5,
    front_stiffness=80000.0, rear_stiffness=90000.0, min_speed=0.0, max_speed=25.0,
    max_acceleration=3.0, max_deceleration=3.0, max_steering=0.67, max_yaw_rate=0.7,
    max_sideslip=0.5, max_lateral_acceleration=4.0,
)  # fmt: skip
GAP_TOLERANCE, GOAL_TOLERANCE, HEADING_TOLERANCE, LIMIT_TOLERANCE = 0.005, 0.1, 0.02, 0.01


def fleet(scenario):
    """Each parameter of CAR as an array over the scenario's vehicles."""
    types = scenario.get("types", {})
    rows = [CAR | types.get(v.get("type", "car"), {}) for v in scenario["vehicles"]]
    return {key: np.array([row[key] for row in rows], float) for key in CAR}


def kerbs(scenario):
    """The convex polygons that no vehicle may touch."""
    polygons = [np.array(o["polygon"], float) for o in scenario.get("obstacles", [])]
    road = scenario.get("intersection", {})
    near, far = road.get("lanes", 1) * road.get("lane_width", 5.0), 1e4
    block = np.array([[near, near], [far, near], [far, far], [near, far]])
    return polygons + [block * sign for sign in itertools.product((1, -1), repeat=2)]


def slope(state, acceleration, steering, p, slip):
    yaw_rate, sideslip, speed, _, _, heading = state
    floor = np.maximum(speed, 1.0)
    front = p["front_stiffness"] * (speed * (steering - sideslip) - p["front_axle"] * yaw_rate) / floor
    rear = p["rear_stiffness"] * (p["rear_axle"] * yaw_rate - speed * sideslip) / floor
    course = heading + slip * sideslip
    return np.array([
        (p["front_axle"] * front - p["rear_axle"] * rear) / p["yaw_inertia"],
        ((front + rear) / p["mass"] - speed * yaw_rate) / floor,
        acceleration, speed * np.cos(course), speed * np.sin(course), yaw_rate,
    ])  # fmt: skip


def drive(scenario, tracks, end, p):
    """Times, states [time, 6, vehicle] and controls [time, vehicle, 2] under the plan's controls."""
    knots = [np.array(t["times"], float) for t in tracks]
    times = np.unique(np.round(np.concatenate([np.arange(0, end, STEP), *knots]), 9))
    middles = (times[1:] + times[:-1]) / 2
    controls = np.stack(
        [np.array(t["controls"], float)[np.searchsorted(k[1:-1], middles)] for t, k in zip(tracks, knots)], 1
    )
    slip = float(scenario.get("model", {}).get("sideslip_in_course", True))
    states = [np.array([[0, 0, v.get("speed", 10.0), *v["start"]] for v in scenario["vehicles"]], float).T]
    for h, u in zip(np.diff(times), controls):
        x, rest = states[-1], (u[:, 0], u[:, 1], p, slip)
        k1 = slope(x, *rest)
        k2 = slope(x + h / 2 * k1, *rest)
        k3 = slope(x + h / 2 * k2, *rest)
        k4 = slope(x + h * k3, *rest)
        states.append(x + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return times, np.array(states), controls


def corners(states, length, width):
    """One vehicle's outline over time: [time, 4, 2]."""
    along = np.stack([np.cos(states[:, 5]), np.sin(states[:, 5])], -1)
    across = along[:, ::-1] * [-1, 1]
    signs = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return np.stack([states[:, 3:5] + a * length / 2 * along + b * width / 2 * across for a, b in signs], 1)


def distance(a, b):
    """Distance between convex polygons at each time; minus the depth where they overlap."""
    nearest, separation = np.inf, -np.inf
    for p, q in ((a, b), (b, a)):
        edge = (np.roll(p, -1, 1) - p)[:, :, None]
        offset = q[:, None] - p[:, :, None]
        share = np.clip((offset * edge).sum(-1) / (edge**2).sum(-1), 0, 1)
        nearest = np.minimum(nearest, np.linalg.norm(offset - share[..., None] * edge, axis=-1).min((1, 2)))
        normal = edge[..., ::-1] * [1, -1] / np.linalg.norm(edge, axis=-1, keepdims=True)
        inward = (normal[:, :, 0] * (p.mean(1, keepdims=True) - p)).sum(-1, keepdims=True)
        separation = np.maximum(separation, (-np.sign(inward) * (offset * normal).sum(-1)).min(2).max(1))
    return np.where(separation > 0, nearest, separation)


def time_bound(scenario, p):
    """No plan is faster than the slowest vehicle's straight dash at full acceleration."""
    gap = np.array([math.dist(v["start"][:2], v["goal"][:2]) for v in scenario["vehicles"]])
    speed = np.array([v.get("speed", 10.0) for v in scenario["vehicles"]])
    a, top = p["max_acceleration"], p["max_speed"]
    peak = np.minimum(top, np.sqrt(speed**2 + 2 * a * gap))
    return float(((peak - speed) / a + (gap - (peak**2 - speed**2) / (2 * a)) / top).max())


def shape_faults(scenario, tracks, end):
    if not 0 < end <= 600:
        return ["this judge takes crossing times of up to 600 s"]
    if sorted(t["id"] for t in tracks) != sorted(v["id"] for v in scenario["vehicles"]):
        return ["the plan's vehicles are not the scenario's"]
    return [
        f"{t['id']}: times must rise from 0 to crossing_time, with one finite control per interval"
        for t in tracks
        if not (
            t["times"][0] == 0
            and abs(t["times"][-1] - end) < 1e-6
            and (np.diff(t["times"]) > 0).all()
            and np.shape(t["controls"]) == (len(t["times"]) - 1, 2)
            and np.isfinite(t["controls"]).all()
        )
    ]


def limit_faults(ids, states, controls, p):
    yaw_rate, sideslip, speed = states[:, 0], states[:, 1], states[:, 2]
    used = dict(
        max_speed=speed, max_acceleration=controls[..., 0], max_deceleration=-controls[..., 0],
        max_steering=abs(controls[..., 1]), max_yaw_rate=abs(yaw_rate), max_sideslip=abs(sideslip),
        max_lateral_acceleration=abs(speed * yaw_rate),
    )  # fmt: skip
    for key, values in used.items():
        tolerance = 1e-6 if key in ("max_acceleration", "max_deceleration", "max_steering") else LIMIT_TOLERANCE
        for i in np.flatnonzero(~(values.max(0) <= p[key] * (1 + tolerance))):
            yield f"{ids[i]}: {values[:, i].max():.4g} exceeds {key} {p[key][i]:g}"
    for i in np.flatnonzero(speed.min(0) < p["min_speed"] - 0.01):
        yield f"{ids[i]}: {speed[:, i].min():.4g} is under min_speed"


def judge(scenario, plan):
    end, vehicles = plan["crossing_time"], scenario["vehicles"]
    if faults := shape_faults(scenario, plan["vehicles"], end):
        return dict(ok=False, faults=faults)
    ids, p, safety = [v["id"] for v in vehicles], fleet(scenario), scenario.get("safety", {})
    by_id = {t["id"]: t for t in plan["vehicles"]}
    times, states, controls = drive(scenario, [by_id[i] for i in ids], end, p)
    if not np.isfinite(states).all():
        return dict(ok=False, faults=["the controls drive a vehicle's state past all bounds"])
    faults = list(limit_faults(ids, states, controls, p))
    for i, v in enumerate(vehicles):
        miss = math.dist(states[-1, 3:5, i], v["goal"][:2])
        turn = abs(math.remainder(states[-1, 5, i] - v["goal"][2], math.tau))
        if not (miss <= GOAL_TOLERANCE and turn <= HEADING_TOLERANCE):
            faults.append(f"{ids[i]}: ends {miss:.3f} m and {turn:.3f} rad from its goal")

    outlines = [corners(states[:, :, i], p["length"][i], p["width"][i]) for i in range(len(ids))]
    radius = np.hypot(p["length"], p["width"]) / 2
    least = dict(vehicle_margin=math.inf, road_margin=math.inf)

    def note(kind, who, gaps, when):
        least[kind] = min(least[kind], float(gaps.min()))
        if not gaps.min() >= safety.get(kind, 0.1) - GAP_TOLERANCE:
            faults.append(f"{who}: gap {gaps.min():.3f} m at {when[gaps.argmin()]:.3f} s is under {kind}")

    for i, j in itertools.combinations(range(len(ids)), 2):
        apart = np.linalg.norm(states[:, 3:5, i] - states[:, 3:5, j], axis=1)
        close = apart <= max(apart.min(), radius[i] + radius[j] + safety.get("vehicle_margin", 0.1))
        note("vehicle_margin", f"{ids[i]} and {ids[j]}", distance(outlines[i][close], outlines[j][close]), times[close])
    for i, kerb in itertools.product(range(len(ids)), kerbs(scenario)):
        note("road_margin", f"{ids[i]} and the kerb", distance(outlines[i], kerb[None]), times)
    return dict(
        ok=not faults, vehicles=len(ids), crossing_time=end, time_bound=round(time_bound(scenario, p), 4),
        least_vehicle_gap=round(least["vehicle_margin"], 4) if len(ids) > 1 else None,
        least_road_gap=round(least["road_margin"], 4),
        peak_lateral_acceleration=round(float(abs(states[:, 0] * states[:, 2]).max()), 2), faults=faults[:20],
    )  # fmt: skip


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with open(sys.argv[1], "rb") as toml, open(sys.argv[2], encoding="utf-8") as text:
        verdict = judge(tomllib.load(toml), json.load(text))
    print(json.dumps(verdict))
    sys.exit(0 if verdict["ok"] else 1)
