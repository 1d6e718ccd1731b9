//! PostgreSQL's `x::type`. It is refused, but read as a cast so that the rest of the query keeps its types.
//!
//! `x::varchar(10)` never gets here: to Trino it is a call of the static method `varchar` of a type `x`.

use text_size::TextRange;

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
    // Elsewhere the sign of `-1::text` is outside the cast, and `x::int[]` is an array.
    let keeps_its_parts = !p.text(operand).starts_with('-') && !p.at(T!['[']);
    let is_safe = keeps_its_parts && casts_alike(p.text(operand), written);
    let error = SyntaxError::new(
        colons.cover(target),
        "Trino has no `::` cast; write CAST(value AS type)",
    );
    let error = match hex_digits(p.text(operand)).filter(|_| written.eq_ignore_ascii_case("bytea"))
    {
        Some(digits) => {
            let literal = (operand.cover(target), format!("{gap}X'{digits}'"));
            let has_no_comment = operand.end() == colons.start() && colons.end() == target.start();
            error.with_fix(
                "Write the bytes as a binary literal",
                [literal],
                keeps_its_parts && has_no_comment,
            )
        }
        None => error.with_fix("Use CAST", edits, is_safe),
    };
    p.report(operator, error);
    SyntaxKind::CAST_EXPR
}

/// The digits of PostgreSQL's `'\x0aff'`, which are two bytes there. Trino's cast would give the six of the text.
fn hex_digits(operand: &str) -> Option<&str> {
    let digits = operand.strip_prefix("'\\x")?.strip_suffix('\'')?;
    let is_bytes = digits.len() % 2 == 0 && digits.bytes().all(|it| it.is_ascii_hexdigit());
    is_bytes.then_some(digits)
}

/// Whether Trino's cast surely means what `::` does where the author learnt it. The list is of the types that do, as
/// many do not: `bytea` reads escapes, a bare `numeric` keeps fractions, `json` parses text, and `timestamp` keeps
/// microseconds where Trino's keeps milliseconds.
fn casts_alike(operand: &str, type_name: &str) -> bool {
    const ALIKE: [&str; 20] = [
        "text",
        "string",
        "varchar",
        "bool",
        "boolean",
        "int",
        "int2",
        "int4",
        "int8",
        "integer",
        "smallint",
        "bigint",
        "float",
        "float4",
        "float8",
        "real",
        "double",
        "double precision",
        "date",
        "uuid",
    ];
    let name = type_name.to_ascii_lowercase();
    let has_own_size = name.ends_with(')') && !name.starts_with("interval");
    if !operand.starts_with('\'') {
        return has_own_size || ALIKE.contains(&name.as_str());
    }
    // PostgreSQL reads many more spellings, such as `'today'::date` and `'yes'::bool`.
    let text = operand.trim_matches('\'');
    match name.as_str() {
        "bool" | "boolean" => ["true", "false"].contains(&text.to_ascii_lowercase().as_str()),
        "date" | "timestamp" => {
            text.len() >= 10
                && text
                    .bytes()
                    .all(|it| it.is_ascii_digit() || b"- :".contains(&it))
        }
        _ => has_own_size || ALIKE.contains(&name.as_str()),
    }
}
