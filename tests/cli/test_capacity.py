"""capacity, signal and report."""

import csv
import os
import resource
import shutil
import signal
from pathlib import Path

import pytest
from program import (
    ENDLESS_SIGNALS,
    PLAN_ONLY,
    QUICK,
    THREE_CARS,
    Starter,
    await_progress,
    files_in,
    living,
    referee,
    results_in,
    run,
    summary,
    sumo_workers,
    wait_until,
)

STUDY = ["capacity", "--vehicles", "3,5", "--seed", "7", *QUICK]


@pytest.fixture(scope="module")
def study(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("study") / "résumé, 'one'"
    done = run(*STUDY, "-o", folder)
    assert "Ratio" in done.stdout and "T_min" in done.stdout and "3 vehicles, lane-free" in done.stderr
    return folder


@pytest.fixture
def earlier(study: Path) -> Path:
    return Path(shutil.copytree(study, "out"))


def test_results_agree_with_themselves_and_the_table(study: Path) -> None:
    results = results_in(study)
    assert (results["kind"], results["seed"]) == ("capacity", 7)
    assert results["scenario"]["signals"]["replications"] == 2
    names = [control["name"] for control in results["controls"]]
    assert names == ["lane-free", "max-pressure", "webster", "max-pressure-cav", "webster-cav"]
    rows = iter(csv.DictReader((study / "throughput.csv").read_text().splitlines()))
    for control in results["controls"]:
        assert [point["vehicles"] for point in control["points"]] == [3, 5]
        assert control["capacity"] == max(point["throughput"] for point in control["points"])
        for point, row in zip(control["points"], rows, strict=False):
            assert point["throughput"] == pytest.approx(3600 * point["vehicles"] / point["crossing_time"])
            assert (row["control"], float(row["throughput"])) == (control["name"], point["throughput"])
    assert list(study.glob("sumo/*.sumocfg"))


def test_the_referee_accepts_every_stored_plan(study: Path) -> None:
    for point in results_in(study)["controls"][0]["points"]:
        verdict = referee(study / point["scenario"], study / point["plan"])
        assert (verdict["vehicles"], verdict["crossing_time"]) == (point["vehicles"], point["crossing_time"])


def test_one_thread_gives_the_same_bytes(study: Path) -> None:
    assert not run(*STUDY, "-o", "out", "--threads", 1, "--quiet").stderr
    assert files_in(Path("out")) == files_in(study)


def test_report_writes_the_same_page_again(study: Path, earlier: Path) -> None:
    (earlier / "report.html").unlink()
    run("report", earlier)
    assert files_in(earlier) == files_in(study)


def test_signal_runs_the_same_batch_as_the_study(study: Path) -> None:
    options = ["--vehicles", 5, "--seed", 7, "--controls", "webster", "--set", "signals.replications=2"]
    results = summary("signal", "-o", "out", *options)
    assert results["kind"] == "signal"
    [point] = results["controls"][0]["points"]
    assert point == results_in(study)["controls"][2]["points"][1]
    run("export", Path("out") / point["trace"], "-o", "cars.xml")
    assert "<vehicle " in Path("cars.xml").read_text()


def test_a_new_study_replaces_ours_and_keeps_the_users_files(earlier: Path) -> None:
    (earlier / "plans/notes.txt").write_text("mine")
    [control] = summary("capacity", THREE_CARS, "-o", earlier, *PLAN_ONLY)["controls"]
    assert "lists only 3 vehicles" in control["stop_detail"]
    assert control["capacity"] < control["ceiling"] < 1.01 * control["capacity"]
    assert sorted(os.listdir(earlier / "plans")) == ["03.json", "03.toml", "notes.txt"]
    assert not (earlier / "traces").exists()


def test_the_dual_solver_gives_a_repeatable_study() -> None:
    for folder in ("one", "other"):
        results = summary("capacity", "-o", folder, "--vehicles", "1:2", "--controls", "lane-free", "--solver", "dual")
    assert results["solver"] == "dual" and results["controls"][0]["vehicles"] == 2
    assert files_in(Path("one")) == files_in(Path("other"))


def test_without_sumo_only_signals_fail() -> None:
    no_sumo = os.environ | {"LANEFREE_SUMO_WORKER": "absent"}
    message = run("capacity", "-o", "out", status=3, env=no_sumo).stderr
    assert message.startswith("lanefree: ") and "apt install sumo" in message and "--controls lane-free" in message
    assert not os.listdir()
    run("capacity", "-o", "out", "--vehicles", 3, *PLAN_ONLY, env=no_sumo)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_study_leaves_no_trace(study: Path, earlier: Path, start: Starter, stop: signal.Signals) -> None:
    process = start("capacity", "-o", earlier, *ENDLESS_SIGNALS)
    await_progress(process)
    workers = sumo_workers(process)
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)  # Ctrl-C goes to the whole group
    assert process.communicate()[1].endswith("lanefree: interrupted\n")
    assert process.returncode == -stop
    assert not living().keys() & workers
    assert files_in(earlier) == files_in(study)


def test_a_killed_worker_is_an_error_that_harms_nothing(study: Path, earlier: Path, start: Starter) -> None:
    process = start("capacity", "-o", earlier, *ENDLESS_SIGNALS)
    await_progress(process)
    workers = sumo_workers(process)
    os.kill(workers[0], signal.SIGKILL)
    assert "SUMO" in process.communicate()[1]
    assert process.returncode == 3
    assert not living().keys() & workers
    assert files_in(earlier) == files_in(study)


def test_a_second_run_is_refused_until_the_first_is_gone(start: Starter) -> None:
    first = start("capacity", "-o", "out", *ENDLESS_SIGNALS)
    await_progress(first)
    workers = sumo_workers(first)
    second = ["capacity", "-o", "out", "--vehicles", 3, *PLAN_ONLY]
    assert "another run of lanefree is using this folder" in run(*second, status=3).stderr
    first.kill()
    first.wait()
    run(*second)
    assert [name for name in os.listdir("out") if name.startswith(".")] == [".lanefree-files"]
    wait_until(lambda: not living().keys() & workers)


def test_a_failed_write_harms_nothing(study: Path, earlier: Path) -> None:
    def small_files_only() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))  # the page is larger

    done = run("capacity", "-o", earlier, "--vehicles", 4, *PLAN_ONLY, status=3, preexec_fn=small_files_only)
    assert "cannot be written" in done.stderr
    assert files_in(earlier) == files_in(study)
