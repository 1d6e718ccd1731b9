//! Comments that speak to the formatter, or whose meaning it could change.

use syntax::{Dialect, TextRange, TextSize};

use crate::text::{Kind, Text};

/// What a comment applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    OwnLine,
    /// Its own line, if it shares that with code.
    SharedLine,
    /// From its line on.
    Start,
    /// Up to it.
    End,
}

/// The lines on which sqlfluff's `noqa` comments silence every rule, in order.
pub fn noqa_ranges(source: &str, dialect: Dialect) -> Vec<TextRange> {
    if !source.contains("noqa") {
        return Vec::new();
    }
    Text::new(source, dialect).map_or_else(|_| Vec::new(), |text| ranges(&text, noqa))
}

/// The text that must stay as it is: from `fmt: off` to `fmt: on`, and each line that a comment silences.
pub(crate) fn protected_ranges(text: &Text<'_>) -> Vec<TextRange> {
    [noqa, switch, suppression]
        .into_iter()
        .flat_map(|read| ranges(text, read))
        .collect()
}

/// One that names sqlfluff's own rules says nothing here.
fn noqa(words: &str) -> Option<Reach> {
    // sqlfluff also takes it after other words, as in `-- legacy -- noqa`.
    let rest = words.rsplit("--").next()?.trim().strip_prefix("noqa")?;
    match rest.split_whitespace().collect::<String>().as_str() {
        "" | ":" => Some(Reach::OwnLine),
        ":disable=all" => Some(Reach::Start),
        ":enable=all" => Some(Reach::End),
        _ => None,
    }
}

fn switch(words: &str) -> Option<Reach> {
    match words.strip_prefix("fmt:")?.trim() {
        "off" => Some(Reach::Start),
        "on" => Some(Reach::End),
        _ => None,
    }
}

/// A suppression after code silences its own line, so what stands on that line must stay there.
fn suppression(words: &str) -> Option<Reach> {
    words.starts_with("sql-lsp:").then_some(Reach::SharedLine)
}

/// What the comments of one kind apply to. `read` takes the words of a comment.
fn ranges(text: &Text<'_>, read: fn(&str) -> Option<Reach>) -> Vec<TextRange> {
    let mut ranges: Vec<TextRange> = Vec::new();
    let mut open_since = None;
    let mut first_on_line = 0;
    for (index, lexeme) in text.lexemes.iter().enumerate() {
        if text.starts_line(index) {
            first_on_line = index;
        }
        let is_comment = matches!(lexeme.kind, Kind::LineComment | Kind::Aside);
        let words = || {
            text.of(index)
                .trim_matches(['-', '/', '*', '{', '#', '}'])
                .trim()
        };
        let Some(reach) = is_comment.then(words).and_then(read) else {
            continue;
        };
        let margin = text
            .space_before(first_on_line)
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or_default();
        let line_start = text.lexemes[first_on_line].range.start() - TextSize::of(margin);
        let is_alone = index == first_on_line && text.starts_line(index + 1);
        match reach {
            Reach::Start => _ = open_since.get_or_insert(line_start),
            Reach::End => ranges.extend(
                open_since
                    .take()
                    .map(|start| TextRange::new(start, lexeme.range.end())),
            ),
            Reach::SharedLine if is_alone => {}
            _ if open_since.is_some()
                || ranges
                    .last()
                    .is_some_and(|last| last.end() >= lexeme.range.end()) => {}
            Reach::OwnLine | Reach::SharedLine => {
                let next_line =
                    (index + 1..text.lexemes.len()).find(|next| text.starts_line(*next));
                let last_on_line = next_line.unwrap_or(text.lexemes.len()) - 1;
                ranges.push(TextRange::new(
                    line_start,
                    text.lexemes[last_on_line].range.end(),
                ));
            }
        }
    }
    ranges.extend(open_since.map(|start| TextRange::new(start, TextSize::of(text.source))));
    ranges
}
