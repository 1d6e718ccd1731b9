use plan::{Blocker, Operation, ScanVerdict};
use semantics::Severity;
use semantics::tree::StatementKind;

use super::{defines_view, hides_partition_column, is_narrowed, scans};
use crate::Context;

crate::rule! {
    /// A query reads every partition of a table.
    ///
    /// ## Why
    /// Its cost grows with the table's whole history. It is a hint if a filter on another column lets file statistics
    /// rule out some files. Nothing is reported for a view's definition, for a join on the partition column, or under
    /// a bare `LIMIT`.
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

fn check(cx: &mut Context<'_>) {
    let is_on_purpose = |scan: &ScanVerdict| match cx.tree.statement.kind {
        StatementKind::Delete { .. } | StatementKind::Execute { .. } => scan.predicates.is_empty(),
        _ => defines_view(cx.tree),
    };
    let found: Vec<_> = scans(cx)
        .iter()
        .filter(|scan| !is_on_purpose(scan) && !stops_early(scan))
        .collect();
    for scan in found {
        let Some(partitioning) = scan
            .partitioning
            .as_ref()
            .filter(|it| it.is_read_in_full && !it.lacks_required_filter)
        else {
            continue;
        };
        let is_told = scan
            .predicates
            .iter()
            .any(|it| it.expr.is_some() && !it.is_inferred && hides_partition_column(scan, it));
        if is_told || partitioning.ordered_columns.is_empty() {
            continue;
        }
        let severity = if is_narrowed(scan) {
            Severity::Hint
        } else {
            cx.rule.severity
        };
        let message = format!(
            "every partition of `{}` is read, as no filter prunes them",
            scan.table
        );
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
            _ => format!(
                "filter on `{}`",
                partitioning.ordered_columns.join("` or `")
            ),
        };
        cx.report(scan.span, message).help(help).severity = severity;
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
