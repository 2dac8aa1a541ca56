"""The page shows pedestrians and mixed traffic, and the curves of capacity against each."""

import json

import pytest
from playwright.sync_api import expect
from report_tools import csv_rows, downloaded, edited_copy, lanefree, number_in, results_of

SHORT = ["--no-capacity", "--duration", "60", "--warm-up", "20", "--replications", "1", "--quiet"]


@pytest.fixture(scope="module")
def people(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people")
    lanefree("flow", "-o", folder, "--controls", "conflict-point", "--set", "demand.pedestrians=400", *SHORT)
    return folder


@pytest.fixture(scope="module")
def shares(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shares")
    options = ["--vary", "demand.automated_share=0,0.5,1", "--controls", "mixed,webster"]
    lanefree("sweep", "-o", folder, "--preset", "automation", *options, *SHORT)
    return folder


def test_gives_the_pedestrians_figures_and_assumes_no_errors(visit, people):
    page = visit(people)
    control = results_of(people)["controls"][0]
    longest = page.locator("#pedestrians [data-label=Longest]").inner_text()
    assert number_in(longest) == pytest.approx(control["pedestrians"]["longest_delay"], abs=0.051)
    gap = page.locator("#driven [data-label='Least gap to a pedestrian (m)']").inner_text()
    assert number_in(gap) == pytest.approx(control["tracking"]["least_pedestrian_gap"], abs=0.0051)
    expect(page.locator("#assumptions")).to_contain_text("a walk signal within 60")
    expect(page.locator("main")).not_to_contain_text("with errors")
    expect(page.locator(".stage .driven")).to_have_count(0)


def test_replays_people_under_their_walk_signals(visit, people):
    page = visit(people)
    trace = json.loads((people / "traces/conflict-point.json").read_text())
    expect(page.locator(".stage .zebra")).to_have_count(4)
    for change in trace["walk_signals"][0]["changes"][1:4]:
        step = int(change["time"] / trace["step"]) + 1
        page.get_by_label("Time", exact=True).fill(f"{step * trace['step']:g}")
        expect(page.locator(".stage .walk-signal").first).to_have_attribute("data-light", change["light"])
        on_foot = [one for one in trace["vehicles"] if one.get("kind") == "pedestrian"]
        present = sum(0 <= step - one["first_step"] < len(one["x"]) for one in on_foot)
        expect(page.locator(".stage .pedestrian[display=inline]")).to_have_count(present)
    expect(page.locator("#people-legend")).to_contain_text("Pedestrian")


def test_tells_human_drivers_from_automated_ones(visit, shares):
    page = visit(shares)
    kinds = [one["kind"] for one in json.loads((shares / "points/0001/traces/mixed.json").read_text())["vehicles"]]
    mixed, signal = page.locator(".stage").all()
    expect(mixed.locator(".human")).to_have_count(kinds.count("human"))
    expect(mixed.locator(".car")).to_have_count(kinds.count("automated"))
    assert signal.locator(".human").count() > 0 == signal.locator(".car").count()
    expect(page.locator("#people-legend")).to_contain_text("Human driver")


def test_charts_capacity_against_the_share_with_the_signal_as_a_level(visit, shares, tmp_path):
    def edit(results):
        for point, mixed in zip(results["points"], (2000, 2500, 8000), strict=True):
            for control in point["controls"]:
                capacity = mixed if control["name"] == "mixed" else 2100
                control.update(capacity=capacity, capacity_interval=[capacity - 100, capacity + 100])
        results["break_even"][0]["sentence"] = "It pays from 50% up."

    page = visit(edited_copy(shares, tmp_path, edit))
    expect(page.locator("h1")).to_contain_text("2,000 veh/h at 0% automation, and 8,000 veh/h at 100% automation")
    expect(page.locator("#break-even")).to_have_text("It pays from 50% up.")
    expect(page.locator("#capacity-curve .mark-rect path")).to_have_count(1)
    rows = csv_rows(downloaded(page, "capacity-curve", "CSV"))
    assert [row["capacity_low"] for row in rows if row["control"] == "mixed"] == ["1900", "2400", "7900"]
