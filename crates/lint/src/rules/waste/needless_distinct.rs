use catalog::Trait;
use semantics::Safety;
use semantics::tree::*;
use syntax::SyntaxToken;
use syntax::ast;

use crate::Context;
use crate::rows::{is_unique_on, read_as_sets};

crate::rule! {
    /// A `DISTINCT` cannot change the result.
    ///
    /// ## Why
    /// It can cost a pass over all rows, and suggests duplicates where there are none. Rows are distinct already if
    /// they hold all grouping keys. `IN`, `EXISTS`, `UNION`, `min` and `max` do not see duplicates.
    ///
    /// ## Example
    /// ```sql
    /// SELECT DISTINCT custkey, count(*) FROM orders GROUP BY custkey
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT custkey, count(*) FROM orders GROUP BY custkey
    /// ```
    name: "needless-distinct", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        if let Some(call) = expr.as_call().filter(|call| {
            call.is_distinct && call.has(Trait::IgnoresDuplicates) && expr.operands.len() == 1
        }) {
            let keyword = cx
                .node::<ast::CallExpr>(expr.span)
                .and_then(|it| it.distinct_token());
            report(
                cx,
                keyword,
                format!("`{}` gives the same with duplicates", call.name),
            );
        }
    }
    let keyword =
        |cx: &Context<'_>, scan: &Scan| cx.node::<ast::SelectClause>(scan.span)?.distinct_token();
    let mut others = Vec::new();
    for (id, scan) in tree.scans() {
        match scan.kind {
            ScanKind::Distinct { input } if is_unique_on(tree, input, &scan.columns) => {
                report(
                    cx,
                    keyword(cx, scan),
                    "these rows are distinct already".into(),
                );
            }
            ScanKind::Distinct { .. } => others.push(id),
            _ => {}
        }
    }
    if others.is_empty() {
        return;
    }
    for (scan, reader) in read_as_sets(tree).filter(|(scan, _)| others.binary_search(scan).is_ok())
    {
        report(
            cx,
            keyword(cx, &tree[scan]),
            format!("`{reader}` gives the same with duplicates"),
        );
    }
}

fn report(cx: &mut Context<'_>, keyword: Option<SyntaxToken>, message: String) {
    let Some(range) = keyword.map(|it| it.text_range()) else {
        return;
    };
    let fix = cx.fix("Remove `DISTINCT`", Safety::Safe, |editor| {
        editor.remove(range)
    });
    cx.report(range, message).fix(fix);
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
            "SELECT DISTINCT max(DISTINCT a) FROM t",
            expect![[r#"
            DISTINCT: these rows are distinct already
              Safe: SELECT max(DISTINCT a) FROM t
            DISTINCT: `max` gives the same with duplicates
              Safe: SELECT DISTINCT max(a) FROM t
        "#]],
        );
        check(
            &RULE,
            "WITH c AS (SELECT DISTINCT a, b FROM t) SELECT DISTINCT b, a AS z, 1 FROM c WHERE a > 0",
            expect![[r#"
                DISTINCT: these rows are distinct already
                  Safe: WITH c AS (SELECT DISTINCT a, b FROM t) SELECT b, a AS z, 1 FROM c WHERE a > 0
            "#]],
        );
        check(
            &RULE,
            "SELECT DISTINCT a FROM t WHERE a IN (SELECT DISTINCT b FROM u) UNION SELECT 1",
            expect![[r#"
            DISTINCT: `UNION` gives the same with duplicates
              Safe: SELECT a FROM t WHERE a IN (SELECT DISTINCT b FROM u) UNION SELECT 1
            DISTINCT: `IN` gives the same with duplicates
              Safe: SELECT DISTINCT a FROM t WHERE a IN (SELECT b FROM u) UNION SELECT 1
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT DISTINCT a FROM t GROUP BY a, b",
                "SELECT DISTINCT a FROM t GROUP BY ROLLUP (a)",
                "SELECT DISTINCT a / 2, count(DISTINCT b), max(DISTINCT b, 2) FROM t GROUP BY a",
                "SELECT DISTINCT a FROM (SELECT DISTINCT a, b FROM t)",
                "SELECT DISTINCT a FROM (SELECT DISTINCT a, * FROM t)",
                "SELECT DISTINCT c.a FROM (SELECT DISTINCT a FROM t) c JOIN u ON u.a = c.a",
                "SELECT 1 FROM t WHERE a IN (SELECT DISTINCT b FROM u LIMIT 3) UNION ALL SELECT DISTINCT 1 FROM u",
            ],
        );
    }
}
