"""Runs the program, and reads figures off a page and results off the disk."""

import csv
import json
import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

from playwright.sync_api import Page

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("LANEFREE", ROOT / "build/release/lanefree")).resolve()
SCENARIO = ROOT / "examples/published.toml"

Visit = Callable[..., Page]


def lanefree(*arguments: str | Path, status: int = 0) -> None:
    done = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr


def wait_for_charts(page: Page) -> None:
    for plot in page.locator(".plot").all():
        plot.locator(".role-axis").first.wait_for(state="attached")


def results_of(folder: Path) -> Any:
    return json.loads((folder / "results.json").read_text())


def edited_copy(folder: Path, target: Path, edit: Callable[[Any], None]) -> Path:
    """A study's copy with its results changed, and its report written again."""
    # With its store, a sweep would be merged afresh and lose the change.
    shutil.copytree(folder, target, dirs_exist_ok=True, ignore=shutil.ignore_patterns("store"))
    results = results_of(target)
    edit(results)
    (target / "results.json").write_text(json.dumps(results))
    lanefree("report", target)
    return target


def downloaded(page: Page, chart: str, kind: str) -> Path:
    with page.expect_download() as download:
        page.locator(f"#{chart} button", has_text=kind).click()
    assert download.value.suggested_filename == f"{chart}.{kind.lower()}"
    return download.value.path()


def csv_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def number_in(text: str) -> float:
    return float(text.split()[0].replace(",", "").replace("−", "-").rstrip("°"))
