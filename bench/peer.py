#!/usr/bin/env python3
"""Plan a crossing with the published formulation, in CasADi with Ipopt.

One solve on the published grid, with Radau collocation. Writes a plan for `lanefree verify` to judge.
Prints a line of JSON once the solver is built, and another when it ends. Exits 1 if Ipopt does not converge.
"""

import argparse
import itertools
import json
import math
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np
from numpy.typing import ArrayLike
from peer_guess import guess_axis, guess_multipliers, guess_states, guess_time
from peer_scenario import Array, Scenario, Shape, Vehicle, VehicleType, body_of, load_scenario, rotation

Expression = Any  # casadi.SX

DEGREE = 3  # collocation points in an interval
TIME_WEIGHT, CONTROL_WEIGHT = 100.0, 0.1  # as in src/plan/dual/transcription.cpp
IPOPT_OPTIONS: dict[str, Any] = {  # the tolerances of src/plan/dual/ipopt_run.cpp; MUMPS picks its own order
    "print_level": 0,
    "sb": "yes",
    "option_file_name": "",
    "mu_strategy": "adaptive",  # fewer iterations than the default on these programs
    "tol": 1e-5,
    "constr_viol_tol": 1e-5,
    "acceptable_tol": 1e-2,
    "acceptable_constr_viol_tol": 1e-4,
    "acceptable_compl_inf_tol": 1e-4,
    "acceptable_obj_change_tol": 1e-6,
    "acceptable_iter": 4,
    "honor_original_bounds": "yes",
}


@dataclass
class Program:
    """Collects variables and constraints, with the numbers that nlpsol takes for them."""

    variables: list[Expression] = field(default_factory=list)
    constraints: list[Expression] = field(default_factory=list)
    numbers: dict[str, list[float]] = field(default_factory=lambda: {k: [] for k in ("x0", "lbx", "ubx", "lbg", "ubg")})

    def variable(self, guess: ArrayLike, least: ArrayLike = -math.inf, most: ArrayLike = math.inf) -> Expression:
        self.variables.append(ca.SX.sym("x", np.size(guess)))
        self._extend(np.size(guess), x0=guess, lbx=least, ubx=most)
        return self.variables[-1]

    def require(self, value: Expression, least: float = 0.0, most: float = 0.0) -> None:
        self.constraints.append(value)
        self._extend(value.numel(), lbg=least, ubg=most)

    def _extend(self, count: int, **columns: ArrayLike) -> None:
        for key, column in columns.items():
            self.numbers[key].extend(np.broadcast_to(column, count).tolist())


@dataclass
class Body:
    """A vehicle or a kerb, with its pose at each node."""

    shape: Shape
    poses: list[Expression]
    guesses: list[Array]


def dynamics(kind: VehicleType, sideslip_in_course: bool) -> Expression:
    state, control = ca.SX.sym("state", 6), ca.SX.sym("control", 2)
    yaw_rate, sideslip, speed, _, _, heading = ca.vertsplit(state)
    floor = ca.fmax(speed, 1.0)
    front = kind.front_stiffness * (speed * (control[1] - sideslip) - kind.front_axle * yaw_rate) / floor
    rear = kind.rear_stiffness * (kind.rear_axle * yaw_rate - speed * sideslip) / floor
    course = heading + sideslip if sideslip_in_course else heading
    slope = ca.vertcat(
        (kind.front_axle * front - kind.rear_axle * rear) / kind.yaw_inertia,
        ((front + rear) / kind.mass - speed * yaw_rate) / floor,
        control[0],
        speed * ca.cos(course),
        speed * ca.sin(course),
        yaw_rate,
    )
    return ca.Function("slope", [state, control], [slope])


def add_state(program: Program, vehicle: Vehicle, guess: Array, at_goal: bool) -> Expression:
    kind = vehicle.type
    most = np.array([kind.max_yaw_rate, kind.max_sideslip, kind.max_speed, math.inf, math.inf, math.inf])
    least = np.array([-most[0], -most[1], kind.min_speed, *-most[3:]])
    if at_goal:
        least[3:] = most[3:] = [*vehicle.goal[:2], guess[5] + math.remainder(vehicle.goal[2] - guess[5], math.tau)]
    state = program.variable(guess, least, most)
    if kind.max_lateral_acceleration < kind.max_speed * kind.max_yaw_rate:
        program.require(state[0] * state[2], -kind.max_lateral_acceleration, kind.max_lateral_acceleration)
    return state


