//! The texts that an editor shows beside a document.

use std::path::{Path, PathBuf};

use analysis::lineage::Report;
use syntax::TextSize;

use crate::snapshot::{Document, Snapshot};

/// The SQL that a document becomes. What is amiss stands above it, in comments.
pub(crate) fn compiled(snapshot: &Snapshot, document: &Document) -> String {
    let comment = |text: &String| format!("-- {}\n", ide::markdown::one_line(text));
    match analysis::compile_while_typing(&snapshot.db, document.file) {
        Ok(compiled) => compiled.caveats.iter().map(comment).collect::<String>() + &compiled.sql,
        Err(reason) => comment(&format!("There is no SQL: {reason}")),
    }
}

/// What the column or table at the cursor comes from, and what depends on it.
pub(crate) fn lineage(
    snapshot: &Snapshot,
    document: &Document,
    offset: TextSize,
) -> Option<String> {
    let roots = &snapshot.roots;
    let show_path = |path: &str| from_root(roots, Path::new(path)).display().to_string();
    let report = Report::at(&snapshot.db, document.file, offset, show_path)?;
    let mut lines = report.lines();
    if !report.gaps().is_empty() {
        lines.extend([
            String::new(),
            "known only in part, so links may be missing".into(),
        ]);
        lines.extend(report.gaps().iter().map(|place| format!("   {place}")));
    }
    Some(lines.join("\n") + "\n")
}

fn from_root<'a>(roots: &[PathBuf], path: &'a Path) -> &'a Path {
    roots
        .iter()
        .find_map(|root| path.strip_prefix(root).ok())
        .unwrap_or(path)
}
