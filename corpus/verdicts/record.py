"""Asks the Trino at TRINO_URL about the cases in this folder, and writes its verdicts back. See README.md."""

import argparse
import json
import os
import re
import sys
import urllib.parse
import urllib.request
import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
Json = dict[str, Any]

# A plan does not show every filter that these connectors receive.
FILE_CATALOGS = {"hive", "iceberg", "delta"}
REMOTE_TABLE = re.compile(r'FROM (?:"\w+"\.)?["`](\w+)["`]\.["`](\w+)["`](?!\.)')
REMOTE_AGGREGATE = re.compile(r" GROUP BY |\b(count|sum|avg|min|max|stddev\w*|var\w+|covar\w+|corr|regr\w+)\((?!\d+\))")


class Refusal(Exception):
    """Trino refused a statement. The argument is its error's name in kebab case."""


class Trino:
    """Runs statements with the schemas `lab` and `fresh` under names of this run's own, so that nothing else is touched."""

    def __init__(self, url: str) -> None:
        self.url = url.rstrip("/")
        self.suffix = f"_{uuid.uuid4().hex[:12]}"
        self.catalogs = {row[0] for row in self.rows("SHOW CATALOGS")}
        self.loaded: list[str] = []

    def private(self, text: str) -> str:
        return re.sub(r"\blab\b|(?<=SCHEMA )fresh\b", lambda it: it[0] + self.suffix, text)

    def run(self, sql: str, use: str = "system.runtime", prepared: str = "") -> tuple[list[Json], list[list[Any]]]:
        """The columns and the rows. `prepared` is what the name `statement` stands for."""
        catalog, schema = self.private(use).split(".")
        headers = {
            "X-Trino-User": "sql-lsp",
            "X-Trino-Catalog": catalog,
            "X-Trino-Schema": schema,
            "X-Trino-Time-Zone": "UTC",
            "X-Trino-Client-Capabilities": "PARAMETRIC_DATETIME,NUMBER,VARIANT",
        }
        if prepared:
            headers["X-Trino-Prepared-Statement"] = f"statement={urllib.parse.quote_plus(self.private(prepared))}"
        request = urllib.request.Request(f"{self.url}/v1/statement", self.private(sql).encode(), headers)
        rows = []
        while True:
            with urllib.request.urlopen(request, timeout=300) as reply:
                page = json.loads(reply.read().decode().replace(self.suffix, ""))
            if "error" in page:
                raise Refusal(page["error"]["errorName"].lower().replace("_", "-"))
            rows += page.get("data", [])
            if "nextUri" not in page:
                return page.get("columns", []), rows
            request = urllib.request.Request(page["nextUri"], headers=headers)

    def rows(self, sql: str, use: str = "system.runtime", prepared: str = "") -> list[list[Any]]:
        return self.run(sql, use, prepared)[1]

    def load(self, catalog: str) -> None:
        """Makes the tables of a catalog, and their rows."""
        for path in (HERE / f"schema/{catalog}.sql", HERE / "rows.sql"):
            for sql in path.read_text().split(";\n"):
                target = re.search(r"(\w+)\.lab\b", sql)
                if target and target[1] == catalog:
                    self.run(sql)

    def drop(self, catalog: str) -> None:
        for schema in ("lab", f"fresh{self.suffix}"):
            self.run(f"DROP SCHEMA IF EXISTS {catalog}.{schema} CASCADE")

    def load_all(self) -> None:
        # The rows of the others are copied from those in `memory`. `mysql` makes the tables that `mariadb` shares.
        order = ["memory", "hive", "iceberg", "delta", "pg", "pg_tuned", "mysql", "mariadb"]
        for catalog in order:
            if catalog in self.catalogs:
                self.loaded.append(catalog)
                self.load(catalog)

    def has_all_for(self, case: Json) -> bool:
        known = {path.stem for path in (HERE / "catalog").iterdir()}
        named = set(re.findall(r"(\w+)\.", f"{case['sql']} {case.get('use', '')}"))
        return named & known <= self.catalogs


def record_syntax(trino: Trino, case: Json) -> Json:
    try:
        trino.run(f"PREPARE statement FROM {case['sql']}")
    except Refusal as refusal:
        if str(refusal) == "syntax-error":
            raise
    return {}


def record_analysis(trino: Trino, case: Json) -> Json:
    # EXPLAIN plans a statement and does not run it.
    is_explain = case["sql"].upper().startswith("EXPLAIN")
    trino.run(case["sql"] if is_explain else f"EXPLAIN {case['sql']}", case["use"])
    if not re.match(r"(?i)(\s|--.*|/\*.*?\*/)*(SELECT|WITH|VALUES|TABLE|\()", case["sql"]):
        return {}
    sources = [column.get("from") for column in case.get("columns", [])]
    columns = []
    for index, row in enumerate(trino.rows("DESCRIBE OUTPUT statement", case["use"], prepared=case["sql"])):
        column = {"name": None if row[0] == f"_col{index}" else row[0], "type": row[4]}
        if index < len(sources) and sources[index]:
            column["from"] = sources[index]
        columns.append(column)
    return {"columns": columns}


def record_ddl(trino: Trino, case: Json) -> Json:
    catalog = case["use"].split(".")[0]
    trino.run(case["sql"], case["use"])
    verdict = {}
    created = re.match(r"(?i)\s*CREATE (?:OR REPLACE )?TABLE (?:IF NOT EXISTS )?([^\s(]+)", case["sql"])
    if created:
        described = trino.rows("DESCRIBE OUTPUT statement", case["use"], prepared=f"SELECT * FROM {created[1]}")
        verdict["stored"] = [{"name": row[0], "type": row[4]} for row in described]
    # The next case must find the tables as they were.
    if catalog in trino.loaded and not re.match(r"(?i)\s*(SET|RESET|USE) ", case["sql"]):
        trino.drop(catalog)
        trino.load(catalog)
    elif created:
        trino.run(f"DROP TABLE {created[1]}", case["use"])
    return verdict


