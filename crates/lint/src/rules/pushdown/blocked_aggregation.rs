use plan::Operation;

use crate::Context;

crate::rule! {
    /// The source could aggregate, but one key, aggregate or filter keeps the whole aggregation in Trino.
    ///
    /// ## Why
    /// The source then sends a row for each row of the table instead of one for each group. It is a hint if a filter
    /// narrows the scan.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, price decimal(12, 2));
    /// SELECT sum(price * 2) FROM pg.shop.orders
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, price decimal(12, 2));
    /// SELECT sum(price) * 2 FROM pg.shop.orders
    /// ```
    name: "blocked-aggregation", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    super::report_blocked(cx, Operation::Aggregation, "aggregation");
}
