#!/usr/bin/env python3
"""Writes presto_changes.txt and presto_functions.txt from what a PrestoDB reports of itself.

usage: presto.py FUNCTIONS.jsonl

A function is a row of SHOW FUNCTIONS: {"name", "kind", "arguments", "returns"}.
"""

import itertools
import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Row = dict[str, Any]
HERE = Path(__file__).parent

# SHOW FUNCTIONS hides these, or the signatures that EXTRACT reaches.
HIDDEN = {"at_timezone", "timezone_hour", "timezone_minute"}
# These are keywords to the parser.
KEYWORDS = {"current_time", "current_timestamp", "localtime", "localtimestamp"}
VOLATILE = re.compile(r"secure_rand|noisy_|reservoir_sample|rand")
# Types that Trino lacks, or whose parameters differ.
FOREIGN_TYPE = re.compile(r"(?i)\b(khyperloglog|sfmsketch|ipprefix|(kllsketch|tdigest)\(\w+\))")


def shape(signature: str) -> str:
    """A signature without the names of its variables, and without what only one engine reports."""
    text = re.sub(r" where .*|;.*|\.\.\.|\"", "", signature)
    text = re.sub(r"\b[A-Z]\d?\b", "T", text).lower()
    text = re.sub(r"\b(time|timestamp)\(\w+\)", r"\1", text)
    return re.sub(r"\b(varchar|char|decimal)\([a-z][\w, ]*\)", r"\1", text).replace(" ", "")


def trino_signatures() -> dict[str, list[str]]:
    found = defaultdict(list)
    lines = (HERE / "functions.txt").read_text().splitlines()
    for line in lines:
        if match := re.match(r"(\w+)(\(.*)", line):
            found[match[1]].append(match[2])
    aliases = (re.fullmatch(r"(\w+) = (\w+)", line) for line in lines)
    return {**found, **{match[1]: found[match[2]] for match in aliases if match}}


def signature_of(function: Row) -> str:
    arguments = ", ".join(function["arguments"])
    result = function["returns"]
    # The formula of a result's size is not reported.
    variables = re.findall(r"\b(?:varchar|char|decimal)\(([a-z]\w*)|\b([A-Z]\d?)\b", result)
    if any(not re.search(rf"\b{size or name}\b", arguments) for size, name in variables):
        result = "?"
    return f"({arguments}) -> {result}"


def line_of(function: Row) -> str:
    signature = FOREIGN_TYPE.sub("?", signature_of(function))
    arguments, _, result = signature.partition(" -> ")
    if any(name not in arguments for name in re.findall(r"\b[A-Z]\d?\b", result)):
        result = "?"
    # Our types have a precision, though Presto's do not.
    sizes = (f"p{number}" for number in itertools.count(1))
    arguments = re.sub(r"\b(time|timestamp)\b(?! zone)", lambda match: f"{match[0]}({next(sizes)})", arguments)
    flags = [function["kind"]] if function["kind"] != "scalar" else []
    flags += ["volatile"] if VOLATILE.match(function["name"]) else []
    return f"{function['name']}{arguments} -> {result}" + ("; " + " ".join(flags) if flags else "")


def changes(trino: dict[str, list[str]], presto: dict[str, list[Row]]) -> Iterable[str]:
    for name, signatures in sorted(trino.items()):
        listed = [it for it in signatures if " hidden" not in it]
        if not listed or name in HIDDEN:
            continue
        if name not in presto:
            yield f"+ {name}"
            continue
        theirs = {shape(f"({', '.join(it['arguments'])}) -> {it['returns']}"): it for it in presto[name]}
        for signature in listed:
            if shape(signature) not in theirs and "number" not in signature:
                yield f"+ {name}{signature.partition(' -> ')[0]}"
        ours = set(map(shape, signatures))
        yield from (f"- {line_of(function)}" for key, function in theirs.items() if key not in ours)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    presto = defaultdict(list)
    for line in Path(sys.argv[1]).read_text().splitlines():
        function = json.loads(line)
        function["name"] = function["name"].lower()
        presto[function["name"]].append(function)
    trino = trino_signatures()
    (HERE / "presto_changes.txt").write_text("\n".join(["[presto]", *changes(trino, presto)]) + "\n")
    own = [line_of(it) for name, rows in sorted(presto.items()) for it in rows if name not in {*trino, *KEYWORDS}]
    (HERE / "presto_functions.txt").write_text("\n".join(dict.fromkeys(own)) + "\n")


main()
