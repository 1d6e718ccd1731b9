//! Measures how much of a line each group needs.

use std::ops::Range;

use super::{flat_text, width};
use crate::document::{Document, Gap, Item};
use crate::pins::Line;
use crate::text::Kind;

/// The width of something that cannot stand on one line.
const ENDLESS: usize = usize::MAX / 4;

/// For each `Open`, the width of its group on one line, and of what follows up to the next place to break.
pub(super) fn needed(document: &Document<'_>) -> Vec<usize> {
    let mut needed = vec![0; document.items.len()];
    // Going backwards: for each group being passed, its width so far and that of what follows it.
    let mut groups: Vec<(usize, usize)> = Vec::new();
    let mut until_break = 0;
    for (index, item) in document.items.iter().enumerate().rev() {
        let own = match item {
            Item::Token { lexeme, .. } | Item::Unparsed { lexeme } => {
                let own = lexeme_width(document, *lexeme);
                until_break += own;
                own
            }
            Item::Gap { gap, pieces } => {
                let is_held = document.pins[pieces.start..=pieces.end]
                    .iter()
                    .all(|pin| pin.line == Line::NoBreak);
                let own = gap_width(document, *gap, pieces.clone(), is_held);
                let can_break =
                    own == ENDLESS || !is_held && !matches!(gap, Gap::None | Gap::Space);
                until_break = if can_break {
                    trailing_width(document, pieces.clone())
                } else {
                    until_break + own
                };
                own
            }
            Item::Close => {
                groups.push((0, until_break));
                0
            }
            Item::Open => {
                let (inside, after) = groups.pop().unwrap_or_default();
                needed[index] = inside + after;
                inside
            }
            Item::Indent | Item::Dedent => 0,
        };
        if let Some((inside, _)) = groups.last_mut() {
            *inside = (*inside + own).min(ENDLESS);
        }
    }
    needed
}

/// Of its first line.
fn lexeme_width(document: &Document<'_>, lexeme: usize) -> usize {
    let text = flat_text(document, lexeme);
    width(text.split('\n').next().unwrap_or_default())
}

fn gap_width(document: &Document<'_>, gap: Gap, pieces: Range<usize>, is_held: bool) -> usize {
    let text = document.text;
    let is_pinned = document.pins[pieces.start..=pieces.end]
        .iter()
        .any(|pin| pin.line == Line::Break);
    let ends_line =
        |piece: usize| text.lexemes[piece].kind == Kind::LineComment || text.starts_line(piece);
    if is_pinned || pieces.clone().any(ends_line) {
        return ENDLESS;
    }
    let own = match gap {
        Gap::None | Gap::Soft | Gap::Closing => 0,
        Gap::Space | Gap::Line => 1,
        _ if is_held => 1,
        Gap::Hard | Gap::Telling | Gap::Blank | Gap::Statement | Gap::End => return ENDLESS,
    };
    own + pieces_width(document, pieces)
}

/// Of the pieces of a gap that stay on the line of the token before it.
fn trailing_width(document: &Document<'_>, pieces: Range<usize>) -> usize {
    let stays = |piece: &usize| {
        document.pins[*piece].line != Line::Break && !document.text.starts_line(*piece)
    };
    pieces_width(
        document,
        (pieces.start..document.break_place(pieces)).take_while(stays),
    )
}

/// A comment may run past the width, so it does not count.
fn pieces_width(document: &Document<'_>, pieces: impl Iterator<Item = usize>) -> usize {
    let text = document.text;
    let code = pieces
        .filter(|piece| !matches!(text.lexemes[*piece].kind, Kind::Aside | Kind::LineComment));
    code.map(|piece| lexeme_width(document, piece) + 1).sum()
}
