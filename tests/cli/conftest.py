import subprocess
from collections.abc import Iterator
from pathlib import Path

import program
import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def start() -> Iterator[program.Starter]:
    """Starts the program in the background, and ends it if the test does not."""
    processes = []

    def starter(*arguments: object) -> "subprocess.Popen[str]":
        processes.append(program.start(*arguments))
        return processes[-1]

    yield starter
    for process in processes:
        process.kill()
        process.wait()
