//! The separators and commands of SQL clients and migration tools.

use super::{Token, patch, tokens};
use crate::Patch;

const STATEMENT_WORDS: &[&str] = &[
    "alter",
    "analyze",
    "call",
    "comment",
    "commit",
    "create",
    "deallocate",
    "delete",
    "describe",
    "drop",
    "execute",
    "explain",
    "grant",
    "insert",
    "merge",
    "msck",
    "optimize",
    "prepare",
    "refresh",
    "reset",
    "revoke",
    "rollback",
    "select",
    "set",
    "show",
    "start",
    "truncate",
    "unload",
    "update",
    "use",
    "vacuum",
    "values",
    "with",
    "\\",
];
/// After these, a word `go` is a name.
const BEFORE_OPERAND: &[&str] = &[
    ",", ".", "(", "=", "<", ">", "+", "-", "/", "|", "and", "as", "by", "distinct", "exists",
    "from", "having", "into", "join", "not", "on", "or", "select", "table", "to", "update", "use",
    "view", "where",
];
/// Those of usql and psql that send the statement before them.
const SENDING_COMMANDS: &[&str] = &["g", "go", "gx", "gset", "gexec"];
/// Those of DBeaver and DbVisualizer, after `@`.
const AT_COMMANDS: &[&str] = &["set", "unset", "echo", "export", "include"];

/// Each separator becomes `;`, and each command nothing.
pub fn client_patches(text: &str) -> Vec<Patch> {
    if !may_be_script(text) {
        return Vec::new();
    }
    let changesets = changesets(text);
    let mut changesets = changesets.iter().peekable();
    let mut delimiter = None;
    let mut patches = Vec::new();
    let mut previous: Option<Token<'_>> = None;
    let mut at = 0;
    while let Some(token) = tokens(text, at).next() {
        // A line in a string has been passed over with that.
        while let Some(changeset) = changesets.next_if(|it| it.start < token.start) {
            if changeset.start >= at {
                patches.extend(
                    previous
                        .take()
                        .map(|_| patch(changeset.start, changeset.start, ";")),
                );
                delimiter = changeset.delimiter;
            }
        }
        let starts_line = at == 0 || text[at..token.start].contains(['\n', '\r']);
        let line = || {
            text[token.start..]
                .split(['\n', '\r'])
                .next()
                .unwrap_or_default()
                .trim_end()
        };
        let is_delimiter = |it: &&str| {
            text[token.start..].starts_with(it)
                && line() == *it
                && ends_statement(text, token.start + it.len())
        };
        let replacement = match delimiter.filter(is_delimiter) {
            Some(_) => Some(";"),
            None if starts_line => replacement(text, token, line(), previous),
            None => None,
        };
        at = replacement.map_or(token.end(), |_| token.start + line().len());
        patches.extend(replacement.map(|it| patch(token.start, at, it)));
        previous = match replacement {
            Some("") => previous,
            Some(_) => None,
            None => Some(token).filter(|it| !it.is(";")),
        };
    }
    patches
}

/// Spares nearly every file the search by tokens.
fn may_be_script(text: &str) -> bool {
    let starts = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).map(|at| at + 1);
    starts.chain([0]).any(|start| {
        let indent = text.as_bytes()[start..]
            .iter()
            .take_while(|it| matches!(it, b' ' | b'\t'))
            .count();
        let line = &text.as_bytes()[start + indent..];
        let starts_with = |word: &str| {
            line.get(..word.len())
                .is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
        };
        match line {
            [b'\\' | b'!' | b'@', next, ..] => next.is_ascii_alphabetic(),
            [b'/'] | [b'/', b' ' | b'\n' | b'\r', ..] => true,
            [b'g' | b'G', b'o' | b'O', rest @ ..] => {
                !rest.first().is_some_and(u8::is_ascii_alphabetic)
            }
            [b'-', b'-', ..] => starts_with("--changeset") || starts_with("-- changeset"),
            [b'e' | b'E' | b'q' | b'Q', ..] => starts_with("exit") || starts_with("quit"),
            _ => false,
        }
    })
}

/// What stands for a line that starts with `first`. `previous` is the last token of a statement that has not ended.
fn replacement(
    text: &str,
    first: Token<'_>,
    line: &str,
    previous: Option<Token<'_>>,
) -> Option<&'static str> {
    let mut words = tokens(line, 0).skip(1);
    let second = words.next();
    let command = second.filter(|it| it.start == 1 && it.text.starts_with(char::is_alphabetic));
    let is_count_or_end = |it: Token<'_>| it.is(";") || it.text.parse::<u32>().is_ok();
    let is_alone = second.is_none_or(is_count_or_end) && words.next().is_none();
    let is_separator = first.is("go") && is_alone || first.is("/") && second.is_none();
    match first.text {
        "\\" => command.map(|it| if it.is_any(SENDING_COMMANDS) { ";" } else { "" }),
        // Beeline's and sqlline's, such as `!connect`.
        "!" if previous.is_none() => command.map(|_| ""),
        "@" if previous.is_none() => command.filter(|it| it.is_any(AT_COMMANDS)).map(|_| ""),
        _ if first.is_any(&["exit", "quit"]) && is_alone && previous.is_none() => Some(""),
        _ if is_separator && !previous.is_some_and(|it| it.is_any(BEFORE_OPERAND)) => {
            (previous.is_none() || ends_statement(text, first.start + line.len())).then_some(";")
        }
        _ => None,
    }
}

/// Whether what follows an offset could not go on with a statement.
fn ends_statement(text: &str, offset: usize) -> bool {
    tokens(text, offset)
        .next()
        .is_none_or(|next| next.is_any(STATEMENT_WORDS))
}

/// A line `--changeset author:id` of a Liquibase changelog.
struct Changeset<'a> {
    start: usize,
    /// What ends its statements, if that is not `;`.
    delimiter: Option<&'a str>,
}

fn changesets(text: &str) -> Vec<Changeset<'_>> {
    let mut found = Vec::new();
    let mut is_changelog = false;
    let mut start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let mut words = line
            .trim_start()
            .strip_prefix("--")
            .unwrap_or_default()
            .split_whitespace();
        match words.next() {
            Some(word) if word.eq_ignore_ascii_case("liquibase") => is_changelog = true,
            Some(word) if word.eq_ignore_ascii_case("changeset") && is_changelog => {
                let attribute = words
                    .filter_map(|it| it.split_once(':'))
                    .find(|(key, _)| key.eq_ignore_ascii_case("endDelimiter"));
                // It is a regular expression, which often starts with a line end.
                let delimiter = attribute.map(|(_, value)| {
                    value
                        .trim_matches('"')
                        .trim_start_matches("\\n")
                        .trim_start_matches('\\')
                });
                found.push(Changeset {
                    start,
                    delimiter: delimiter.filter(|it| !["", ";"].contains(it)),
                });
            }
            _ => {}
        }
        start += line.len();
    }
    found
}
