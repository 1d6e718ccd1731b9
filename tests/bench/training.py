#!/usr/bin/env python3
"""Runs a binary on the repository's own SQL and on generated projects, so that an instrumented one records a profile."""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

import sample_events
import sample_reports
from large_project import generate
from measuring import measure, program

CORPUS = Path(__file__).resolve().parents[2] / "corpus"
# The compiler favours what runs most, so long queries and macros have to outweigh the short recorded cases.
REPORTS = 1000
MODELS = 500
COMMANDS = [["check"], ["check", "--output-format", "json"], ["check", "--diff"], ["explain", "."], ["fmt", "--check"]]
SETTINGS = """default-catalog = "tpch"
default-schema = "tiny"
[schema]
ddl = ["schema/*.sql"]
catalog-dir = "catalog"
"""


def write_cases(root: Path) -> None:
    """Makes a project of the recorded cases that Trino accepts, a file each."""
    for folder in ("catalog", "schema"):
        shutil.copytree(CORPUS / "verdicts" / folder, root / folder)
    (root / "sql-lsp.toml").write_text(SETTINGS)
    for suite in ("analysis", "pushdown", "rewrite"):
        lines = (CORPUS / "verdicts" / f"{suite}.jsonl").read_text("utf-8").split("\n")
        for number, case in enumerate(map(json.loads, filter(None, lines))):
            if "error" not in case:
                (root / f"{suite}{number}.sql").write_text(f"USE {case.get('use', 'tpch.tiny')};\n{case['sql']}", "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=program)
    binary = parser.parse_args().binary
    with tempfile.TemporaryDirectory() as scratch:
        cases = Path(scratch, "cases")
        models = Path(scratch, "models")
        reports = Path(scratch, "reports")
        events = Path(scratch, "events")
        write_cases(cases)
        sample_reports.write(reports, REPORTS)
        sample_events.write(events, MODELS)
        generate(models, MODELS)
        examples = [CORPUS / name for name in ("lakehouse", "dbt-shop", "dbt-corners")]
        for project in (cases, models, reports, events, *examples):
            for command in COMMANDS:
                measure([binary, *command], project)


if __name__ == "__main__":
    main()
