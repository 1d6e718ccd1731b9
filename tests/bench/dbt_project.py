#!/usr/bin/env python3
"""On a dbt project: how many models are analysed, how many planted slips are found, and the time beside `cat`."""

import argparse
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import median, positive, program

CTE = re.compile(r"(?i)\b(\w+) as \(\s*$")
ALIAS = re.compile(r"(?i)\bas (\w+),?\s*$")
ITEM = re.compile(r"^(\s*(?:, )?(?:(\w+)\.)?)(\w+)(,?\s*)$")
FROM = re.compile(r"(?i)^(\s*)from (\w+)")


def plant(lines: list[str]) -> int | None:
    """Misspells the last select item that reads a column which a CTE names with AS, and gives its line."""
    cte, named, found = "", set[tuple[str, str]](), None
    for index, line in enumerate(lines):
        if opening := CTE.search(line):
            cte = opening[1]
        elif alias := ALIAS.search(line):
            named.add((cte, alias[1]))
        elif item := ITEM.match(line):
            source = next(filter(None, map(FROM.match, lines[index:])), None)
            # An argument of a call is indented further than an item.
            is_item = source and len(line) - len(line.lstrip()) <= len(source[1]) + 4
            if source and is_item and (item[2] or source[2], item[3]) in named:
                found = (index, f"{item[1]}{item[3]}x as {item[3]}{item[4]}")
    if found is None:
        return None
    lines[found[0]] = found[1]
    return found[0] + 1


def check(binary: str, folder: Path, *options: str) -> str:
    command = [binary, "check", "--select", "errors", "--output-format", "json", *options, "models"]
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=False).stdout


def count_found(binary: str, folder: Path, count: int) -> tuple[int, int]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(folder, Path(scratch) / "project", copy_function=shutil.copyfile))
        models = sorted((copy / "models").rglob("*.sql"))
        random.Random(0).shuffle(models)
        planted: set[tuple[str, int]] = set()
        for path in models:
            lines = path.read_text().split("\n")
            if len(planted) < count and (line := plant(lines)):
                path.write_text("\n".join(lines))
                planted.add((str(path.relative_to(copy)), line))
        entries = json.loads(check(binary, copy))
    found = {(entry["path"], entry["start"]["line"]) for entry in entries if entry["code"] == "column-not-found"}
    for name, line in sorted(planted - found):
        print(f"missed: {name}:{line}")
    return len(planted & found), len(planted)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--slips", type=positive, default=50, help="plant one in this many models")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each")
    parser.add_argument("--at-least", type=float, default=0, metavar="PERCENT", help="of models and of slips")
    options = parser.parse_args()

    files = json.loads(check(options.binary, options.folder, "--statistics"))["files"]
    analysed = 100 * (files["full"] + files["partial"]) / sum(files.values())
    print(f"models: {files['full']} in full, {files['partial']} in part, {files['none']} not at all ({analysed:.1f}%)")
    found, planted = count_found(options.binary, options.folder, options.slips)
    print(f"slips found: {found} of {planted}")
    if options.runs > 0:
        paths = [str(path.resolve()) for path in options.folder.rglob("*") if path.suffix in (".sql", ".yml")]
        cat = median([program("cat"), *paths], options.folder, options.runs).seconds
        ours = median([options.binary, "check"], options.folder, options.runs).seconds
        print(f"sql-lsp takes {ours:.3f} s, {ours / cat:.1f} times as long as cat")
    if min(analysed, 100 * found / max(planted, 1)) < options.at_least:
        sys.exit(f"that is below {options.at_least:g}%")


if __name__ == "__main__":
    main()
