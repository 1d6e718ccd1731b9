//! Text that knows where in a host file each of its characters is written.

use std::ops::Range;

use syntax::{TextRange, TextSize};
use template::{Escapes, Origin, SourceMap};

use crate::Unit;

/// It is a placeholder in any place of the SQL.
const HOLE: &str = "${_}";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapped {
    pub text: String,
    pub map: SourceMap,
}

/// How the source of a string may differ from its value, apart from white space.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spelling {
    /// What may follow a backslash in an escape.
    pub escaped: &'static str,
    /// What is written twice.
    pub doubled: &'static str,
}

pub(crate) const PYTHON_ESCAPES: &str = "\n\r\\'\"abfnrtv01234567xNuU";
/// JSON's and Terraform's are among them.
pub(crate) const YAML_ESCAPES: &str = "\n\r\t \\\"/0abtnvfreN_LPxuU";

pub(crate) fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new(
        TextSize::new(range.start as u32),
        TextSize::new(range.end as u32),
    )
}

/// `None` as a replacement forbids the character.
pub(crate) fn escapes(replacements: &[(char, Option<&str>)]) -> Escapes {
    let owned =
        |(character, written): &(char, Option<&str>)| (*character, written.map(str::to_owned));
    Escapes {
        replacements: replacements.iter().map(owned).collect(),
        ..Escapes::default()
    }
}

/// For a string on one line, in the manner of C.
pub(crate) fn backslash_escapes(quote: char) -> Escapes {
    let escaped_quote = format!("\\{quote}");
    escapes(&[
        ('\\', Some(r"\\")),
        ('\n', Some(r"\n")),
        ('\r', Some(r"\r")),
        ('\t', Some(r"\t")),
        (quote, Some(&escaped_quote)),
    ])
}

impl Mapped {
    pub(crate) fn push(&mut self, text: &str, source: TextRange, origin: Origin) {
        if !text.is_empty() {
            self.text.push_str(text);
            self.map.push(TextSize::of(text), source, origin);
        }
    }

    pub(crate) fn push_hole(&mut self, source: TextRange) {
        self.push(HOLE, source, Origin::Hole);
    }

    pub(crate) fn append(&mut self, other: &Mapped) {
        self.text.push_str(&other.text);
        self.map.append(&other.map);
    }

    pub(crate) fn start(&self) -> TextSize {
        self.map
            .pieces()
            .first()
            .map_or(0.into(), |piece| piece.source.start())
    }

    pub(crate) fn has_hole(&self) -> bool {
        self.map
            .pieces()
            .iter()
            .any(|piece| piece.origin == Origin::Hole)
    }

    /// The same text, where its own source is the text of `outer`.
    pub(crate) fn through(self, outer: &Mapped) -> Mapped {
        Mapped {
            map: self.map.through(&outer.map),
            text: self.text,
        }
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Mapped {
        let mut part = Mapped::default();
        part.push(&self.text[range.clone()], text_range(range), Origin::Copied);
        part.through(self)
    }

    /// A unit of its text, as a unit of its source.
    pub(crate) fn lift(&self, unit: Unit) -> Unit {
        Unit {
            sql: unit.sql.through(self),
            ..unit
        }
    }

    /// Adds the value that a parser gave for a range of the source, by matching the two character by character. `None`
    /// if they do not match.
    pub(crate) fn push_decoded(
        &mut self,
        source: &str,
        range: TextRange,
        value: &str,
        spelling: Spelling,
    ) -> Option<()> {
        let end = usize::from(range.end());
        let mut position = usize::from(range.start());
        for character in value.chars() {
            loop {
                let rest = source.get(position..end)?;
                // A block of YAML at the end of a file gets a line end that is not written.
                if rest.is_empty() && character == '\n' {
                    return Some(());
                }
                let (length, is_match) = step(rest, character, spelling)?;
                position += length;
                if is_match {
                    self.push(
                        character.encode_utf8(&mut [0; 4]),
                        text_range(position - length..position),
                        Origin::Copied,
                    );
                    break;
                }
            }
        }
        Some(())
    }
}

/// How many bytes the first unit of some source has, and whether it gives `wanted`. If not, it gives nothing.
fn step(rest: &str, wanted: char, spelling: Spelling) -> Option<(usize, bool)> {
    let mut characters = rest.chars();
    let first = characters.next()?;
    let second = characters.next();
    match (first, second) {
        ('\\', Some('\n' | '\r')) if spelling.escaped.contains('\n') => {
            Some((if rest[1..].starts_with("\r\n") { 3 } else { 2 }, false))
        }
        ('\\', Some(letter)) if spelling.escaped.contains(letter) => {
            Some((escape_length(rest, letter, wanted)?, true))
        }
        _ if first == wanted && second == Some(first) && spelling.doubled.contains(first) => {
            Some((2, true))
        }
        _ if first == wanted => Some((first.len_utf8(), true)),
        ('\r', Some('\n')) if matches!(wanted, '\n' | ' ') => Some((2, true)),
        // YAML folds a line end into a space, and drops indents.
        ('\n' | '\r', _) if matches!(wanted, '\n' | ' ') => Some((1, true)),
        _ => first.is_ascii_whitespace().then_some((1, false)),
    }
}

fn escape_length(rest: &str, letter: char, value: char) -> Option<usize> {
    Some(match letter {
        'x' => 4,
        // JSON writes a character past the basic plane as two escapes.
        'u' if value.len_utf16() == 2 => 12,
        'u' => 6,
        'U' => 10,
        'N' if rest[2..].starts_with('{') => rest.find('}')? + 1,
        '0'..='7' => {
            1 + rest[1..]
                .bytes()
                .take(3)
                .take_while(|byte| matches!(byte, b'0'..=b'7'))
                .count()
        }
        _ => 2,
    })
}
