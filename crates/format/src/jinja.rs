//! Lays out the inside of a Jinja tag, changing only the white space between its tokens.

use template::outline::{self, Tag};

use crate::printer::width;

/// Brackets deeper than this stay on their line, which bounds the size of the result.
const MAX_BROKEN_DEPTH: usize = 32;

/// More columns than any line has.
const NEVER_FITS: usize = 1000;

const KEYWORDS: [&str; 11] = [
    "and", "do", "elif", "else", "for", "if", "in", "is", "not", "or", "set",
];

pub(crate) struct JinjaTag<'a> {
    /// With the sign that trims white space, if any.
    opener: &'a str,
    closer: &'a str,
    words: Vec<Word<'a>>,
}

struct Word<'a> {
    text: &'a str,
    has_space_before: bool,
    /// The width of the words before it, on one line.
    offset: usize,
    /// For an opening bracket, the index of the closing one.
    closed_by: Option<usize>,
}

/// Where a tag stands, and how it may be broken.
pub(crate) struct Room<'a> {
    pub column: usize,
    pub width: usize,
    /// The columns before the text of its line.
    pub margin: usize,
    pub indent: usize,
    pub line_end: &'a str,
}

impl<'a> JinjaTag<'a> {
    /// `None` if it must stay as it is.
    pub fn new(source: &'a str, tag: &Tag) -> Option<JinjaTag<'a>> {
        let code = tag.code?;
        let texts = outline::words(&source[code]).filter(|words| !words.is_empty())?;
        let mut words: Vec<Word<'a>> = Vec::with_capacity(texts.len());
        let mut open: Vec<usize> = Vec::new();
        let mut offset = 0;
        for (index, &text) in texts.iter().enumerate() {
            let bracket = open.last().map(|it| texts[*it]);
            let has_space_before = index > 0 && has_space(&texts[..index], text, bracket);
            offset += usize::from(has_space_before);
            // A comma after the last item keeps a list on several lines, as it does for sqlfmt. `(a,)` is a tuple.
            let is_tuple =
                || text == ")" && open.last().is_some_and(|it| !ends_operand(&texts[..*it]));
            if matches!(text, ")" | "]" | "}") && texts[..index].last() == Some(&",") && !is_tuple()
            {
                offset += NEVER_FITS;
            }
            words.push(Word {
                text,
                has_space_before,
                offset,
                closed_by: None,
            });
            // A string over several lines never fits.
            offset += if text.contains('\n') {
                NEVER_FITS
            } else {
                width(text)
            };
            match text {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => words[open.pop()?].closed_by = Some(index),
                _ => {}
            }
        }
        let parsed = JinjaTag {
            opener: source[tag.range.start().into()..code.start().into()].trim_end(),
            closer: source[code.end().into()..tag.range.end().into()].trim_start(),
            words,
        };
        // In invalid Jinja, such as `f(a = = b)`, two tokens could become one.
        (outline::words(&parsed.flat_code())? == texts).then_some(parsed)
    }

    fn flat_code(&self) -> String {
        let spaced = |word: &Word<'a>| [if word.has_space_before { " " } else { "" }, word.text];
        self.words.iter().flat_map(spaced).collect()
    }

    pub fn flat(&self) -> String {
        format!("{} {} {}", self.opener, self.flat_code(), self.closer)
    }

    /// On one line if it fits. Otherwise each item of a bracket that does not fit has a line of its own.
    pub fn fitted(&self, room: &Room<'_>) -> String {
        let flat = self.flat();
        let has_trailing_comma = self.words.last().is_some_and(|it| it.offset >= NEVER_FITS);
        let fits =
            room.column + width(&flat) <= room.width && !flat.contains('\n') && !has_trailing_comma;
        if fits || self.words.iter().all(|word| word.closed_by.is_none()) {
            return flat;
        }
        let new_line = |level: usize| {
            format!(
                "{}{}",
                room.line_end,
                " ".repeat(room.margin + level * room.indent)
            )
        };
        let is_output = self.opener.starts_with("{{");
        let base = usize::from(is_output);
        let mut text = self.opener.to_owned();
        let mut column = room.column + self.opener.len();
        // For each open bracket, whether it is broken.
        let mut brackets: Vec<bool> = Vec::new();
        let mut depth = 0;
        let mut starts_line = is_output;
        for (index, word) in self.words.iter().enumerate() {
            if matches!(word.text, ")" | "]" | "}") && brackets.pop() == Some(true) {
                depth -= 1;
                starts_line = true;
            }
            if starts_line {
                text += &new_line(base + depth);
                column = room.margin + (base + depth) * room.indent;
            } else if word.has_space_before || index == 0 {
                text.push(' ');
                column += 1;
            }
            text += word.text;
            starts_line = word.text == "," && brackets.last() == Some(&true);
            if let Some(closer) = word.closed_by {
                // A comma or the end of the tag may follow.
                let after = if is_output || depth > 0 {
                    1
                } else {
                    1 + self.closer.len()
                };
                let needed = self.words[closer].offset + 1 - word.offset + after;
                starts_line =
                    column + needed > room.width && closer > index + 1 && depth < MAX_BROKEN_DEPTH;
                brackets.push(starts_line);
                depth += usize::from(starts_line);
            }
            column += width(word.text);
        }
        text + &if is_output {
            new_line(0)
        } else {
            " ".to_owned()
        } + self.closer
    }
}

/// Python's style. `bracket` is the innermost one that is open.
fn has_space(before: &[&str], word: &str, bracket: Option<&str>) -> bool {
    let previous = before[before.len() - 1];
    let is_sign =
        matches!(previous, "-" | "+" | "*" | "**") && !ends_operand(&before[..before.len() - 1]);
    match (previous, word) {
        // `1 .real` must not become `1.real`.
        (_, ".") => previous.starts_with(|it: char| it.is_ascii_digit()),
        ("(" | "[" | "{" | ".", _) | (_, ")" | "]" | "}" | "," | ":") => false,
        (":", _) => bracket != Some("["),
        ("=", _) | (_, "=") => bracket.is_none(),
        (_, "(" | "[") if ends_operand(before) => false,
        _ => !is_sign,
    }
}

fn ends_operand(words: &[&str]) -> bool {
    match words {
        [] => false,
        [.., ".", _] => true,
        [.., last] => {
            !KEYWORDS.contains(last)
                && last.ends_with(|it: char| it.is_alphanumeric() || "_'\")]}".contains(it))
        }
    }
}
