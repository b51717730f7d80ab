#!/usr/bin/env python3
"""Times the language server from an edit in a method body to the findings of that file, in files all over a project."""

import argparse
import json
import re
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

BODY = re.compile(r"public function [a-z]\w*\([^)]*\)[^;{]*\{")


def send(server: IO[bytes], method: str, parameters: dict[str, Any]) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters}).encode()
    server.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    server.flush()


def await_text(server: IO[bytes], wanted: str) -> None:
    while True:
        length = int(server.readline().split(b":")[1])
        if wanted.encode() in server.read(length + 2):
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", type=Path, help="a folder of checked files, below the project's psalm.xml")
    parser.add_argument("--selah", default="artifacts/selah/selah", type=Path)
    parser.add_argument("--files", default=40, type=int)
    options = parser.parse_args()
    paths = [path for path in sorted(options.sources.resolve().rglob("*.php")) if BODY.search(path.read_text(errors="replace"))]
    times: list[float] = []
    with subprocess.Popen([options.selah.resolve(), "--language-server"], cwd=options.sources, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        for path in paths[:: max(1, len(paths) // options.files)]:
            text, document = path.read_text(errors="replace"), {"uri": path.as_uri()}
            send(server.stdin, "textDocument/didOpen", {"textDocument": {**document, "text": text}})
            await_text(server.stdout, path.name)
            start = time.perf_counter()
            send(server.stdin, "textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": BODY.sub(r"\g<0> typo();", text, 1)}]})
            await_text(server.stdout, path.name)
            times.append(1000 * (time.perf_counter() - start))
        server.stdin.close()
    print(f"{len(times)} edits: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


if __name__ == "__main__":
    main()
