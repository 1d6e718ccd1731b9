//! Lays out a script between its client's separators and commands.

use format::{Formatted, Options};
use syntax::{TextRange, TextSize};

/// To the formatter, a line `GO` after a table would be its alias.
pub(crate) fn formatted(text: &str, options: &Options) -> Formatted {
    let patches = template::script::client_patches(text);
    if patches.is_empty() {
        return format::format(text, options);
    }
    let mut whole = Formatted {
        text: String::new(),
        left: Vec::new(),
    };
    let mut start = TextSize::new(0);
    for kept in patches
        .iter()
        .map(|it| it.range)
        .chain([TextRange::empty(TextSize::of(text))])
    {
        let part = &text[TextRange::new(start, kept.start())];
        let (indent, rest) = part.split_at(part.len() - part.trim_start().len());
        let (sql, line_end) = rest.split_at(rest.trim_end().len());
        let laid_out = format::format(sql, options);
        whole
            .text
            .extend([indent, laid_out.text.trim_end(), line_end, &text[kept]]);
        for mut left in laid_out.left {
            left.offset += start + TextSize::of(indent);
            whole.left.push(left);
        }
        start = kept.end();
    }
    whole
}
