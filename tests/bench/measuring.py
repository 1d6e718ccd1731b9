"""Times a command and takes its peak memory."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

# getrusage counts kibibytes on Linux and bytes on macOS.
PEAK_UNIT = 1 if sys.platform == "darwin" else 1024

# A child's peak starts from its parent's size, so a small interpreter starts it in place of this one.
LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
seconds = time.perf_counter() - start
print([seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, os.waitstatus_to_exitcode(status)])
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def measure(command: list[str], folder: Path) -> Run:
    done = subprocess.run([sys.executable, "-S", "-c", LAUNCHER, *command], cwd=folder, capture_output=True, check=True)
    seconds, cpu_seconds, peak, code = json.loads(done.stdout)
    # A linter exits with 1 when it has findings.
    if code not in (0, 1):
        sys.exit(f"{command[0]} exited with {code}: {done.stderr.decode(errors='replace')[-500:]}")
    return Run(seconds, cpu_seconds, peak * PEAK_UNIT)


def median(command: list[str], folder: Path, count: int) -> Run:
    return middle([measure(command, folder) for _ in range(count)])


def middle(runs: list[Run]) -> Run:
    """The median times, and the highest peak."""
    seconds = statistics.median(run.seconds for run in runs)
    cpu_seconds = statistics.median(run.cpu_seconds for run in runs)
    return Run(seconds, cpu_seconds, max(run.peak_bytes for run in runs))


def program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise argparse.ArgumentTypeError(f"cannot run {name}")
    return os.path.abspath(found)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)
