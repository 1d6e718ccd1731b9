//! The repairs to try for an ordinary slip, the likeliest first.

use super::draft::{Draft, Edit, Repair};
use super::is_clause_start;
use super::wording::{self, describe, spell};
use crate::SyntaxKind::{self, *};
use crate::input::{Token, same_level};
use crate::lexer::Lexed;
use crate::parser::{Failure, Wanted, is_name};
use crate::quote::delimit;
use crate::{SyntaxError, T};

fn repair(edits: impl Into<Vec<Edit>>, error: SyntaxError) -> Repair {
    Repair {
        edits: edits.into(),
        error,
        is_certain: false,
    }
}

/// Changes of one token. The slip may lie a little before the failure: the `FORM` of `SELECT a FORM t` is an alias.
pub(super) fn candidates(draft: &Draft, failure: Failure) -> Vec<Repair> {
    let at = failure.at;
    let back = |count: usize| (at.saturating_sub(count)..=at).rev();
    let unclosed = draft.unclosed_brackets();
    let mut all: Vec<Repair> = back(2)
        .flat_map(|index| misspellings(draft, index))
        .collect();
    all.extend(back(3).filter_map(|index| unfinished(draft, index)));
    if failure.wanted != Wanted::End {
        all.push(repair([Edit::Excuse(at)], wording::missing(draft, failure)));
    }
    if matches!(failure.wanted, Wanted::Thing(_)) {
        all.push(repair(
            [Edit::Supply(at, IDENT)],
            wording::missing(draft, failure),
        ));
    }
    if draft.kind(at.wrapping_sub(1)) == T![,]
        && draft.kind(at) != T![,]
        && draft.kind(at).is_reserved()
    {
        all.push(repair(
            [Edit::Skip(at - 1..at)],
            wording::missing(draft, failure),
        ));
    }
    if unclosed > 0 {
        let close = |index| {
            repair(
                [Edit::Supply(index, T![')'])],
                wording::unclosed_bracket(draft, index, T![')']),
            )
        };
        all.extend(back(5).map(close));
    }
    all.extend(back(1).filter_map(|index| reserved_word(draft, index)));
    let is_stray = matches!(draft.kind(at), UNKNOWN | T![')'])
        || draft.is_word(at, draft.text(at.wrapping_sub(1)));
    all.extend(is_stray.then(|| stray(draft, at)).flatten());
    all.extend(back(1).filter_map(|index| supply(draft, index, T![,], "a comma")));
    if unclosed < 0 {
        all.extend(back(2).filter_map(|index| supply(draft, index, T!['('], "`(`")));
    }
    all.extend(supply(draft, at, T![is], "IS"));
    all.extend(supply(draft, at, T![by], "BY"));
    all.extend(supply(draft, at, T![over], "OVER"));
    all.extend(supply(draft, at, T![and], "an operator such as AND"));
    if at < draft.end() {
        all.push(repair(
            [Edit::Skip(at..at + 1)],
            wording::unexpected(draft, failure),
        ));
    }
    all.extend(supply(draft, at, T![+], "an operator"));
    for keyword in [
        T![from],
        T![where],
        T![select],
        T![on],
        T![join],
        T![case],
        T![when],
        T![order],
        T![group],
        T![with],
    ] {
        all.extend(back(2).filter_map(|index| supply(draft, index, keyword, &spell(keyword))));
    }
    for index in back(2).skip(1) {
        let is_comma = draft.kind(index) == T![,];
        let blamed_on_failure = || {
            repair(
                [Edit::Skip(index..index + 1)],
                wording::unexpected(draft, failure),
            )
        };
        all.push(
            stray(draft, index)
                .filter(|_| is_comma)
                .unwrap_or_else(blamed_on_failure),
        );
    }
    all
}

/// Skips from the failure to ever later places where the grammar might find its feet.
pub(super) fn skips(draft: &Draft, failure: Failure) -> Vec<Repair> {
    const MOST: usize = 24;
    let is_foothold = |&index: &usize| {
        let kind = draft.kind(index);
        index <= failure.at + 3
            || is_clause_start(kind)
            || matches!(
                kind,
                T![,] | T![')'] | T![']'] | T![;] | T![and] | T![or] | T![on] | T![as]
            )
            || matches!(kind, T![when] | T![then] | T![else] | T![end])
            || crate::grammar::is_statement_start(kind) && kind.is_reserved()
    };
    let start =
        failure.at + usize::from(matches!(draft.kind(failure.at), T![')'] | T![']'] | T![;]));
    let (commas, others): (Vec<_>, Vec<_>) = (same_level(&draft.tokens, start).filter(is_foothold))
        .filter(|&index| index > failure.at)
        .partition(|&index| draft.kind(index) == T![,]);
    let mut ends: Vec<usize> = commas
        .into_iter()
        .take(3)
        .chain(others.into_iter().take(MOST))
        .collect();
    ends.sort_unstable();
    ends.into_iter()
        .map(|end| skip(draft, failure, end))
        .collect()
}

