//! What a word in a Jinja tag stands for. It goes by tokens, so a tag that is half written is read as far as it goes.

use semantics::dbt::Role;
use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};

use crate::words::is_word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// Its text is without the quotes.
    String,
    /// A string that runs to the end of what was read.
    OpenString,
    /// A number, or one character.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

impl Token<'_> {
    /// Whether it is this name or symbol, and no string.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Name | Kind::Other) && self.text == text
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot<'a> {
    Model,
    Source,
    TableOf(&'a str),
    Variable,
    /// A string for this key of `config`.
    Setting(&'a str),
    /// The first word of a statement.
    Statement,
    Filter,
    /// A macro or any other value, with the name before its dot.
    Value(Option<&'a str>),
    /// The name in `{% macro … %}`.
    MacroName,
    /// A name that `set`, `for` or a macro's parameters declare.
    Declaration,
    /// After a whole value.
    Operator,
}

/// The innermost call whose bracket is still open.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub owner: Option<&'a str>,
    pub name: &'a str,
    /// How many arguments are complete.
    pub argument: usize,
    /// The keyword of the argument that has begun.
    pub keyword: Option<&'a str>,
    first_string: Option<&'a str>,
    /// The next token would be the first of an argument.
    pub is_at_argument: bool,
}

/// The word at the cursor in a tag of a dbt file.
pub(super) struct Word<'db> {
    pub role: &'db Role,
    pub tag: TextRange,
    pub range: TextRange,
    pub text: &'db str,
    /// `None` in a string that means nothing to us.
    pub slot: Option<Slot<'db>>,
    pub call: Option<Call<'db>>,
}

pub(super) fn word_at(db: &Db, file: SourceFile, offset: TextSize) -> Option<Word<'_>> {
    let role = file.role(db).as_ref()?;
    let source = &**file.text(db);
    let tag = template::tag_at(source, offset)?;
    let (before, after) = source.split_at_checked(offset.into())?;
    let start = TextSize::of(before.trim_end_matches(is_word));
    let end = TextSize::of(source) - TextSize::of(after.trim_start_matches(is_word));
    let range = TextRange::new(start, end);
    let earlier = tokens(source, TextRange::new(tag.start(), start.max(tag.start())));
    let (is_string, earlier) = match earlier.split_last() {
        Some((last, rest)) if last.kind == Kind::OpenString => (true, rest),
        _ => (false, &earlier[..]),
    };
    Some(Word {
        role,
        tag,
        range,
        text: &source[range],
        slot: slot(earlier, is_string),
        call: open_call(earlier),
    })
}

/// The tokens of a range that starts with a tag's opening, which is the first of them: `{{` or `{%`.
pub(super) fn tokens(source: &str, range: TextRange) -> Vec<Token<'_>> {
    let mut found = Vec::new();
    let mut rest = &source[range];
    while let Some(first) = rest.chars().next() {
        let start = range.end() - TextSize::of(rest);
        let mut add = |kind, skipped: u32, text| {
            let range = TextRange::at(start + TextSize::new(skipped), TextSize::of(text));
            found.push(Token { kind, text, range });
        };
        let length = if start == range.start() {
            let opening = rest.get(..2).unwrap_or(rest);
            add(Kind::Other, 0, opening);
            opening.len() + usize::from(rest[opening.len()..].starts_with(['-', '+']))
        } else if matches!(first, '\'' | '"') {
            let length = string_length(&rest[1..], first);
            match length {
                Some(length) => add(Kind::String, 1, &rest[1..=length]),
                None => add(Kind::OpenString, 1, &rest[1..]),
            }
            length.map_or(rest.len(), |it| it + 2)
        } else if is_word(first) {
            let word = &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())];
            add(
                if first.is_ascii_digit() {
                    Kind::Other
                } else {
                    Kind::Name
                },
                0,
                word,
            );
            word.len()
        } else {
            if !first.is_whitespace() {
                add(Kind::Other, 0, &rest[..first.len_utf8()]);
            }
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    found
}

fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    text.find(|c| {
        let ends = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    })
}

/// Jinja's own words, which stand between values.
pub(super) const OPERATORS: [&str; 7] = ["in", "and", "or", "not", "is", "if", "else"];

