"""The replay moves, answers the pointer and the keyboard, and shows the stored motion."""

import json
import math
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import Locator, Page, expect
from report_tools import Visit, lanefree, number_in


def seek(page: Page, time: float) -> None:
    page.get_by_label("Time", exact=True).evaluate(
        "(slider, time) => { slider.value = time; slider.dispatchEvent(new Event('input')); }", time
    )


def pose_of(vehicle: Locator) -> list[float]:
    return [float(number) for number in re.findall(r"-?[\d.]+", vehicle.get_attribute("transform") or "")]


def test_plays_and_pauses_both_crossings_on_one_clock(visit: Visit, capacity: Path) -> None:
    page = visit(capacity)
    seek(page, 0)
    cars = [pane.locator(".vehicle").first for pane in page.locator(".pane").all()]
    starts = [car.get_attribute("transform") or "" for car in cars]
    assert len(cars) == 2
    page.get_by_role("button", name="Play").press("Enter")
    for car, start in zip(cars, starts, strict=True):
        expect(car).not_to_have_attribute("transform", start)
    page.locator(".stage").first.press("Home")
    page.get_by_role("button", name="Pause").click()
    paused = page.locator("#clock").inner_text()
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert page.locator("#clock").inner_text() == paused
    page.locator(".stage").first.press("End")
    expect(page.locator(".status")).to_contain_text(["All 6 crossed", "All 6 crossed"])


def test_shows_the_stored_motion_and_lights(visit: Visit, capacity: Path) -> None:
    page = visit(capacity)
    page.locator("[name=Batch]").select_option(label="3 vehicles")
    page.get_by_label("Second control").select_option(label="Webster, human")
    lane_free, signalised = page.locator(".pane").all()

    plan = json.loads((capacity / "plans/03.json").read_text())
    for track in plan["vehicles"]:
        knot = len(track["times"]) // 2
        seek(page, track["times"][knot])
        x, y, heading = track["states"][knot][3:]
        shown = pose_of(lane_free.locator(f"[data-id='{track['id']}']"))
        assert shown == pytest.approx([x, y, math.degrees(heading)], abs=0.05)

    trace = json.loads((capacity / "traces/webster-03.json").read_text())
    for vehicle in trace["vehicles"]:
        sample = len(vehicle["x"]) // 2
        time = (vehicle["first_step"] + sample) * trace["step"]
        seek(page, time)
        shown = pose_of(signalised.locator(f"[data-id='{vehicle['id']}']"))
        assert shown[:2] == pytest.approx([vehicle["x"][sample], vehicle["y"][sample]], abs=0.002)
        lights = [
            [c["light"] for c in head["changes"] if c["time"] <= time + 1e-6][-1] for head in trace["signal_heads"]
        ]
        assert [head.get_attribute("data-light") for head in signalised.locator(".head").all()] == lights


def test_picks_a_vehicle_by_pointer_and_by_keyboard(visit: Visit, tmp_path: Path) -> None:
    """Two cars 4.5 m long, 10 m apart at 10 m/s; the one ahead speeds up at 2 m/s²."""
    cars = [("behind", -30, 20, 0), ("ahead", -20, 24, 2)]
    scenario = "format_version = 1\n" + "".join(
        f'[[vehicles]]\nid = "{name}"\nstart = [{x}, -2.5, 0]\nspeed = 10\ngoal = [{x + way}, -2.5, 0]\n'
        for name, x, way, _ in cars
    )
    tracks = [{"id": name, "times": [0, 2], "controls": [[acceleration, 0]]} for name, _, _, acceleration in cars]
    (tmp_path / "two.toml").write_text(scenario)
    (tmp_path / "two.json").write_text(json.dumps({"format_version": 1, "crossing_time": 2, "vehicles": tracks}))
    lanefree("verify", tmp_path / "two.toml", tmp_path / "two.json", "--report", tmp_path / "report.html")
    page = visit(tmp_path)

    def readout() -> list[float]:
        return [number_in(text) for text in page.locator(".readout dd").all_inner_texts()]

    stage = page.locator(".stage")
    for key in ["Home", "Shift+ArrowRight", "ArrowDown"]:
        stage.press(key)
    assert readout() == [10, 0, 0, 6.5]
    page.locator("[data-id=ahead]").click()
    assert readout() == [12, 2, 0, 6.5]
    expect(page.locator(".readout")).to_contain_text("to behind")
    stage.press("Escape")
    expect(page.locator(".readout")).to_have_count(0)


@pytest.mark.parametrize("all_way_stop", [False, True])
def test_never_calls_gridlock_a_crossing(visit: Visit, signal: Path, tmp_path: Path, all_way_stop: bool) -> None:
    shutil.copytree(signal, tmp_path, dirs_exist_ok=True)
    for path in (tmp_path / "traces").iterdir():
        trace = json.loads(path.read_text())
        if all_way_stop:
            trace["signal_heads"] = []  # as under stop signs
        else:
            trace["vehicles"].pop()
        trace["vehicles"][0]["speed"][-10:] = [0] * 10
        path.write_text(json.dumps(trace))
    lanefree("report", tmp_path)
    page = visit(tmp_path)
    page.locator(".stage").first.press("End")
    expect(page.locator(".status").first).to_contain_text(
        "finished · ends in gridlock" if all_way_stop else "1 waiting · ends in gridlock"
    )


def test_a_sweep_replays_each_setting(visit: Visit, sweep: Path) -> None:
    page = visit(sweep)
    settings = page.locator("#replay [name=Setting]")
    expect(settings.locator("option")).to_have_count(12)
    settings.select_option(index=0)
    first = json.loads((sweep / "results.json").read_text())["points"][0]["controls"][0]
    expect(page.locator(".status").first).to_contain_text(f"{first['crossing_time']:.2f} s")
