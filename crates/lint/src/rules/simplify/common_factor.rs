crate::rule! {
    /// Every term of an `OR` or an `AND` repeats the same condition.
    ///
    /// ## Why
    /// Written once, the condition is seen to hold for all of them, and cannot be changed in only some.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE (nationkey = 1 AND acctbal < 0) OR (nationkey = 1 AND phone IS NULL)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 1 AND (acctbal < 0 OR phone IS NULL)
    /// ```
    name: "common-factor", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::CommonFactor),
}
