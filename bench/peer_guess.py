"""The peer's starting point: each vehicle follows its lanes, and the duals fit the poses that gives."""

import math

import numpy as np
from peer_scenario import Array, Scenario, Shape, Vehicle, rotation

LEISURE = 1.25  # over the longest dash, to leave time for turning and giving way


def route_of(vehicle: Vehicle, lane_width: float) -> tuple[Array, Array]:
    """Points from start to goal, round a Bézier curve where their lines meet, and the distance to each."""
    start, goal = vehicle.start[:2], vehicle.goal[:2]
    inward, outward = rotation(vehicle.start[2])[:, 0], rotation(vehicle.goal[2])[:, 0]
    first, last = start, goal
    handle = float(np.linalg.norm(start) if inward @ outward < -0.9 else np.linalg.norm(goal - start) / 3)
    lines = np.column_stack([inward, outward])
    if abs(np.linalg.det(lines)) > 0.1:
        before, after = np.linalg.solve(lines, goal - start)
        if (bend := min(before, after, 1.5 * lane_width)) > 0:
            first, last, handle = start + (before - bend) * inward, goal - (after - bend) * outward, 0.55 * bend
    t = np.linspace(0, 1, 33)[:, None]
    handles = (first, first + handle * inward, last - handle * outward, last)
    curve = sum(math.comb(3, i) * t**i * (1 - t) ** (3 - i) * point for i, point in enumerate(handles))
    points = np.vstack([start, curve, goal])
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    return points[np.append(True, steps > 1e-6)], np.append(0.0, np.cumsum(steps[steps > 1e-6]))


def dash_time(vehicle: Vehicle, distance: float) -> float:
    top, acceleration = vehicle.type.max_speed, vehicle.type.max_acceleration
    peak = min(top, math.sqrt(vehicle.speed**2 + 2 * acceleration * distance))
    return (peak - vehicle.speed) / acceleration + (distance - (peak**2 - vehicle.speed**2) / (2 * acceleration)) / top


def guess_time(scenario: Scenario) -> float:
    return LEISURE * max(dash_time(v, route_of(v, scenario.lane_width)[1][-1]) for v in scenario.vehicles)


def guess_states(vehicle: Vehicle, lane_width: float, crossing_time: float, shares: Array) -> Array:
    """One row of yaw rate, sideslip, speed, x, y and heading for each share of the crossing time."""
    points, distances = route_of(vehicle, lane_width)
    haste = vehicle.speed * crossing_time / distances[-1]  # above 2, even braking would end in reverse
    way = distances[-1] * (haste * shares + (1 - haste) * shares**2 if haste <= 2 else 1 - (1 - shares) ** haste)
    pieces = np.diff(points, axis=0)
    headings = np.unwrap(np.append(vehicle.start[2], np.arctan2(pieces[:, 1], pieces[:, 0])))
    heading = headings[np.searchsorted(distances[:-1], way)]
    times, limit = shares * crossing_time, vehicle.type.max_yaw_rate
    yaw_rate = np.clip(np.gradient(heading, times), -limit, limit)
    x, y = (np.interp(way, distances, column) for column in points.T)
    return np.column_stack([yaw_rate, np.zeros_like(way), np.gradient(way, times), x, y, heading])


def guess_axis(first: Shape, first_pose: Array, second: Shape, second_pose: Array) -> Array:
    """The unit vector from the second body to the first that parts them best."""
    turn, other_turn = rotation(first_pose[2]), rotation(second_pose[2])
    corners = first.corners @ turn.T + first_pose[:2]
    differences = (corners[:, None] - (second.corners @ other_turn.T + second_pose[:2])).reshape(-1, 2)
    axes = np.vstack([-first.normals @ turn.T, second.normals @ other_turn.T, differences])
    lengths = np.linalg.norm(axes, axis=1)
    axes = axes[lengths > 0] / lengths[lengths > 0, None]
    return np.array(axes[(axes @ differences.T).min(axis=1).argmax()])


def guess_multipliers(shape: Shape, normal: Array) -> Array:
    """The λ ≥ 0 with normalsᵀλ = normal, on the two faces at the corner that reaches farthest that way."""
    multipliers = np.zeros(len(shape.offsets))
    for face in range(len(multipliers)):
        faces = [face, (face + 1) % len(multipliers)]
        if abs(np.linalg.det(shape.normals[faces])) > 1e-9:
            weights = np.linalg.solve(shape.normals[faces].T, normal)
            if weights.min() > -1e-9:
                multipliers[faces] = np.maximum(weights, 0.0)
                break
    return multipliers
