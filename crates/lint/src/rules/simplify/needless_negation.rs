crate::rule! {
    /// A `NOT` can be folded into what it negates.
    ///
    /// ## Why
    /// The direct form is easier to read. `NOT (a < b)` is left where a side may be NaN, for which `a >= b` is false
    /// too.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE NOT (nationkey <> 1 OR custkey < 100)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey = 1 AND custkey >= 100
    /// ```
    name: "needless-negation", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Negation),
}
