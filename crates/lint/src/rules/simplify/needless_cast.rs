crate::rule! {
    /// A value is cast to the type that it has, or to a wider integer only to be compared.
    ///
    /// ## Why
    /// The cast does nothing, and suggests that the value has another type.
    ///
    /// ## Example
    /// ```sql
    /// SELECT CAST(custkey AS bigint) + 1 AS next FROM customer
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT custkey + 1 AS next FROM customer
    /// ```
    name: "needless-cast", severity: Hint, default: true,
    trino_only: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Cast),
}
