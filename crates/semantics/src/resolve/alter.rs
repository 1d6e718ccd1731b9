//! `ALTER` and `COMMENT ON`: each leaves a new definition of its table.

use std::sync::Arc;

use catalog::{RowField, Table, TableKind, Type};
use syntax::ast;

use super::{Cx, Resolver, span};
use crate::tree::{StatementKind, Target, WriteTarget};
use crate::{ErrorCode, Lookup, schema};

impl Resolver<'_> {
    /// The table or view as it is before the statement, which must be of the given kind.
    pub(super) fn existing(
        &mut self,
        node: &ast::QualifiedName,
        kind: TableKind,
        if_exists: bool,
    ) -> Option<WriteTarget> {
        let name = self.table_name(node)?;
        let lookup = self.schemas.table_so_far(&name);
        match &lookup {
            Lookup::Missing(missing) if !if_exists => {
                self.table_not_found(node, &name, *missing);
                self.diagnostics.last_mut()?.code = ErrorCode::TableNotFound.name();
            }
            Lookup::Found(table) if table.kind != kind && !if_exists => {
                self.error(
                    ErrorCode::GenericUserError,
                    span(node),
                    format!("`{name}` is a {}, not a {kind}", table.kind),
                );
            }
            _ => {}
        }
        Some(WriteTarget { name, table: lookup.found(), span: span(node) })
    }

    pub(super) fn alter(
        &mut self,
        name: Option<ast::QualifiedName>,
        action: Option<ast::AlterAction>,
        kind: TableKind,
        if_exists: bool,
    ) -> Option<StatementKind> {
        let (name, action) = (name?, action?);
        if let ast::AlterAction::ExecuteProcedure(procedure) = &action {
            let target = self.write_target(Some(name.clone()), "the subject of a procedure")?;
            let rows = self.target_rows(&target, &name);
            self.constants(procedure.args().filter_map(|arg| arg.value()));
            let cx = self.enter(Cx::default(), &rows.sources, span(procedure));
            let rows = self.filter(rows.scan, procedure.where_clause(), cx);
            return Some(StatementKind::Execute { target, procedure: procedure.name()?.key(), rows });
        }
        let target = self.existing(&name, kind, if_exists)?;
        self.change(target, |resolver, target, table| resolver.apply_action(&action, target, table))
    }

    /// Applies a change to a copy of the target's definition.
    fn change(
        &mut self,
        mut target: WriteTarget,
        apply: impl FnOnce(&mut Self, &WriteTarget, &mut Table) -> Option<()>,
    ) -> Option<StatementKind> {
        let mut table = target.table.as_deref().cloned().unwrap_or_default();
        let errors = self.diagnostics.len();
        apply(self, &target, &mut table);
        // A `CREATE` in another file may show the table as it is after this change.
        if target.table.is_some() && self.schemas.existing_table(&target.name).is_none() {
            let state = [ErrorCode::ColumnNotFound, ErrorCode::ColumnAlreadyExists].map(ErrorCode::name);
            let found = self.diagnostics.split_off(errors);
            self.diagnostics.extend(found.into_iter().filter(|it| !state.contains(&it.code)));
        }
        table.is_open |= self.is_broken;
        target.table = target.table.map(|_| Arc::new(table));
        Some(StatementKind::Alter { target })
    }

    fn apply_action(&mut self, action: &ast::AlterAction, target: &WriteTarget, table: &mut Table) -> Option<()> {
        use ast::AlterAction::*;
        match action {
            RenameTo(it) => {
                let node = it.new_name()?;
                let new = schema::renamed(&target.name, &node.keys(), &self.session, table.kind == TableKind::Table)?;
                if let Some(existing) = self.schemas.existing_table(&new) {
                    self.error(
                        ErrorCode::TableAlreadyExists,
                        span(&node),
                        format!("there is already a {} `{new}`", existing.kind),
                    );
                }
                self.refer(span(&node), Target::Table(Box::new(new)));
            }
            AddColumn(it) => self.add_column(it, target, table)?,
            RenameColumn(it) => {
                let (new, (index, fields)) =
                    (it.new_name()?, self.column_path(it.column()?, target, table, it.if_exists().is_some())?);
                if let Some((last, path)) = fields.split_last() {
                    return edit_row(&mut table.columns[index].ty, path, &mut |row| {
                        row.iter_mut()
                            .filter(|field| is_named(field, last))
                            .for_each(|field| field.name = Some(new.text()));
                    });
                }
                self.refer(span(&new), Target::TableColumn(Box::new((target.name.clone(), new.key()))));
                self.require_new_column(&new, target, table, false)?;
                let old = std::mem::replace(&mut table.columns[index].name, new.key());
                rename_in_layout(table, &old, &new.key());
            }
            DropColumn(it) => {
                let (index, fields) = self.column_path(it.column()?, target, table, it.if_exists().is_some())?;
                match fields.split_last() {
                    Some((last, path)) => edit_row(&mut table.columns[index].ty, path, &mut |row| {
                        row.retain(|field| !is_named(field, last))
                    })?,
                    None if table.visible_columns().count() == 1 && !table.is_open => {
                        self.error(ErrorCode::NotSupported, span(it), "a table's only column cannot be dropped");
                    }
                    None => _ = table.columns.remove(index),
                }
            }
            SetColumnType(it) => {
                let ty = self.written_type(it.ty(), ErrorCode::TypeNotFound);
                let (index, fields) = self.column_path(it.column()?, target, table, false)?;
                edit_type(&mut table.columns[index].ty, &fields, &mut |old| *old = ty.clone());
            }
            SetColumnDefault(it) => {
                let (index, _) = self.column_path(it.column()?, target, table, false)?;
                self.column_default(&it.value()?, &table.columns[index].ty);
            }
            DropColumnDefault(it) => _ = self.column_path(it.column()?, target, table, false),
            DropNotNull(it) => {
                let (index, _) = self.column_path(it.column()?, target, table, false)?;
                table.columns[index].is_nullable = true;
            }
            SetProperties(it) => {
                it.properties()?
                    .properties()
                    .filter_map(|it| it.name())
                    .for_each(|name| table.properties.remove(&name.key()));
                self.properties(it.properties())
                    .iter()
                    .cloned()
                    .for_each(|(key, value)| table.properties.set(key, value));
            }
            ExecuteProcedure(_) | Refresh(_) => {}
        }
        Some(())
    }

    fn add_column(&mut self, node: &ast::AddColumn, target: &WriteTarget, table: &mut Table) -> Option<()> {
        let definition = node.column()?;
        let parts: Vec<ast::Name> = definition.name()?.parts().collect();
        let (name, path) = parts.split_last()?;
        let column = self.column_definition(&definition, name);
        if let Some((root, path)) = path.split_first() {
            let index = self.table_column(target, root)?;
            return edit_row(&mut table.columns[index].ty, path, &mut |row| {
                if !row.iter().any(|field| is_named(field, name)) {
                    row.push(RowField { name: Some(name.text()), ty: column.ty.clone() });
                }
            });
        }
        self.refer(span(name), Target::TableColumn(Box::new((target.name.clone(), name.key()))));
        self.require_new_column(name, target, table, node.if_not_exists().is_some())?;
        let position = match node.after() {
            Some(previous) => self.table_column(target, &previous)? + 1,
            None if node.first_token().is_some() => 0,
            None => table.visible_columns().count(),
        };
        table.columns.insert(position, column);
        Some(())
    }

    fn require_new_column(
        &mut self,
        name: &ast::Name,
        target: &WriteTarget,
        table: &Table,
        is_quiet: bool,
    ) -> Option<()> {
        let is_taken = table.column(&name.key()).is_some();
        if is_taken && !is_quiet {
            self.error(
                ErrorCode::ColumnAlreadyExists,
                span(name),
                format!("`{}` already has a column `{}`", target.name, name.key()),
            );
        }
        (!is_taken).then_some(())
    }

    /// The index of the column that a dotted name starts with, and the fields that follow.
    fn column_path(
        &mut self,
        node: ast::QualifiedName,
        target: &WriteTarget,
        table: &Table,
        if_exists: bool,
    ) -> Option<(usize, Vec<ast::Name>)> {
        let mut parts = node.parts();
        let root = parts.next().filter(|root| !if_exists || table.column(&root.key()).is_some())?;
        Some((self.table_column(target, &root)?, parts.collect()))
    }

    pub(super) fn comment_on(&mut self, node: &ast::CommentOn) -> Option<StatementKind> {
        let written = node.name()?;
        let comment = node.text().and_then(|text| text.string_value());
        if node.column_token().is_none() {
            let target = self.existing(
                &written,
                if node.view_token().is_some() { TableKind::View } else { TableKind::Table },
                false,
            )?;
            return self.change(target, |_, _, table| {
                table.comment = comment;
                Some(())
            });
        }
        let mut parts: Vec<ast::Name> = written.parts().collect();
        let column = parts.pop()?;
        let range = span(parts.first()?).cover(span(parts.last()?));
        let name = self.session.table_name(&super::column::keys(&parts))?;
        self.refer(range, Target::Table(Box::new(name.clone())));
        let lookup = self.schemas.table_so_far(&name);
        if let Lookup::Missing(_) = lookup {
            self.error(ErrorCode::TableNotFound, range, format!("there is no table `{name}`"));
        }
        self.change(WriteTarget { name, table: lookup.found(), span: range }, |resolver, target, table| {
            table.columns[resolver.table_column(target, &column)?].comment = comment;
            Some(())
        })
    }
}

