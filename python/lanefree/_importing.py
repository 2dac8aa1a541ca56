import warnings
from dataclasses import dataclass, field

from lanefree import _calls, _core
from lanefree._arguments import StrPath
from lanefree._scenario import Scenario


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    toml: str = field(repr=False)  # the scenario as a commented file
    volumes: dict[str, float]  # veh/h under the counts' own names, as in "NBL"
    notes: list[str]  # what was approximated, and how the counts were matched
    warnings: list[str]  # what is implausible or was left out


def import_junction(
    network: StrPath | None = None, *, junction: str = "", counts: StrPath | None = None, counts_id: str = ""
) -> Imported:
    """A scenario from a SUMO network, traffic counts or both, as `lanefree import` makes it. Writes nothing."""
    found = _calls.run(_core.import_junction, network, str(junction), counts, str(counts_id))
    for message in found["warnings"]:
        warnings.warn(message, stacklevel=2)
    return Imported(scenario=Scenario._wrap(found.pop("scenario")), volumes=dict(found.pop("volumes")), **found)
