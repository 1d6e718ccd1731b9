//! Words pushdown verdicts.

use plan::{Predicate, ScanVerdict, Verdict};
use semantics::tree::Span;

use crate::markdown::{code, message};
use crate::site::Site;

/// A verdict in two or three words.
pub fn label(scan: &ScanVerdict, predicate: &Predicate) -> &'static str {
    // Beside a finding that every partition is read, a bare "prunes" or "pushed down" would seem to deny it.
    let reads_every_partition = scan
        .partitioning
        .as_ref()
        .is_some_and(|it| it.is_read_in_full);
    match predicate.verdict {
        Some(Verdict::Enforced | Verdict::Pruning) if reads_every_partition => {
            "skips data, but no partition"
        }
        Some(Verdict::Enforced) => "pushed down",
        Some(Verdict::Pruning) => "prunes",
        Some(Verdict::None) => "not pushed down",
        None => "not known",
    }
}

/// The predicates that the statement itself has, each once for every scan that it bears on.
pub(crate) fn written<'db>(
    site: &Site<'db>,
) -> impl Iterator<Item = (&'db ScanVerdict, &'db Predicate)> {
    let scans = if site.statement.is_broken(site.db) {
        &[]
    } else {
        &plan::pushdown(site.db, site.statement).scans[..]
    };
    scans.iter().flat_map(|scan| {
        scan.predicates
            .iter()
            .filter(|it| it.expr.is_some())
            .map(move |it| (scan, it))
    })
}

/// One paragraph of Markdown, if the verdict is known.
pub(crate) fn describe(scan: &ScanVerdict, predicate: &Predicate) -> Option<String> {
    let effect = match predicate.verdict? {
        Verdict::Enforced => "**Pushed down** to",
        Verdict::Pruning => "**Prunes** what is read from",
        Verdict::None => "**Not pushed down** to",
    };
    Some(format!(
        "{effect} {}: {}.",
        code(&scan.table),
        message(&predicate.reason)
    ))
}

/// The verdicts on the narrowest predicate around a span.
pub(crate) fn around(site: &Site, span: Span) -> Vec<String> {
    let around: Vec<_> = written(site)
        .filter(|(_, it)| it.span.contains_range(span))
        .collect();
    let narrowest = around.iter().map(|(_, it)| it.span.len()).min();
    let own = around
        .into_iter()
        .filter(|(_, it)| Some(it.span.len()) == narrowest);
    let mut paragraphs: Vec<String> = own
        .filter_map(|(scan, predicate)| describe(scan, predicate))
        .collect();
    paragraphs.sort();
    paragraphs.dedup();
    paragraphs
}
