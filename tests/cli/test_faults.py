"""A full disk, protected folders, links and awkward paths. Killed workers and rival runs are with their commands."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import pytest
from program import PATIENCE, PLAN_ONLY, PROGRAM, QUICK, THREE_CARS, files_in, results_in, run

AWKWARD = 'Zoë\'s "new" runs, 50% & $HOME; <é> {0}'
ONE_CAR = ["--vehicles", 1, *PLAN_ONLY]
WRITERS = {
    "plan": ["plan", THREE_CARS, "--effort", 0.1],
    "capacity": ["capacity", *ONE_CAR],
    "sweep": ["sweep", "--vary", "types.car.max_speed=20", *ONE_CAR],
}
OTHER_RESULTS = ["--set", "types.car.max_acceleration=2.5"]


def need_namespaces(*options):
    if subprocess.run(["unshare", *options, "true"], capture_output=True).returncode != 0:
        pytest.skip("this machine allows no user namespaces")


@pytest.fixture
def small_disk() -> Iterator[Path]:
    """8 MB of its own, mounted in a namespace that ends with the test."""
    need_namespaces("--map-root-user", "--mount")
    Path("disk").mkdir()
    script = "mount -t tmpfs -o size=8m none disk && cd disk && echo mounted && read -r _"
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
        assert holder.stdout.readline() == "mounted\n"
        yield Path(f"/proc/{holder.pid}/cwd")


def run_inside(disk: Path, *arguments, status=0):
    """In the disk's namespace, where the disk is the working folder."""
    enter = ["nsenter", "--target", disk.parent.name, "--user", "--mount", "--wd", "--preserve-credentials"]
    return run_under(enter, *arguments, status=status)


def run_unprivileged(*arguments, status=0):
    """Permissions do not bind root, except in a user namespace."""
    if os.geteuid() == 0:
        need_namespaces("--user")
    return run_under(["unshare", "--user"] if os.geteuid() == 0 else [], *arguments, status=status)


def run_under(wrapper, *arguments, status):
    command = [str(word) for word in (*wrapper, PROGRAM, *arguments, "--quiet")]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def fill(disk: Path, leaving: int) -> None:
    with open(disk / "ballast", "wb", buffering=0) as ballast:
        with suppress(OSError):
            while True:
                ballast.write(bytes(1 << 20))
        ballast.truncate(ballast.tell() - leaving)


def results_on(disk: Path) -> dict[str, bytes]:
    """A sweep's store may gain points."""
    return {name: data for name, data in files_in(disk).items() if name != "ballast" and "/store/" not in name}


@pytest.mark.parametrize(("command", "room"), [("plan", 0), ("capacity", 0), ("capacity", 200_000), ("sweep", 200_000)])
def test_a_full_disk_is_named_and_harms_nothing(small_disk: Path, command: str, room: int) -> None:
    writer = [*WRITERS[command], "-o", "out"]
    run_inside(small_disk, *writer)
    before = results_on(small_disk)
    fill(small_disk, leaving=room)  # with some room, it is the last file that fails: the page
    message = run_inside(small_disk, *writer, *OTHER_RESULTS, status=3).stderr
    assert message.startswith("lanefree: out") and message.endswith(": cannot be written: No space left on device\n")
    assert results_on(small_disk) == before

    (small_disk / "ballast").unlink()
    run_inside(small_disk, *writer, *OTHER_RESULTS)
    assert results_on(small_disk) != before


def test_a_full_standard_output_is_an_error() -> None:
    with open("/dev/full", "w") as full:
        command = [str(word) for word in (PROGRAM, *WRITERS["plan"], "-o", "plan.json", "--quiet")]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (
        3,
        "lanefree: standard output cannot be written: No space left on device\n",
    )


@pytest.mark.parametrize(
    ("command", "protected"),
    [
        ("plan", "."),
        ("plan", "out"),
        ("capacity", "out"),
        ("capacity", "out/plans"),
        ("sweep", "out/points/0000/plans"),
    ],
)
def test_a_protected_place_is_named_and_nothing_changes(command: str, protected: str) -> None:
    writer = [*WRITERS[command], "-o", "out"]
    run(*writer)
    before = results_on(Path())
    Path(protected).chmod(0o555)
    message = run_unprivileged(*writer, *OTHER_RESULTS, status=3).stderr
    Path(protected).chmod(0o755)
    assert message == f"lanefree: {'out' if protected == '.' else protected}: cannot be written: Permission denied\n"
    assert results_on(Path()) == before


def test_an_output_goes_through_a_link() -> None:
    Path("latest.json").symlink_to("runs/plan.json")
    run(*WRITERS["plan"], "-o", "latest.json")
    assert Path("latest.json").is_symlink()
    run("verify", THREE_CARS, "runs/plan.json")


def test_a_plan_can_be_added_to_a_log_through_its_descriptor() -> None:
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        run(*WRITERS["plan"], "-o", f"/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
    earlier, _, plan = Path("log").read_text().partition("\n")
    assert earlier == "earlier" and len(json.loads(plan)["vehicles"]) == 3


def test_awkward_paths_work_everywhere() -> None:
    folder = Path(AWKWARD).absolute()
    folder.mkdir()
    scenario, plan, out = (folder / f"{AWKWARD}{ending}" for ending in (".toml", ".json", ""))
    shutil.copy(THREE_CARS, scenario)
    there = {"cwd": folder, "env": os.environ | {"TMPDIR": str(folder), "HOME": str(folder), "LC_ALL": "C"}}

    run("plan", scenario, "-o", plan, "--effort", 0.1, **there)
    run("verify", scenario, plan, "--report", f"{AWKWARD}.html", **there)
    assert json.loads(run("export", scenario, plan, "-o", f"{out}.csv", "--json").stdout)["output"] == f"{out}.csv"
    run("capacity", scenario, "-o", out, "--controls", "lane-free,webster", *QUICK, **there)
    run("report", out, **there)
    assert all(control["capacity"] > 0 for control in results_in(out)["controls"])

    # SUMO reads a comma in a path as a list, so it is started inside the folder.
    [configuration] = (out / "sumo").glob("*.sumocfg")
    replay = ["sumo", "-c", configuration.name, "--xml-validation", "never", "--duration-log.statistics"]
    assert "Inserted: 3" in subprocess.run(replay, cwd=out / "sumo", capture_output=True, text=True).stdout

    for shard in (1, 2):
        grid = ["--vary", "types.car.max_speed=20,25", "--shard", f"{shard}/2"]
        run("sweep", scenario, "-o", f"{out} {shard}", *grid, *ONE_CAR, **there)
    run("report", f"{out} all", f"{out} 1", f"{out} 2", **there)
    assert len(results_in(Path(f"{out} all"))["points"]) == 2
