crate::rule! {
    /// A function is not built in, and its name is close to a built-in one or belongs to another dialect.
    ///
    /// ## Why
    /// A plugin may add the function, so this is not an error unless the catalog is listed under `complete`. If one
    /// does, declare the function in the configuration.
    ///
    /// ## Example
    /// ```sql
    /// SELECT ifnull(1, 0)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT coalesce(1, 0)
    /// ```
    name: "unknown-function", severity: Warning, default: true,
}
