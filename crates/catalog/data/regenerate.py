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
# Nor does it report these. src/functions/traits.rs says what each means.
TRAITS = {
    "total": (
        "acos array_except array_histogram array_max array_min array_sort arrays_overlap asin atan atan2 "
        "bitwise_and bitwise_left_shift bitwise_not bitwise_or bitwise_right_shift "
        "bitwise_right_shift_arithmetic bitwise_xor cardinality cbrt ceiling contains_sequence cos cosh crc32 "
        "degrees ends_with exp floor format_number greatest is_finite is_infinite is_nan least length ln log "
        "log10 log2 lower ltrim map_entries map_keys map_values md5 murmur3 power radians replace reverse "
        "rtrim sha1 sha256 sha512 sign sin sinh sqrt starts_with substring tan tanh title_case to_base32 "
        "to_base64 to_base64url to_big_endian_32 to_big_endian_64 to_hex to_ieee754_64 to_utf8 trim typeof "
        "upper url_extract_fragment url_extract_host url_extract_path url_extract_port url_extract_protocol "
        "url_extract_query xxhash64 "
    ),
    "total_without_zone": "day day_of_week day_of_year hour millisecond minute month quarter second week year",
    "total_on_floats": "abs mod round truncate",
    "never_null": "count count_if cume_dist dense_rank percent_rank rank row_number",
    "takes_null_treatment": "first_value lag last_value lead nth_value",
    "needs_order": "lag lead",
    "takes_no_frame": "cume_dist dense_rank lag lead ntile percent_rank rank row_number",
    "numbers_rows": "rank row_number",
    "ignores_duplicates": "max min",
    "tallies": "approx_distinct count count_if sum",
    "rounds_down": "floor truncate",
    "keeps_width": "abs sum",
    "keeps_only_true": "filter map_filter",
    "gives_time_of_day": "from_iso8601_timestamp from_unixtime",
    "mysql_format": "date_format date_parse",
    "joda_format": "format_datetime parse_datetime",
}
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
    flags += [flag for flag, names in TRAITS.items() if name in names.split()]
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
