crate::rule! {
    /// A `CASE` or an `if` has a shorter form.
    ///
    /// ## Why
    /// It spells out `coalesce`, `nullif` or a plain condition, has a branch that makes no difference, or nests another
    /// `CASE` in its `ELSE`. A branch that can fail stays behind its test.
    ///
    /// ## Example
    /// ```sql
    /// SELECT CASE WHEN phone IS NULL THEN name ELSE phone END AS contact FROM customer
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT coalesce(phone, name) AS contact FROM customer
    /// ```
    name: "needless-case", severity: Hint, default: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Case),
}
