from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import Literal, TypeAlias, TypedDict

from lanefree import _arguments, _calls, _core, _executors
from lanefree._arguments import Names, Sizes, Solver, StrPath
from lanefree._results import Results
from lanefree._scenario import Scenario, native_scenario
from lanefree.errors import EnvironmentFailure, InputError

Vary: TypeAlias = Mapping[str, Iterable[float]]


class SweepResults(Results):
    """A sweep's results, and how many of its points this run worked out and found stored."""

    def __init__(self, folder: StrPath, computed: int, reused: int) -> None:
        super().__init__(folder)
        self.computed = computed
        self.reused = reused


class Preset(TypedDict):
    vary: dict[str, list[float]]
    vehicles: list[int]
    effort: float


def paper_sweep(scenario: Scenario) -> Preset:
    """The published sensitivity analysis, for sweep(scenario, folder, **paper_sweep(scenario))."""
    grid, vehicles, effort = _core.paper_sweep(native_scenario(scenario))
    return {"vary": {"+".join(keys): list(values) for keys, values in grid}, "vehicles": vehicles, "effort": effort}


def _axis(keys: str, values: Iterable[float]) -> tuple[list[str], list[float]]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{keys} = {values!r}: give a list of numbers")
    return [key.strip() for key in keys.split("+")], [_arguments.number(keys, value) for value in values]


def _conclude(folder: StrPath, computed: int, reused: int, to_retry: int, merged: bool) -> SweepResults:
    if not merged:
        raise EnvironmentFailure(f"{folder}: other shards are still running; the last to finish merges them all")
    results = SweepResults(folder, computed, reused)
    points = results.summary["points"]
    failures = [f"point {point['index']}: {point['error']}" for point in points if point["error"]]
    shown = "".join(f"\n  {failure}" for failure in failures[:5])
    if to_retry:
        count = f"{to_retry} point{'s' if to_retry > 1 else ''}"
        raise EnvironmentFailure(f"{count} failed through the environment; make the same call to try again{shown}")
    if len(failures) == len(points):
        raise InputError(f"every point failed{shown}")
    return results


def sweep(
    scenario: Scenario,
    folder: StrPath,
    vary: Vary,
    *,
    executor: Executor | None = None,
    controls: Names = (),
    vehicles: Sizes = (),
    solver: Solver = "fast",
    effort: float = _core.default_effort,
    t_min_tolerance: float = _core.default_t_min_tolerance,
    seed: int = _core.default_seed,
    threads: int = 0,
    progress: _calls.Listener | None = None,
    study: Literal["capacity", "flow"] = "capacity",
    duration: float = _core.default_duration,
    warm_up: float = _core.default_warm_up,
    replications: int = _core.default_replications,
    find_capacity: bool = True,
) -> SweepResults:
    """The study at every combination of the values in `vary`, for the points that `folder` does not hold yet.

    A key such as "KEY+KEY" gives each value to both. With an `executor`, each point is one task of `threads` threads,
    and only this process touches `folder`. The results are the same to the byte either way.

    The arguments after `study` are for flows; `vehicles`, `solver` and `t_min_tolerance` are for batches.
    """
    folder = _arguments.path(folder)
    if study not in ("capacity", "flow"):
        raise InputError(f"study = {study!r}: give capacity or flow")
    options = (
        _arguments.flow_options(controls, duration, warm_up, replications, find_capacity, effort, seed, threads)
        if study == "flow"
        else _arguments.study_options(controls, vehicles, seed, threads, solver, effort, t_min_tolerance)
    )
    grid = [_axis(keys, values) for keys, values in vary.items()]
    if executor is None:
        return _conclude(
            folder, *_calls.run(_core.sweep, native_scenario(scenario), options, grid, folder, progress=progress)
        )
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor()
    with closing(_core.OpenSweep()) as run:
        points = _calls.run(run.open, native_scenario(scenario), options, grid, folder)
        _executors.compute_points(run, points, executor, threads, progress)
        return _conclude(folder, *_calls.run(run.finish, progress=progress))
