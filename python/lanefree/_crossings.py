"""Plans and judges one crossing."""

from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from lanefree import _arguments, _calls, _core, _notebook, _trajectories
from lanefree._arguments import Solver, StrPath
from lanefree._plans import Plan, native_plan
from lanefree._scenario import Scenario, native_scenario
from lanefree.errors import NoPlanError


@dataclass(frozen=True)
class Score:
    """docs/verifier.md defines each figure."""

    crossing_time: float  # s
    time_bound: float  # s, the kinematic lower bound
    least_vehicle_gap: float | None  # m; None if no two vehicles meet
    least_road_gap: float  # m
    peak_lateral_acceleration: float  # m/s²
    peak_jerk: float  # m/s³
    acceleration_effort: float  # m²/s³
    least_pedestrian_gap: float | None = None  # m; None if no vehicle meets anyone


@dataclass(frozen=True)
class Fault:
    """One way in which a plan fails."""

    kind: str  # shape, limit, goal, vehicle_gap, road_gap, gate or pedestrian_gap
    vehicles: list[str]
    time: float  # s, when it is worst
    excess: float  # in the unit of what was broken
    message: str


@dataclass(frozen=True)
class _Motion:
    scenario: Scenario = field(repr=False)
    plan: Plan = field(repr=False)

    def trajectories(self, step: float = 0.1) -> _trajectories.Trajectories:
        """Drives the plan, and samples each vehicle and pedestrian at most `step` seconds apart."""
        step = _arguments.number("step", step)
        return _trajectories.unpack(
            _calls.run(_core.sample_plan, native_scenario(self.scenario), native_plan(self.plan), step)
        )

    def save_report(self, page: StrPath) -> None:
        """Writes a page with the verdict, the score and a replay."""
        _calls.run(
            _core.write_plan_report, native_scenario(self.scenario), native_plan(self.plan), _arguments.path(page)
        )

    def _repr_html_(self) -> str:
        with TemporaryDirectory() as folder:
            page = Path(folder, "plan.html")
            self.save_report(page)
            return _notebook.framed(page)


@dataclass(frozen=True)
class Crossing(_Motion):
    """A verified plan, and how it was found."""

    score: Score
    solo_time: float | None  # s that the slowest vehicle needs alone on the road
    seconds: float  # wall time
    first_plan_seconds: float | None  # wall time until the first verified plan
    hit_time_limit: bool
    notes: list[str]


@dataclass(frozen=True)
class Verdict(_Motion):
    """True if the plan holds."""

    ok: bool
    faults: list[Fault]
    score: Score | None  # None for a plan so malformed that it cannot be driven
    flow: bool  # the plan was judged as a flow's, not as one for the scenario's vehicles
    notes: list[str]

    def __bool__(self) -> bool:
        return self.ok


def plan(
    scenario: Scenario,
    *,
    solver: Solver = "fast",
    effort: float = _core.default_effort,
    time_limit: float | None = None,
    intervals: int = _core.default_intervals,
    start_from: Plan | None = None,
    seed: int = _core.default_seed,
    threads: int = 0,
    progress: _calls.Listener | None = None,
) -> Crossing:
    """Plans the quickest lane-free crossing that it can find, as `lanefree plan` does. Raises NoPlanError."""
    found = _calls.run(
        _core.plan,
        native_scenario(scenario),
        solver,
        _arguments.seed(seed),
        _arguments.threads(threads),
        None if time_limit is None else _arguments.number("time_limit", time_limit),
        _arguments.number("effort", effort),
        _arguments.whole("intervals", intervals),
        native_plan(start_from) if start_from else None,
        progress=progress,
    )
    native = found.pop("plan")
    if native is None:
        when = ", when the time limit cut in" if found["hit_time_limit"] else ""
        raise NoPlanError("\n  ".join([f"no plan was found in {found['seconds']:.1f} s{when}", *found["notes"]]))
    return Crossing(scenario, Plan._from_native(native), Score(**found.pop("score")), **found)


def verify(scenario: Scenario, plan: Plan, *, threads: int = 0) -> Verdict:
    """Judges a plan, anyone's, over continuous time, and scores it. A plan that fails gets a verdict too."""
    judged = _calls.run(_core.verify, native_scenario(scenario), native_plan(plan), _arguments.threads(threads))
    faults = [Fault(*fault) for fault in judged["faults"]]
    score = Score(**judged["score"]) if judged["score"] else None
    return Verdict(scenario, plan, judged["ok"], faults, score, judged["flow"], judged["notes"])
