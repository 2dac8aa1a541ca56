import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
from distributed import Client, LocalCluster
from support import PATIENCE, QUICK, files_in

import lanefree

SPEED = "types.car.max_speed"
VARY = {SPEED: [8, 15, 20, 25, 30]}  # 8 m/s is under the start speed
PLANNED = {"controls": "lane-free", "vehicles": 2, "effort": 0.1}
BOTH = PLANNED | {"controls": ["lane-free", "webster"]}


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    return lanefree.sweep(QUICK, tmp_path_factory.mktemp("planned"), VARY, **PLANNED)


@pytest.fixture
def cluster(tmp_path):
    """A scheduler, and two worker processes that each have a folder of their own, on loopback."""
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=0, host="127.0.0.1", protocol="tcp", **quiet) as scheduler, Client(scheduler) as client:
        start = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        start += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        start += ["--no-nanny", "--nthreads", "1"]
        workers = {}
        try:
            for folder in (tmp_path / "one", tmp_path / "other"):
                folder.mkdir()
                environment = os.environ | {"TMPDIR": str(folder)}
                workers[folder] = subprocess.Popen(start, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
            client.wait_for_workers(2, timeout=PATIENCE)
            yield client, workers
        finally:
            for worker in workers.values():
                worker.kill()
                worker.wait()


def kill_one_at_work(workers, sweep):
    """A worker has a scratch folder only while it computes a point. Stopping it first makes sure that it still is."""
    while not sweep.done():
        for folder, worker in workers.items():
            if not list(folder.glob("lanefree-*")):
                continue
            worker.send_signal(signal.SIGSTOP)
            os.waitpid(worker.pid, os.WUNTRACED)
            at_work = list(folder.glob("lanefree-*"))
            worker.send_signal(signal.SIGKILL if at_work else signal.SIGCONT)
            if at_work:
                return True
        time.sleep(0.002)
    return False


def test_dask_equals_the_local_run_even_when_a_worker_is_killed(planned, cluster):
    client, workers = cluster
    two_points, news = {SPEED: [15, 20]}, []
    lanefree.sweep(QUICK, "local", two_points, **BOTH)
    lanefree.sweep(QUICK, "whole", two_points, executor=client.get_executor(), threads=1, progress=news.append, **BOTH)
    assert files_in("whole") == files_in("local")
    assert [progress.share_done for progress in news] == [0.5, 1, 1]

    with ThreadPoolExecutor() as threads:
        sweep = threads.submit(lanefree.sweep, QUICK, "broken", VARY, executor=client, threads=1, **PLANNED)
        assert kill_one_at_work(workers, sweep)
        assert sweep.result(PATIENCE).computed == 4
    assert len(client.nthreads()) == 1
    assert files_in("broken") == files_in(planned.folder)


def test_the_table_and_a_points_plan(planned):
    frame = pd.DataFrame(planned.table).set_index(SPEED)
    assert "batch.speed" in frame.loc[8, "error"] and frame["error"].isna().sum() == 4
    assert frame.loc[15, "capacity"] < frame.loc[20, "capacity"]
    assert lanefree.verify(*planned.plan(point=1)).score.crossing_time == frame.loc[15, "crossing_time"]


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_the_standard_pools_equal_the_local_run(planned, pool):
    with pool(2) as executor:
        assert lanefree.sweep(QUICK, "out", VARY, executor=executor, **PLANNED).computed == 4
    assert files_in("out") == files_in(planned.folder)


def test_points_lost_with_a_pool_are_tried_again(planned):
    dying = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=os._exit, initargs=(1,))
    with dying, pytest.raises(lanefree.EnvironmentFailure, match=r"(?s)^4 points failed.*BrokenProcessPool"):
        lanefree.sweep(QUICK, "out", VARY, executor=dying, **PLANNED)
    assert lanefree.sweep(QUICK, "out", VARY, **PLANNED).computed == 4
    assert files_in("out") == files_in(planned.folder)


def test_ctrl_c_keeps_the_finished_points_and_frees_the_folder(planned):
    with ThreadPoolExecutor(1) as executor, pytest.raises(KeyboardInterrupt):
        press = {"progress": lambda _: signal.raise_signal(signal.SIGINT)}
        lanefree.sweep(QUICK, "out", VARY, executor=executor, **press, **PLANNED)
    assert lanefree.sweep(QUICK, "out", VARY, **PLANNED).reused == 1
    assert files_in("out") == files_in(planned.folder)


def test_a_worker_with_another_sumo_is_refused(monkeypatch):
    package = Path(lanefree.__file__).parent
    shutil.copytree(package, "other/lanefree")
    for beside in ("lanefree.libs", "sumo"):
        Path("other", beside).symlink_to(package.parent / beside)
    Path("other/lanefree/lanefree-netconvert").write_text("#!/bin/sh\necho netconvert 9.9.9\n")
    monkeypatch.syspath_prepend(Path("other").absolute())
    elsewhere = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    with elsewhere, pytest.raises(lanefree.EnvironmentFailure, match=r"with SUMO 9\.9\.9.*install the same"):
        lanefree.sweep(QUICK, "out", {SPEED: [20]}, executor=elsewhere, **BOTH)


def test_the_papers_grid_can_be_narrowed():
    preset = lanefree.paper_sweep(QUICK)
    assert [len(values) for values in preset["vary"].values()] == [8, 3, 2]
    vary = {keys: values[-1:] for keys, values in preset["vary"].items()}
    axes = lanefree.sweep(QUICK, "out", vary, **PLANNED).summary["axes"]
    assert axes[1]["tied_keys"] == ["types.car.max_deceleration"]


def test_a_sweep_of_flows_is_the_same_on_dask(cluster):
    options = {"study": "flow", "controls": "reservation", "duration": 60, "replications": 1, "find_capacity": False}
    arguments = {"vary": {"demand.volume": [500, 2000]}, **options}
    here = lanefree.sweep(lanefree.Scenario(), "here", **arguments)
    lanefree.sweep(lanefree.Scenario(), "there", executor=cluster[0], **arguments)
    assert files_in("here") == files_in("there")
    light, heavy = here.frame()["mean_delay"]
    assert light < heavy
