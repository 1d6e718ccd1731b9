//! Athena's DDL, as the definitions that Trino would write for the same tables.

use catalog::{Column, Name, PropertyValue, Table, TableName, Type};
use syntax::ast::{self, AstNode};

use super::{Cx, Resolver, span};
use crate::tree::{StatementKind, WriteTarget};
use crate::{ErrorCode, nearest};

/// The type that a name without parameters has in a column's definition, if it is not Trino's.
pub(super) fn column_type(node: &ast::NamedType, name: &str) -> Option<Type> {
    let ty = match name {
        "string" => Type::VARCHAR,
        "float" => Type::Real,
        "binary" => Type::Varbinary,
        "decimal" => Type::decimal(10, 0),
        _ => return None,
    };
    node.syntax()
        .ancestors()
        .any(|it| ast::ColumnDef::can_cast(it.kind()))
        .then_some(ty)
}

fn texts(items: impl Iterator<Item = String>) -> PropertyValue {
    PropertyValue::Array(items.map(PropertyValue::Text).collect())
}

impl Resolver<'_> {
    /// Adds what the clauses after the column list say. `table` has the columns of `PARTITIONED BY` already.
    pub(super) fn hive_clauses(
        &mut self,
        node: &ast::CreateTable,
        name: &TableName,
        table: &mut Table,
    ) {
        // The columns are then those of the files, or of a schema given in another way.
        table.is_open |= node.elements().next().is_none();
        for (key, value) in node
            .hive_properties()
            .flat_map(|list| list.properties())
            .filter_map(|it| it.entry())
        {
            table.is_open |= key.starts_with("avro.schema.");
            if key.starts_with("projection.") {
                table
                    .properties
                    .set(key.to_lowercase().into(), PropertyValue::Text(value));
            } else if key.eq_ignore_ascii_case("table_type") {
                table
                    .properties
                    .set("table_type".into(), PropertyValue::Text(value));
            }
        }
        if let Some(clause) = node.partitioned_by() {
            let columns = clause
                .columns()
                .filter_map(|column| Some(column.name()?.parts().last()?.key().into()));
            let fields: Vec<String> = clause
                .fields()
                .filter_map(|it| self.partition_field(&it, name, table))
                .collect();
            match fields.is_empty() {
                true => table
                    .properties
                    .set("partitioned_by".into(), texts(columns)),
                false => table
                    .properties
                    .set("partitioning".into(), texts(fields.into_iter())),
            }
        }
        if let Some(clause) = node.clustered_by() {
            let names = clause.columns().into_iter().flat_map(|list| list.names());
            let columns = texts(names.map(|column| self.own_column(&column, name, table).into()));
            table.properties.set("bucketed_by".into(), columns);
            table.properties.set(
                "bucket_count".into(),
                crate::session::property_value(clause.count().map(Into::into)),
            );
        }
    }

    /// `bucket(16, id)` becomes `bucket(id, 16)`, and `days(ts)` becomes `day(ts)`.
    fn partition_field(
        &mut self,
        node: &ast::PartitionField,
        name: &TableName,
        table: &Table,
    ) -> Option<String> {
        let path = node.column()?;
        self.own_column(&path.parts().next()?, name, table);
        let column = path.keys().join(".");
        let Some(transform) = node.transform() else {
            return Some(column);
        };
        let width = node
            .width()
            .map(|width| format!(", {}", width.syntax()))
            .unwrap_or_default();
        Some(format!(
            "{}({column}{width})",
            transform.key().trim_end_matches('s')
        ))
    }

    /// A column of the table that is being created.
    fn own_column(&mut self, column: &ast::Name, name: &TableName, table: &Table) -> Name {
        let key = column.key();
        self.refer_to_column(name, column);
        if !table.is_open && table.column(&key).is_none() {
            self.error(
                ErrorCode::ColumnNotFound,
                span(column),
                format!("`{name}` has no column `{key}`"),
            )
            .suggest(nearest(
                &key,
                table.columns.iter().map(|column| &column.name),
            ));
        }
        key
    }

    fn hive_column(&mut self, node: &ast::ColumnDef, target: &WriteTarget) -> Option<Column> {
        let name = node.name()?.parts().last()?;
        self.refer_to_column(&target.name, &name);
        Some(self.column_definition(node, &name, &target.name))
    }

    /// `ADD COLUMNS` and `REPLACE COLUMNS`. Partition columns stay, and stay last.
    pub(super) fn hive_columns(
        &mut self,
        node: &ast::HiveColumns,
        target: &WriteTarget,
        table: &mut Table,
    ) {
        let mut added: Vec<Column> = node
            .columns()
            .filter_map(|it| self.hive_column(&it, target))
            .collect();
        let end = self.end_of_columns(&target.name, table);
        let start = if node.replace_token().is_some() {
            0
        } else {
            end
        };
        added.retain(|new| {
            table.columns[..start]
                .iter()
                .chain(&table.columns[end..])
                .all(|old| old.name != new.name)
        });
        table.columns.splice(start..end, added);
    }

    pub(super) fn change_hive_column(
        &mut self,
        node: &ast::ChangeColumn,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let path = node.old_name()?;
        let column = self.hive_column(&node.column()?, target)?;
        let index = self.table_column(target, &path.parts().next()?)?;
        if path.parts().count() > 1 {
            table.columns[index].ty = Type::Unknown;
            return Some(());
        }
        let old = table.columns.remove(index);
        super::alter_column::rename_in_layout(table, &old.name, &column.name);
        let after =
            |name: ast::Name| Some(table.columns.iter().position(|it| it.name == name.key())? + 1);
        let position = if node.first_token().is_some() {
            0
        } else {
            node.after().and_then(after).unwrap_or(index)
        };
        table.columns.insert(position, column);
        Some(())
    }

    /// Resolves the table, the query and the condition, where the statement has them.
    pub(super) fn dialect_statement(
        &mut self,
        node: &ast::DialectStatement,
    ) -> Option<StatementKind> {
        if let Some(condition) = node.syntax().children().find_map(ast::WhereClause::cast) {
            let name = node.table()?;
            let target = self.write_target(Some(name.clone()), "optimised")?;
            let rows = self.target_rows(&target, &name);
            let cx = self.enter(Cx::default(), &rows.sources, span(node));
            let rows = self.filter(rows.scan, Some(condition), cx);
            return Some(StatementKind::Execute {
                target,
                procedure: "optimize".into(),
                rows,
            });
        }
        if let Some(name) = node.table() {
            self.find_table(&name);
        }
        Some(StatementKind::Query(
            self.root_query(Some(node.query()?), span(node)),
        ))
    }
}
