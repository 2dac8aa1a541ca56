"""Help, and the messages for bad usage."""

import json
import os
import re
from pathlib import Path

import pytest
from program import PUBLISHED, THREE_CARS, run

SPEEDS = "types.car.max_speed"


def test_every_commands_help_has_examples_that_use_its_own_options() -> None:
    listing = run("--help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    commands = re.findall(r"^  (\w+)", listing, re.MULTILINE)
    assert {"capacity", "plan", "verify", "signal", "sweep", "report", "export"} <= set(commands)
    for command in commands:
        options, _, examples = run(command, "--help").stdout.partition("Examples:\n")
        assert examples.startswith(f"  lanefree {command} ")
        assert set(re.findall(r"--[\w-]+", examples)) <= set(re.findall(r"--[\w-]+", options))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "a command is needed"),
        ("capcity", "did you mean capacity?"),
        ("capacity", "--output is required"),
        ("capacity -o", "--output needs a value"),
        ("capacity -o out --efort 2", "did you mean --effort?"),
        ("capacity -o out --effort nan", '--effort "nan": give a number from'),
        ("capacity -o out --seed -1", '--seed "-1": give a whole number from 0'),
        ("capacity -o out --controls wepster", "did you mean webster?"),
        ("capacity -o out --vehicles 9:3", "FROM no more than TO"),
        ("capacity -o out --vehicles 2.5", "whole numbers"),
        ("capacity -o out --vehicles 60:70", "the start zone holds only 48 vehicles"),
        ("capacity -o out --set types.car.max_sped=20", f"did you mean {SPEEDS}?"),
        ("capacity absent.toml -o out", "absent.toml: cannot be read"),
        ("sweep -o out", "nothing is varied"),
        ("sweep -o out --vary types.car.max_sped=20", f"did you mean {SPEEDS}?"),
        (f"sweep -o out --vary {SPEEDS}", "give KEY=VALUES"),
        (f"sweep -o out --vary {SPEEDS}=20,fast", '"fast" is not a number'),
        (f"sweep -o out --vary {SPEEDS}=20,20", "20 is given twice"),
        (f"sweep -o out --vary {SPEEDS}=20 --vary {SPEEDS}=25", "varied twice"),
        (f"sweep -o out --vary {SPEEDS}=4,5", "no point of the grid can be run"),
        (f"sweep -o out --vary {SPEEDS}=0:100:1e-9", "100000000001 values"),
        (f"sweep -o out --vary {SPEEDS}=11:30:0.01 --vary batch.seed=1:1000", "1901000 points (1901 × 1000)"),
        (f"sweep -o out --vary {SPEEDS}=20 --shard 0/2", "from 1 to 2"),
        ("sweep -o out --vary batch.vehicles=3,4 --vehicles 5", "sets N"),
        ("report out", "this is no folder"),
        ("report .", "results.json: cannot be read"),
        ("export trace.json -o out.txt", "end the name in .csv or .xml"),
    ],
)
def test_bad_usage_gets_one_message_and_leaves_nothing(arguments: str, message: str) -> None:
    done = run(*arguments.split(), status=2)
    assert message in done.stderr
    assert done.stderr.count("lanefree: ") == 1
    assert not done.stdout and not os.listdir()


def test_an_error_is_json_too() -> None:
    done = run("verify", THREE_CARS, "absent.json", "--json", status=2)
    assert json.loads(done.stdout) == {"ok": False, "error": done.stderr.removeprefix("lanefree: ").strip()}


def test_an_output_never_replaces_an_input() -> None:
    Path("mine.toml").write_text(THREE_CARS.read_text())
    assert "already uses that file" in run("plan", "mine.toml", "-o", "./mine.toml", status=2).stderr
    assert Path("mine.toml").read_text() == THREE_CARS.read_text()


@pytest.mark.parametrize("command", ["plan", "capacity"])
def test_an_unwritable_output_is_refused_before_any_work(command: str) -> None:
    Path("file").touch()
    done = run(command, PUBLISHED, "-o", "file/out", "--effort", 1000, status=3)
    assert done.stderr == "lanefree: file/out: cannot be written: Not a directory\n"
