crate::rule! {
    /// A file is for another engine, so it is not checked or edited, and defines no table.
    ///
    /// ## Why
    /// Trino's rules do not hold for PostgreSQL or Snowflake. The message gives the evidence. If it is wrong, put
    /// `-- sql-lsp: dialect trino` in the file, or set `dialect` for its folder under `[[overrides]]`. If it is right,
    /// `dialect = "other"` there says so, and this finding goes.
    name: "foreign-dialect", severity: Info, default: true,
}
