#!/usr/bin/env python3
"""Hides each column and table name in a folder's SQL but for its first letter, and sees where completion ranks it."""

import argparse
import re
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from lsp_client import Client

TOP = 5
# One name, perhaps qualified. A whole join condition or list of keys is not the hidden name, so it counts as wrong.
LAST_NAME = re.compile(r'(?:(?:\w+|"[^"]*")\.)*"?(\w+)"?')


def rank_names(client: Client, path: Path, step: int, tally: Counter[tuple[str, str]], shows_misses: bool) -> None:
    lines = path.read_text("utf-8").split("\n")
    client.open(path)
    for line, start, end, kind in client.names(path)[::step]:
        written = lines[line][start:end]
        quote = '"' if written.startswith('"') else ""
        name = written.strip('"')
        stub = f"{quote}{name[0]}{quote}"
        client.replace(path, line, start, end, stub)
        answer = client.ask_at("completion", path, line, start + len(quote) + 1)
        best = [item["textEdit"]["newText"] for item in (answer or {"items": []})["items"][:TOP]]
        is_right = [it is not None and it[1].lower() == name.lower() for it in map(LAST_NAME.fullmatch, best)]
        for group in (kind, "all"):
            tally[group, "names"] += 1
            tally[group, "first"] += is_right[:1] == [True]
            tally[group, "top"] += any(is_right)
        if shows_misses and not any(is_right):
            print(f"{path.name}:{line + 1}: {lines[line][:start].strip()[-40:]}«{name}»{lines[line][end:][:30]} {best}")
        client.replace(path, line, start, start + len(stub), written)
    client.close(path)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", default="target/release/sql-lsp")
    parser.add_argument("--alone", action="store_true", help="put each file in a project of its own")
    parser.add_argument("--step", type=int, default=1, help="try only one name in this many")
    parser.add_argument("--misses", action="store_true", help="print each name that is not among the first five")
    parser.add_argument("--at-least", type=float, default=0, metavar="PERCENT", help="exit 1 below this share")
    arguments = parser.parse_args()

    tally: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch, "project")
        shutil.copytree(arguments.folder, root, copy_function=shutil.copyfile)
        paths = sorted(root.rglob("*.sql"))
        if arguments.alone:
            for index, path in enumerate(paths):
                (root / str(index)).mkdir()
                (root / str(index) / "sql-lsp.toml").touch()
                paths[index] = path.rename(root / str(index) / path.name)
        client = Client(arguments.binary, root)
        for path in paths:
            rank_names(client, path, arguments.step, tally, arguments.misses)
        client.stop()

    if not tally:
        sys.exit(f"{arguments.folder} has no SQL with a column or a table in it")
    for group in sorted({group for group, _ in tally}):
        first, top = (100 * tally[group, key] / tally[group, "names"] for key in ("first", "top"))
        print(f"{group:6} {tally[group, 'names']:6} names: {first:.1f}% first, {top:.1f}% in the first {TOP}")
    return int(100 * tally["all", "top"] / tally["all", "names"] < arguments.at_least)


if __name__ == "__main__":
    sys.exit(main())
