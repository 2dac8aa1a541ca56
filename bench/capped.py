"""Runs one command in its own process, under a time cap, and measures it."""

import itertools
import json
import os
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from threading import Timer
from typing import Any


@dataclass(frozen=True)
class Finished:
    fields: dict[str, Any]  # of every JSON object that it printed
    status: int  # exit status, or minus the signal that ended it
    killed: bool  # at the cap
    silent_seconds: float  # from its last line, or its start, to the cap or its end
    megabytes: float  # peak resident memory
    errors: str


def run_capped(command: list[str | Path], caps: list[float], environment: dict[str, str] | None = None) -> Finished:
    """Kills the process if its nth line, or its end, is `caps[n]` seconds in coming. The last cap repeats."""
    fields: dict[str, Any] = {}
    kills: list[float] = []
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True, env=environment) as process,
    ):
        assert process.stdout is not None

        def kill() -> None:
            kills.append(time.perf_counter())
            os.kill(process.pid, signal.SIGKILL)  # Popen.kill may reap the process, and lose its peak memory

        for cap in itertools.chain(caps, itertools.repeat(caps[-1])):
            began, timer = time.perf_counter(), Timer(cap, kill)
            timer.start()
            try:
                line = process.stdout.readline()
            except KeyboardInterrupt:
                process.kill()
                raise
            finally:
                timer.cancel()
                timer.join()
            silent_seconds = (kills[0] if kills else time.perf_counter()) - began
            if not line:
                break
            if line.startswith("{"):
                fields |= json.loads(line)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        return Finished(fields, process.returncode, bool(kills), silent_seconds, usage.ru_maxrss / 1024, errors.read())
