#!/usr/bin/env python3
"""Runs `sql-lsp check` on inputs of one size and of ten times that size, and compares time and peak memory."""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Run, measure, positive, program

Files = dict[str, str]
ALLOWED_GROWTH = 12
TYPES = ["bigint", "varchar", "double", "date", "boolean"]
EVENTS = {
    "sql-lsp.toml": 'default-catalog = "lake"\ndefault-schema = "web"\n[catalogs.lake]\nconnector = "iceberg"\n',
    "events.sql": "CREATE TABLE events (id bigint, name varchar, n integer, day date) WITH (partitioning = ARRAY['day'])",
}


def query(sql: str) -> Files:
    return EVENTS | {"query.sql": sql}


def files(count: int) -> Files:
    def view(number: int) -> str:
        return (
            f"CREATE VIEW v{number} AS SELECT name, sum(n) AS total FROM events\n"
            f"WHERE day = DATE '2025-01-01' AND id > {number} GROUP BY name;\nSELECT total FROM v{number // 2}"
        )

    return EVENTS | {f"f{number // 100}/q{number}.sql": view(number) for number in range(count)}


def snapshot_tables(count: int) -> Files:
    columns = [{"name": f"c{number}", "type": ty} for number, ty in enumerate(TYPES)]
    tables = {f"t{number}": {"kind": "table", "columns": columns} for number in range(count)}
    catalog = {"connector": "iceberg", "schemas": {"web": {"tables": tables}}}
    return {
        "sql-lsp.toml": '[schema]\nsnapshot = "catalog.json"\ncomplete = ["lake"]\n',
        "catalog.json": json.dumps({"version": 1, "catalogs": {"lake": catalog}}),
        "query.sql": "SELECT c0, c9 FROM lake.web.t7;\nSELECT 1 FROM lake.web.tt7",
    }


def source_tables(count: int) -> Files:
    tables = "".join(f"      - name: t{number}\n" for number in range(count))
    return {
        "dbt_project.yml": "name: shop\n",
        "models/sources.yml": f"sources:\n  - name: raw\n    tables:\n{tables}",
        "models/query.sql": "SELECT id FROM {{ source('raw', 't7') }}",
    }


def columns(count: int) -> Files:
    definitions = ",\n".join(f"c{number} {TYPES[number % 5]}" for number in range(count))
    names = ",\n".join(f"c{number}" for number in range(count))
    uses = f"SELECT * FROM wide;\nINSERT INTO wide ({names}) SELECT {names} FROM wide;\n"
    return query(f"CREATE TABLE wide ({definitions});\n{uses}SELECT {names}, count(*) FROM wide GROUP BY {names}")


def values_rows(count: int) -> Files:
    rows = ",\n".join(f"({number}, 'name {number}', {number % 7}, DATE '2025-01-01')" for number in range(count))
    return query(f"INSERT INTO events SELECT * FROM (VALUES\n{rows}) AS t (a, b, c, d)")


def in_items(count: int) -> Files:
    return query(f"SELECT name FROM events WHERE id IN ({', '.join(str(3 * number) for number in range(count))})")


def or_terms(count: int) -> Files:
    pairs = "\nOR ".join(f"(id = {3 * number} AND name = 'n{number}')" for number in range(count))
    chain = "\nOR ".join(f"id = {3 * number}" for number in range(count))
    return query(f"SELECT n FROM events WHERE {pairs};\nSELECT n FROM events WHERE {chain}")


def union_branches(count: int) -> Files:
    branches = [f"SELECT id, name, {number} AS k FROM events WHERE n = {number}" for number in range(count)]
    return query("\nUNION ALL ".join(branches) + ";\n" + "\nUNION ".join(branches))


def ctes(count: int, step: str) -> Files:
    steps = "".join(f",\nc{number + 1} AS ({step.format(f'c{number}')})" for number in range(count))
    return query(f"WITH c0 AS (SELECT id, n, day FROM events){steps}\nSELECT * FROM c{count} WHERE id = 1")


def joins(count: int) -> Files:
    steps = "".join(f"\nJOIN events e{number + 1} ON e{number + 1}.id = e{number}.n" for number in range(count))
    sized = "".join(f"\nJOIN tpch.sf1.orders o{it + 1} ON o{it + 1}.orderkey = o{it}.custkey" for it in range(count))
    first = f"SELECT e0.name FROM events e0{steps}\nWHERE e0.day = DATE '2025-01-01'"
    return query(f"{first};\nSELECT o0.clerk FROM tpch.sf1.orders o0{sized}")


def diagnostics(count: int) -> Files:
    items = ",\n".join(f"nme{number}" for number in range(count))
    tests = ",\n".join(f"NOT (n = {number}) AS a{number}, id = NULL AS b{number}" for number in range(count))
    slips = "SELECT nme FROM events;\nSELECT id, FROM events;\n" * count
    return query(f"SELECT {items} FROM events;\nSELECT {tests} FROM events;\n{slips}")


# Each with its larger size.
SHAPES: dict[str, tuple[Callable[[int], Files], int]] = {
    "files": (files, 10_000),
    "snapshot-tables": (snapshot_tables, 100_000),
    "source-tables": (source_tables, 50_000),
    "columns": (columns, 20_000),
    "values-rows": (values_rows, 120_000),
    "in-items": (in_items, 100_000),
    "or-terms": (or_terms, 20_000),
    "union-branches": (union_branches, 10_000),
    "chained-ctes": (lambda count: ctes(count, "SELECT id, n + 1 AS n, day FROM {0} WHERE n > 0"), 5000),
    "ctes-used-twice": (lambda count: ctes(count, "SELECT a.id, b.n, a.day FROM {0} a JOIN {0} b ON a.id = b.n"), 2000),
    "joins": (joins, 900),
    "diagnostics": (diagnostics, 10_000),
}


def write(folder: Path, texts: Files) -> None:
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def best(command: list[str], folder: Path, count: int) -> Run:
    runs = [measure(command, folder) for _ in range(count)]
    quickest = min(runs, key=lambda run: run.seconds)
    return Run(quickest.seconds, quickest.cpu_seconds, min(run.peak_bytes for run in runs))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", help=f"of {', '.join(SHAPES)}; the default is all")
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--runs", type=positive, default=5, help="the best of this many is taken")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the inputs here, and leave them")
    options = parser.parse_args()
    if unknown := set(options.shapes) - set(SHAPES):
        parser.error(f"there is no shape {unknown.pop()}")

    print("| Shape | Size | Time | Memory | Time at a tenth | Growth of time | Growth of memory |")
    print("|---|---|---|---|---|---|---|")
    worst = 0.0
    for name in options.shapes or SHAPES:
        make, size = SHAPES[name]
        with tempfile.TemporaryDirectory() as scratch:
            folders = {count: (options.keep or Path(scratch)) / f"{name}-{count}" for count in (size // 10, size)}
            for count, folder in folders.items():
                write(folder, make(count))
            small, large = (best([options.binary, "check"], folder, options.runs) for folder in folders.values())
        time, memory = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        worst = max(worst, time, memory)
        sizes = f"{size:,} | {large.seconds:.2f} s | {large.peak_bytes / 2**20:.0f} MiB | {small.seconds:.3f} s"
        print(f"| {name} | {sizes} | {time:.1f} | {memory:.1f} |", flush=True)
    return int(worst > ALLOWED_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
