"""The compiled module, from python/module. A function that takes a Call is run through _calls.run."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

_Path: TypeAlias = str | PathLike[str]
_Grid: TypeAlias = Sequence[tuple[Sequence[str], Sequence[float]]]
_Outcome: TypeAlias = tuple[bool, list[str]]  # whether there are results, and the notes
_Tally: TypeAlias = tuple[int, int, int, bool]  # computed, reused, to retry, merged

version: str
channels: list[str]
most_threads: int
default_effort: float
default_seed: int
default_intervals: int
default_t_min_tolerance: float
default_duration: float
default_warm_up: float
default_replications: int
default_call_time_limit: float
controller_step: float

class Call:
    def stop(self) -> None: ...
    def take_news(self) -> list[tuple[str, float, float | None, bool]]: ...

class Scenario:
    def toml(self) -> str: ...
    def listed_toml(self) -> str: ...
    def with_vehicles(self, count: int, /) -> Scenario: ...
    def realistic(self) -> Scenario: ...
    def save(self, path: _Path, /) -> None: ...

def load_scenario(path: _Path, overrides: Sequence[str], /) -> Scenario: ...
def published_scenario(overrides: Sequence[str], /) -> Scenario: ...
def parse_scenario(text: str, source: str, overrides: Sequence[str], /) -> Scenario: ...
def import_junction(
    call: Call,
    network: _Path | None,
    junction: str,
    counts: _Path | None,
    counts_id: str,
    reading: dict[str, Any],
    additional: Sequence[_Path],
    left_hand: bool,
    /,
) -> dict[str, Any]: ...
def check_results(folder: _Path, /) -> None: ...
def named_file(folder: _Path, name: str, /) -> Path: ...

class Plan:
    def json(self) -> str: ...
    def save(self, path: _Path, /) -> None: ...

def load_plan(path: _Path, /) -> Plan: ...
def parse_plan(text: str, /) -> Plan: ...
def plan(
    call: Call,
    scenario: Scenario,
    solver: str,
    seed: int,
    threads: int,
    time_limit: float | None,
    effort: float,
    intervals: int,
    warm_start: Plan | None,
    /,
) -> dict[str, Any]: ...
def verify(call: Call, scenario: Scenario, plan: Plan, threads: int, /) -> dict[str, Any]: ...
def write_plan_report(call: Call, scenario: Scenario, plan: Plan, page: _Path, /) -> None: ...
def sample_plan(call: Call, scenario: Scenario, plan: Plan, step: float, /) -> dict[str, bytes]: ...
def load_trace(call: Call, path: _Path, /) -> dict[str, bytes]: ...

class RoadUser:
    """Someone inside the controlled zone, which is the whole of the legs."""

    id: int
    kind: str
    type: str
    movement: tuple[str, str]  # from one leg to another
    from_lane: int  # from 0 at the kerb, like to_lane
    to_lane: int
    pose: tuple[float, float, float]  # x, y and heading
    speed: float
    yaw_rate: float
    sideslip: float
    distance: float  # m along its lane path
    to_stop_line: float  # m until its nose is there
    lane_control: tuple[float, float]  # the acceleration and steering that keep it on its lane path at full speed

class EntryRequest:
    """The first vehicle outside one lane, which could enter now. Times are those of its lane path at full speed."""

    id: int  # ids rise in the order of arrival
    type: str
    movement: tuple[str, str]
    from_lane: int
    to_lane: int
    queue: int  # vehicles outside its lane, itself included
    waited: float
    reaches_junction: float  # s on the run's clock, like the next two
    clears_junction: float
    leaves: float
    conflicts: list[int]  # those granted earlier that it would come too near

class Observation:
    """What a controller sees at one step."""

    time: float
    inside: list[RoadUser]  # in order of entry
    waiting: list[EntryRequest]  # longest waiting first; none whose way a crossing has been reserved across
    pedestrians: list[tuple[float, float]]  # x and y of those on the crossings

class UserControl: ...

def user_control(name: str, make_adapter: Callable[[Scenario, int], object], time_limit: float, /) -> UserControl: ...

class Episodes:
    def __init__(self, scenario: Scenario, /) -> None: ...
    def entry_lanes(self) -> list[tuple[str, int]]: ...
    def exit_legs(self) -> list[str]: ...
    def reset(self, duration: float, seed: int, /) -> None: ...
    def observation(self) -> Observation: ...
    def grant(self, id: int, /) -> None: ...
    def advance(self) -> str: ...
    def is_over(self) -> bool: ...
    def faults(self) -> list[str]: ...

class StudyOptions: ...

def study_options(
    controls: Sequence[str],
    batch_sizes: Sequence[int],
    solver: str,
    effort: float,
    seed: int,
    threads: int,
    t_min_tolerance: float,
    /,
) -> StudyOptions: ...
def capacity(call: Call, scenario: Scenario, options: StudyOptions, folder: _Path, /) -> _Outcome: ...
def signal(call: Call, scenario: Scenario, options: StudyOptions, folder: _Path, /) -> _Outcome: ...

class FlowOptions: ...

def flow_options(
    controls: Sequence[str],
    duration: float,
    warm_up: float,
    replications: int,
    find_capacity: bool,
    effort: float,
    seed: int,
    threads: int,
    breakdowns: int,
    quick: bool,
    /,
) -> FlowOptions: ...
def flow(
    call: Call, scenario: Scenario, options: FlowOptions, own: Sequence[UserControl], folder: _Path, /
) -> _Outcome: ...
def sweep(
    call: Call, scenario: Scenario, options: StudyOptions | FlowOptions, grid: _Grid, folder: _Path, /
) -> _Tally: ...
def paper_sweep(scenario: Scenario, /) -> tuple[_Grid, list[int], float]: ...

class OpenSweep:
    def open(
        self, call: Call, scenario: Scenario, options: StudyOptions | FlowOptions, grid: _Grid, folder: _Path, /
    ) -> list[int]: ...
    def job(self, index: int, /) -> str: ...
    def keep(self, index: int, packed: str, /) -> None: ...
    def keep_failure(self, index: int, reason: str, /) -> None: ...
    def finish(self, call: Call, /) -> _Tally: ...
    def close(self) -> None: ...

def run_point_job(call: Call, job: str, threads: int, scratch: _Path, /) -> str: ...
