use semantics::tree::{ScanKind, StatementKind};

use crate::Context;

crate::rule! {
    /// A `DELETE` or an `UPDATE` has no `WHERE`.
    ///
    /// ## Why
    /// It changes every row of the table. `WHERE TRUE` says that this is meant.
    ///
    /// ## Example
    /// ```sql
    /// DELETE FROM lake.web.sessions
    /// ```
    /// Use instead:
    /// ```sql
    /// DELETE FROM lake.web.sessions WHERE day < DATE '2020-01-01'
    /// ```
    name: "missing-where", severity: Warning, default: true,
    reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    let (verb, target, rows) = match &cx.tree.statement.kind {
        StatementKind::Delete { target, rows } => ("deletes", target, rows),
        StatementKind::Update { target, rows, .. } => ("updates", target, rows),
        _ => return,
    };
    if !matches!(cx.tree[*rows].kind, ScanKind::Filter { .. }) {
        let message = format!("this {verb} every row of `{}`", cx.excerpt(target.span));
        cx.report(target.span, message)
            .help("if that is meant, add `WHERE TRUE`");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "UPDATE lake.s.t SET a = (SELECT b FROM u WHERE c)",
            expect![[r#"
            lake.s.t: this updates every row of `lake.s.t`
              help: if that is meant, add `WHERE TRUE`
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(&RULE, &["UPDATE lake.s.t SET a = 1 WHERE true"]);
    }
}
