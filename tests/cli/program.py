"""Runs the built program, which LANEFREE names (default build/release/lanefree)."""

import json
import os
import select
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("LANEFREE", ROOT / "build/release/lanefree")).resolve()
THREE_CARS = ROOT / "tests/cases/paper-03.toml"
PUBLISHED = ROOT / "examples/published.toml"

QUICK = ["--effort", "0.1", "--set", "signals.replications=2"]
PLAN_ONLY = ["--effort", "0.1", "--controls", "lane-free"]
# Lasts until it is stopped, as far as a test can tell.
ENDLESS_SIGNALS = ["--controls", "webster", "--set", "signals.replications=1000"]

Starter = Callable[..., "subprocess.Popen[str]"]

PATIENCE = 300  # s, before a test gives up on a program that hangs


def run(*arguments: object, status: int = 0, **options: Any) -> "subprocess.CompletedProcess[str]":
    command = [str(word) for word in (PROGRAM, *arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def summary(*arguments: object, status: int = 0) -> Any:
    return json.loads(run(*arguments, "--json", status=status).stdout)


def start(*arguments: object) -> "subprocess.Popen[str]":
    """In a process group of its own, as under a shell."""
    command = [str(word) for word in (PROGRAM, *arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True)


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def await_progress(process: "subprocess.Popen[str]") -> None:
    assert process.stderr and select.select([process.stderr], [], [], PATIENCE)[0]
    assert not process.stderr.readline().startswith("lanefree: ")


def living(parent: int | None = None) -> dict[int, str]:
    """The names of running processes by id: all of them, or one's children."""
    found = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            head, _, tail = stat.read_text().rpartition(") ")
        except OSError:
            continue
        state, its_parent = tail.split()[:2]
        if state != "Z" and parent in (None, int(its_parent)):
            found[int(stat.parent.name)] = head.partition("(")[2]
    return found


def sumo_workers(process: "subprocess.Popen[str]") -> list[int]:
    """Waits for the program to have some."""

    def workers() -> list[int]:
        return [pid for pid, name in living(process.pid).items() if name.startswith("lanefree-sumo")]

    wait_until(workers)
    return workers()


def files_in(folder: Path) -> dict[str, bytes]:
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def results_in(folder: Path) -> Any:
    return json.loads((folder / "results.json").read_text())


def referee(scenario: Path, plan: Path) -> Any:
    command = [sys.executable, str(ROOT / "tests/referee.py"), str(scenario), str(plan)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout)
