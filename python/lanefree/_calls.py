"""Runs the long C++ calls so that they answer Ctrl-C and report their progress."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TypeAlias, TypeVar, TypeVarTuple

from lanefree import _core

POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Progress:
    step: str
    share_done: float  # from 0 to 1; always 0 from `plan`, which cannot tell
    seconds_left: float | None  # an estimate; None at first
    is_result: bool = False  # `step` gives a finished control's figure


Listener: TypeAlias = Callable[[Progress], object]
Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")


def run(
    function: Callable[[_core.Call, *Arguments], Result], *arguments: *Arguments, progress: Listener | None = None
) -> Result:
    """Calls `function` on a thread of its own, since Python handles signals only while the main thread runs Python.

    An exception here, from Ctrl-C or from `progress`, stops this call alone, and passes on once it has cleaned up.
    """
    call = _core.Call()
    with ThreadPoolExecutor(1, thread_name_prefix="lanefree") as thread:
        try:
            future = thread.submit(lambda: function(call, *arguments))
            while True:
                done = wait([future], POLL_SECONDS).done
                for news in call.take_news():
                    if progress:
                        progress(Progress(*news))
                if done:
                    return future.result()
        finally:
            call.stop()
