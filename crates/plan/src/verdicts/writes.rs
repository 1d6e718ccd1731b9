//! Statements that a connector runs only if it takes over enough of them.

use catalog::PropertyValue;
use catalog::connectors::{Connector, Outcome, Question, SettingValue, Topic};
use semantics::tree::{ResolvedStatement, RowCount, ScanKind, StatementKind, Tree};

use super::operations::{Flow, Place};
use super::source::Judge;
use super::{Operation, RefusedWrite, ScanVerdict};

impl Judge<'_> {
    pub(super) fn refused_write(
        &self,
        statement: &ResolvedStatement,
        rows: &Flow,
    ) -> Option<RefusedWrite> {
        let action = match &statement.kind {
            StatementKind::Delete { .. } => "delete",
            StatementKind::Update { .. } => "update",
            StatementKind::Execute { procedure, .. } if procedure == "optimize" => "optimize",
            _ => return None,
        };
        // The target is the first table, and any other belongs to a subquery.
        let leaf = self.graph.leaves.first()?;
        let source = self.sources[0].as_ref()?;
        let is_sure = !self.has_empty_part && !self.findings[0].as_ref()?.summary.has_unknown;
        let reads_subquery = rows.leaves.len() > 1 && rows.place == Place::Trino;
        let (span, is_about_filter) = match rows.place {
            Place::Filtered(span) => (span, true),
            Place::Source if self.graph.computes_assignments => (leaf.span, false),
            // A subquery's filter may turn into one on partitions, which `may_name_partition` allows for.
            _ if reads_subquery && !self.findings[0].as_ref()?.may_name_partition => {
                (leaf.span, true)
            }
            _ => return None,
        };
        let transactional = leaf.table.as_ref()?.properties.get("transactional");
        let is_transactional =
            transactional.is_some_and(|value| *value != PropertyValue::Boolean(false));
        let ask = |has_key: bool| {
            let subjects = [
                action,
                if is_transactional {
                    "transactional"
                } else {
                    ""
                },
                if has_key { "primary-key" } else { "" },
            ];
            source.connector.ask(Question::new(Topic::Write, &subjects))
        };
        let (outcome, rule) = ask(source.connector.declares_primary_key(&leaf.name));
        let reason = rule
            .filter(|_| outcome == Outcome::None && is_sure)?
            .why
            .as_deref()?;
        Some(RefusedWrite {
            span,
            is_about_filter,
            reason,
            needs_primary_key: ask(true).0 != Outcome::None,
        })
    }
}

/// Why a connector refuses a scan, given what it takes over of the operations above it.
pub(super) fn refused_read(
    connector: Connector<'_>,
    scan: &ScanVerdict,
    tree: &Tree,
) -> Option<&'static str> {
    let Some(SettingValue::Number(short)) = connector.value("short-limit") else {
        return None;
    };
    let pushed = scan.pushed.as_ref()?;
    let mut limits = tree
        .scans()
        .filter(|(_, it)| scan.steps.iter().any(|step| step.span == Some(it.span)));
    let is_long = limits.any(|(_, it)| {
        matches!(it.kind, ScanKind::Limit { count: Some(RowCount::Fixed(rows)), .. } if rows >= short.into())
    });
    let subject = if pushed.contains(&Operation::Aggregation) {
        "aggregated"
    } else if pushed.contains(&Operation::Limit) && !is_long {
        "short-limit"
    } else {
        ""
    };
    let (outcome, rule) = connector.ask(Question::new(Topic::Scan, &[subject]));
    rule.filter(|_| outcome == Outcome::None)?.why.as_deref()
}
