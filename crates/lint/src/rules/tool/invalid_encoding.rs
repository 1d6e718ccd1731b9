use semantics::{Db, Diagnostic, SourceFile};
use syntax::{TextRange, TextSize};

use crate::LintSettings;

crate::rule! {
    /// A file has bytes that are not UTF-8. The warning marks the first such byte.
    ///
    /// ## Why
    /// The file was saved in another encoding, or text in one was pasted into it. The rest of it is still checked, and
    /// a name or a string that holds such a byte is unknown. Writing the file would lose those bytes, so it gets no
    /// fixes and no command changes it. Retype the characters, or convert a whole file with
    /// `iconv -f windows-1252 -t utf-8`.
    name: "invalid-encoding", severity: Warning, default: true,
}

/// Adds the warning to the findings of a file that has a bad byte, and takes their fixes away.
pub fn note_bad_bytes(
    db: &Db,
    file: SourceFile,
    settings: &LintSettings,
    found: &mut Vec<Diagnostic>,
) {
    let Some(offset) = file.first_bad_byte(db) else {
        return;
    };
    found
        .iter_mut()
        .for_each(|diagnostic| diagnostic.fixes.clear());
    if settings.is_enabled(RULE.name) {
        let severity = settings.severity_of(RULE.name).unwrap_or(RULE.severity);
        let range = TextRange::at(offset, TextSize::of(char::REPLACEMENT_CHARACTER));
        let message = "this byte is not UTF-8, so the file is checked but never changed";
        let index = found.partition_point(|diagnostic| diagnostic.range.start() < offset);
        found.insert(index, Diagnostic::new(RULE.name, severity, range, message));
    }
}
