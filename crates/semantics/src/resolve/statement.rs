//! Dispatches on the kind of statement, and resolves those that only name things.

use std::sync::Arc;

use catalog::{Name, Properties, TableKind};
use syntax::ast;

use super::{Cx, Resolver, span};
use crate::ErrorCode;
use crate::session::property_value;
use crate::tree::{ScanId, Span, StatementKind, with_stack};

impl Resolver<'_> {
    pub(super) fn statement(&mut self, node: &ast::Statement) -> StatementKind {
        use ast::Statement::*;
        let kind = match node {
            Query(it) => Some(StatementKind::Query(self.root_query(Some(it.clone()), span(it)))),
            Insert(it) => self.insert(it),
            Update(it) => self.update(it),
            Delete(it) => self.delete(it),
            Merge(it) => self.merge(it),
            Explain(it) => self.wrapped(it.statement()),
            Prepare(it) => self.prepare(it),
            ShowStats(it) if it.query().is_some() => self.wrapped(it.query().map(Query)),
            DescribeOutput(it) => self.wrapped(it.query().map(Query)),
            CreateTable(it) => self.create_table(it),
            CreateTableAs(it) => self.create_table_as(it),
            CreateView(it) => self.create_view(it),
            CreateMaterializedView(it) => self.create_materialized_view(it),
            AlterTable(it) => self.alter(it.name(), it.action(), TableKind::Table, it.if_exists().is_some()),
            AlterView(it) => self.alter(it.name(), it.action(), TableKind::View, false),
            AlterMaterializedView(it) => {
                self.alter(it.name(), it.action(), TableKind::MaterializedView, it.if_exists().is_some())
            }
            CommentOn(it) => self.comment_on(it),
            other => {
                self.check_names(other);
                None
            }
        };
        kind.unwrap_or_default()
    }

    fn check_names(&mut self, node: &ast::Statement) -> Option<()> {
        use ast::Statement::*;
        match node {
            DropTable(it) => _ = self.existing(&it.name()?, TableKind::Table, it.if_exists().is_some()),
            DropView(it) => _ = self.existing(&it.name()?, TableKind::View, it.if_exists().is_some()),
            DropMaterializedView(it) => {
                _ = self.existing(&it.name()?, TableKind::MaterializedView, it.if_exists().is_some())
            }
            RefreshMaterializedView(it) => _ = self.existing(&it.name()?, TableKind::MaterializedView, false),
            Truncate(it) => _ = self.write_target(it.table(), "truncated"),
            Analyze(it) => {
                self.write_target(it.table(), "analysed");
                self.properties(it.properties());
            }
            ShowColumns(it) => _ = self.find_table(&it.table()?),
            ShowStats(it) => _ = self.find_table(&it.table()?),
            ShowBranches(it) => _ = self.find_table(&it.table()?),
            ShowCreate(it) if it.table_token().is_some() || it.view_token().is_some() => {
                _ = self.find_table(&it.name()?)
            }
            ShowCreate(it) if it.schema_token().is_some() => _ = self.existing_schema(&it.name()?),
            ShowTables(it) => _ = self.existing_schema(&it.schema()?),
            ShowSchemas(it) => {
                let catalog = it.catalog().filter(|name| self.schemas.settings().lacks_catalog(&name.key()))?;
                self.catalog_not_found(&catalog.key(), Some(&catalog), span(&catalog));
            }
            Use(it) => self.use_schema(&it.name()?)?,
            CreateSchema(it) => {
                self.properties(it.properties());
                let name = it.name()?;
                let (catalog, schema) = self.schema_in_catalog(&name)?;
                if it.if_not_exists().is_none()
                    && !self.schemas.is_in_ddl()
                    && self.schemas.has_created_schema(&catalog, &schema)
                {
                    self.error(
                        ErrorCode::SchemaAlreadyExists,
                        span(&name),
                        format!("`{catalog}` already has a schema `{schema}`"),
                    );
                }
            }
            DropSchema(it) if it.if_exists().is_none() => _ = self.existing_schema(&it.name()?),
            RenameSchema(it) => _ = self.existing_schema(&it.name()?),
            CreateCatalog(it) => _ = self.properties(it.properties()),
            CreateFunction(it) => self.routine(&it.function()?, false),
            SetSession(it) => self.constants(it.property()?.value()),
            SetTimeZone(it) => self.constants(it.zone()),
            Call(it) => self.constants(it.args().filter_map(|arg| arg.value())),
            Execute(it) => self.constants(it.args()),
            ExecuteImmediate(it) => self.constants(it.args()),
            _ => {}
        }
        Some(())
    }

    fn wrapped(&mut self, inner: Option<ast::Statement>) -> Option<StatementKind> {
        self.tree.statement.is_wrapped = true;
        with_stack(|| Some(self.statement(&inner?)))
    }

    /// Trino analyses a prepared statement only when it is executed, so this one is not refused.
    fn prepare(&mut self, node: &ast::Prepare) -> Option<StatementKind> {
        let kind = self.wrapped(node.statement());
        for diagnostic in &mut self.diagnostics {
            diagnostic.severity = diagnostic.severity.min(crate::Severity::Warning);
        }
        kind
    }

    /// A query that may have `WITH SESSION` and `WITH FUNCTION`.
    pub(super) fn root_query(&mut self, node: Option<ast::Query>, place: Span) -> ScanId {
        for property in node.iter().filter_map(ast::Query::with_session).flat_map(|with| with.properties()) {
            Arc::make_mut(&mut self.session).set(&property);
            self.constants(property.value());
        }
        for function in node.iter().filter_map(ast::Query::with_functions).flat_map(|with| with.functions()) {
            self.routine(&function, true);
            self.inline_functions.extend(super::declared_function(&function));
        }
        self.query_or_unknown(node.as_ref(), place, Cx::default())
    }

    pub(super) fn constants(&mut self, nodes: impl IntoIterator<Item = ast::Expr>) {
        let values = self.exprs(nodes, Cx::constant("a constant"));
        self.tree.statement.other_exprs.extend(values);
    }

    /// The properties that have a value, without those set to `DEFAULT`.
    pub(super) fn properties(&mut self, node: Option<ast::Properties>) -> Properties {
        let list = || node.iter().flat_map(ast::Properties::properties);
        let names = list().filter_map(|property| property.name()).map(|name| (name.text(), span(&name)));
        self.refuse_duplicates(ErrorCode::DuplicateProperty, "the property", names);
        self.constants(list().filter_map(|property| property.value()));
        let mut properties = Properties::default();
        for (name, value) in list().filter_map(|property| Some((property.name()?, property.value()?))) {
            properties.set(name.key(), property_value(Some(value)));
        }
        properties
    }

    /// The catalog and the schema, unless the catalog is missing.
    fn schema_in_catalog(&mut self, node: &ast::QualifiedName) -> Option<(Name, Name)> {
        let (catalog, schema) = self.session.schema_name(&node.keys())?;
        if self.schemas.settings().lacks_catalog(&catalog) {
            self.catalog_not_found(
                &catalog,
                node.parts().next().filter(|_| node.parts().count() == 2).as_ref(),
                span(node),
            );
            return None;
        }
        Some((catalog, schema))
    }

    fn existing_schema(&mut self, node: &ast::QualifiedName) -> Option<()> {
        let (catalog, schema) = self.schema_in_catalog(node)?;
        if self.schemas.lacks_schema(&catalog, &schema, true) {
            self.schema_not_found(&catalog, &schema, node.parts().last().as_ref(), span(node));
        }
        Some(())
    }

    /// `USE` has one code for a missing catalog and a missing schema.
    fn use_schema(&mut self, node: &ast::QualifiedName) -> Option<()> {
        self.existing_schema(node);
        self.diagnostics.last_mut()?.code = ErrorCode::NotFound.name();
        Some(())
    }
}
