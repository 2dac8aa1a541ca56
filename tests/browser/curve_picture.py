"""Photographs a sweep's curve of capacity for the manual: curve_picture.py SWEEP/report.html PICTURE.png"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright


def main(report: Path, picture: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 620, "height": 900})  # narrow enough for one chart to a row
        page.goto(report.resolve().as_uri())
        page.locator("#capacity-curve .role-axis").first.wait_for(state="attached")
        page.locator("#capacity-curve .plot").screenshot(path=picture)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
