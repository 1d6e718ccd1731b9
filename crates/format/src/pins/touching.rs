//! Keeps together what a tag may render as one token, and apart what it may not.

use template::outline::{BlockKind, Output, Role};

use super::{Pin, is_trimmed, keep_space};
use crate::text::{Block, Kind, Text};

/// No token goes on after one of these.
const LAST_CHARACTERS: [char; 8] = ['(', ')', '[', ']', ',', ';', '=', '*'];
/// No token goes on with one of these.
const FIRST_CHARACTERS: [char; 7] = ['(', ')', '[', ']', ',', ';', '*'];

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl Side {
    /// The lexeme on this side of another, and the index of the white space between them.
    fn step(self, text: &Text<'_>, from: usize) -> Option<(usize, usize)> {
        match self {
            Side::Left => Some((from.checked_sub(1)?, from)),
            Side::Right => (from + 1 < text.lexemes.len()).then_some((from + 1, from + 1)),
        }
    }

    fn is_delimiter(self, text: &Text<'_>, neighbour: usize) -> bool {
        let is_code = matches!(text.lexemes[neighbour].kind, Kind::Code(_));
        is_code
            && match self {
                Side::Left => text.of(neighbour).ends_with(LAST_CHARACTERS),
                Side::Right => text.of(neighbour).starts_with(FIRST_CHARACTERS),
            }
    }

    /// Like [`Side::step`], if nothing parts the two in what is rendered.
    fn touching(self, text: &Text<'_>, from: usize) -> Option<(usize, usize)> {
        let (neighbour, space) = self.step(text, from)?;
        let has_no_space = text.space_before(space).is_empty() || is_trimmed(text, space);
        (has_no_space && !self.is_delimiter(text, neighbour)).then_some((neighbour, space))
    }
}

pub(super) fn pin(text: &Text<'_>, pins: &mut [Pin]) {
    for index in (0..text.lexemes.len()).filter(|index| text.is_tag(*index)) {
        pins[index].keeps_case = true;
        let is_literal = text
            .sole_tag(index)
            .is_some_and(|tag| tag.role == Role::Value(Output::Literal));
        let is_boundary = matches!(text.lexemes[index].kind, Kind::Boundary { .. });
        for side in [Side::Left, Side::Right] {
            if let Some((neighbour, space)) = side.step(text, index) {
                pins[space].needs_space |=
                    !text.space_before(space).is_empty() && !side.is_delimiter(text, neighbour);
            }
            if !is_literal && !is_boundary {
                freeze(text, index, side, pins);
            }
        }
    }
    // A tag at the end of a comment may end a branch that is not rendered, and trim the line end after it.
    for (index, _) in text
        .lexemes
        .iter()
        .enumerate()
        .filter(|(_, it)| it.kind == Kind::LineComment)
    {
        freeze(text, index, Side::Right, pins);
    }
    text.blocks
        .iter()
        .for_each(|block| pin_block(text, block, pins));
}

/// Rendering goes from the left of one of a block's tags to the right of another. Text is joined there only if it touches
/// both, so in `{% if a %}AND b{% endif %}` on a line of its own, space may be added.
fn pin_block(text: &Text<'_>, block: &Block, pins: &mut [Pin]) {
    let touches = |side: Side| -> Vec<bool> {
        block
            .boundaries
            .iter()
            .map(|tag| side.touching(text, *tag).is_some())
            .collect()
    };
    let left = touches(Side::Left);
    let right = touches(Side::Right);
    let any_left = left.contains(&true);
    let any_right = right.contains(&true);
    for (index, tag) in block.boundaries.iter().enumerate() {
        // An `if` goes from its start to any branch, and from any branch to its end.
        let is_if = block.kind == BlockKind::If;
        let leads_to_text = if is_if && index > 0 {
            right[right.len() - 1]
        } else {
            any_right
        };
        let comes_from_text = if is_if && !block.ends_at(index) {
            left[0]
        } else {
            any_left
        };
        if leads_to_text {
            freeze(text, *tag, Side::Left, pins);
        }
        if comes_from_text {
            freeze(text, *tag, Side::Right, pins);
        }
    }
}

/// Keeps all that touches one side of a tag as it is. One token may be several lexemes: `{{ n }}e-3` is a number.
fn freeze(text: &Text<'_>, tag: usize, side: Side, pins: &mut [Pin]) {
    let mut current = tag;
    while let Some((neighbour, space)) = side.touching(text, current) {
        if text.space_before(space).is_empty() {
            keep_space(text, space, pins);
        }
        pins[neighbour].keeps_case = true;
        // Another tag looks after its own far side.
        if text.is_tag(neighbour) {
            return;
        }
        current = neighbour;
    }
}
