use plan::{Cause, Verdict};
use semantics::Severity;

use super::written_predicates;
use crate::Context;

crate::rule! {
    /// A list has more values than the connector's compaction threshold.
    ///
    /// ## Why
    /// The source then gets only the span from the least value to the greatest, or for text perhaps nothing, and Trino
    /// filters what comes back. Consecutive integers count as one value.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint);
    /// SET SESSION pg.domain_compaction_threshold = 2;
    /// SELECT id FROM pg.shop.orders WHERE id IN (1, 500, 90000)
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA pg.shop;
    /// CREATE TABLE pg.shop.orders (id bigint);
    /// SET SESSION pg.domain_compaction_threshold = 3;
    /// SELECT id FROM pg.shop.orders WHERE id IN (1, 500, 90000)
    /// ```
    name: "oversized-in-list", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let mut found = written_predicates(cx, |_, predicate| {
        matches!(predicate.cause, Cause::Oversized { .. })
    });
    // Many terms can add up to one domain.
    found.dedup_by_key(|(scan, predicate)| (scan.scan, predicate.cause));
    for (scan, predicate) in found {
        let Cause::Oversized { ranges, threshold } = predicate.cause else {
            continue;
        };
        let sent = if predicate.verdict == Some(Verdict::None) {
            "none of them"
        } else {
            "only their span"
        };
        let message = format!(
            "{ranges} values or ranges are more than the compaction threshold of {threshold}, so `{}` gets {sent}",
            scan.table
        );
        let is_narrowed = scan.predicates.iter().any(|it| it.cause == Cause::Accepted);
        let severity = if is_narrowed {
            Severity::Hint
        } else {
            cx.rule.severity
        };
        let help = "raise the catalog's compaction threshold if it has a setting for it, or split the list over several queries";
        cx.report(predicate.span, message).help(help).severity = severity;
    }
}
