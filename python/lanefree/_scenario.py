import re
import tomllib
from collections.abc import Callable, Mapping
from typing import Any, Self

from lanefree import _arguments, _core, _toml
from lanefree._arguments import StrPath
from lanefree.errors import InputError


def _parse_generated(text: str, changes: Mapping[str, object] | None = None) -> _core.Scenario:
    """Errors name no line, since the user never saw this text."""
    try:
        return _core.parse_scenario(text, "<tables>", _toml.overrides(changes))
    except InputError as error:
        raise InputError(re.sub(r"^<tables>[:0-9]*:? ?", "", str(error))) from None


class Scenario:
    """A junction with its vehicles, demand and settings: checked, and never changed once made.

    Its tables and keys are those of a scenario file. `changes` are by dotted key, as for the program's --set.
    """

    def __init__(self, tables: Mapping[str, object] | None = None) -> None:
        """From nested dicts and lists. A key that is left out takes its default."""
        if not isinstance(tables, Mapping | None):
            raise TypeError(f"give a dict of tables, not {type(tables).__name__}; Scenario.load reads a file")
        self._native = _parse_generated("\n".join(_toml.lines(tables or {})))

    @classmethod
    def _wrap(cls, native: _core.Scenario) -> Self:
        scenario = cls.__new__(cls)
        scenario._native = native
        return scenario

    @classmethod
    def load(cls, path: StrPath, changes: Mapping[str, object] | None = None) -> Self:
        return cls._wrap(_core.load_scenario(path, _toml.overrides(changes)))

    @classmethod
    def published(cls, changes: Mapping[str, object] | None = None) -> Self:
        """The setting of Amouzadi, Orisatoki and Dizqah (2022)."""
        return cls._wrap(_core.published_scenario(_toml.overrides(changes)))

    def replace(self, changes: Mapping[str, object]) -> Self:
        """A copy with other values, as in {"types.car.max_speed": 20}. A batch is generated afresh."""
        return self._wrap(_parse_generated(self._native.toml(), changes))

    def realistic(self) -> Self:
        """A copy with the errors and comfort limits of `flow --preset realistic`. Margins follow when a flow runs."""
        return self._wrap(self._native.realistic())

    def with_vehicles(self, count: int) -> Self:
        """A copy that lists the batch of this size, as a study takes it."""
        return self._wrap(self._native.with_vehicles(_arguments.whole("count", count)))

    def to_dict(self) -> dict[str, Any]:
        """Every table and key, defaults too. Scenario(tables) gives the same scenario again."""
        return tomllib.loads(self._native.toml())

    @property
    def vehicles(self) -> list[dict[str, Any]]:
        """Listed or generated, each with its id, type, start, speed and goal."""
        return list(tomllib.loads(self._native.listed_toml()).get("vehicles", []))

    def save(self, path: StrPath) -> None:
        self._native.save(path)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self._native.toml() == other._native.toml()

    def __hash__(self) -> int:
        return hash(self._native.toml())

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[dict[str, Any]]]:
        return type(self), (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<Scenario {self.to_dict().get('name', '')!r}, vehicles: {len(self.vehicles)}>"


def native_scenario(scenario: Scenario) -> _core.Scenario:
    if not isinstance(scenario, Scenario):
        raise TypeError(f"give a Scenario, not {type(scenario).__name__}; Scenario.load reads a file")
    return scenario._native
