#!/usr/bin/env python3
"""Types in the models of a dbt project, with the problems of closed files on and off, and times each keystroke.

A keystroke lasts until the model's diagnostics and a list of completions have come. After each word the typist pauses
long enough for the check of closed files to start, so the next word has to interrupt it.
"""

import argparse
import statistics
import time
from pathlib import Path

from editor_latency import percentile, timed
from lsp_client import Client
from measuring import positive, program

PAUSE_SECONDS = 0.45
WORDS_IN_A_MODEL = 3


def type_in(client: Client, path: Path, samples: list[float]) -> None:
    """Deletes and retypes the last few names."""
    lines = path.read_text("utf-8").split("\n")
    client.open(path)
    client.wait_for_diagnostics()
    for line, start, end, _ in [name for name in client.names(path) if name[3] == "column"][-WORDS_IN_A_MODEL:]:
        time.sleep(PAUSE_SECONDS)
        letters = [(column, column, lines[line][column]) for column in range(start, end)]
        for first, last, text in [(start, end, ""), *letters]:
            with timed(samples):
                client.replace(path, line, first, last, text)
                client.wait_for_diagnostics()
                client.ask_at("completion", path, line, first + len(text))
    client.close(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--older", type=program, help="another build to compare with, which checks no closed files")
    parser.add_argument("--step", type=positive, default=40, help="type in one of this many models")
    arguments = parser.parse_args()
    root = arguments.project.resolve()
    setups = {"closed files on": (arguments.binary, True), "closed files off": (arguments.binary, False)}
    if arguments.older:
        setups["the older build"] = (arguments.older, False)
    clients = {name: Client(binary, root, {"checkClosedFiles": is_on}) for name, (binary, is_on) in setups.items()}
    samples: dict[str, list[float]] = {name: [] for name in clients}
    # They take turns, so that a drift in the machine's speed falls on all alike.
    for path in sorted((root / "models").rglob("*.sql"))[:: arguments.step]:
        for name, client in clients.items():
            type_in(client, path, samples[name])
    for name, client in clients.items():
        client.stop()
        times = samples[name]
        median = statistics.median(times)
        print(f"{name}: {len(times)} keys, median {median:.1f} ms, 95th percentile {percentile(times, 0.95):.1f} ms")


if __name__ == "__main__":
    main()
