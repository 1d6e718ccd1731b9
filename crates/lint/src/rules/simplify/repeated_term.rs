crate::rule! {
    /// A term of an `AND` or an `OR`, or an item of an `IN`, repeats another.
    ///
    /// ## Why
    /// The repeat does nothing. If it is a copy that was meant to be changed, change it instead of taking the fix.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 1 AND (nationkey = 1 OR acctbal < 0)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 1
    /// ```
    name: "repeated-term", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Repetition),
}
