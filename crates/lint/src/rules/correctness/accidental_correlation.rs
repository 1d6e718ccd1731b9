use plan::joins::conjuncts;
use semantics::tree::*;
use syntax::ast;

use crate::Context;
use crate::rows::{row_sources, select_list};

crate::rule! {
    /// A bare name in a subquery is a column of the outer query, where one of its own is expected.
    ///
    /// ## Why
    /// A name that the subquery's tables lack is looked up outside, with no error. A filter on it then tests the outer
    /// row, and not the inner one. The rule reports a select item or a `WHERE` term that reads nothing but such
    /// names.
    ///
    /// ## Example
    /// ```sql
    /// SELECT clerk FROM orders WHERE custkey IN (SELECT custkey FROM customer WHERE orderstatus = 'F')
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT clerk FROM orders WHERE custkey IN (SELECT custkey FROM customer) AND orderstatus = 'F'
    /// ```
    name: "accidental-correlation", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for subquery in tree
        .exprs()
        .filter_map(|(_, expr)| expr.as_subquery())
        .filter(|it| !it.outer_columns.is_empty())
    {
        let Some((project, items)) = select_list(tree, subquery.scan) else {
            continue;
        };
        let from = row_sources(tree, project)
            .map(|(_, scan)| &scan.kind)
            .find(|it| !matches!(it, ScanKind::Filter { .. } | ScanKind::Project { .. }));
        if matches!(
            from,
            Some(ScanKind::SingleRow | ScanKind::Unnest { .. } | ScanKind::Values { .. })
        ) {
            continue;
        }
        let values = items
            .iter()
            .filter(|_| subquery.kind != SubqueryKind::Exists)
            .filter_map(|it| tree.value(*it));
        let filter = row_sources(tree, project)
            .nth(1)
            .and_then(|(_, scan)| match scan.kind {
                ScanKind::Filter { predicate, .. } => Some(predicate),
                _ => None,
            });
        for root in values.chain(filter.into_iter().flat_map(|it| conjuncts(tree, it))) {
            let mut reads = tree
                .descendants(root)
                .map(|(_, it)| it)
                .filter(|it| it.as_column().is_some() || it.as_subquery().is_some());
            let is_stray = |read: &Expr| {
                read.as_column()
                    .is_some_and(|it| subquery.outer_columns.contains(&it))
                    && cx.node::<ast::ColumnRef>(read.span).is_some()
            };
            if let Some(first) = reads
                .next()
                .filter(|first| is_stray(first) && reads.all(is_stray))
            {
                let name = cx.excerpt(first.span);
                cx.report(
                    first.span,
                    format!("the subquery's tables have no column `{name}`, so this is the outer query's"),
                )
                .help("if that is meant, put the outer table's name before it");
            }
        }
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
            "CREATE VIEW v AS SELECT 1 AS a FROM t WHERE id IN (SELECT id FROM nation)",
            expect![[r#"
            id: the subquery's tables have no column `id`, so this is the outer query's
              help: if that is meant, put the outer table's name before it
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM orders o WHERE EXISTS (SELECT 1 FROM customer c WHERE c.custkey = o.custkey AND orderstatus = 'F')",
            expect![[r#"
                orderstatus: the subquery's tables have no column `orderstatus`, so this is the outer query's
                  help: if that is meant, put the outer table's name before it
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM orders o WHERE custkey IN (SELECT custkey FROM customer WHERE o.orderstatus = 'F')",
                "SELECT 1 FROM orders WHERE custkey IN (SELECT custkey FROM t)",
                "SELECT (SELECT clerk), (SELECT name FROM nation WHERE nationkey = custkey) FROM orders",
                "SELECT 1 FROM orders WHERE EXISTS (SELECT clerk FROM nation WHERE nationkey = custkey)",
            ],
        );
    }
}
