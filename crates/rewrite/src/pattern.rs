//! Structural search and replace: SQL with placeholders, matched against syntax trees.

mod constraint;
mod matching;
mod read;
mod replacement;
mod shape;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::fmt;

use rustc_hash::FxHashMap;
use semantics::tree::{ExprId, Span, Tree};
use semantics::{Analysis, Db, Located, Severity, analyze, analyze_text};
use syntax::{SyntaxNode, TextEdit, TextRange};

pub use self::matching::Match;
use self::read::{Form, Placeholder, Written};
use self::replacement::Replacement;
use self::shape::Shape;
use crate::apply;
use crate::editor::Move;
use crate::verify::{Promise, Verifier};

/// Edits of one statement that fail together are tried one by one for this many bytes of analysis.
const MAX_BYTES_ONE_BY_ONE: usize = 8 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    shape: Shape,
    form: Form,
    /// In text order. A name may repeat.
    placeholders: Vec<Placeholder>,
    replacement: Option<Replacement>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    pub is_in_replacement: bool,
    /// In the pattern or the replacement.
    pub range: TextRange,
    pub message: String,
}

impl PatternError {
    fn new(range: TextRange, message: impl Into<String>) -> PatternError {
        PatternError { is_in_replacement: false, range, message: message.into() }
    }

    /// The line of `text` that it is about, and a line of carets under the place.
    pub fn underlined(&self, text: &str) -> [String; 2] {
        let (before, after) = text.split_at(self.range.start().into());
        let before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
        let after = after.split(['\n', '\r']).next().unwrap_or(after);
        let width = after[..after.len().min(self.range.len().into())].chars().count().max(1);
        [format!("{before}{after}").replace('\t', " "), " ".repeat(before.chars().count()) + &"^".repeat(width)]
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for PatternError {}

/// What becomes of the matches in one statement.
#[derive(Debug, Default)]
pub struct Replaced {
    /// With ranges in the source of the file.
    pub edits: Vec<TextEdit>,
    pub count: usize,
    /// The matches that stay, each with its range in the source and the reason.
    pub refused: Vec<(TextRange, String)>,
}

impl Pattern {
    pub fn new(pattern: &str, replacement: Option<&str>) -> Result<Pattern, PatternError> {
        let written = Written::read(pattern, None)?;
        let replacement = replacement.map(|text| Replacement::new(text, &written)).transpose();
        let replacement = replacement.map_err(|error| PatternError { is_in_replacement: true, ..error })?;
        let shape = Shape::of_pattern(&written)?;
        Ok(Pattern { shape, form: written.form, placeholders: written.placeholders, replacement })
    }

    pub fn has_replacement(&self) -> bool {
        self.replacement.is_some()
    }

    /// `root` is the statement's syntax.
    pub fn search<'a>(&'a self, root: &'a SyntaxNode, tree: &'a Tree) -> Search<'a> {
        let mut search = Search { pattern: self, root, tree, exprs: OnceCell::new(), matches: Vec::new() };
        search.matches = matching::find_all(&search);
        search
    }

