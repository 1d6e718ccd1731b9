use semantics::dbt::{DbtNode, NodeKey, NodeKind, Purpose};
use semantics::{Db, Diagnostic, Severity, SourceFile, nearest};

crate::rule! {
    /// A model's YAML describes or tests a column that the model does not have.
    ///
    /// ## Why
    /// A test of the column fails, and a description of it describes nothing. The first is a warning and the second a
    /// hint. A model whose columns are not all known is not judged.
    ///
    /// ## Example
    /// ```yaml
    /// models:
    ///   - name: customers   # SELECT custkey AS customer_id FROM …
    ///     columns:
    ///       - name: custkey
    ///         data_tests: [unique]
    /// ```
    name: "stale-yaml-column", severity: Warning, default: true,
}

pub(super) fn check(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let Some(role) = file
        .role(db)
        .as_ref()
        .filter(|role| role.purpose == Purpose::Document)
    else {
        return Vec::new();
    };
    let documents = role.dbt.documents(db).iter().filter(|it| it.file == file);
    let mut found = Vec::new();
    for entry in documents.flat_map(|it| it.root["models"].items()) {
        let nodes = entry["name"]
            .text()
            .and_then(|name| role.dbt.nodes(db).get(&NodeKey::Model(name.into())));
        // Each version of a model has columns of its own.
        let Some(&[model]) = nodes.map(Vec::as_slice) else {
            continue;
        };
        if !can_be_judged(db, model) {
            continue;
        }
        let table = model.selected(db);
        for column in entry["columns"].items() {
            let Some(written) = column["name"].text() else {
                continue;
            };
            let name = written.trim().trim_matches('"').to_lowercase();
            // A dot leads into a row, and dbt lets an expression stand for a name.
            let is_plain = name.chars().all(|it| it.is_alphanumeric() || it == '_');
            if !is_plain || table.column(&name).is_some() {
                continue;
            }
            let is_tested = ["tests", "data_tests"]
                .iter()
                .any(|key| !column[*key].items().is_empty());
            let severity = if is_tested {
                RULE.severity
            } else {
                Severity::Hint
            };
            let outcome = if is_tested { ", so its tests fail" } else { "" };
            let message = format!(
                "the model `{}` has no column `{written}`{outcome}",
                model.spec(db).name
            );
            let mut finding = Diagnostic::new(RULE.name, severity, column["name"].range, message);
            if let Some(near) = nearest(&name, table.columns.iter().map(|it| &it.name)) {
                finding.help(format!("did you mean `{near}`?"));
            }
            found.push(finding);
        }
    }
    found
}

/// A contract has a rule of its own, and a team's own materialization may add columns.
fn can_be_judged(db: &Db, model: DbtNode) -> bool {
    let is_usual = matches!(
        model.materialization(db),
        Some("view" | "table" | "incremental" | "ephemeral" | "materialized_view")
    );
    let spec = model.spec(db);
    let is_single = spec.kind == NodeKind::Model && spec.version.is_none();
    is_single
        && is_usual
        && model.is_enabled(db)
        && !model.has_contract(db)
        && !model.selected(db).is_open
}
