use plan::joins::conjuncts;
use semantics::tree::*;

use crate::Context;
use logic::constant::{integer, string};
use logic::find_clash;

crate::rule! {
    /// A condition has the same answer for every row.
    ///
    /// ## Why
    /// It was meant to tell rows apart. The usual causes are a column's name in single quotes, and `OR` between
    /// exclusions. The idioms `1 = 1`, `1 = 0`, `1 = 2` and `'x' = 'x'` are left alone.
    ///
    /// ## Example
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderstatus <> 'F' OR orderstatus <> 'O'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderstatus <> 'F' AND orderstatus <> 'O'
    /// ```
    name: "constant-condition", severity: Warning, default: true,
    reads: WholeCondition, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree
        .exprs()
        .filter(|(_, expr)| matches!(expr.kind, ExprKind::Or))
    {
        if let Some(clash) = find_clash(tree, expr.operands.iter().copied(), true) {
            let message = format!(
                "every value of `{}` meets one of these conditions",
                cx.excerpt(tree[clash.subject].span)
            );
            cx.report(tree[clash.first].span.cover(tree[clash.last].span), message)
                .help("`AND` may be meant, not `OR`");
        }
    }
    for (_, scan) in tree.scans() {
        let condition = match &scan.kind {
            ScanKind::Filter { predicate, .. } => Some(*predicate),
            ScanKind::Join(join) => join.condition,
            _ => None,
        };
        for term in condition.into_iter().flat_map(|it| conjuncts(tree, it)) {
            let alternatives = if matches!(tree[term].kind, ExprKind::Or) {
                &tree[term].operands[..]
            } else {
                &[term]
            };
            for expr in alternatives
                .iter()
                .map(|it| &tree[*it])
                .filter(|it| tests_only_literals(tree, it))
            {
                let finding = cx.report(
                    expr.span,
                    "this tests only literals, so it is the same for every row",
                );
                if string(tree, expr.operands[0]).is_some() {
                    finding.help(
                        "single quotes make a string; a column's name takes double quotes or none",
                    );
                }
            }
        }
    }
}

fn tests_only_literals(tree: &Tree, expr: &Expr) -> bool {
    use ExprKind::*;
    let is_literal = |id: &ExprId| string(tree, *id).is_some() || integer(tree, *id).is_some();
    let is_idiom = || {
        matches!(expr.kind, Compare(_))
            && (expr
                .operands
                .iter()
                .all(|it| matches!(integer(tree, *it), Some(0..=2)))
                || tree.is_same(expr.operands[0], expr.operands[1]))
    };
    matches!(
        expr.kind,
        Compare(_) | Between { .. } | InList { .. } | Like { .. } | IsNull { .. }
    ) && expr.operands.iter().all(is_literal)
        && !is_idiom()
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
            "SELECT 1 FROM t WHERE 'status' = 'open' AND (a = 1 OR 5 > 3)",
            expect![[r#"
            'status' = 'open': this tests only literals, so it is the same for every row
              help: single quotes make a string; a column's name takes double quotes or none
            5 > 3: this tests only literals, so it is the same for every row
        "#]],
        );
        check(
            &RULE,
            "SELECT a > 1 OR b = 0 OR a < 5, a IS NULL OR a IS NOT NULL FROM t",
            expect![[r#"
            a > 1 OR b = 0 OR a < 5: every value of `a` meets one of these conditions
              help: `AND` may be meant, not `OR`
            a IS NULL OR a IS NOT NULL: every value of `a` meets one of these conditions
              help: `AND` may be meant, not `OR`
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 3 > 4 FROM t WHERE 1 = 1 AND 0 = 1 AND 'x' = 'x' AND '{kind}' = 'all'",
                "SELECT 1 FROM t WHERE a < 1 OR a > 1 OR b <> 1 OR c <> 2 OR a IS NULL",
            ],
        );
    }
}
