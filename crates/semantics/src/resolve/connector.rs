//! Checks statements against the profile of their catalog's connector.
//!
//! A fact is sure only for the release that it was checked on; elsewhere it gives a warning, and in another dialect
//! nothing.

mod definition;
mod properties;
mod routine;
mod session;

use std::sync::Arc;

use catalog::connectors::{Action, Finding, Offer, Subject};
use catalog::{Column, Dialect, Name, Table, TableName};
pub(super) use properties::{Given, values};
pub(super) use routine::RoutineArgument;
use syntax::ast;

use super::{Resolver, span};
use crate::tree::{ExprId, Span, WriteTarget};
use crate::{Diagnostic, ErrorCode, Severity};

/// Where the parts of a statement that a finding may blame are written.
#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub whole: Span,
    /// One for each of the table's columns, if the statement writes them all.
    pub columns: &'a [Span],
    pub properties: &'a [Given],
}

impl From<Span> for Places<'_> {
    fn from(whole: Span) -> Self {
        Places {
            whole,
            columns: &[],
            properties: &[],
        }
    }
}

impl WriteTarget {
    pub(super) fn subject(&self) -> Subject<'_> {
        Subject {
            name: Some(&self.name),
            table: self.table.as_deref(),
            ..Subject::default()
        }
    }
}

impl<'db> Resolver<'db> {
    /// The catalog's profile, if statements are to be checked against it.
    fn judge(&self, catalog: &str) -> Option<Offer<'db>> {
        self.schemas
            .offer(catalog)
            .filter(|_| self.dialect() == Dialect::Trino)
    }

    fn judge_of_table(&self, name: &TableName) -> Option<Offer<'db>> {
        self.judge(self.schemas.settings().serving_catalog(name))
    }

    /// Whether a name that the profile lacks surely does not exist.
    fn knows_all_names(&self, offer: Offer<'_>) -> bool {
        offer.lists_everything() && self.schemas.is_complete(offer.catalog)
    }

    /// An error or, if it is not certain, a warning.
    fn object(
        &mut self,
        code: ErrorCode,
        is_certain: bool,
        range: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let severity = if is_certain {
            Severity::Error
        } else {
            Severity::Warning
        };
        self.report(Diagnostic::new(code.name(), severity, range, message))
    }

    fn findings(
        &self,
        action: Action,
        subject: Subject<'_>,
        written: &[catalog::Type],
    ) -> Vec<Finding> {
        let Some(offer) = subject.name.and_then(|name| self.judge_of_table(name)) else {
            return Vec::new();
        };
        // There the schema's DDL only describes what exists.
        if self.schemas.is_in_ddl() && offer.is(|surface| surface.has_foreign_tables) {
            return Vec::new();
        }
        let mut findings = offer.refusals(action, subject, written);
        for finding in findings.iter_mut().filter(|finding| finding.varies) {
            finding.is_certain &= self.knows_all_names(offer);
        }
        // Trino analyses and plans it on any catalog, and asks the connector only when it starts to write.
        if action == Action::CreateTableAs {
            findings
                .iter_mut()
                .for_each(|finding| finding.is_certain &= finding.property.is_some());
        }
        findings
    }

    /// Reports why the connector refuses an action, and says whether it does.
    pub(super) fn refuse_action<'a>(
        &mut self,
        action: Action,
        subject: Subject<'_>,
        places: impl Into<Places<'a>>,
    ) -> bool {
        let findings = self.findings(action, subject, &[]);
        self.report_findings(&findings, places.into())
    }

    pub(super) fn refuse_in_schema(
        &mut self,
        action: Action,
        (catalog, schema): &(Name, Name),
        range: Span,
    ) -> bool {
        let name = TableName::new(catalog.clone(), schema.clone(), "");
        self.refuse_action(
            action,
            Subject {
                name: Some(&name),
                ..Subject::default()
            },
            range,
        )
    }

    fn report_findings(&mut self, findings: &[Finding], places: Places<'_>) -> bool {
        let mut reported = rustc_hash::FxHashSet::default();
        for finding in findings {
            let column = finding
                .column
                .and_then(|index| places.columns.get(index).copied());
            let property = || {
                places
                    .properties
                    .iter()
                    .rfind(|given| Some(given.name.as_str()) == finding.property)
            };
            let range = column
                .or_else(|| property().map(|given| given.span))
                .unwrap_or(places.whole);
            if reported.insert((range, finding.column)) {
                let code = ErrorCode::named(finding.code, ErrorCode::GenericUserError);
                self.object(code, finding.is_certain, range, &finding.message);
            }
        }
        !findings.is_empty()
    }

    pub(super) fn refuse_version(
        &mut self,
        period: &ast::QueryPeriod,
        name: &TableName,
        version: ExprId,
    ) {
        if self.schemas.is_metadata_table(name) {
            self.error(
                ErrorCode::NotSupported,
                span(period),
                "a metadata table has no versions",
            );
            return;
        }
        let value = Column::new("", self.ty(version).clone());
        let subject = Subject {
            name: Some(name),
            column: Some((&value).into()),
            ..Subject::default()
        };
        let action = if period.version_token().is_some() {
            Action::ReadVersion
        } else {
            Action::ReadTime
        };
        self.refuse_action(action, subject, span(period));
    }

    /// The table with the types that this session reads it with.
    pub(super) fn as_read(&self, name: &TableName, table: Arc<Table>) -> Arc<Table> {
        let settings = self.schemas.settings();
        let is_adjusted = self
            .session
            .properties
            .iter()
            .any(|(key, _)| key.split('.').next() == Some(&name.catalog));
        // Some connectors skip arrays, whatever the session says.
        let has_array = || {
            table
                .columns
                .iter()
                .any(|it| matches!(it.ty, catalog::Type::Array(_)))
        };
        let offer = (is_adjusted || has_array())
            .then(|| Offer::of(settings, &self.session.properties, &name.catalog))
            .flatten();
        offer
            .and_then(|offer| offer.as_read(&table))
            .map_or(table, Arc::new)
    }

    /// Warns, once a statement, of a connector that the configured release no longer has.
    pub(super) fn warn_of_removal(&mut self, catalog: &str, range: Span) {
        const CODE: &str = "connector-removed";
        let release = self.schemas.settings().trino_version;
        if let Some(offer) = self.judge(catalog)
            && let Some(removed) = offer
                .profile
                .removed_in
                .filter(|removed| *removed <= release)
            && !self.schemas.is_in_ddl()
            && self
                .diagnostics
                .iter()
                .all(|diagnostic| diagnostic.code != CODE)
        {
            let message =
                format!("`{catalog}` uses {offer}, which Trino removed in release {removed}");
            self.report(Diagnostic::new(CODE, Severity::Warning, range, message))
                .help(format!("if the cluster is older than {release}, set `trino-version` in the configuration"));
        }
    }

    /// Whether a table may have a hidden column that its definition lacks.
    pub(super) fn may_hide_columns(&self, name: &TableName, table: &Table) -> bool {
        table.kind == catalog::TableKind::Table
            && self
                .schemas
                .offer_for(name)
                .is_none_or(|offer| !self.knows_all_names(offer))
    }
}
