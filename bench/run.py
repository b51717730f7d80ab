#!/usr/bin/env python3
"""Times Selah on project folders: cold, by phase, on one thread, and rerun from the cache. Needs Linux or macOS."""

import argparse
import itertools
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

QUIET = ["--no-progress", "--output-format=compact"]
EDITS = {"one body edited": b"usleep(1); ", "the edit adds a flow": b"exec($_GET['a']); "}


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    megabytes: float


def measure(command: list[str], folder: Path, cache: str) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, env={**os.environ, "XDG_CACHE_HOME": cache})
    _, status, usage = os.wait4(process.pid, 0)
    wall = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in (0, 2):
        sys.exit(f"{shlex.join(command)} failed in {folder}")
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def median(runs: int, run: Callable[[], Cost]) -> Cost:
    costs = [run() for _ in range(runs)]
    return Cost(*(statistics.median(getattr(cost, field) for cost in costs) for field in ("wall", "cpu", "megabytes")))


def trace(selah: str, folder: Path) -> list[tuple[int, str, str]]:
    """When each file finished each phase, on one thread, so that the gaps are the files' own times."""
    log = subprocess.run([selah, *QUIET, "--no-cache", "--debug", "--threads=1"], cwd=folder, capture_output=True, text=True, errors="replace", check=False).stderr
    return [(int(at), phase, path) for at, phase, path in re.findall(r"^ *(\d+) ms +\d+ MB  (\w+) (.*)$", log, re.MULTILINE)]


def rerun_after_edit(paths: list[Path], statement: bytes, runs: int, run: Callable[[], Cost]) -> Cost | None:
    """Adds a statement to one method's body and takes it out again, by turns, and puts the file back afterwards."""
    for path in paths:
        original = path.read_bytes()
        if b"new class" in original or not (found := re.search(rb"public function [a-z]\w*\([^)]*\)[^;{]*\{\s*if \(", original)):
            continue
        at = found.end() - len(b"if (")
        versions = itertools.cycle([original[:at] + statement + original[at:], original])

        def edit_and_run(path: Path = path, versions: Iterator[bytes] = versions) -> Cost:
            path.write_bytes(next(versions))
            return run()

        try:
            return median(runs, edit_and_run)
        finally:
            path.write_bytes(original)
            run()
    return None


def report(selah: str, folder: Path, runs: int, peer: list[str] | None) -> None:
    def fresh(command: list[str]) -> Cost:
        with tempfile.TemporaryDirectory() as empty:
            return measure(command, folder, empty)

    steps = trace(selah, folder)
    checked = [Path(path) for _, phase, path in steps if phase == "Checking"]
    rows = {
        "cold": median(runs, lambda: fresh([selah, *QUIET, "--no-cache"])),
        "cold, writing the cache": median(runs, lambda: fresh([selah, *QUIET])),
        "cold, one thread": median(runs, lambda: fresh([selah, *QUIET, "--no-cache", "--threads=1"])),
    }
    with tempfile.TemporaryDirectory() as cache:
        measure([selah, *QUIET], folder, cache)
        rows["nothing changed"] = median(runs, lambda: measure([selah, *QUIET], folder, cache))
        for name, statement in EDITS.items():
            if edited := rerun_after_edit(checked[len(checked) // 4 :], statement, runs, lambda: measure([selah, *QUIET], folder, cache)):
                rows[name] = edited
    if peer:
        rows["peer, cold"] = fresh(peer)

    print(f"{folder.name:26}{'wall s':>8}{'CPU s':>8}{'MB':>7}{'/ cold':>8}")
    for name, cost in rows.items():
        print(f"  {name:24}{cost.wall:8.2f}{cost.cpu:8.2f}{cost.megabytes:7.0f}{cost.wall / rows['cold'].wall:8.2f}")
    gaps = [(at - before, phase, path) for (before, _, _), (at, phase, path) in zip([(0, "", ""), *steps], steps)]
    phases = dict.fromkeys(phase for _, phase, _ in gaps)
    print("  on one thread: " + ", ".join(f"{phase} {sum(gap for gap, each, _ in gaps if each == phase)} ms" for phase in phases))
    slowest, _, path = max(gap for gap in gaps if gap[1] != "WholeProgram")
    print(f"  slowest file: {Path(path).name}, {slowest} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="projects, each with its psalm.xml; one file in each is edited and restored")
    parser.add_argument("--selah", default="artifacts/selah/selah", type=Path)
    parser.add_argument("--peer", type=shlex.split, help="another analyser's command, to run in the same folders")
    parser.add_argument("--runs", default=3, type=int, help="each figure is the median of this many")
    options = parser.parse_args()
    for folder in options.folders:
        report(str(options.selah.resolve()), folder.resolve(), options.runs, options.peer)


if __name__ == "__main__":
    main()
