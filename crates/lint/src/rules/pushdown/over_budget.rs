use catalog::Budget;
use plan::{Pushdown, Reads, ScanVerdict};
use semantics::tree::Tree;

use super::{defines_view, scans};
use crate::subject::Subject;
use crate::{Context, LintSettings, bytes_text, rows_text};

crate::rule! {
    /// A statement reads more than the budget under `[cost]` allows.
    ///
    /// ## Why
    /// Athena and Dune bill by what is read, and one such statement can hold a cluster. The scans of a statement are
    /// added up, and the largest is marked. A scan counts only if [what it reads](configuration.md#cost) can be
    /// estimated, and not if the estimate is a mere ceiling. The summary of `check` counts the statements with such a scan.
    ///
    /// ## Example
    /// With `max-rows = 5_000_000_000`, and 40 million rows a day:
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.clicks (url varchar, day date) WITH (partitioned_by = ARRAY['day']);
    /// SELECT max(url) FROM hive.web.clicks WHERE day BETWEEN DATE '2024-01-01' AND DATE '2024-12-31'
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.clicks (url varchar, day date) WITH (partitioned_by = ARRAY['day']);
    /// SELECT max(url) FROM hive.web.clicks WHERE day BETWEEN DATE '2024-12-01' AND DATE '2024-12-31'
    /// ```
    name: "over-budget", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let budget = cx.settings().budget;
    if budget == Budget::default() || !runs_its_query(cx.tree) {
        return;
    }
    if !report_excess(cx, budget.max_bytes, |reads| reads.bytes, bytes_text) {
        report_excess(cx, budget.max_rows, |reads| Some(reads.rows), rows_text);
    }
}

/// Says whether one measure of the scans passes its limit.
fn report_excess(
    cx: &mut Context<'_>,
    limit: Option<u64>,
    measure: fn(Reads) -> Option<u64>,
    words: fn(f64) -> String,
) -> bool {
    let amount = |scan: &ScanVerdict| scan.reads.filter(|it| !it.is_ceiling).and_then(measure);
    let total = scans(cx)
        .iter()
        .filter_map(amount)
        .fold(0, u64::saturating_add);
    let passed = limit.filter(|limit| total > *limit);
    let largest = scans(cx).iter().max_by_key(|scan| amount(scan));
    let Some((limit, largest)) = passed.zip(largest) else {
        return false;
    };
    let message = format!(
        "this statement reads about {}, and its budget is {}",
        words(total as f64),
        words(limit as f64)
    );
    let help = format!(
        "this scan of `{}` reads about {}",
        largest.table,
        words(amount(largest).unwrap_or(0) as f64)
    );
    cx.report(largest.span, message).help(help);
    true
}

/// A view's query does not run, and nor does that of `EXPLAIN` or `PREPARE`.
fn runs_its_query(tree: &Tree) -> bool {
    !defines_view(tree) && !tree.statement.is_wrapped
}

/// Whether a budget applies to a statement and cannot be held against it, as its size is not known.
pub(crate) fn is_of_unknown_size(subject: &Subject<'_>, settings: &LintSettings) -> bool {
    let budget = subject
        .statement
        .file(subject.db)
        .settings(subject.db)
        .budget;
    if budget == Budget::default() || !settings.is_enabled(RULE.name) {
        return false;
    }
    let tree = &subject.analysis.tree;
    let reads = subject.pushdown().and_then(Pushdown::reads);
    let is_known = reads
        .is_some_and(|it| !it.is_ceiling && (it.bytes.is_some() || budget.max_bytes.is_none()));
    runs_its_query(tree) && tree.table_scans().next().is_some() && !is_known
}
