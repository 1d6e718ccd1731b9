//! The tags of a file as they are written, and what each can do to the text around it. Nothing is run.

use minijinja::machinery::{self, Token};
use minijinja::syntax::SyntaxConfig;
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use crate::scan::{self, Kind, Quote, scan};

/// Blocks whose text becomes a value or is not SQL, so that any space in them may count.
const CAPTURING: [&str; 7] = [
    "call",
    "docs",
    "filter",
    "macro",
    "materialization",
    "raw",
    "set",
];
const SILENT: [&str; 7] = [
    "do",
    "docs",
    "from",
    "import",
    "macro",
    "materialization",
    "set",
];
/// dbt's functions and values that give a relation's name.
const RELATIONS: [&str; 3] = ["ref", "source", "this"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag {
    /// For a block whose text becomes a value, such as a macro, the whole block.
    pub range: TextRange,
    pub role: Role,
    /// It has a `-` that removes the white space before it.
    pub trims_before: bool,
    pub trims_after: bool,
    /// For one tag that is surely Jinja, what is between its delimiters and their signs. Space does not count there,
    /// as it may in a parameter of Dune or Redash.
    pub code: Option<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Value(Output),
    /// `{# … #}`
    Comment,
    /// It gives no text: `set`, `do`, `config(…)` and the like.
    Silent,
    /// `break` or `continue`
    Jump,
    Open(BlockKind),
    /// `elif` or `else`
    Middle,
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// A driver's parameter, which is one whole literal.
    Literal,
    /// Text without a comment.
    Plain,
    /// Any text, which may end in a `--` comment.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    If,
    For,
    /// Its body is rendered once, as that of `snapshot` or `with`.
    Other,
}

/// The tags in order, those in quotes and comments included. The error is a tag that never ends.
pub fn tags(source: &str) -> Result<Vec<Tag>, TextRange> {
    let mut found = scan(source, false);
    let is_jinja = found.iter().any(|tag| shows_jinja(source, tag));
    // Jinja knows nothing of SQL's quotes, so what looked like text in them is a tag after all.
    if is_jinja && found.iter().any(|tag| tag.kind == Kind::Stray) {
        found = with_all_of_jinja(source, found);
    }
    found.retain(|tag| tag.kind != Kind::Stray);
    if let Some(unclosed) = found.iter().find(|tag| tag.kind == Kind::Unclosed) {
        return Err(unclosed.range);
    }
    let ended: FxHashSet<&str> = found
        .iter()
        .filter_map(|tag| tag.words(source).0.strip_prefix("end"))
        .collect();
    let mut names = PlainNames::new(source, &found);
    let mut tags = Vec::new();
    let mut index = 0;
    while let Some(&first) = found.get(index) {
        let length = captured_length(source, &found[index..]).ok_or(first.range)?;
        let last = found[index + length - 1];
        let role = role(source, first, length > 1, &ended, &names);
        names.advance(first, role);
        let has_delimiters = matches!(first.kind, Kind::Output | Kind::Statement | Kind::Comment);
        let has_code =
            is_jinja && length == 1 && matches!(first.kind, Kind::Output | Kind::Statement);
        let closing = &source.as_bytes()[..last.range.end().into()];
        tags.push(Tag {
            range: first.range.cover(last.range),
            role,
            trims_before: has_delimiters && source[first.range][2..].starts_with('-'),
            trims_after: has_delimiters && closing[closing.len() - 3] == b'-',
            code: has_code.then(|| first.inner(source)),
        });
        index += length;
    }
    Ok(tags)
}

/// The tokens of Jinja code. `None` if it has something that is no token.
pub fn words(code: &str) -> Option<Vec<&str>> {
    let mut words = Vec::new();
    let mut position = 0;
    for token in machinery::tokenize(code, true, SyntaxConfig::default()) {
        let (token, span) = token.ok()?;
        let skipped = code.get(position..span.start_offset as usize)?;
        if matches!(token, Token::VariableEnd) || !skipped.trim().is_empty() {
            return None;
        }
        position = span.end_offset as usize;
        words.push(code.get(span.start_offset as usize..position)?);
    }
    code[position..].trim().is_empty().then_some(words)
}

/// `{{name}}` alone may be another tool's parameter.
fn shows_jinja(source: &str, tag: &scan::Tag) -> bool {
    let is_call = tag.kind == Kind::Output && source[tag.range].contains(['(', '|']);
    tag.quote == Quote::None && (is_call || matches!(tag.kind, Kind::Statement | Kind::Comment))
}

/// Every tag that Jinja sees, with the placeholders that stand between them.
fn with_all_of_jinja(source: &str, found: Vec<scan::Tag>) -> Vec<scan::Tag> {
    let mut all = scan(source, true);
    if all.iter().any(|tag| tag.kind == Kind::Unclosed) {
        return found;
    }
    let is_between = |tag: &scan::Tag| {
        let next = all.partition_point(|it| it.range.end() <= tag.range.start());
        all.get(next)
            .is_none_or(|next| tag.range.end() <= next.range.start())
    };
    let placeholders: Vec<_> = found.into_iter().filter(is_between).collect();
    all.extend(placeholders);
    all.sort_by_key(|tag| tag.range.start());
    all
}

fn is_capturing(source: &str, tag: scan::Tag) -> bool {
    let word = tag.words(source).0;
    // In `{% set x | trim(chars='a') %}` the `=` belongs to the filter.
    let is_assignment = || {
        source[tag.range]
            .split('|')
            .next()
            .is_some_and(|it| it.contains('='))
    };
    CAPTURING.contains(&word) && !(word == "set" && is_assignment())
}

/// How many tags, from the first on, count as one. `None` if it opens a capturing block that never ends.
fn captured_length(source: &str, tags: &[scan::Tag]) -> Option<usize> {
    if !is_capturing(source, tags[0]) {
        return Some(1);
    }
    let word = tags[0].words(source).0;
    let mut depth = 0;
    let is_end = |tag: &scan::Tag| {
        let other = tag.words(source).0;
        depth += usize::from(other == word && is_capturing(source, *tag));
        depth -= usize::from(other.strip_prefix("end") == Some(word));
        depth == 0
    };
    Some(tags.iter().position(is_end)? + 1)
}

fn role(
    source: &str,
    tag: scan::Tag,
    is_captured: bool,
    ended: &FxHashSet<&str>,
    names: &PlainNames<'_>,
) -> Role {
    match (tag.kind, tag.words(source).0) {
        (Kind::Comment, _) => Role::Comment,
        (Kind::Binding, _) => Role::Value(Output::Literal),
        (Kind::Output, _) => {
            let words = words(&source[tag.inner(source)]).unwrap_or_default();
            match sole_name(&words) {
                Some("config") => Role::Silent,
                Some(name) if RELATIONS.contains(&name) => Role::Value(Output::Plain),
                _ if names.give_plain_text(&words) => Role::Value(Output::Plain),
                _ => Role::Value(Output::Any),
            }
        }
        (_, word) if SILENT.contains(&word) => Role::Silent,
        _ if is_captured => Role::Value(Output::Any),
        (_, "if") => Role::Open(BlockKind::If),
        (_, "for") => Role::Open(BlockKind::For),
        (_, "elif" | "else") => Role::Middle,
        (_, "break" | "continue") => Role::Jump,
        (_, word) if word.starts_with("end") => Role::Close,
        (Kind::Statement, word) if ended.contains(word) => Role::Open(BlockKind::Other),
        _ => Role::Value(Output::Any),
    }
}

/// The name of an expression that is only `name` or `name(…)`.
fn sole_name<'a>(words: &[&'a str]) -> Option<&'a str> {
    let (name, rest) = words.split_first()?;
    let mut depth = 0;
    let closes = |word: &&str| {
        depth += i32::from(*word == "(") - i32::from(*word == ")");
        depth <= 0
    };
    let is_call =
        rest.first() == Some(&"(") && rest.iter().position(closes) == Some(rest.len() - 1);
    (rest.is_empty() || is_call).then_some(name)
}

