"""Parses, builds, prints, checks and explains Trino SQL, without a Trino."""

from ._native import Schema, Sql, __version__, parse
from ._results import Column, Diagnostic, Edit, Fix, InvalidSql, Predicate, Scan

__all__ = [
    "Column",
    "Diagnostic",
    "Edit",
    "Fix",
    "InvalidSql",
    "Predicate",
    "Scan",
    "Schema",
    "Sql",
    "__version__",
    "parse",
]
