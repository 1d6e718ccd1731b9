use catalog::PropertyValue;
use semantics::tree::ScanKind;
use semantics::{Safety, Severity};
use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use crate::Context;

crate::rule! {
    /// An `ORDER BY` is not the statement's own, and has no `LIMIT` or `OFFSET`.
    ///
    /// ## Why
    /// Trino drops it from a subquery, a CTE, a view, an `INSERT` and a `CREATE TABLE AS`. Whatever counts on the
    /// order, such as an outer `LIMIT` or `array_agg`, gets the rows in any order. If nothing does, and the statement
    /// sorts its own result, the finding is an info.
    ///
    /// ## Example
    /// ```sql
    /// SELECT * FROM (SELECT name FROM customer ORDER BY acctbal DESC) LIMIT 10
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer ORDER BY acctbal DESC LIMIT 10
    /// ```
    name: "ignored-order-by", severity: Warning, default: true,
    trino_only: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    if cx.analysis.session.properties.get("skip_redundant_sort")
        == Some(&PropertyValue::Boolean(false))
    {
        return;
    }
    for (_, scan) in cx
        .tree
        .scans()
        .filter(|(_, scan)| matches!(scan.kind, ScanKind::Order { .. }))
    {
        let Some(query) = cx.node::<ast::Query>(scan.span) else {
            continue;
        };
        let help = match query.syntax().parent().map(|parent| parent.kind()) {
            None | Some(SyntaxKind::EXPLAIN | SyntaxKind::PREPARE) => continue,
            _ if query.limit_clause().is_some()
                || query.fetch_clause().is_some()
                || query.offset_clause().is_some() =>
            {
                continue;
            }
            Some(SyntaxKind::INSERT | SyntaxKind::CREATE_TABLE_AS) => {
                "to write sorted files, set the table's `sorted_by`"
            }
            _ => "sort in the outermost query, or in the aggregate or window that needs the order",
        };
        // The result stays, but the order that was wanted would be forgotten.
        let fix = cx.fix("Remove the `ORDER BY`", Safety::Unsafe, |editor| {
            editor.remove(scan.span)
        });
        let is_harmless = nothing_needs_an_order(cx);
        let finding = cx.report(scan.span, "Trino ignores this `ORDER BY`");
        finding.help(help).fix(fix);
        if is_harmless {
            finding.severity = Severity::Info;
        }
    }
}

fn nothing_needs_an_order(cx: &Context<'_>) -> bool {
    let tree = cx.tree;
    let sorts_its_result =
        ast::Query::cast(cx.root.clone()).is_some_and(|it| it.order_by_clause().is_some());
    let takes_first_rows = tree.scans().any(|(_, scan)| match scan.kind {
        ScanKind::Limit { input, .. } => !matches!(tree[input].kind, ScanKind::Order { .. }),
        _ => false,
    });
    let follows_input = tree
        .exprs()
        .filter_map(|(_, expr)| expr.as_call())
        .any(|call| match &call.window {
            Some(window) => {
                window.order_by.is_empty() && call.kind == Some(catalog::FunctionKind::Window)
            }
            None => {
                call.order_by.is_empty()
                    && matches!(
                        &*call.name,
                        "array_agg" | "any_value" | "arbitrary" | "multimap_agg"
                    )
            }
        });
    sorts_its_result && !takes_first_rows && !follows_input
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
            "WITH c AS (SELECT a FROM t ORDER BY a) SELECT array_agg(a) FROM c",
            expect![[r#"
            ORDER BY a: Trino ignores this `ORDER BY`
              help: sort in the outermost query, or in the aggregate or window that needs the order
              Unsafe: WITH c AS (SELECT a FROM t) SELECT array_agg(a) FROM c
        "#]],
        );
        check(
            &RULE,
            "CREATE VIEW v AS SELECT a FROM t ORDER BY a",
            expect![[r#"
            ORDER BY a: Trino ignores this `ORDER BY`
              help: sort in the outermost query, or in the aggregate or window that needs the order
              Unsafe: CREATE VIEW v AS SELECT a FROM t
        "#]],
        );
        check(
            &RULE,
            "(SELECT a FROM t ORDER BY a) LIMIT 3",
            expect![[r#"
            ORDER BY a: Trino ignores this `ORDER BY`
              help: sort in the outermost query, or in the aggregate or window that needs the order
              Unsafe: (SELECT a FROM t) LIMIT 3
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "WITH c AS (SELECT a FROM t ORDER BY a LIMIT 1) SELECT rank() OVER (ORDER BY a) FROM c ORDER BY 1",
                "EXPLAIN SELECT a FROM t ORDER BY a",
                "SET SESSION skip_redundant_sort = false; INSERT INTO u SELECT a FROM t ORDER BY a",
            ],
        );
    }

    #[test]
    fn only_informs_if_nothing_needs_the_order() {
        let severity = |value: &str| {
            let sql =
                format!("SELECT {value} FROM (SELECT name FROM nation ORDER BY name) ORDER BY 1");
            crate::testing::findings(&RULE, &sql)[0].severity.name()
        };
        assert_eq!(
            ["name", "array_agg(name)"].map(severity),
            ["info", "warning"]
        );
    }
}
