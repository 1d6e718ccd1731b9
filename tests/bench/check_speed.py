#!/usr/bin/env python3
"""Times `sql-lsp check` beside `sqruff lint --dialect trino` on one folder, in one run."""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# getrusage counts kibibytes on Linux and bytes on macOS.
PEAK_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int


def sql_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() == ".sql" and path.is_file())


def make_copies(folder: Path, count: int, scratch: Path) -> None:
    """Copies the folder, with a comment inside each file's first SELECT, so that no cache can serve a second copy."""
    for number in range(count):
        copy = scratch / f"copy{number}"
        shutil.copytree(folder, copy, ignore=shutil.ignore_patterns(".git"), copy_function=shutil.copyfile)
        comment = f" /* copy {number} */".encode()
        for path in sql_files(copy):
            text = path.read_bytes()
            match = re.search(rb"(?im)^[ \t(]*select\b", text)
            at = match.end() if match else 0
            path.write_bytes(text[:at] + comment + text[at:])


def measure(command: list[str], folder: Path) -> Run:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        # Both tools exit with 1 when they have findings.
        if process.returncode not in (0, 1):
            errors.seek(0)
            sys.exit(f"{command[0]} exited with {process.returncode}: {errors.read().decode(errors='replace')[-500:]}")
    return Run(seconds, usage.ru_maxrss * PEAK_UNIT)


def report(name: str, runs: list[Run]) -> float:
    times = [run.seconds for run in runs]
    median = statistics.median(times)
    peak = max(run.peak_bytes for run in runs) / 2**20
    print(f"{name:8} {median:8.3f} s (median of {len(runs)}, {min(times):.3f} to {max(times):.3f})  {peak:5.0f} MiB")
    return median


def program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"cannot run {name}")
    return os.path.abspath(found)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--sqruff", type=program, default="sqruff", help="install it with `pip install sqruff`")
    parser.add_argument("--copies", type=positive, help="time this many differing copies, made in a scratch folder")
    parser.add_argument("--runs", type=positive, default=9, help="runs of sql-lsp")
    parser.add_argument("--sqruff-runs", type=positive, default=1, help="runs of sqruff")
    parser.add_argument("--at-least", type=float, metavar="RATIO", help="exit 1 unless sql-lsp is this much faster")
    options = parser.parse_args()
    if not sql_files(options.folder):
        parser.error(f"there are no SQL files in {options.folder}")

    with tempfile.TemporaryDirectory() as scratch:
        folder = options.folder
        if options.copies:
            folder = Path(scratch)
            make_copies(options.folder, options.copies, folder)
        # Reading them also warms the disk cache for both tools.
        sizes = [len(path.read_bytes()) for path in sql_files(folder)]
        print(f"{len(sizes)} files, {sum(sizes) / 1e6:.1f} MB, {os.cpu_count()} cores")
        check = [options.binary, "check", "."]
        lint = [options.sqruff, "lint", "--dialect", "trino", "."]
        ours = report("sql-lsp", [measure(check, folder) for _ in range(options.runs)])
        theirs = report("sqruff", [measure(lint, folder) for _ in range(options.sqruff_runs)])
    print(f"sql-lsp is {theirs / ours:.1f} times as fast")
    if options.at_least is not None and theirs / ours < options.at_least:
        sys.exit(f"that is below {options.at_least:g}")


if __name__ == "__main__":
    main()
