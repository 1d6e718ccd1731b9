#!/usr/bin/env python3
"""Times `check` and the server on a large dbt project: one that is given, such as Spellbook, or a generated one."""

import argparse
import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from lsp_client import Client
from measuring import Run, median, positive, program

MODELS_PER_FOLDER = 100
EDITS = 9

PROJECT = "name: shop\nversion: '1.0.0'\nconfig-version: 2\nprofile: shop\n"
PROFILES = """shop:
  target: dev
  outputs:
    dev: {type: trino, host: localhost, port: 8080, user: me, database: lake, schema: shop}
"""
SOURCES = """version: 2
sources:
  - name: raw
    database: tpch
    schema: tiny
    tables: [{name: orders}]
"""
MACRO = "{% macro cents(amount) %}\n  cast(round({{ amount }} * 100) as bigint)\n{% endmacro %}\n"
STAGING = """select orderkey as id, custkey as customer_id, orderdate as day, totalprice as amount
from {{ source('raw', 'orders') }}
where orderstatus <> 'F'
"""
MART = """{{ config(materialized='incremental') }}
with totals as (
  select customer_id, day, sum(amount) as amount, count(*) as orders
  from {{ ref('FIRST') }}
  {% if is_incremental() %} where day >= (select max(day) from {{ this }}) {% endif %}
  group by customer_id, day
)
select o.id, o.customer_id, o.day, o.amount + t.amount / t.orders as amount, {{ cents('t.amount') }} as cents
from {{ ref('SECOND') }} o
join totals t on t.customer_id = o.customer_id and t.day = o.day
"""
DESCRIPTION = """  - name: NAME
    columns:
      - {name: id, description: The key, data_tests: [not_null]}
      - {name: amount, description: In dollars}
"""


def generate(root: Path, count: int) -> None:
    """A tenth of the models read a source. Each other one joins two earlier ones."""
    chooser = random.Random(0)
    files = {
        "dbt_project.yml": PROJECT,
        "profiles.yml": PROFILES,
        "models/sources.yml": SOURCES,
        "macros/cents.sql": MACRO,
    }
    for number in range(count):
        sql = STAGING
        if number > count // 10:
            sql = MART.replace("FIRST", f"m{chooser.randrange(number)}")
            sql = sql.replace("SECOND", f"m{chooser.randrange(number)}")
        folder = f"models/area{number // MODELS_PER_FOLDER}"
        files[f"{folder}/m{number}.sql"] = sql
        described = files.get(f"{folder}/schema.yml", "version: 2\nmodels:\n")
        files[f"{folder}/schema.yml"] = described + DESCRIPTION.replace("NAME", f"m{number}")
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def report(name: str, run: Run) -> None:
    print(f"| {name} | {run.seconds:.2f} s | {run.cpu_seconds:.2f} s | {run.peak_bytes / 2**20:.0f} MiB |", flush=True)


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_bytes(pid: int) -> int:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("VmHWM"))


def wait_until_idle(client: Client) -> None:
    """The server does not say when it has checked all closed files, so this waits until it uses no processor."""
    before = -1.0
    while (used := cpu_seconds(client.process.pid)) > before + 0.02:
        before = used
        time.sleep(1)
        # Waiting for an answer takes the diagnostics out of the pipe.
        client.ask_at("hover", Path("/none.sql"), 0, 0)


def edit_seconds(client: Client, path: Path) -> list[float]:
    """From each of some edits to the file's diagnostics. They change only the editor's buffer."""
    text = path.read_text("utf-8")
    client.open(path)
    client.wait_for_diagnostics()
    samples = []
    for number in range(EDITS):
        start = time.perf_counter()
        client.set_text(path, text.replace("\n", f"\n-- edit {number}\n", 1))
        client.wait_for_diagnostics()
        samples.append(time.perf_counter() - start)
    return samples


def time_server(binary: str, root: Path, edited: list[Path]) -> None:
    start = time.perf_counter()
    client = Client(binary, root)
    pid = client.process.pid
    wait_until_idle(client)
    report("server, until all files are checked", Run(time.perf_counter() - start, cpu_seconds(pid), peak_bytes(pid)))
    latencies = {path: edit_seconds(client, root / path) for path in edited}
    wait_until_idle(client)
    report("server, with the edits below", Run(time.perf_counter() - start, cpu_seconds(pid), peak_bytes(pid)))
    for path, samples in latencies.items():
        print(f"an edit of {path}: median {statistics.median(samples):.3f} s, at most {max(samples):.3f} s")
    client.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="without one, a project is generated")
    parser.add_argument("--models", type=positive, default=10_000, help="of the generated project")
    parser.add_argument("--binary", type=program, default="target/release/sql-lsp")
    parser.add_argument("--dbt", type=program, help="also time `dbt parse` on the generated project")
    parser.add_argument("--edit", type=Path, action="append", default=[], help="a file of the folder to type in")
    parser.add_argument("--runs", type=positive, default=3, help="of `check`")
    options = parser.parse_args()
    if options.folder and options.dbt:
        parser.error("dbt writes into its project, so --dbt is only for the generated one")

    with tempfile.TemporaryDirectory() as scratch:
        root = (options.folder or Path(scratch)).resolve()
        edited = options.edit
        if not options.folder:
            generate(root, options.models)
            last = options.models - 1
            edited = [Path(f"models/area{last // MODELS_PER_FOLDER}/m{last}.sql"), Path("macros/cents.sql")]
        print("| Run | Time | Processor time | Peak memory |\n|---|---|---|---|")
        report("check", median([options.binary, "check", "--output-format", "json"], root, options.runs))
        if options.dbt:
            parse = [options.dbt, "parse", "--no-partial-parse", "--no-send-anonymous-usage-stats"]
            report("dbt parse", median(parse, root, 1))
        if sys.platform == "linux":
            time_server(options.binary, root, edited)


if __name__ == "__main__":
    main()
