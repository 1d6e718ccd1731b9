//! Restates a filter so that the source gets it.
//!
//! A restatement is true for exactly the same rows. Where the filter is not true it may be false instead of NULL, so
//! only a whole term, or a part under nothing but `AND` and `OR`, is restated.

mod arithmetic;
mod bare_column;
mod date_columns;
mod implied_bound;
pub(super) mod partition_bound;
pub(super) mod partition_list;
mod periods;
mod relative;
mod test;

use plan::{Predicate, Pushdown, ScanVerdict};
use rewrite::{Fragment, expr_at};
use semantics::tree::{ExprId, ExprKind, Span};
use semantics::{Fix, Safety, analyze_edited};
use syntax::TextSize;

use self::test::Test;
use crate::{Context, rows_text};

/// Each fix is tried out on the whole statement. One rule does that this often, or for this many bytes if that is more.
const MAX_TRIALS: usize = 4;
const MAX_BYTES: usize = 256 * 1024;
/// A term with more comparisons than this is generated, and not worth spelling out.
const MAX_PARTS: usize = 64;

/// Another way to write a comparison.
struct Restatement {
    title: String,
    text: Fragment,
    safety: Safety,
}

/// What a restatement may rely on.
#[derive(Clone, Copy)]
struct Site<'a, 'db> {
    cx: &'a Context<'db>,
    /// Every source that the term reaches gives zoned timestamps in UTC.
    is_utc: bool,
    /// Prefer what the author most likely meant to what is exactly the same.
    is_loose: bool,
}

#[derive(Default)]
pub(super) struct Fixer {
    trials: usize,
}

impl Fixer {
    /// Only those that give the term a better verdict.
    pub fn fixes(
        &mut self,
        cx: &Context<'_>,
        scan: &ScanVerdict,
        predicate: &Predicate,
    ) -> Vec<Fix> {
        let Some(term) = predicate.expr.filter(|_| self.may_try(cx)) else {
            return Vec::new();
        };
        let mut reached = super::scans(cx)
            .iter()
            .filter(|scan| scan.predicates.iter().any(|it| it.span == predicate.span));
        let is_utc = reached.all(|scan| scan.is_utc);
        let mut candidates: Vec<Fix> = [false, true]
            .iter()
            .filter_map(|&is_loose| {
                restated(
                    Site {
                        cx,
                        is_utc,
                        is_loose,
                    },
                    term,
                )
            })
            .collect();
        candidates.dedup_by(|a, b| a.edits == b.edits);
        candidates.retain_mut(|fix| self.improves(cx, fix, scan, predicate));
        if candidates.is_empty() {
            candidates.extend(
                implied_bound::fixes(cx, term)
                    .into_iter()
                    .find_map(|mut fix| {
                        self.improves(cx, &mut fix, scan, predicate).then_some(fix)
                    }),
            );
        }
        candidates
    }

    fn may_try(&self, cx: &Context<'_>) -> bool {
        let has_trials_left = self.trials < MAX_TRIALS.max(MAX_BYTES / cx.text.len().max(1));
        if !has_trials_left {
            cx.subject.note_limit(
                "this statement has too many pushdown findings to try out a fix for each",
            );
        }
        has_trials_left && !cx.subject.is_edited()
    }

    /// The plan that a fix leaves. The fix's title gains the rows that it saves, where those are known.
    pub fn try_out(&mut self, cx: &Context<'_>, fix: &mut Fix) -> Option<Pushdown> {
        self.may_try(cx).then_some(())?;
        self.trials += 1;
        let text = rewrite::apply(cx.text, &fix.edits);
        let parse = syntax::parse_as(&text, cx.settings().dialect);
        let statement = parse
            .tree()
            .statements()
            .next()
            .filter(|_| parse.errors().is_empty())?;
        let analysis = analyze_edited(cx.db, cx.statement, &fix.edits, &statement);
        let after = plan::pushdown_of(cx.db, cx.statement, &analysis, &text);
        let reads = cx
            .subject
            .pushdown()
            .and_then(Pushdown::reads)
            .zip(after.reads());
        if let Some((old, new)) = reads.filter(|(old, new)| new.rows < old.rows) {
            fix.title += &format!(
                ": it reads {} in place of {}",
                rows_text(new.rows as f64),
                rows_text(old.rows as f64)
            );
        }
        Some(after)
    }

    fn improves(
        &mut self,
        cx: &Context<'_>,
        fix: &mut Fix,
        scan: &ScanVerdict,
        old: &Predicate,
    ) -> bool {
        let Some(after) = self.try_out(cx, fix) else {
            return false;
        };
        let text = rewrite::apply(cx.text, &fix.edits);
        let edited = fix
            .edits
            .iter()
            .fold(old.span, |span, edit| span.cover(edit.range));
        let edited = Span::new(
            edited.start(),
            edited.end() + TextSize::of(&*text) - TextSize::of(cx.text),
        );
        let new = after
            .scans
            .iter()
            .filter(|it| it.table == scan.table)
            .flat_map(|it| &it.predicates);
        new.into_iter()
            .any(|it| edited.contains_range(it.span) && it.verdict > old.verdict)
    }
}

/// The comparisons of a term that stand under nothing but `AND` and `OR`.
fn comparisons(cx: &Context<'_>, term: ExprId) -> Option<Vec<ExprId>> {
    let mut pending = vec![term];
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        match cx.tree[id].kind {
            ExprKind::And | ExprKind::Or => pending.extend(cx.tree[id].operands.iter().rev()),
            _ => found.push(id),
        }
    }
    (found.len() <= MAX_PARTS).then_some(found)
}

fn restated(site: Site<'_, '_>, term: ExprId) -> Option<Fix> {
    let cx = site.cx;
    let restate = |id: ExprId| {
        let of_constants = Test::of(cx.tree, id).and_then(|test| {
            periods::restate(site, &test)
                .or_else(|| arithmetic::restate(site, &test))
                .or_else(|| bare_column::restate(site, &test))
        });
        let restatement = of_constants.or_else(|| relative::restate(site, id));
        Some((expr_at(&cx.root, cx.tree[id].span)?, restatement?))
    };
    let parts: Vec<_> = comparisons(cx, term)?
        .into_iter()
        .filter_map(restate)
        .collect();
    let title = parts.first()?.1.title.clone();
    let safety = if parts.iter().all(|(_, it)| it.safety == Safety::Safe) {
        Safety::Safe
    } else {
        Safety::Unsafe
    };
    Some(cx.fix(title, safety, |editor| {
        parts
            .into_iter()
            .for_each(|(old, new)| editor.replace_expr(&old, new.text))
    }))
}
