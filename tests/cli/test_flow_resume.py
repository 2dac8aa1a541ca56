"""A flow study that is stopped, or loses a SUMO worker, goes on where it was. And `--quick`."""

import os
import signal
from pathlib import Path

import pytest
from program import files_in, results_in, run, sumo_workers

SHORT = ["--no-capacity", "--duration", "1200", "--replications", "2", "--set", "demand.volume=600"]
STUDY = ["flow", "--controls", "max-pressure,webster,reservation", *SHORT]


def figures_in(folder):
    """The report shows the timings, which depend on the machine."""
    return {name: data for name, data in files_in(folder).items() if name not in ("timing.json", "report.html")}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    run(*STUDY, "-o", folder, "--threads", 2)
    return folder


def start_and_await_a_figure(start):
    process = start(*STUDY, "-o", "out", "--threads", 1)
    assert "max-pressure: mean delay" in next(line for line in process.stderr if "delay" in line)
    return process


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_study_resumes_to_the_same_bytes(whole, start, stop):
    process = start_and_await_a_figure(start)
    process.send_signal(stop)
    assert process.wait() == -stop and not Path("out/results.json").exists()
    assert run(*STUDY, "-o", "out").stderr.count("kept from an earlier run") == 1
    assert figures_in(Path("out")) == figures_in(whole)


def test_a_dead_worker_costs_only_its_own_control(whole, start):
    process = start_and_await_a_figure(start)
    os.kill(sumo_workers(process)[0], signal.SIGKILL)
    assert "webster has no figures, as a SUMO worker died" in process.stderr.read() and process.wait() == 3
    assert [control["name"] for control in results_in(Path("out"))["controls"] if control["failure"]] == ["webster"]
    assert run(*STUDY, "-o", "out").stderr.count("kept from an earlier run") == 2
    assert figures_in(Path("out")) == figures_in(whole)


def test_a_quick_study_is_marked_as_rough(whole):
    done = run("flow", "-o", "out", "--quick", "--controls", "reservation")
    assert done.stdout.startswith("ROUGH") and "check it" not in done.stdout
    results = results_in(Path("out"))
    assert results["rough"] and "rough" not in results_in(whole)
    assert results["controls"][0]["capacity"] == pytest.approx(2680, rel=0.1)
    assert run("verify", "out/scenario.toml", "out/plans/reservation.json")
