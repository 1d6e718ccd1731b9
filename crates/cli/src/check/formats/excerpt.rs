//! The part of a file that is shown with a diagnostic. Its size does not depend on the file's.

use std::ops::Range;

use workspace::LineIndex;

use crate::terminal::harmless;

const MAX_LINES: usize = 6;
const MAX_LINE_BYTES: usize = 160;

/// How much of a long line is shown ahead of the place.
const LEAD_BYTES: usize = 40;

pub struct Excerpt<'a> {
    source: &'a str,
    pub first_line: usize,
    pub text: String,
    /// For each line, the bytes of the source that it shows and where they start in `text`.
    pieces: Vec<(Range<usize>, usize)>,
}

impl<'a> Excerpt<'a> {
    pub fn around(source: &'a str, lines: &LineIndex, range: &Range<usize>) -> Excerpt<'a> {
        let first_line = lines.position(range.start).line;
        let last_line = lines
            .position(range.end)
            .line
            .min(first_line + MAX_LINES - 1);
        let mut excerpt = Excerpt {
            source,
            first_line,
            text: String::new(),
            pieces: Vec::new(),
        };
        for line in (first_line..=last_line).map(|number| lines.line(number)) {
            let lead = if line.len() > MAX_LINE_BYTES {
                range.start.saturating_sub(LEAD_BYTES)
            } else {
                0
            };
            let start = source.floor_char_boundary(lead.max(line.start));
            let end = source.floor_char_boundary(line.end.min(start + MAX_LINE_BYTES));
            excerpt.text += if start > line.start { "…" } else { "" };
            excerpt.pieces.push((start..end, excerpt.text.len()));
            excerpt.text += &harmless(&source[start..end]);
            excerpt.text += if end < line.end { "…\n" } else { "\n" };
        }
        excerpt
    }

    /// Where a range of the source is in the text, if both its ends are shown.
    pub fn find(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let is_shown = |offset| {
            self.pieces
                .iter()
                .any(|(piece, _)| (piece.start..=piece.end).contains(&offset))
        };
        (is_shown(range.start) && is_shown(range.end)).then(|| self.clamp(range))
    }

    /// As much of a range of the source as is shown.
    pub fn clamp(&self, range: &Range<usize>) -> Range<usize> {
        let offset = |offset: usize| {
            let Some((piece, start)) = self.pieces.iter().rfind(|(piece, _)| piece.start <= offset)
            else {
                return 0;
            };
            start
                + harmless(
                    &self.source
                        [piece.start..self.source.floor_char_boundary(offset.min(piece.end))],
                )
                .len()
        };
        offset(range.start)..offset(range.end)
    }
}
