#!/usr/bin/env python3
"""Replays a folder's SQL from left to right, with nothing after the cursor, and counts the keys that completion saves.

A name is a use of a column, a table or a CTE, or an argument of `ref` or `source`. The list opens after its first
letter, or before it if a dot or a quote stands there. Once the name is among the first three items, it costs the
letters typed, a key for each step down the list, and a key to take it.
"""

import argparse
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lsp_client import Client

TOP = 3
TRIGGERS = ".\"'"
REFERENCE = re.compile(r"\b(?:ref|source)\s*\(([^)]*)\)")


@dataclass(frozen=True, order=True)
class Name:
    start: int
    text: str
    kind: str


def names_in(client: Client, path: Path, text: str) -> Iterator[Name]:
    line_starts = [0] + [match.end() for match in re.finditer("\n", text)]
    for line, start, end, kind in client.names(path):
        offset = line_starts[line] + start
        if word := re.fullmatch(r'"?(\w+)"?', text[offset : offset + end - start]):
            yield Name(offset + word.start(1), word[1], kind)
    for call in REFERENCE.finditer(text):
        for word in re.finditer(r"['\"](\w+)['\"]", call[1]):
            yield Name(call.start(1) + word.start(1), word[1], "ref")


def best_items(client: Client, path: Path, before: str) -> list[str]:
    client.set_text(path, before)
    answer = client.ask_at("completion", path, before.count("\n"), len(before.rsplit("\n", 1)[-1]))
    return [item["label"].strip('"').lower() for item in (answer or {"items": []})["items"][:TOP]]


def keys_needed(client: Client, path: Path, text: str, name: Name) -> int:
    first = 0 if text[name.start - 1] in TRIGGERS else 1
    for typed in range(first, len(name.text) - 1):
        items = best_items(client, path, text[: name.start + typed])
        if name.text.lower() in items:
            return min(typed + items.index(name.text.lower()) + 1, len(name.text))
    return len(name.text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", default="target/release/sql-lsp")
    parser.add_argument("--step", type=int, default=1, help="try only one name in this many")
    parser.add_argument("--first", type=int, default=0, help="with --step, the name to start from")
    parser.add_argument("--misses", action="store_true", help="print each name on which less than half is saved")
    parser.add_argument("--at-least", type=float, default=0, metavar="PERCENT", help="exit 1 below this share")
    arguments = parser.parse_args()

    counts: Counter[str] = Counter()
    letters: Counter[str] = Counter()
    saved: Counter[str] = Counter()
    seen = 0
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "project")
        shutil.copytree(arguments.folder, root, copy_function=shutil.copyfile)
        client = Client(arguments.binary, root, {"checkClosedFiles": False})
        for path in sorted(root.rglob("*.sql")):
            text = path.read_text("utf-8")
            names = sorted(set(names_in(client, path, text)))
            chosen = names[(arguments.first - seen) % arguments.step :: arguments.step]
            seen += len(names)
            if not chosen:
                continue
            client.open(path)
            for name in chosen:
                keys = keys_needed(client, path, text, name)
                for group in (name.kind, "all"):
                    counts[group] += 1
                    letters[group] += len(name.text)
                    saved[group] += len(name.text) - keys
                if arguments.misses and 2 * keys > len(name.text):
                    print(f"{path.name}: {' '.join(text[: name.start].split())[-50:]} «{name.text}» took {keys}")
            # With its own text back, closing it changes nothing for the other files.
            client.set_text(path, text)
            client.close(path)
        client.stop()

    if not counts:
        sys.exit(f"{arguments.folder} has no SQL with a column or a table in it")
    for group in sorted(counts):
        share = 100 * saved[group] / letters[group]
        print(f"{group:6} {counts[group]:6} names, {letters[group]:7} keys: {share:.1f}% saved")
    return int(100 * saved["all"] / letters["all"] < arguments.at_least)


if __name__ == "__main__":
    sys.exit(main())
