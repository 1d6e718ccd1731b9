use plan::joins::Choice;

use super::sizes::{bytes_text, rows_text};
use crate::Context;

crate::rule! {
    /// A run of inner joins is longer than Trino reorders at once.
    ///
    /// ## Why
    /// Trino weighs no more than `max_reordered_joins` joins together, 8 by default. Beyond that, the written order
    /// decides which ones those are. Raising the limit makes planning slower, and steeply so.
    ///
    /// ## Example
    /// ```sql
    /// WITH SESSION max_reordered_joins = 2
    /// SELECT count(*) FROM lineitem l, orders o, customer c, nation n
    /// WHERE l.orderkey = o.orderkey AND o.custkey = c.custkey AND c.nationkey = n.nationkey
    /// ```
    /// Use instead:
    /// ```sql
    /// WITH SESSION max_reordered_joins = 3
    /// SELECT count(*) FROM lineitem l, orders o, customer c, nation n
    /// WHERE l.orderkey = o.orderkey AND o.custkey = c.custkey AND c.nationkey = n.nationkey
    /// ```
    name: "too-many-joins", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    for order in cx.join_orders() {
        let Choice::InParts(limit) = order.choice else {
            continue;
        };
        let joins = order.graph.joins.len();
        let memory = bytes_text(order.kept.memory());
        let largest = rows_text(
            order
                .graph
                .inputs
                .iter()
                .map(|input| input.rows)
                .fold(1.0, f64::max),
        );
        let message = format!(
            "Trino reorders only {limit} of these {joins} joins at once; as written they hold about {memory} in memory, and the largest input has about {largest}"
        );
        super::advise(cx, order, &order.written, message);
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
            "SELECT 1 FROM region r, nation a, nation b, nation c, nation d, nation e, nation f, nation g, nation h, supplier s, customer u WHERE r.regionkey = a.regionkey AND a.name = b.name AND b.name = c.name AND c.name = d.name AND d.name = e.name AND e.name = f.name AND f.name = g.name AND g.name = h.name AND s.nationkey = h.nationkey AND u.nationkey = a.nationkey",
            expect![[r#"
                customer u: Trino reorders only 8 of these 10 joins at once; as written they hold about 10 kB in memory, and the largest input has about 1.5 thousand rows
                  Unsafe: WITH SESSION max_reordered_joins = 10
                SELECT 1 FROM region r, nation a, nation b, nation c, nation d, nation e, nation f, nation g, nation h, supplier s, customer u WHERE r.regionkey = a.regionkey AND a.name = b.name AND b.name = c.name AND c.name = d.name AND d.name = e.name AND e.name = f.name AND f.name = g.name AND g.name = h.name AND s.nationkey = h.nationkey AND u.nationkey = a.nationkey
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM region r, nation a, nation b WHERE r.regionkey = a.regionkey AND a.name = b.name",
            ],
        );
    }
}
