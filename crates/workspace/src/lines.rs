//! Lines and columns. A line ends at LF, CRLF or a lone CR.

use ropey::Rope;
use std::borrow::Cow;
use std::ops::Range;

use serde::Serialize;

/// Both start at 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub struct LineIndex<'a> {
    text: &'a str,
    /// Where each line starts.
    starts: Vec<usize>,
    /// It counts characters in logarithmic time, however long a line is. ASCII needs none.
    rope: Option<Rope>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> LineIndex<'a> {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\r', b'\n', bytes)
            .filter(|at| !bytes[*at..].starts_with(b"\r\n"));
        LineIndex {
            text,
            starts: std::iter::once(0).chain(ends.map(|at| at + 1)).collect(),
            rope: (!text.is_ascii()).then(|| Rope::from_str(text)),
        }
    }

    pub fn position(&self, offset: impl Into<usize>) -> Position {
        let offset = offset.into().min(self.text.len());
        let line = self.starts.partition_point(|start| *start <= offset);
        let start = self.starts[line - 1];
        let before = match &self.rope {
            Some(rope) => rope.byte_to_char(offset) - rope.byte_to_char(start),
            None => offset - start,
        };
        Position {
            line,
            column: before + 1,
        }
    }

    /// The bytes of a line, without its line end. The first line is 1.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = self.starts[line - 1];
        let end = self.starts.get(line).copied().unwrap_or(self.text.len());
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }
}

fn line_ends(text: &str) -> impl Iterator<Item = LineEnd> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\r', b'\n', bytes).filter_map(move |at| match bytes[at] {
        b'\n' if at > 0 && bytes[at - 1] == b'\r' => Some(LineEnd::CrLf),
        b'\n' => Some(LineEnd::Lf),
        b'\r' if bytes.get(at + 1) != Some(&b'\n') => Some(LineEnd::Cr),
        _ => None,
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// What new lines in a text should end with. It is LF if any line ends so, as that one may be inside a string.
    pub fn of(text: &str) -> LineEnd {
        let mut ends = line_ends(text);
        let first = ends.next().unwrap_or(LineEnd::Lf);
        if first == LineEnd::Lf || ends.any(|end| end == LineEnd::Lf) {
            LineEnd::Lf
        } else {
            first
        }
    }

    /// The text with this in place of each bare LF.
    pub fn apply(self, text: &str) -> Cow<'_, str> {
        let replacement = match self {
            LineEnd::Lf => return text.into(),
            LineEnd::CrLf => "\r\n",
            LineEnd::Cr => "\r",
        };
        let pieces = text
            .split_inclusive('\n')
            .flat_map(|line| match line.strip_suffix('\n') {
                Some(body) if !body.ends_with('\r') => [body, replacement],
                _ => [line, ""],
            });
        Cow::Owned(pieces.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_under_each_line_end() {
        let text = format!("a\r\nb\rc\n{}x", "é😀".repeat(200));
        let index = LineIndex::new(&text);
        let at = |letter| index.position(text.find(letter).unwrap());
        assert_eq!(
            ['b', 'c', 'x'].map(at).map(|it| (it.line, it.column)),
            [(2, 1), (3, 1), (4, 401)]
        );
        assert_eq!(
            [1, 2, 3].map(|line| &text[index.line(line)]),
            ["a", "b", "c"]
        );
    }

    #[test]
    fn new_lines_follow_the_file() {
        assert_eq!(
            LineEnd::of("a\r\nb\r\n").apply("a\r\nnew\nb\r\n"),
            "a\r\nnew\r\nb\r\n"
        );
        assert_eq!(LineEnd::of("a\rb").apply("a\rnew\nb"), "a\rnew\rb");
        assert_eq!(
            LineEnd::of("a\r\n'b\nc'").apply("x\r\n'b\nc'"),
            "x\r\n'b\nc'"
        );
    }
}
