"""Asks the Trino at TRINO_URL about both sides of each bound in argument_ranges.txt, and exits with 1 if it disagrees."""

import sys
from collections.abc import Iterator
from pathlib import Path

from trino_http import run

RANGES = Path(__file__).resolve().parents[2] / "crates/lint/data/argument_ranges.txt"


def probes(interval: str) -> Iterator[tuple[float, bool]]:
    """Numbers at and next to each bound, and whether Trino should take them."""
    low, high = (bound.strip() for bound in interval[1:-1].split(","))
    for bound, outward, is_included in ((low, -1, interval[0] == "["), (high, 1, interval[-1] == "]")):
        if not bound:
            continue
        value = float(bound) if "." in bound else int(bound)
        step = 0.001 if "." in bound else 1
        yield value, is_included
        yield (value + outward * step, False) if is_included else (value - outward * step, True)


def main() -> int:
    disagreements = 0
    for line in RANGES.read_text().splitlines():
        if line.startswith("#"):
            continue
        call, interval = line.split(" | ")
        for value, should_run in probes(interval):
            sql = f"SELECT ({call.replace('?', str(value))}) IS NULL"
            answer = run(sql)
            if isinstance(answer, str) == should_run:
                disagreements += 1
                print(f"{sql}: {answer}")
    print(f"{disagreements} disagreements")
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main())
