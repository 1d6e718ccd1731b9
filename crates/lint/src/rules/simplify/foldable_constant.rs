crate::rule! {
    /// An expression of constants can be replaced with its value, or a constant has no effect.
    ///
    /// ## Why
    /// The reader has to work out what the text could just say. Only what can be computed exactly is folded. Products
    /// that spell out units, such as `24 * 60`, are left, and so is `1 = 1` before `AND`s on lines of their own.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE 1 = 1 AND nationkey > 2 + 3
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE nationkey > 5
    /// ```
    name: "foldable-constant", severity: Hint, default: true,
    trino_only: true,
    check: |cx| super::report(cx, rewrite::SimplificationKind::Constant),
}
