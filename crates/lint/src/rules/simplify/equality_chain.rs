crate::rule! {
    /// One value is compared with several literals, one by one.
    ///
    /// ## Why
    /// `IN` names the value once, and needs no brackets next to an `AND`.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 1 OR nationkey = 4 OR nationkey = 9
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey IN (1, 4, 9)
    /// ```
    name: "equality-chain", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::EqualityChain),
}
