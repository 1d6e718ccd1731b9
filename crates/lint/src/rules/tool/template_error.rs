crate::rule! {
    /// A template does not parse, raises an error or exceeds a limit, so it gives no SQL.
    ///
    /// ## Why
    /// Nothing else in the file is checked until it renders. A value, a macro or a filter that sql-lsp does not know
    /// is no error. If the file is not a template, set `enabled = false` under `[templates]`.
    name: "template-error", severity: Error, default: true,
}
