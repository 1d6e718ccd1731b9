//! A SQLMesh model or audit, as the engine gets it.
//!
//! The `MODEL` block goes, and the query becomes the view by which other models read it. Macros become holes. SQLMesh
//! translates the rest with sqlglot, so what that rewrites for Trino, such as `::`, is rewritten here too.

use super::{Token, patch, tokens};
use crate::{Patch, UNKNOWN};

/// Statements that only mark a block.
const MARKERS: &[&str] = &[
    "jinja_query_begin",
    "jinja_statement_begin",
    "jinja_end",
    "on_virtual_update_begin",
    "on_virtual_update_end",
];
/// The macros that stand for a clause's keyword if their condition holds.
const CLAUSE_MACROS: [(&str, &str); 7] = [
    ("with", "WITH"),
    ("join", ""),
    ("where", "WHERE"),
    ("group_by", "GROUP BY"),
    ("having", "HAVING"),
    ("order_by", "ORDER BY"),
    ("limit", "LIMIT"),
];
/// sqlglot's names for Trino's types.
const TYPES: [(&str, &str); 9] = [
    ("text", "varchar"),
    ("string", "varchar"),
    ("float", "real"),
    ("bool", "boolean"),
    ("long", "bigint"),
    ("binary", "varbinary"),
    ("datetime", "timestamp"),
    ("timestampntz", "timestamp"),
    ("timestamptz", "timestamp with time zone"),
];
/// A bracket after one of these is no call.
const KEYWORDS: &[&str] = &[
    "all", "and", "between", "by", "case", "distinct", "else", "from", "having", "in", "like",
    "not", "on", "or", "select", "then", "when", "where",
];

pub(super) fn has_header(text: &str) -> bool {
    let mut first = tokens(text, 0);
    first
        .next()
        .is_some_and(|it| it.is_any(&["model", "audit", "metric"]))
        && first.next().is_some_and(|it| it.is("("))
}

pub(super) fn patches(text: &str) -> Vec<Patch> {
    let all: Vec<Token<'_>> = tokens(text, 0).collect();
    let mut patches = Vec::new();
    let mut header = None;
    for whole in all.split_inclusive(|it| it.is(";")) {
        let mut statement = whole;
        let is_header = matches!(whole, [word, open, ..] if word.is_any(&["model", "audit", "metric"]) && open.is("("));
        if is_header {
            // With a bracket missing, the parser reports the block.
            let Some(close) = closer(whole, 1) else {
                continue;
            };
            header = Some(&whole[2..close]).filter(|_| whole[0].is("model"));
            patches.push(patch(whole[0].start, whole[close].end(), ""));
            statement = &whole[close + 1..];
        }
        let (Some(first), Some(last)) = (statement.first(), statement.last()) else {
            continue;
        };
        let is_query = first.is_any(&["select", "with", "("])
            || first.is("@") && statement.get(1).is_some_and(|it| it.is("with"));
        if !is_query && (first.is("@") || first.is_any(MARKERS)) || has_other_syntax(statement) {
            patches.push(patch(first.start, last.end(), ""));
            continue;
        }
        if is_query && let Some(name) = header.take().and_then(|it| view_name(text, it, statement))
        {
            patches.push(patch(
                first.start,
                first.start,
                format!("CREATE OR REPLACE VIEW {name} AS "),
            ));
        }
        translate(statement, &mut patches);
    }
    patches.sort_by_key(|it| (it.range.start(), !it.range.is_empty()));
    patches
}

