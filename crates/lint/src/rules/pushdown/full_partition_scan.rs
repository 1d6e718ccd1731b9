use plan::{Blocker, Operation, Partitioning, ScanVerdict};
use semantics::Severity;
use semantics::tree::StatementKind;

use super::fixes::{Fixer, partition_bound, partition_list};
use super::{cost_text, defines_view, hides_partition_column, is_narrowed, is_small, scans};
use crate::Context;

crate::rule! {
    /// A query reads every partition of a table.
    ///
    /// ## Why
    /// Its cost grows with the table's whole history. It is a hint if a filter on another column lets file statistics
    /// rule out some files. Nothing is reported for a view's definition, under a bare `LIMIT`, or for a join on the
    /// partition column whose other side may be narrow.
    ///
    /// With [statistics](configuration.md#statistics), the size decides: a table of under 100,000 rows is not reported. For a
    /// billion or more it is always a warning, and so is a filter or a join that bounds nothing, such as
    /// `day <= current_date`.
    ///
    /// There are two fixes, both unsafe. One adds a bound on the partition's date beside a bound on a timestamp. The
    /// other takes `max(day)` from the table's `$partitions`.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.visits (url varchar, day date) WITH (partitioned_by = ARRAY['day']);
    /// SELECT url, count(*) FROM hive.web.visits GROUP BY url
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.visits (url varchar, day date) WITH (partitioned_by = ARRAY['day']);
    /// SELECT url, count(*) FROM hive.web.visits WHERE day >= DATE '2025-03-01' GROUP BY url
    /// ```
    name: "full-partition-scan", severity: Warning, default: true, check: check,
}

const HUGE_ROWS: u64 = 1_000_000_000;

fn check(cx: &mut Context<'_>) {
    let is_on_purpose = |scan: &ScanVerdict| match cx.tree.statement.kind {
        StatementKind::Delete { .. } | StatementKind::Execute { .. } => scan.predicates.is_empty(),
        _ => defines_view(cx.tree),
    };
    let found: Vec<_> = scans(cx)
        .iter()
        .filter(|scan| !is_on_purpose(scan) && !stops_early(scan) && !is_small(scan))
        .collect();
    let mut fixer = Fixer::default();
    for scan in found {
        let is_huge = scan.reads.is_some_and(|it| it.rows >= HUGE_ROWS);
        let is_reported = |it: &&Partitioning| {
            (it.is_read_in_full || is_huge && it.is_barely_pruned) && !it.lacks_required_filter
        };
        let Some(partitioning) = scan.partitioning.as_ref().filter(is_reported) else {
            continue;
        };
        let is_told = scan
            .predicates
            .iter()
            .any(|it| it.expr.is_some() && !it.is_inferred && hides_partition_column(scan, it));
        if is_told || partitioning.ordered_columns.is_empty() {
            continue;
        }
        let severity = if is_narrowed(scan) && !is_huge {
            Severity::Hint
        } else {
            cx.rule.severity
        };
        let mut message = if partitioning.is_read_in_full {
            format!(
                "every partition of `{}` is read, as no filter prunes them",
                scan.table
            )
        } else {
            format!(
                "nearly every partition of `{}` is read, as its {} bounds nothing",
                scan.table,
                if partitioning.is_joined {
                    "join"
                } else {
                    "filter"
                }
            )
        };
        message += &cost_text(cx, scan);
        let listing = partition_list::fix(cx, scan);
        let help = match scan
            .predicates
            .iter()
            .find(|predicate| predicate.partition_column.is_some())
        {
            Some(predicate)
                if !predicate.prunes_partitions
                    && predicate.verdict == Some(plan::Verdict::None) =>
            {
                format!(
                    "`{}` does not: {}",
                    cx.excerpt(predicate.span),
                    predicate.reason
                )
            }
            None if partitioning.is_all_that_is_needed && (is_huge || listing.is_some()) => {
                format!(
                    "filter on `{}`, or take its values from `\"{}$partitions\"`, which reads no rows of the table",
                    partitioning.ordered_columns.join("` or `"),
                    scan.table.table
                )
            }
            _ if partitioning.is_barely_pruned && !partitioning.is_joined => format!(
                "narrow the filter on `{}`",
                partitioning.ordered_columns.join("` or `")
            ),
            _ => format!(
                "filter on `{}`",
                partitioning.ordered_columns.join("` or `")
            ),
        };
        let fix = listing.or_else(|| partition_bound::fix(cx, &mut fixer, scan));
        let finding = cx.report(scan.span, message).help(help);
        finding.severity = severity;
        finding.fixes.extend(fix);
    }
}

/// Trino stops reading once a limit has its rows, whoever applies it.
fn stops_early(scan: &ScanVerdict) -> bool {
    scan.predicates.is_empty()
        && scan.steps.first().is_some_and(|step| {
            step.operation == Operation::Limit
                && matches!(step.blocker, None | Some(Blocker::Connector))
        })
}
