//! The statement at the cursor, with a placeholder for the word being typed.

use std::sync::Arc;
use template::SourceMap;

use catalog::Name;
use semantics::tree::{ScopeId, Source, Span, Tree};
use semantics::{Analysis, Db, Located, Schemas, SourceFile, Variant};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::words::is_word;

pub(super) const PLACEHOLDER: &str = "zzcursorzz";

/// Recovery may have split a half-written statement. At most this many parts after the cursor are joined again.
const MAX_JOINED_PARTS: usize = 3;

pub(super) struct Context<'db> {
    pub db: &'db Db,
    pub file: SourceFile,
    pub map: &'db SourceMap,
    pub sql: &'db str,
    /// In the file's SQL, with any quotes.
    pub word: TextRange,
    /// Where the statement starts in the file's SQL.
    start: TextSize,
    /// The word up to the cursor, as written and without its quote.
    pub written: &'db str,
    /// The same in lower case.
    pub typed: String,
    /// The quote that the word starts with.
    pub quote: Option<char>,
    /// `None` if the placeholder starts no statement, or is not read as a name.
    pub place: Option<Place<'db>>,
}

pub(super) struct Place<'db> {
    pub schemas: Schemas<'db>,
    pub analysis: Analysis,
    pub root: SyntaxNode,
    /// The placeholder.
    pub name: ast::Name,
    /// The node that the placeholder, with any qualifier, is a part of.
    pub owner: SyntaxNode,
}

impl<'db> Context<'db> {
    /// `None` in a comment or a number.
    pub fn new(
        db: &'db Db,
        file: SourceFile,
        variant: Variant<'db>,
        offset: TextSize,
    ) -> Option<Context<'db>> {
        let sql = &*variant.rendered.sql;
        let token = variant
            .parse()
            .syntax()
            .token_at_offset(offset)
            .left_biased();
        let (word, quote) = word_at(sql, offset, token)?;
        let written = &sql[TextRange::new(word.start(), offset)][quote.map_or(0, char::len_utf8)..];
        let statements = variant.statements;
        let window = window(sql, statements, word);
        let before = TextRange::new(window.start(), word.start());
        let after = TextRange::new(word.end(), window.end());
        let home = variant.statement_at(offset).or(statements.first().copied());
        let place = home.and_then(|home| Place::new(db, home, &sql[before], &sql[after]));
        Some(Context {
            db,
            file,
            map: &variant.rendered.map,
            sql,
            word,
            start: window.start(),
            written,
            typed: written.to_lowercase(),
            quote,
            place,
        })
    }

    /// The statement up to the word.
    pub fn before(&self) -> &'db str {
        &self.sql[TextRange::new(self.start, self.word.start())]
    }

    pub fn after(&self) -> &'db str {
        &self.sql[self.word.end().into()..]
    }

    /// What the word replaces in the source. In a loop that is the one place that all its rounds come from.
    pub fn word_in_source(&self) -> Option<TextRange> {
        self.map.edit_to_source(self.word).or_else(|| {
            let range = self.map.to_source(self.word);
            (self.file.text(self.db)[range] == self.sql[self.word]).then_some(range)
        })
    }

    /// Whether a part of the statement before the cursor stands in the source as it is.
    pub fn is_written(&self, node: &SyntaxNode) -> bool {
        let in_sql = self.place.as_ref().and_then(|place| {
            let distance = place.offset().checked_sub(node.text_range().start())?;
            Some(TextRange::at(
                self.word.start().checked_sub(distance)?,
                node.text_range().len(),
            ))
        });
        in_sql.is_some_and(|range| self.map.edit_to_source(range).is_some())
    }

    /// The empty range of the source at the end of a node that holds the cursor.
    pub fn place_after(&self, node: &SyntaxNode) -> Option<TextRange> {
        let written = node.to_string();
        let (_, rest) = written.split_once(PLACEHOLDER)?;
        let rest = self.after().starts_with(rest).then_some(rest)?;
        self.map
            .edit_to_source(TextRange::empty(self.word.end() + TextSize::of(rest)))
    }

    pub fn expected(&self) -> syntax::Expected {
        syntax::expected_at(self.before(), |keyword| {
            super::match_quality(&self.typed, keyword) == Some(super::spelling::WHOLE_START)
        })
    }

    pub fn follows_dot(&self) -> bool {
        self.before().trim_end_matches([' ', '\t']).ends_with('.')
            && self.place.as_ref().is_some_and(|place| {
                place.owner.kind() == SyntaxKind::DEREFERENCE || !place.qualifier().is_empty()
            })
    }

    /// In lower case. Empty if something else stands before the word.
    pub fn previous_word(&self) -> String {
        self.before()
            .trim_end()
            .rsplit(|c| !is_word(c))
            .next()
            .unwrap_or("")
            .to_lowercase()
    }

    pub fn is_followed_by(&self, text: &str) -> bool {
        let text = text.trim();
        self.after()
            .trim_start()
            .get(..text.len())
            .is_some_and(|next| next.eq_ignore_ascii_case(text))
    }
}

