//! Comments that speak to the formatter, or whose meaning it could change.

use syntax::TextRange;

/// `Some(true)` for `-- fmt: off`, `Some(false)` for `-- fmt: on`.
pub(crate) fn switches_off(comment: &str) -> Option<bool> {
    match comment.trim_matches(['-', '/', '*']).trim().strip_prefix("fmt:")?.trim() {
        "off" => Some(true),
        "on" => Some(false),
        _ => None,
    }
}

/// Such a comment silences its own line, so what stands on that line must stay there.
pub(crate) fn has_suppression_by_line(source: &str, statement: TextRange) -> bool {
    let rest_of_line = source[statement.end().into()..].split('\n').next().map_or(0, str::len);
    let text = &source[statement.start().into()..usize::from(statement.end()) + rest_of_line];
    text.match_indices("sql-lsp:").any(|(at, _)| {
        let before = text[..at].rsplit('\n').next().unwrap_or("");
        !before.trim_matches([' ', '\t', '-', '/', '*']).is_empty()
    })
}
