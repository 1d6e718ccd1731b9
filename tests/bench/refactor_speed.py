#!/usr/bin/env python3
"""Times `fmt` and `rename` beside `check`, on copies of the TPC queries with their tables declared in DDL."""

import argparse
import json
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from check_speed import make_copies, schema_json, sql_files
from measuring import measure, positive, program

ALLOWED_RATIO = 3
COMMANDS = [
    ["check"],
    ["fmt"],
    ["rename", "column", "lake_tpch.sf1.lineitem.shipdate", "shipped_on"],
    ["rename", "column", "lake_tpcds.sf1.store_sales.ss_item_sk", "item_key"],
    ["rename", "table", "lake_tpcds.sf1.date_dim", "calendar"],
]


def declare_tables(binary: str, folder: Path) -> None:
    """Moves the queries to catalogs of the project's own, as a built-in table cannot be renamed."""
    ddl = [
        f"CREATE TABLE lake_{catalog}.{schema}.{table} ({', '.join(map(' '.join, columns.items()))});\n"
        for catalog, schemas in json.loads(schema_json(binary, folder)).items()
        for schema, tables in schemas.items()
        for table, columns in tables.items()
    ]
    for path in sql_files(folder):
        path.write_text(path.read_text().replace('"tpch".', '"lake_tpch".').replace("tpcds.", "lake_tpcds."))
    (folder / "schema.sql").write_text("".join(ddl))
    (folder / "sql-lsp.toml").write_text('[schema]\nddl = ["schema.sql"]\n')


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--copies", type=positive, default=8)
    parser.add_argument("--runs", type=positive, default=5, help="the median of this many is taken")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        original, changed = Path(scratch, "original"), Path(scratch, "changed")
        make_copies(options.folder, options.copies, original)
        declare_tables(options.binary, original)

        def seconds(arguments: list[str]) -> float:
            shutil.rmtree(changed, ignore_errors=True)
            shutil.copytree(original, changed)
            # As in a real repository, the old files are on the disk.
            os.sync()
            return measure([options.binary, *arguments], changed).seconds

        rounds = [[seconds(arguments) for arguments in COMMANDS] for _ in range(options.runs)]
    times = [statistics.median(runs) for runs in zip(*rounds, strict=True)]
    for arguments, time in zip(COMMANDS, times, strict=True):
        print(f"{time:.3f} s, {time / times[0]:.1f} times check: {' '.join(arguments)}")
    return int(max(times) > ALLOWED_RATIO * times[0])


if __name__ == "__main__":
    sys.exit(main())