impl<'db> Place<'db> {
    fn new(db: &'db Db, home: Located<'db>, before: &str, after: &str) -> Option<Place<'db>> {
        let text = [
            before,
            PLACEHOLDER,
            if after.starts_with(is_word) { " " } else { "" },
            after,
        ]
        .concat();
        let parse = syntax::parse_as(&text, home.statement.settings(db).dialect);
        let span = Span::at(TextSize::of(before), TextSize::of(PLACEHOLDER));
        let statement = parse
            .tree()
            .statements()
            .find(|it| it.syntax().text_range().contains_range(span))?;
        let root = statement.syntax().as_root();
        let token = root.covering_element(span - statement.syntax().text_range().start());
        let name = token.ancestors().find_map(ast::Name::cast)?;
        let owner = name
            .syntax()
            .ancestors()
            .skip(1)
            .find(|node| node.kind() != SyntaxKind::QUALIFIED_NAME)?;
        let analysis =
            semantics::analyze_text(db, home.statement, &statement, !parse.errors().is_empty());
        Some(Place {
            schemas: Schemas::new(db, home.statement),
            analysis,
            root,
            name,
            owner,
        })
    }

    pub fn tree(&self) -> &Tree {
        &self.analysis.tree
    }

    pub fn session(&self) -> &Arc<semantics::Session> {
        &self.analysis.session
    }

    pub fn offset(&self) -> TextSize {
        self.name.syntax().text_range().start()
    }

    /// The parts before the placeholder in the name of a table, a schema or a procedure.
    pub fn qualifier(&self) -> Vec<Name> {
        let path = self
            .name
            .syntax()
            .parent()
            .and_then(ast::QualifiedName::cast);
        path.iter()
            .flat_map(|path| path.parts())
            .take_while(|part| *part != self.name)
            .map(|part| part.key())
            .collect()
    }

    /// The `SELECT` that it is in, or whose `ORDER BY` it is in.
    pub fn select(&self) -> Option<ast::Select> {
        self.owner
            .ancestors()
            .find_map(|node| match ast::Query::cast(node.clone()) {
                Some(query) => ast::Select::cast(query.body()?.syntax().clone()),
                None => ast::Select::cast(node),
            })
    }

    pub fn scope(&self) -> Option<ScopeId> {
        self.tree().scope_at(self.offset() + TextSize::new(1))
    }

    /// The sources in scope, each with how many scopes out it is.
    pub fn sources(&self) -> impl Iterator<Item = (usize, &Source)> {
        let scopes = self.tree().scope_chain(self.scope()).enumerate();
        scopes.flat_map(move |(depth, (_, scope))| {
            scope
                .sources
                .iter()
                .map(move |id| (depth, &self.tree()[*id]))
        })
    }

    pub fn text(&self, span: Span) -> String {
        self.root.text()[span].to_owned()
    }
}

fn word_at(
    sql: &str,
    offset: TextSize,
    token: Option<SyntaxToken>,
) -> Option<(TextRange, Option<char>)> {
    let (before, after) = sql.split_at_checked(offset.into())?;
    let rest_of_word = TextSize::of(&after[..after.find(|c| !is_word(c)).unwrap_or(after.len())]);
    if let Some(token) = token {
        let range = token.text_range();
        let text = token.text();
        match token.kind() {
            SyntaxKind::LINE_COMMENT => return None,
            SyntaxKind::BLOCK_COMMENT if offset < range.end() || !text.ends_with("*/") => {
                return None;
            }
            SyntaxKind::UNICODE_STRING | SyntaxKind::BINARY_STRING | SyntaxKind::DOLLAR_STRING => {
                return None;
            }
            SyntaxKind::STRING | SyntaxKind::QUOTED_IDENT => {
                let quote = text
                    .chars()
                    .next()
                    .filter(|quote| matches!(quote, '\'' | '"'))?;
                let is_closed =
                    text.len() > 1 && text.ends_with(quote) && !text.contains(['\n', '\r']);
                if (is_closed && offset == range.end())
                    || before[range.start().into()..].contains(['\n', '\r'])
                {
                    return None;
                }
                let end = if is_closed {
                    range.end()
                } else {
                    offset + rest_of_word
                };
                return Some((TextRange::new(range.start(), end), Some(quote)));
            }
            _ => {}
        }
    }
    let typed = &before[before.trim_end_matches(is_word).len()..];
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let ends_number = before
        .strip_suffix('.')
        .is_some_and(|rest| is_number(&rest[rest.trim_end_matches(is_word).len()..]));
    // With nothing typed, the word after the cursor is the next one, not this one.
    let end = if typed.is_empty() && !before.ends_with('.') {
        offset
    } else {
        offset + rest_of_word
    };
    (!is_number(typed) && !ends_number)
        .then(|| (TextRange::new(offset - TextSize::of(typed), end), None))
}

/// The text between the semicolons around a word.
fn window(sql: &str, statements: &[Located], word: TextRange) -> TextRange {
    let is_ended =
        |from: TextSize, to: TextSize| from <= to && sql[TextRange::new(from, to)].contains(';');
    let begun = statements.partition_point(|it| it.range.start() < word.start());
    let open = begun
        .checked_sub(1)
        .map(|last| statements[last].range)
        .filter(|last| !is_ended(last.end(), word.start()));
    let mut end = open.map_or(word.end(), |open| open.end().max(word.end()));
    for next in statements[begun..].iter().take(MAX_JOINED_PARTS) {
        if is_ended(end, next.range.start()) {
            break;
        }
        end = end.max(next.range.end());
    }
    TextRange::new(open.map_or(word.start(), |open| open.start()), end)
}
