"""Computes a sweep's points on an executor. Jobs and results travel as text, so workers share no files with us."""

import time
from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from tempfile import TemporaryDirectory

from lanefree import _calls, _core
from lanefree.errors import Error


def compute_point(job: str, threads: int) -> str:
    """Runs on a worker."""
    with TemporaryDirectory(prefix="lanefree-") as scratch:
        return _calls.run(_core.run_point_job, job, threads, scratch)


def _submit(executor: Executor, job: str, threads: int) -> Future[str]:
    try:
        return executor.submit(compute_point, job, threads)
    except BrokenExecutor as error:  # a worker died before every point was handed out
        failed = Future[str]()
        failed.set_exception(error)
        return failed


def _keep(sweep: _core.OpenSweep, index: int, future: Future[str]) -> None:
    """A failure to compute a point is recorded as its result. A failure to store it ends the sweep."""
    try:
        packed = future.result()
    except Error as error:
        sweep.keep_failure(index, str(error))
    except Exception as error:
        sweep.keep_failure(index, f"the executor failed: {type(error).__name__}: {error}")
    else:
        sweep.keep(index, packed)


def compute_points(
    sweep: _core.OpenSweep, points: Iterable[int], executor: Executor, threads: int, progress: _calls.Listener | None
) -> None:
    """Stores each point as it arrives, so that a sweep that is stopped keeps all that had finished."""
    started = time.monotonic()
    pending: dict[Future[str], int] = {}
    try:
        for index in points:
            pending[_submit(executor, sweep.job(index), threads)] = index
        total = len(pending)
        for done, future in enumerate(as_completed(pending), 1):
            _keep(sweep, pending.pop(future), future)
            if progress:
                seconds_left = (time.monotonic() - started) * (total - done) / done
                progress(_calls.Progress(f"point {done} of {total} is back", done / total, seconds_left))
    finally:
        for future in pending:
            future.cancel()
