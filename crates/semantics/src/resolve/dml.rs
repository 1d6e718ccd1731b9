//! `INSERT`, `UPDATE`, `DELETE` and `MERGE`.

use catalog::connectors::{Action, Subject};
use catalog::{Name, TableKind, Type, common_supertype};
use syntax::ast;

use super::{Cx, Rel, Resolver, count_of, span};
use crate::tree::*;
use crate::{Diagnostic, ErrorCode, Lookup};

/// A column that a statement writes.
struct Slot {
    name: Name,
    ty: Type,
}

impl Resolver<'_> {
    /// `action` says what a view cannot be.
    pub(super) fn write_target(
        &mut self,
        node: Option<ast::QualifiedName>,
        action: &str,
    ) -> Option<WriteTarget> {
        let node = node?;
        let name = self.table_name(&node)?;
        let lookup = self.schemas.table(&name);
        match &lookup {
            // Here Trino does not say which part of the name is wrong.
            Lookup::Missing(missing) => {
                self.table_not_found(&node, &name, *missing);
                self.diagnostics.last_mut()?.code = ErrorCode::TableNotFound.name();
            }
            Lookup::Found(table) if table.kind != TableKind::Table => {
                self.error(
                    ErrorCode::NotSupported,
                    span(&node),
                    format!("`{name}` is a {}, which cannot be {action}", table.kind),
                );
            }
            _ => {}
        }
        Some(WriteTarget {
            name,
            table: lookup.found(),
            span: span(&node),
        })
    }

    /// The table whose rows a statement changes, checked against its connector.
    pub(super) fn written_table(
        &mut self,
        node: Option<ast::QualifiedName>,
        branch: Option<ast::Name>,
        action: Action,
        verb: &str,
    ) -> Option<WriteTarget> {
        let errors = self.diagnostics.len();
        let target = self.write_target(node, verb)?;
        if branch.is_some() && self.schemas.lacks_catalog(&target.name.catalog) {
            self.diagnostics.last_mut()?.code = ErrorCode::CatalogNotFound.name();
        }
        let is_sound = self.diagnostics[errors..]
            .iter()
            .all(|it| it.severity < crate::Severity::Error);
        if branch.is_some_and(|branch| {
            self.refuse_action(Action::UseBranch, target.subject(), span(&branch))
        }) || !is_sound
        {
            return Some(target);
        }
        let is_derived = target.name.schema == "information_schema"
            || self.schemas.is_metadata_table(&target.name);
        if is_derived {
            self.error(
                ErrorCode::NotSupported,
                target.span,
                format!("`{}` shows metadata, and cannot be {verb}", target.name),
            );
        } else {
            self.refuse_action(action, target.subject(), target.span);
        }
        Some(target)
    }

    pub(super) fn target_rows(&mut self, target: &WriteTarget, node: &ast::QualifiedName) -> Rel {
        self.table_rows(
            TableScan {
                name: target.name.clone(),
                table: target.table.clone(),
                version: None,
            },
            node,
            target.span,
        )
    }

    pub(super) fn insert(&mut self, node: &ast::Insert) -> Option<StatementKind> {
        let target =
            self.written_table(node.table(), node.branch(), Action::Insert, "inserted into");
        let mut query = self.root_query(node.query(), span(node));
        let target = target?;
        let Some(slots) = self.slots(&target, node.columns()) else {
            return Some(StatementKind::Insert {
                target,
                columns: Vec::new(),
                query,
            });
        };
        let Scan {
            columns,
            is_open,
            span: query_span,
            ..
        } = self.tree[query].clone();
        if !is_open && columns.len() != slots.len() {
            let message = format!(
                "the query gives {} for {}",
                count_of(columns.len(), "value"),
                count_of(slots.len(), "column")
            );
            let place = node.columns().as_ref().map_or(target.span, span);
            self.error(ErrorCode::TypeMismatch, query_span, message)
                .related(place, count_of(slots.len(), "column"));
        } else if !is_open {
            let mut types = self.column_types(&columns);
            let mut written = Vec::new();
            for ((column, slot), ty) in columns.iter().zip(&slots).zip(&mut types) {
                let cells = match &self.tree[*column].origin {
                    Origin::Derived(cells)
                        if matches!(self.tree[query].kind, ScanKind::Values { .. }) =>
                    {
                        cells.clone()
                    }
                    _ => self.tree.value(*column).into_iter().collect(),
                };
                if self.check_assignment(ty, slot, &cells, query_span) {
                    *ty = slot.ty.clone();
                }
                written.push((&slot.name, cells));
            }
            if matches!(self.tree[query].kind, ScanKind::Values { .. }) {
                self.check_not_null(&target, &written);
            }
            query = self.coerce_scan(query, &types);
        }
        Some(StatementKind::Insert {
            target,
            columns: slots.into_iter().map(|slot| slot.name).collect(),
            query,
        })
    }

    /// The columns of a list, or all the table's. `None` if those are not known.
    fn slots(&mut self, target: &WriteTarget, list: Option<ast::ColumnList>) -> Option<Vec<Slot>> {
        let Some(list) = list else {
            let table = target.table.as_ref().filter(|table| !table.is_open)?;
            return Some(
                table
                    .visible_columns()
                    .map(|column| Slot {
                        name: column.name.clone(),
                        ty: column.ty.clone(),
                    })
                    .collect(),
            );
        };
        self.refuse_duplicates(
            ErrorCode::DuplicateColumnName,
            "the column",
            list.names().map(|name| (name.key(), span(&name))),
        );
        Some(list.names().map(|name| self.slot(target, &name)).collect())
    }

    fn slot(&mut self, target: &WriteTarget, name: &ast::Name) -> Slot {
        let column = self
            .table_column(target, name)
            .and_then(|index| target.table.as_ref()?.columns.get(index));
        Slot {
            name: name.key(),
            ty: column.map(|column| column.ty.clone()).unwrap_or_default(),
        }
    }

    /// The index of a column of the target. One that it surely lacks is reported.
    pub(super) fn table_column(&mut self, target: &WriteTarget, name: &ast::Name) -> Option<usize> {
        let key = name.key();
        self.refer_to_column(&target.name, name);
        let table = target.table.as_ref()?;
        let index = self.names.visible_column(table, &key);
        if index.is_none() && !table.is_open {
            self.error(
                ErrorCode::ColumnNotFound,
                span(name),
                format!("`{}` has no column `{}`", target.name, name.text()),
            )
            .suggest(crate::nearest(
                &key,
                table.visible_columns().map(|column| &column.name),
            ));
        }
        index
    }

    /// A value can be stored in a column if the two have a type in common, even a wider one.
    fn check_assignment(
        &mut self,
        ty: &Type,
        slot: &Slot,
        values: &[ExprId],
        fallback: Span,
    ) -> bool {
        if common_supertype(ty, &slot.ty).is_some() {
            return true;
        }
        let culprit = values
            .iter()
            .find(|value| common_supertype(self.ty(**value), &slot.ty).is_none());
        let message = format!(
            "`{}` is of type {}, and this value of type {ty}",
            slot.name, slot.ty
        );
        let mut error = Diagnostic::error(
            ErrorCode::TypeMismatch,
            culprit.map_or(fallback, |it| self.tree[*it].span),
            message,
        );
        error.fixes.extend(self.literal_fix(values, &slot.ty));
        self.report(error);
        false
    }

    fn assign(&mut self, slot: Slot, value: ExprId) -> Assignment {
        let fits = self.check_assignment(
            &self.ty(value).clone(),
            &slot,
            &[value],
            self.tree[value].span,
        );
        Assignment {
            value: if fits {
                self.coerce(value, &slot.ty)
            } else {
                value
            },
            column: slot.name,
        }
    }

    fn assignments(
        &mut self,
        target: &WriteTarget,
        nodes: impl Iterator<Item = ast::Assignment>,
        cx: Cx<'_>,
    ) -> Vec<Assignment> {
        nodes
            .filter_map(|node| {
                let name = node.name()?;
                let slot = self.slot(target, &name);
                if let Some(table) = &target.table
                    && let Some(index) = self.names.visible_column(table, &slot.name)
                {
                    let column = &table.columns[index];
                    self.refuse_action(
                        Action::Assign,
                        Subject {
                            column: Some(column.into()),
                            ..target.subject()
                        },
                        span(&name),
                    );
                }
                let value = self.operand(node.value(), &node, cx);
                Some(self.assign(slot, value))
            })
            .collect()
    }

    pub(super) fn delete(&mut self, node: &ast::Delete) -> Option<StatementKind> {
        let target =
            self.written_table(node.table(), node.branch(), Action::Delete, "deleted from")?;
        let rows = self.target_rows(&target, &node.table()?);
        let cx = self.enter(Cx::default(), &rows.sources, span(node));
        Some(StatementKind::Delete {
            target,
            rows: self.filter(rows.scan, node.where_clause(), cx),
        })
    }

    pub(super) fn update(&mut self, node: &ast::Update) -> Option<StatementKind> {
        let target = self.written_table(node.table(), node.branch(), Action::Update, "updated")?;
        let rows = self.target_rows(&target, &node.table()?);
        let cx = self.enter(Cx::default(), &rows.sources, span(node));
        let assignments = self.assignments(&target, node.assignments(), cx);
        Some(StatementKind::Update {
            target,
            rows: self.filter(rows.scan, node.where_clause(), cx),
            assignments,
        })
    }

    pub(super) fn merge(&mut self, node: &ast::Merge) -> Option<StatementKind> {
        let whole = span(node);
        let target =
            self.written_table(node.table(), node.branch(), Action::Merge, "merged into")?;
        let existing = self.target_rows(&target, &node.table()?);
        let existing = self.alias(existing, node.alias());
        let incoming = self.relation_or_unknown(node.source(), whole, Cx::default());
        let after_source = Span::new(
            node.source().map_or(whole, |it| span(&it)).end(),
            whole.end(),
        );
        let cx = self.enter(
            Cx::default(),
            &[&existing.sources[..], &incoming.sources].concat(),
            after_source,
        );
        let condition = self.condition(
            node.condition(),
            node,
            "a MERGE condition",
            Cx {
                refuses_outer_columns: true,
                ..cx
            },
        );
        self.source_mut(existing.sources[0]).is_padded = true;

        let left = existing.scan;
        let right = incoming.scan;
        let columns = [&self.tree[left].columns[..], &self.tree[right].columns].concat();
        let join = Join {
            kind: JoinKind::Right,
            left,
            right,
            condition: Some(condition),
            using: Vec::new(),
            is_lateral: false,
        };
        let rows = self.add_scan(
            ScanKind::Join(Box::new(join)),
            columns,
            self.tree[left].is_open || self.tree[right].is_open,
            whole,
        );
        let cases = node
            .cases()
            .filter_map(|case| self.merge_case(&case, &target, cx))
            .collect();
        Some(StatementKind::Merge {
            target,
            rows,
            cases,
        })
    }

    fn merge_case(
        &mut self,
        node: &ast::MergeCase,
        target: &WriteTarget,
        cx: Cx<'_>,
    ) -> Option<MergeCase> {
        let condition = node
            .condition()
            .map(|it| self.condition(Some(it), node, "a WHEN condition", cx));
        let (action, assignments) = match node.action()? {
            ast::MergeAction::MergeDelete(_) => (MergeAction::Delete, Vec::new()),
            ast::MergeAction::MergeUpdate(update) => {
                let names = update
                    .assignments()
                    .filter_map(|it| it.name())
                    .map(|name| (name.key(), span(&name)));
                self.refuse_duplicates(ErrorCode::DuplicateColumnName, "the column", names);
                (
                    MergeAction::Update,
                    self.assignments(target, update.assignments(), cx),
                )
            }
            ast::MergeAction::MergeInsert(insert) => {
                let values = self.exprs(insert.values(), cx);
                let mut slots = self.slots(target, insert.columns());
                if let Some(expected) = slots
                    .take_if(|slots| slots.len() != values.len())
                    .map(|slots| slots.len())
                {
                    let message = format!(
                        "this gives {} for {}",
                        count_of(values.len(), "value"),
                        count_of(expected, "column")
                    );
                    self.error(ErrorCode::GenericInternalError, span(&insert), message);
                }
                let unknown = std::iter::repeat_with(|| Slot {
                    name: Name::default(),
                    ty: Type::Unknown,
                });
                let pairs = slots.into_iter().flatten().chain(unknown).zip(values);
                (
                    MergeAction::Insert,
                    pairs
                        .map(|(slot, value)| self.assign(slot, value))
                        .collect(),
                )
            }
        };
        Some(MergeCase {
            action,
            condition,
            assignments,
        })
    }
}
