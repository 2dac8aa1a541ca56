"""Photographs a capacity report's replay for the README: readme_picture.py STUDY/report.html PICTURE.png"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright


def main(report: Path, picture: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 1200}, device_scale_factor=1.5)
        page.goto(report.resolve().as_uri())
        page.locator("[name=Zoom]").select_option(label="1.5×")
        page.add_style_tag(
            content="main > :not(h1, #replay), #replay > :not(div), .choices, .transport, footer { display: none }"
            "body { padding: 1.25rem } h1 { font-size: 1.6rem; max-width: none; margin: 0 }"
            "#replay { margin-top: 1rem } select { appearance: none; border: 0; padding: 0; font-size: 1rem }"
        )
        page.locator("body").screenshot(path=picture)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
