crate::rule! {
    /// A statement nests more than 1,000 levels deep, so it was not checked.
    ///
    /// ## Why
    /// Each bracket, subquery and call is a level, and so is each link in a chain of `+`, `||` or joins. Chains of
    /// `AND`, `OR` and `UNION` do not count. Trino itself may run out of stack on such a statement.
    name: "nesting-too-deep", severity: Warning, default: true,
}
