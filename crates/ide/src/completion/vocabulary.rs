//! The names that a project's files use, for places where the schema cannot say what exists: before `FROM` is written,
//! and in a table that has no definition. They are read from the text alone, so no other file has to be analysed.

use catalog::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::SourceFile;
use syntax::SyntaxKind;

use crate::site::project_files;
use crate::words::is_word;

/// Only this many bytes of a file are read, as a larger one is data.
pub(super) const MAX_READ_BYTES: usize = 256 * 1024;

/// The names in one text, in lower case and in order.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Names {
    /// Each with its qualifier, which may be empty.
    pub columns: Vec<(Name, Name)>,
    /// The parts of each.
    pub tables: Vec<Vec<Name>>,
    /// All that tells what the text is about: those, and the strings in its tags, such as the names of models.
    pub topics: Vec<Name>,
}

/// The names in all files of a project but one.
#[derive(Debug, Default)]
pub(super) struct Vocabulary {
    pub files: Vec<SourceFile>,
    pub columns: Vec<Name>,
    pub qualified: FxHashMap<Name, FxHashSet<Name>>,
    pub tables: Vec<Vec<Name>>,
    /// The indexes in `files` of those that have each topic.
    pub holders: FxHashMap<Name, Vec<usize>>,
}

/// Typing in `file` leaves it valid.
#[salsa::tracked(no_eq, lru = 2)]
pub(super) fn elsewhere(db: &dyn salsa::Database, file: SourceFile) -> Vocabulary {
    let mut all = Vocabulary::default();
    let mut columns = FxHashSet::default();
    let mut tables = FxHashSet::default();
    for other in project_files(db, file.project(db)).filter(|other| *other != file) {
        let names = of_file(db, other);
        for (qualifier, column) in &names.columns {
            columns.insert(column);
            if !qualifier.is_empty() {
                all.qualified
                    .entry(qualifier.clone())
                    .or_default()
                    .insert(column.clone());
            }
        }
        tables.extend(&names.tables);
        for topic in &names.topics {
            all.holders
                .entry(topic.clone())
                .or_default()
                .push(all.files.len());
        }
        all.files.push(other);
    }
    all.columns = distinct(columns.into_iter().cloned().collect());
    all.tables = distinct(tables.into_iter().cloned().collect());
    all
}

/// Each name once.
#[salsa::tracked]
pub(super) fn of_file(db: &dyn salsa::Database, file: SourceFile) -> Names {
    let text = file.text(db);
    let mut names = read(&text[..text.floor_char_boundary(MAX_READ_BYTES)]);
    names.topics.extend(path_topics(file.path(db)));
    Names {
        columns: distinct(names.columns),
        tables: distinct(names.tables),
        topics: distinct(names.topics),
    }
}

/// A file's name and the words in it, since files with like names are about like things.
pub(super) fn path_topics(path: &str) -> Vec<Name> {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let stem = name.split('.').next().unwrap_or(name).to_lowercase();
    let words = stem.split(['_', '-']).filter(|word| !word.is_empty());
    words
        .map(|word| format!("/{word}").into())
        .chain([Name::from(&stem)])
        .collect()
}

fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items.shrink_to_fit();
    items
}

#[derive(PartialEq)]
enum Token {
    /// In lower case.
    Word(Name),
    Quoted(Name),
    Symbol(char),
}

pub(super) fn read(text: &str) -> Names {
    let mut names = Names::default();
    let tokens = tokens(text, &mut names.topics);
    let mut is_in_from = false;
    let mut wants_table = false;
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let parts = dotted_name(rest);
        rest = &rest[(2 * parts.len()).saturating_sub(1).max(1)..];
        let is_table = std::mem::take(&mut wants_table);
        match (first, &parts[..]) {
            (Token::Symbol(symbol), _) => wants_table = is_in_from && *symbol == ',',
            (Token::Word(word), [_]) if is_keyword(word) => match &**word {
                "from" | "join" | "into" | "table" | "view" | "update" => {
                    is_in_from = matches!(&**word, "from" | "join");
                    wants_table = true;
                }
                "if" | "not" | "exists" => wants_table = is_table,
                "select" | "where" | "on" | "using" | "group" | "order" | "having" | "set" => {
                    is_in_from = false
                }
                _ => {}
            },
            _ if starts_cte(rest) => {}
            (_, [.., last]) if is_table => {
                names.topics.push(last.clone());
                names.tables.push(parts);
            }
            _ if is_in_from || matches!(rest.first(), Some(Token::Symbol('(' | '.'))) => {}
            (_, [qualifiers @ .., last]) => {
                names.topics.push(last.clone());
                names
                    .columns
                    .push((qualifiers.last().cloned().unwrap_or_default(), last.clone()));
            }
            (_, []) => {}
        }
    }
    names
}

fn is_keyword(word: &str) -> bool {
    SyntaxKind::from_keyword(word).is_some() || catalog::type_names().contains(&word)
}

/// Whether the tokens after a name are `AS (`.
fn starts_cte(rest: &[Token]) -> bool {
    matches!(rest, [Token::Word(word), Token::Symbol('('), ..] if word == "as")
}

/// The parts of the name that some tokens start with.
fn dotted_name(mut tokens: &[Token]) -> Vec<Name> {
    let mut parts = Vec::new();
    while let [Token::Word(part) | Token::Quoted(part), rest @ ..] = tokens {
        parts.push(part.clone());
        let [Token::Symbol('.'), after_dot @ ..] = rest else {
            break;
        };
        tokens = after_dot;
    }
    parts
}

/// Leaves out comments, strings and numbers. The strings in tags go to `in_tags`.
fn tokens(mut text: &str, in_tags: &mut Vec<Name>) -> Vec<Token> {
    const ENCLOSURES: [(&str, &str); 7] = [
        ("--", "\n"),
        ("/*", "*/"),
        ("'", "'"),
        ("\"", "\""),
        ("{{", "}}"),
        ("{%", "%}"),
        ("{#", "#}"),
    ];
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if is_word(first) {
            let (word, rest) = text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()));
            if !first.is_ascii_digit() {
                tokens.push(Token::Word(word.to_lowercase().into()));
            }
            text = rest;
        } else if let Some(&(opening, closing)) =
            ENCLOSURES.iter().find(|it| text.starts_with(it.0))
        {
            let (inner, rest) = text[opening.len()..]
                .split_once(closing)
                .unwrap_or_default();
            match opening {
                "\"" if !inner.is_empty() && !inner.contains(['\n', '{']) => {
                    tokens.push(Token::Quoted(inner.to_lowercase().into()))
                }
                "{{" => {
                    let strings = inner.split(['\'', '"']).skip(1).step_by(2);
                    in_tags.extend(strings.map(|it| Name::from(it.to_lowercase())));
                    tokens.push(Token::Symbol('{'));
                }
                _ => {}
            }
            text = rest;
        } else {
            if !first.is_whitespace() {
                tokens.push(Token::Symbol(first));
            }
            text = &text[first.len_utf8()..];
        }
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_columns_from_tables_aliases_and_calls() {
        let names = read(
            "with c as (select o.Total, max(\"n\") from s.orders o, parts join {{ ref('m') }} as x on x.id = 'no') -- none",
        );
        let columns: Vec<String> = names
            .columns
            .iter()
            .map(|(q, name)| format!("{q}.{name}"))
            .collect();
        assert_eq!(columns, ["o.total", ".n", "x.id"]);
        assert_eq!(names.tables, [vec!["s", "orders"], vec!["parts"]]);
        assert!(names.topics.contains(&"m".into()));
    }
}
