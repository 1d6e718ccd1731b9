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
mod relations;
mod spelling;
#[cfg(test)]
mod tests;
mod usage;

use catalog::Name;
use context::Context;
use semantics::{Db, SourceFile};
pub(crate) use spelling::match_quality;
use syntax::ast::AstNode;
use syntax::{SyntaxKind, TextRange, TextSize};
pub(crate) use usage::index_file;

use crate::site::variant_at;

pub(crate) const MAX_ITEMS: usize = 200;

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
    /// The text ends in `()`, and the cursor belongs between them.
    pub takes_arguments: bool,
    /// A type or a signature.
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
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
}

pub fn complete(db: &Db, file: SourceFile, offset: TextSize) -> Option<Completions> {
    if let Some(completions) = crate::dbt::complete(db, file, offset) {
        return Some(completions);
    }
    let (variant, offset) = variant_at(db, file, offset)?;
    let cx = Context::new(db, variant, offset)?;
    let range = variant.rendered.map.edit_to_source(cx.word)?;
    let mut list = List {
        cx: &cx,
        usage: usage::Usage::new(db, file, &cx),
        found: Vec::new(),
    };
    gather(&mut list);
    let mut found = list.found;
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut seen = rustc_hash::FxHashSet::default();
    let items = found
        .into_iter()
        .map(|it| it.item)
        .filter(|it| seen.insert(it.text.clone()));
    Some(Completions {
        range,
        items: items.take(MAX_ITEMS).collect(),
    })
}

fn gather(list: &mut List) {
    use SyntaxKind::*;
    let cx = list.cx;
    let Some(place) = &cx.place else {
        return keywords(list, &cx.expected());
    };
    if connector::complete(list, place) || cx.quote == Some('\'') {
        return;
    }
    let owner = &place.owner;
    match owner.kind() {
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
    clauses::phrases(list, place);
    if cx.follows_dot() || cx.quote.is_some() {
        return;
    }
    let expected = cx.expected();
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
    usage: usage::Usage<'db>,
    found: Vec<Candidate>,
}

struct Candidate {
    item: Completion,
    score: f32,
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
        let quality = match_quality(&self.cx.typed, key)?;
        let score = score + 20.0 * f32::from(quality) + self.usage.score(key);
        let item = Completion {
            label: text.clone(),
            kind,
            text,
            takes_arguments: false,
            detail: None,
            documentation: None,
        };
        self.found.push(Candidate { item, score });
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
