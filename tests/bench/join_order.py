#!/usr/bin/env python3
"""Writes TPC-H's queries of three or more tables in a bad order, lets sql-lsp mend them, and compares peak memory.

The bad and the mended query run in a session that makes Trino keep the written order. The yardstick is the bad query
in Trino's own cost-based order, so the schema must be one that Trino has statistics of: `tiny` or `sf1`.
Trino samples memory, so on `tiny` the peak of one query can vary fourfold between runs.
"""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from typing import Any

AS_WRITTEN = {"join_reordering_strategy": "NONE", "join_distribution_type": "PARTITIONED"}
SMALLEST_FIRST = ["region", "nation", "supplier", "customer", "part", "partsupp", "orders", "lineitem"]
TABLE = r'"tpch"\."\w+"\."(\w+)"\s+(?:AS\s+)?(\w+)'
TABLE_LIST = re.compile(rf"{TABLE}(?:\s*,\s*{TABLE}){{2,}}", re.IGNORECASE)
ALLOWED_RATIO = 1.5
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Run:
    rows: list[list[Any]]
    peak_bytes: float


def run_once(url: str, sql: str, session: dict[str, str]) -> Run:
    headers = {"X-Trino-User": "bench", "X-Trino-Session": ",".join(f"{k}={v}" for k, v in session.items())}
    request = urllib.request.Request(f"{url}/v1/statement", sql.encode(), headers)
    rows: list[list[Any]] = []
    while True:
        with OPENER.open(request, timeout=900) as reply:
            page = json.load(reply)
        rows += page.get("data", [])
        if "error" in page:
            sys.exit(f"Trino failed on\n{sql}\n{page['error']['message']}")
        if "nextUri" not in page:
            return Run(rows, page["stats"]["peakMemoryBytes"])
        request = urllib.request.Request(page["nextUri"], None, headers)


def run(url: str, sql: str, session: dict[str, str], count: int) -> Run:
    runs = [run_once(url, sql, session) for _ in range(count)]
    return Run(runs[0].rows, statistics.median(it.peak_bytes for it in runs))


def in_bad_order(sql: str) -> str:
    """Each next table is the smallest that a key ties in: large tables are built, but there is no cross join."""
    keys = {frozenset(pair) for pair in re.findall(r"(\w+)\.\w+key\s*=\s*(\w+)\.\w+key", sql)}

    def reorder(tables: re.Match[str]) -> str:
        left = sorted(re.finditer(TABLE, tables[0], re.IGNORECASE), key=lambda it: SMALLEST_FIRST.index(it[1]))
        order = [left.pop(0)]
        while left:
            tied = (it for it in left if any(frozenset((it[2], done[2])) in keys for done in order))
            order.append(next(tied, left[0]))
            left.remove(order[-1])
        return ", ".join(it[0] for it in order)

    return TABLE_LIST.sub(reorder, sql)


def mended(binary: Path, sql: str, rules: str) -> str:
    session = "".join(f"SET SESSION {name} = '{value}';\n" for name, value in AS_WRITTEN.items())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "query.sql"
        path.write_text(session + sql)
        command = [binary.resolve(), "check", "--select", rules, "--fix", "--unsafe-fixes", path]
        subprocess.run(command, check=True, capture_output=True)
        return path.read_text().removeprefix(session)


def have_same_rows(left: Run, right: Run) -> bool:
    """A sum of doubles depends on the order of its terms in the last digits."""

    def is_same(a: Any, b: Any) -> bool:
        return math.isclose(a, b, rel_tol=1e-9) if isinstance(a, float) and isinstance(b, float) else bool(a == b)

    pairs = zip(left.rows, right.rows, strict=False)
    return len(left.rows) == len(right.rows) and all(all(map(is_same, a, b)) for a, b in pairs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help='TPC-H\'s queries, naming tables as "tpch"."sf1"."orders" o')
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    parser.add_argument("--schema", default="tiny")
    parser.add_argument("--runs", type=int, default=5, help="the median of this many is taken")
    options = parser.parse_args()
    url = os.environ.get("TRINO_URL", "http://127.0.0.1:8080")

    print("| Query | Bad order, MB | Reordered, MB | Property set, MB | Trino's order, MB | Ratio | Same rows |")
    print("|---|---|---|---|---|---|---|")
    ratios, are_rows_same = [], True
    for path in sorted(options.folder.glob("*.sql")):
        sql = re.sub(r'"tpch"\."\w+"', f'"tpch"."{options.schema}"', path.read_text()).strip().removesuffix(";")
        if not TABLE_LIST.search(sql):
            continue
        bad = in_bad_order(sql)
        texts = [
            bad,
            mended(options.binary, bad, "large-build-side,cross-join-order"),
            mended(options.binary, bad, "join-session-property"),
        ]
        if "SESSION" in texts[1]:
            sys.exit(f"{path.name} was not reordered")
        runs = [run(url, text, AS_WRITTEN, options.runs) for text in texts] + [run(url, bad, {}, options.runs)]
        is_same = all(have_same_rows(it, runs[-1]) for it in runs)
        are_rows_same &= is_same
        ratios.append(runs[1].peak_bytes / runs[-1].peak_bytes)
        peaks = " | ".join(f"{it.peak_bytes / 1e6:.1f}" for it in runs)
        print(f"| {path.stem} | {peaks} | {ratios[-1]:.2f} | {'yes' if is_same else 'NO'} |", flush=True)
    if not ratios:
        sys.exit(f"{options.folder} has no query that lists three tables")
    within = sum(ratio <= ALLOWED_RATIO for ratio in ratios)
    print(f"\nReordered, {within} of {len(ratios)} need at most {ALLOWED_RATIO} times the memory of Trino's order.")
    return 0 if are_rows_same and within * 5 >= len(ratios) * 4 else 1


if __name__ == "__main__":
    sys.exit(main())
