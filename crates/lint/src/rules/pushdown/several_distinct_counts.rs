use semantics::tree::{Aggregate, ExprId, ScanKind};
use semantics::{Fix, Safety};
use syntax::TextRange;
use syntax::ast::{self, AstNode};

use super::fixes::Fixer;
use super::scans;
use crate::{Context, rows_text};

crate::rule! {
    /// A query counts the distinct values of several columns over very many rows.
    ///
    /// ## Why
    /// Trino reads a lake table once for each such count, or else holds all the values in memory at once.
    /// `approx_distinct` reads it once, in a few kilobytes, and is off by about 2.3%. The rule speaks only where
    /// [statistics](configuration.md#statistics) show 100 million rows or more.
    ///
    /// ## Example
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.clicks (url varchar, visitor bigint);
    /// SELECT count(DISTINCT url), count(DISTINCT visitor) FROM hive.web.clicks
    /// ```
    /// Use instead:
    /// ```sql
    /// CREATE SCHEMA hive.web;
    /// CREATE TABLE hive.web.clicks (url varchar, visitor bigint);
    /// SELECT approx_distinct(url), approx_distinct(visitor) FROM hive.web.clicks
    /// ```
    name: "several-distinct-counts", severity: Info, default: true, check: check,
}

const MANY_ROWS: u64 = 100_000_000;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    if scans(cx).iter().all(|scan| scan.reads.is_none()) {
        return;
    }
    let mut fixer = Fixer::default();
    for (_, scan) in tree.scans() {
        let ScanKind::Aggregate(aggregate) = &scan.kind else {
            continue;
        };
        let counts = distinct_counts(cx, aggregate);
        let differs =
            |other: &ExprId| !tree.is_same(tree[counts[0]].operands[0], tree[*other].operands[0]);
        if !counts.iter().any(differs) {
            continue;
        }
        let mut input = aggregate.input;
        while let ScanKind::Filter { input: below, .. } = tree[input].kind {
            input = below;
        }
        let below = scans(cx)
            .iter()
            .filter(|it| tree[input].span.contains_range(it.span));
        let rows = below
            .filter_map(|it| it.reads.filter(|it| !it.is_ceiling))
            .map(|it| it.rows)
            .max();
        let Some(rows) = rows.filter(|it| *it >= MANY_ROWS) else {
            continue;
        };
        let mut fix = approximation(cx, &counts);
        fix.iter_mut().for_each(|fix| _ = fixer.try_out(cx, fix));
        let message = format!(
            "these {} exact counts of distinct values go through {}",
            counts.len(),
            rows_text(rows as f64)
        );
        cx.report(tree[counts[0]].span, message)
            .help("use `approx_distinct` where an estimate will do")
            .fixes
            .extend(fix);
    }
}

fn distinct_counts(cx: &Context<'_>, aggregate: &Aggregate) -> Vec<ExprId> {
    let calls = aggregate
        .aggregates
        .iter()
        .filter_map(|column| cx.tree.value(*column));
    let is_distinct_count = |id: &ExprId| {
        let expr = &cx.tree[*id];
        expr.operands.len() == 1
            && expr
                .as_call()
                .is_some_and(|call| call.name == "count" && call.is_distinct)
    };
    calls.filter(is_distinct_count).collect()
}

fn approximation(cx: &Context<'_>, counts: &[ExprId]) -> Option<Fix> {
    // From the name of the function to the start of its argument.
    let head = |id: &ExprId| {
        let call: ast::CallExpr = cx.node(cx.tree[*id].span)?;
        Some(TextRange::new(
            call.syntax().text_range().start(),
            call.args().next()?.syntax().text_range().start(),
        ))
    };
    let heads: Vec<TextRange> = counts.iter().map(head).collect::<Option<_>>()?;
    Some(cx.fix(
        "Estimate them with `approx_distinct`, to about 2.3%",
        Safety::Unsafe,
        |editor| {
            heads
                .into_iter()
                .for_each(|head| editor.replace(head, "approx_distinct("));
        },
    ))
}
