#!/usr/bin/env python3
"""Runs the reference suite `fixes` on the cases whose fix Trino has not judged yet.

The whole suite takes Trino many minutes, and its verdict on a query and that query's fixed text never changes. So
`judged_fixes.txt` lists a hash of each pair that has passed. `--record` brings that list up to date.
"""

import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

JUDGED = Path(__file__).with_name("judged_fixes.txt")
Case = dict[str, Any]


def changed_cases(reference: Path, binary: Path, scratch: Path) -> dict[str, Case]:
    """The valid cases that `--fix` changes, by the hash of the case and of its fixed text."""
    loader = SourceFileLoader("score", str(reference / "score"))
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    score = module_from_spec(spec)
    loader.exec_module(score)

    lines = [line for path in sorted(reference.glob("cases/analysis*.jsonl")) for line in path.read_text().split("\n")]
    valid = [case for case in map(json.loads, filter(None, lines)) if "columns" in case]
    changed = {}
    for case, fixed in zip(valid, score.Product(binary, scratch).fixed(valid), strict=True):
        if fixed != case["sql"].strip():
            pair = json.dumps([case["use"], case["sql"], fixed])
            changed[hashlib.sha256(pair.encode()).hexdigest()[:16]] = case
    return changed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path, help="the folder with the reference Trino and its verdicts")
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    parser.add_argument("--all", action="store_true", help="also run those that were judged before")
    parser.add_argument("--record", action="store_true", help="if all pass, write the list again")
    options = parser.parse_args()
    reference = options.reference.resolve()
    binary = options.binary.resolve()

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        changed = changed_cases(reference, binary, scratch)
        judged = set() if options.all else set(JUDGED.read_text().split())
        new = [case for key, case in changed.items() if key not in judged]
        print(f"fixes: {len(changed) - len(new)} were judged before, and {len(new)} are new", flush=True)
        if not changed:
            sys.exit("`--fix` changed no case")
        if new:
            (scratch / "analysis.jsonl").write_text("".join(json.dumps(case) + "\n" for case in new))
            # Any changed result fails the suite. The share is not held, as it is 0 if Trino can run none of the cases.
            command = [reference / "score", "fixes", "--binary", binary, "--cases", scratch, "--at-least", "0"]
            if subprocess.run(command, check=False).returncode != 0:
                sys.exit(1)
    if options.record:
        JUDGED.write_text("".join(f"{key}\n" for key in sorted(changed)))


if __name__ == "__main__":
    main()
