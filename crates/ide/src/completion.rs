//! Completion.
//!
//! The word at the cursor is replaced by a placeholder, and the statement is analysed with it. Where the placeholder
//! lands in the tree says what may stand there. Each candidate's score adds up how well it fits the letters typed, the
//! scope, the type wanted, and the way the project has used it.

mod clauses;
mod connector;
mod context;
mod expectation;
mod expressions;
mod guesses;
mod relations;
mod spelling;
#[cfg(test)]
mod tests;
mod usage;
mod vocabulary;

use catalog::Name;
use context::Context;
use semantics::{Db, SourceFile};
pub(crate) use spelling::match_quality;
use syntax::ast::AstNode;
use syntax::{SyntaxKind, TextEdit, TextRange, TextSize};
pub(crate) use usage::{Usage, index_file};

use crate::Hover;
use crate::site::{Site, token_at, variant_at};
use crate::words::is_word;

const MAX_ITEMS: usize = 200;

/// What one step of [`match_quality`] is worth.
const QUALITY_WEIGHT: f32 = 20.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions {
    /// What an item replaces. It is on one line and holds the cursor.
    pub range: TextRange,
    /// Those that match the letters before the cursor, the best first.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub text: String,
    /// The text ends in `()` or `('')`, and the cursor belongs in the middle of that.
    pub takes_arguments: bool,
    /// A type or a signature.
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
    /// An insertion at or after the end of the word, such as the `FROM` that a column needs.
    pub also: Option<TextEdit>,
}

