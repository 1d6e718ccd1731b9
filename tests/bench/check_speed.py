#!/usr/bin/env python3
"""Times `sql-lsp check` beside `sqruff lint --dialect trino` on one folder, and on its smallest file, in one run."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import Run, measure, middle, positive, program


def sql_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".sql" and path.is_file())


def make_copies(folder: Path, count: int, scratch: Path) -> None:
    """Copies the folder, with a comment inside each file's first SELECT, so that no cache can serve a second copy."""
    for number in range(count):
        copy = scratch / f"copy{number}"
        shutil.copytree(folder, copy, ignore=shutil.ignore_patterns(".git"), copy_function=shutil.copyfile)
        comment = f" /* copy {number} */".encode()
        for path in sql_files(copy):
            text = path.read_bytes()
            match = re.search(rb"(?im)^[ \t(]*select\b", text)
            at = match.end() if match else 0
            path.write_bytes(text[:at] + comment + text[at:])


def schema_json(binary: str, folder: Path) -> str:
    """The tables that the folder reads, for a peer that has no catalogs of its own."""

    def explain(path: str, stdin: str = "") -> list[dict]:
        command = [binary, "explain", "--output-format", "json", path]
        done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True, text=True, check=False)
        return json.loads(done.stdout)

    tables = sorted(
        {scan["table"] for entry in explain(".") for scan in entry["scans"] if scan["table"].count(".") == 2}
    )
    catalogs: dict[str, dict] = {}
    for name, entry in zip(tables, explain("-", "".join(f"SELECT * FROM {name};" for name in tables)), strict=True):
        catalog, schema, table = name.split(".")
        if entry["columns"]:
            columns = {column["name"]: column["type"] for column in entry["columns"]}
            catalogs.setdefault(catalog, {}).setdefault(schema, {})[table] = columns
    return json.dumps(catalogs)


def in_turns(ours: list[list[str]], runs_a_turn: int, theirs: list[str], folder: Path, turns: int) -> list[Run]:
    """The median of each command, with theirs last. They take turns, as a machine's speed drifts."""
    commands = [*ours, theirs]
    one_turn = [*range(len(ours))] * runs_a_turn + [len(ours)]
    runs: list[list[Run]] = [[] for _ in commands]
    for index in one_turn * turns:
        runs[index].append(measure(commands[index], folder))
    return [middle(own) for own in runs]


def report(name: str, run: Run, ours: Run) -> None:
    print(
        f"| {name} | {run.seconds:.4f} s | {run.peak_bytes / 2**20:.0f} MiB | {run.seconds / ours.seconds:.1f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--sqruff", type=program, default="sqruff", help="install it with `pip install sqruff`")
    parser.add_argument("--sqlfluff", type=program, help="also time this sqlfluff, which takes many minutes")
    parser.add_argument("--sqlglot", action="store_true", help="also time the sqlglot that this Python has")
    parser.add_argument("--copies", type=positive, help="time this many differing copies, made in a scratch folder")
    parser.add_argument("--runs", type=positive, default=15, help="runs of sql-lsp for each of sqruff")
    parser.add_argument("--sqruff-runs", type=positive, default=1, help="runs of sqruff")
    parser.add_argument("--at-least", type=float, metavar="RATIO", help="exit 1 unless sql-lsp is this much faster")
    parser.add_argument("--json-at-least", type=float, metavar="RATIO", help="likewise for its JSON output")
    options = parser.parse_args()
    if not sql_files(options.folder):
        parser.error(f"there are no SQL files in {options.folder}")

    with tempfile.TemporaryDirectory() as scratch:
        folder, alone, schema = options.folder, Path(scratch, "alone"), Path(scratch, "schema.json")
        if options.copies:
            folder = Path(scratch, "copies")
            make_copies(options.folder, options.copies, folder)
        # Reading them also warms the disk cache for all tools.
        texts = [path.read_bytes() for path in sql_files(folder)]
        print(f"{len(texts)} files, {sum(map(len, texts)) / 1e6:.1f} MB, {os.cpu_count()} cores\n")
        print("| Tool | Time | Memory | Times as long as sql-lsp |\n|---|---|---|---|")
        check, lint = [options.binary, "check", "."], ["lint", "--dialect", "trino", "."]
        formats = [check, [*check, "--output-format", "json"]]
        ours, as_json, theirs = in_turns(formats, options.runs, [options.sqruff, *lint], folder, options.sqruff_runs)
        report("sql-lsp", ours, ours)
        report("sql-lsp, as JSON", as_json, ours)
        report("sqruff", theirs, ours)
        if options.sqlglot:
            schema.write_text(schema_json(options.binary, folder))
            script = Path(__file__).resolve().with_name("sqlglot_check.py")
            report("sqlglot", measure([sys.executable, str(script), str(schema)], folder), ours)
        if options.sqlfluff:
            report("sqlfluff", measure([options.sqlfluff, *lint, "--processes", "0"], folder), ours)

        alone.mkdir()
        (alone / "query.sql").write_bytes(min(texts, key=len))
        ours_alone, theirs_alone = in_turns([check], 1, [options.sqruff, *lint], alone, 3 * options.runs)
        report("sql-lsp, one file", ours_alone, ours_alone)
        report("sqruff, one file", theirs_alone, ours_alone)
    for name, run, least in [("text", ours, options.at_least), ("JSON", as_json, options.json_at_least)]:
        if least is not None and theirs.seconds / run.seconds < least:
            sys.exit(f"sql-lsp with {name} output is not {least:g} times as fast as sqruff")


if __name__ == "__main__":
    main()
