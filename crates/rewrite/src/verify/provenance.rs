//! Which text of an edited statement was there before, and where.

use syntax::{TextEdit, TextRange, TextSize};

use crate::editor::{Move, covers, in_order, merged};

pub(super) struct Provenance {
    /// The old text that is left, whether it moved or not, in the order of the new text.
    pieces: Vec<Move>,
    /// The same, in the order of the old text.
    survivors: Vec<TextRange>,
    /// What each edit wrote, in the new text.
    written: Vec<TextRange>,
    /// Where offsets in the new text count from.
    base: TextSize,
}

impl Provenance {
    /// `None` if the edits overlap or do not fit the text.
    pub fn new(text: &str, edits: &[TextEdit], moves: &[Move]) -> Option<Provenance> {
        let mut pieces = moves.to_vec();
        let mut written = Vec::new();
        let mut old = TextSize::new(0);
        let mut new = TextSize::new(0);
        for edit in in_order(edits) {
            text.get(std::ops::Range::<usize>::from(edit.range))?;
            let kept = TextRange::at(old, edit.range.start().checked_sub(old)?);
            pieces.push(Move {
                from: kept,
                to: new,
            });
            written.push(TextRange::at(new + kept.len(), TextSize::of(&edit.text)));
            (old, new) = (
                edit.range.end(),
                new + kept.len() + TextSize::of(&edit.text),
            );
        }
        pieces.push(Move {
            from: TextRange::new(old, TextSize::of(text)),
            to: new,
        });
        pieces.retain(|piece| !piece.from.is_empty());
        pieces.sort_by_key(|piece| piece.to);
        let survivors = merged(pieces.iter().map(|piece| piece.from).collect());
        Some(Provenance {
            pieces,
            survivors,
            written,
            base: 0.into(),
        })
    }

    /// An edit may leave a comment or a space in front of the statement.
    pub fn count_from(&mut self, base: TextSize) {
        self.base = base;
    }

    /// Where the byte at an offset of the new text was.
    pub fn old_offset(&self, new: TextSize) -> Option<TextSize> {
        let new = new + self.base;
        let piece = self.pieces[..self.pieces.partition_point(|piece| piece.to <= new)].last()?;
        (new - piece.to < piece.from.len()).then(|| piece.from.start() + (new - piece.to))
    }

    /// The offset of a byte of the old text, if that is still there.
    pub fn surviving(&self, old: TextSize) -> Option<TextSize> {
        covers(&self.survivors, TextRange::at(old, 1.into())).then_some(old)
    }

    pub fn touches_edit(&self, new: TextRange) -> bool {
        let new = new + self.base;
        self.written
            .get(self.written.partition_point(|it| it.end() < new.start()))
            .is_some_and(|it| it.start() <= new.end())
    }
}
