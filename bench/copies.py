#!/usr/bin/env python3
"""Makes a project of several copies of one, each under a root namespace of its own, to see how a run scales."""

import argparse
import re
import shutil
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path, help="a folder with psalm.xml and src")
    parser.add_argument("namespace", help="its root namespace, such as Symfony")
    parser.add_argument("output", type=Path, help="a folder that does not exist yet")
    parser.add_argument("--copies", default=10, type=int)
    options = parser.parse_args()

    options.output.mkdir(parents=True)
    shutil.copy(options.project / "psalm.xml", options.output)
    root = re.compile(rb"\b" + re.escape(options.namespace.encode()) + rb"(?=\\)")
    for source in (options.project / "src").rglob("*.php"):
        text = source.read_bytes()
        for copy in range(options.copies):
            target = options.output / "src" / str(copy) / source.relative_to(options.project / "src")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(root.sub(rb"\g<0>%d" % copy, text))


if __name__ == "__main__":
    main()
