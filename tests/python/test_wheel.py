"""The installed wheel needs no SUMO, Ipopt or other library of the system's beyond C and C++'s own."""

import json
import re
import subprocess
from importlib import metadata
from pathlib import Path

from support import COMMAND, ROOT

import lanefree

PACKAGE = Path(lanefree.__file__).parent
EVERY_SYSTEM_HAS = re.compile(r"lib(c|m|dl|rt|pthread|resolv|gcc_s|stdc\+\+|z)\.so")


def test_it_loads_only_what_pip_installed():
    for binary in [PACKAGE / "lanefree", PACKAGE / "lanefree-sumo-worker", *PACKAGE.glob("_core*.so")]:
        loaded = re.findall(r"(\S+) => (\S+)", subprocess.run(["ldd", binary], capture_output=True, text=True).stdout)
        outside = [name for name, path in loaded if not Path(path).resolve().is_relative_to(PACKAGE.parent.resolve())]
        assert len(loaded) > 5 and not [name for name in outside if not EVERY_SYSTEM_HAS.match(name)]


def test_it_carries_the_licences_of_what_it_bundles():
    names = {file.name for file in metadata.files("lanefree") if "licenses/bundled" in str(file)}
    assert {"coinor-libipopt1v5.txt", "libtbb12.txt", "libx11-6.txt", "Apache-2.0"} <= names


def test_it_runs_every_control_in_pypis_sumo():
    short = ["--no-capacity", "--duration", "60", "--warm-up", "20", "--replications", "1", "--json"]
    command = [COMMAND, "flow", ROOT / "tests/cases/timed-cross.toml", "-o", "out", *short]
    results = json.loads(subprocess.run(command, capture_output=True, env={"PATH": ""}, check=True).stdout)
    assert results["sumo_version"] == metadata.version("eclipse-sumo") and len(results["controls"]) >= 10
    for control in results["controls"]:
        assert control["overall"]["served"] > 0 == control["collisions"] + control["gridlocks"], control["name"]
