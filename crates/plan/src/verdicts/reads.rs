//! Estimates the rows and bytes that a scan reads, from the table's statistics.
//!
//! An estimate may be high, and must never be much too low. So what cannot be weighed is taken to spare nothing.

use catalog::connectors::{Outcome, Topic};
use catalog::{Column, Dialect, PropertyValue, Table, TableKind, TableStatistics, Timeline, Type};
use logic::calendar::DAY;
use logic::extract::Extraction;
use logic::term::Term;
use rustc_hash::FxHashSet;

use super::days::Days;
use super::join_keys::Keys;
use super::result::{Operation, Reads};
use super::share::{PartitionColumn, Share};
use super::source::{Findings, Judge, Source};
use crate::graph::{Aggregate, LeafId, Role};

/// The first release that reads a table once for each aggregate of distinct values.
const SPLITS_DISTINCT_SINCE: u32 = 453;
/// It does so only if the aggregation has few groups.
const MOST_GROUPS_TO_SPLIT: f64 = 10_000.0;
/// Where partitions were not listed, a filter is tried on this many days before today.
const DAYS_TO_TRY: i64 = 10 * 366;
/// The share of a row that a column of unknown width is taken to have, beside the bytes of the others.
const TYPICAL_WIDTH: f64 = 32.0;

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
        let mut kept = self.kept_partitions(id, source, findings, &statistics);
        self.narrow_by_joins(findings, &statistics, &mut kept);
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
        let is_settled = is_sure && kept.is_weighed && !may_stop_early && !may_use_index;
        // The margin keeps a share that is not exact in binary from adding a row.
        let rows =
            (statistics.rows * kept.share - 1e-6).ceil().max(0.0) * (1 + findings.repeats) as f64;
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

    /// For a scan whose connector's ways are not known, such as that of a materialized view.
    pub(super) fn whole_table(&self, id: LeafId) -> Option<Reads> {
        let leaf = &self.graph.leaves[id];
        let is_view = leaf
            .table
            .as_ref()
            .is_some_and(|it| it.kind == TableKind::View);
        let statistics = self
            .settings
            .table_statistics(&leaf.name)
            .filter(|_| !is_view)?;
        Some(Reads {
            rows: statistics.rows as u64,
            bytes: statistics.bytes.map(|it| it as u64),
            is_ceiling: true,
        })
    }

    /// Trino turns several aggregates of distinct values over one lake table into a subquery each.
    pub(super) fn note_repeats(&mut self, aggregate: &Aggregate) -> Option<()> {
        let is_split = self.settings.dialect == Dialect::Trino
            && self.graph.version >= SPLITS_DISTINCT_SINCE
            && !aggregate.has_grouping_sets
            && aggregate
                .calls
                .iter()
                .all(|call| call.is_distinct && call.clauses.is_empty());
        let leaf = self.plain_scan(aggregate.input).filter(|_| is_split)?;
        self.sources[leaf].as_ref().filter(|it| it.reads_files())?;
        let statistics = self
            .settings
            .table_statistics(&self.graph.leaves[leaf].name)?;
        let values = |key: &Term| statistics.columns.get(&self.path(key)?)?.distinct;
        let groups: f64 = aggregate
            .keys
            .iter()
            .map(|key| values(&key.input))
            .product::<Option<_>>()?;
        let arguments: FxHashSet<&Vec<Term>> =
            aggregate.calls.iter().map(|call| &call.args).collect();
        if groups <= MOST_GROUPS_TO_SPLIT {
            self.findings[leaf].as_mut()?.repeats = arguments.len().saturating_sub(1);
        }
        Some(())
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
        let pruning = conjuncts
            .iter()
            .filter(|it| it.role == Role::Filter && prunes(it.origin));
        let filters: Vec<&Term> = pruning.map(|it| &it.term).collect();
        let is_out_of_sight =
            filters.is_empty() && findings.predicates.iter().any(|it| it.prunes_partitions);
        let mut kept = Kept {
            share: 1.0,
            is_weighed: !is_out_of_sight,
            is_everything: true,
        };
        // Older files are not pruned by a column that they were not partitioned by.
        if filters.is_empty() || source.old_layout.is_some() {
            kept.is_weighed &= filters.is_empty();
            return kept;
        }

        let is_utc = source.takes(Topic::Expression, "utc");
        let picked = Extraction::all_of(filters.iter().map(|it| self.split(it, is_utc)));
        let timeline = statistics.timeline.as_ref();
        let mut days = timeline.map(|it| Days::all(it, self.today()));
        let mut share_of_calendar = 1.0;
        for (term, domain) in &picked.domains {
            let name = self.path(term).unwrap_or_default();
            let column = PartitionColumn {
                name: &name,
                ty: &term.ty,
                layout: &source.layout,
                statistics: statistics.columns.get(&name).copied().unwrap_or_default(),
                clock: self.graph.clock,
                format: timeline.and_then(|it| it.format_of(&name)),
            };
            if let Some(days) = days.as_mut().filter(|_| column.format.is_some()) {
                match column.day_ranges(domain) {
                    Some(ranges) => days.keep_ranges(&ranges),
                    // The filter is tried on each day below.
                    None => kept.is_weighed &= source.layout.is_identity(&name),
                }
                continue;
            }
            let share = column.share(domain);
            kept.is_everything &= share == Some(Share::Everything);
            kept.is_weighed &= !matches!(share, None | Some(Share::AtMost(_)));
            match share {
                // Two dates of one row tend to go together, so their shares do not multiply.
                Some(Share::OfTime(share)) => kept.share = kept.share.min(share),
                Some(Share::OfCalendarField(share) | Share::AtMost(share)) => {
                    share_of_calendar *= share
                }
                Some(Share::Everything) | None => {}
            }
        }

        let Some((mut days, timeline)) = days.zip(timeline) else {
            kept.share = kept.share.min(share_of_calendar);
            if !picked.rest.is_empty() {
                let share = self.share_of_unlisted_days(&picked.rest, statistics);
                kept.share = kept.share.min(share.unwrap_or(1.0));
                kept.is_weighed &= share.is_some();
                kept.is_everything = false;
            }
            return kept;
        };
        let format_of = |column: &Term| {
            let name = self
                .path(column)
                .filter(|it| source.layout.is_identity(it))?;
            timeline
                .format_of(&name)
                .filter(|_| !matches!(column.ty, Type::Timestamp { .. }))
        };
        let reads_date = |term: &Term| term.parts().any(|part| format_of(part).is_some());
        filters
            .iter()
            .filter(|it| reads_date(it))
            .for_each(|it| days.keep_passing(it, format_of));
        Kept {
            share: kept
                .share
                .min(days.share(statistics.rows) * share_of_calendar),
            is_weighed: kept.is_weighed && days.is_decided() && picked.rest.iter().all(reads_date),
            is_everything: kept.is_everything && days.is_everything(),
        }
    }

    /// For filters on one column of which only the number of values is known. It is taken to have one a day, in
    /// whichever usual format the filters make sense for.
    fn share_of_unlisted_days(
        &self,
        filters: &[Term],
        statistics: &TableStatistics,
    ) -> Option<f64> {
        let column = filters.first()?.parts().find(|it| it.as_var().is_some())?;
        let values = statistics.columns.get(&self.path(column)?)?.distinct?;
        let today = self.today()?;
        let timeline = Timeline {
            first: today - DAYS_TO_TRY,
            last: today,
            ..Timeline::default()
        };
        ["%Y-%m-%d", "%Y%m%d", "%Y/%m/%d"]
            .into_iter()
            .find_map(|format| {
                let mut days = Days::all(&timeline, None);
                filters.iter().for_each(|it| {
                    days.keep_passing(it, |part| (part == column).then_some(format))
                });
                let count = days.count() as f64;
                (days.is_decided() && count > 0.0 && count < values).then_some(count / values)
            })
    }

    fn narrow_by_joins(&self, findings: &Findings, statistics: &TableStatistics, kept: &mut Kept) {
        for (key, other) in &findings.partition_keys {
            let known = self
                .path(key)
                .and_then(|name| statistics.columns.get(&name))
                .copied()
                .unwrap_or_default();
            let values = known.distinct.unwrap_or(f64::MAX);
            // Trino reads the smaller side first only if it knows which that is.
            let is_waited_for = statistics.is_counted || other.is_some_and(|it| it.is_build);
            match other.map_or(Keys::Unknown, |it| self.keys(it, values)) {
                Keys::All => {}
                Keys::About(keys) if is_waited_for && known.distinct.is_some() => {
                    let share = keys * known.largest_share.unwrap_or(1.0 / values.max(1.0));
                    kept.is_everything &= share >= 1.0;
                    kept.share = kept.share.min(share);
                }
                _ => kept.is_weighed = false,
            }
        }
    }

    fn today(&self) -> Option<i64> {
        self.graph.clock.map(|moment| moment.div_euclid(DAY) as i64)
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
        let is_stored = |it: &&Column| !it.is_hidden && !source.layout.is_identity(&it.name);
        let read = columns.into_iter().filter(is_stored);
        let Some(stored_bytes) = statistics.bytes else {
            return read.map(|column| value_bytes(column, statistics)).sum();
        };
        // The size of the files is shared out among the columns by their widths.
        let width = |column: &Column| value_bytes(column, statistics).unwrap_or(TYPICAL_WIDTH);
        let whole_width: f64 = table.columns.iter().filter(is_stored).map(width).sum();
        let read_width: f64 = read.map(width).sum();
        Some(stored_bytes / statistics.rows.max(1.0) * read_width / whole_width.max(1.0))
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
        None if dialect != Dialect::Athena || table.properties.get("table_type").is_some() => {
            Some(true)
        }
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
