#!/usr/bin/env python3
"""Writes functions.txt and tables.txt from what a Trino reports of itself.

usage: regenerate.py FUNCTIONS.jsonl TABLES.jsonl

A function: {"name", "kind", "arguments", "returns"} and any of "where", "aliases", "variadic",
"hidden", "volatile", "may-return-null", "accepts-null". A table: {"table", "columns": {name: type}}.
"""
import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Row = dict[str, Any]

# Casts have rules of their own, and the rest are called only by Trino's planner.
SKIPPED = re.compile(r"\$(internal\$(dynamic|json)|try|operator\$(cast|saturated|comparison|hash|xx|read|indet))")
SHORT_NAMES = {"a_precision": "p1", "a_scale": "s1", "b_precision": "p2", "b_scale": "s2",
               "r_precision": "p", "r_scale": "s"}
# Trino checks these after it has chosen the signature, and does not report them.
REQUIREMENTS = {"array_join": "E: printable"}
HIDDEN_COLUMNS = {"information_schema.columns": ["comment", "extra_info", "column_comment"],
                  "information_schema.tables": ["table_comment"]}


def signature(function: Row) -> str:
    name = function["name"].lower()
    arguments = ", ".join(function["arguments"]) + ("..." if function.get("variadic") else "")
    clauses = []
    for clause in function.get("where", []):
        variable, _, rule = clause.partition(":")
        if rule in ("comparable", "orderable", "row(*)"):
            clauses.append(f"{variable}: {rule.removesuffix('(*)')}")
        elif rule:
            clauses.append(f"{variable} = {rule}")
    clauses += [REQUIREMENTS[name]] if name in REQUIREMENTS else []
    flags = [function["kind"]] if function["kind"] != "scalar" else []
    flags += [flag for flag in ("hidden", "volatile") if function.get(flag)]
    flags += ["nullable"] if function.get("may-return-null") else []
    positions = [str(index + 1) for index, accepts in enumerate(function.get("accepts-null", [])) if accepts]
    flags += [f"accepts_null({', '.join(positions)})"] if positions else []
    line = f"{name}({arguments}) -> {function['returns']}"
    line += " where " + ", ".join(clauses) if clauses else ""
    line += "; " + " ".join(flags) if flags else ""
    return re.sub(r"\b[abr]_(precision|scale)\b", lambda match: SHORT_NAMES[match[0]], line)


def function_lines(functions: list[Row]) -> Iterable[str]:
    lines = set()
    for function in functions:
        name = function["name"].lower()
        if not SKIPPED.match(name):
            lines.add((name, signature(function)))
            lines.update((alias, f"{alias} = {name}") for alias in function.get("aliases", []))
    return [line for _, line in sorted(lines)]


def table_lines(tables: list[Row]) -> Iterable[str]:
    for table in tables:
        catalog, schema, name = table["table"].split(".")
        key = f"{schema if catalog == 'system' else catalog}.{name}"
        columns = [f"{column} {type}" for column, type in table["columns"].items()]
        columns += [f"{column} varchar hidden" for column in HIDDEN_COLUMNS.get(key, [])]
        columns += ["row_number bigint hidden"] if catalog == "tpch" else []
        yield f"{key}: {'; '.join(columns)}"


if len(sys.argv) != 3:
    sys.exit(__doc__)
for source, target, convert in zip(sys.argv[1:], ("functions.txt", "tables.txt"), (function_lines, table_lines)):
    rows = [json.loads(line) for line in Path(source).read_text().splitlines()]
    Path(__file__).with_name(target).write_text("\n".join(convert(rows)) + "\n")
