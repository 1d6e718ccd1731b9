"""Changes one model of a dbt project at random, builds both sides with real dbt on Trino, and compares with `impact`.

Each model that fails must be in `breaks`, and each column whose values differ in `affects`. Run it with a Python that
has dbt-trino. TRINO_URL names a Trino with the catalogs `tpch` and `iceberg`.
"""

import argparse
import copy
import json
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlparse

from dbt.cli.main import dbtRunner
from trino_http import pages

SCHEMA = "dbt_impact"


@dataclass
class Model:
    """`items` has the expression of each column. `*` has none."""

    items: dict[str, str]
    source: str
    filters: list[str] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    separator: str = ", "

    def sql(self):
        items = [f"{value} AS {name}" if value else name for name, value in self.items.items()]
        where = f" WHERE {' AND '.join(self.filters)}" if self.filters else ""
        grouping = f" GROUP BY {', '.join(self.keys)}" if self.keys else ""
        return f"SELECT {self.separator.join(items)} FROM {self.source}{where}{grouping}\n"


def ref(name):
    return "{{ ref('" + name + "') }}"


MODELS = {
    "places": Model({"place": "nationkey", "zone": "regionkey", "size": "length(name)"}, "tpch.tiny.nation"),
    "buyers": Model(
        {"buyer": "custkey", "place": "nationkey", "credit": "CAST(acctbal AS bigint)"},
        "tpch.tiny.customer",
        ["custkey < 300"],
    ),
    "sales": Model(
        {"sale": "orderkey", "buyer": "custkey", "cents": "{{ cents('totalprice') }}", "period": "year(orderdate)"},
        "tpch.tiny.orders",
        ["orderkey < 4000"],
    ),
    "located": Model(
        {"buyer": "b.buyer", "credit": "b.credit", "zone": "p.zone", "size": "p.size"},
        f"{ref('buyers')} b JOIN {ref('places')} p ON b.place = p.place",
    ),
    "spend": Model({"buyer": "buyer", "total": "sum(cents)", "visits": "count(*)"}, ref("sales"), keys=["buyer"]),
    "large": Model({"*": "", "tax": "cents / 5"}, ref("sales"), ["cents > 10000000"]),
    "profile": Model(
        {"buyer": "l.buyer", "zone": "l.zone", "slack": "l.credit - coalesce(s.total, 0)", "visits": "s.visits"},
        f"{ref('located')} l LEFT JOIN {ref('spend')} s ON l.buyer = s.buyer",
    ),
    "ranked": Model(
        {"buyer": "buyer", "position": "rank() OVER (PARTITION BY zone ORDER BY slack)"}, ref("profile"), ["visits > 0"]
    ),
    "yearly": Model(
        {"period": "period", "owed": "sum(tax)"},
        f"(SELECT period, tax FROM {ref('large')} UNION ALL SELECT 0, size FROM {ref('places')}) u",
        keys=["period"],
    ),
    "best": Model({"sale": "sale"}, ref("large"), [f"buyer IN (SELECT buyer FROM {ref('ranked')} WHERE position < 9)"]),
}


def change(model, chance):
    """Edits a model, and says how."""
    name = chance.choice([name for name, value in model.items.items() if value])
    value = model.items[name]
    kinds = ["rename", "compute", "retype", "add", "filter", "layout"]
    kinds += ["drop"] * (len(model.items) > 1) + ["join"] * ("JOIN" in model.source)
    kind = chance.choice(kinds)
    if kind == "drop":
        del model.items[name]
    elif kind == "rename":
        model.items[f"{name}_2"] = model.items.pop(name)
    elif kind == "compute":
        model.items[name] = f"({value}) * 2 + 1"
    elif kind == "retype":
        model.items[name] = f"CAST({value} AS varchar)"
    elif kind == "add":
        model.items["extra"] = "1"
    elif kind == "filter":
        plain = [it for it in model.items.values() if it and "(" not in it]
        model.filters.append(f"{chance.choice(plain)} % 3 <> 1")
    elif kind == "join":
        model.source = model.source.replace("LEFT JOIN", "JOIN") if "LEFT" in model.source else f"{model.source} + 1"
    else:
        model.separator = ", -- a comment\n    "
    return f"{kind} {name}"


