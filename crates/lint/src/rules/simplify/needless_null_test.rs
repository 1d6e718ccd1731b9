crate::rule! {
    /// A test for NULL is implied or contradicted by another term, or is written the long way.
    ///
    /// ## Why
    /// A comparison with NULL is never true, so a filter that compares a value has no need to test it first. A column
    /// declared `NOT NULL` may still be tested.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE acctbal IS NOT NULL AND acctbal > 0
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE acctbal > 0
    /// ```
    name: "needless-null-test", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::NullTest),
}
