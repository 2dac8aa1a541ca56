"""Reads figures and downloads off a page, and results off the disk."""

import csv
import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from conftest import lanefree
from playwright.sync_api import Page


def results_of(folder: Path) -> Any:
    return json.loads((folder / "results.json").read_text())


def edited_copy(folder: Path, target: Path, edit: Callable[[Any], None]) -> Path:
    """A study's copy with its results changed, and its report written again."""
    shutil.copytree(folder, target, dirs_exist_ok=True)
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
