"""Roundabouts at awkward real junctions."""

from pathlib import Path

import pytest
from program import results_in, run

FAULTS = Path(__file__).parents[1] / "cases/faults"
SHORT = ["--no-capacity", "--duration", "200", "--replications", "1", "--quiet"]


@pytest.mark.parametrize(
    "name",
    [
        "bologna-acosta-1",  # drivers are held back during their start delay
        "bologna-pasubio-0",  # an entry is almost tangent to the ring
        "bologna-pasubio-27",  # the lanes that are left cannot hold the scenario's batch
    ],
)
def test_runs_without_a_collision_and_saves_a_layout_that_loads(name):
    run("flow", FAULTS / f"{name}.toml", "-o", "out", "--controls", "roundabout", *SHORT)
    (control,) = results_in(Path("out"))["controls"]
    assert (control["collisions"], control["gridlocks"]) == (0, 0) and control["left"] > 20
    run("flow", Path("out", control["scenario"]), "-o", "again", "--controls", "roundabout", *SHORT)
    assert results_in(Path("again"))["controls"][0]["roundabout"] == control["roundabout"]
