"""Runs each rewrite that cuts the cost on a small shop's warehouse: the same rows, for less.

The argument is the binary. The warehouse is `hive.shop` and `iceberg.shop` of the Trino at TRINO_URL.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from trino_http import pages

CONFIG = 'default-catalog = "hive"\ndefault-schema = "shop"\n[schema]\nsnapshot = "catalog.json"\n'
RULES = "full-partition-scan,hidden-partition-column,or-in-join,several-distinct-counts"
# The rules pass over small tables, so they are told of larger ones.
GROWTH = 1_000_000
# Each with the statistic of Trino that must fall.
QUERIES = {
    "relative date": (
        "processedRows",
        ("SELECT status, count(*) FROM iceberg.shop.orders"
        " WHERE date_diff('day', date(created_at), current_date) < 3 GROUP BY 1"),
    ),
    "time without its partition": (
        "physicalInputBytes",
        "SELECT url, count(*) FROM clicks WHERE ts >= current_date - INTERVAL '2' DAY GROUP BY 1",
    ),
    "latest partition": (
        "processedRows",
        "SELECT plan, count(*) FROM user_snapshots WHERE dt = (SELECT max(dt) FROM user_snapshots) GROUP BY 1",
    ),
    "year, month and day": (
        "physicalInputBytes",
        "SELECT level, count(*) FROM app_logs WHERE ts >= current_date - INTERVAL '4' DAY GROUP BY 1",
    ),
    "OR in a join": (
        "cpuTimeMillis",
        ("SELECT count(*) FROM user_snapshots s JOIN iceberg.shop.users u"
        " ON s.email = u.email OR s.email = u.backup_email"),
    ),
        # The estimate is exact for so few values.
    "several distinct counts": (
        "processedRows",
        "SELECT count(DISTINCT plan), count(DISTINCT country) FROM user_snapshots",
    ),
}


def run(sql):
    """The sorted rows, and Trino's statistics."""
    answer = list(pages(sql, "hive", "shop"))
    assert "error" not in answer[-1], f"{answer[-1]['error']['message']}\n{sql}"
    rows = [row for page in answer for row in page.get("data", [])]
    return sorted(rows, key=json.dumps), answer[-1]["stats"]


def main():
    binary = Path(sys.argv[1]).resolve()
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        (root / "sql-lsp.toml").write_text(CONFIG)
        pull = ["catalog", "pull", "--catalog", "hive,iceberg", "--schema", "shop", "--statistics"]
        subprocess.run([binary, *pull], cwd=root, check=True, capture_output=True)
        snapshot = root / "catalog.json"
        sizes = r'((?:rows|bytes)": ?)(\d+)'
        snapshot.write_text(re.sub(sizes, lambda it: f"{it[1]}{int(it[2]) * GROWTH}", snapshot.read_text()))
        for name, (statistic, sql) in QUERIES.items():
            (root / "q.sql").write_text(sql)
            fix = ["check", "--fix", "--unsafe-fixes", "--select", RULES]
            subprocess.run([binary, *fix], cwd=root, check=False, capture_output=True)
            rewritten = (root / "q.sql").read_text()
            rows_before, before = run(sql)
            rows_after, after = run(rewritten)
            print(f"{name}: {statistic} from {before[statistic]} to {after[statistic]}")
            if rewritten == sql or rows_before != rows_after or after[statistic] >= before[statistic]:
                print(f"    FAILED, with {rows_before} and then {rows_after}: {rewritten}")
                failed = True
    sys.exit(failed)


if __name__ == "__main__":
    main()
