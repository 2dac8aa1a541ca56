"""A flow's page shows the rivals' layouts and ceilings, what was driven under errors, and a sweep of flows."""

import pytest
from playwright.sync_api import expect
from report_tools import csv_rows, downloaded, edited_copy, lanefree, results_of

SHORT = ["--no-capacity", "--duration", "40", "--warm-up", "10", "--replications", "1", "--quiet"]


@pytest.fixture(scope="module")
def rivals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rivals")
    lanefree("flow", "-o", folder, "--controls", "lane-free-restriped,roundabout,scheduled", *SHORT)
    return folder


def test_draws_the_layouts_that_the_rivals_chose(visit, rivals):
    page = visit(rivals)
    signal = page.locator(".layout[data-control=best-signal-cav]")
    expect(signal.locator(".marking.lane")).to_have_count(4)  # a second lane in, on each leg
    expect(signal.locator(".tip")).to_have_count(12)
    expect(signal).to_contain_text("At capacity the cycle is")
    controls = {control["name"]: control for control in results_of(rivals)["controls"]}
    radius = page.locator(".layout[data-control=roundabout] .circulatory").get_attribute("r")
    assert float(radius) == controls["roundabout"]["roundabout"]["outer_radius"]
    restriped = (rivals / controls["lane-free-restriped"]["scenario"]).read_text()
    assert restriped.count("lanes_in = 2") == 4


def test_shows_a_capacity_up_to_its_ceiling_and_a_users_failure(visit, rivals, tmp_path):
    def edit(results):
        results["controls"][0].update(capacity=12000, ceiling=16000, ceiling_reason="The gates are full.")
        own = {"name": "mine", "scenario": "scenario.toml", "movements": [], "points": [], "runs": 0}
        results["controls"].append(own | {"failure": "it threw no such lane"})

    page = visit(edited_copy(rivals, tmp_path, edit))
    expect(page.locator("#ceilings td")).to_contain_text(["16,000", "75%", "The gates are full."])
    expect(page.locator("#answer tr", has_text="mine")).to_contain_text("Failed: it threw no such lane")


def test_shows_what_was_driven_over_its_plan_and_flags_contacts(visit, tmp_path):
    options = ["--preset", "realistic", "--controls", "conflict-point", "--breakdowns", "2"]
    lanefree("flow", "-o", tmp_path / "run", *options, *SHORT)
    page = visit(edited_copy(tmp_path / "run", tmp_path / "copy", lambda run: run["controls"][0].update(contacts=2)))
    expect(page.locator("#flags")).to_contain_text("2 contacts in")
    expect(page.locator("#assumptions")).to_contain_text("Planned vehicles drive with errors")
    expect(page.locator("#breakdowns tbody tr").first).to_contain_text("of 2")
    planned, driven = (page.locator(f".stage {part}[display=inline]").count() for part in (".vehicle", ".driven"))
    assert planned > 0 and abs(planned - driven) <= 1


def test_a_sweep_of_flows_charts_capacity_against_the_size_of_the_errors(visit, tmp_path):
    options = ["--preset", "realistic", "--vary", "errors.scale=0,2", "--controls", "reservation", "--duration", "200"]
    lanefree("sweep", "--study", "flow", "-o", tmp_path, *options, "--replications", "1", "--quiet")
    page = visit(tmp_path)
    expect(page.locator("h1")).to_contain_text("size of the errors")
    ideal, worse = (point["controls"][0]["capacity"] for point in results_of(tmp_path)["points"])
    assert ideal > worse
    assert [float(row["capacity"]) for row in csv_rows(downloaded(page, "capacity-trend", "CSV"))] == [ideal, worse]
