//! What statements and their scans read, for a hover and for a line above each statement.

use lint::reads_text;
use semantics::tree::Span;
use semantics::{Db, SourceFile};
use syntax::TextRange;

use crate::markdown::code;
use crate::site::Site;

/// Each statement whose tables all have a known size: its place, and a sentence.
pub fn statement_reads(db: &Db, file: SourceFile) -> Vec<(TextRange, String)> {
    let settings = file.settings(db);
    if !may_know_sizes(settings) {
        return Vec::new();
    }
    let map = crate::site::source_map(db, file);
    let describe = |located: &semantics::Located<'_>| {
        let reads = plan::pushdown(db, located.statement).reads()?;
        Some((
            map.to_source(located.range),
            format!("Reads {}", reads_text(reads, settings.price)),
        ))
    };
    semantics::statements(db, file)
        .iter()
        .filter_map(describe)
        .collect()
}

/// A paragraph for each scan that the name at a span leads to. A view leads to those behind it.
pub(crate) fn around(site: &Site<'_>, span: Span) -> Vec<String> {
    let price = site.schemas().settings().price;
    let scans = plan::pushdown(site.db, site.statement).scans.iter();
    let describe = |scan: &plan::ScanVerdict| {
        Some(format!(
            "**Reads** {} of {}.",
            reads_text(scan.reads?, price),
            code(&scan.table)
        ))
    };
    scans
        .filter(|scan| scan.span.contains_range(span))
        .filter_map(describe)
        .collect()
}

/// Most projects have no statistics, and must not pay for a plan of each statement.
pub(crate) fn may_know_sizes(settings: &catalog::Settings) -> bool {
    !settings.statistics.is_empty() || !settings.snapshot.catalogs.is_empty()
}
