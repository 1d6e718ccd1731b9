crate::rule! {
    /// A statement uses a catalog whose connector the configured Trino release no longer has.
    ///
    /// ## Why
    /// Trino removed the Kudu and Phoenix connectors in release 473. A cluster that has such a catalog is older, so set
    /// `trino-version` to its release, or it has the connector as a plugin of its own, so ignore this rule.
    name: "connector-removed", severity: Warning, default: true,
}