def add_vehicle(
    program: Program, scenario: Scenario, vehicle: Vehicle, step: Expression, step_guess: float, intervals: int
) -> tuple[Body, Expression]:
    """Adds a vehicle's motion. Returns its body at the inner nodes, and its controls with a column per interval."""
    kind, slope = vehicle.type, dynamics(vehicle.type, scenario.sideslip_in_course)
    points = ca.collocation_points(DEGREE, "radau")
    differentiate = ca.collocation_coeff(points)[0]
    shares = np.append(0.0, np.add.outer(np.arange(intervals), points)) / intervals
    guesses = guess_states(vehicle, scenario.lane_width, step_guess * intervals, shares)
    states = [ca.SX([0.0, 0.0, vehicle.speed, *vehicle.start])]
    controls = []
    for first in range(0, DEGREE * intervals, DEGREE):
        before, after = guesses[first], guesses[first + DEGREE]
        steering = (kind.front_axle + kind.rear_axle) * after[0] / max(after[2], 1.0)
        least, most = [-kind.max_deceleration, -kind.max_steering], [kind.max_acceleration, kind.max_steering]
        controls.append(program.variable([(after[2] - before[2]) / step_guess, steering], least, most))
        for point in range(first + 1, first + DEGREE + 1):
            states.append(add_state(program, vehicle, guesses[point], at_goal=point == len(guesses) - 1))
        slopes = ca.horzcat(*(slope(state, controls[-1]) for state in states[-DEGREE:]))
        program.require(ca.vec(ca.horzcat(*states[first:]) @ differentiate - step * slopes))
    inner = slice(DEGREE, -1, DEGREE)
    return Body(body_of(kind), [state[3:] for state in states[inner]], list(guesses[inner, 3:])), ca.horzcat(*controls)


def keep_apart(program: Program, first: Body, second: Body, margin: float) -> None:
    """The dual distance constraints at each node, with each polygon in its own frame (docs/dual.md)."""
    for node in range(len(first.poses)):
        guess = guess_axis(first.shape, first.guesses[node], second.shape, second.guesses[node])
        axis = program.variable(guess)
        gap = ca.dot(axis, first.poses[node][:2] - second.poses[node][:2])
        for body, sign in ((first, 1.0), (second, -1.0)):
            normal = -sign * rotation(body.guesses[node][2]).T @ guess
            multipliers = program.variable(guess_multipliers(body.shape, normal), least=0.0)
            cos, sin = ca.cos(body.poses[node][2]), ca.sin(body.poses[node][2])
            turned = ca.vertcat(cos * axis[0] + sin * axis[1], cos * axis[1] - sin * axis[0])
            program.require(ca.DM(body.shape.normals.T) @ multipliers + sign * turned)
            gap -= ca.dot(ca.DM(body.shape.offsets), multipliers)
        program.require(gap, margin, math.inf)
        program.require(ca.sumsqr(axis), -math.inf, 1.0)


def build(scenario: Scenario, intervals: int) -> tuple[Expression, dict[str, list[float]], Expression]:
    """The solver, its arguments, and a function from its solution to the crossing time and each vehicle's controls."""
    program, time_guess = Program(), guess_time(scenario)
    crossing_time = program.variable(time_guess, time_guess / 4, time_guess * 10)
    objective, bodies, all_controls = TIME_WEIGHT * crossing_time, [], []
    for vehicle in scenario.vehicles:
        step, step_guess = crossing_time / intervals, time_guess / intervals
        body, controls = add_vehicle(program, scenario, vehicle, step, step_guess, intervals)
        scale = ca.diag(ca.DM([1 / vehicle.type.max_acceleration, 1 / vehicle.type.max_steering]))
        objective += CONTROL_WEIGHT * ca.sumsqr(scale @ controls) / intervals
        bodies.append(body)
        all_controls.append(controls)
    for first, second in itertools.combinations(bodies, 2):
        keep_apart(program, first, second, scenario.vehicle_margin)
    for body, kerb in itertools.product(bodies, scenario.kerbs):
        still = Body(kerb.shape, [ca.SX(kerb.pose)] * intervals, [kerb.pose] * intervals)
        keep_apart(program, body, still, scenario.road_margin)
    variables = ca.vertcat(*program.variables)
    problem = {"x": variables, "f": objective, "g": ca.vertcat(*program.constraints)}
    solver = ca.nlpsol("peer", "ipopt", problem, {"print_time": False, "ipopt": IPOPT_OPTIONS})
    return solver, program.numbers, ca.Function("unpack", [variables], [crossing_time, *all_controls])


def plan_of(scenario: Scenario, crossing_time: float, all_controls: list[Expression]) -> dict[str, object]:
    tracks = [
        {
            "id": vehicle.id,
            "times": np.linspace(0.0, crossing_time, controls.size2() + 1).tolist(),
            "controls": controls.full().T.tolist(),
        }
        for vehicle, controls in zip(scenario.vehicles, all_controls, strict=True)
    ]
    return {"format_version": 1, "crossing_time": crossing_time, "vehicles": tracks}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scenario", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PLAN.json")
    parser.add_argument("--intervals", type=int, default=15, help="of the time grid (default 15)")
    arguments = parser.parse_args()
    if arguments.intervals < 1:
        parser.error("--intervals must be at least 1")
    try:
        scenario = load_scenario(arguments.scenario)
    except (OSError, ValueError, KeyError, TypeError) as error:
        parser.error(f"cannot use {arguments.scenario}: {error}")

    began = time.perf_counter()
    solver, numbers, unpack = build(scenario, arguments.intervals)
    built = time.perf_counter()
    print(json.dumps({"build_seconds": built - began, "variables": len(numbers["x0"])}), flush=True)
    solution = solver(**numbers)
    seconds, stats = time.perf_counter() - built, solver.stats()
    if stats["success"]:
        crossing_time, *all_controls = unpack(solution["x"])
        arguments.output.write_text(json.dumps(plan_of(scenario, float(crossing_time), all_controls)))
    print(json.dumps({"seconds": seconds, "status": stats["return_status"], "iterations": stats["iter_count"]}))
    return 0 if stats["success"] else 1


if __name__ == "__main__":
    sys.exit(main())
