#!/usr/bin/env python3
"""Replays a project's commits, and compares each run from the cache with a cold one: their CPU time, and that they say the same."""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def git(repository: Path, *arguments: str) -> str:
    return subprocess.run(["git", "-C", str(repository), *arguments], check=True, capture_output=True, text=True).stdout


def run(command: list[str], folder: Path, cache: Path) -> tuple[float, bytes]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, env={"XDG_CACHE_HOME": str(cache)}, capture_output=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 2):
        sys.exit(done.stderr.decode(errors="replace"))
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repository", type=Path)
    parser.add_argument("--selah", type=Path, default=Path("artifacts/selah/selah"))
    parser.add_argument("--until", default="HEAD", help="the last commit")
    parser.add_argument("--commits", type=int, default=60)
    parser.add_argument("--add", type=Path, action="append", default=[], help="what the commits lack, such as psalm.xml or vendor")
    options = parser.parse_args()
    command = [str(options.selah.resolve()), "--no-progress", "--output-format=compact"]

    with tempfile.TemporaryDirectory() as scratch:
        folder, cache = Path(scratch, "project"), Path(scratch, "cache")
        git(Path(), "clone", "--shared", "--no-checkout", str(options.repository), str(folder))
        last = git(options.repository, "rev-parse", options.until).strip()
        first, *others = git(folder, "rev-list", "--reverse", "--no-merges", f"-{options.commits + 1}", last, "--", "*.php").split()
        git(folder, "checkout", first)
        for added in options.add:
            if added.is_dir():
                shutil.copytree(added, folder / added.name, symlinks=True)
            else:
                shutil.copy(added, folder)
        run(command, folder, cache)

        cached_total = cold_total = 0.0
        for commit in others:
            git(folder, "checkout", "--force", commit)
            cached, said = run(command, folder, cache)
            cold, expected = run([*command, "--no-cache"], folder, cache)
            if said != expected:
                sys.exit(f"At {commit} the run from the cache says something else than the cold one.")
            cached_total, cold_total = cached_total + cached, cold_total + cold
        print(f"{len(others)} commits: {cached_total:.1f} s from the cache, {cold_total:.1f} s cold, {cached_total / cold_total:.0%}")


if __name__ == "__main__":
    main()
