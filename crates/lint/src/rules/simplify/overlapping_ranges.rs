crate::rule! {
    /// Several tests of one value can be merged.
    ///
    /// ## Why
    /// A bound that another implies does nothing, and bounds that exclude each other match no row. Either may be a
    /// slip, so read the fix before you take it.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE custkey > 10 AND custkey > 100
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE custkey > 100
    /// ```
    name: "overlapping-ranges", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Range),
}
