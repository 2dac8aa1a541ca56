"""The studies that write one results folder each. Their options are the program's."""

from lanefree import _arguments, _calls, _core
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
    effort: float = 1.0,
    t_min_tolerance: float = 0.02,
    seed: int = 1,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Results:
    """Throughput against batch size under each control. `vehicles` are the sizes to try, by default 3 to 30."""
    folder = _arguments.path(folder)
    options = _arguments.study_options(controls, vehicles, solver, effort, seed, threads, t_min_tolerance)
    return _conclude(
        _calls.run(_core.capacity, native_scenario(scenario), options, folder, progress=progress), folder, NO_BATCH
    )


def signal(
    scenario: Scenario,
    folder: StrPath,
    *,
    controls: Names = (),
    vehicles: int | None = None,
    seed: int = 1,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Results:
    """One batch under signals in SUMO, by default the scenario's own."""
    folder = _arguments.path(folder)
    options = _arguments.study_options(controls, () if vehicles is None else vehicles, "fast", 1.0, seed, threads, 0.02)
    return _conclude(
        _calls.run(_core.signal, native_scenario(scenario), options, folder, progress=progress), folder, NO_BATCH
    )


def flow(
    scenario: Scenario,
    folder: StrPath,
    *,
    controls: Names = (),
    duration: float | None = None,
    warm_up: float | None = None,
    replications: int | None = None,
    find_capacity: bool = True,
    effort: float = 1.0,
    seed: int = 1,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Results:
    """Sustained capacity, delay and queues under the scenario's demand. None takes the program's default."""
    folder = _arguments.path(folder)
    outcome = _calls.run(
        _core.flow,
        native_scenario(scenario),
        _arguments.names(controls),
        None if duration is None else _arguments.number("duration", duration),
        None if warm_up is None else _arguments.number("warm_up", warm_up),
        None if replications is None else _arguments.whole("replications", replications),
        bool(find_capacity),
        _arguments.number("effort", effort),
        _arguments.seed(seed),
        _arguments.threads(threads),
        folder,
        progress=progress,
    )
    return _conclude(outcome, folder, "no control has a run that counts")
