import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lanefree import _core
from lanefree._arguments import StrPath
from lanefree.errors import InputError


class Track:
    """One vehicle's part of a plan, on its own time grid."""

    def __init__(
        self,
        id: str,
        times: ArrayLike,
        controls: ArrayLike,
        states: ArrayLike = (),
        *,
        type: str = "",
        way: tuple[str, str] = ("", ""),
    ) -> None:
        self.id = id
        self.times = self._array("times", times)
        """s, rising; one more than there are controls."""
        self.controls = self._array("controls", controls)
        """Rows of acceleration and steering, each held from one time to the next."""
        self.states = self._array("states", states)
        """Rows of yaw rate, sideslip, speed, x, y and heading. Only a flow needs any, and then only the first."""
        self.type = type
        """Only in a flow, like `way`: the legs that it comes from and goes to."""
        self.way = way

    def _array(self, name: str, values: ArrayLike) -> NDArray[np.float64]:
        try:
            return np.array(values, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"{self.id}: {name} must be an array of numbers: {error}") from None

    @classmethod
    def _from_json(cls, entry: dict[str, Any]) -> Self:
        arrays = entry["times"], entry["controls"], entry.get("states", ())
        return cls(entry["id"], *arrays, type=entry.get("type", ""), way=(entry.get("from", ""), entry.get("to", "")))

    def _json(self) -> dict[str, Any]:
        optional = {"states": np.asarray(self.states).tolist(), "type": self.type}
        optional |= {"from": self.way[0], "to": self.way[1]}
        required = {"id": self.id, "times": self.times, "controls": self.controls}
        return required | {key: value for key, value in optional.items() if value != [] and value != ""}

    def __repr__(self) -> str:
        return f"<Track {self.id!r}, times: {np.size(self.times)}>"


@dataclass(frozen=True)
class Walk:
    """One person's way over a crossing, straight and at a steady speed."""

    id: str
    start: float  # s
    end: float  # s
    way: tuple[tuple[float, float], tuple[float, float]]  # from one x and y to another

    @classmethod
    def _from_json(cls, entry: dict[str, Any]) -> Self:
        (from_x, from_y), (to_x, to_y) = entry["from"], entry["to"]
        return cls(entry["id"], entry["start"], entry["end"], ((from_x, from_y), (to_x, to_y)))

    def _json(self) -> dict[str, Any]:
        return {"id": self.id, "start": self.start, "end": self.end, "from": self.way[0], "to": self.way[1]}


@dataclass(eq=False)
class Plan:
    """The controls of every vehicle: ours, or your own planner's."""

    crossing_time: float
    vehicles: list[Track]
    kerbs: Sequence[ArrayLike] = field(default=(), repr=False)
    """The polygons that it was made for; may be empty."""
    people: list[Walk] = field(default_factory=list, repr=False)
    """Who cross during a flow."""

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls._from_native(_core.load_plan(path))

    def save(self, path: StrPath) -> None:
        native_plan(self).save(path)

    @classmethod
    def _from_native(cls, native: _core.Plan) -> Self:
        content = json.loads(native.json())
        tracks = [Track._from_json(entry) for entry in content["vehicles"]]
        people = [Walk._from_json(entry) for entry in content.get("people", [])]
        return cls(content["crossing_time"], tracks, [np.array(kerb) for kerb in content.get("kerbs", [])], people)

    def _text(self) -> str:
        content = {"format_version": 1, "crossing_time": self.crossing_time, "kerbs": self.kerbs}
        content["vehicles"] = [track._json() for track in self.vehicles]
        if self.people:
            content["people"] = [walk._json() for walk in self.people]
        return json.dumps(content, default=lambda array: array.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self._text() == other._text()


def native_plan(plan: Plan) -> _core.Plan:
    """Through the reader of plan files, so that a plan from Python meets the same checks."""
    if not isinstance(plan, Plan):
        raise TypeError(f"give a Plan, not {type(plan).__name__}; use crossing.plan, or Plan.load for a file")
    for track in plan.vehicles:
        for name in ("times", "controls", "states"):
            if not np.isfinite(getattr(track, name)).all():
                raise InputError(f"{track.id}: {name} must be finite numbers")
    return _core.parse_plan(plan._text())
