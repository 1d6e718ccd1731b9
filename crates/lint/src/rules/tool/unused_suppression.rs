crate::rule! {
    /// A `sql-lsp: ignore` comment silences nothing.
    ///
    /// ## Why
    /// It will hide the next real finding there. A name is not reported while its rule is switched off, or while the
    /// file has a syntax error.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM nation -- sql-lsp: ignore column-not-found
    /// ```
    name: "unused-suppression", severity: Warning, default: true,
}
