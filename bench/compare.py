#!/usr/bin/env python3
"""Run the fast planner, the dual solver and the CasADi peer on the same cases, and print a Markdown table.

Each run has its own process, and they run one after another. `lanefree verify` judges every plan.
"""

import argparse
import importlib.util
import os
import platform
import shlex
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from capped import Finished, run_capped

ROOT = Path(__file__).resolve().parent.parent
SOLVERS = ["fast", "quick", "dual", "peer"]
CASES = ["paper-03", "paper-06", "paper-12", "paper-21"]
GRACE = 30.0  # s past its own time limit before lanefree is killed
BUILD_CAP = 600.0  # s for the peer's build, so that a short cap still gives a bound on its solve

COMPARE_COLUMNS = ["Case", "Solver", "Build (s)", "Solve (s)", "First plan (s)", "Peak (MB)", "Crossing (s)", "Verdict"]
COMPARE_COLUMNS += ["Over peer's crossing", "Peer ÷ solve", "Peer ÷ first plan"]
POLISH_COLUMNS = ["Case", "Fast (s)", "Polished (s)", "Gain", "Polishing took (s)", "Peak (MB)", "Verdict"]


@dataclass
class Result:
    label: str
    megabytes: float
    verdict: str = ""
    build_seconds: float | None = None
    seconds: float | None = None
    first_plan_seconds: float | None = None
    capped: bool = False  # it would have run for longer than `seconds`
    crossing_time: float | None = None
    holds: bool = False


@dataclass
class Bench:
    options: argparse.Namespace
    folder: Path

    def plan_path(self, case: Path, solver: str) -> Path:
        return self.folder / f"{case.stem}-{solver}.json"

    def command(self, case: Path, solver: str) -> list[str | Path]:
        options = self.options
        files: list[str | Path] = [case, "-o", self.plan_path(case, solver)]
        grid = ["--intervals", str(options.intervals)]
        if solver == "peer":
            return [sys.executable, ROOT / "bench/peer.py", *files, *grid]
        flags = {
            "fast": [],
            "quick": ["--effort", str(options.quick_effort)],
            "dual": ["--solver", "dual", *grid],
            "polish": ["--solver", "dual", *grid, "--start-from", str(self.plan_path(case, "fast"))],
        }[solver]
        limits = ["--time-limit", str(options.cap), "--threads", str(options.threads)]
        return [options.program, "plan", *files, *flags, *limits, "--json", "--quiet"]

    def run(self, case: Path, solver: str) -> Result:
        print(f"{case.stem}: {solver}", file=sys.stderr, flush=True)
        plan = self.plan_path(case, solver)
        plan.unlink(missing_ok=True)
        cap = self.options.cap
        caps = [max(cap, BUILD_CAP), cap] if solver == "peer" else [cap + GRACE]
        # The peer's BLAS gets one thread, as the dual solver's does.
        done = run_capped(self.command(case, solver), caps, os.environ | {"OPENBLAS_NUM_THREADS": "1"})
        result = measured(f"fast, effort {self.options.quick_effort:g}" if solver == "quick" else solver, done)
        if done.killed and solver == "peer" and result.build_seconds is None:
            result.seconds, result.verdict = None, "no plan: capped while building"
        elif plan.exists():
            self.judge(case, plan, result)
        else:
            result.verdict = why_no_plan(done, result.capped)
        return result

    def judge(self, case: Path, plan: Path, result: Result) -> None:
        done = run_capped([self.options.program, "verify", case, plan, "--json", "--quiet"], [self.options.cap + GRACE])
        result.holds, result.crossing_time = done.status == 0, done.fields.get("crossing_time")
        if result.holds:
            result.verdict = "holds"
        elif faults := done.fields.get("faults"):
            kinds = sorted({fault["kind"].replace("_", " ") for fault in faults})
            result.verdict = f"rejected: {', '.join(kinds)}"
        else:
            result.verdict = f"not judged: {last_words(done)}"


def measured(label: str, done: Finished) -> Result:
    return Result(
        label,
        done.megabytes,
        build_seconds=done.fields.get("build_seconds"),
        seconds=done.fields.get("seconds", done.silent_seconds if done.killed else None),
        first_plan_seconds=done.fields.get("first_plan_seconds"),
        capped=done.killed or done.fields.get("hit_time_limit", False),
    )


def last_words(done: Finished) -> str:
    lines = (done.fields.get("error") or done.errors).strip().splitlines()
    return lines[-1] if lines else f"exit status {done.status}"


def why_no_plan(done: Finished, capped: bool) -> str:
    if capped:
        return "no plan: capped"
    if "seconds" not in done.fields:
        return f"failed: {last_words(done)}"
    return f"no plan: {done.fields.get('status', 'none found')}"


