"""Runs a query on the Trino at TRINO_URL."""

import functools
import json
import os
import urllib.request
from collections.abc import Iterator
from typing import Any

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def pages(sql: str, catalog: str, schema: str) -> Iterator[Any]:
    headers = {
        "X-Trino-User": "sql-lsp",
        "X-Trino-Catalog": catalog,
        "X-Trino-Schema": schema,
        # The tables are tiny, so more threads only cost time.
        "X-Trino-Session": "task_concurrency=1",
    }
    request = urllib.request.Request(f"{os.environ['TRINO_URL']}/v1/statement", sql.encode(), headers)
    while True:
        page = json.load(OPENER.open(request))
        yield page
        if "nextUri" not in page:
            return
        request = urllib.request.Request(page["nextUri"], headers=headers)


@functools.lru_cache(maxsize=1000)
def run(sql: str) -> Any:
    """The columns and the sorted rows, or the message of the failure."""
    columns, rows = [], []
    for page in pages(sql, "tpch", "tiny"):
        if "error" in page:
            return page["error"]["message"]
        columns = [(column["name"], column["type"]) for column in page.get("columns", [])] or columns
        rows += page.get("data", [])
    return columns, sorted(rows, key=json.dumps)
