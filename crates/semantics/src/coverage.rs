//! How much of a file is analysed.

use template::Origin;

use crate::{Db, Skipped, SourceFile, rendering, variants};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Full,
    /// It has a value that is not known, a branch that was not taken or a syntax error.
    Partial,
    None(Skipped),
}

pub fn coverage(db: &Db, file: SourceFile) -> Coverage {
    let rendering = rendering(db, file);
    let mut is_whole = !rendering.has_unseen_text && !rendering.is_cut_short;
    let mut has_read = false;
    let mut has_gaps = false;
    for variant in variants(db, file) {
        let has = |origin| {
            variant
                .rendered
                .map
                .pieces()
                .iter()
                .any(|piece| piece.origin == origin)
        };
        has_gaps |= has(Origin::Hole) || !variant.rendered.unread.is_empty();
        is_whole &= !has_gaps && !has(Origin::QuotedHole) && variant.parse().errors().is_empty();
        has_read |= variant
            .statements
            .iter()
            .any(|it| !variant.rendered.is_unread(it.range));
    }
    match rendering.skipped {
        Some(reason) => Coverage::None(reason),
        None if has_gaps && !has_read => Coverage::None(Skipped::Unknown),
        None if is_whole => Coverage::Full,
        None => Coverage::Partial,
    }
}