def query(sql):
    """The rows and the columns, or `None` if it fails."""
    answer = list(pages(sql, "iceberg", SCHEMA))
    if "error" in answer[-1]:
        return None
    return [row for page in answer for row in page.get("data", [])], answer[-1].get("columns", [])


def build(root):
    """The models that fail, and the sorted values of each column of those that are built."""
    arguments = ["run", "--quiet", "--log-level", "none", "--project-dir", str(root), "--profiles-dir", str(root)]
    outcome = dbtRunner().invoke(arguments)
    assert outcome.result is not None, outcome.exception
    failed, values = set(), {}
    for result in outcome.result:
        name = result.node.name
        # A view that Trino cannot plan fails only when it is read.
        table = query(f"TABLE {name}") if result.status == "success" else None
        if table:
            rows, columns = table
            for index, column in enumerate(columns):
                values[f"{name}.{column['name']}"] = sorted(repr(row[index]) for row in rows)
        elif result.status != "skipped":
            failed.add(name)
    return failed, values


def predict(binary, root):
    """The models that break, and the columns that change or are affected."""
    command = [binary, "impact", "HEAD", "--output-format", "json"]
    ran = subprocess.run(command, cwd=root, check=False, capture_output=True, text=True)
    assert ran.returncode < 2, ran.stderr
    broken, affected = set(), set()
    for entry in json.loads(ran.stdout):
        broken |= {Path(place["path"]).stem for place in entry["breaks"]}
        affected |= {name.split(f"{SCHEMA}.")[-1] for name in [entry["object"], *entry["affects"]]}
    return broken, affected


def write_project(root):
    server = urlparse(os.environ["TRINO_URL"])
    target = {"type": "trino", "host": server.hostname, "port": server.port, "user": "sql-lsp", "threads": 2}
    target |= {"database": "iceberg", "schema": SCHEMA}
    files = {
        "dbt_project.yml": "name: shop\nprofile: shop\nflags: {send_anonymous_usage_stats: false}\n",
        "profiles.yml": json.dumps({"shop": {"target": "dev", "outputs": {"dev": target}}}),
        "sql-lsp.toml": '[catalogs.tpch]\nconnector = "tpch"\n',
        ".gitignore": "target\nlogs\n.user.yml\n",
        "macros/cents.sql": "{% macro cents(column) %}CAST({{ column }} * 100 AS bigint){% endmacro %}",
    }
    for name, text in (files | {f"models/{name}.sql": it.sql() for name, it in MODELS.items()}).items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text)
    for arguments in (["init"], ["add", "."], ["-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m."]):
        subprocess.run(["git", *arguments], cwd=root, check=True, capture_output=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=Path("target/release/sql-lsp"))
    parser.add_argument("--changes", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    chance = random.Random(options.seed)
    counts = dict.fromkeys(["failed models", "changed columns", "misses", "excess breaks", "excess columns"], 0)
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        write_project(root)
        failed, before = build(root)
        assert not failed, failed
        for _ in range(options.changes):
            name = chance.choice(list(MODELS))
            model = copy.deepcopy(MODELS[name])
            how = change(model, chance)
            (root / f"models/{name}.sql").write_text(model.sql())
            broken, affected = predict(options.binary.resolve(), root)
            failed, after = build(root)
            (root / f"models/{name}.sql").write_text(MODELS[name].sql())

            # A model with no column after its name has other rows.
            comparable = before.keys() & after.keys()
            named = {column for column in comparable if {column, column.split(".")[0]} & affected}
            differing = {column for column in comparable if before[column] != after[column]}
            # dbt does not try the models below one that failed.
            built = {column.split(".")[0] for column in after}
            misses = (failed - broken) | (differing - named)
            if misses or broken & built:
                print(f"{name}, {how}: missed {sorted(misses)}, falsely broken {sorted(broken & built)}")
            for key, found in zip(counts, [failed, differing, misses, broken & built, named - differing], strict=True):
                counts[key] += len(found)
    query(f"DROP SCHEMA {SCHEMA} CASCADE")
    print(f"{options.changes} changes:", ", ".join(f"{count} {key}" for key, count in counts.items()))
    sys.exit(counts["misses"] + counts["excess breaks"] > 0)


if __name__ == "__main__":
    main()
