//! `ALTER` and `COMMENT ON`: each leaves a new definition of its table.

use std::sync::Arc;

use catalog::connectors::{Action, Subject};
use catalog::{Table, TableKind};
use syntax::ast;

use super::{Cx, Resolver, span};
use crate::tree::{StatementKind, Target, WriteTarget};
use crate::{ErrorCode, Lookup, schema};

/// Trino's errors for a name that stands for nothing, and for one that stands for another kind of thing.
#[derive(Clone, Copy)]
pub(super) struct Absence {
    pub missing: ErrorCode,
    pub other_kind: ErrorCode,
}

impl Absence {
    /// The statement does not tell the two apart.
    pub const PLAIN: Absence = Absence {
        missing: ErrorCode::TableNotFound,
        other_kind: ErrorCode::TableNotFound,
    };

    pub fn with_other_kind(other_kind: ErrorCode) -> Absence {
        Absence {
            other_kind,
            ..Absence::PLAIN
        }
    }
}

impl Resolver<'_> {
    /// The table or view as it is before the statement, which must be of the given kind. `None` if it is not.
    pub(super) fn existing(
        &mut self,
        node: &ast::QualifiedName,
        kind: TableKind,
        if_exists: bool,
        absence: Absence,
    ) -> Option<WriteTarget> {
        let name = self.table_name(node)?;
        match self.schemas.table_so_far(&name) {
            Lookup::Missing(_) if if_exists => None,
            Lookup::Missing(missing) => {
                self.table_not_found(node, &name, missing);
                self.diagnostics.last_mut()?.code = absence.missing.name();
                None
            }
            Lookup::Found(table) if table.kind != kind => {
                if !if_exists || absence.other_kind != ErrorCode::TableNotFound {
                    self.error(
                        absence.other_kind,
                        span(node),
                        format!("`{name}` is a {}, not a {kind}", table.kind),
                    );
                }
                None
            }
            lookup => Some(WriteTarget {
                name,
                table: lookup.found(),
                span: span(node),
            }),
        }
    }

    pub(super) fn alter(
        &mut self,
        name: Option<ast::QualifiedName>,
        action: Option<ast::AlterAction>,
        kind: TableKind,
        if_exists: bool,
    ) -> Option<StatementKind> {
        let name = name?;
        let action = action?;
        if let ast::AlterAction::ExecuteProcedure(procedure) = &action {
            let target = self.write_target(Some(name.clone()), "the subject of a procedure")?;
            let rows = self.target_rows(&target, &name);
            self.table_procedure(procedure, &target);
            let cx = self.enter(Cx::default(), &rows.sources, span(procedure));
            let rows = self.filter(rows.scan, procedure.where_clause(), cx);
            return Some(StatementKind::Execute {
                target,
                procedure: procedure.name()?.key(),
                rows,
            });
        }
        let absence = match (&action, kind) {
            (ast::AlterAction::RenameTo(_), TableKind::Table) => {
                Absence::with_other_kind(ErrorCode::GenericUserError)
            }
            (ast::AlterAction::SetProperties(_), TableKind::Table) => {
                Absence::with_other_kind(ErrorCode::NotSupported)
            }
            _ => Absence::PLAIN,
        };
        let is_done = self.is_shown_renamed(&name, &action, kind) == Some(true);
        let target = self.existing(&name, kind, if_exists || is_done, absence)?;
        let errors = self.diagnostics.len();
        let may_be_skipped = if_exists && target.table.is_none();
        let changed = self.change(target, |resolver, target, table| {
            table.kind = kind;
            resolver.apply_action(&action, target, table)
        });
        if may_be_skipped && matches!(action, ast::AlterAction::RenameTo(_)) {
            self.excuse(errors);
        }
        changed
    }

    /// Whether the snapshot has the name that a rename gives, so that it may be from after the statement.
    fn is_shown_renamed(
        &self,
        old: &ast::QualifiedName,
        action: &ast::AlterAction,
        kind: TableKind,
    ) -> Option<bool> {
        let ast::AlterAction::RenameTo(rename) = action else {
            return None;
        };
        let old = self.session.table_name(&old.table_keys())?;
        let new = rename.new_name()?.keys();
        Some(self.schemas.is_in_snapshot(&schema::renamed(
            &old,
            &new,
            &self.session,
            kind == TableKind::Table,
        )?))
    }

    /// Applies a change to a copy of the target's definition.
    fn change(
        &mut self,
        mut target: WriteTarget,
        apply: impl FnOnce(&mut Self, &WriteTarget, &mut Table) -> Option<()>,
    ) -> Option<StatementKind> {
        let mut table = target.table.as_deref().cloned().unwrap_or(Table {
            is_open: true,
            ..Table::default()
        });
        let errors = self.diagnostics.len();
        apply(self, &target, &mut table);
        // The snapshot, or a `CREATE` in another file, may show the table as it is after this change.
        let is_unsure = || {
            self.schemas.existing_table(&target.name).is_none()
                || self.schemas.may_be_older(&target.name)
        };
        if target.table.is_some() && self.diagnostics.len() > errors && is_unsure() {
            let state =
                [ErrorCode::ColumnNotFound, ErrorCode::ColumnAlreadyExists].map(ErrorCode::name);
            let found = self.diagnostics.split_off(errors);
            self.diagnostics
                .extend(found.into_iter().filter(|it| !state.contains(&it.code)));
        }
        table.is_open |= self.is_broken;
        self.add_hidden_columns(&target.name, &mut table);
        target.table = target.table.map(|_| Arc::new(table));
        Some(StatementKind::Alter { target })
    }

    fn apply_action(
        &mut self,
        action: &ast::AlterAction,
        target: &WriteTarget,
        table: &mut Table,
    ) -> Option<()> {
        use ast::AlterAction::*;
        table.has_evolved |= matches!(
            action,
            AddColumn(_) | RenameColumn(_) | DropColumn(_) | SetColumnType(_) | SetProperties(_)
        );
        match action {
            RenameTo(it) => self.rename(&it.new_name()?, target, table.kind)?,
            AddColumn(it) => self.add_column(it, target, table)?,
            RenameColumn(it) => self.rename_column(it, target, table)?,
            DropColumn(it) => self.drop_column(it, target, table)?,
            SetColumnType(it) => self.set_column_type(it, target, table)?,
            SetColumnDefault(it) => {
                self.set_default(it.column()?, Some(it.value()?), target, table)?
            }
            DropColumnDefault(it) => self.set_default(it.column()?, None, target, table)?,
            DropNotNull(it) => self.drop_not_null(it.column()?, target, table)?,
            SetProperties(it) => self.set_properties(it, target, table),
            Refresh(it) => _ = self.refuse_action(Action::RefreshView, target.subject(), span(it)),
            HiveColumns(it) => self.hive_columns(it, target, table),
            ChangeColumn(it) => self.change_hive_column(it, target, table)?,
            ExecuteProcedure(_) => {}
        }
        Some(())
    }

    fn rename(
        &mut self,
        node: &ast::QualifiedName,
        target: &WriteTarget,
        kind: TableKind,
    ) -> Option<()> {
        let old = &target.name;
        let range = span(node);
        let new = schema::renamed(old, &node.keys(), &self.session, kind == TableKind::Table)?;
        self.refer(range, Target::Table(Box::new(new.clone())));
        let differs = |old: &str, new: &str| old != new && !old.is_empty() && !new.is_empty();
        let actions: &[Action] = match (kind, differs(&old.schema, &new.schema)) {
            (TableKind::Table, false) => &[Action::RenameTable],
            (TableKind::Table, true) => &[Action::RenameTable, Action::MoveTable],
            (TableKind::MaterializedView, true) => &[Action::MoveMaterializedView],
            _ => &[],
        };
        let subject = Subject {
            name: Some(&new),
            ..target.subject()
        };
        if self.schemas.lacks_catalog(&new.catalog) {
            self.catalog_not_found(&new.catalog, node.parts().next().as_ref(), range);
        } else if let Some(existing) = self.schemas.existing_table(&new) {
            let code = if existing.kind == TableKind::Table {
                ErrorCode::TableAlreadyExists
            } else {
                ErrorCode::GenericUserError
            };
            self.error(
                code,
                range,
                format!("there is already a {} `{new}`", existing.kind),
            );
        } else if differs(&old.catalog, &new.catalog) {
            self.error(
                ErrorCode::NotSupported,
                range,
                format!("a {kind} cannot move to another catalog"),
            );
        } else if !actions
            .iter()
            .any(|action| self.refuse_action(*action, subject, range))
            && old.schema != new.schema
        {
            self.require_schema(&new, node, true);
        }
        Some(())
    }

    pub(super) fn comment_on(&mut self, node: &ast::CommentOn) -> Option<StatementKind> {
        let written = node.name()?;
        let comment = node.text().and_then(|text| text.string_value());
        if node.column_token().is_none() {
            let target = self.existing(
                &written,
                if node.view_token().is_some() {
                    TableKind::View
                } else {
                    TableKind::Table
                },
                false,
                Absence::PLAIN,
            )?;
            if node.view_token().is_none() {
                self.refuse_action(Action::CommentTable, target.subject(), target.span);
            }
            return self.change(target, |_, _, table| {
                table.comment = comment;
                Some(())
            });
        }
        let mut parts: Vec<ast::Name> = written.parts().collect();
        let column = parts.pop()?;
        let range = span(parts.first()?).cover(span(parts.last()?));
        let name = self
            .session
            .table_name(&parts.iter().map(ast::Name::key).collect::<Vec<_>>())?;
        self.refer(range, Target::Table(Box::new(name.clone())));
        let lookup = self.schemas.table_so_far(&name);
        if let Lookup::Missing(_) = lookup {
            self.error(
                ErrorCode::TableNotFound,
                range,
                format!("there is no table `{name}`"),
            );
        }
        self.change(
            WriteTarget {
                name,
                table: lookup.found(),
                span: range,
            },
            |resolver, target, table| {
                if table.kind == TableKind::Table {
                    resolver.refuse_action(Action::CommentColumn, target.subject(), span(&column));
                }
                if table
                    .column(&column.key())
                    .is_some_and(|column| column.is_hidden)
                {
                    return None;
                }
                table.columns[resolver.table_column(target, &column)?].comment = comment;
                Some(())
            },
        )
    }
}
