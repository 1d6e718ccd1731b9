//! Text with positions in the unit that the client counts in.

use ropey::Rope;
use syntax::{TextEdit, TextRange, TextSize};
use tower_lsp::lsp_types as lsp;
use workspace::LineEnd;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// A clone is cheap.
#[derive(Clone)]
pub(crate) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Text {
        Text {
            rope: Rope::from_str(text),
            encoding,
        }
    }

    pub fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub fn is_too_large(&self) -> bool {
        self.rope.len_bytes() as u64 > workspace::MAX_FILE_BYTES
    }

    pub fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::new(self.rope.len_bytes() as u32))
    }

    pub fn apply(&mut self, change: &lsp::TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            return self.rope = Rope::from_str(&change.text);
        };
        let start = self.character(range.start);
        let end = self.character(range.end);
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), &change.text);
    }

    /// A position past the end of its line, or of the text, means that end.
    fn character(&self, position: lsp::Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_chars();
        };
        let line_end = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\n' | '\r'))
            .count();
        let line = line.slice(..line.len_chars() - line_end);
        let units = position.character as usize;
        let column = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(units.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(units.min(line.len_utf16_cu())),
            Encoding::Utf32 => units.min(line.len_chars()),
        };
        self.rope.line_to_char(position.line as usize) + column
    }

    pub fn offset(&self, position: lsp::Position) -> TextSize {
        TextSize::new(self.rope.char_to_byte(self.character(position)) as u32)
    }

    pub fn offsets(&self, range: lsp::Range) -> TextRange {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        TextRange::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: TextSize) -> lsp::Position {
        let character = self
            .rope
            .byte_to_char(usize::from(offset).min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(character);
        let units = |character| match self.encoding {
            Encoding::Utf8 => self.rope.char_to_byte(character),
            Encoding::Utf16 => self.rope.char_to_utf16_cu(character),
            Encoding::Utf32 => character,
        };
        lsp::Position::new(
            line as u32,
            (units(character) - units(self.rope.line_to_char(line))) as u32,
        )
    }

    pub fn range(&self, range: TextRange) -> lsp::Range {
        lsp::Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// New lines end as the text's first does.
    pub fn edits(&self, edits: &[TextEdit]) -> Vec<lsp::TextEdit> {
        let first = self.rope.line(0);
        let line_end = LineEnd::of(&String::from(
            first.slice(first.len_chars().saturating_sub(2)..),
        ));
        edits
            .iter()
            .map(|edit| {
                lsp::TextEdit::new(self.range(edit.range), line_end.apply(&edit.text).into())
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a\r\nb\r\u{2028}é😀x\n";

    #[test]
    fn counts_in_each_encoding() {
        let x = TextSize::new(TEXT.find('x').unwrap() as u32);
        for (encoding, column) in [
            (Encoding::Utf8, 9),
            (Encoding::Utf16, 4),
            (Encoding::Utf32, 3),
        ] {
            let text = Text::new(TEXT, encoding);
            assert_eq!(text.position(x), lsp::Position::new(2, column));
            assert_eq!(text.offset(lsp::Position::new(2, column)), x);
        }
    }

    #[test]
    fn clamps_positions_that_do_not_exist() {
        let text = Text::new(TEXT, Encoding::Utf16);
        let at = |line, column| &TEXT[text.offset(lsp::Position::new(line, column)).into()..];
        assert_eq!(
            [at(0, 99), at(2, 3), at(3, 5), at(99, 0)],
            [&TEXT[1..], "😀x\n", "", ""]
        );
    }
}
