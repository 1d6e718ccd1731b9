//! Parses a changed text by parsing only the statements that the change touches.

use rowan::GreenNode;

use crate::SyntaxKind::{SEMICOLON, SOURCE_FILE};
use crate::parse::{Parse, parse_as, parse_part};
use crate::{TextRange, TextSize};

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
        let mut before = (0, TextSize::new(0));
        let mut after = None;
        let mut end = TextSize::new(0);
        for (count, child) in (1..).zip(self.green.children()) {
            end += child.text_len();
            if child.kind().0 == SEMICOLON as u16 && end <= dirty.start() {
                before = (count, end);
            } else if child.kind().0 == SEMICOLON as u16 && end > dirty.end() {
                after = Some((count, end));
                break;
            }
        }
        let ((first, start), (last, end)) =
            (before, after.unwrap_or((self.green.children().len(), end)));
        let (part, stands_alone) = parse_part(crate::lex(
            &new[start.into()..new.len() - (old.len() - usize::from(end))],
            self.grammar,
        ));
        let is_ended = part
            .green
            .children()
            .next_back()
            .is_some_and(|child| child.kind().0 == SEMICOLON as u16);
        if after.is_some() && !(stands_alone && is_ended) || first > 0 && !stands_alone {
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
        let children = self
            .green
            .children()
            .take(first)
            .chain(part.green.children())
            .chain(self.green.children().skip(last));
        let children: Vec<_> = children.map(|child| child.to_owned()).collect();
        Some(Parse {
            green: GreenNode::new(rowan::SyntaxKind(SOURCE_FILE as u16), children),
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
