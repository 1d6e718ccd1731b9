//! Reads how the user lays out text.

/// The first line break in some text, with the indentation after it.
pub(crate) fn line_break(text: &str) -> Option<&str> {
    let rest = &text[text.find(['\r', '\n'])?..];
    let line = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]);
    Some(&rest[..rest.len() - line.trim_start_matches([' ', '\t']).len()])
}

/// It also says yes to a string that has the mark of a comment.
pub(crate) fn may_have_comment(text: &str) -> bool {
    text.contains("--") || text.contains("/*")
}
