"""Tiny studies made by the built program, and a headless Chromium that fails a test on any error or request."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, sync_playwright
from report_tools import SCENARIO, Visit, lanefree, wait_for_charts

QUICK = ["--set", "signals.replications=2", "--quiet"]


@pytest.fixture(scope="session")
def capacity(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("capacity")
    lanefree("capacity", SCENARIO, "-o", folder, "--vehicles", "3,6", "--effort", "0.1", *QUICK)
    return folder


@pytest.fixture(scope="session")
def signal(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("signal")
    lanefree("signal", SCENARIO, "-o", folder, "--vehicles", "4", *QUICK)
    return folder


@pytest.fixture(scope="session")
def sweep(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("sweep")
    axes = ["--vary", "types.car.max_speed=12:22:2", "--vary", "types.car.max_acceleration=2,4"]
    options = ["--vehicles", "2", "--controls", "lane-free,webster-cav", "--effort", "0.1"]
    lanefree("sweep", SCENARIO, "-o", folder, *axes, *options, *QUICK)
    return folder


@pytest.fixture(scope="session")
def plan(capacity: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("plan")
    lanefree("verify", capacity / "plans/06.toml", capacity / "plans/06.json", "--report", folder / "report.html")
    return folder


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    chromium = shutil.which("chromium")
    assert chromium, "the browser tests need Debian's chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser: Browser) -> Iterator[Visit]:
    """Opens a folder's report.html, with its charts drawn."""
    complaints: list[str] = []
    context = browser.new_context(offline=True)
    context.on("console", lambda message: complaints.append(f"console {message.type}: {message.text}"))
    context.on("weberror", lambda error: complaints.append(f"exception: {error.error.stack}"))
    context.on("dialog", lambda dialog: complaints.append(f"dialog: {dialog.message}"))

    def open_report(folder: Path, width: int = 1200) -> Page:
        url = (folder / "report.html").as_uri()
        page = context.new_page()
        page.on("request", lambda request: None if request.url == url else complaints.append(f"request: {request.url}"))
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(url)
        assert complaints == []
        wait_for_charts(page)
        return page

    yield open_report
    context.close()
    assert complaints == []
