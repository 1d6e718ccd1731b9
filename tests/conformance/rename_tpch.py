"""Renames each column of `lineitem` and `orders` across the TPC-H queries, with the tables declared in DDL.

Each rename must leave no error and the same output columns. The queries name their tables `"tpch"."sf1"."…"`.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"]


def run(binary: Path, folder: Path, *arguments: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run([binary, *arguments], cwd=folder, input=stdin, capture_output=True, text=True, check=False)


def explain(binary: Path, folder: Path, path: str, stdin: str = "") -> Any:
    return json.loads(run(binary, folder, "explain", "--output-format", "json", path, stdin=stdin).stdout)


def outputs(binary: Path, folder: Path) -> list[tuple[str, list[tuple[str, str]]]]:
    """The output columns of every query. It exits if a statement has an error, or a type that is not known."""
    found = []
    for entry in explain(binary, folder, "."):
        columns = [(column["name"], column["type"]) for column in entry["columns"] or []]
        if entry["errors"] or any(kind is None for _, kind in columns):
            sys.exit(f"{entry['path']}: {entry['errors'] or columns}")
        found.append((entry["path"], columns))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("queries", type=Path, help="the folder of the 22 queries")
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    options = parser.parse_args()
    binary = options.binary.resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        columns = {table: explain(binary, folder, "-", f"TABLE tpch.sf1.{table}")[0]["columns"] for table in TABLES}
        files = {path.name: path.read_text().replace('"tpch".', '"lake".') for path in options.queries.glob("*.sql")}
        files["sql-lsp.toml"] = '[schema]\nddl = ["schema.sql"]\ncomplete = ["lake"]\n'
        files["schema.sql"] = "CREATE SCHEMA lake.sf1;\n" + "".join(
            f"CREATE TABLE lake.sf1.{table} ({', '.join(it['name'] + ' ' + it['type'] for it in own)});\n"
            for table, own in columns.items()
        )
        renames = [f"lake.sf1.{table}.{it['name']}" for table in ("lineitem", "orders") for it in columns[table]]
        for column in renames:
            for path, text in files.items():
                (folder / path).write_text(text)
            before = outputs(binary, folder)
            result = run(binary, folder, "rename", "column", column, "renamed")
            if result.returncode != 0 or outputs(binary, folder) != before:
                sys.exit(f"{column}: {result.stderr if result.returncode else 'the output columns differ'}")
            print(f"{column}: {result.stderr.strip()}")
    print(f"{len(renames)} renames across {len(files) - 2} files leave no error and the same output columns")


if __name__ == "__main__":
    main()