fn is_named(field: &RowField, name: &ast::Name) -> bool {
    field.name.as_ref().is_some_and(|own| own.to_lowercase() == name.key())
}

/// Edits the type at the end of a path of fields. Where the path cannot be followed, the type becomes unknown.
fn edit_type(ty: &mut Type, path: &[ast::Name], edit: &mut dyn FnMut(&mut Type)) {
    let Some((step, rest)) = path.split_first() else { return edit(ty) };
    match ty {
        Type::Array(element) if step.key() == "element" => edit_type(Arc::make_mut(element), rest, edit),
        Type::Map(_, value) if step.key() == "value" => edit_type(Arc::make_mut(value), rest, edit),
        Type::Row(fields) if let Some(index) = fields.iter().position(|field| is_named(field, step)) => {
            edit_type(&mut Arc::make_mut(fields)[index].ty, rest, edit);
        }
        _ => *ty = Type::Unknown,
    }
}

fn edit_row(ty: &mut Type, path: &[ast::Name], edit: &mut dyn FnMut(&mut Vec<RowField>)) -> Option<()> {
    edit_type(ty, path, &mut |ty| {
        let Type::Row(fields) = ty else { return *ty = Type::Unknown };
        let mut fields = fields.to_vec();
        edit(&mut fields);
        *ty = Type::row(fields);
    });
    Some(())
}

/// Partitioning and sorting follow a renamed column: `day(old)` becomes `day(new)`.
fn rename_in_layout(table: &mut Table, old: &str, new: &str) {
    use catalog::PropertyValue::{Array, Text};
    let rename = |entry: &str| {
        let start = entry.find('(').map_or(0, |bracket| bracket + 1);
        let length = entry[start..].find([',', ')', ' ']).unwrap_or(entry.len() - start);
        let is_old = entry[start..start + length].trim_matches('"').eq_ignore_ascii_case(old);
        if is_old { format!("{}{new}{}", &entry[..start], &entry[start + length..]) } else { entry.to_owned() }
    };
    for (key, value) in table.properties.clone().iter() {
        if let Array(entries) = value {
            let renamed =
                entries.iter().map(|entry| if let Text(text) = entry { Text(rename(text)) } else { entry.clone() });
            table.properties.set(key.clone(), Array(renamed.collect()));
        }
    }
}
