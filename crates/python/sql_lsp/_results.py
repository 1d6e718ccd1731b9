"""What the analysis returns. The native module fills the fields by position."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Edit:
    """New text for `sql[start:end]`."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Fix:
    """Edits that mend a diagnostic. A safe fix cannot change the statement's result."""

    title: str
    is_safe: bool
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    """An error or a lint about `sql[start:end]`. Lines and columns start at 1. The best fix comes first."""

    code: str
    severity: Literal["error", "warning", "info", "hint"]
    message: str
    help: str | None
    start: int
    end: int
    line: int
    column: int
    fixes: tuple[Fix, ...]

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


class InvalidSql(ValueError):
    """The engine would refuse the SQL."""

    def __init__(self, errors: tuple[Diagnostic, ...]) -> None:
        super().__init__(errors)
        self.errors = errors

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


@dataclass(frozen=True)
class Column:
    """An output column. `sources` are the table columns that its value is computed from. What is not known is None."""

    name: str | None
    type: str | None
    is_nullable: bool
    sources: tuple[str, ...] | None


@dataclass(frozen=True)
class Predicate:
    """One `AND` term of a filter, and what the table's source does with it."""

    text: str
    verdict: Literal["enforced", "pruning", "none"] | None
    reason: str


@dataclass(frozen=True)
class Scan:
    """The reading of a table, in the words of `sql-lsp explain`. What is not known is None."""

    table: str
    connector: str | None
    filter: Literal["enforced", "partial", "none", "absent"] | None
    predicates: tuple[Predicate, ...]
    pushed: tuple[Literal["aggregation", "topn", "limit", "join"], ...] | None
