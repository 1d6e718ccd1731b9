use super::sizes::{bytes_text, rows_text};
use crate::Context;

crate::rule! {
    /// The written order of joins holds far more in memory than another order would.
    ///
    /// ## Why
    /// Trino builds a hash table of each join's right side. It keeps the written order if a table has no statistics,
    /// or if the session says so, but swaps the two sides of a join if it knows the left one to be small. Sizes are
    /// estimated from [statistics](configuration.md#statistics), filters and join keys, through views too. A join with
    /// a table of unknown size gets no hint, and nor does one that the source runs.
    ///
    /// The fix writes the cheapest order, moves each condition and comment with its join, and keeps the column order
    /// of `*`. The sides of an outer join are swapped, so `LEFT` becomes `RIGHT`. An editor offers it anywhere in the
    /// `FROM` clause. It is unsafe only in that it rests on estimates, and that rows in no order may arrive in
    /// another. There is no such fix for joins with `USING`, a `?` or a subquery in `ON`.
    ///
    /// ## Example
    /// ```sql
    /// SELECT c.name, o.totalprice FROM tpch.sf100.customer c JOIN tpch.sf100.orders o ON o.custkey = c.custkey
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT c.name, o.totalprice FROM tpch.sf100.orders o JOIN tpch.sf100.customer c ON o.custkey = c.custkey
    /// ```
    name: "large-build-side", severity: Hint, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    for order in cx.join_orders() {
        if !order.choice.keeps_order()
            || !order.is_improvable()
            || super::avoidable_cross_join(order).is_some()
        {
            continue;
        }
        let Some(join) = order
            .kept
            .joins()
            .into_iter()
            .max_by(|a, b| a.bytes.total_cmp(&b.bytes))
        else {
            continue;
        };
        let name = join.build.outline(&order.graph);
        let bytes = bytes_text(join.bytes);
        let built = rows_text(join.build.rows);
        let probed = rows_text(join.probe.rows);
        let message = format!(
            "Trino holds `{name}` in memory (about {built}, {bytes}) to join it with about {probed}"
        );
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
            "USE tpch.sf100; select * from nation n join customer /* who */ c on c.nationkey = n.nationkey and (n.name = 'x' or n.name = 'y') join orders on orders.custkey = c.custkey",
            expect![[r#"
                orders: Trino holds `orders` in memory (about 150 million rows, 23 GB) to join it with about 1.2 million rows
                  help: without statistics Trino cannot order joins by cost; the order `orders, (c, n)` holds about 390 MB in memory
                  Unsafe: USE tpch.sf100; select n.*, c.*, orders.* from orders join (customer /* who */ c join nation n on c.nationkey = n.nationkey and (n.name = 'x' or n.name = 'y')) on orders.custkey = c.custkey
            "#]],
        );
        check(
            &RULE,
            "USE tpch.sf100; SELECT c.name\nFROM customer c, -- buyers\n  orders o, lineitem l\nWHERE c.custkey = o.custkey -- first\n  AND c.mktsegment = 'BUILDING'\n  AND l.orderkey = o.orderkey",
            expect![[r#"
                lineitem l: Trino holds `l` in memory (about 600 million rows, 19 GB) to join it with about 30 million rows
                  help: without statistics Trino cannot order joins by cost; the order `l, (o, c)` holds about 1.8 GB in memory
                  Unsafe: USE tpch.sf100; SELECT c.name
                FROM lineitem l
                JOIN (
                  orders o
                  JOIN customer c -- buyers
                    ON c.custkey = o.custkey -- first
                ) ON l.orderkey = o.orderkey
                WHERE c.mktsegment = 'BUILDING'
            "#]],
        );
        check(
            &RULE,
            "USE tpch.sf100; SELECT * FROM nation n LEFT JOIN region r ON r.regionkey = n.regionkey JOIN customer c ON c.nationkey = n.nationkey LEFT JOIN orders o ON o.custkey = c.custkey",
            expect![[r#"
                customer c: Trino holds `c` in memory (about 15 million rows, 3.2 GB) to join it with about 25 rows
                  help: without statistics Trino cannot order joins by cost; the order `c, n+r` holds about 5.6 kB in memory
                  Unsafe: USE tpch.sf100; SELECT n.*, r.*, c.*, o.* FROM customer c JOIN (nation n LEFT JOIN region r ON r.regionkey = n.regionkey) ON c.nationkey = n.nationkey LEFT JOIN orders o ON o.custkey = c.custkey
                orders o: Trino holds `o` in memory (about 150 million rows, 23 GB) to join it with about 15 million rows
                  help: without statistics Trino cannot order joins by cost; the order `o, n+r+c` holds about 6.2 GB in memory
                  Unsafe: USE tpch.sf100; SELECT n.*, r.*, c.*, o.* FROM orders o RIGHT JOIN (nation n LEFT JOIN region r ON r.regionkey = n.regionkey JOIN customer c ON c.nationkey = n.nationkey) ON o.custkey = c.custkey
            "#]],
        );
        check(
            &RULE,
            "USE tpch.sf100; SELECT 1 FROM supplier s JOIN nation n ON s.nationkey = n.nationkey JOIN customer c ON c.nationkey = s.nationkey WHERE n.name = 'PERU'",
            expect![[r#"
                customer c: Trino holds `c` in memory (about 15 million rows, 480 MB) to join it with about 40 thousand rows
                  help: without statistics Trino cannot order joins by cost; the order `c, (s, n)` holds about 1.3 MB in memory
                  Unsafe: USE tpch.sf100; SELECT 1 FROM customer c JOIN (supplier s JOIN nation n ON s.nationkey = n.nationkey) ON c.nationkey = s.nationkey WHERE n.name = 'PERU'
            "#]],
        );
        check(
            &RULE,
            "WITH SESSION join_reordering_strategy = 'NONE', join_distribution_type = 'PARTITIONED' SELECT 1 FROM customer JOIN orders USING (custkey)",
            expect![[r#"
                orders: Trino holds `orders` in memory (about 15 thousand rows, 600 kB) to join it with about 1.5 thousand rows
                  help: the session keeps Trino from ordering joins by cost; the order `orders, customer` holds about 60 kB in memory
                  Unsafe: WITH SESSION join_reordering_strategy = 'AUTOMATIC', join_distribution_type = 'PARTITIONED' SELECT 1 FROM customer JOIN orders USING (custkey)
            "#]],
        );
        check(
            &RULE,
            "USE tpch.sf100; SELECT 1 FROM nation n JOIN customer c ON c.nationkey = n.nationkey AND c.custkey > ?",
            expect![[r#"
                customer c: Trino holds `c` in memory (about 7.5 million rows, 240 MB) to join it with about 25 rows
                  help: without statistics Trino cannot order joins by cost; the order `c, n` holds about 800 B in memory
            "#]],
        );
    }

    #[test]
    fn swaps_the_sides_of_an_outer_join() {
        check(
            &RULE,
            "USE tpch.sf100; SELECT * FROM customer c LEFT JOIN orders o ON o.custkey = c.custkey AND c.acctbal > 0",
            expect![[r#"
                orders o: Trino holds `o` in memory (about 150 million rows, 23 GB) to join it with about 15 million rows
                  help: without statistics Trino cannot order joins by cost; the order `o, c` holds about 3.2 GB in memory
                  Unsafe: USE tpch.sf100; SELECT c.*, o.* FROM orders o RIGHT JOIN customer c ON o.custkey = c.custkey AND c.acctbal > 0
            "#]],
        );
    }

    #[test]
    fn sees_through_a_view() {
        check(
            &RULE,
            "CREATE VIEW memory.default.v AS SELECT custkey FROM tpch.sf100.orders; SELECT 1 FROM tpch.sf100.customer c JOIN memory.default.v ON v.custkey = c.custkey",
            expect![[r#"
                memory.default.v: Trino holds `v` in memory (about 150 million rows, 4.8 GB) to join it with about 15 million rows
                  help: without statistics Trino cannot order joins by cost; the order `v, c` holds about 480 MB in memory
                  Unsafe: CREATE VIEW memory.default.v AS SELECT custkey FROM tpch.sf100.orders; SELECT 1 FROM memory.default.v JOIN tpch.sf100.customer c ON v.custkey = c.custkey
            "#]],
        );
    }

    #[test]
    fn leaves_a_condition_with_a_subquery_where_it_is() {
        check(
            &RULE,
            "USE tpch.sf100; SELECT 1 FROM customer c JOIN orders o ON o.custkey = c.custkey WHERE o.orderkey = (SELECT max(orderkey) FROM orders x WHERE x.custkey = c.custkey)",
            expect![[r#"
                orders o: Trino holds `o` in memory (about 150 million rows, 6 GB) to join it with about 15 million rows
                  help: without statistics Trino cannot order joins by cost; the order `o, c` holds about 600 MB in memory
                  Unsafe: USE tpch.sf100; SELECT 1 FROM orders o JOIN customer c ON o.custkey = c.custkey WHERE o.orderkey = (SELECT max(orderkey) FROM orders x WHERE x.custkey = c.custkey)
            "#]],
        );
    }

    #[test]
    fn keeps_each_comment_beside_its_table() {
        check(
            &RULE,
            "USE tpch.sf100; SELECT 1\nFROM customer c -- buyers\n-- what they ordered\nJOIN orders o ON o.custkey = c.custkey\nJOIN lineitem l ON l.orderkey = o.orderkey -- lines\nLIMIT 1",
            expect![[r#"
                lineitem l: Trino holds `l` in memory (about 600 million rows, 19 GB) to join it with about 150 million rows
                  help: without statistics Trino cannot order joins by cost; the order `l, (o, c)` holds about 5.3 GB in memory
                  Unsafe: USE tpch.sf100; SELECT 1
                FROM lineitem l -- lines
                JOIN (
                  -- what they ordered
                  orders o
                  JOIN customer c ON o.custkey = c.custkey -- buyers
                ) ON l.orderkey = o.orderkey
                LIMIT 1
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM customer c JOIN orders o ON o.custkey = c.custkey",
                "SET SESSION join_reordering_strategy = 'NONE'; SELECT 1 FROM customer c JOIN orders o ON o.custkey = c.custkey",
                "SELECT 1 FROM lake.shop.c c JOIN tpch.sf100.orders o ON o.custkey = c.custkey",
                "USE tpch.sf100; SELECT 1 FROM orders o LEFT JOIN customer c ON o.custkey = c.custkey",
                "SELECT 1 FROM nation n JOIN tpch.sf100.customer c ON c.nationkey = n.nationkey",
                "SELECT 1 FROM (VALUES 1, 2) v (k) JOIN tpch.sf100.customer c ON c.custkey = v.k",
                "USE tpch.sf100; SELECT 1 FROM customer c JOIN orders o ON o.custkey = c.custkey WHERE o.orderdate = DATE '1995-01-01'",
            ],
        );
    }
}
