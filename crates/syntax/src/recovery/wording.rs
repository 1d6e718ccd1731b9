//! The messages for slips that have no wording of their own.

use text_size::TextRange;

use super::draft::Draft;
use crate::SyntaxKind::{self, *};
use crate::input::Token;
use crate::lexer::Lexed;
use crate::parser::{Failure, Wanted};
use crate::{SyntaxError, T};

pub(super) fn spell(kind: SyntaxKind) -> String {
    let spelling = kind.spelling().unwrap_or_default();
    if kind.is_keyword() {
        spelling.to_owned()
    } else {
        format!("`{spelling}`")
    }
}

/// The token at `index`, for a message.
pub(super) fn describe(draft: &Draft, index: usize) -> String {
    const LONGEST: usize = 40;
    let text = draft.text(index);
    match draft.kind(index) {
        EOF => "the end of the statement".to_owned(),
        STRING | UNICODE_STRING | BINARY_STRING | DOLLAR_STRING => "a string".to_owned(),
        kind if kind.is_reserved() || text.is_empty() => spell(kind),
        UNKNOWN if !text.bytes().all(|c| c.is_ascii_graphic()) => {
            format!(
                "the character U+{:04X}",
                text.chars().next().map_or(0, u32::from)
            )
        }
        _ => {
            let shown: String = text
                .chars()
                .take_while(|c| !c.is_control())
                .take(LONGEST)
                .collect();
            format!(
                "`{shown}{}`",
                if shown.len() < text.len() { "…" } else { "" }
            )
        }
    }
}

fn wanted(wanted: Wanted) -> Option<String> {
    Some(match wanted {
        Wanted::Token(kind) | Wanted::OneOf(&[kind]) => spell(kind),
        Wanted::OneOf([others @ .., last]) => {
            let others: Vec<String> = others.iter().map(|&kind| spell(kind)).collect();
            format!("{} or {}", others.join(", "), spell(*last))
        }
        Wanted::Thing(thing) => thing.to_owned(),
        _ => return None,
    })
}

/// The token at the failure does not belong there.
pub(super) fn unexpected(draft: &Draft, failure: Failure) -> SyntaxError {
    let found = describe(draft, failure.at);
    let message = match wanted(failure.wanted) {
        _ if draft.kind(failure.at) == EOF => return missing(draft, failure),
        // A list or an expression might have gone on as well as closed.
        Some(wanted) if failure.wanted != Wanted::Token(T![')']) => {
            format!("expected {wanted}, found {found}")
        }
        _ => format!(
            "{found} cannot follow {}",
            describe(draft, failure.at.wrapping_sub(1))
        ),
    };
    SyntaxError::new(draft.range(failure.at), message)
}

/// Something is missing in front of the token at the failure.
pub(super) fn missing(draft: &Draft, failure: Failure) -> SyntaxError {
    let at = failure.at;
    let previous = at.wrapping_sub(1);
    if let Wanted::Token(closer @ (T![')'] | T![']'])) = failure.wanted {
        return unclosed_bracket(draft, at, closer);
    }
    let wanted = wanted(failure.wanted).unwrap_or_else(|| "more".to_owned());
    let found = describe(draft, at);
    let range = draft.range(previous);
    match (draft.kind(previous), draft.kind(at)) {
        (T![,], next) if next != T![,] => SyntaxError::new(
            range,
            format!("a comma cannot come right before {found}"),
        )
        .with_fix("Remove the comma", [(range, String::new())], false),
        (T![.], _) | (_, EOF) => SyntaxError::new(
            range,
            format!("expected {wanted} after {}", describe(draft, previous)),
        ),
        _ => SyntaxError::new(draft.range(at), format!("expected {wanted} before {found}")),
    }
}

/// `closer` is missing in front of the token `at`.
pub(super) fn unclosed_bracket(draft: &Draft, at: usize, closer: SyntaxKind) -> SyntaxError {
    let message = format!("expected {} before {}", spell(closer), describe(draft, at));
    let error = match draft.open_bracket(at) {
        Some(opener) if draft.unclosed_brackets() > 0 => SyntaxError::new(
            draft.range(opener),
            format!("this bracket is not closed: {message}"),
        ),
        _ => SyntaxError::new(draft.range(at), message),
    };
    let text = closer.spelling().unwrap_or_default().to_owned();
    error.with_fix(
        format!("Insert {}", spell(closer)),
        [(draft.after(at.saturating_sub(1)), text)],
        false,
    )
}

pub(super) fn missing_semicolon(lexed: &Lexed, last: &Token) -> SyntaxError {
    let range = last.range(lexed);
    let edit = (TextRange::empty(range.end()), ";".to_owned());
    SyntaxError::new(
        range,
        "a `;` is missing between this statement and the next",
    )
    .with_fix("Insert `;`", [edit], false)
}
