//! Reads all tables of one schema.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use catalog::snapshot::{ColumnEntry, SchemaEntry, TableEntry};
use catalog::{Name, TableKind, TableName};
use syntax::quote_string;

use super::client::{Failure, Row};
use super::{Pull, quoted};

/// How many statements run at once.
const CONNECTIONS: usize = 4;

type Tables = BTreeMap<Name, TableEntry>;

/// No rows, if Trino refuses a statement whose answer the pull can do without.
fn or_none<T>(result: Result<Vec<T>, Failure>) -> Result<Vec<T>, Failure> {
    match result {
        Err(Failure::Refused { .. }) => Ok(Vec::new()),
        other => other,
    }
}

impl Pull<'_> {
    pub(super) fn schema(
        &self,
        catalog: &Name,
        schema: &Name,
        old: &SchemaEntry,
    ) -> Result<SchemaEntry, Failure> {
        let mut tables = self.list_tables(catalog, schema)?;
        self.progress.begin_schema(catalog, schema, tables.len());
        if !tables.is_empty() {
            self.add_columns(catalog, schema, &mut tables)?;
            self.add_kinds_and_comments(catalog, schema, &mut tables)?;
            self.add_view_queries(catalog, schema, &mut tables)?;
            self.finish_tables(catalog, schema, &mut tables, old)?;
        }
        let functions = or_none(self.functions(&format!(
            "SHOW FUNCTIONS FROM {}",
            quoted(&[catalog, schema])
        )))?;
        Ok(SchemaEntry {
            functions,
            tables: Some(tables),
        })
    }

    fn information(
        &self,
        catalog: &str,
        schema: &str,
        view: &str,
        columns: &str,
    ) -> Result<Vec<Row>, Failure> {
        let catalog = quoted(&[catalog]);
        let schema = quote_string(schema);
        self.client
            .query(&format!("SELECT {columns} FROM {catalog}.information_schema.{view} WHERE table_schema = {schema}"))
    }

    fn list_tables(&self, catalog: &str, schema: &str) -> Result<Tables, Failure> {
        let entry = |row: &Row| {
            let kind = if row.text(1) == "VIEW" {
                TableKind::View
            } else {
                TableKind::Table
            };
            (
                row.name(0),
                TableEntry {
                    kind,
                    ..TableEntry::default()
                },
            )
        };
        Ok(self
            .information(catalog, schema, "tables", "table_name, table_type")?
            .iter()
            .map(entry)
            .collect())
    }

    /// One bad table may be left out, or fail the whole statement. Those left without columns are described one by one.
    fn add_columns(&self, catalog: &str, schema: &str, tables: &mut Tables) -> Result<(), Failure> {
        let columns = "table_name, ordinal_position, column_name, data_type, is_nullable, column_default, comment";
        let mut rows = or_none(self.information(catalog, schema, "columns", columns))?;
        rows.sort_by_key(|row| row.number(1).map(|position| position as u64));
        for row in rows {
            let Some(table) = tables.get_mut(&row.name(0)) else {
                continue;
            };
            table.columns.push(ColumnEntry {
                name: row.name(2),
                ty: row.text(3).into(),
                not_null: row.text(4) == "NO",
                has_default: !row.text(5).is_empty(),
                comment: Some(row.text(6))
                    .filter(|it| !it.is_empty())
                    .map(Into::into),
            });
        }
        Ok(())
    }

    fn add_kinds_and_comments(
        &self,
        catalog: &str,
        schema: &str,
        tables: &mut Tables,
    ) -> Result<(), Failure> {
        let owner = quote_string(catalog);
        let home = quote_string(schema);
        let metadata = |columns, table| {
            let filter = format!("catalog_name = {owner} AND schema_name = {home}");
            match self.client.query(&format!(
                "SELECT {columns} FROM system.metadata.{table} WHERE {filter}"
            )) {
                Err(refusal @ Failure::Refused { .. }) => {
                    self.progress.warn(
                        refusal.explain(&format!("read the {table} of `{catalog}.{schema}`")),
                    );
                    Ok(Vec::new())
                }
                other => other,
            }
        };
        for row in metadata("table_name, comment", "table_comments")?
            .iter()
            .filter(|row| !row.text(1).is_empty())
        {
            tables
                .entry(row.name(0))
                .and_modify(|table| table.comment = Some(row.text(1).to_owned()));
        }
        for row in metadata("name, definition", "materialized_views")? {
            if let Some(view) = tables.get_mut(&row.name(0)) {
                view.kind = TableKind::MaterializedView;
                view.set_query(row.text(1));
            }
        }
        Ok(())
    }

    /// One bad view may fail the whole statement. Those left without a query are asked for one by one.
    fn add_view_queries(
        &self,
        catalog: &str,
        schema: &str,
        tables: &mut Tables,
    ) -> Result<(), Failure> {
        if tables.values().all(|it| it.kind != TableKind::View) {
            return Ok(());
        }
        for row in
            or_none(self.information(catalog, schema, "views", "table_name, view_definition"))?
        {
            if let Some(view) = tables.get_mut(&row.name(0)) {
                view.set_query(row.text(1));
            }
        }
        Ok(())
    }

    /// Runs the statements that concern one table each.
    fn finish_tables(
        &self,
        catalog: &Name,
        schema: &Name,
        tables: &mut Tables,
        old: &SchemaEntry,
    ) -> Result<(), Failure> {
        let queue = Mutex::new(Some(tables.iter_mut()));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().as_mut()?.next();
        let work = || {
            while let Some((name, table)) = next() {
                let earlier = old.tables.as_ref().and_then(|it| it.get(name));
                let name = TableName::new(catalog.clone(), schema.clone(), name.clone());
                self.finish_table(&name, table, earlier)
                    .inspect_err(|_| *lock() = None)?;
                self.progress.finish_table();
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..CONNECTIONS).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|it| {
                it.join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }
}
