"""Times the column lineage of the TPC queries from Python, beside sqlglot's.

    python3 tests/bench/python_lineage.py FOLDER [--at-least 20]

The folder holds `tpch` and `tpcds`, each with a query a file. Both tools run on one thread, and give the source columns
of every output column. Needs the wheel and sqlglot.
"""

import argparse
import contextlib
import sys
import time
from collections.abc import Callable
from pathlib import Path

import sql_lsp
import sqlglot
from sqlglot import exp
from sqlglot.lineage import lineage
from sqlglot.optimizer.qualify import qualify
from sqlglot.optimizer.scope import build_scope
from sqlglot.schema import MappingSchema


def sqlglot_schema(schema: sql_lsp.Schema, queries: list[str]) -> MappingSchema:
    """The tables that the queries read, as sql-lsp knows them."""
    tables = {scan.table for query in queries for scan in schema.scans(query)}
    mapping: dict[str, object] = {}
    for table in tables:
        name = table.split(".")[-1]
        columns = schema.columns(f"SELECT * FROM {table}") or []
        mapping[name] = {str(it.name): str(it.type) for it in columns}
    return MappingSchema(mapping, dialect="trino")


def with_sqlglot(query: str, schema: MappingSchema) -> int:
    """It parses and qualifies once for all columns, which is the fastest way to ask it."""
    tree = qualify(sqlglot.parse_one(query, dialect="trino"), schema=schema, dialect="trino", identify=False)
    scope = build_scope(tree)
    assert isinstance(tree, exp.Query)
    nodes = [
        lineage(name, tree, schema, scope=scope, dialect="trino", trim_selects=False, copy=False)
        for name in tree.named_selects
    ]
    return len(nodes)


def with_sql_lsp(query: str, schema: sql_lsp.Schema) -> int:
    return sum(column.sources is not None for column in schema.columns(query) or [])


def best_of_three(job: Callable[[], int]) -> tuple[float, int]:
    """The CPU seconds, and the columns that were traced."""
    runs = []
    for _ in range(3):
        start = time.process_time()
        columns = job()
        runs.append((time.process_time() - start, columns))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--at-least", type=float, default=0, help="exit with 1 below this ratio")
    options = parser.parse_args()
    paths = sorted(options.folder.rglob("*.sql"))
    cases = []
    for catalog in ("tpch", "tpcds"):
        queries = [path.read_text() for path in paths if path.parent.name == catalog]
        ours = sql_lsp.Schema(default_schema=f"{catalog}.tiny")
        theirs = sqlglot_schema(ours, queries)
        for query in queries:
            with contextlib.suppress(sqlglot.errors.SqlglotError):
                with_sqlglot(query, theirs)
                cases.append((query, ours, theirs))
    our_time, our_columns = best_of_three(lambda: sum(with_sql_lsp(query, ours) for query, ours, _ in cases))
    their_time, their_columns = best_of_three(lambda: sum(with_sqlglot(query, theirs) for query, _, theirs in cases))
    print(f"{len(cases)} of {len(paths)} queries, those that sqlglot {sqlglot.__version__} can trace")
    print(f"sql-lsp: {our_columns} columns in {our_time:.3f} s; sqlglot: {their_columns} in {their_time:.3f} s")
    print(f"{their_time / our_time:.1f} times as fast")
    sys.exit(their_time / our_time < options.at_least)


if __name__ == "__main__":
    main()
