"""A peer for check_speed.py: sqlglot parses, qualifies and types each file under the current folder.

The argument is a JSON file that maps catalogs to schemas to tables to the types of their columns.
"""

import json
import sys
from pathlib import Path

import sqlglot
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema

schema = MappingSchema(json.loads(Path(sys.argv[1]).read_text()), dialect="trino")
for path in sorted(Path().rglob("*.sql")):
    try:
        for statement in filter(None, sqlglot.parse(path.read_text(), dialect="trino")):
            annotate_types(qualify(statement, schema=schema, dialect="trino"), schema=schema, dialect="trino")
    except sqlglot.errors.SqlglotError as error:
        print(f"{path}: {error}")