/// `None` unless the model's columns are those of its query.
fn view_name<'a>(text: &'a str, header: &[Token<'_>], query: &[Token<'_>]) -> Option<&'a str> {
    let mut name = None;
    let mut at = 0;
    while let Some(key) = header.get(at) {
        let end = find_outside_brackets(header, at, |it| it.is(","));
        let value = header.get(at + 1..end).unwrap_or_default();
        let adds_columns = value
            .first()
            .is_some_and(|kind| kind.text.to_lowercase().contains("scd_type"));
        if key.is_any(&["columns", "enabled", "blueprints"]) || key.is("kind") && adds_columns {
            return None;
        } else if key.is("name") {
            name = Some(value);
        }
        at = end + 1;
    }
    let name = name.filter(|parts| parts.iter().all(|it| it.is_name() || it.is(".")))?;
    // An incremental model may read its own table, which a view cannot.
    let is_own = |run: &[Token<'_>]| run.iter().zip(name).all(|(one, other)| one.is(other.text));
    let written = &text[name.first()?.start..name.last()?.end()];
    (!query.windows(name.len()).any(is_own)).then_some(written)
}

/// What sqlglot translates by reshaping the query. Such a statement is not checked.
fn has_other_syntax(statement: &[Token<'_>]) -> bool {
    statement.windows(3).any(|run| {
        run[0].is("*") && run[1].is_any(&["except", "exclude", "replace"]) && run[2].is("(")
            || run[0].is("distinct") && run[1].is("on")
    })
}

fn translate(statement: &[Token<'_>], patches: &mut Vec<Patch>) {
    // Where the operand of the last cast began, and the token after its type.
    let mut last_cast = None;
    // For each token so far, the first of those that are replaced together with it.
    let mut run_starts: Vec<usize> = Vec::new();
    let mut at = 0;
    while let Some(token) = statement.get(at) {
        let mut next = at + 1;
        if token.is("@") && next < statement.len() {
            next = macro_end(statement, at);
            let keyword = CLAUSE_MACROS
                .iter()
                .find(|(name, _)| statement[at + 1].is(name) && next > at + 2);
            let text = keyword.map_or(UNKNOWN.into(), |(_, keyword)| keyword.to_string());
            patches.push(patch(token.start, statement[next - 1].end(), text));
        } else if token.is("::") && at > 0 && statement.get(next).is_some_and(|it| it.is_name()) {
            let start = last_cast.filter(|(_, end)| *end == at).map_or_else(
                || run_starts[operand_start(statement, at)],
                |(start, _)| start,
            );
            next = type_end(statement, at + 1);
            last_cast = Some((start, next));
            let name = statement[at + 1];
            let renamed = TYPES.iter().find(|(other, _)| name.is(other));
            let end = statement[next - 1].end();
            patches.push(patch(
                statement[start].start,
                statement[start].start,
                " CAST(",
            ));
            patches.push(patch(token.start, token.end(), " AS "));
            patches.extend(renamed.map(|(_, own)| patch(name.start, name.end(), *own)));
            // A column keeps its name through a cast.
            let is_column = statement[at - 1].is_name()
                && statement[start..at]
                    .iter()
                    .all(|it| it.is_name() || it.is("."));
            let is_item = statement
                .get(next)
                .is_none_or(|it| it.is_any(&[",", "from"]))
                && is_in_select_list(statement, start);
            let keeps_name = is_column
                && is_item
                && !statement[at - 1].text.starts_with(char::is_numeric)
                && !statement[at - 1].is_any(&["null", "end"]);
            patches.push(patch(
                end,
                end,
                if keeps_name {
                    format!(") AS {}", statement[at - 1].text)
                } else {
                    ")".into()
                },
            ));
        } else if token.is(",")
            && statement
                .get(next)
                .is_some_and(|it| it.is_any(&["from", ")"]))
        {
            patches.push(patch(token.start, token.end(), " "));
        } else if token.is("ilike") {
            patches.push(patch(token.start, token.end(), "LIKE"));
        } else if token.is("qualify")
            && statement
                .get(next)
                .is_some_and(|it| it.is_name() && !it.is_any(&["from", "as"]))
        {
            next = find_outside_brackets(statement, at, |it| {
                it.is_any(&[")", ";", "order", "limit", "union", "except", "intersect"])
            });
            patches.push(patch(
                token.start,
                statement[next - 1].end(),
                format!(" {UNKNOWN} "),
            ));
        }
        run_starts.resize(next, at);
        at = next;
    }
}

/// Whether an item of a select list starts at a token.
fn is_in_select_list(statement: &[Token<'_>], start: usize) -> bool {
    let mut at = start;
    while let Some(before) = at.checked_sub(1) {
        at = match statement[before] {
            it if it.is_any(&["select", "distinct"]) => return true,
            it if it.is_any(&["(", "[", "by", "from"]) || at == start && !it.is(",") => {
                return false;
            }
            _ => opener(statement, before).unwrap_or(before),
        };
    }
    false
}

/// The token after `@name`, `@name(…)`, `@{name}` or `@'text'`.
fn macro_end(statement: &[Token<'_>], at: usize) -> usize {
    let is_call = statement.get(at + 2).is_some_and(|it| {
        it.is("(")
            && (it.start == statement[at + 1].end()
                || CLAUSE_MACROS
                    .iter()
                    .any(|(name, _)| statement[at + 1].is(name)))
    });
    closer(statement, if is_call { at + 2 } else { at + 1 }).map_or(at + 2, |close| close + 1)
}

/// The token after a type.
fn type_end(statement: &[Token<'_>], name: usize) -> usize {
    let has_size = statement.get(name + 1).is_some_and(|it| it.is("("));
    let end = closer(statement, name + 1)
        .filter(|_| has_size)
        .unwrap_or(name)
        + 1;
    match statement[end..] {
        [with, time, zone, ..]
            if with.is_any(&["with", "without"]) && time.is("time") && zone.is("zone") =>
        {
            end + 3
        }
        [precision, ..] if precision.is("precision") => end + 1,
        _ => end,
    }
}

/// The first token of the operand that ends before `end`.
fn operand_start(statement: &[Token<'_>], end: usize) -> usize {
    let mut start = end - 1;
    loop {
        start = opener(statement, start).unwrap_or(start);
        let first = statement[start];
        let Some(before) = start.checked_sub(1).map(|it| statement[it]) else {
            return start;
        };
        let goes_on = match first {
            _ if before.is_any(&[".", "@"]) || first.is_any(&[".", "over", "filter"]) => true,
            _ if first.is("(") => before.is_name() && !before.is_any(KEYWORDS),
            _ if first.is("[") => true,
            _ => first.text.starts_with('\'') && before.is_any(&["date", "timestamp", "time"]),
        };
        if !goes_on {
            return start;
        }
        start -= 1;
    }
}

const PAIRS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("case", "end")];

/// The token that closes the one at `open`.
fn closer(tokens: &[Token<'_>], open: usize) -> Option<usize> {
    let (opening, closing) = PAIRS
        .iter()
        .find(|(it, _)| tokens.get(open).is_some_and(|token| token.is(it)))?;
    partner(tokens, open..tokens.len(), opening, closing)
}

/// The token that opens the one at `close`.
fn opener(tokens: &[Token<'_>], close: usize) -> Option<usize> {
    let (opening, closing) = PAIRS.iter().find(|(_, it)| tokens[close].is(it))?;
    partner(tokens, (0..=close).rev(), closing, opening)
}

fn partner(
    tokens: &[Token<'_>],
    mut way: impl Iterator<Item = usize>,
    own: &str,
    other: &str,
) -> Option<usize> {
    let mut depth = 0;
    way.find(|at| {
        depth += i32::from(tokens[*at].is(own)) - i32::from(tokens[*at].is(other));
        depth == 0
    })
}

/// The first token after `from` that is wanted and in no bracket that opens on the way, or else the end.
fn find_outside_brackets(
    tokens: &[Token<'_>],
    from: usize,
    is_wanted: impl Fn(Token<'_>) -> bool,
) -> usize {
    let mut at = from + 1;
    while tokens.get(at).is_some_and(|it| !is_wanted(*it)) {
        at = closer(tokens, at).unwrap_or(at) + 1;
    }
    at
}
