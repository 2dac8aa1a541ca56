"""How many vehicles a junction can carry with no lanes, and how many under signals. docs/python.md is the manual."""

try:
    from lanefree._core import version as __version__
except ImportError as error:
    raise ImportError(
        f"lanefree's compiled module cannot be loaded: {error}\n"
        "It needs the system libraries that it was built with; docs/install.md lists them."
    ) from error

from lanefree._calls import Progress
from lanefree._controllers import EntryController, MotionController
from lanefree._core import EntryRequest, Observation, RoadUser
from lanefree._crossings import Crossing, Fault, Score, Verdict, plan, verify
from lanefree._importing import Imported, import_junction
from lanefree._plans import Plan, Track, Walk
from lanefree._results import Results
from lanefree._scenario import Scenario
from lanefree._studies import capacity, flow, signal
from lanefree._sweeps import SweepResults, paper_sweep, sweep
from lanefree.errors import EnvironmentFailure, Error, InputError, NoPlanError

__all__ = [
    "Crossing",
    "EntryController",
    "EntryRequest",
    "EnvironmentFailure",
    "Error",
    "Fault",
    "Imported",
    "InputError",
    "MotionController",
    "NoPlanError",
    "Observation",
    "Plan",
    "Progress",
    "Results",
    "RoadUser",
    "Scenario",
    "Score",
    "SweepResults",
    "Track",
    "Verdict",
    "Walk",
    "__version__",
    "capacity",
    "flow",
    "import_junction",
    "paper_sweep",
    "plan",
    "signal",
    "sweep",
    "verify",
]
