#!/usr/bin/env python3
"""Times `check` beside `cat` on a repository of Python files with no SQL, made of this Python's own library."""

import argparse
import itertools
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from measuring import measure, middle, positive, program

FILES_IN_A_FOLDER = 25
MAX_RATIO = 3


def make_repository(root: Path, count: int) -> int:
    """Gives its size in bytes."""
    library = Path(sysconfig.get_path("stdlib"))
    modules = sorted(path for path in library.rglob("*.py") if "site-packages" not in path.parts)
    size = 0
    for number, module in enumerate(itertools.islice(itertools.cycle(modules), count)):
        folder = root / f"package_{number // FILES_IN_A_FOLDER}"
        folder.mkdir(exist_ok=True)
        shutil.copyfile(module, folder / f"module_{number}.py")
        size += module.stat().st_size
    # With no SQL file at all, `check` would only say so.
    (root / "query.sql").write_text("SELECT 1\n", "utf-8")
    subprocess.run(["git", "init", "--quiet"], cwd=root, check=True)
    return size


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--files", type=positive, default=5000)
    parser.add_argument("--runs", type=positive, default=15)
    arguments = parser.parse_args()
    read = [program("find"), ".", "-name", "*.py", "-exec", "cat", "{}", "+"]
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        size = make_repository(root, arguments.files)
        turns = [(measure(read, root), measure([arguments.binary, "check"], root)) for _ in range(arguments.runs)]
    reading = middle([read_run for read_run, _ in turns]).seconds
    checking = middle([check_run for _, check_run in turns]).seconds
    print(f"{arguments.files} files of {size / 1e6:.0f} MB: cat {1000 * reading:.0f} ms, check {1000 * checking:.0f} ms")
    print(f"check takes {checking / reading:.2f} times as long")
    return int(checking > MAX_RATIO * reading)


if __name__ == "__main__":
    sys.exit(main())
