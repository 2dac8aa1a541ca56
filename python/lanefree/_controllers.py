"""Your own control of the junction, for `flow(..., controllers=...)`."""

import ctypes
import threading
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeAlias

from lanefree import _arguments, _core
from lanefree._core import EntryRequest, Observation
from lanefree._scenario import Scenario
from lanefree.errors import Error, InputError


class EntryController(ABC):
    """Decides who enters when. A vehicle that is granted entry follows its lane path at full speed.

    Each run makes a controller of its own, and several runs go on at once.
    """

    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.scenario = scenario
        self.seed = seed

    @abstractmethod
    def grant(self, request: EntryRequest, observation: Observation) -> bool:
        """Asked every 0.1 s for each waiting vehicle in turn. Both arguments allow for the grants made before."""


class MotionController(EntryController):
    """Also drives the vehicles, anywhere on the road. Each must leave in a lane of its exit, along the road."""

    @abstractmethod
    def command(self, observation: Observation) -> Iterable[tuple[float, float]]:
        """An acceleration in m/s² and a steering angle in radians for each of `observation.inside`."""


Factory: TypeAlias = Callable[[Scenario, int], EntryController]


@contextmanager
def _users_code(threads: set[int]) -> Iterator[None]:
    """Notes who is in a call, and words an error by its type and the line that raised it."""
    threads.add(threading.get_ident())
    try:
        yield
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        raise Error(f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})") from None
    finally:
        threads.discard(threading.get_ident())


class _Adapter:
    """What the compiled module calls."""

    def __init__(self, factory: Factory, threads: set[int], scenario: _core.Scenario, seed: int) -> None:
        self._threads = threads
        with _users_code(threads):
            self._controller = factory(Scenario._wrap(scenario), seed)
        self.drives = isinstance(self._controller, MotionController)

    def grant(self, request: EntryRequest, observation: Observation) -> bool:
        with _users_code(self._threads):
            return bool(self._controller.grant(request, observation))

    def command(self, observation: Observation) -> list[tuple[float, float]]:
        assert isinstance(self._controller, MotionController)
        with _users_code(self._threads):
            return [(float(along), float(steering)) for along, steering in self._controller.command(observation)]


@contextmanager
def user_controls(controllers: Mapping[str, Factory], time_limit: float) -> Iterator[list[_core.UserControl]]:
    """For the length of one study. A call that is still going round a loop at its end is broken off."""
    for name, factory in controllers.items():
        if not isinstance(name, str) or not callable(factory):
            raise InputError(f"controllers[{name!r}]: give a name, and the controller's class rather than an instance")
    threads: set[int] = set()
    limit = _arguments.number("time_limit", time_limit)
    try:
        yield [
            _core.user_control(name, partial(_Adapter, factory, threads), limit)
            for name, factory in controllers.items()
        ]
    finally:
        for thread in threads.copy():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(TimeoutError))
