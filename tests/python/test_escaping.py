"""After an edit of a string, Python itself reads the intended SQL from it."""

import random
import subprocess
import sys
import tempfile
import types
import unittest
from pathlib import Path
from unittest import mock

BEFORE = "SELECT 1 + 2 FROM t WHERE 1 + 2"

# Each way to write it. The second place touches the closing quotes.
WRITTEN = [
    f"{prefix}{quotes}{BEFORE}{quotes}{after}"
    for prefix in ("", "f", "r", "rf")
    for quotes in ("'", '"', "'" * 3, '"' * 3)
    for after in ("", ".format()", " % ()")
]

# Two braces in a row, or one after a dollar sign, would start a tag in the SQL.
LETTERS = ["''", '""', "\\", "\nb", "{a", "}b", "% ", " #", "é", "😀", "n", "\\N"]


def executed(module: str) -> list[str]:
    """Runs a module with a stand-in for `trino`, and gives the SQL that it sends."""
    sent: list[str] = []
    trino = types.SimpleNamespace(connect=lambda: types.SimpleNamespace(execute=sent.append))
    with mock.patch.dict(sys.modules, trino=trino):
        exec(module, {})  # noqa: S102
    return sent


class Escaping(unittest.TestCase):
    def test_python_reads_the_intended_string_after_any_edit(self) -> None:
        chance = random.Random(5)
        module = "import trino\n" + "".join(f"trino.connect().execute({it})\n" for it in WRITTEN)
        edited = 0
        for _ in range(25):
            quote = chance.choice("'\"")
            new = quote + "".join(chance.choices(LETTERS, k=chance.randint(1, 4))) + quote
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "job.py")
                path.write_bytes(module.encode())
                command = [sys.executable, "-m", "sql_lsp", "rewrite", "--pattern", "1 + 2", "--replacement", new]
                subprocess.run(command, cwd=folder, capture_output=True, check=False)
                sent = executed(path.read_bytes().decode())
            # An edit that a string cannot hold is not made.
            places = [f"SELECT {a} FROM t WHERE {b}" for a in (new, "1 + 2") for b in (new, "1 + 2")]
            for written, sql in zip(WRITTEN, sent):
                self.assertIn(sql, places, written)
                edited += sql != BEFORE
        self.assertGreater(edited, 10 * len(WRITTEN))
