use plan::Cause;
use semantics::Severity;

use super::fixes::Fixer;
use super::{advice, cost_text, hides_partition_column, is_small, written_predicates};
use crate::Context;

crate::rule! {
    /// A filter names a partition column, but in a form that prunes no partition.
    ///
    /// ## Why
    /// Every partition is read. It is a hint if the table is known to be small, if another term prunes them, or if
    /// Trino can still try the filter on each partition and a plain comparison would spare it that.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA iceberg.web;
    /// CREATE TABLE iceberg.web.visits (id bigint, at timestamp(6)) WITH (partitioning = ARRAY['day(at)']);
    /// SELECT id FROM iceberg.web.visits WHERE date_trunc('week', at) = TIMESTAMP '2025-03-03 00:00:00'
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA iceberg.web;
    /// CREATE TABLE iceberg.web.visits (id bigint, at timestamp(6)) WITH (partitioning = ARRAY['day(at)']);
    /// SELECT id FROM iceberg.web.visits WHERE at >= TIMESTAMP '2025-03-03' AND at < TIMESTAMP '2025-03-10'
    /// ```
    name: "hidden-partition-column", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let mut fixer = Fixer::default();
    let found = written_predicates(cx, |scan, it| {
        hides_partition_column(scan, it) || it.cause == Cause::PartitionExpression
    });
    for (scan, predicate) in found {
        let table = &scan.table;
        let column = predicate.partition_column.as_deref().unwrap_or_default();
        let fixes = fixer.fixes(cx, scan, predicate);
        let (severity, message) = match predicate.cause {
            Cause::PartitionExpression if fixes.is_empty() => continue,
            Cause::PartitionExpression => (
                Severity::Hint,
                format!(
                    "Trino tries this on each partition of `{table}` and again on each row; a plain comparison of `{column}` needs neither"
                ),
            ),
            _ if scan.predicates.iter().any(|other| other.prunes_partitions) => (
                Severity::Hint,
                format!(
                    "this prunes no partition of `{table}` by `{column}`: {}",
                    predicate.reason
                ),
            ),
            _ => (
                cx.rule.severity,
                format!(
                    "every partition of `{table}` is read, as this cannot prune by `{column}`: {}{}",
                    predicate.reason,
                    cost_text(cx, scan)
                ),
            ),
        };
        let severity = if is_small(scan) {
            Severity::Hint
        } else {
            severity
        };
        let diagnostic = cx.report(predicate.span, message);
        (diagnostic.severity, diagnostic.help, diagnostic.fixes) =
            (severity, advice(predicate), fixes);
    }
}
