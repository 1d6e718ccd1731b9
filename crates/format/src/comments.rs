//! Comments that speak to the formatter, or whose meaning it could change.

use syntax::TextRange;

/// `Some(true)` for `-- fmt: off`, `Some(false)` for `-- fmt: on`.
pub(crate) fn switches_off(comment: &str) -> Option<bool> {
    match comment
        .trim_matches(['-', '/', '*'])
        .trim()
        .strip_prefix("fmt:")?
        .trim()
    {
        "off" => Some(true),
        "on" => Some(false),
        _ => None,
    }
}

/// Where a file says `sql-lsp:`.
pub(crate) struct Suppression {
    line_start: usize,
    at: usize,
}

pub(crate) fn suppressions(source: &str) -> Vec<Suppression> {
    let (mut line_start, mut previous) = (0, 0);
    let locate = |(at, _): (usize, &str)| {
        line_start = source[previous..at]
            .rfind('\n')
            .map_or(line_start, |end| previous + end + 1);
        previous = at;
        Suppression { line_start, at }
    };
    source.match_indices("sql-lsp:").map(locate).collect()
}

/// A suppression after code silences its own line, so what stands on that line must stay there.
pub(crate) fn has_suppression_by_line(
    source: &str,
    suppressions: &[Suppression],
    statement: TextRange,
) -> bool {
    let (start, end) = (usize::from(statement.start()), usize::from(statement.end()));
    let from = suppressions.partition_point(|it| it.at < start);
    suppressions[from..]
        .iter()
        .take_while(|it| it.line_start <= end)
        .any(|it| {
            source[it.line_start.max(start)..it.at]
                .contains(|c| !matches!(c, ' ' | '\t' | '-' | '/' | '*'))
        })
}
