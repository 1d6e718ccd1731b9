//! The actions of `ALTER TABLE` on one column or field.

use catalog::connectors::{Action, Subject};
use catalog::{Column, RowField, Table, Type};
use syntax::ast;

use super::fields::Walk;
use super::{Resolver, span};
use crate::ErrorCode;
use crate::tree::{Span, WriteTarget};

const INTO_ROWS: Walk = Walk {
    enters_arrays: false,
    enters_maps: false,
    missing: Some(ErrorCode::ColumnNotFound),
};

impl Resolver<'_> {
    /// Checks an action on a column that exists, or on a field of it.
    fn refuse_on(
        &mut self,
        action: Action,
        target: &WriteTarget,
        column: Option<&Column>,
        fields: &[ast::Name],
        range: Span,
    ) -> bool {
        // A layout names a field by its path.
        let with_path = |column: &Column| {
            let path: Vec<_> = [column.name.clone()]
                .into_iter()
                .chain(fields.iter().map(ast::Name::key))
                .collect();
            Column {
                name: path.join(".").into(),
                ..column.clone()
            }
        };
        let column = column.map(with_path);
        (!fields.is_empty() && self.refuse_action(Action::AlterField, target.subject(), range))
            || self.refuse_action(
                action,
                Subject {
                    column: column.as_ref().map(Into::into),
                    ..target.subject()
                },
                range,
            )
    }

    /// The index of the column that a dotted name starts with, and the fields that follow, once the connector has had
    /// its say.
    fn column_path(
        &mut self,
        node: ast::QualifiedName,
        action: Option<Action>,
        target: &WriteTarget,
        if_exists: bool,
    ) -> Option<(usize, Vec<ast::Name>)> {
        let mut parts = node.parts();
        let root = parts.next()?;
        let fields = parts.collect::<Vec<_>>();
        let column = target
            .table
            .as_ref()
            .and_then(|table| table.column(&root.key()));
        if column.is_some_and(|column| column.is_hidden) {
            self.error(
                ErrorCode::NotSupported,
                span(&root),
                "a hidden column cannot be changed",
            );
            return None;
        }
        if if_exists && column.is_none() {
            return None;
        }
        let index = self.table_column(target, &root);
        if let Some(action) = action.filter(|_| index.is_some() || target.table.is_none()) {
            self.refuse_on(action, target, column, &fields, span(&node));
        }
        Some((index?, fields))
    }

    pub(super) fn add_column(
        &mut self,
        node: &ast::AddColumn,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let definition = node.column()?;
        let parts: Vec<ast::Name> = definition.name()?.parts().collect();
        let ((root, fields), range) = (parts.split_first()?, span(&definition));
        let is_quiet = node.if_not_exists().is_some();
        let is_placed = node.after().is_some() || node.first_token().is_some();
        let mut column = self.column_definition(&definition, parts.last()?, &target.name);
        if !fields.is_empty() {
            let index = self.table_column(target, root)?;
            if is_placed {
                self.error(
                    ErrorCode::NotSupported,
                    span(node),
                    "a field can only be added at the end of its row",
                );
            }
            let walk = Walk {
                enters_arrays: true,
                ..INTO_ROWS
            };
            return self.edit_row(
                &mut table.columns[index].ty,
                fields,
                walk,
                |resolver, row, name| {
                    resolver.require_new_field(row, name, is_quiet)?;
                    if !resolver.refuse_action(Action::AlterField, target.subject(), range) {
                        let field = Column::new(name.key(), column.ty);
                        column.ty =
                            resolver.change_column(Action::AddColumn, target, &field, None, range);
                        row.push(RowField {
                            name: Some(field.name),
                            ty: column.ty,
                        });
                    }
                    Some(())
                },
            );
        }
        self.refer_to_column(&target.name, root);
        self.require_new_column(root, target, table, is_quiet)?;
        if !(is_placed && self.refuse_action(Action::PlaceColumn, target.subject(), span(node))) {
            column.ty = self.change_column(Action::AddColumn, target, &column, None, range);
        }
        let position = match node.after() {
            Some(previous) => self.table_column(target, &previous)? + 1,
            None if is_placed => 0,
            None => self.end_of_columns(&target.name, table),
        };
        table.columns.insert(position, column);
        // Some connectors keep the partition columns last, and others do not.
        table.is_open |= table.properties.get("partitioned_by").is_some()
            && self.schemas.offer(&target.name.catalog).is_none();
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
            let message = format!("`{}` already has a column `{}`", target.name, name.key());
            self.error(ErrorCode::ColumnAlreadyExists, span(name), message);
        }
        (!is_taken).then_some(())
    }

    pub(super) fn rename_column(
        &mut self,
        node: &ast::RenameColumn,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let new = node.new_name()?;
        let if_exists = node.if_exists().is_some();
        let (index, fields) = self.column_path(
            node.column()?,
            Some(Action::RenameColumn),
            target,
            if_exists,
        )?;
        if !fields.is_empty() {
            return self.edit_row(
                &mut table.columns[index].ty,
                &fields,
                INTO_ROWS,
                |resolver, row, name| {
                    let index = resolver.existing_field(
                        row,
                        name,
                        INTO_ROWS.missing.filter(|_| !if_exists),
                    )?;
                    resolver.require_new_field(row, &new, false)?;
                    row[index].name = Some(new.key());
                    Some(())
                },
            );
        }
        self.refer_to_column(&target.name, &new);
        self.require_new_column(&new, target, table, false)?;
        let old = std::mem::replace(&mut table.columns[index].name, new.key());
        rename_in_layout(table, &old, &new.key());
        Some(())
    }

    pub(super) fn drop_column(
        &mut self,
        node: &ast::DropColumn,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let errors = self.diagnostics.len();
        let if_exists = node.if_exists().is_some();
        let (index, fields) =
            self.column_path(node.column()?, Some(Action::DropColumn), target, if_exists)?;
        if !fields.is_empty() {
            let walk = Walk {
                enters_arrays: true,
                enters_maps: false,
                missing: (!if_exists && self.knows_constraints(target))
                    .then_some(ErrorCode::NotSupported),
            };
            return self.edit_row(
                &mut table.columns[index].ty,
                &fields,
                walk,
                |resolver, row, name| {
                    let index = resolver.existing_field(row, name, walk.missing)?;
                    if row.len() == 1 {
                        resolver.error(
                            ErrorCode::NotSupported,
                            span(name),
                            "a row's only field cannot be dropped",
                        );
                        return None;
                    }
                    row.remove(index);
                    Some(())
                },
            );
        }
        if table.visible_columns().count() > 1 || table.is_open {
            table.columns.remove(index);
        } else if self.diagnostics.len() == errors {
            self.error(
                ErrorCode::NotSupported,
                span(node),
                "a table's only column cannot be dropped",
            );
        }
        Some(())
    }

    pub(super) fn set_column_type(
        &mut self,
        node: &ast::SetColumnType,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let ty = self.written_type(node.ty(), ErrorCode::TypeNotFound);
        let (index, fields) = self.column_path(node.column()?, None, target, false)?;
        let Column { name, ty: root, .. } = &mut table.columns[index];
        let walk = Walk {
            enters_arrays: true,
            enters_maps: true,
            ..INTO_ROWS
        };
        let (path, last) = fields.split_at(fields.len().saturating_sub(1));
        let parent = self.follow(root, path, walk)?;
        if let (Type::Array(_), [last]) = (&*parent, last) {
            self.error(
                ErrorCode::ColumnNotFound,
                span(last),
                "this path must end at a field of a row",
            );
            return None;
        }
        let old = self.follow(parent, last, walk)?;
        let range = node.ty().as_ref().map_or(span(node), span);
        if fields.is_empty() || !self.refuse_action(Action::AlterField, target.subject(), range) {
            let column = Column::new(fields.last().map_or(name.clone(), ast::Name::key), ty);
            // A `CREATE` in another file may show the table as it is after later changes.
            let former = if self.schemas.existing_table(&target.name).is_some() {
                &*old
            } else {
                &Type::Unknown
            };
            *old = self.change_column(Action::SetType, target, &column, Some(former), range);
        }
        Some(())
    }

    /// With no value, the default is dropped.
    pub(super) fn set_default(
        &mut self,
        node: ast::QualifiedName,
        value: Option<ast::Expr>,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let range = span(&node);
        let (index, fields) = self.column_path(node, None, target, false)?;
        let column = &mut table.columns[index];
        if !fields.is_empty() {
            self.error(
                ErrorCode::NotSupported,
                range,
                "a field of a row has no default",
            );
        } else if let Some(value) = value {
            self.column_default(&value, &column.ty);
            column.has_default = true;
            self.refuse_on(Action::SetDefault, target, Some(column), &[], range);
        } else if !std::mem::take(&mut column.has_default) && self.knows_constraints(target) {
            self.error(
                ErrorCode::GenericUserError,
                range,
                format!("`{}` has no default", column.name),
            );
        }
        Some(())
    }

    pub(super) fn drop_not_null(
        &mut self,
        node: ast::QualifiedName,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        let errors = self.diagnostics.len();
        let range = span(&node);
        let (index, _) = self.column_path(node, Some(Action::DropNotNull), target, false)?;
        let column = &mut table.columns[index];
        let was_nullable = std::mem::replace(&mut column.is_nullable, true);
        if was_nullable && self.diagnostics.len() == errors && self.knows_constraints(target) {
            self.error(
                ErrorCode::NotSupported,
                range,
                format!("`{}` can already be NULL", column.name),
            );
        }
        Some(())
    }

    /// Whether the definition at hand is sure to be the table's present one.
    fn knows_constraints(&self, target: &WriteTarget) -> bool {
        self.schemas.existing_table(&target.name).is_some()
    }
}

/// Partitioning and sorting follow a renamed column: `day(old)` becomes `day(new)`.
pub(super) fn rename_in_layout(table: &mut Table, old: &str, new: &str) {
    use catalog::PropertyValue::{Array, Text};
    let rename = |entry: &str| {
        let start = entry.find('(').map_or(0, |bracket| bracket + 1);
        let length = entry[start..]
            .find([',', ')', ' '])
            .unwrap_or(entry.len() - start);
        let is_old = entry[start..start + length]
            .trim_matches('"')
            .eq_ignore_ascii_case(old);
        if is_old {
            format!("{}{new}{}", &entry[..start], &entry[start + length..])
        } else {
            entry.to_owned()
        }
    };
    for (key, value) in table.properties.clone().iter() {
        if let Array(entries) = value {
            let renamed = entries.iter().map(|entry| {
                if let Text(text) = entry {
                    Text(rename(text))
                } else {
                    entry.clone()
                }
            });
            table.properties.set(key.clone(), Array(renamed.collect()));
        }
    }
}
