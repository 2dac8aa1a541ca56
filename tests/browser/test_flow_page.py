"""A flow's page shows its stored figures, on a road of any shape."""

import json
import math

import pytest
from playwright.sync_api import expect
from report_tools import ROOT, csv_rows, downloaded, edited_copy, lanefree, number_in, results_of

# Left-hand traffic on three legs, one with a median and two lanes each way.
FORK = """format_version = 1
[intersection]
left_hand = true
[legs.S]
direction = -1.5708
lanes_in = 2
lanes_out = 2
median = 2.0
[legs.B]
street = "<b>Mill Lane</b>"
direction = 0.5
[legs.C]
direction = 2.6
[safety]
time_gap = 0.2
[demand]
volume = 900
"""


@pytest.fixture(scope="module")
def fork(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fork")
    (folder / "fork.toml").write_text(FORK)
    options = ["--controls", "lane-free,conflict-point,webster", "--no-capacity", "--duration", "60", "--warm-up", "20"]
    lanefree("flow", folder / "fork.toml", "-o", folder, *options, "--replications", "1", "--quiet")
    return folder


@pytest.fixture(scope="module")
def own_signal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    options = ["--controls", "webster,fixed-time", "--no-capacity", "--duration", "60", "--replications", "1"]
    lanefree("flow", ROOT / "examples/own-signal.toml", "-o", folder, *options, "--warm-up", "20", "--quiet")
    return folder


def with_capacities(results):
    for control, capacity in zip(results["controls"], (6000, 7500, 1500), strict=True):
        control["capacity"], control["capacity_interval"] = capacity, [capacity - 1000, capacity + 1000]
        control["points"].append({"offered": 1.2 * capacity, "served": capacity, "mean_delay": 99, "runs": 1})


def test_answers_first_whichever_control_wins(visit, fork, tmp_path):
    page = visit(edited_copy(fork, tmp_path, with_capacities))
    expect(page.locator("h1")).to_contain_text("6,000 veh/h: 4.00 times what the best signal control does, and 0.80")
    expect(page.locator("#steps dd")).to_contain_text(["1,500", "5.00× the step before", "the intervals overlap"])
    assert len(csv_rows(downloaded(page, "served", "CSV"))) == 6
    assert len(csv_rows(downloaded(page, "delay", "CSV"))) == 3


def test_shows_each_controls_movements_and_the_assumptions(visit, fork):
    page = visit(fork)
    expect(page.locator("h1")).to_contain_text("At 900 veh/h, mean delay is")
    page.locator("#movements select").select_option(label="Webster, human")
    shown = page.locator("#movements tr", has_text="Junction").locator("[data-label='Mean delay (s)']").inner_text()
    assert number_in(shown) == pytest.approx(results_of(fork)["controls"][2]["overall"]["mean_delay"], abs=0.051)
    for words in ("3 legs", "B (<b>Mill Lane</b>)", "a median of 2 m", "keeps left", "0.2 s early or late", "Jerk is"):
        expect(page.locator("#assumptions")).to_contain_text(words)


def test_flags_the_figures_of_a_control_that_had_mishaps(visit, fork, tmp_path):
    def with_mishaps(results):
        with_capacities(results)
        results["controls"][2].update(runs=9, gridlocks=1, collisions=3)

    page = visit(edited_copy(fork, tmp_path, with_mishaps))
    rows = page.locator("#answer tbody tr")
    assert [row.locator(".flag").count() for row in rows.all()] == [0, 0, 2]  # its capacity and its delay
    delays = page.locator("#approaches tbody tr").last.locator("td:not(.blank)")
    assert delays.count() == delays.locator(".flag").count() > 1
    expect(page.locator("#flags")).to_contain_text("Webster with human drivers had 1 gridlock and 3 collisions in 9")


def test_says_which_capacity_is_withheld_and_shows_its_checks(visit, fork, tmp_path):
    def with_one_withheld(results):
        with_capacities(results)
        under, over = ({"offered": offered, "growth": 0.09, "runs": 4} for offered in (1410, 1590))
        check = {"search_duration": 3600, "estimate": 1500, "passed": False, "under": under, "over": over}
        results["controls"][2].update(capacity=None, capacity_withheld="a queue kept growing", capacity_checks=[check])

    page = visit(edited_copy(fork, tmp_path, with_one_withheld))
    expect(page.locator("#answer tbody tr").last).to_contain_text("Withheld")
    expect(page.locator("#withheld")).to_contain_text("for Webster with human drivers: a queue kept growing")
    expect(page.locator("#checks td")).to_contain_text(["1,500", "growth 9.0% in 4 runs", "Failed"])


def test_shows_the_junctions_own_signal_and_each_approach(visit, own_signal):
    page = visit(own_signal)
    expect(page.locator("#own-signal")).to_contain_text("the cycle is 70.0 s")  # 8 + 4 + 26 + 4, and 22 + 6
    expect(page.locator("#own-signal")).to_contain_text("NBR, SBR may turn on red")
    last_phase = page.locator("#own-signal tbody tr").last.locator("td")
    expect(last_phase).to_have_text(["2", "1", "EBT, EBR, WBT, WBR", "EBL, WBL", "22.0", "4.0", "2.0"])
    overall = results_of(own_signal)["controls"][1]["overall"]
    words = f"{overall['mean_delay']:.1f} s (level {overall['level_of_service']}) at fixed times"
    expect(page.locator("#today-service")).to_contain_text(words)
    today = page.locator("#approaches tr", has_text="Today’s signal")
    for approach in results_of(own_signal)["controls"][1]["approaches"]:
        shown = today.locator(f"[data-label^={approach['approach']}]").inner_text()
        assert f"{approach['mean_delay']:.1f}" in shown and approach["level_of_service"] in shown


def test_sets_each_capacity_against_todays_and_names_what_limits_it(visit, own_signal, tmp_path):
    def with_limits(results):
        results["scenario"]["demand"]["peak_hour_factor"] = 0.9
        results["controls"][0].update(capacity=3000, critical_movements=["EBR", "EBT", "EBL", "NBL"])
        results["controls"][1].update(capacity=2400, critical_movements=["SBT", "SBR"])

    page = visit(edited_copy(own_signal, tmp_path, with_limits))
    expect(page.locator("#answer [data-label='Over today']")).to_have_text(["1.25×", "–"])
    expect(page.locator("#answer [data-label='Limited by']")).to_have_text(["NBL, EB", "SBT, SBR"])
    expect(page.locator("#movements tbody th")).to_contain_text(["NBL", "NBT", "NBR"])
    expect(page.locator("body")).to_contain_text("the hour’s 1,800 over a peak hour factor of 0.90")


def test_opens_the_results_of_the_first_release(visit, tmp_path):
    page = visit(edited_copy(ROOT / "tests/fixtures/v1/flow", tmp_path, lambda results: None))
    expect(page.locator("#movements")).to_contain_text("Junction")
    expect(page.locator("#approaches")).to_have_count(0)


def test_paints_the_road_and_colours_vehicles_by_their_leg(visit, fork):
    page = visit(fork)
    stage = page.locator(".stage").first
    assert [stage.locator(f".marking.{kind}").count() for kind in ("lane", "centre", "stop")] == [2, 2, 3]
    ends = [point.split(",") for point in stage.locator(".marking.stop").first.get_attribute("points").split()]
    assert sorted(float(x) for x, _ in ends) == pytest.approx([-11, -1], abs=0.01)

    legs = {movement["movement"]: movement["from"] for movement in results_of(fork)["controls"][0]["movements"]}
    colours = {
        (legs[vehicle.get_attribute("data-id").rpartition("-")[0]], vehicle.locator(".car").get_attribute("fill"))
        for vehicle in stage.locator(".vehicle").all()
    }
    assert len(colours) == len({colour for _, colour in colours}) == 3


def test_a_flows_plan_is_replayed_around_its_fault(visit, fork, tmp_path):
    files = [fork / "scenario.toml", fork / "plans/lane-free.json"]
    lanefree("verify", *files, "--report", tmp_path / "report.html")
    plan = json.loads(files[1].read_text())
    expect(visit(tmp_path).locator("h1")).to_contain_text(f"holds: {len(plan['vehicles'])} vehicles")

    plan["vehicles"].append(plan["vehicles"][-1] | {"id": "twin"})
    (tmp_path / "twin.json").write_text(json.dumps(plan))
    lanefree("verify", files[0], tmp_path / "twin.json", "--report", tmp_path / "report.html", status=1)
    page = visit(tmp_path)
    expect(page.locator("#replay")).to_contain_text(f"from {math.floor(plan['crossing_time'] - 60)} s into the plan")
    expect(page.locator("[data-id=twin]")).to_have_count(1)


def test_a_quick_study_opens_with_a_banner(visit, tmp_path):
    lanefree("flow", "-o", tmp_path, "--quick", "--controls", "conflict-point,reservation")
    expect(visit(tmp_path).locator("#rough")).to_contain_text("A rough first answer")
