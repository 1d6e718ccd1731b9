use plan::joins::JoinSession;

use super::sizes::rows_text;
use crate::Context;

crate::rule! {
    /// The written order joins two tables before the table that links them.
    ///
    /// ## Why
    /// No key ties the two, so every row is paired with every other. Trino gets round that unless
    /// `join_reordering_strategy` is `NONE`, but without statistics it does so with no regard to size. The fix is that
    /// of `large-build-side`.
    ///
    /// ## Example
    /// ```sql
    /// USE tpch.sf100;
    /// SELECT count(*) FROM part p, supplier s, partsupp ps WHERE ps.partkey = p.partkey AND ps.suppkey = s.suppkey
    /// ```
    /// Use instead:
    /// ```sql
    /// USE tpch.sf100;
    /// SELECT count(*) FROM partsupp ps JOIN part p ON ps.partkey = p.partkey JOIN supplier s ON ps.suppkey = s.suppkey
    /// ```
    name: "cross-join-order", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    for order in cx.join_orders() {
        let Some(join) = super::avoidable_cross_join(order) else {
            continue;
        };
        let side = |step: &plan::joins::Step| {
            format!(
                "`{}` (about {})",
                step.outline(&order.graph),
                rows_text(step.rows)
            )
        };
        let mut message = format!(
            "no key ties {} to {}, so this order makes a cross join",
            side(&join.build),
            side(&join.probe)
        );
        if JoinSession::new(&cx.analysis.session).avoids_cross_joins {
            if !order.is_improvable() {
                continue;
            }
            message += &format!(
                "; Trino falls back on `{}`",
                order.kept.outline(&order.graph)
            );
        }
        super::advise(cx, order, &join.build, message);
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
            "USE tpch.sf100; WITH SESSION join_reordering_strategy = 'NONE' SELECT 1 FROM part p, supplier s, partsupp ps WHERE ps.partkey = p.partkey AND ps.suppkey = s.suppkey",
            expect![[r#"
                supplier s: no key ties `s` (about 1 million rows) to `p` (about 20 million rows), so this order makes a cross join
                  help: without statistics Trino cannot order joins by cost; the order `ps, p, s` holds about 670 MB in memory
                  Unsafe: USE tpch.sf100; WITH SESSION join_reordering_strategy = 'NONE' SELECT 1 FROM partsupp ps JOIN part p ON ps.partkey = p.partkey JOIN supplier s ON ps.suppkey = s.suppkey
                  Unsafe: USE tpch.sf100; WITH SESSION join_reordering_strategy = 'ELIMINATE_CROSS_JOINS' SELECT 1 FROM part p, supplier s, partsupp ps WHERE ps.partkey = p.partkey AND ps.suppkey = s.suppkey
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM part p, supplier s, partsupp ps WHERE ps.partkey = p.partkey AND ps.suppkey = s.suppkey",
                "USE tpch.sf100; SELECT 1 FROM nation CROSS JOIN region",
            ],
        );
    }
}
