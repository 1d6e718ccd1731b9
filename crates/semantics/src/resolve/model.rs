//! Checks the query of a dbt model as the view or the table that dbt makes of it.

use catalog::connectors::{Action, Subject};
use catalog::{Dialect, TableKind};

use super::Resolver;
use super::connector::Places;
use crate::dbt::{self, DbtNode};
use crate::tree::ScanId;

impl Resolver<'_> {
    pub(super) fn check_as_model(&mut self, query: ScanId) -> Option<()> {
        let (db, statement) = self.schemas.place();
        let model = DbtNode::of_file(db, statement.file(db))?;
        // Only the whole text of a model is its query. A hole around it may be anything, a `WITH` that it is part of too.
        let templated = self.schemas.templated();
        let is_whole = !templated.has_gap_before && !templated.has_gap_after;
        if self.is_broken || !is_whole || self.holes.is_vague() || model.has_contract(db) {
            return None;
        }
        let name = model.table_name(db);
        let whole = self.root.first_token()?.text_range();
        let kind = match model.materialization(db) {
            Some("view") => TableKind::View,
            Some("table" | "incremental") => TableKind::Table,
            Some("materialized_view") => TableKind::MaterializedView,
            // A snapshot is a table.
            None if model.is_merged(db) => TableKind::Table,
            _ => return None,
        };
        let errors = self.diagnostics.len();
        let (mut table, spans) = self.table_of(query, kind);
        // A later run may stage its rows in a view, and dbt adds columns to a snapshot.
        let is_stored = kind == TableKind::Table
            && !templated.is_incremental
            && self.dialect() == Dialect::Trino;
        if !is_stored || self.diagnostics.len() > errors {
            return Some(());
        }
        table.properties = dbt::properties(model.config(db));
        table.is_open |= !statement.holes(db).is_empty() || model.materialization(db).is_none();
        let places = Places {
            whole,
            columns: &spans,
            properties: &[],
        };
        self.define(&name, &mut table, places);
        if model.is_merged(db) {
            let subject = Subject {
                name: Some(&name),
                table: Some(&table),
                ..Subject::default()
            };
            let errors = self.diagnostics.len();
            self.refuse_action(Action::Merge, subject, whole);
            for refusal in &mut self.diagnostics[errors..] {
                refusal.message =
                    format!("dbt updates this model with MERGE, and {}", refusal.message);
            }
        }
        Some(())
    }
}
