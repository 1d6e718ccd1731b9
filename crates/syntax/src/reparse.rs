//! Parses a changed text by parsing only the statements that the change touches.

use crate::SyntaxKind::SEMICOLON;
use crate::parse::{Parse, parse_as, parse_part};
use crate::{SyntaxTree, TextRange, TextSize};

impl Parse {
    /// The same as [`parse_as`] of `new` in the same dialect, given that this is the parse of `old`.
    pub fn reparse(&self, old: &str, new: &str) -> Parse {
        self.splice(old, new)
            .unwrap_or_else(|| parse_as(new, self.grammar))
    }

    fn splice(&self, old: &str, new: &str) -> Option<Parse> {
        // What recovery does may depend on the text around, so only statements without errors are kept.
        let dirty = self
            .errors
            .iter()
            .fold(changed(old, new), |dirty, error| dirty.cover(error.range));
        let mut before = None;
        let mut after = None;
        for (kind, index, end) in self.tree.ends_of_children() {
            let end = TextSize::new(end);
            if kind == SEMICOLON && end <= dirty.start() {
                before = Some((index, end));
            } else if kind == SEMICOLON && end > dirty.end() {
                after = Some((index, end));
                break;
            }
        }
        // The entry at index 0 is the root.
        let (first, start) = before.unwrap_or((1, TextSize::new(0)));
        let (last, end) = after.unwrap_or((self.tree.len(), TextSize::of(old)));
        let (part, stands_alone) = parse_part(crate::lex(
            &new[start.into()..new.len() - (old.len() - usize::from(end))],
            self.grammar,
        ));
        let last_child = part.tree.ends_of_children().last();
        let is_ended = last_child.is_some_and(|(kind, ..)| kind == SEMICOLON);
        if after.is_some() && !(stands_alone && is_ended) || before.is_some() && !stands_alone {
            return None;
        }
        let mut errors = part.errors.to_vec();
        for error in &mut errors {
            error.range += start;
            error
                .fix
                .iter_mut()
                .flat_map(|fix| &mut fix.edits)
                .for_each(|edit| edit.range += start);
        }
        let parts = [
            (&self.tree, 1..first),
            (&part.tree, 1..part.tree.len()),
            (&self.tree, last..self.tree.len()),
        ];
        Some(Parse {
            tree: SyntaxTree::join(new, &parts),
            errors: errors.into(),
            grammar: self.grammar,
        })
    }
}

/// The bytes of `old` that lie between what the two texts begin and end with.
fn changed(old: &str, new: &str) -> TextRange {
    // Whole blocks compare many times faster than bytes, and the range need not be the smallest.
    const BLOCK: usize = 16;
    let old = old.as_bytes();
    let new = new.as_bytes();
    let start = BLOCK
        * old
            .chunks_exact(BLOCK)
            .zip(new.chunks_exact(BLOCK))
            .take_while(|(a, b)| a == b)
            .count();
    let ends = old[start..]
        .rchunks_exact(BLOCK)
        .zip(new[start..].rchunks_exact(BLOCK));
    let end = old.len() - BLOCK * ends.take_while(|(a, b)| a == b).count();
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