pub(super) fn skip(draft: &Draft, failure: Failure, end: usize) -> Repair {
    repair(
        [Edit::Skip(failure.at..end), Edit::Excuse(end)],
        wording::unexpected(draft, failure),
    )
}

/// Whether a query after `token` may be the right side of a set operation, and not a new statement.
pub(super) fn resembles_set_operator(token: &Token, lexed: &Lexed) -> bool {
    token.kind == IDENT && {
        let word = token.text(lexed).to_ascii_uppercase();
        word == "MINUS"
            || ["UNION", "EXCEPT", "INTERSECT"]
                .iter()
                .any(|operator| strsim::osa_distance(&word, operator) == 1)
    }
}

fn misspellings(draft: &Draft, index: usize) -> Vec<Repair> {
    let kind = draft.kind(index);
    let word = draft.text(index);
    if !is_name(kind) || kind == QUOTED_IDENT || !(2..=20).contains(&word.len()) {
        return Vec::new();
    }
    let upper = word.to_ascii_uppercase();
    let tolerance = if word.len() > 5 { 2 } else { 1 };
    let mut near: Vec<(usize, SyntaxKind, &str)> = SyntaxKind::keywords()
        .filter(|&(keyword, spelling)| {
            keyword != kind && spelling.len().abs_diff(word.len()) <= tolerance
        })
        .filter(|(_, spelling)| {
            spelling
                .bytes()
                .filter(|c| !upper.as_bytes().contains(c))
                .count()
                <= tolerance
        })
        .map(|(keyword, spelling)| (strsim::osa_distance(&upper, spelling), keyword, spelling))
        .filter(|&(distance, ..)| distance <= tolerance)
        .collect();
    near.sort_unstable();
    let suggest = |(_, keyword, spelling): (usize, SyntaxKind, &str)| {
        let range = draft.range(index);
        let text = if word.bytes().any(|c| c.is_ascii_uppercase()) {
            spelling.into()
        } else {
            spelling.to_lowercase()
        };
        let error = SyntaxError::new(
            range,
            format!("unexpected `{word}`; did you mean {spelling}?"),
        );
        repair(
            [Edit::ReadAs(index, keyword)],
            error.with_fix(format!("Change to {spelling}"), [(range, text)], false),
        )
    };
    near.into_iter().map(suggest).collect()
}

/// The word at `index` was taken for the name that is still to be typed: `WHERE t. LIMIT 1`, `ORDER BY LIMIT 1`.
fn unfinished(draft: &Draft, index: usize) -> Option<Repair> {
    let is_after_dot = draft.kind(index.checked_sub(1)?) == T![.] && !draft.is_joined(index - 1);
    let is_clause_word = is_clause_start(draft.kind(index)) && is_name(draft.kind(index));
    if !is_after_dot && !is_clause_word {
        return None;
    }
    let error = wording::missing(
        draft,
        Failure {
            at: index,
            wanted: Wanted::Thing(if is_after_dot { "a name" } else { "something" }),
        },
    );
    Some(repair([Edit::Supply(index, IDENT)], error))
}

fn reserved_word(draft: &Draft, index: usize) -> Option<Repair> {
    let range = draft.range(index);
    let word = draft.text(index);
    if !draft.kind(index).is_reserved() || SyntaxKind::from_keyword(word).is_none() {
        return None;
    }
    let error = SyntaxError::new(
        range,
        format!("`{word}` is a reserved word; as a name it needs double quotes"),
    );
    Some(repair(
        [Edit::ReadAs(index, IDENT)],
        error.with_fix("Quote the name", [(range, delimit(word))], false),
    ))
}

fn stray(draft: &Draft, index: usize) -> Option<Repair> {
    let range = draft.range(index);
    let found = describe(draft, index);
    let message = match draft.kind(index) {
        EOF => return None,
        T![')'] if draft.unclosed_brackets() < 0 => "this `)` closes nothing".to_owned(),
        _ => format!("{found} does not belong here"),
    };
    let error = SyntaxError::new(range, message).with_fix(
        format!("Remove {found}"),
        [(range, String::new())],
        false,
    );
    Some(repair([Edit::Skip(index..index + 1)], error))
}

fn supply(draft: &Draft, index: usize, kind: SyntaxKind, what: &str) -> Option<Repair> {
    // A text is only taken for a query that lacks its SELECT if it has a FROM.
    let may_lead = || {
        kind == T![select]
            && same_level(&draft.tokens, 0).any(|index| draft.kind(index) == T![from])
    };
    if index == draft.end() || index == 0 && !may_lead() {
        return None;
    }
    let error = SyntaxError::new(
        draft.range(index),
        format!(
            "{what} seems to be missing before {}",
            describe(draft, index)
        ),
    );
    let error = match kind {
        T![,] => error.with_fix(
            "Insert a comma",
            [(draft.after(index - 1), ",".to_owned())],
            false,
        ),
        _ => error,
    };
    Some(repair([Edit::Supply(index, kind)], error))
}
