//! Estimates the rows and bytes that a scan reads, from the table's statistics.

use catalog::connectors::Outcome;
use catalog::{Column, Dialect, PropertyValue, Table, TableStatistics, Type};
use logic::extract::{Extraction, extract};

use super::result::{Operation, Reads};
use super::share::{PartitionColumn, Share};
use super::source::{Findings, Judge, Source};
use crate::graph::{LeafId, Role};

pub(super) struct Estimate {
    pub reads: Reads,
    pub is_barely_pruned: bool,
}

/// What the filters of a scan leave of its partitions.
struct Kept {
    share: f64,
    /// No filter that prunes was left out of the share.
    is_weighed: bool,
    is_everything: bool,
}

impl Judge<'_> {
    /// Without `is_sure`, a part of the plan that is not known may spare the scan.
    pub(super) fn estimate(
        &self,
        id: LeafId,
        source: &Source<'_>,
        findings: &Findings,
        is_sure: bool,
    ) -> Option<Estimate> {
        let leaf = &self.graph.leaves[id];
        let statistics = self.settings.table_statistics(&leaf.name)?;
        let kept = self.kept_partitions(id, source, findings, &statistics);
        let may_stop_early = findings
            .steps
            .first()
            .is_some_and(|step| step.operation == Operation::Limit);
        let takes_work = findings.summary.reaches_source
            || findings
                .steps
                .iter()
                .any(|step| step.outcome != Outcome::None);
        // A database's indexes and plans are not known.
        let may_use_index = takes_work && !source.reads_files();
        let is_settled = is_sure
            && kept.is_weighed
            && !findings.is_joined_on_partition
            && !may_stop_early
            && !may_use_index;
        let rows = (statistics.rows * kept.share).ceil();
        let row_bytes = self.row_bytes(id, source, &statistics);
        Some(Estimate {
            reads: Reads {
                rows: rows as u64,
                bytes: row_bytes.map(|it| (it * rows) as u64),
                is_ceiling: !is_settled,
            },
            is_barely_pruned: is_settled && kept.is_everything && findings.may_prune_partitions,
        })
    }

    fn kept_partitions(
        &self,
        id: LeafId,
        source: &Source<'_>,
        findings: &Findings,
        statistics: &TableStatistics,
    ) -> Kept {
        let conjuncts = &self.graph.nodes[self.table_nodes[&id]].filter;
        let prunes = |origin| {
            findings
                .places
                .get(&origin)
                .is_some_and(|place| findings.predicates[*place].prunes_partitions)
        };
        let filters = conjuncts
            .iter()
            .filter(|it| it.role == Role::Filter && prunes(it.origin));
        let picked = Extraction::all_of(filters.map(|it| extract(&it.term, self.graph.version)));
        let is_out_of_sight = findings.may_prune_partitions && picked.domains.is_empty();
        let mut kept = Kept {
            share: 1.0,
            is_weighed: picked.rest.is_empty() && !is_out_of_sight,
            is_everything: true,
        };
        let mut share_of_calendar = 1.0;
        for (term, domain) in &picked.domains {
            let name = self.path(term).unwrap_or_default();
            let column = PartitionColumn {
                name: &name,
                ty: &term.ty,
                layout: &source.layout,
                statistics: statistics.columns.get(&name).copied().unwrap_or_default(),
                clock: self.graph.clock,
            };
            // Older files are not pruned by a column that they were not partitioned by.
            let share = column.share(domain).filter(|_| source.old_layout.is_none());
            kept.is_everything &= share == Some(Share::Everything);
            match share {
                // Two dates of one row tend to go together, so their shares do not multiply.
                Some(Share::OfTime(share)) => kept.share = kept.share.min(share),
                Some(Share::OfCalendarField(share)) => share_of_calendar *= share,
                Some(Share::Everything) => {}
                None => kept.is_weighed = false,
            }
        }
        kept.share = kept.share.min(share_of_calendar);
        kept
    }

    fn needed_columns(&self, id: LeafId) -> impl Iterator<Item = &Column> {
        let vars = self.graph.nodes[self.table_nodes[&id]].vars.clone();
        let needed = vars.filter(|var| self.graph.is_needed.get(*var as usize) == Some(&true));
        needed.filter_map(|var| Some(self.table_column(var)?.1))
    }

    pub(super) fn needs_only_partition_columns(&self, id: LeafId, source: &Source<'_>) -> bool {
        let mut needed = self.needed_columns(id).peekable();
        needed.peek().is_some() && needed.all(|column| source.layout.is_identity(&column.name))
    }

    fn row_bytes(
        &self,
        id: LeafId,
        source: &Source<'_>,
        statistics: &TableStatistics,
    ) -> Option<f64> {
        let table = self.graph.leaves[id]
            .table
            .as_ref()
            .filter(|it| !it.is_open)?;
        let columns: Vec<&Column> =
            if !source.reads_files() || is_columnar(table, self.settings.dialect)? {
                self.needed_columns(id).collect()
            } else {
                table.columns.iter().collect()
            };
        // The values of these come from metadata.
        let stored = columns
            .into_iter()
            .filter(|it| !it.is_hidden && !source.layout.is_identity(&it.name));
        stored.map(|column| value_bytes(column, statistics)).sum()
    }
}

impl Source<'_> {
    fn reads_files(&self) -> bool {
        self.connector
            .storage()
            .pushdown
            .partition_property
            .is_some()
    }
}

fn is_columnar(table: &Table, dialect: Dialect) -> Option<bool> {
    match table.properties.get("format") {
        Some(PropertyValue::Text(format)) => Some(
            ["ORC", "PARQUET"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(format)),
        ),
        // Trino's default formats are columnar. Athena's depends on how the table was made.
        None if dialect != Dialect::Athena => Some(true),
        _ => None,
    }
}

fn value_bytes(column: &Column, statistics: &TableStatistics) -> Option<f64> {
    let known = statistics
        .columns
        .get(&column.name)
        .copied()
        .unwrap_or_default();
    if let Some(width) = known.width {
        return Some(width * (1.0 - known.null_fraction.unwrap_or(0.0)));
    }
    match column.ty {
        Type::Boolean | Type::Tinyint => Some(1.0),
        Type::Smallint => Some(2.0),
        Type::Integer | Type::Real | Type::Date => Some(4.0),
        Type::Bigint | Type::Double | Type::Timestamp { .. } | Type::Time { .. } => Some(8.0),
        Type::Decimal { .. } | Type::Uuid => Some(16.0),
        _ => None,
    }
}
