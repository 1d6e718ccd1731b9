crate::rule! {
    /// A `sql-lsp:` comment has an unknown command, or names an unknown rule.
    ///
    /// ## Why
    /// It does not silence what it was meant to.
    ///
    /// ## Example
    /// ```sql
    /// SELECT 1 = NULL -- sql-lsp: ignore null-comparsion
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT 1 = NULL -- sql-lsp: ignore null-comparison
    /// ```
    name: "invalid-suppression", severity: Warning, default: true,
}
