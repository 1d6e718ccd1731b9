crate::rule! {
    /// A `LIKE` pattern has neither `%` nor `_`.
    ///
    /// ## Why
    /// It matches one text only, which `=` says plainly. If more was meant to match, a wildcard is missing.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE mktsegment LIKE 'BUILDING'
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE mktsegment = 'BUILDING'
    /// ```
    name: "like-without-wildcard", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Like),
}
