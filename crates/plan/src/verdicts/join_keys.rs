//! What joins do to the rows that are read.
//!
//! Trino reads one side first, and then skips the partitions of the other that hold none of its keys.

use catalog::{TableStatistics, Type};
use logic::calendar::DAY;
use logic::domain::{Cut, Domain, Shape};
use logic::extract::{Extraction, extract};
use logic::term::Term;

use super::result::ScanVerdict;
use super::source::Judge;
use crate::graph::{JoinKind, Kind, LeafId, NodeId, OtherSide, Role};

/// A calendar has a row a day, for at most about a century.
const MOST_ROWS_OF_A_CALENDAR: f64 = 40_000.0;
/// Trino hands a side of up to about this many rows to every worker.
const MOST_BROADCAST_ROWS: u64 = 1_000_000;

/// The values that the other side of a join gives a key.
pub(super) enum Keys {
    /// As many as the partition column has, or more.
    All,
    About(f64),
    Unknown,
}

impl Judge<'_> {
    /// `values` is the number that the narrowed column has.
    pub(super) fn keys(&self, other: OtherSide, values: f64) -> Keys {
        let mut node = &self.graph.nodes[other.node];
        let leaf = loop {
            let is_filtered = node.filter.iter().any(|it| it.role == Role::Filter);
            let input = match &node.kind {
                Kind::Table(leaf) => break *leaf,
                Kind::Row => return Keys::About(1.0),
                Kind::Aggregate(aggregate) if aggregate.keys.is_empty() => return Keys::About(1.0),
                _ if is_filtered => return Keys::Unknown,
                Kind::Aggregate(aggregate) => aggregate.input,
                Kind::Project { input, .. } | Kind::Window { input, .. } => *input,
                Kind::Barrier {
                    inputs,
                    passes_filters: false,
                    ..
                } if inputs.len() == 1 => inputs[0],
                _ => return Keys::Unknown,
            };
            node = &self.graph.nodes[input];
        };
        let Some(table) = self
            .settings
            .table_statistics(&self.graph.leaves[leaf].name)
        else {
            return Keys::Unknown;
        };
        let key = other.key.and_then(|var| self.table_column(var));
        let distinct = key.and_then(|(_, column)| table.columns.get(&column.name)?.distinct);
        let Some(distinct) =
            distinct.or(Some(table.rows).filter(|it| *it <= MOST_ROWS_OF_A_CALENDAR))
        else {
            return Keys::Unknown;
        };
        let filters = node.filter.iter().filter(|it| it.role == Role::Filter);
        let picked = Extraction::all_of(filters.map(|it| extract(&it.term, self.graph.version)));
        if picked.domains.is_empty() && picked.rest.is_empty() {
            return if distinct >= values {
                Keys::All
            } else {
                Keys::About(distinct)
            };
        }
        // A filter leaves as few keys as rows only if the table has about a row a key.
        let shares = picked
            .domains
            .iter()
            .filter_map(|(column, domain)| self.share_of_rows(column, domain, &table));
        match shares
            .reduce(f64::min)
            .filter(|_| table.rows <= 2.0 * distinct)
        {
            Some(share) => Keys::About((share * table.rows).ceil()),
            None => Keys::Unknown,
        }
    }

    fn share_of_rows(
        &self,
        column: &Term,
        domain: &Domain,
        table: &TableStatistics,
    ) -> Option<f64> {
        let distinct = table.columns.get(&self.path(column)?)?.distinct?.max(1.0);
        if domain.shape() == Shape::Values {
            // One of a few values, such as `is_weekend`, may well be most of the rows.
            return (distinct > 4.0).then(|| domain.count() as f64 / distinct);
        }
        let day = |cut: &Cut| match cut {
            Cut::At(value, _) => value.as_exact(),
            // A calendar goes on into the future, where the other table has no partitions.
            Cut::End => self.graph.clock.map(|it| it.div_euclid(DAY)),
            Cut::Start => None,
        };
        let ranges = domain.ranges().filter(|_| column.ty == Type::Date)?.iter();
        let days: i128 = ranges
            .map(|(low, high)| Some((day(high)? - day(low)? + 1).max(0)))
            .sum::<Option<_>>()?;
        Some(days as f64 / distinct)
    }

    /// `scans` has the verdict on each leaf.
    pub(super) fn broadcast_rows(&self, scans: &[Option<ScanVerdict>]) -> u64 {
        let rows = |node| Some(scans[self.plain_scan(node)?].as_ref()?.reads?.rows);
        let smaller_side = |kind: &Kind| match kind {
            Kind::Join(join) if join.kind != JoinKind::Apply => {
                Some(rows(join.left)?.min(rows(join.right)?))
            }
            _ => None,
        };
        let sides = self
            .graph
            .nodes
            .iter()
            .filter_map(|node| smaller_side(&node.kind));
        sides.filter(|rows| *rows <= MOST_BROADCAST_ROWS).sum()
    }

    /// The table that a node only filters and projects.
    pub(super) fn plain_scan(&self, mut node: NodeId) -> Option<LeafId> {
        loop {
            node = match self.graph.nodes[node].kind {
                Kind::Table(leaf) => return Some(leaf),
                Kind::Project { input, .. } => input,
                _ => return None,
            };
        }
    }
}
