//! `CREATE TABLE`, `CREATE TABLE … AS` and the creation of views.

use std::sync::Arc;

use catalog::connectors::{Action, PropertyKind, Subject};
use catalog::{Column, Table, TableKind, TableName, Type};
use syntax::ast;

use super::connector::{Places, values};
use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{ExprKind, Literal, ScanId, Span, StatementKind, WriteTarget};

/// The head of a `CREATE`.
struct Head {
    name: ast::QualifiedName,
    replaces: bool,
    if_not_exists: bool,
    comment: Option<ast::CommentClause>,
    properties: Option<ast::Properties>,
}

macro_rules! head {
    ($node:expr, $if_not_exists:expr) => {
        Head {
            name: $node.name()?,
            replaces: $node.or_replace().is_some(),
            if_not_exists: $if_not_exists,
            comment: $node.comment_clause(),
            properties: $node.properties(),
        }
    };
}

pub(super) fn comment_text(clause: Option<ast::CommentClause>) -> Option<String> {
    clause?.text()?.string_value()
}

impl Resolver<'_> {
    pub(super) fn create_table(&mut self, node: &ast::CreateTable) -> Option<StatementKind> {
        let head = head!(node, node.if_not_exists().is_some());
        let name = self.table_name(&head.name)?;
        let mut table = Table::default();
        let mut names = Vec::new();
        let mut spans = Vec::new();
        let mut has_inherited = false;
        let errors = self.diagnostics.len();
        let partitions = node
            .partitioned_by()
            .into_iter()
            .flat_map(|clause| clause.columns());
        for element in node
            .elements()
            .chain(partitions.map(ast::TableElement::ColumnDef))
        {
            match &element {
                ast::TableElement::ColumnDef(definition) => {
                    let Some(written) = definition.name().and_then(|name| name.parts().last())
                    else {
                        continue;
                    };
                    if let Some(dotted) = definition.name().filter(|name| name.parts().count() > 1)
                    {
                        self.error(
                            ErrorCode::NotSupported,
                            span(&dotted),
                            "a column's name has only one part",
                        );
                    }
                    self.refer_to_column(&name, &written);
                    names.push((written.key(), span(&written)));
                    table
                        .columns
                        .push(self.column_definition(definition, &written, &name));
                }
                ast::TableElement::LikeTable(like) => {
                    let start = table.columns.len();
                    table.is_open |= self
                        .copy_table(like, &name, &mut table, &mut has_inherited)
                        .is_none();
                    names.extend(
                        table.columns[start..]
                            .iter()
                            .map(|column| (column.name.clone(), span(like))),
                    );
                }
            }
            spans.resize(table.columns.len(), span(&element));
        }
        self.refuse_duplicates(ErrorCode::DuplicateColumnName, "the column", names);
        if self.dialect() == catalog::Dialect::Athena {
            self.hive_clauses(node, &name, &mut table);
        }
        self.excuse_if_existing(&head, &name, errors);
        Some(self.create(head, name, table, &spans, None))
    }

    /// Adds what a `LIKE` copies. `None` if that is not known in full.
    fn copy_table(
        &mut self,
        like: &ast::LikeTable,
        name: &TableName,
        table: &mut Table,
        has_inherited: &mut bool,
    ) -> Option<()> {
        let (source, model) = self.find_table(&like.table()?)?;
        let model = self.as_read(&source, model?);
        if model.kind != TableKind::Table {
            self.error(
                ErrorCode::TableNotFound,
                span(like),
                format!("`{source}` is a {}, and LIKE takes a table", model.kind),
            );
        }
        let inherits = like.including_token().is_some();
        if inherits
            && source.catalog != name.catalog
            && !source.catalog.is_empty()
            && !name.catalog.is_empty()
        {
            self.error(
                ErrorCode::NotSupported,
                span(like),
                "properties cannot be copied from another catalog",
            );
        } else if inherits && std::mem::replace(has_inherited, true) {
            self.error(
                ErrorCode::NotSupported,
                span(like),
                "only one LIKE can have INCLUDING PROPERTIES",
            );
        } else if inherits {
            table.properties = model.properties.clone();
        }
        // Trino leaves out the constraints that the catalog lacks.
        let takes = |column: &Column| {
            let table = Table::new(vec![column.clone()]);
            let subject = Subject {
                table: Some(&table),
                ..Subject::default()
            };
            self.schemas
                .offer(&name.catalog)
                .is_none_or(|offer| offer.refusals(Action::Define, subject, &[]).is_empty())
        };
        let plain = Column::new("plain", Type::Bigint);
        let takes_not_null = takes(&Column {
            is_nullable: false,
            ..plain.clone()
        });
        let takes_default = takes(&Column {
            has_default: true,
            ..plain
        });
        table
            .columns
            .extend(model.visible_columns().map(|column| Column {
                is_nullable: column.is_nullable || !takes_not_null,
                has_default: column.has_default && takes_default,
                properties: if inherits {
                    column.properties.clone()
                } else {
                    Default::default()
                },
                ..column.clone()
            }));
        (!model.is_open).then_some(())
    }

    /// Trino does not look at the definition of a table that it will not create.
    fn excuse_if_existing(&mut self, head: &Head, name: &TableName, errors: usize) {
        if head.if_not_exists && self.schemas.existing_table(name).is_some() {
            self.excuse(errors);
        }
    }

    pub(super) fn column_definition(
        &mut self,
        node: &ast::ColumnDef,
        name: &ast::Name,
        table: &TableName,
    ) -> Column {
        let ty = self.written_type(node.ty(), ErrorCode::TypeNotFound);
        if ty == Type::Null {
            self.error(
                ErrorCode::ColumnTypeUnknown,
                span(node),
                "`unknown` is the type of a bare NULL, and no column can have it",
            );
        }
        if let Some(default) = node.default_value() {
            // A connector that has no small integers widens the column first.
            let stored = self.stored_type(table, &ty, &Table::default());
            self.column_default(&default, if stored.is_integral() { &stored } else { &ty });
        }
        Column {
            is_nullable: node.not_token().is_none(),
            comment: comment_text(node.comment_clause()),
            has_default: node.default_value().is_some(),
            properties: values(&self.properties(
                node.properties(),
                PropertyKind::Column,
                &table.catalog,
                false,
            )),
            ..Column::new(name.key(), ty)
        }
    }

    pub(super) fn column_default(&mut self, node: &ast::Expr, ty: &Type) {
        let value = self.expr(node, Cx::constant("a default"));
        let fits = match (&self.tree[value].kind, self.ty(value), ty) {
            (_, Type::Varchar(Some(length)), Type::Varchar(Some(limit)) | Type::Char(limit)) => {
                length <= limit
            }
            (ExprKind::Literal(Literal::String(text)), _, _)
                if ty.is_numeric()
                    || matches!(
                        ty,
                        Type::Boolean | Type::Date | Type::Timestamp { zoned: false, .. }
                    ) =>
            {
                catalog::literal::typed(ty.base_name(), text.trim()).is_ok()
            }
            (ExprKind::Literal(Literal::Integer(number)), _, _) if ty.is_integral() => {
                catalog::literal::typed(ty.base_name(), &number.to_string()).is_ok()
            }
            (ExprKind::Literal(Literal::Integer(number)), _, Type::Varchar(Some(limit))) => {
                number.to_string().len() <= *limit as usize
            }
            (
                ExprKind::Literal(Literal::Integer(number)),
                _,
                Type::Decimal { precision, scale },
            ) => u128::from(number.unsigned_abs()) < 10u128.pow((precision - scale).into()),
            (
                _,
                Type::Decimal { precision, scale },
                Type::Decimal {
                    precision: limit,
                    scale: own,
                },
            ) => {
                precision - scale <= limit - own
                    || self.constant_number(value).is_some_and(|it| it.abs() < 1.0)
            }
            (_, given, Type::Boolean) if given.is_numeric() => false,
            (_, given, _) => catalog::can_cast(given, ty),
        };
        if !fits {
            self.error(
                ErrorCode::InvalidDefaultColumnValue,
                span(node),
                format!("this default does not fit a column of type {ty}"),
            );
        }
    }

    pub(super) fn create_table_as(&mut self, node: &ast::CreateTableAs) -> Option<StatementKind> {
        let head = head!(node, node.if_not_exists().is_some());
        let name = self.table_name(&head.name)?;
        let errors = self.diagnostics.len();
        let query = self.root_query(node.query(), span(node));
        let query = self.name_columns(query, node.columns());
        let (table, spans) = self.table_of(query, TableKind::Table);
        self.excuse_if_existing(&head, &name, errors);
        Some(self.create(head, name, table, &spans, Some(query)))
    }

    pub(super) fn create_view(&mut self, node: &ast::CreateView) -> Option<StatementKind> {
        if let Some(functions) = node.query().and_then(|query| query.with_functions()) {
            self.error(
                ErrorCode::NotSupported,
                span(&functions),
                "a view cannot declare functions of its own",
            );
        }
        self.view(
            head!(node, false),
            node.query(),
            TableKind::View,
            span(node),
        )
    }

    pub(super) fn create_materialized_view(
        &mut self,
        node: &ast::CreateMaterializedView,
    ) -> Option<StatementKind> {
        if let Some(period) = node.grace_period() {
            self.constants([period.clone().into()]);
            if self
                .tree
                .statement
                .other_exprs
                .last()
                .is_some_and(|it| *self.ty(*it) == Type::IntervalYearToMonth)
            {
                self.error(
                    ErrorCode::TypeMismatch,
                    span(&period),
                    "a grace period is in days or smaller units",
                );
            }
        }
        self.view(
            head!(node, node.if_not_exists().is_some()),
            node.query(),
            TableKind::MaterializedView,
            span(node),
        )
    }

    fn view(
        &mut self,
        head: Head,
        query: Option<ast::Query>,
        kind: TableKind,
        whole: Span,
    ) -> Option<StatementKind> {
        let name = self.table_name(&head.name)?;
        let query = self.root_query(query, whole);
        // A cycle through definitions that are not known yet is found once all are analysed.
        let own = self.tree.table_scans().find(|(_, scan)| {
            scan.name == name && scan.table.as_ref().is_some_and(|it| it.kind == kind)
        });
        if let Some((scan, _)) = own.filter(|_| head.replaces) {
            self.error(
                ErrorCode::ViewIsRecursive,
                self.tree[scan].span,
                format!("a view cannot read itself: `{name}` reads `{name}`"),
            );
        }
        let (table, spans) = self.table_of(query, kind);
        Some(self.create(head, name, table, &spans, Some(query)))
    }

    /// The table that holds a query's columns, each of which needs a name and a type, and where each is written.
    pub(super) fn table_of(&mut self, query: ScanId, kind: TableKind) -> (Table, Vec<Span>) {
        let mut table = Table {
            kind,
            is_open: self.tree[query].is_open,
            ..Table::default()
        };
        let columns = self.tree[query].columns.clone();
        let mut names = Vec::with_capacity(columns.len());
        table.columns.reserve_exact(columns.len());
        for column in columns {
            let range = self.tree[column]
                .declaration
                .unwrap_or_else(|| self.column_span(column, query));
            let Some(name) = self.tree[column].name.clone() else {
                // Through a `*`, it may be what stands in for the columns of a query that a tag gives.
                let (db, statement) = self.schemas.place();
                if self.tree[column].ty == Type::Unknown
                    && statement.holes(db).iter().any(|hole| !hole.is_quoted())
                {
                    table.is_open = true;
                    continue;
                }
                self.error(
                    ErrorCode::MissingColumnName,
                    range,
                    format!("a {kind}'s column needs a name: add `AS name`"),
                );
                continue;
            };
            let mut ty = self.tree[column].ty.clone();
            if ty == Type::Null {
                self.error(
                    ErrorCode::ColumnTypeUnknown,
                    range,
                    format!("`{name}` is always NULL, so it has no type"),
                )
                .help("give it one, as in `CAST(NULL AS varchar)`");
                ty = Type::Unknown;
            }
            table
                .columns
                .push(Column::new(syntax::into_lowercase(name.clone()), ty));
            names.push((name, range));
        }
        let spans = names.iter().map(|(_, range)| *range).collect();
        self.refuse_duplicates(ErrorCode::DuplicateColumnName, "the column", names);
        (table, spans)
    }

    fn create(
        &mut self,
        head: Head,
        name: TableName,
        mut table: Table,
        spans: &[Span],
        query: Option<ScanId>,
    ) -> StatementKind {
        let range = span(&head.name);
        let existing = self.schemas.existing_table(&name);
        let is_kept = head.if_not_exists && existing.is_some();
        let (kind, action) = match table.kind {
            TableKind::Table if query.is_some() => (PropertyKind::Table, Action::CreateTableAs),
            TableKind::Table => (PropertyKind::Table, Action::CreateTable),
            TableKind::View => (PropertyKind::View, Action::CreateView),
            TableKind::MaterializedView => (
                PropertyKind::MaterializedView,
                Action::CreateMaterializedView,
            ),
        };
        let errors = self.diagnostics.len();
        let given = self.properties(
            head.properties.clone(),
            kind,
            &name.catalog,
            action == Action::CreateTableAs,
        );
        self.excuse_if_existing(&head, &name, errors);
        let has_sound_properties = self.diagnostics[errors..]
            .iter()
            .all(|it| it.severity < crate::Severity::Error);
        given
            .iter()
            .for_each(|given| table.properties.remove(&given.name));
        for (key, value) in values(&given).iter().cloned() {
            // A value that is refused must not set off the rules between properties too.
            table.properties.set(
                key,
                if has_sound_properties {
                    value
                } else {
                    catalog::PropertyValue::Unknown
                },
            );
        }
        table.comment = comment_text(head.comment.clone());
        table.has_evolved = head.replaces && table.kind == TableKind::Table && existing.is_some();
        // What a syntax error or a template hides may be a column.
        table.is_open |=
            self.is_broken || self.holes.is_vague() || self.schemas.templated().is_guessed;
        let mut seen = rustc_hash::FxHashSet::default();
        table
            .columns
            .retain(|column| seen.insert(column.name.clone()));

        let columns = if spans.len() == table.columns.len() {
            spans
        } else {
            &[]
        };
        let places = Places {
            whole: range,
            columns,
            properties: &given,
        };
        let subject = Subject {
            name: Some(&name),
            table: Some(&table),
            former: existing.as_deref(),
            ..Subject::default()
        };
        let is_taken = existing
            .as_ref()
            .filter(|it| !head.replaces || it.kind != table.kind);
        let mut is_refused = true;
        if self.schemas.lacks_catalog(&name.catalog) {
            let parts: Vec<ast::Name> = head.name.parts().collect();
            self.catalog_not_found(&name.catalog, parts.iter().nth_back(2), range);
        } else if is_kept {
            return StatementKind::Create {
                target: WriteTarget {
                    name,
                    table: existing,
                    span: range,
                },
                query,
            };
        } else if let Some(existing) = is_taken.filter(|_| !self.is_redefining_built_in(&name)) {
            let code = if existing.kind == table.kind && kind == PropertyKind::MaterializedView {
                ErrorCode::AlreadyExists
            } else {
                ErrorCode::TableAlreadyExists
            };
            self.error(
                code,
                range,
                format!("there is already a {} `{name}`", existing.kind),
            );
        } else {
            is_refused = self.refuse_action(action, subject, places)
                || (head.replaces
                    && kind == PropertyKind::Table
                    && self.refuse_action(Action::ReplaceTable, subject, places));
        }
        if !is_refused && existing.is_none() {
            let errors = self.diagnostics.len();
            self.require_schema(&name, &head.name, query.is_some());
            // Trino plans it without looking for the schema.
            if action == Action::CreateTableAs {
                self.excuse(errors);
            }
        }
        if !is_refused && table.kind != TableKind::View {
            self.define(&name, &mut table, places);
        }
        StatementKind::Create {
            target: WriteTarget {
                name,
                table: Some(Arc::new(table)),
                span: range,
            },
            query,
        }
    }

    /// Reports a new name in a schema that surely does not exist.
    pub(super) fn require_schema(
        &mut self,
        name: &TableName,
        node: &ast::QualifiedName,
        trust_tables: bool,
    ) -> Option<()> {
        if !self.schemas.is_in_ddl()
            && self
                .schemas
                .lacks_schema(&name.catalog, &name.schema, trust_tables)
        {
            let parts: Vec<ast::Name> = node.parts().collect();
            self.schema_not_found(
                &name.catalog,
                &name.schema,
                parts.iter().nth_back(1),
                span(node),
            );
            let code = self
                .schemas
                .offer(&name.catalog)
                .and_then(|offer| offer.text(|surface| &surface.missing_schema));
            self.diagnostics.last_mut()?.code = code.unwrap_or(ErrorCode::NotFound.name());
        }
        Some(())
    }

    /// The schema's DDL describes tables; it may describe one that is built in.
    fn is_redefining_built_in(&self, name: &TableName) -> bool {
        self.schemas.is_in_ddl() && self.schemas.definer(name).is_none()
    }
}
