"""Imports what boto3 gets from moto's Glue, and checks a query against it. Needs `pip install 'moto[glue]'`."""

import base64
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import boto3
from moto import mock_aws

DAYS = [f"2025-03-{day:02}" for day in range(1, 11)]
STORAGE = {
    "Columns": [{"Name": "url", "Type": "string"}, {"Name": "device", "Type": "struct<os:string,width:int>"}],
    "Location": "s3://bucket/clicks/",
    "InputFormat": "org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat",
    "SerdeInfo": {"SerializationLibrary": "org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe"},
}
VIEW = {
    "originalSql": "SELECT device.os, dt FROM clicks",
    "catalog": "awsdatacatalog",
    "schema": "web",
    "columns": [{"name": "os", "type": "varchar"}, {"name": "dt", "type": "varchar"}],
}


@mock_aws
def answers():
    """The pages of `get-tables` and `get-partitions`."""
    glue = boto3.client("glue", region_name="us-east-1")
    glue.create_database(DatabaseInput={"Name": "web"})
    table = {"Name": "clicks", "StorageDescriptor": STORAGE, "PartitionKeys": [{"Name": "dt", "Type": "string"}]}
    glue.create_table(DatabaseName="web", TableInput=table)
    view = {
        "Name": "systems",
        "TableType": "VIRTUAL_VIEW",
        "StorageDescriptor": {"Columns": [{"Name": "os", "Type": "string"}, {"Name": "dt", "Type": "string"}]},
        "ViewOriginalText": f"/* Presto View: {base64.b64encode(json.dumps(VIEW).encode()).decode()} */",
    }
    glue.create_table(DatabaseName="web", TableInput=view)
    for day in DAYS:
        partition = {"Values": [day], "Parameters": {"recordCount": "1000", "sizeKey": "50000"}}
        glue.create_partition(DatabaseName="web", TableName="clicks", PartitionInput=partition)
    return [glue.get_tables(DatabaseName="web"), glue.get_partitions(DatabaseName="web", TableName="clicks")]


def main():
    binary = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for name, page in zip(["tables.json", "partitions.json"], answers(), strict=True):
            (root / name).write_text(json.dumps(page, default=str))
        (root / "sql-lsp.toml").write_text('dialect = "athena"\n[schema]\nsnapshot = "catalog.json"\n')
        (root / "q.sql").write_text("SELECT os FROM web.systems WHERE dt BETWEEN '2025-03-02' AND '2025-03-04'")
        subprocess.run([binary, "catalog", "import", "tables.json", "partitions.json"], cwd=root, check=True)
        explained = subprocess.check_output([binary, "explain", "--output-format", "json", "q.sql"], cwd=root)
    [statement] = json.loads(explained)
    assert [scan["table"] for scan in statement["scans"]] == ["awsdatacatalog.web.clicks"], statement
    assert statement["reads"]["rows"] == 3000, statement
    assert statement["reads"]["bytes"] <= 150_000, statement


if __name__ == "__main__":
    main()