impl Completion {
    pub(crate) fn new(kind: CompletionKind, text: String) -> Completion {
        Completion {
            label: text.clone(),
            kind,
            text,
            takes_arguments: false,
            detail: None,
            documentation: None,
            also: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Catalog,
    Schema,
    Table,
    Cte,
    Alias,
    Column,
    Field,
    Parameter,
    Function,
    Type,
    Keyword,
    Property,
    Value,
    /// Several names at once: a join condition, grouping keys, a column list.
    Phrase,
    /// A name that the project uses, of which nothing more is known.
    Word,
}

pub fn complete(db: &Db, file: SourceFile, offset: TextSize) -> Option<Completions> {
    let is_host = file.host(db).is_some() && file.role(db).is_none();
    if !is_host && let Some(completions) = crate::dbt::complete(db, file, offset) {
        return Some(completions);
    }
    let whole = crate::site::made_whole(db, file).unwrap_or(file);
    let Some((variant, in_sql)) = variant_at(db, whole, offset) else {
        // Outside its strings of SQL, a host has names of its own.
        return file
            .host(db)
            .is_none()
            .then(|| used_words(db, file, offset))?;
    };
    let cx = Context::new(db, whole, variant, in_sql)?;
    let range = cx.word_in_source()?;
    let mut list = List {
        cx: &cx,
        usage: Usage::new(db, file, range),
        found: Vec::new(),
    };
    gather(&mut list);
    let mut completions = ranked(range, &cx.sql[cx.word], list.found);
    let items = completions.items.into_iter();
    completions.items = items
        .filter_map(|item| escaped(item, range, cx.map))
        .collect();
    Some(completions)
}

/// An item as it has to be written in a host's string. `None` if the string cannot hold it.
fn escaped(item: Completion, range: TextRange, map: &template::SourceMap) -> Option<Completion> {
    let also = item.also.and_then(|edit| {
        let text = map.escaped(edit.range, &edit.text)?;
        Some(TextEdit { text, ..edit })
    });
    Some(Completion {
        text: map.escaped(range, &item.text)?,
        also,
        ..item
    })
}

/// The best first. One that is the `word` as it stands comes before all, so that taking the first item spoils no
/// finished word.
pub(crate) fn ranked(range: TextRange, word: &str, mut found: Vec<Candidate>) -> Completions {
    let is_other = |it: &Candidate| !it.item.text.eq_ignore_ascii_case(word);
    found.sort_by(|a, b| {
        is_other(a)
            .cmp(&is_other(b))
            .then(b.score.total_cmp(&a.score))
    });
    let mut seen = rustc_hash::FxHashSet::default();
    let items = found
        .into_iter()
        .map(|it| it.item)
        .filter(|it| seen.insert(it.text.clone()));
    Completions {
        range,
        items: items.take(MAX_ITEMS).collect(),
    }
}

/// For text that renders to nothing: the body of a macro, or a template that is beyond repair.
fn used_words(db: &Db, file: SourceFile, offset: TextSize) -> Option<Completions> {
    let (before, after) = file.text(db).split_at_checked(offset.into())?;
    let typed = &before[before.trim_end_matches(is_word).len()..];
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_in_comment_or_string = line.contains("--")
        || line.matches('\'').count() % 2 == 1
        || before.rfind("{#") > before.rfind("#}");
    if is_in_comment_or_string
        || !typed.starts_with(char::is_alphabetic)
        || template::tag_at(file.text(db), offset).is_some()
    {
        return None;
    }
    let rest = &after[..after.len() - after.trim_start_matches(is_word).len()];
    let range = TextRange::new(offset - TextSize::of(typed), offset + TextSize::of(rest));
    let usage = Usage::new(db, file, range);
    let typed = typed.to_lowercase();
    let own = usage.own_names.columns.iter().map(|(_, name)| name);
    let candidate = |name: &Name| {
        let item = Completion::new(
            CompletionKind::Word,
            syntax::quote_identifier(name).into_owned(),
        );
        Candidate::new(item, &typed, name, &usage)
    };
    let mut found: Vec<Candidate> = own
        .chain(&usage.vocabulary.columns)
        .filter_map(candidate)
        .collect();
    let word = &file.text(db)[range];
    if SyntaxKind::from_keyword(word).is_some() {
        found.push(Candidate {
            item: Completion::new(CompletionKind::Keyword, word.into()),
            score: 0.0,
        });
    }
    Some(ranked(range, word, found))
}

/// What a connector's profile says of the property, argument or procedure at an offset.
pub(crate) fn connector_hover(db: &Db, file: SourceFile, offset: TextSize) -> Option<Hover> {
    use SyntaxKind::*;
    let (site, in_statement) = Site::at(db, file, offset)?;
    let token = token_at(&site.root, in_statement)?;
    let name = token.parent().and_then(syntax::ast::Name::cast)?;
    let owner = name
        .syntax()
        .ancestors()
        .find(|it| !matches!(it.kind(), NAME | QUALIFIED_NAME))?;
    let is_of_connector = matches!(
        owner.kind(),
        PROPERTY
            | SESSION_PROPERTY
            | RESET_SESSION
            | NAMED_ARG
            | CALL
            | TABLE_FUNCTION
            | EXECUTE_PROCEDURE
    );
    let range = site
        .written_range(token.text_range())
        .filter(|_| is_of_connector)?;
    // Completion knows what may stand there, and describes each.
    let items = complete(db, file, range.end())?.items;
    let is_it = |item: &Completion| {
        item.label
            .rsplit('.')
            .next()
            .is_some_and(|it| it.eq_ignore_ascii_case(token.text()))
    };
    Some(Hover {
        range,
        markdown: items.into_iter().find(is_it)?.documentation?,
    })
}

fn gather(list: &mut List) {
    use SyntaxKind::*;
    let cx = list.cx;
    let Some(place) = &cx.place else {
        return keywords(list, &cx.expected());
    };
    if connector::complete(list, place)
        || expressions::argument_words(list, place)
        || cx.quote == Some('\'')
    {
        return;
    }
    let expected = cx.expected();
    let owner = &place.owner;
    match owner.kind() {
        // Recovery has supplied an operator or a comma before the placeholder, which the text lacks.
        COLUMN_REF if !expected.expression => {}
        TABLE_REF if !expected.relation && !cx.follows_dot() => {}
        COLUMN_REF | GROUPING_EXPR | MEASURE_EXPR => expressions::names(list, place),
        DEREFERENCE => expressions::members(list, place),
        CALL_EXPR => expressions::functions(list, place, &Default::default()),
        NAMED_TYPE => types(list),
        OVER_CLAUSE | WINDOW_SPEC => clauses::windows(list, place),
        COLUMN_LIST | ASSIGNMENT => clauses::listed_columns(list, place),
        RENAME_COLUMN | DROP_COLUMN | SET_COLUMN_DEFAULT | DROP_COLUMN_DEFAULT
        | SET_COLUMN_TYPE | DROP_NOT_NULL => clauses::listed_columns(list, place),
        USE | SHOW_TABLES | SHOW_FUNCTIONS | DROP_SCHEMA | RENAME_SCHEMA | SHOW_SCHEMAS
        | CREATE_SCHEMA => relations::namespaces(list, place),
        CREATE_TABLE | CREATE_TABLE_AS | CREATE_VIEW | CREATE_MATERIALIZED_VIEW => {
            relations::namespaces(list, place)
        }
        TABLE_REF
        | TABLE_QUERY
        | TABLE_ARG
        | INSERT
        | UPDATE
        | DELETE
        | MERGE
        | TRUNCATE
        | ANALYZE
        | LIKE_TABLE
        | ALTER_TABLE
        | ALTER_VIEW
        | ALTER_MATERIALIZED_VIEW
        | DROP_TABLE
        | DROP_VIEW
        | DROP_MATERIALIZED_VIEW
        | REFRESH_MATERIALIZED_VIEW
        | COMMENT_ON
        | SHOW_COLUMNS
        | SHOW_STATS
        | SHOW_CREATE
        | SHOW_BRANCHES
        | GRANT_OBJECT => relations::tables(list, place),
        _ => {}
    }
    clauses::phrases(list, place, &expected);
    if cx.follows_dot() || cx.quote.is_some() {
        return;
    }
    // Recovery may have skipped the placeholder, or read it as something else.
    if list.found.is_empty()
        && place
            .name
            .syntax()
            .ancestors()
            .any(|node| node.kind() == ERROR)
    {
        match expected {
            syntax::Expected {
                expression: true, ..
            } => expressions::names(list, place),
            syntax::Expected { relation: true, .. } => relations::tables(list, place),
            _ => {}
        }
    }
    if expected.ty && owner.kind() != NAMED_TYPE {
        types(list);
    }
    keywords(list, &expected);
    let is_new_name = list
        .found
        .iter()
        .all(|it| it.item.kind == CompletionKind::Keyword);
    if expected.name && is_new_name && !list.found.is_empty() && may_be_an_alias(cx) {
        list.add(
            CompletionKind::Alias,
            &cx.typed,
            cx.sql[cx.word].into(),
            0.0,
        );
    }
}

/// Whether a word in the place of a new name is as likely a whole alias as the start of a keyword: `o` or `ord` after
/// `orders`, but not `whe`.
fn may_be_an_alias(cx: &Context) -> bool {
    let is_reserved = SyntaxKind::from_keyword(&cx.typed).is_some_and(SyntaxKind::is_reserved);
    let shortens_table = match_quality(&cx.typed, &cx.previous_word()).is_some();
    !cx.typed.is_empty() && !is_reserved && (cx.typed.len() == 1 || shortens_table)
}

fn keywords(list: &mut List, expected: &syntax::Expected) {
    const PHRASES: [(&str, &str); 9] = [
        ("GROUP", "GROUP BY"),
        ("ORDER", "ORDER BY"),
        ("PARTITION", "PARTITION BY"),
        ("INNER", "INNER JOIN"),
        ("LEFT", "LEFT JOIN"),
        ("RIGHT", "RIGHT JOIN"),
        ("FULL", "FULL JOIN"),
        ("CROSS", "CROSS JOIN"),
        ("INSERT", "INSERT INTO"),
    ];
    let in_json_plan = |place: &context::Place| {
        place
            .owner
            .ancestors()
            .any(|it| it.kind() == SyntaxKind::JSON_TABLE)
    };
    let score = if expected.expression || expected.relation || expected.ty {
        -3.0
    } else {
        2.0
    };
    for keyword in expected.keywords.iter().filter(|_| list.cx.quote.is_none()) {
        let word = keyword.spelling().unwrap_or_default();
        // Each of these words also has a use in which the rest of the phrase does not follow.
        let is_whole = match word {
            "GROUP" => list.cx.previous_word() != "within",
            "FULL" => list.cx.previous_word() != "match" && list.cx.previous_word() != "unique",
            "INSERT" => list.cx.previous_word().is_empty(),
            "INNER" | "CROSS" => !list.cx.place.as_ref().is_some_and(in_json_plan),
            _ => true,
        };
        let phrase = PHRASES.iter().find(|(first, phrase)| {
            *first == word && is_whole && !list.cx.is_followed_by(&phrase[word.len()..])
        });
        let text = list.cx.keyword(phrase.map_or(word, |(_, phrase)| phrase));
        list.add(
            CompletionKind::Keyword,
            &word.to_lowercase(),
            text,
            score + if keyword.is_reserved() { 0.5 } else { 0.0 },
        );
    }
}

fn types(list: &mut List) {
    for name in catalog::type_names() {
        let text = list.cx.word_like_typed(name);
        list.add(CompletionKind::Type, name, text, 0.0);
    }
}

struct List<'a, 'db> {
    cx: &'a Context<'db>,
    usage: Usage<'db>,
    found: Vec<Candidate>,
}

pub(crate) struct Candidate {
    pub item: Completion,
    pub score: f32,
}

impl Candidate {
    /// `None` unless `key` matches the lower-case letters that are typed.
    pub fn new(item: Completion, typed: &str, key: &str, usage: &Usage) -> Option<Candidate> {
        let score = QUALITY_WEIGHT * f32::from(match_quality(typed, key)?) + usage.score(key);
        Some(Candidate { item, score })
    }
}

impl List<'_, '_> {
    /// Adds an item if `key` matches what is typed.
    fn add(
        &mut self,
        kind: CompletionKind,
        key: &str,
        text: String,
        score: f32,
    ) -> Option<&mut Candidate> {
        let mut candidate = Candidate::new(
            Completion::new(kind, text),
            &self.cx.typed,
            key,
            &self.usage,
        )?;
        candidate.score += score;
        self.found.push(candidate);
        self.found.last_mut()
    }

    /// Adds an identifier, quoted if it needs it.
    fn add_name(
        &mut self,
        kind: CompletionKind,
        name: &Name,
        score: f32,
    ) -> Option<&mut Candidate> {
        self.wants(name)
            .then(|| self.add(kind, &name.to_lowercase(), self.cx.identifier(name), score))?
    }

    fn wants(&self, key: &str) -> bool {
        match_quality(&self.cx.typed, key).is_some()
    }
}
