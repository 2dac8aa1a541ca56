"""`sweep --study flow`."""

import csv
from pathlib import Path

from program import files_in, results_in, run, summary

STUDY = ["--controls", "reservation", "--duration", 200, "--replications", 2]
SWEEP = ["sweep", "--study", "flow", "--vary", "safety.time_gap=0,1", *STUDY]


def test_each_point_is_the_flow_study_there_however_the_work_is_shared():
    assert summary(*SWEEP, "-o", "whole")["computed"] == 2
    rows = list(csv.DictReader(Path("whole/sweep.csv").read_text().splitlines()))
    alone = summary("flow", "-o", "alone", "--set", "safety.time_gap=1", *STUDY)["controls"][0]
    assert [row["control"] for row in rows] == ["reservation"] * 2
    assert float(rows[0]["capacity"]) > float(rows[1]["capacity"]) == alone["capacity"]
    assert results_in(Path("whole"))["points"][1]["controls"][0]["movements"] == alone["movements"]

    assert len(summary(*SWEEP, "-o", "one", "--shard", "1/2")["missing"]) == 1
    run(*SWEEP, "-o", "two", "--shard", "2/2")
    run("report", "one", "two")
    assert summary(*SWEEP, "-o", "one")["reused"] == 2
    assert files_in(Path("one")) == files_in(Path("whole"))


def test_options_of_the_other_study_are_refused():
    assert "add --study flow" in run("sweep", "-o", "o", "--vary", "demand.speed=9", "--duration", 60, status=2).stderr
    assert "for batches" in run(*SWEEP, "-o", "o", "--vehicles", 3, status=2).stderr
    assert not Path("o").exists()
