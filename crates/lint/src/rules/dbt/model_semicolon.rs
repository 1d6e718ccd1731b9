use catalog::Dialect;
use semantics::dbt::DbtNode;
use semantics::{Db, Diagnostic, Fix, Safety, SourceFile};
use syntax::T;

crate::rule! {
    /// A model ends with a semicolon, and dbt puts its query in brackets.
    ///
    /// ## Why
    /// dbt-trino builds a table as `CREATE TABLE … AS (query)`, and dbt writes an ephemeral model as a CTE. A semicolon
    /// inside the brackets is a syntax error.
    ///
    /// ## Example
    /// ```jinja
    /// {{ config(materialized='table') }}
    /// SELECT id FROM {{ ref('orders') }};
    /// ```
    name: "model-semicolon", severity: Warning, default: true,
}

pub(super) fn check(db: &Db, file: SourceFile) -> Option<Diagnostic> {
    let is_in_brackets = match DbtNode::of_file(db, file)?.materialization(db)? {
        "ephemeral" => true,
        "table" | "incremental" => file.dialect(db) != Dialect::Athena,
        _ => false,
    };
    let variant = semantics::variants(db, file)
        .next()
        .filter(|_| is_in_brackets)?;
    let [only] = variant.statements else {
        return None;
    };
    let mut parts = variant.parse().syntax().children_with_tokens();
    let semicolon =
        parts.find(|it| it.kind() == T![;] && it.text_range().start() >= only.range.end())?;
    let range = semicolon.text_range();
    let mut finding = Diagnostic::new(
        RULE.name,
        RULE.severity,
        range,
        "dbt puts this query in brackets, where a semicolon is a syntax error",
    );
    finding.fix(Fix::replace(
        "Remove the semicolon",
        Safety::Unsafe,
        range,
        "",
    ));
    Some(finding.in_source(&variant.rendered.map))
}
