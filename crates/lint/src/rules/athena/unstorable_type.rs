use catalog::{Dialect, PropertyValue, TableKind, Type};
use semantics::tree::StatementKind;

use crate::Context;

crate::rule! {
    /// A new Hive table on Athena has a column of a type that Hive cannot store.
    ///
    /// ## Why
    /// `CREATE TABLE … AS` and dbt's tables make a Hive table, unless `table_type` says Iceberg. Hive has no type for a
    /// time of day or for a time zone, so Athena answers "Unsupported Hive type".
    ///
    /// ## Example
    /// ```sql
    /// -- On Athena
    /// CREATE TABLE copied AS SELECT url, current_timestamp AS copied_at FROM visits
    /// ```
    /// Use instead:
    /// ```sql
    /// -- On Athena
    /// CREATE TABLE copied AS SELECT url, localtimestamp AS copied_at FROM visits
    /// ```
    name: "unstorable-type", severity: Warning, default: true, reads: Nothing, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let Some(query) = tree
        .output()
        .filter(|_| cx.settings().dialect == Dialect::Athena && makes_hive_table(cx))
    else {
        return;
    };
    for column in tree[query].columns.iter().map(|id| &tree[*id]) {
        let advice = match column.ty {
            Type::Timestamp { zoned: true, .. } => "cast it to `timestamp`",
            Type::Time { .. } => "cast it to `varchar`",
            _ => continue,
        };
        let name = column.name.as_deref().unwrap_or_default();
        let message = format!(
            "`{name}` is of type {}, which a Hive table cannot store",
            column.ty
        );
        cx.report(column.declaration.unwrap_or(cx.first_word()), message)
            .help(advice);
    }
}

fn makes_hive_table(cx: &Context<'_>) -> bool {
    if let Some(model) = cx.model() {
        let is_table = matches!(model.materialization(cx.db), Some("table" | "incremental"));
        return is_table
            && model
                .config(cx.db)
                .get("table_type")
                .is_none_or(|it| it == "hive");
    }
    let StatementKind::Create { target, .. } = &cx.tree.statement.kind else {
        return false;
    };
    let is_hive = |it: &PropertyValue| matches!(it, PropertyValue::Text(text) if text.eq_ignore_ascii_case("hive"));
    let is_in_glue = cx
        .settings()
        .catalogs
        .get(&target.name.catalog)
        .is_some_and(|it| it.connector == "hive");
    let table = target
        .table
        .as_ref()
        .filter(|table| table.kind == TableKind::Table);
    is_in_glue && table.is_some_and(|table| table.properties.get("table_type").is_none_or(is_hive))
}
