#!/usr/bin/env python3
"""Run clang-tidy over every source of a configured build.

Most of its time goes to the libraries' headers, so targets are joined into a few translation units. Names in anonymous
namespaces must therefore be unique among the layers, and among the tests.
"""

import json
import os
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

# The first folder that holds a target names its unit. Each program has a `main`, and so a unit of its own.
UNITS = ["tests", "src/cli", "src/signal/sumo/worker", "src", "python", "bench"]


@dataclass
class Unit:
    sources: list[str] = field(default_factory=list)
    flags: dict[str, None] = field(default_factory=dict)  # in order, and each once


def gather(build: Path) -> dict[str, Unit]:
    units: dict[str, Unit] = defaultdict(Unit)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if not source.is_relative_to(build):
            continue  # a library's own source; all of ours are in unity sources
        unit = units[next(name for name in UNITS if source.is_relative_to(build / name))]
        unit.sources.append(source.read_text())
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        unit.flags |= dict.fromkeys(word for word in words if word.startswith(("-I", "-isystem", "-D", "-std")))
    return units


def tidy(path: Path, unit: Unit) -> bool:
    path.write_text("".join(unit.sources))
    done = subprocess.run(["clang-tidy", "--quiet", str(path), "--", *unit.flags], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, sep="", flush=True)
    return done.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    longest_first = sorted(gather(build).items(), key=lambda item: -len("".join(item[1].sources)))
    if not longest_first:
        sys.exit(f"{build} has no unity sources; configure it with the release preset")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = list(pool.map(lambda item: tidy(folder / f"{Path(item[0]).name}.cxx", item[1]), longest_first))
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
