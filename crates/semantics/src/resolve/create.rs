//! `CREATE TABLE`, `CREATE TABLE … AS` and the creation of views.

use std::sync::Arc;

use catalog::{Column, Table, TableKind, TableName, Type};
use smol_str::StrExt;
use syntax::ast;

use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::tree::{ScanId, Span, StatementKind, Target, WriteTarget};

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
        for element in node.elements() {
            match element {
                ast::TableElement::ColumnDef(definition) => {
                    let Some(written) = definition.name().and_then(|name| name.parts().last()) else { continue };
                    self.refer(span(&written), Target::TableColumn(Box::new((name.clone(), written.key()))));
                    names.push((written.key(), span(&written)));
                    table.columns.push(self.column_definition(&definition, &written));
                }
                ast::TableElement::LikeTable(like) => match like.table().and_then(|it| self.find_table(&it)?.1) {
                    Some(model) => {
                        names.extend(model.visible_columns().map(|column| (column.name.clone(), span(&like))));
                        table.columns.extend(model.visible_columns().cloned());
                        table.is_open |= model.is_open;
                        if like.including_token().is_some() {
                            table.properties = model.properties.clone();
                        }
                    }
                    None => table.is_open = true,
                },
            }
        }
        self.refuse_duplicates(ErrorCode::DuplicateColumnName, "the column", names);
        Some(self.create(head, name, table, None))
    }

    pub(super) fn column_definition(&mut self, node: &ast::ColumnDef, name: &ast::Name) -> Column {
        let ty = self.written_type(node.ty(), ErrorCode::TypeNotFound);
        if ty == Type::Null {
            self.error(
                ErrorCode::ColumnTypeUnknown,
                span(node),
                "`unknown` is the type of a bare NULL, and no column can have it",
            );
        }
        if let Some(default) = node.default_value() {
            self.column_default(&default, &ty);
        }
        Column {
            is_nullable: node.not_token().is_none(),
            comment: comment_text(node.comment_clause()),
            properties: self.properties(node.properties()),
            ..Column::new(name.key(), ty)
        }
    }

    pub(super) fn column_default(&mut self, node: &ast::Expr, ty: &Type) {
        let value = self.expr(node, Cx::constant("a default"));
        let is_too_long = match (self.ty(value), ty) {
            (Type::Varchar(Some(length)), Type::Varchar(Some(limit)) | Type::Char(limit)) => length > limit,
            _ => false,
        };
        if is_too_long || !catalog::can_cast(self.ty(value), ty) {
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
        let table = self.table_of(query, TableKind::Table);
        // Trino does not look at the query of a table that it will not create.
        if head.if_not_exists && self.schemas.existing_table(&name).is_some() {
            self.diagnostics[errors..]
                .iter_mut()
                .for_each(|it| it.severity = it.severity.min(crate::Severity::Warning));
        }
        Some(self.create(head, name, table, Some(query)))
    }

    pub(super) fn create_view(&mut self, node: &ast::CreateView) -> Option<StatementKind> {
        if let Some(functions) = node.query().and_then(|query| query.with_functions()) {
            self.error(ErrorCode::NotSupported, span(&functions), "a view cannot declare functions of its own");
        }
        self.view(head!(node, false), node.query(), TableKind::View, span(node))
    }

    pub(super) fn create_materialized_view(&mut self, node: &ast::CreateMaterializedView) -> Option<StatementKind> {
        self.constants(node.grace_period().map(ast::Expr::from));
        self.view(head!(node, node.if_not_exists().is_some()), node.query(), TableKind::MaterializedView, span(node))
    }

    fn view(&mut self, head: Head, query: Option<ast::Query>, kind: TableKind, whole: Span) -> Option<StatementKind> {
        let name = self.table_name(&head.name)?;
        let query = self.root_query(query, whole);
        // A cycle through definitions that are not known yet is found once all are analysed.
        let own = self
            .tree
            .table_scans()
            .find(|(_, scan)| scan.name == name && scan.table.as_ref().is_some_and(|it| it.kind == kind));
        if let Some((scan, _)) = own.filter(|_| head.replaces) {
            self.error(
                ErrorCode::ViewIsRecursive,
                self.tree[scan].span,
                format!("a view cannot read itself: `{name}` reads `{name}`"),
            );
        }
        let table = self.table_of(query, kind);
        Some(self.create(head, name, table, Some(query)))
    }

    /// The table that holds a query's columns, each of which needs a name and a type.
    fn table_of(&mut self, query: ScanId, kind: TableKind) -> Table {
        let mut table = Table { kind, is_open: self.tree[query].is_open, ..Table::default() };
        let mut names = Vec::new();
        for column in self.tree[query].columns.clone() {
            let range = self.tree[column].declaration.unwrap_or_else(|| self.column_span(column, query));
            let Some(name) = self.tree[column].name.clone() else {
                self.error(
                    ErrorCode::MissingColumnName,
                    range,
                    format!("a {kind}'s column needs a name: add `AS name`"),
                );
                continue;
            };
            let mut ty = self.tree[column].ty.clone();
            if ty == Type::Null {
                self.error(ErrorCode::ColumnTypeUnknown, range, format!("`{name}` is always NULL, so it has no type"))
                    .help("give it one, as in `CAST(NULL AS varchar)`");
                ty = Type::Unknown;
            }
            table.columns.push(Column::new(name.to_lowercase_smolstr(), ty));
            names.push((name, range));
        }
        self.refuse_duplicates(ErrorCode::DuplicateColumnName, "the column", names);
        table
    }

    fn create(&mut self, head: Head, name: TableName, mut table: Table, query: Option<ScanId>) -> StatementKind {
        let range = span(&head.name);
        for (key, value) in self.properties(head.properties).iter().cloned() {
            table.properties.set(key, value);
        }
        table.comment = comment_text(head.comment);
        // What a syntax error hides may be a column.
        table.is_open |= self.is_broken;
        let mut seen = rustc_hash::FxHashSet::default();
        table.columns.retain(|column| seen.insert(column.name.clone()));

        let parts: Vec<ast::Name> = head.name.parts().collect();
        let mut table = Arc::new(table);
        if self.schemas.settings().lacks_catalog(&name.catalog) {
            self.catalog_not_found(&name.catalog, parts.iter().nth_back(2), range);
        } else if let Some(existing) = self.schemas.existing_table(&name) {
            if head.if_not_exists {
                table = existing;
            } else if (!head.replaces || existing.kind != table.kind) && !self.is_redefining_built_in(&name) {
                self.error(
                    ErrorCode::TableAlreadyExists,
                    range,
                    format!("there is already a {} `{name}`", existing.kind),
                );
            }
        } else if query.is_none()
            && !self.schemas.is_in_ddl()
            && self.schemas.lacks_schema(&name.catalog, &name.schema, false)
        {
            self.schema_not_found(&name.catalog, &name.schema, parts.iter().nth_back(1), range);
        }
        StatementKind::Create { target: WriteTarget { name, table: Some(table), span: range }, query }
    }

    /// The schema's DDL describes tables; it may describe one that is built in.
    fn is_redefining_built_in(&self, name: &TableName) -> bool {
        self.schemas.is_in_ddl() && self.schemas.definer(name).is_none()
    }
}
