crate::rule! {
    /// A boolean is compared with `TRUE` or `FALSE`.
    ///
    /// ## Why
    /// The comparison gives the boolean itself, or its negation. `IS TRUE` differs only for NULL, so it is reported
    /// only where NULL counts as false anyway.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE (acctbal > 0) = TRUE
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE acctbal > 0
    /// ```
    name: "needless-boolean-test", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::BooleanTest),
}
