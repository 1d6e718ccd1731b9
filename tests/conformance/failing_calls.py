"""Calls each scalar function of the Trino at TRINO_URL with constants, and compares its failures with our warnings.

Exits with 1 if fewer than 90% of the calls that fail are reported, or any that runs is.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path

from trino_http import run

HERE = Path(__file__).resolve().parent
BATCH = 20
# These say that a call fails. Other rules may speak of a call that runs.
FAILURE_CODES = {"failing-call", "failing-cast", "invalid-regex"}
# These report a mistake that may or may not fail, and have a fix for it.
MISTAKE_CODES = {"zero-index", "date-format-mixup"}
# The parser gives `normalize` a form of its own. The geospatial functions are a plugin's, and are not covered.
LEFT_OUT = re.compile(r"^normalize|^st_|bing_|geo|spatial|^line_|polyline|great_circle")


def read_constants() -> dict[str, list[str]]:
    constants: dict[str, list[str]] = {}
    for line in (HERE / "constants.txt").read_text().splitlines():
        if line and not line.startswith("#"):
            names, values = line.split(": ", 1)
            constants |= {name: values.split(" | ") for name in (names.split() if "." in names else [names])}
    return constants


CONSTANTS = read_constants()


def split_types(types: str) -> list[str]:
    """Splits at the commas outside brackets."""
    parts: list[str] = []
    for piece in filter(None, types.split(",")):
        if parts and parts[-1].count("(") > parts[-1].count(")"):
            parts[-1] += "," + piece
        else:
            parts.append(piece)
    return [part.strip() for part in parts]


def constant(type_: str, chance: random.Random) -> str:
    """Each type variable stands for `integer`."""
    base, _, rest = type_.lower().partition("(")
    inner = split_types(rest[:-1])

    def array(element: str, length: int) -> str:
        items = ", ".join(constant(element, chance) for _ in range(length))
        return f"ARRAY[{items}]"

    if base == "array":
        return array(inner[0], chance.choice([1, 2, 2, 3]))
    if base == "map":
        keys = "ARRAY['a', 'b']" if inner[0] == "varchar" else "ARRAY[1, 2]"
        return f"MAP({keys}, {array(inner[1], 2)})"
    if base == "row":
        return f"ROW({', '.join(constant(field, chance) for field in inner)})"
    if base == "function":
        parameters = ", ".join(f"p{index}" for index in range(len(inner) - 1))
        body = {"boolean": "p0 > 1", "integer": "0", "varchar": "'x'"}.get(inner[-1].partition("(")[0], "p0")
        return f"({parameters}) -> {body}"
    if re.fullmatch(r"[a-z]\d?", base):
        return chance.choice(CONSTANTS["integer"])
    return chance.choice(CONSTANTS.get(type_) or CONSTANTS[re.sub(r"\(.*\)", "", type_.lower())])


def argument(function: str, position: int, type_: str, chance: random.Random) -> str:
    place = f"{function}.{position}"
    if f"{place}!" in CONSTANTS:
        return chance.choice(CONSTANTS[f"{place}!"])
    own = next((values for name, values in CONSTANTS.items() if fnmatch(place, name)), None)
    if own and type_.startswith("varchar") and chance.random() < 0.75:
        return chance.choice(own)
    return constant(type_, chance)


def generate(count: int, chance: random.Random) -> list[str]:
    """Goes round the functions, so that each is called about as often."""
    signatures: dict[str, list[list[str]]] = {}
    for name, _, parameters, kind, *_ in run("SHOW FUNCTIONS")[1]:
        if kind == "scalar" and not LEFT_OUT.search(name.lower()):
            signatures.setdefault(name.lower(), []).append(split_types(parameters))
    calls: dict[str, None] = {}
    while len(calls) < count:
        for name in chance.sample(sorted(signatures), len(signatures)):
            parameters = chance.choice(signatures[name])
            arguments = (argument(name, index + 1, type_, chance) for index, type_ in enumerate(parameters))
            calls[f'"{name}"({", ".join(arguments)})'] = None
    return list(calls)[:count]


def failures(calls: list[str]) -> dict[str, str]:
    """Why each call fails, of those that do. `try` clears most of a batch at once, but lets some failures through."""
    if len(calls) == 1:
        answer = run(f"SELECT {calls[0]}")
        return {calls[0]: answer} if isinstance(answer, str) else {}
    answer = run("SELECT " + ", ".join(f"try({call})" for call in calls))
    if isinstance(answer, str):
        return failures(calls[::2]) | failures(calls[1::2])
    doubted = (call for call, value in zip(calls, answer[1][0], strict=True) if value is None)
    return {failed: cause for call in doubted for failed, cause in failures([call]).items()}


def ask_trino(calls: list[str]) -> dict[str, str]:
    # `try` takes no subquery.
    batches = [[call] for call in calls if "SELECT" in call]
    plain = [call for call in calls if "SELECT" not in call]
    batches += [plain[start : start + BATCH] for start in range(0, len(plain), BATCH)]
    return {call: cause for batch in batches for call, cause in failures(batch).items()}


def ask_sql_lsp(binary: Path, calls: list[str]) -> dict[str, set[str]]:
    """The codes of the findings on each call, with `error` for any error."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sql-lsp.toml").write_text('dialect = "trino"\n')
        Path(folder, "calls.sql").write_text("".join(f"SELECT {call};\n" for call in calls))
        done = subprocess.run(
            [binary, "check", "--output-format", "json"], cwd=folder, capture_output=True, check=False
        )
    codes: dict[str, set[str]] = {call: set() for call in calls}
    for finding in json.loads(done.stdout):
        codes[calls[finding["start"]["line"] - 1]].add("error" if finding["severity"] == "error" else finding["code"])
    return codes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    options = parser.parse_args()
    calls = generate(options.calls, random.Random(options.seed))
    failed = ask_trino(calls)
    # A call that Trino refuses before it runs, as with a string too long for its parameter, is not of this kind.
    calls = [call for call in calls if not failed.get(call, "").startswith("line ")]
    failed = {call: failed[call] for call in calls if call in failed}
    codes = ask_sql_lsp(options.binary.resolve(), calls)
    missed = [call for call in failed if not codes[call] & {"error", *FAILURE_CODES, *MISTAKE_CODES}]
    false = [call for call in calls if call not in failed and codes[call] & {"error", *FAILURE_CODES}]
    for call in missed:
        print(f"missed: {call}: {failed[call][:100]}")
    for call in false:
        print(f"false: {call}")
    print(
        f"{len(failed)} of {len(calls)} calls fail, and {len(failed) - len(missed)} of those are reported; so are {len(false)} that run"
    )
    return int(bool(false) or len(missed) > len(failed) / 10)


if __name__ == "__main__":
    sys.exit(main())
