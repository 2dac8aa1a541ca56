"""The tutorials' commands run as they are written, and the manual builds with no broken link."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND, ROOT


@pytest.mark.parametrize("page", sorted((ROOT / "docs/tutorials").glob("*.md")), ids=lambda page: page.stem)
def test_a_tutorial_runs(page):
    Path("examples").symlink_to(ROOT / "examples")
    blocks = re.findall(r"```(sh|python)\n(.*?)```", page.read_text(), re.DOTALL)
    shell, python = ("".join(code for kind, code in blocks if kind == wanted) for wanted in ("sh", "python"))
    path = {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
    for command in (["bash", "-euc", shell], [sys.executable, "-c", python]):
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | path)
        assert done.returncode == 0, done.stdout + done.stderr
    assert list(Path().rglob("report.html"))


def test_the_site_builds(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path / "site"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    for page, words in [("cpp", "run_flow"), ("python-api", "EntryController"), ("results", "capacity_withheld")]:
        assert words in (tmp_path / "site" / page / "index.html").read_text()
