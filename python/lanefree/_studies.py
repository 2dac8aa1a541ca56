"""The studies that write one results folder each. Their options are the program's."""

from collections.abc import Mapping

from lanefree import _arguments, _calls, _controllers, _core
from lanefree._arguments import Names, Sizes, Solver, StrPath
from lanefree._results import Results
from lanefree._scenario import Scenario, native_scenario
from lanefree.errors import NoPlanError

NO_BATCH = "no lane-free plan was found for any batch"


def _conclude(outcome: tuple[bool, list[str]], folder: StrPath, failure: str) -> Results:
    ok, notes = outcome
    if not ok:
        raise NoPlanError("\n  ".join([f"{failure}, so nothing was written", *notes]))
    return Results(folder)


def capacity(
    scenario: Scenario,
    folder: StrPath,
    *,
    controls: Names = (),
    vehicles: Sizes = (),
    solver: Solver = "fast",
    effort: float = _core.default_effort,
    t_min_tolerance: float = _core.default_t_min_tolerance,
    seed: int = _core.default_seed,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Results:
    """Throughput against batch size under each control. Without `vehicles`, N rises to a peak or full legs."""
    folder = _arguments.path(folder)
    options = _arguments.study_options(controls, vehicles, seed, threads, solver, effort, t_min_tolerance)
    return _conclude(
        _calls.run(_core.capacity, native_scenario(scenario), options, folder, progress=progress), folder, NO_BATCH
    )


def signal(
    scenario: Scenario,
    folder: StrPath,
    *,
    controls: Names = (),
    vehicles: int | None = None,
    seed: int = _core.default_seed,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Results:
    """One batch under signals in SUMO, by default the scenario's own."""
    folder = _arguments.path(folder)
    options = _arguments.study_options(controls, () if vehicles is None else vehicles, seed, threads)
    return _conclude(
        _calls.run(_core.signal, native_scenario(scenario), options, folder, progress=progress), folder, NO_BATCH
    )


def flow(
    scenario: Scenario,
    folder: StrPath,
    *,
    controls: Names = (),
    duration: float = _core.default_duration,
    warm_up: float = _core.default_warm_up,
    replications: int = _core.default_replications,
    find_capacity: bool = True,
    effort: float = _core.default_effort,
    seed: int = _core.default_seed,
    threads: int = 0,
    progress: _calls.Listener | None = None,
    controllers: Mapping[str, _controllers.Factory] | None = None,
    time_limit: float = _core.default_call_time_limit,
    breakdowns: int = 0,
    quick: bool = False,
) -> Results:
    """Sustained capacity, delay and queues under the scenario's demand.

    `quick` gives a rough first answer, with no checks or intervals. An interrupted study resumes in the same folder.

    `controllers` are your own, by name: each a class, or any callable of a scenario and a seed. They are studied after
    `controls`, or alone if those are "user". One that is unsafe, throws, or takes over `time_limit` seconds in one call
    gets a `failure` and no figures.
    """
    folder = _arguments.path(folder)
    options = _arguments.flow_options(
        controls, duration, warm_up, replications, find_capacity, effort, seed, threads, breakdowns, quick
    )
    with _controllers.user_controls(controllers or {}, time_limit) as own:
        outcome = _calls.run(_core.flow, native_scenario(scenario), options, own, folder, progress=progress)
    return _conclude(outcome, folder, "no control has a run that counts")
