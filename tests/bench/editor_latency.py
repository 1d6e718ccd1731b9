#!/usr/bin/env python3
"""Types in one statement of a 5,000-line file in a 1,000-file workspace, both made of a folder's SQL.

Times are the client's, from sending a message to having parsed the answer.
"""

import argparse
import itertools
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from check_speed import make_copies, sql_files
from lsp_client import Client

FILES = 1000
LINES = 5000


@contextmanager
def timed(samples: list[float]) -> Iterator[None]:
    start = time.perf_counter()
    yield
    samples.append(1000 * (time.perf_counter() - start))


def percentile(samples: list[float], share: float) -> float:
    return sorted(samples)[math.ceil(share * len(samples)) - 1]


def resident_megabytes(client: Client) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(client.process.pid)])) / 1024


def make_long_file(root: Path) -> Path:
    lines: list[str] = []
    for path in itertools.cycle(sql_files(root)):
        lines += (path.read_text("utf-8").strip().rstrip(";") + "\n;").split("\n")
        if len(lines) >= LINES:
            break
    path = root / "long.sql"
    path.write_text("\n".join(lines), "utf-8")
    return path


def keystrokes(client: Client, path: Path) -> Iterator[tuple[int, int, int, str]]:
    """Deletes and retypes each name of the statement in the middle of the file, a letter at a time, for ever."""
    lines = path.read_text("utf-8").split("\n")
    ends = [-1] + [number for number, line in enumerate(lines) if line == ";"]
    first, last = next(pair for pair in itertools.pairwise(ends) if pair[1] >= LINES // 2)
    names = [name for name in client.names(path) if first < name[0] < last]
    print(f"the statement has {last - first - 1} lines")
    for line, start, end, _ in itertools.cycle(names):
        inset = int(lines[line][start] == '"')
        yield line, start + inset, end - inset, ""
        for column in range(start + inset, end - inset):
            yield line, column, column, lines[line][column]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", default="target/release/sql-lsp")
    parser.add_argument("--edits", type=int, default=10_000)
    arguments = parser.parse_args()
    count = len(sql_files(arguments.folder))
    if count == 0 or arguments.edits < 10:
        parser.error("it takes a folder with SQL files, and at least 10 edits")

    first: list[float] = []
    samples: dict[str, list[float]] = {"diagnostics": [], "completion": [], "hover": []}
    memory = []
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        make_copies(arguments.folder, math.ceil(FILES / count), root)
        path = make_long_file(root)
        for is_last in (False, False, False, False, True):
            client = Client(arguments.binary, root)
            with timed(first):
                client.open(path)
                client.wait_for_diagnostics()
            if not is_last:
                client.stop()
        edits = itertools.islice(keystrokes(client, path), arguments.edits)
        for number, (line, start, end, text) in enumerate(edits, 1):
            with timed(samples["diagnostics"]):
                client.replace(path, line, start, end, text)
                client.wait_for_diagnostics()
            for method in ("completion", "hover"):
                with timed(samples[method]):
                    client.ask_at(method, path, line, start + len(text))
            if number % (arguments.edits // 10) == 0:
                memory.append(resident_megabytes(client))
        client.stop()

    print(f"first analysis: {statistics.median(first):.1f} ms, the median of {len(first)} servers")
    for name, times in samples.items():
        print(f"{name}: median {statistics.median(times):.2f} ms, 95th percentile {percentile(times, 0.95):.2f} ms")
    share = percentile(samples["diagnostics"], 0.95) / statistics.median(first)
    print(f"a keystroke's 95th percentile is {100 * share:.1f}% of the first analysis")
    print("resident MB after each tenth of the edits:", " ".join(f"{size:.0f}" for size in memory))
    return int(share >= 0.1 or memory[-1] > 1.1 * memory[0])


if __name__ == "__main__":
    sys.exit(main())
