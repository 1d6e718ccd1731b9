#!/usr/bin/env python3
"""Times each command that reads a repository, beside `check`. It changes no file.

The folder must be in a git repository. `--table` and `--column` name what `rename` and `lineage` ask about.
"""

import argparse
from pathlib import Path

from measuring import median, positive, program


def commands(file: Path, table: str, column: str) -> list[list[str]]:
    return [
        ["check"],
        ["check", "--output-format", "json"],
        ["check", "--output-format", "sarif"],
        ["check", "--diff"],
        ["check", "--since", "HEAD"],
        ["check", str(file)],
        ["compile", str(file)],
        ["tree", "--resolved", str(file)],
        ["explain", "."],
        ["status"],
        ["fmt", "--check"],
        ["rewrite", "--diff", "--pattern", "coalesce($a, $b)", "--replacement", "coalesce($a, $b, NULL)"],
        ["rename", "table", table, "renamed", "--diff"],
        ["rename", "column", f"{table}.{column}", "renamed", "--diff"],
        ["lineage", table],
        ["impact", "HEAD"],
        ["usage"],
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--file", type=Path, required=True, help="in the folder, for the commands that take one")
    parser.add_argument("--table", required=True)
    parser.add_argument("--column", required=True, help="of that table")
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--runs", type=positive, default=3, help="the median of this many is taken")
    options = parser.parse_args()

    print("| Command | Time | Peak memory | Times as long as `check` |\n|---|---|---|---|")
    check_seconds = None
    for command in commands(options.file, options.table, options.column):
        run = median([options.binary, *command], options.folder, options.runs)
        check_seconds = check_seconds or run.seconds
        name = " ".join(command[:3])
        figures = f"{run.seconds:.3f} s | {run.peak_bytes / 2**20:.0f} MiB | {run.seconds / check_seconds:.1f}"
        print(f"| `{name}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
