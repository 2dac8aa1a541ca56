"""These tests run against the installed package; scripts/test installs it from a wheel."""

import pytest
from support import QUICK

import lanefree


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def crossing():
    return lanefree.plan(QUICK, effort=0.1)
