//! PostgreSQL's `x::type`. It is refused, but read as a cast so that the rest of the query keeps its types.
//!
//! `x::varchar(10)` never gets here: to Trino it is a call of the static method `varchar` of a type `x`.

use rowan::TextRange;

use super::ty;
use crate::parser::{Marker, Parser};
use crate::{SyntaxError, SyntaxKind, T};

/// Other dialects' names for types that Trino has.
const RENAMED: [(&str, &str); 12] = [
    ("text", "varchar"),
    ("string", "varchar"),
    ("bool", "boolean"),
    ("int2", "smallint"),
    ("int4", "integer"),
    ("int8", "bigint"),
    ("float", "double"),
    ("float4", "real"),
    ("float8", "double"),
    ("jsonb", "json"),
    ("bytea", "varbinary"),
    ("timestamptz", "timestamp with time zone"),
];

/// `::type`, after the operand that starts at `m`.
pub(super) fn postfix_cast(p: &mut Parser, m: Marker) -> SyntaxKind {
    let operand = p.range_since(m);
    let operator = p.start();
    p.bump();
    let colons = p.range_since(operator);
    let target = p.start();
    ty(p);
    let target = p.range_since(target);
    let written = p.text(target);
    let renamed = RENAMED
        .iter()
        .find(|(foreign, _)| foreign.eq_ignore_ascii_case(written));
    let close = renamed.map_or((TextRange::empty(target.end()), ")".into()), |(_, name)| {
        (target, format!("{name})"))
    });
    let gap = if p
        .text(TextRange::up_to(operand.start()))
        .ends_with(char::is_alphanumeric)
    {
        " "
    } else {
        ""
    };
    let edits = [
        (TextRange::empty(operand.start()), format!("{gap}CAST(")),
        (colons, " AS ".into()),
        close,
    ];
    // Elsewhere the sign of `-1::text` is outside the cast, `x::int[]` is an array, a bare `numeric` keeps
    // fractions, and a cast to `json` parses text.
    let differs = ["numeric", "decimal", "json", "jsonb"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(written));
    let is_safe = !p.text(operand).starts_with('-') && !p.at(T!['[']) && !differs;
    let error = SyntaxError::new(
        colons.cover(target),
        "Trino has no `::` cast; write CAST(value AS type)",
    );
    p.report(operator, error.with_fix("Use CAST", edits, is_safe));
    SyntaxKind::CAST_EXPR
}
