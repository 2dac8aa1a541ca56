"""A scenario with listed vehicles, as the CasADi peer needs it. docs/formats.md defines the file."""

import math
import tomllib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class VehicleType:
    length: float = 4.5
    width: float = 1.8
    mass: float = 1500.0
    yaw_inertia: float = 2500.0
    front_axle: float = 1.2
    rear_axle: float = 1.5
    front_stiffness: float = 80000.0
    rear_stiffness: float = 90000.0
    min_speed: float = 0.0
    max_speed: float = 25.0
    max_acceleration: float = 3.0
    max_deceleration: float = 3.0
    max_steering: float = 0.67
    max_yaw_rate: float = 0.7
    max_sideslip: float = 0.5
    max_lateral_acceleration: float = 4.0


@dataclass(frozen=True)
class Vehicle:
    id: str
    type: VehicleType
    start: Array  # x, y, heading
    speed: float
    goal: Array


@dataclass(frozen=True)
class Shape:
    """The convex set {q : normals @ q <= offsets}, in its own frame."""

    normals: Array
    offsets: Array
    corners: Array


@dataclass(frozen=True)
class Kerb:
    shape: Shape
    pose: Array


@dataclass(frozen=True)
class Scenario:
    vehicles: list[Vehicle]
    kerbs: list[Kerb]
    lane_width: float
    vehicle_margin: float
    road_margin: float
    sideslip_in_course: bool


def shape_of(corners: Array) -> Shape:
    edges = np.roll(corners, -1, axis=0) - corners
    normals = edges[:, ::-1] * [1, -1] / np.linalg.norm(edges, axis=1, keepdims=True)
    normals *= np.sign(normals[0] @ (corners[0] - corners.mean(axis=0)))
    return Shape(normals, (normals * corners).sum(axis=1), corners)


def body_of(kind: VehicleType) -> Shape:
    return shape_of(np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * [kind.length / 2, kind.width / 2])


def kerb_block(half_width: float, east: int, north: int) -> Kerb:
    """A quarter plane: two faces are enough."""
    signs = np.array([east, north], float)
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * signs * 1e4
    return Kerb(Shape(-np.diag(signs), np.zeros(2), corners), np.append(signs * half_width, 0.0))


def load_scenario(path: Path) -> Scenario:
    """Trusts the file: `lanefree verify` is what checks it."""
    with path.open("rb") as file:
        table = tomllib.load(file)
    if "vehicles" not in table:
        raise ValueError("the peer needs a scenario that lists its [[vehicles]]")
    types = {"car": VehicleType()} | {name: VehicleType(**keys) for name, keys in table.get("types", {}).items()}
    vehicles = [
        Vehicle(
            id=row["id"],
            type=types[row.get("type", "car")],
            start=np.array(row["start"], float),
            speed=row.get("speed", 10.0),
            goal=np.array(row["goal"], float),
        )
        for row in table["vehicles"]
    ]
    road, safety = table.get("intersection", {}), table.get("safety", {})
    lane_width = road.get("lane_width", 5.0)
    kerbs = [kerb_block(road.get("lanes", 1) * lane_width, east, north) for east in (1, -1) for north in (1, -1)]
    for obstacle in table.get("obstacles", []):
        corners = np.array(obstacle["polygon"], float)
        kerbs.append(Kerb(shape_of(corners - corners[0]), np.append(corners[0], 0.0)))
    return Scenario(
        vehicles=vehicles,
        kerbs=kerbs,
        lane_width=lane_width,
        vehicle_margin=safety.get("vehicle_margin", 0.1),
        road_margin=safety.get("road_margin", 0.1),
        sideslip_in_course=table.get("model", {}).get("sideslip_in_course", True),
    )


def rotation(angle: float) -> Array:
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
