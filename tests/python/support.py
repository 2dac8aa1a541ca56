import subprocess
import sys
from pathlib import Path

import lanefree

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(sys.executable).with_name("lanefree")
QUICK = lanefree.Scenario.published({"batch.vehicles": 3, "signals.replications": 2})
PATIENCE = 300  # s, before a test gives up on something that hangs


def command(*arguments, status=0):
    """Runs the program that came with the package."""
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
