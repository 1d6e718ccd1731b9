crate::rule! {
    /// An `IN` list has one item.
    ///
    /// ## Why
    /// `=` says the same. A list that is spread over lines is left, as it is laid out to grow.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey IN (7)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 7
    /// ```
    name: "single-item-list", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::SingleItem),
}
