use plan::Operation;

use crate::Context;

crate::rule! {
    /// The source could sort and limit, but one sort key or filter keeps `ORDER BY … LIMIT` in Trino.
    ///
    /// ## Why
    /// The source then sends every row for Trino to keep a few. It is a hint if a filter narrows the scan.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, price decimal(12, 2));
    /// SELECT id FROM pg.shop.orders ORDER BY -price LIMIT 10
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, price decimal(12, 2));
    /// SELECT id FROM pg.shop.orders ORDER BY price DESC LIMIT 10
    /// ```
    name: "blocked-topn", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    super::report_blocked(cx, Operation::TopN, "sort");
}
