crate::rule! {
    /// A `coalesce` has an argument that makes no difference, or another `coalesce` inside.
    ///
    /// ## Why
    /// An argument is never the result if it is NULL, repeats an earlier one or follows one that is never NULL.
    ///
    /// ## Example
    /// ```sql
    /// SELECT coalesce(clerk, coalesce(comment, '')) AS note FROM orders
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT coalesce(clerk, comment, '') AS note FROM orders
    /// ```
    name: "needless-coalesce", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Coalesce),
}