/// The variables that can only hold text written in this file, with no `--` in it.
struct PlainNames<'a> {
    source: &'a str,
    /// How often each name is bound, or may be changed by a method or a macro.
    changes: FxHashMap<&'a str, usize>,
    plain: FxHashSet<&'a str>,
    /// For each open block, the names that stop being plain at the end of its present branch.
    scopes: Vec<Vec<&'a str>>,
}

impl<'a> PlainNames<'a> {
    fn new(source: &'a str, tags: &[scan::Tag]) -> PlainNames<'a> {
        let mut changes = FxHashMap::default();
        for tag in tags
            .iter()
            .filter(|tag| matches!(tag.kind, Kind::Output | Kind::Statement))
        {
            let words = words(&source[tag.inner(source)]).unwrap_or_default();
            let mut changed: Vec<&str> = match words.first() {
                Some(&("set" | "with")) => {
                    words.iter().copied().take_while(|it| *it != "=").collect()
                }
                _ => Vec::new(),
            };
            let is_change = |it: &&[&str]| {
                matches!(
                    it,
                    [
                        _,
                        ".",
                        "append" | "extend" | "insert" | "update" | "setdefault"
                    ]
                )
            };
            changed.extend(words.windows(3).filter(is_change).map(|it| it[0]));
            changed
                .into_iter()
                .for_each(|name| *changes.entry(name).or_default() += 1);
        }
        PlainNames {
            source,
            changes,
            plain: FxHashSet::default(),
            scopes: Vec::new(),
        }
    }

    /// Whether an expression is made only of literals without a comment and of plain names.
    fn give_plain_text(&self, words: &[&str]) -> bool {
        const HARMLESS: [&str; 8] = ["and", "else", "if", "in", "loop", "not", "or", "range"];
        let is_plain = |(index, word): (usize, &&str)| match word.as_bytes()[0] {
            // Two strings may be joined, and an escape may spell a hyphen.
            b'\'' | b'"' => {
                !word.contains("--")
                    && !word.contains('\\')
                    && !word[..word.len() - 1].ends_with('-')
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => {
                let is_field = index > 0 && words[index - 1] == ".";
                let takes_arguments =
                    words.get(index + 1) == Some(&"(") && words.get(index + 2) != Some(&")");
                is_field && !takes_arguments || HARMLESS.contains(word) || self.plain.contains(word)
            }
            _ => true,
        };
        !words.is_empty() && words.iter().enumerate().all(is_plain)
    }

    fn advance(&mut self, tag: scan::Tag, role: Role) {
        if matches!(role, Role::Middle | Role::Close) {
            self.scopes
                .pop()
                .into_iter()
                .flatten()
                .for_each(|name| _ = self.plain.remove(name));
        }
        if matches!(role, Role::Open(_) | Role::Middle) {
            self.scopes.push(Vec::new());
        }
        // A loop's variable must never be set, and any other must be set only here.
        let (separator, own_changes) = match tag.words(self.source).0 {
            "for" => ("in", 0),
            "set" => ("=", 1),
            _ => return,
        };
        let words = words(&self.source[tag.inner(self.source)]).unwrap_or_default();
        let Some(split) = words.iter().position(|word| *word == separator) else {
            return;
        };
        let is_plain = self.give_plain_text(&words[split + 1..]);
        for name in words[..split].iter().skip(1) {
            if is_plain && self.changes.get(name).copied().unwrap_or(0) == own_changes {
                self.plain.insert(name);
                self.scopes
                    .last_mut()
                    .into_iter()
                    .for_each(|scope| scope.push(name));
            } else {
                self.plain.remove(name);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_output(source: &str) -> Output {
        let output = |tag: &Tag| match tag.role {
            Role::Value(output) => Some(output),
            _ => None,
        };
        tags(source).unwrap().iter().rev().find_map(output).unwrap()
    }

    #[test]
    fn relations_and_the_files_own_literals_hold_no_comment() {
        for source in [
            "{{ ref('a') }}",
            "{{ ',' if not loop.last }}",
            "{% set a = ['x'] %}{% for b in a %}{{ b }}{% endfor %}",
        ] {
            assert_eq!(last_output(source), Output::Plain, "{source}");
        }
    }

    #[test]
    fn any_other_value_may_hold_a_comment() {
        for source in [
            "{{ ref('a') ~ note() }}",
            "${a}",
            "{% set a = '--' %}{{ a }}",
            "{% if c %}{% set a = 'x' %}{% endif %}{{ a }}",
            "{% set a = [] %}{% do a.append(b) %}{{ a[0] }}",
            "{% set a = 'x' %}{% for a in b %}{{ a }}{% endfor %}",
        ] {
            assert_eq!(last_output(source), Output::Any, "{source}");
        }
    }
}
