"""The installed wheel, as a Python program uses it. Run with `python -m unittest discover tests/python`."""

import datetime
import pickle
import re
import subprocess
import sys
import sysconfig
import tempfile
import threading
import unittest
from decimal import Decimal
from pathlib import Path

import sql_lsp
from sql_lsp import InvalidSql, Schema
from sql_lsp.build import Select, call, case, column, interval, raw, select, star, table, union, unnest, value, values

MANUAL = Path(__file__).resolve().parents[2] / "docs/python.md"


class Manual(unittest.TestCase):
    def run_on_example(self, *arguments: str) -> None:
        (example,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "example.py").write_text(example, encoding="utf-8")
            command = [sys.executable, *arguments, "example.py"]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_the_example_runs(self) -> None:
        self.run_on_example()

    def test_the_example_passes_mypy(self) -> None:
        self.run_on_example("-m", "mypy", "--strict")


class Command(unittest.TestCase):
    def test_the_entry_point_gives_the_commands_exit_code(self) -> None:
        command = [str(Path(sysconfig.get_path("scripts"), "sql-lsp")), "check", "-"]
        done = subprocess.run(
            command, input="SELECT nme FROM tpch.tiny.nation", capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode, 1)
        self.assertIn("column-not-found", done.stdout)


class Analysis(unittest.TestCase):
    def test_offsets_count_characters(self) -> None:
        sql = "SELECT 'é😀',\n  nme FROM tpch.tiny.nation"
        found = Schema().check(sql)[0]
        edit = found.fixes[0].edits[0]
        self.assertEqual((sql[found.start : found.end], found.line, found.column), ("nme", 2, 3))
        self.assertEqual(sql[: edit.start] + edit.text + sql[edit.end :], sql.replace("nme", "name"))

    def test_an_error_is_raised_with_its_place_and_cause(self) -> None:
        with self.assertRaisesRegex(InvalidSql, r"1:8: error\[column-not-found\]") as raised:
            Schema().columns("SELECT nme FROM tpch.tiny.nation")
        self.assertEqual(pickle.loads(pickle.dumps(raised.exception)).errors, raised.exception.errors)

    def test_a_table_that_is_not_known_is_no_error(self) -> None:
        self.assertIsNone(Schema().columns("SELECT * FROM elsewhere"))

    def test_a_broken_definition_is_refused(self) -> None:
        with self.assertRaisesRegex(InvalidSql, "syntax-error"):
            Schema("CREATE TABLE t (a)b")

    def test_a_malformed_setting_is_named(self) -> None:
        with self.assertRaisesRegex(ValueError, "write `hive` as `catalog.schema`"):
            Schema(default_schema="hive")

    def test_a_dialects_own_syntax_is_analysed(self) -> None:
        columns = Schema(dialect="dune").columns("SELECT 0xab AS address")
        self.assertEqual([it.type for it in columns or []], ["varbinary"])

    def test_deep_nesting_is_safe_on_a_thread_with_a_small_stack(self) -> None:
        sql = "SELECT " + "(" * 900 + "1" + ")" * 900
        types = []
        previous = threading.stack_size(256 << 10)
        thread = threading.Thread(target=lambda: types.extend(it.type for it in Schema().columns(sql) or []))
        thread.start()
        thread.join()
        threading.stack_size(previous)
        self.assertEqual(types, ["integer"])

    def test_other_threads_run_during_a_call(self) -> None:
        started = threading.Event()
        order = []

        def analyse() -> None:
            started.set()
            Schema().check("SELECT name FROM tpch.tiny.nation;" * 3000)
            order.append("analysis")

        # With this interval a thread keeps the GIL until it lets go of it by itself.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        thread = threading.Thread(target=analyse)
        thread.start()
        started.wait()
        order.append("main")
        thread.join()
        self.assertEqual(order, ["main", "analysis"])


class Building(unittest.TestCase):
    def test_names_and_strings_stay_what_they_are(self) -> None:
        query = select(column('a"b')).from_(table("order")).where(column("c") == "'; DROP TABLE t; --")
        self.assertEqual(query.build().text, """SELECT "a""b" FROM "order" WHERE c = \'''; DROP TABLE t; --'""")

    def test_each_python_value_has_its_sql_type(self) -> None:
        noon = datetime.datetime(2025, 1, 2, 12, tzinfo=datetime.UTC)
        given = [True, 1, 2**70, 1.5, Decimal("1E+2"), "a", b"a", noon.date(), noon, [1]]
        columns = Schema().columns(select(*map(value, given)).build()) or []  # type: ignore[arg-type]
        expected = "boolean|integer|decimal(22,0)|double|decimal(3,0)|varchar(1)|varbinary|date|timestamp(0) with time zone|array(integer)"
        self.assertEqual([it.type for it in columns], expected.split("|"))

    def test_joins_windows_and_set_operations_are_built(self) -> None:
        rank = call("rank").over(partition_by=[column("a")], order_by=[column("b").descending().nulls_first()])
        source = (
            table("t").join(table("u"), using=["id"], kind="left").cross_join(unnest(column("xs")).alias("v", ["x"]))
        )
        first = select(rank, case((1 + column("x") > 2, "y"), otherwise="n")).from_(source)
        expected = """
            SELECT rank() OVER (PARTITION BY a ORDER BY b DESC NULLS FIRST), CASE WHEN 1 + x > 2 THEN 'y' ELSE 'n' END
            FROM t LEFT JOIN u USING (id) CROSS JOIN UNNEST(xs) AS v (x) UNION ALL VALUES ROW(1, 'z') LIMIT 3"""
        built = union(first, values([[1, "z"]]), all=True).limit(3).build()
        self.assertTrue(built.is_same_as(expected), built)

    def test_a_written_query_is_added_to_and_stays_as_it_was(self) -> None:
        base = Select.parse("SELECT a FROM t WHERE b OR c")
        recent = base.where(column("d") > raw("current_date") - interval(7, "day"))
        self.assertEqual(recent.build().text, "SELECT a FROM t WHERE (b OR c) AND d > current_date - INTERVAL '7' DAY")
        self.assertEqual(base.build().text, "SELECT a FROM t WHERE b OR c")

    def test_mistakes_that_would_run_are_refused(self) -> None:
        a = column("a")
        with self.assertRaisesRegex(TypeError, "no truth value"):
            select(star()).where(a > 1 and a < 3)
        with self.assertRaisesRegex(ValueError, "is_null"):
            select(star()).where(a == None)
        with self.assertRaisesRegex(TypeError, "expected an expression"):
            select(a).order_by("a")  # type: ignore[arg-type]

    def test_code_that_is_not_one_expression_is_refused(self) -> None:
        with self.assertRaises(ValueError):
            raw("1; DROP TABLE t")

    def test_a_query_that_lacks_a_part_is_refused(self) -> None:
        with self.assertRaises(sql_lsp.InvalidSql):
            select().from_(table("t")).build()
        with self.assertRaisesRegex(ValueError, "needs a name"):
            table()