def figure(value: float | None, form: str, prefix: str = "") -> str:
    return "" if value is None else prefix + format(value, form)


def solve_time(result: Result) -> str:
    return figure(result.seconds, ".3f", "≥ " if result.capped else "")


def crossing(result: Result) -> str:
    text = figure(result.crossing_time, ".4f")
    return f"({text})" if text and not result.holds else text


def against_peer(result: Result, peer: Result | None) -> list[str]:
    """Only a plan that holds earns a ratio, and only a run that finished earns one for its solve time."""
    if peer is None or peer is result or not result.holds or result.crossing_time is None:
        return ["", "", ""]
    over = figure(peer.crossing_time and result.crossing_time / peer.crossing_time - 1, "+.2%")
    ratios = [
        figure(peer.seconds / seconds if peer.seconds and seconds else None, ".1f", "≥ " if peer.capped else "")
        for seconds in (None if result.capped else result.seconds, result.first_plan_seconds)
    ]
    return [f"({over})" if over and not peer.holds else over, *ratios]


def compare_rows(bench: Bench, case: Path) -> Iterator[list[str]]:
    results = {solver: bench.run(case, solver) for solver in bench.options.solvers}
    for result in results.values():
        times = [figure(result.build_seconds, ".3f"), solve_time(result), figure(result.first_plan_seconds, ".3f")]
        outcome = [f"{result.megabytes:.0f}", crossing(result), result.verdict]
        yield [case.stem, result.label, *times, *outcome, *against_peer(result, results.get("peer"))]


def polish_rows(bench: Bench, case: Path) -> Iterator[list[str]]:
    fast = bench.run(case, "fast")
    if not fast.holds or fast.crossing_time is None:
        yield [case.stem, crossing(fast), "", "", "", "", f"fast: {fast.verdict}"]
        return
    polished = bench.run(case, "polish")
    gain = 1 - polished.crossing_time / fast.crossing_time if polished.holds and polished.crossing_time else None
    times = [crossing(fast), crossing(polished), figure(gain, ".2%", "≥ " if polished.capped else "")]
    yield [case.stem, *times, solve_time(polished), f"{polished.megabytes:.0f}", polished.verdict]


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |", flush=True)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{names[0] if names else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


def case_path(name: str) -> Path:
    for path in (Path(name), ROOT / "tests/cases" / f"{name}.toml"):
        if path.is_file():
            return path
    raise argparse.ArgumentTypeError(f"{name} is neither a file nor a case in tests/cases")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--cases", nargs="+", type=case_path, metavar="CASE", help=f"names or files (default {' '.join(CASES)})")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, help="quick is fast at a low effort (default all)")
    mode("--polish", action="store_true", help="show instead what the dual solver gains on each fast plan")
    add("--cap", type=float, default=300.0, metavar="SECONDS", help="on each solve (default 300)")
    add("--quick-effort", type=float, default=0.1, metavar="X", help="the effort of quick (default 0.1)")
    add("--intervals", type=int, default=15, metavar="N", help="for dual and the peer (default 15)")
    add("--threads", type=int, default=0, metavar="N", help="for lanefree (default 0, for all cores)")
    add("--program", type=Path, default=ROOT / "build/release/lanefree", help="default build/release/lanefree")
    add("--keep", type=Path, metavar="DIR", help="keep the plans here")
    options = parser.parse_args()
    options.cases = options.cases or [case_path(name) for name in CASES]
    options.program = options.program.resolve()
    if not 0.001 <= options.cap <= 1e6:
        parser.error("--cap must be from 0.001 to 1000000 seconds")
    if not options.program.is_file():
        parser.error(f"{options.program} is missing: build it first, or give --program")
    if "peer" in options.solvers and not options.polish and importlib.util.find_spec("casadi") is None:
        parser.error("the peer needs CasADi: pip install -r bench/requirements.txt")
    return options


def main() -> None:
    options = parse_options()
    columns, rows = (POLISH_COLUMNS, polish_rows) if options.polish else (COMPARE_COLUMNS, compare_rows)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, options.keep or Path(scratch))
        bench.folder.mkdir(parents=True, exist_ok=True)
        print_row(columns)
        print_row(["---"] * len(columns))
        for case in options.cases:
            for row in rows(bench, case):
                print_row(row)
    print(f"\n`{shlex.join(['bench/compare.py', *sys.argv[1:]])}` on {hardware()}.")
    print(f"≥ marks a run cut off at the cap of {options.cap:g} s, and what follows from it.")
    if not options.polish:
        print("Brackets mark figures from a plan that does not hold. Ratios leave out the peer's build time.")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
