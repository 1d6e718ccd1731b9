//! Holds each line on which a rendered `--` comment may be open.
//!
//! Text that is joined to such a line would become part of the comment, and text that is split from it would become
//! code. The rendered line ends at the first line end that no `-` trims, on every path through the branches and loops.

use rustc_hash::FxHashSet;

use template::outline::{BlockKind, Output, Role};

use super::{Pin, hold_line, is_trimmed};
use crate::text::{Kind, Text};

/// A block that the walk is in. Each flag says whether a comment may be open there.
struct Scope {
    /// The index of its first tag.
    tag: usize,
    kind: BlockKind,
    at_start: bool,
    at_end: bool,
}

pub(super) fn pin(text: &Text<'_>, pins: &mut [Pin]) {
    // A loop's body can follow its own end, which only a second walk can take into account.
    let mut loops = FxHashSet::default();
    loop {
        let known = loops.len();
        walk(text, &mut loops, pins);
        if loops.len() == known {
            return;
        }
    }
}

/// `loops` holds the first tags of the loops whose body may end in an open comment.
fn walk(text: &Text<'_>, loops: &mut FxHashSet<usize>, pins: &mut [Pin]) {
    let mut scopes: Vec<Scope> = Vec::new();
    let mut is_open = false;
    for (index, lexeme) in text.lexemes.iter().enumerate() {
        if is_open && !is_trimmed(text, index) {
            // The printer ends the line after a written comment anyway.
            if text.lexemes[index - 1].kind != Kind::LineComment {
                hold_line(text, index, pins);
            }
            is_open = !text.starts_line(index);
        }
        is_open |= lexeme.kind == Kind::LineComment;
        for tag in lexeme.tags.clone() {
            match text.tags[tag].role {
                Role::Value(Output::Any) if lexeme.kind != Kind::Value => {}
                // A comment there would cut a name in two.
                Role::Value(Output::Any) if starts_name(text, tag) => {}
                Role::Value(Output::Any) => is_open = true,
                Role::Open(kind) => {
                    scopes.push(Scope {
                        tag,
                        kind,
                        at_start: is_open,
                        at_end: false,
                    });
                    is_open |= loops.contains(&tag);
                }
                Role::Jump if is_open => {
                    if let Some(scope) = scopes.iter_mut().rfind(|it| it.kind == BlockKind::For) {
                        scope.at_end = true;
                    }
                }
                Role::Middle if let Some(scope) = scopes.last_mut() => {
                    scope.at_end |= is_open;
                    is_open = scope.at_start;
                }
                Role::Close if let Some(scope) = scopes.pop() => {
                    is_open |= scope.at_end;
                    if is_open && scope.kind == BlockKind::For {
                        loops.insert(scope.tag);
                    }
                    is_open |= scope.at_start;
                }
                _ => {}
            }
        }
        is_open |= lexeme.kind == Kind::LineComment;
    }
}

/// Whether a name goes on after a tag, as in `{{ kind }}_id` or `{{ schema }}.orders`.
fn starts_name(text: &Text<'_>, tag: usize) -> bool {
    let after = &text.source[text.tags[tag].range.end().into()..];
    after.starts_with(|it: char| it.is_alphanumeric() || it == '_' || it == '.')
}
