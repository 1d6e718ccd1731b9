//! Work that a connector could have taken over.

mod blocked_aggregation;
mod blocked_topn;
mod cross_catalog_join;
mod filter_not_pushed;
mod fixes;
mod full_partition_scan;
mod hidden_partition_column;
pub(crate) mod over_budget;
mod oversized_in_list;
mod refusals;
mod several_distinct_counts;
#[cfg(test)]
mod tests;
mod unindexed_predicate;

use catalog::TableKind;
use plan::{Barrier, Blocker, Cause, Operation, Predicate, Remedy, ScanVerdict, Verdict};
pub(crate) use refusals::{refusals, runs_its_query};
use rustc_hash::FxHashSet;
use semantics::Severity;
use semantics::tree::{StatementKind, Tree};

use crate::Context;

pub(super) const RULES: &[crate::Rule] = &[
    filter_not_pushed::RULE,
    hidden_partition_column::RULE,
    full_partition_scan::RULE,
    over_budget::RULE,
    several_distinct_counts::RULE,
    oversized_in_list::RULE,
    blocked_aggregation::RULE,
    blocked_topn::RULE,
    cross_catalog_join::RULE,
    unindexed_predicate::RULE,
];

/// A rule reports no more terms of one statement than this, as each takes a look at all the others.
const MAX_TERMS: usize = 100;

pub(super) fn scans<'db>(cx: &Context<'db>) -> &'db [ScanVerdict] {
    cx.subject
        .pushdown()
        .map_or(&[], |pushdown| &pushdown.scans)
}

/// The terms that the statement itself has, each with the first scan for which it passes a test.
fn written_predicates<'db>(
    cx: &Context<'db>,
    test: impl Fn(&ScanVerdict, &Predicate) -> bool,
) -> Vec<(&'db ScanVerdict, &'db Predicate)> {
    let all = scans(cx).iter().flat_map(|scan| {
        scan.predicates
            .iter()
            .map(move |predicate| (scan, predicate))
    });
    let mut seen = FxHashSet::default();
    let mut written = all.filter(|(scan, it)| {
        it.expr.is_some() && !it.is_inferred && test(scan, it) && seen.insert(it.span)
    });
    let taken = written.by_ref().take(MAX_TERMS).collect();
    if written.next().is_some() {
        cx.subject.note_limit("a pushdown rule looks at the first 100 terms that it concerns, and this statement has more");
    }
    taken
}

/// Whether the query runs later, under filters that the statement does not show.
fn defines_view(tree: &Tree) -> bool {
    let StatementKind::Create { target, .. } = &tree.statement.kind else {
        return false;
    };
    target
        .table
        .as_ref()
        .is_none_or(|table| table.kind == TableKind::View)
}

/// Whether it names a partition column, and yet prunes nothing because of how it is written.
fn hides_partition_column(scan: &ScanVerdict, predicate: &Predicate) -> bool {
    let ordered = scan.partitioning.iter().flat_map(|it| &it.ordered_columns);
    matches!(
        predicate.cause,
        Cause::Wrapped | Cause::Held(Barrier::MayFail | Barrier::BothSides)
    ) && predicate
        .partition_column
        .as_ref()
        .is_some_and(|column| ordered.into_iter().any(|it| it == column))
}

/// Whether it is known to read too few rows to be worth a warning.
fn is_small(scan: &ScanVerdict) -> bool {
    const FEW_ROWS: u64 = 100_000;
    scan.reads.is_some_and(|it| it.rows < FEW_ROWS)
}

/// What a scan reads, to end a message with. Empty if that is not known.
fn cost_text(cx: &Context<'_>, scan: &ScanVerdict) -> String {
    let text = scan
        .reads
        .map(|it| format!(" ({})", crate::reads_text(it, cx.settings().price)));
    text.unwrap_or_default()
}

fn is_narrowed(scan: &ScanVerdict) -> bool {
    scan.predicates.iter().any(|predicate| {
        predicate.verdict >= Some(Verdict::Pruning) || predicate.indexing == plan::Indexing::Served
    })
}

fn set_session(
    Remedy {
        session_property,
        value,
    }: &Remedy,
) -> String {
    let quote = if matches!(*value, "true" | "false") {
        ""
    } else {
        "'"
    };
    format!("`SET SESSION {session_property} = {quote}{value}{quote}` lets the source take it")
}

fn advice(predicate: &Predicate) -> Option<String> {
    let advice = match predicate.cause {
        Cause::Wrapped => "compare the bare column with constants",
        Cause::AcrossColumns => {
            "add a bound on one column that holds in every branch, or split the query with UNION ALL"
        }
        Cause::Held(Barrier::MayFail) => {
            "compare the bare column with constants, or filter the table in a subquery"
        }
        Cause::Held(Barrier::BothSides) => {
            "add the bound that every branch implies as a term of its own"
        }
        _ => return predicate.remedy.as_ref().map(set_session),
    };
    Some(predicate.remedy.as_ref().map_or(advice.into(), set_session))
}

/// Reports each operation of one kind that the source would take but for something in the statement or the session.
fn report_blocked(cx: &mut Context<'_>, operation: Operation, name: &str) {
    let mut seen = FxHashSet::default();
    for scan in scans(cx).iter().filter(|scan| scan.view.is_none()) {
        // What follows an aggregation in the source works on few rows.
        let steps = scan
            .steps
            .iter()
            .take_while(|it| it.blocker.is_some() || it.operation != Operation::Aggregation);
        for step in steps.filter(|step| step.operation == operation) {
            let (Some(Blocker::Filter(cause) | Blocker::Part(cause)), Some(whole)) =
                (step.blocker, step.span)
            else {
                continue;
            };
            if !seen.insert(whole) {
                continue;
            }
            let (rows, severity) = if is_narrowed(scan) {
                ("matching row", Severity::Hint)
            } else {
                ("row", cx.rule.severity)
            };
            let reason = if step.blocker == Some(Blocker::Filter(cause)) {
                "this filter stays in Trino"
            } else {
                &step.reason
            };
            let message = format!(
                "{reason}, so Trino fetches every {rows} of `{}` for the {name}",
                scan.table
            );
            let diagnostic = cx.report(cause, message);
            (diagnostic.severity, diagnostic.help) =
                (severity, step.remedy.as_ref().map(set_session));
        }
    }
}