def scans_of(node: Json) -> Iterator[Json]:
    if "table" in node["descriptor"] and "Scan" in node["name"]:
        yield node["descriptor"]
    for child in node["children"]:
        yield from scans_of(child)


def pushed(handle: str) -> list[str]:
    signs = {
        "aggregation": "Query[" in handle and bool(REMOTE_AGGREGATE.search(handle)),
        "join": " JOIN " in handle,
        "topn": "sortOrder=" in handle or " ORDER BY " in handle,
    }
    signs["limit"] = not signs["topn"] and ("limit=" in handle or " LIMIT " in handle)
    return [name for name, is_pushed in signs.items() if is_pushed]


def record_pushdown(trino: Trino, case: Json) -> Json:
    plan = json.loads(trino.rows(f"EXPLAIN (FORMAT JSON) {case['sql']}", case["use"])[0][0])
    earlier = list(case.get("scans", []))
    scans = []
    for scan in [scan for fragment in plan.values() for scan in scans_of(fragment)]:
        catalog, handle = scan["table"].split(":", 1)
        is_kept = bool(scan.get("filterPredicate"))
        names = REMOTE_TABLE.findall(handle) or re.findall(r"^(\w+)[.:](\w+)", handle)
        # A handle of the memory connector names no table. That connector takes no filter, and is not compared.
        for schema, table in names if catalog != "memory" else []:
            name = f"{catalog}.{schema}.{table}"
            # Hive says `constraint on` of its partition keys, whether or not they are filtered.
            reaches = catalog != "hive" and any(it in handle for it in (" WHERE ", "constraint on ", "constraints="))
            alike = [it for it in earlier if it["table"] == name and (it["filter"] in ("partial", "none")) == is_kept]
            if catalog in FILE_CATALOGS and alike:
                earlier.remove(alike[0])
                reaches = reaches or alike[0]["filter"] in ("partial", "enforced")
            verdict = ("partial" if reaches else "none") if is_kept else ("enforced" if reaches else "absent")
            scans.append({"table": name, "filter": verdict, "pushed": pushed(handle)})
    recorded = [scan for scan in case.get("scans", []) if not scan["table"].startswith("memory.")]
    is_same = sorted(map(json.dumps, scans)) == sorted(map(json.dumps, recorded))
    return {"scans": case["scans"] if is_same and "scans" in case else scans}


def record_rewrite(trino: Trino, case: Json) -> Json:
    """Keeps `simpler` if it gives the same result, and `wrong` if it does not."""

    def result(sql: str) -> object:
        try:
            columns, rows = trino.run(sql, case["use"])
        except Refusal:
            return None
        return [(column["name"], column["type"]) for column in columns], sorted(map(json.dumps, rows))

    expected = result(case["sql"])
    verdict = {"simpler": case["simpler"] if case["simpler"] and result(case["simpler"]) == expected else None}
    if "wrong" in case and result(case["wrong"]) != expected:
        verdict["wrong"] = case["wrong"]
    return verdict


SUITES: dict[str, Callable[[Trino, Json], Json]] = {
    "syntax": record_syntax,
    "analysis": record_analysis,
    "pushdown": record_pushdown,
    "rewrite": record_rewrite,
    "ddl": record_ddl,
}


def record(trino: Trino, suite: str, every: int, is_writing: bool) -> int:
    """Gives how many verdicts differ."""
    path = HERE / f"{suite}.jsonl"
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").split("\n") if line]
    counts: Counter[str] = Counter()
    for index, case in list(enumerate(cases))[::every]:
        if not trino.has_all_for(case):
            counts["need another catalog"] += 1
            continue
        question = {key: case[key] for key in ("sql", "use") if key in case}
        try:
            cases[index] = question | SUITES[suite](trino, case)
        except Refusal as refusal:
            cases[index] = question | {"error": str(refusal)}
        counts["are the same" if cases[index] == case else "differ"] += 1
        if cases[index] != case:
            print(f"- {json.dumps(case)}\n+ {json.dumps(cases[index])}")
    if is_writing:
        lines = (json.dumps(case, ensure_ascii=False, separators=(",", ":")) + "\n" for case in cases)
        path.write_text("".join(lines), encoding="utf-8", newline="\n")
    print(f"{suite}:", ", ".join(f"{count} {outcome}" for outcome, count in counts.items()))
    return counts["differ"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suite", action="append", choices=list(SUITES), help="by default, all")
    parser.add_argument("--check", action="store_true", help="write nothing, and exit with 1 if a verdict differs")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="ask about every Nth case only")
    options = parser.parse_args()
    if "TRINO_URL" not in os.environ:
        parser.error("set TRINO_URL to a running Trino")
    trino = Trino(os.environ["TRINO_URL"])
    if "memory" not in trino.catalogs:
        parser.error("that Trino needs a catalog `memory`, from which the rows of the other tables are copied")
    try:
        trino.load_all()
        differing = sum(record(trino, suite, options.every, not options.check) for suite in options.suite or SUITES)
    finally:
        for catalog in trino.loaded:
            trino.drop(catalog)
    sys.exit(1 if options.check and differing else 0)


if __name__ == "__main__":
    main()
