//! Reads how the user lays out text.

use syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

use crate::Fragment;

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

/// The spaces that start the line of an offset.
pub(crate) fn indentation(text: &str, offset: TextSize) -> &str {
    let line = text[..offset.into()]
        .rsplit(['\n', '\r'])
        .next()
        .unwrap_or("");
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// A part of a node, shifted as if the line that it starts on were indented by `indent`.
pub(crate) fn reindented(node: &SyntaxNode, part: TextRange, text: &str, indent: &str) -> Fragment {
    let old = indentation(text, part.start());
    let mut fragment = Fragment::default();
    let mut done = part.start();
    let spaces = node
        .descendants_with_tokens()
        .filter(|it| it.kind() == SyntaxKind::WHITESPACE)
        .map(|it| it.text_range());
    for space in spaces.filter(|space| part.contains_range(*space)) {
        if let Some(last_break) = text[space].rfind(['\n', '\r'])
            && text[space][last_break + 1..].starts_with(old)
        {
            let line = space.start() + TextSize::of(&text[space][..=last_break]);
            fragment = fragment.then(TextRange::new(done, line)).then(indent);
            done = line + TextSize::of(old);
        }
    }
    fragment.then(TextRange::new(done, part.end()))
}
