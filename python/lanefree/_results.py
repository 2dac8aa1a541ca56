import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lanefree import _arguments, _calls, _core, _notebook, _tables, _trajectories
from lanefree._arguments import StrPath
from lanefree._plans import Plan, native_plan
from lanefree._scenario import Scenario, native_scenario
from lanefree.errors import InputError

if TYPE_CHECKING:
    import pandas

TABLES = {
    "capacity": ["throughput"],
    "signal": ["throughput"],
    "sweep": ["sweep"],
    "flow": ["capacity", "approaches", "movements", "curves", "crossings"],
}


def _pick(entries: list[dict[str, Any]], key: str, wanted: object) -> dict[str, Any]:
    for entry in entries:
        if entry[key] == wanted:
            return entry
    held = ", ".join(str(entry[key]) for entry in entries) or "none"
    raise InputError(f"the results have nothing with {key} = {wanted!r}; they have {held}")


class Results:
    """A folder that capacity, signal, sweep or flow wrote, from Python or the program. Notebooks show its report."""

    def __init__(self, folder: StrPath) -> None:
        self.folder = _arguments.path(folder)
        _core.check_results(self.folder)
        self.summary: dict[str, Any] = json.loads((self.folder / "results.json").read_bytes())
        """All of results.json."""
        paths = [self.folder / f"{name}.csv" for name in TABLES[self.summary["kind"]]]
        self.tables = {path.stem: _tables.read_table(path) for path in paths if path.exists()}
        """Each CSV file, by its name without the ending."""

    @property
    def table(self) -> _tables.Table:
        """The main table, for pandas.DataFrame(results.table)."""
        name = TABLES[self.summary["kind"]][0]
        if name not in self.tables:
            raise InputError(f"{self.folder / name}.csv is missing; restore it, or run the study again")
        return self.tables[name]

    def frame(self, table: str | None = None) -> "pandas.DataFrame":
        """One of `tables` as a pandas frame, by default the main one."""
        import pandas

        if table is not None and table not in self.tables:
            raise InputError(f"the results have no table {table!r}; they have {', '.join(self.tables)}")
        return pandas.DataFrame(self.table if table is None else self.tables[table])

    @property
    def capacities(self) -> dict[str, float | None]:
        """veh/h by control."""
        if "controls" not in self.summary:
            raise InputError("a sweep has capacities at each point; they are in its table")
        return {control["name"]: control["capacity"] for control in self.summary["controls"]}

    def plan(
        self, control: str = "lane-free", *, vehicles: int | None = None, point: int | None = None
    ) -> tuple[Scenario, Plan]:
        """A stored plan with its scenario: of the batch at capacity, or of `vehicles`; in a sweep, at a `point`."""
        entry = self._entry(control, vehicles, point)
        if not entry.get("plan"):
            raise InputError(f"the results hold no plan for {control}")
        return Scenario.load(self._file(entry["scenario"])), Plan.load(self._file(entry["plan"]))

    def trajectories(
        self, control: str = "lane-free", *, vehicles: int | None = None, point: int | None = None
    ) -> _trajectories.Trajectories:
        """The motion that the report replays, under any control. The batch is chosen as for `plan`."""
        if trace := self._entry(control, vehicles, point).get("trace"):
            return _trajectories.unpack(_calls.run(_core.load_trace, self._file(trace)))
        scenario, plan = self.plan(control, vehicles=vehicles, point=point)
        return _trajectories.unpack(_calls.run(_core.sample_plan, native_scenario(scenario), native_plan(plan), 0.1))

    def kinds(self, control: str = "mixed", *, point: int | None = None) -> dict[str, str]:
        """By id in a flow's `trajectories`: pedestrian or, in mixed traffic, automated or human. Others have none."""
        trace = self._entry(control, None, point).get("trace")
        if not trace:
            raise InputError(f"the results hold no trace for {control}")
        _calls.run(_core.load_trace, self._file(trace))  # names any damage
        users = json.loads(self._file(trace).read_bytes())["vehicles"]
        return {user["id"]: user["kind"] for user in users if "kind" in user}

    def _file(self, name: str) -> Path:
        return _core.named_file(self.folder, name)

    def _entry(self, control: str, vehicles: int | None, point: int | None) -> dict[str, Any]:
        """The entry of results.json that names a run's files."""
        kind = self.summary["kind"]
        if (kind == "sweep") != (point is not None):
            raise InputError("give a point's index for a sweep, and only for a sweep")
        study = _pick(self.summary["points"], "index", point) if kind == "sweep" else self.summary
        entry = _pick(study["controls"], "name", control)
        if kind in ("capacity", "signal"):
            return _pick(entry["points"], "vehicles", entry["vehicles"] if vehicles is None else vehicles)
        if vehicles is not None:
            raise InputError(f"a {kind} keeps one run of each control, so vehicles cannot choose one")
        return entry

    def __repr__(self) -> str:
        return f"<Results of {self.summary['kind']} in {self.folder}>"

    def _repr_html_(self) -> str:
        return _notebook.framed(self.folder / "report.html")
