use plan::{Barrier, Cause, Operation, Predicate, ScanVerdict, Verdict};
use semantics::Severity;

use super::fixes::Fixer;
use super::{advice, hides_partition_column, is_narrowed, written_predicates};
use crate::Context;

crate::rule! {
    /// A filter stays in Trino, although the source takes filters on its column.
    ///
    /// ## Why
    /// The source then reads and sends rows only for Trino to drop them. It is a hint if another term already narrows
    /// the scan. [Connectors](connectors.md) says what each source takes, and when a fix is safe.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, placed date);
    /// SELECT id FROM pg.shop.orders WHERE year(placed) BETWEEN 2024 AND 2025
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint, placed date);
    /// SELECT id FROM pg.shop.orders WHERE placed >= DATE '2024-01-01' AND placed < DATE '2026-01-01'
    /// ```
    name: "filter-not-pushed", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let mut fixer = Fixer::default();
    for (scan, predicate) in written_predicates(cx, stays_needlessly) {
        let (severity, cost) = match is_narrowed(scan) {
            true => (
                Severity::Hint,
                format!("rows of `{}` are read only to be dropped", scan.table),
            ),
            false => (
                cx.rule.severity,
                format!("every row of `{}` is read", scan.table),
            ),
        };
        let fixes = fixer.fixes(cx, scan, predicate);
        let diagnostic = cx.report(
            predicate.span,
            format!(
                "this filter stays in Trino, so {cost}: {}",
                predicate.reason
            ),
        );
        // No source takes a search for a suffix, say, and the author has no better way to write it.
        let has_no_remedy = fixes.is_empty() && predicate.cause == Cause::Comparison;
        diagnostic.severity = if has_no_remedy {
            Severity::Hint
        } else {
            severity
        };
        diagnostic.help = advice(predicate);
        diagnostic.fixes = fixes;
    }
}

fn stays_needlessly(scan: &ScanVerdict, predicate: &Predicate) -> bool {
    use Cause::*;
    predicate.verdict == Some(Verdict::None)
        && predicate.indexing != plan::Indexing::Served
        && matches!(predicate.cause, Wrapped | Comparison | AcrossColumns | Held(Barrier::MayFail | Barrier::BothSides))
        && !hides_partition_column(scan, predicate)
        // A filter over an aggregation in the source sees only its few rows.
        && !scan.pushed.iter().flatten().any(|operation| *operation == Operation::Aggregation)
}
