//! Adds the spaces that YAML 1.2 asks for and PyYAML does not.
//!
//! People let a list in brackets or a string in quotes go on at the start of a line, and their tools take it. White
//! space means nothing there, so adding some changes no value.

use std::borrow::Cow;

use saphyr_parser::{Marker, ScanError};
use text_size::TextSize;

/// More than any real block is indented.
const INDENT: usize = 64;

/// The text that the parser sees.
pub(crate) struct Spaced<'a> {
    pub text: Cow<'a, str>,
    source_end: TextSize,
    /// The parser counts characters. This has the offset of each in the source, unless the two are the same.
    offsets: Option<Vec<u32>>,
}

impl<'a> Spaced<'a> {
    pub fn new(source: &'a str) -> Spaced<'a> {
        let offsets = || source.char_indices().map(|(at, _)| at as u32).collect();
        Spaced {
            text: source.into(),
            source_end: TextSize::of(source),
            offsets: (!source.is_ascii()).then(offsets),
        }
    }

    pub fn source_offset(&self, marker: Marker) -> TextSize {
        self.offset_of(marker.index())
    }

    fn offset_of(&self, index: usize) -> TextSize {
        match &self.offsets {
            Some(offsets) => offsets
                .get(index)
                .map_or(self.source_end, |at| (*at).into()),
            None => self.source_end.min((index as u32).into()),
        }
    }

    /// `None` unless spaces may mend the error. saphyr's errors differ only in their words.
    pub fn mended(&self, error: &ScanError) -> Option<Spaced<'a>> {
        let characters: Vec<char> = self.text.chars().collect();
        let start = error.marker().index();
        let rest = characters.get(start..)?;
        let starts_line = |at: &usize| match characters[at - 1] {
            '\r' => characters.get(*at) != Some(&'\n'),
            before => before == '\n',
        };
        let line_starts = |length: usize| (start + 1..=start + length).filter(starts_line);
        let places: Vec<usize> = match error.info() {
            "invalid indentation in quoted scalar" => line_starts(quoted_length(rest)).collect(),
            "invalid indentation" | "invalid indentation in flow construct" => {
                let length = rest.iter().position(|it| matches!(it, ']' | '}'))?;
                std::iter::once(start).chain(line_starts(length)).collect()
            }
            _ if rest.first() == Some(&'#') && !characters[..start].last()?.is_whitespace() => {
                vec![start]
            }
            _ => return None,
        };
        let mut text = String::new();
        let mut offsets = Vec::new();
        for (index, character) in characters.iter().enumerate() {
            let spaces = if places.binary_search(&index).is_ok() {
                INDENT
            } else {
                0
            };
            text.extend(std::iter::repeat_n(' ', spaces).chain([*character]));
            offsets.extend(std::iter::repeat_n(
                u32::from(self.offset_of(index)),
                spaces + 1,
            ));
        }
        Some(Spaced {
            text: text.into(),
            source_end: self.source_end,
            offsets: Some(offsets),
        })
    }
}

/// How many characters or bytes stand between an opening quote, which comes first, and its closing one.
pub(crate) fn quoted_length<T: Copy + Into<char>>(text: &[T]) -> usize {
    let at = |index: usize| text.get(index).map(|it| (*it).into());
    let quote = at(0);
    let mut end = 1;
    loop {
        match (quote, at(end), at(end + 1)) {
            (Some('"'), Some('\\'), Some(_)) | (Some('\''), Some('\''), Some('\'')) => end += 2,
            (_, next @ Some(_), _) if next != quote => end += 1,
            _ => return end - 1,
        }
    }
}
