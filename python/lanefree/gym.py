"""A Gymnasium environment in which an agent grants entries. It needs `pip install "lanefree[gym]"`."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from lanefree import _arguments, _core
from lanefree._scenario import Scenario, native_scenario
from lanefree.errors import InputError

__all__ = ["JunctionEnv"]

LONGEST_WAIT = 120.0  # s; a longer one looks the same
LONGEST_QUEUE = 50
UNSAFE_REWARD = -10.0


class JunctionEnv(gymnasium.Env[NDArray[np.float32], NDArray[np.int8]]):
    """One run at the scenario's demand, in steps of 0.1 s. `gymnasium.make("lanefree/Junction-v0")` makes one too.

    The action has a bit for each of `lanes`, which lets that lane's first vehicle in. The observation has a row for
    each, from 0 to 1: whether a vehicle could enter, whether it has a conflict, its wait, its queue, and a column for
    each of `exits`. The reward is 1 for each safe grant. A grant in conflict earns -10 and ends the episode, as a stall
    does. At the end, `info["faults"]` has the verifier's findings on the tracks that were driven to their ends.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, scenario: Scenario | None = None, duration: float = 120.0) -> None:
        self.duration = _arguments.number("duration", duration)
        if not 0 < self.duration <= 14400:
            raise InputError(f"duration = {duration!r}: give a number of seconds above 0, and up to 14400")
        self._episodes = _core.Episodes(native_scenario(Scenario() if scenario is None else scenario))
        self.lanes = self._episodes.entry_lanes()
        """Each incoming lane's leg, and its number from the kerb."""
        self.exits = self._episodes.exit_legs()
        self.action_space = gymnasium.spaces.MultiBinary(len(self.lanes))
        self.observation_space = gymnasium.spaces.Box(0.0, 1.0, (len(self.lanes), 4 + len(self.exits)), np.float32)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        super().reset(seed=seed)
        self._episodes.reset(self.duration, int(self.np_random.integers(2**63)))
        return self._observe(), {}

    def step(self, action: NDArray[np.int8]) -> tuple[NDArray[np.float32], float, bool, bool, dict[str, Any]]:
        if np.shape(action) != (len(self.lanes),):
            raise InputError(f"an action has one bit for each of the {len(self.lanes)} lanes")
        reward, failure = 0.0, ""
        for id in [request.id for request in self._episodes.observation().waiting if action[self._lane_of(request)]]:
            request = next(request for request in self._episodes.observation().waiting if request.id == id)
            if request.conflicts:
                failure = f"it is unsafe: vehicle {id} was granted entry in conflict with {request.conflicts}"
            reward += UNSAFE_REWARD if request.conflicts else 1.0
            self._episodes.grant(id)
        failure = self._episodes.advance() or failure
        over = self._episodes.is_over()
        info = {"failure": failure, "faults": self._episodes.faults()} if over or failure else {}
        return self._observe(), reward, bool(failure), over and not failure, info

    def _lane_of(self, request: _core.EntryRequest) -> int:
        return self.lanes.index((request.movement[0], request.from_lane))

    def _observe(self) -> NDArray[np.float32]:
        rows = np.zeros((len(self.lanes), 4 + len(self.exits)), np.float32)
        for request in self._episodes.observation().waiting:
            row = rows[self._lane_of(request)]
            row[:4] = 1, bool(request.conflicts), request.waited / LONGEST_WAIT, request.queue / LONGEST_QUEUE
            row[4 + self.exits.index(request.movement[1])] = 1
        return rows.clip(0, 1)


gymnasium.register("lanefree/Junction-v0", entry_point="lanefree.gym:JunctionEnv")