/// What stands after some tokens.
pub(super) fn slot<'a>(before: &[Token<'a>], is_string: bool) -> Option<Slot<'a>> {
    if is_string {
        return string_slot(open_call(before)?);
    }
    let (last, earlier) = before.split_last()?;
    let statement = before
        .get(1)
        .filter(|_| before[0].is("{%"))
        .map(|it| it.text);
    let has = |text| before.iter().any(|it| it.is(text));
    let ends_value = match last.kind {
        Kind::Name => !OPERATORS.contains(&last.text) && (statement.is_none() || before.len() > 2),
        Kind::String | Kind::OpenString => true,
        Kind::Other => last
            .text
            .starts_with(|c: char| c.is_ascii_digit() || ")]}".contains(c)),
    };
    Some(match statement {
        _ if last.is("{%") => Slot::Statement,
        _ if ends_value => Slot::Operator,
        Some("macro") if before.len() == 2 => Slot::MacroName,
        Some("macro" | "test" | "snapshot") if !last.is("=") => Slot::Declaration,
        Some("for") if !has("in") => Slot::Declaration,
        Some("set") if !has("=") => Slot::Declaration,
        _ if last.is("|") => Slot::Filter,
        _ if last.is(".") => Slot::Value(Some(earlier.last()?.text)),
        _ => Slot::Value(None),
    })
}

fn string_slot(call: Call<'_>) -> Option<Slot<'_>> {
    match (call.name, call.argument, call.keyword) {
        ("config", _, Some(key)) => Some(Slot::Setting(key)),
        _ if !call.is_at_argument => None,
        ("ref", ..) => Some(Slot::Model),
        ("source", 0, _) => Some(Slot::Source),
        ("source", 1, _) => call.first_string.map(Slot::TableOf),
        ("var", 0, _) => Some(Slot::Variable),
        _ => None,
    }
}

fn open_call<'a>(tokens: &[Token<'a>]) -> Option<Call<'a>> {
    // One entry for each open bracket: `None` for a list, a dictionary or a grouping.
    let mut open: Vec<Option<Call>> = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(1) {
        if let Some(Some(call)) = open.last_mut() {
            call.is_at_argument = token.is(",");
            if token.is(",") {
                call.argument += 1;
                call.keyword = None;
            } else if token.is("=") && call.keyword.is_none() {
                call.keyword = Some(tokens[index - 1].text);
            } else if token.kind == Kind::String && call.argument == 0 {
                call.first_string = Some(token.text);
            }
        }
        if token.is("(") {
            open.push(call_before(&tokens[..index]));
        } else if token.is("[") || token.is("{") {
            open.push(None);
        } else if token.is(")") || token.is("]") || token.is("}") {
            open.pop();
        }
    }
    open.into_iter().flatten().next_back()
}

fn call_before<'a>(tokens: &[Token<'a>]) -> Option<Call<'a>> {
    let (callee, earlier) = tokens.split_last()?;
    let owner = match earlier {
        [.., owner, dot] if dot.is(".") => Some(owner.text),
        _ => None,
    };
    (callee.kind == Kind::Name && !OPERATORS.contains(&callee.text)).then_some(Call {
        owner,
        name: callee.text,
        argument: 0,
        keyword: None,
        first_string: None,
        is_at_argument: true,
    })
}

/// The names that `set`, `for` and a macro's parameters have declared at an offset, the nearest last.
pub(super) fn locals(source: &str, offset: TextSize) -> Vec<&str> {
    let mut names = Vec::new();
    // For each open loop or macro, how many names there were before it.
    let mut scopes = Vec::new();
    for tag in template::tags_in(source).take_while(|tag| tag.end() <= offset) {
        let tokens = tokens(source, tag);
        match tokens
            .get(1)
            .filter(|_| tokens[0].is("{%"))
            .map(|it| it.text)
        {
            Some("for") => {
                scopes.push(names.len());
                names.push("loop");
            }
            Some("macro" | "test") => scopes.push(names.len()),
            Some("endfor" | "endmacro" | "endtest") => {
                names.truncate(scopes.pop().unwrap_or(names.len()))
            }
            Some("set") => {}
            _ => continue,
        }
        let is_declared = |index: &usize| {
            tokens[*index].kind == Kind::Name
                && slot(&tokens[..*index], false) == Some(Slot::Declaration)
        };
        names.extend(
            (2..tokens.len())
                .filter(is_declared)
                .map(|index| tokens[index].text),
        );
    }
    names
}

/// Each place where a text's tags have a name or a string, with what it stands for there and the token after it.
pub(super) fn mentions<'a>(
    source: &'a str,
    word: &str,
) -> Vec<(TextRange, Slot<'a>, Option<Token<'a>>)> {
    let mut found = Vec::new();
    if !source.contains(word) {
        return found;
    }
    let mut pending: Vec<TextRange> = template::tags_in(source).collect();
    while let Some(tag) = pending.pop() {
        let tokens = tokens(source, tag);
        for (index, token) in tokens.iter().enumerate() {
            let is_string = token.kind == Kind::String;
            if token.text == word {
                let slot = slot(&tokens[..index], is_string);
                found.extend(slot.map(|slot| (token.range, slot, tokens.get(index + 1).copied())));
            } else if is_string && token.text.contains(word) {
                // A hook is a string that holds tags of its own.
                pending
                    .extend(template::tags_in(token.text).map(|inner| inner + token.range.start()));
            }
        }
    }
    found.sort_by_key(|(range, ..)| range.start());
    found
}
