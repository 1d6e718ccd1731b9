use plan::joins::conjuncts;
use semantics::tree::ExprKind;

use crate::Context;
use logic::find_clash;

crate::rule! {
    /// No value can meet a condition.
    ///
    /// ## Why
    /// A filter with it keeps no row. The usual causes are `AND` between alternatives, and bounds the wrong way round.
    ///
    /// ## Example
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderstatus = 'F' AND orderstatus = 'O'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT orderkey FROM orders WHERE orderstatus IN ('F', 'O')
    /// ```
    name: "contradictory-condition", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    // An `AND` comes after its terms, so this meets the outermost first.
    let mut outermost = None;
    for (id, expr) in tree.exprs().rev() {
        let is_seen = matches!(expr.kind, ExprKind::And)
            && outermost.is_some_and(|it: &[_]| it.binary_search(&id).is_ok());
        if is_seen || !matches!(expr.kind, ExprKind::And | ExprKind::Between { .. }) {
            continue;
        }
        if matches!(expr.kind, ExprKind::And) {
            outermost = Some(&expr.operands[..]);
        }
        let Some(clash) = find_clash(tree, conjuncts(tree, id), false) else {
            continue;
        };
        let subject = cx.excerpt(tree[clash.subject].span);
        if clash.first == clash.last {
            cx.report(
                tree[clash.last].span,
                format!("no value of `{subject}` is in this range"),
            )
            .help("the lower bound comes first");
        } else {
            cx.report(
                tree[clash.last].span,
                format!("no value of `{subject}` meets both this and the conditions before it"),
            )
            .related(tree[clash.first].span, "the first of those");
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
            "SELECT 1 FROM t WHERE a = 1 AND b = 2 AND a IN (2, 3)",
            expect![[r#"
            a IN (2, 3): no value of `a` meets both this and the conditions before it
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE d >= DATE '2025-02-01' AND (x = 1 AND DATE '2025-02-01' > d)",
            expect![[r#"
                DATE '2025-02-01' > d: no value of `d` meets both this and the conditions before it
            "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a BETWEEN 10 AND 1.5 AND b = 1",
            expect![[r#"
            a BETWEEN 10 AND 1.5: no value of `a` is in this range
              help: the lower bound comes first
        "#]],
        );
        check(
            &RULE,
            "SELECT 1 FROM t WHERE a IS NULL AND a <> 'x'",
            expect![[r#"
            a <> 'x': no value of `a` meets both this and the conditions before it
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE a >= 1 AND a <= 1.0 AND a = 1 AND a <> 2 AND b = 2 AND a IS NOT NULL",
                "SELECT 1 FROM t WHERE a = 'x' AND a = 'x ' AND b NOT BETWEEN 2 AND 1 AND c BETWEEN SYMMETRIC 2 AND 1",
                "SELECT 1 FROM t WHERE random() < 0.1 AND random() > 0.9 AND d BETWEEN '{start}' AND '{end}'",
                "SELECT 1 FROM a, b WHERE a.k = 1 AND b.k = 2",
            ],
        );
    }
}
