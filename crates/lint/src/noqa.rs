//! sqlfluff's `-- noqa` comments, for a team that comes from it. All ranges are in the source.

use semantics::{Db, Diagnostic, SourceFile};
use syntax::TextRange;

/// Takes out the findings on silenced lines, and the fixes of other findings that would edit such a line.
pub(crate) fn apply(db: &Db, file: SourceFile, found: &mut Vec<Diagnostic>) {
    if found.is_empty() {
        return;
    }
    let silenced = format::noqa_ranges(file.text(db), file.dialect(db));
    let is_silenced = |range: TextRange| {
        let next = silenced.partition_point(|it| it.end() < range.start());
        silenced
            .get(next)
            .is_some_and(|it| it.start() <= range.end())
    };
    found.retain(|diagnostic| !is_silenced(TextRange::empty(diagnostic.range.start())));
    for diagnostic in found {
        diagnostic
            .fixes
            .retain(|fix| !fix.edits.iter().any(|edit| is_silenced(edit.range)));
    }
}
