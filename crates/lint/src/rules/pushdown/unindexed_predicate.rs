use super::written_predicates;
use crate::Context;
use plan::{Indexing, Predicate};

crate::rule! {
    /// Warp Speed cannot use its indexes for a filter.
    ///
    /// ## Why
    /// It indexes a few functions applied directly to a column. For any other filter it scans its cached data.
    ///
    /// ## Example
    /// ```sql
    /// CREATE TABLE warp.web.visits (city varchar);
    /// SELECT city FROM warp.web.visits WHERE starts_with(trim(city), 'New')
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE TABLE warp.web.visits (city varchar);
    /// SELECT city FROM warp.web.visits WHERE starts_with(city, 'New')
    /// ```
    name: "unindexed-predicate", severity: Info, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let is_unserved = |_: &_, it: &Predicate| matches!(it.indexing, Indexing::Unserved(_));
    for (scan, predicate) in written_predicates(cx, is_unserved) {
        let Indexing::Unserved(why) = predicate.indexing else {
            continue;
        };
        cx.report(
            predicate.span,
            format!("no index of `{}` serves this filter: {why}", scan.table),
        );
    }
}
