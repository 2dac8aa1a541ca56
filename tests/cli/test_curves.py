"""What a flow says of its pedestrians, and the sweeps along the automated share and the pedestrian flow."""

import csv
from pathlib import Path

from program import files_in, results_in, run, summary
from test_schemas import assert_fits

SHORT = ["--duration", 60, "--warm-up", 10, "--replications", 1, "--no-capacity", "--set", "demand.volume=600"]


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_a_flow_gives_each_crossings_service_beside_the_vehicles():
    people = ["--set", "demand.pedestrians={S = 600, E = 300}"]
    text = run("flow", "-o", "out", "--controls", "conflict-point", *people, *SHORT).stdout
    control = results_in(Path("out"))["controls"][0]
    assert_fits("results", None, Path("out/results.json"))
    rows = {row["leg"]: row for row in rows_of("out/crossings.csv")}
    assert {leg: float(row["volume"]) for leg, row in rows.items()} == {"S": 600, "E": 300, "all": 900}
    assert 0 < float(rows["all"]["mean_delay"]) == control["pedestrians"]["mean_delay"] < 60
    assert f"{control['pedestrians']['mean_delay']:.1f}  {control['pedestrians']['level_of_service']}" in text
    assert f"{control['tracking']['least_pedestrian_gap']:.2f}" in text and "under errors" not in text

    run("export", "out/scenario.toml", "out/plans/conflict-point.json", "-o", "plan.csv")
    run("export", "out/traces/conflict-point.json", "-o", "trace.csv")
    assert {row["kind"] for row in rows_of("plan.csv")} == {"", "pedestrian"}
    assert {"green", "yellow"} <= {row["walk_signal"] for row in rows_of("trace.csv")}


def test_the_pedestrian_curve_gives_every_leg_each_flow():
    options = ["--controls", "conflict-point", "--set", "demand.pedestrians={S = 5}", "--preset", "realistic"]
    points = summary("sweep", "-o", "out", "--preset", "pedestrians", *options, *SHORT)["points"]
    controls = [point["controls"][0] for point in points]
    assert [control.get("pedestrians", {}).get("volume") for control in controls] == [None, 200, 800, 2400]
    assert all(control["tracking"]["error_along"]["most"] > 0 for control in controls)
    assert float(rows_of("out/sweep.csv")[3]["pedestrian_delay"]) == controls[3]["pedestrians"]["mean_delay"]


def test_a_control_that_ignores_the_share_is_studied_once_however_the_work_is_shared():
    shares = ["--vary", "demand.automated_share=0,0.5,1", "--controls", "mixed,webster"]
    sweep = ["sweep", "--preset", "automation", *shares, *SHORT]
    assert "cannot be judged at any automated share" in run(*sweep, "-o", "whole").stdout
    assert_fits("results", None, Path("whole/results.json"))
    points = [{one["name"]: one for one in point["controls"]} for point in results_in(Path("whole"))["points"]]
    assert points[2]["webster"] == points[0]["webster"] | {"studied_at": 0}
    assert len(list(Path("whole").glob("store/*/traces/webster.json"))) == 1
    assert points[0]["mixed"]["overall"] != points[2]["mixed"]["overall"]

    run(*sweep, "-o", "two", "--shard", "2/2")
    assert [bool(row["mean_delay"]) for row in rows_of("two/sweep.csv")] == [False, True]
    run(*sweep, "-o", "one", "--shard", "1/2")
    run("report", "one", "two")
    assert files_in(Path("one")) == files_in(Path("whole"))


def test_presets_that_do_not_go_together_are_refused():
    def refusal(*options):
        return run("sweep", "-o", "out", "--preset", "automation", *options, status=2).stderr

    assert "already sets the grid" in refusal("--preset", "pedestrians")
    assert "is for a flow" in refusal("--study", "capacity")
    assert "only the control mixed reads" in refusal("--controls", "webster")
    assert not Path("out").exists()
