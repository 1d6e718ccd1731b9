#!/usr/bin/env python3
"""Times `impact` of a renamed column beside `check` on a dbt project, and measures `usage` on a long query log."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import measure, median, positive, program

ALLOWED_RATIO = 2.5
ALLOWED_BYTES = 500_000_000
LOGGED_QUERIES = 100_000


def commit(folder: Path) -> None:
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--message", "Start"]):
        subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)


def rename_a_column(folder: Path) -> None:
    """In the first staging model that names one, as most others are built from those."""
    for model in sorted(folder.glob("models/staging/**/*.sql")):
        text, count = re.subn(r"( as \w+_id)$", r"\1_2", model.read_text(), count=1, flags=re.MULTILINE)
        if count:
            model.write_text(text)
            return
    sys.exit("no staging model names a column")


def write_log(folder: Path) -> None:
    """No two of its queries are alike, so none shares the work of another."""
    folder.mkdir()
    (folder / "schema.sql").write_text("CREATE TABLE c.s.orders (id bigint, buyer bigint, total double)")
    query = "SELECT a.buyer, sum(b.total) FROM c.s.orders a JOIN c.s.orders b ON a.id = b.id WHERE a.id > {} GROUP BY 1"
    lines = (json.dumps({"query": query.format(number)}) for number in range(LOGGED_QUERIES))
    (folder / "log.jsonl").write_text("\n".join(lines))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--runs", type=positive, default=3, help="the median of this many is taken")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        project, logged = Path(scratch, "project"), Path(scratch, "logged")
        shutil.copytree(options.project, project)
        commit(project)
        rename_a_column(project)
        check = median([options.binary, "check"], project, options.runs)
        impact = median([options.binary, "impact", "HEAD"], project, options.runs)
        write_log(logged)
        usage = measure([options.binary, "usage", "--query-log", "log.jsonl"], logged)
    ratio = impact.seconds / check.seconds
    print(f"impact: {impact.seconds:.2f} s, {ratio:.1f} times check")
    print(f"usage of {LOGGED_QUERIES:,} logged queries: {usage.seconds:.1f} s, {usage.peak_bytes / 1e6:.0f} MB")
    return int(ratio > ALLOWED_RATIO or usage.peak_bytes > ALLOWED_BYTES)


if __name__ == "__main__":
    sys.exit(main())
