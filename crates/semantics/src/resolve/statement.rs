//! Dispatches on the kind of statement, and resolves those that only name things.

use catalog::connectors::{Action, PropertyKind, Subject};
use catalog::{Name, TableKind, TableName};
use syntax::ast;

use super::alter::Absence;
use super::{Cx, Resolver, span};
use crate::tree::{ScanId, Span, StatementKind, with_stack};
use crate::{ErrorCode, Severity};

const NO_VIEW: Absence = Absence {
    missing: ErrorCode::GenericUserError,
    other_kind: ErrorCode::GenericUserError,
};

impl Resolver<'_> {
    pub(super) fn statement(&mut self, node: &ast::Statement) -> StatementKind {
        use ast::Statement::*;
        let kind = match node {
            Query(it) => Some(StatementKind::Query(
                self.root_query(Some(it.clone()), span(it)),
            )),
            Insert(it) => self.insert(it),
            Update(it) => self.update(it),
            Delete(it) => self.delete(it),
            Merge(it) => self.merge(it),
            Explain(it) => self.explain(it),
            Prepare(it) => self.prepare(it),
            ShowStats(it) if it.query().is_some() => self.wrapped(it.query().map(Query)),
            DescribeOutput(it) => self.wrapped(it.query().map(Query)),
            CreateTable(it) => self.create_table(it),
            CreateTableAs(it) => self.create_table_as(it),
            CreateView(it) => self.create_view(it),
            CreateMaterializedView(it) => self.create_materialized_view(it),
            AlterTable(it) => self.alter(
                it.name(),
                it.action(),
                TableKind::Table,
                it.if_exists().is_some(),
            ),
            AlterView(it) => self.alter(
                it.name(),
                it.action(),
                TableKind::View,
                it.if_exists().is_some(),
            ),
            AlterMaterializedView(it) => self.alter(
                it.name(),
                it.action(),
                TableKind::MaterializedView,
                it.if_exists().is_some(),
            ),
            CommentOn(it) => self.comment_on(it),
            DialectStatement(it) => self.dialect_statement(it),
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
            DropTable(it) => {
                let absence = Absence::with_other_kind(ErrorCode::GenericUserError);
                let target = self.existing(
                    &it.name()?,
                    TableKind::Table,
                    it.if_exists().is_some(),
                    absence,
                )?;
                if target.table.is_some() || it.if_exists().is_none() {
                    self.refuse_action(Action::DropTable, target.subject(), target.span);
                }
            }
            DropView(it) => {
                _ = self.existing(
                    &it.name()?,
                    TableKind::View,
                    it.if_exists().is_some(),
                    NO_VIEW,
                )
            }
            DropMaterializedView(it) => {
                _ = self.existing(
                    &it.name()?,
                    TableKind::MaterializedView,
                    it.if_exists().is_some(),
                    NO_VIEW,
                )
            }
            RefreshMaterializedView(it) => {
                _ = self.existing(
                    &it.name()?,
                    TableKind::MaterializedView,
                    false,
                    Absence::PLAIN,
                )
            }
            Truncate(it) => _ = self.written_table(it.table(), None, Action::Truncate, "truncated"),
            Analyze(it) => self.analyze(it)?,
            CreateBranch(it) => self.branch(it.table(), it.name(), Action::CreateBranch)?,
            DropBranch(it) => self.branch(
                it.table(),
                it.name().filter(|_| it.if_exists().is_none()),
                Action::UseBranch,
            )?,
            AlterBranch(it) => self.branch(it.table(), it.name(), Action::UseBranch)?,
            SetAuthorization(it) if it.table_token().is_some() => {
                self.secured_table(&it.name()?)?
            }
            GrantPrivileges(it) => self.granted(it.object()?)?,
            RevokePrivileges(it) => self.granted(it.object()?)?,
            Deny(it) => self.granted(it.object()?)?,
            ShowColumns(it) => _ = self.find_table(&it.table()?),
            ShowStats(it) => _ = self.find_table(&it.table()?),
            ShowBranches(it) => _ = self.find_table(&it.table()?),
            ShowCreate(it) if it.table_token().is_some() || it.view_token().is_some() => {
                let kind = match (it.table_token(), it.materialized_token()) {
                    (Some(_), _) => TableKind::Table,
                    (_, Some(_)) => TableKind::MaterializedView,
                    _ => TableKind::View,
                };
                let node = it.name()?;
                if let (name, Some(table)) = self.find_table(&node)?
                    && table.kind != kind
                {
                    self.error(
                        ErrorCode::NotSupported,
                        span(&node),
                        format!("`{name}` is a {}, not a {kind}", table.kind),
                    );
                }
            }
            ShowCreate(it) if it.schema_token().is_some() => _ = self.existing_schema(&it.name()?),
            ShowTables(it) => _ = self.existing_schema(&it.schema()?),
            ShowSchemas(it) => {
                let catalog = it
                    .catalog()
                    .filter(|name| self.schemas.lacks_catalog(&name.key()))?;
                self.catalog_not_found(&catalog.key(), Some(&catalog), span(&catalog));
            }
            Use(it) => self.use_schema(&it.name()?)?,
            CreateSchema(it) => self.create_schema(it)?,
            DropSchema(it) => self.drop_schema(it)?,
            RenameSchema(it) => {
                let name = it.name()?;
                let new = it.new_name()?;
                let schema = self.existing_schema(&name)?;
                if !self.refuse_taken_schema(&(schema.0.clone(), new.key()), span(&new)) {
                    self.refuse_in_schema(Action::RenameSchema, &schema, span(&name));
                }
            }
            CreateCatalog(it) => {
                self.constants(it.properties()?.properties().filter_map(|it| it.value()))
            }
            CreateFunction(it) => {
                self.routine(&it.function()?, false);
                // The configuration, which is not known, gives a bare name its catalog.
                let node = it
                    .function()?
                    .name()
                    .filter(|name| name.parts().count() == 3)?;
                let name = self.session.table_name(&node.table_keys())?;
                self.refuse_action(
                    Action::CreateFunction,
                    Subject {
                        name: Some(&name),
                        ..Subject::default()
                    },
                    span(&node),
                );
            }
            SetSession(it) => self.session_property(it.property()?.name(), it.property()?.value()),
            ResetSession(it) => self.session_property(it.name(), None),
            SetTimeZone(it) => self.time_zone(&it.zone()?),
            Call(it) => self.call_procedure(it)?,
            Execute(it) => self.constants(it.args()),
            ExecuteImmediate(it) => self.constants(it.args()),
            _ => {}
        }
        Some(())
    }

    fn branch(
        &mut self,
        table: Option<ast::QualifiedName>,
        branch: Option<ast::Name>,
        action: Action,
    ) -> Option<()> {
        let target = self.write_target(table, "branched")?;
        self.refuse_action(action, target.subject(), span(&branch?));
        Some(())
    }

    fn granted(&mut self, object: ast::GrantObject) -> Option<()> {
        let is_table = object.schema_token().is_none() && object.entity_kind().is_none();
        self.secured_table(&object.name().filter(|_| is_table)?)
    }

    /// Here Trino does not say which part of a name is wrong.
    fn secured_table(&mut self, node: &ast::QualifiedName) -> Option<()> {
        self.find_table(node);
        self.diagnostics
            .last_mut()
            .filter(|it| it.severity == Severity::Error)?
            .code = ErrorCode::TableNotFound.name();
        Some(())
    }

    fn create_schema(&mut self, node: &ast::CreateSchema) -> Option<()> {
        let name = node.name()?;
        let schema = self.schema_in_catalog(&name)?;
        if node.if_not_exists().is_some() && self.schemas.has_created_schema(&schema.0, &schema.1) {
            return None;
        }
        self.properties(node.properties(), PropertyKind::Schema, &schema.0, false);
        // With IF NOT EXISTS nothing is asked of the connector if the schema is there.
        let may_exist = node.if_not_exists().is_some()
            && !self.schemas.lacks_schema(&schema.0, &schema.1, true);
        if !may_exist && !self.refuse_taken_schema(&schema, span(&name)) {
            self.refuse_in_schema(Action::CreateSchema, &schema, span(&name));
        }
        Some(())
    }

    fn refuse_taken_schema(&mut self, (catalog, schema): &(Name, Name), range: Span) -> bool {
        let is_taken =
            !self.schemas.is_in_ddl() && self.schemas.has_created_schema(catalog, schema);
        if is_taken {
            self.error(
                ErrorCode::SchemaAlreadyExists,
                range,
                format!("`{catalog}` already has a schema `{schema}`"),
            );
        }
        is_taken
    }

    fn drop_schema(&mut self, node: &ast::DropSchema) -> Option<()> {
        let (name, range) = node.name().map(|name| (name.clone(), span(&name)))?;
        let schema = match node.if_exists() {
            Some(_) => self
                .session
                .schema_name(&name.keys())
                .filter(|it| self.schemas.has_created_schema(&it.0, &it.1))?,
            None => self.existing_schema(&name)?,
        };
        let exists = |table: &Name| {
            self.schemas
                .existing_table(&TableName::new(
                    schema.0.clone(),
                    schema.1.clone(),
                    table.clone(),
                ))
                .is_some()
        };
        let cascades = node.cascade_token().is_some();
        if !cascades
            && let Some(table) = self
                .schemas
                .table_names(&schema.0, &schema.1)
                .into_iter()
                .find(exists)
        {
            self.error(
                ErrorCode::SchemaNotEmpty,
                range,
                format!("the schema still has `{table}`"),
            )
            .help("CASCADE drops all that is in it");
        } else if !self.refuse_in_schema(Action::DropSchema, &schema, range) && cascades {
            self.refuse_in_schema(Action::DropSchemaCascade, &schema, range);
        }
        Some(())
    }

    /// Trino plans what reads or writes rows. Any other statement it only prints.
    fn explain(&mut self, node: &ast::Explain) -> Option<StatementKind> {
        use ast::Statement::*;
        let inner = node.statement();
        let is_printed = matches!(
            inner,
            Some(
                CreateTable(_)
                    | DropTable(_)
                    | DropView(_)
                    | DropMaterializedView(_)
                    | CreateSchema(_)
                    | DropSchema(_)
                    | RenameSchema(_)
                    | AlterView(_)
                    | AlterMaterializedView(_)
                    | CommentOn(_)
                    | Truncate(_)
                    | Call(_)
                    | SetSession(_)
                    | ResetSession(_)
            )
        ) || matches!(&inner, Some(AlterTable(it)) if !matches!(it.action(), Some(ast::AlterAction::ExecuteProcedure(_))));
        let kind = self.wrapped(inner);
        if is_printed {
            self.excuse(0);
        }
        kind
    }

    /// Turns the errors from an index on into warnings.
    pub(super) fn excuse(&mut self, first: usize) {
        self.diagnostics[first..]
            .iter_mut()
            .for_each(|it| it.severity = it.severity.min(Severity::Warning));
    }

    fn wrapped(&mut self, inner: Option<ast::Statement>) -> Option<StatementKind> {
        self.tree.statement.is_wrapped = true;
        with_stack(|| Some(self.statement(&inner?)))
    }

    /// Trino analyses a prepared statement only when it is executed, so this one is not refused.
    fn prepare(&mut self, node: &ast::Prepare) -> Option<StatementKind> {
        let kind = self.wrapped(node.statement());
        self.excuse(0);
        kind
    }

    /// A query that may have `WITH SESSION` and `WITH FUNCTION`.
    pub(super) fn root_query(&mut self, node: Option<ast::Query>, place: Span) -> ScanId {
        if let Some(with) = node.as_ref().and_then(ast::Query::with_session) {
            self.with_session(&with);
        }
        for function in node
            .iter()
            .filter_map(ast::Query::with_functions)
            .flat_map(|with| with.functions())
        {
            self.routine(&function, true);
            self.inline_functions
                .extend(super::declared_function(&function));
        }
        self.query_or_unknown(node.as_ref(), place, Cx::default())
    }

    pub(super) fn constants(&mut self, nodes: impl IntoIterator<Item = ast::Expr>) {
        let values = self.exprs(nodes, Cx::constant("a constant"));
        self.tree.statement.other_exprs.extend(values);
    }

    /// The catalog and the schema, unless the catalog is missing.
    fn schema_in_catalog(&mut self, node: &ast::QualifiedName) -> Option<(Name, Name)> {
        let (catalog, schema) = self.session.schema_name(&node.keys())?;
        if self.schemas.lacks_catalog(&catalog) {
            self.catalog_not_found(
                &catalog,
                node.parts()
                    .next()
                    .filter(|_| node.parts().count() == 2)
                    .as_ref(),
                span(node),
            );
            return None;
        }
        Some((catalog, schema))
    }

    /// The catalog and the schema, unless either is missing.
    fn existing_schema(&mut self, node: &ast::QualifiedName) -> Option<(Name, Name)> {
        let (catalog, schema) = self.schema_in_catalog(node)?;
        if self.schemas.lacks_schema(&catalog, &schema, true) {
            self.schema_not_found(&catalog, &schema, node.parts().last().as_ref(), span(node));
            return None;
        }
        Some((catalog, schema))
    }

    /// `USE` has one code for a missing catalog and a missing schema.
    fn use_schema(&mut self, node: &ast::QualifiedName) -> Option<()> {
        self.existing_schema(node);
        self.diagnostics.last_mut()?.code = ErrorCode::NotFound.name();
        Some(())
    }
}
