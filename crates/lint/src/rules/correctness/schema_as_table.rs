use semantics::Schemas;
use semantics::tree::Target;

use crate::Context;

crate::rule! {
    /// A query reads a table by the name of a schema that the project creates.
    ///
    /// ## Why
    /// The table's own name is most likely missing, and the engine will answer that there is no such table.
    ///
    /// ## Example
    /// ```sql
    /// -- On Athena
    /// CREATE DATABASE logs;
    /// CREATE EXTERNAL TABLE logs.requests (url string) LOCATION 's3://lake/requests/';
    /// SELECT url FROM logs
    /// ```
    /// Use instead:
    /// ```sql
    /// -- On Athena
    /// SELECT url FROM logs.requests
    /// ```
    name: "schema-as-table", severity: Warning, default: true, reads: MarkedText, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    let schemas = Schemas::new(cx.db, cx.statement);
    for reference in &tree.references {
        let Target::Table(name) = &reference.target else {
            continue;
        };
        if cx.text[reference.span].contains('.')
            || !schemas.is_created_anywhere(&name.catalog, &name.table)
        {
            continue;
        }
        let is_read_on_trust = tree
            .table_scans()
            .any(|(_, scan)| scan.name == **name && scan.table.is_none());
        let declared = schemas.declared_tables();
        // A schema and a table may share a name.
        if !is_read_on_trust || declared.iter().any(|it| it.table == name.table) {
            continue;
        }
        if let Some(table) = declared.iter().find(|it| it.schema == name.table) {
            let message = format!(
                "the project creates `{}` as a schema, and no table of that name",
                name.table
            );
            cx.report(reference.span, message).help(format!(
                "name one of its tables, such as `{}.{}`",
                table.schema, table.table
            ));
        }
    }
}