    /// Replaces all matches in a statement at once, those inside others too. What a replacement writes is not searched.
    pub fn replace(&self, db: &Db, Located { statement, range }: Located<'_>) -> Replaced {
        let (root, analysis) = (statement.syntax(db), analyze(db, statement));
        let search = self.search(&root, &analysis.tree);
        if search.matches.is_empty() {
            return Replaced::default();
        }
        let (rendered, verifier) = (semantics::render(db, statement.file(db)), Verifier::new(db, statement));
        let text = &rendered.sql[range];
        let in_source = |span: Span| rendered.map.edit_to_source(span + range.start());
        let attempt = |chosen: &[usize]| -> Result<(Vec<TextEdit>, usize), String> {
            if statement.is_broken(db) {
                return Err("its statement has a syntax error".into());
            }
            let (edits, moves, count) = replacement::edits(&search, text, chosen, true)?;
            let new_text = apply(text, &edits);
            if new_text == text {
                return Ok((Vec::new(), 0));
            }
            let place = |edit: &TextEdit| Some(TextEdit { range: in_source(edit.range)?, text: edit.text.clone() });
            let placed: Option<Vec<TextEdit>> = edits.iter().map(place).collect();
            let placed = placed.filter(|_| moves.iter().all(|Move { from, .. }| in_source(*from).is_some()));
            let placed = placed.ok_or("a template generates or repeats text that would have to change or move")?;
            if !verifier.accepts(&edits, &moves, Promise::NoNewError) {
                return Err(fault(db, statement, analysis, &new_text));
            }
            Ok((placed, count))
        };
        let mut chosen = search.outermost(0, root.text_range());
        let mut refused = Vec::new();
        let mut refuse = |index: usize, reason: String| {
            refused.push((rendered.map.to_source(search.matches[index].span + range.start()), reason));
        };
        let mut outcome = attempt(&chosen);
        if outcome.is_err() && chosen.len() > 1 && chosen.len() * text.len() <= MAX_BYTES_ONE_BY_ONE {
            chosen.retain(|&index| attempt(&[index]).map_err(|reason| refuse(index, reason)).is_ok());
            outcome = attempt(&chosen);
        }
        let (edits, count) = outcome.unwrap_or_else(|reason| {
            chosen.iter().for_each(|index| refuse(*index, reason.clone()));
            Default::default()
        });
        refused.sort_by_key(|(range, _)| range.start());
        Replaced { edits, count, refused }
    }
}

/// Why the verifier refused the new text of a statement.
fn fault(db: &Db, statement: semantics::Statement<'_>, before: &Analysis, text: &str) -> String {
    let parse = syntax::parse_as(text, statement.file(db).dialect(db));
    let message = parse.errors().first().map(|error| error.message.clone()).or_else(|| {
        let after = analyze_text(db, statement, &parse.tree().statements().last()?, false);
        let errors = after.diagnostics.into_iter().filter(|it| it.severity == Severity::Error);
        errors.min_by_key(|it| before.diagnostics.iter().any(|old| old.message == it.message)).map(|it| it.message)
    });
    message.map_or_else(|| "it would lose a comment".into(), |message| format!("it would bring an error: {message}"))
}

/// The matches of a pattern in one statement.
pub struct Search<'a> {
    pattern: &'a Pattern,
    root: &'a SyntaxNode,
    tree: &'a Tree,
    /// The resolved expressions, as written, by their spans.
    exprs: OnceCell<FxHashMap<Span, ExprId>>,
    /// In text order, each before those inside it.
    pub matches: Vec<Match>,
}

impl Search<'_> {
    /// The resolved expression that is written at a span.
    pub fn expr_at(&self, span: Span) -> Option<ExprId> {
        let index = || self.tree.exprs().rev().map(|(id, expr)| (expr.span, self.tree.written(id))).collect();
        self.exprs.get_or_init(index).get(&span).copied()
    }

    /// The text that a placeholder stands for in a match.
    pub fn captured(&self, found: &Match, name: &str) -> Option<Span> {
        found.capture(self.pattern, name).map(|capture| capture.span())
    }

    /// The edits that replace the match at an index and leave those inside it, with the old text that they move.
    pub fn edits(&self, text: &str, index: usize) -> Option<(Vec<TextEdit>, Vec<Span>)> {
        let (edits, moves, _) = replacement::edits(self, text, &[index], false).ok()?;
        Some((edits, moves.into_iter().map(|it| it.from).collect()))
    }

    /// Of the matches from an index on, those in a span that are in no other.
    pub fn outermost(&self, first: usize, span: Span) -> Vec<usize> {
        let mut index = first.max(self.matches.partition_point(|it| it.span.start() < span.start()));
        let mut found = Vec::new();
        while let Some(next) = self.matches.get(index).filter(|it| it.span.start() < span.end()) {
            if span.contains_range(next.span) {
                found.push(index);
                index = self.matches.partition_point(|it| it.span.start() < next.span.end());
            } else {
                index += 1;
            }
        }
        found
    }
}
