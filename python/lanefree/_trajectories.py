from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lanefree import _core

Trajectories: TypeAlias = dict[str, NDArray[np.void]]
"""By vehicle or pedestrian, an array with the fields time, x, y, heading, speed, acceleration and steering."""

SAMPLE = np.dtype([(name, np.float64) for name in ("time", *_core.channels)])


def unpack(samples: dict[str, bytes]) -> Trajectories:
    return {vehicle: np.frombuffer(packed, SAMPLE).copy() for vehicle, packed in samples.items()}
