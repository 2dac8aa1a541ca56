"""Names and ids stay text in the page and in everything that it saves."""

import json
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import Any

from playwright.sync_api import expect
from report_tools import Visit, csv_rows, downloaded, edited_copy, lanefree

ODD = "=1+1,\"'</script><img src=x onerror=alert(1)><!--&amp;{{data}}"


def test_a_plans_names_stay_text(visit: Visit, tmp_path: Path) -> None:
    quoted = json.dumps(ODD)
    scenario, plan = tmp_path / "odd.toml", tmp_path / "odd.json"
    scenario.write_text(
        f"format_version = 1\nname = {quoted}\n[[vehicles]]\nid = {quoted}\n"
        "start = [-30, -2.5, 0]\nspeed = 10\ngoal = [30, -2.5, 0]\n"
    )
    lanefree("plan", scenario, "-o", plan, "--effort", "0.1", "--report", tmp_path / "report.html")
    page = visit(tmp_path)
    assert ODD in page.title()
    page.locator("[name=Vehicle]").select_option(label=ODD)
    page.get_by_text("The resolved scenario").click()
    expect(page.get_by_role("cell", name=ODD, exact=True)).to_be_visible()
    expect(page.locator("img")).to_have_count(0)
    assert {row["id"] for row in csv_rows(downloaded(page, "speed", "CSV"))} == {"'" + ODD}
    picture = ET.parse(downloaded(page, "speed", "SVG"))
    assert any(ODD in element.get("aria-label", "") for element in picture.iter())

    for name in ["motion.csv", "motion.xml"]:
        lanefree("export", scenario, plan, "-o", tmp_path / name)
    assert {row["id"] for row in csv_rows(tmp_path / "motion.csv")} == {"'" + ODD}
    assert {vehicle.get("id") for vehicle in ET.parse(tmp_path / "motion.xml").iter("vehicle")} == {ODD}


def test_a_sweeps_keys_and_messages_stay_text(visit: Visit, sweep: Path, tmp_path: Path) -> None:
    def rename(results: Any) -> None:
        old_key = results["axes"][0]["key"]
        results["axes"][0].update(key=ODD, unit=ODD)
        results["notes"] = [ODD]
        for point in results["points"]:
            point["values"][ODD] = point["values"].pop(old_key)
            point["controls"][0]["name"] = ODD
        results["points"][0].update(error=ODD, controls=[])

    page = visit(edited_copy(sweep, tmp_path, rename))
    for part in ["#assumptions", "#gaps", "#answer"]:
        expect(page.locator(part)).to_contain_text(ODD)
    expect(page.locator("img")).to_have_count(0)
    assert csv_rows(downloaded(page, "crossing-time-map", "CSV"))[0].keys() >= {"'" + ODD}
    assert ODD in "".join(ET.parse(downloaded(page, "crossing-time-trend", "SVG")).getroot().itertext())


def test_the_page_forbids_the_network(visit: Visit, plan: Path) -> None:
    policy = visit(plan).locator("meta[http-equiv=Content-Security-Policy]").get_attribute("content") or ""
    sources = {source for directive in policy.split(";") for source in directive.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert sources == {"'none'", "'unsafe-inline'", "data:"}
