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
use semantics::{Analysis, Db, Located, Severity, SourceFile, analyze, analyze_edited};
use syntax::{SyntaxNode, TextEdit, TextRange};

pub use self::matching::Match;
use self::read::{Form, Placeholder, Written};
use self::replacement::Replacement;
use self::shape::Shape;
use crate::apply;
use crate::editor::Move;
use crate::renderings::{Reach, Renderings, in_source};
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
        PatternError {
            is_in_replacement: false,
            range,
            message: message.into(),
        }
    }

    /// The line of `text` that it is about, and a line of carets under the place.
    pub fn underlined(&self, text: &str) -> [String; 2] {
        let (before, after) = text.split_at(self.range.start().into());
        let before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
        let after = after.split(['\n', '\r']).next().unwrap_or(after);
        let width = after[..after.len().min(self.range.len().into())]
            .chars()
            .count()
            .max(1);
        [
            format!("{before}{after}").replace('\t', " "),
            " ".repeat(before.chars().count()) + &"^".repeat(width),
        ]
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for PatternError {}

/// What becomes of the matches in a file. All ranges are in its source.
#[derive(Debug, Default)]
pub struct Replaced {
    pub edits: Vec<TextEdit>,
    pub replaced: Vec<TextRange>,
    /// The matches that stay, each with the reason.
    pub refused: Vec<(TextRange, String)>,
}

impl Pattern {
    pub fn new(pattern: &str, replacement: Option<&str>) -> Result<Pattern, PatternError> {
        let written = Written::read(pattern, None)?;
        let replacement = replacement
            .map(|text| Replacement::new(text, &written))
            .transpose();
        let replacement = replacement.map_err(|error| PatternError {
            is_in_replacement: true,
            ..error
        })?;
        let shape = Shape::of_pattern(&written)?;
        Ok(Pattern {
            shape,
            form: written.form,
            placeholders: written.placeholders,
            replacement,
        })
    }

    pub fn has_replacement(&self) -> bool {
        self.replacement.is_some()
    }

    /// `root` is the statement's syntax.
    pub fn search<'a>(&'a self, root: &'a SyntaxNode, tree: &'a Tree) -> Search<'a> {
        let mut search = Search {
            pattern: self,
            root,
            tree,
            exprs: OnceCell::new(),
            volatile_calls: OnceCell::new(),
            matches: Vec::new(),
        };
        search.matches = matching::find_all(&search);
        search
    }

    /// Where it matches in the source of a file, in order.
    pub fn find(&self, db: &Db, file: SourceFile) -> Vec<TextRange> {
        let mut ranges = Vec::new();
        for variant in semantics::variants(db, file) {
            for &Located { statement, range } in variant.statements {
                let root = statement.syntax(db);
                let tree = &analyze(db, statement).tree;
                let in_source =
                    |found: &Match| variant.rendered.map.to_source(found.span + range.start());
                ranges.extend(self.search(&root, tree).matches.iter().map(in_source));
            }
        }
        // A template may show one piece of text several times.
        ranges.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
        ranges.dedup();
        ranges
    }

    /// Replaces all matches in a file at once, those inside others too. What a replacement writes is not searched.
    pub fn replace(&self, db: &Db, file: SourceFile) -> Replaced {
        let mut all = Replaced::default();
        // The general rendering also has the branches that the configured values do not take.
        let reads_sample = semantics::rendering(db, file).reads_sample;
        let general = reads_sample.then(|| semantics::general_variants(db, file));
        for variant in semantics::variants(db, file)
            .chain(general.into_iter().flatten())
            .filter(|it| !it.is_impossible())
        {
            for located in variant.statements {
                let replaced = self.replace_in_statement(db, *located);
                all.edits.extend(replaced.edits);
                all.replaced.extend(replaced.replaced);
                all.refused.extend(replaced.refused);
            }
        }
        all.edits
            .sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        all.edits.dedup();
        all.replaced
            .sort_by_key(|range| (range.start(), range.end()));
        all.replaced.dedup();
        all.refused
            .sort_by_key(|(range, _)| (range.start(), range.end()));
        all.refused.dedup_by_key(|(range, _)| *range);
        all
    }

    /// Whether replacing the match at an index is right however the file renders.
    fn suits_every_rendering(
        &self,
        db: &Db,
        renderings: &Renderings<'_>,
        located: Located<'_>,
        search: &Search<'_>,
        index: usize,
    ) -> bool {
        let placed_edits = |located: Located<'_>, search: &Search<'_>, index: usize| {
            let (edits, moves, _) =
                replacement::edits(search, located.statement.text(db), &[index], true).ok()?;
            in_source(db, located, &edits, &moves)
        };
        let place = |located: Located<'_>, found: &Match| {
            located
                .statement
                .variant(db)
                .rendered
                .map
                .to_source(found.span + located.range.start())
        };
        // An edit that has no place in the source is refused later, with its own reason.
        let Some(edits) = placed_edits(located, search, index).filter(|it| !it.is_empty()) else {
            return true;
        };
        let own_place = place(located, &search.matches[index]);
        renderings.suit(&edits, Reach::Expression, |_, other| {
            let root = other.statement.syntax(db);
            let analysis = analyze(db, other.statement);
            let search = self.search(&root, &analysis.tree);
            let twin = search
                .matches
                .iter()
                .position(|it| place(other, it) == own_place);
            twin.and_then(|twin| placed_edits(other, &search, twin))
                .as_ref()
                == Some(&edits)
        })
    }

    fn replace_in_statement(&self, db: &Db, located: Located<'_>) -> Replaced {
        let Located { statement, range } = located;
        let root = statement.syntax(db);
        let analysis = analyze(db, statement);
        let search = self.search(&root, &analysis.tree);
        if search.matches.is_empty() {
            return Replaced::default();
        }
        let rendered = statement.variant(db).rendered;
        let verifier = Verifier::new(db, statement);
        let text = &rendered.sql[range];
        let written_at = |span: Span| rendered.map.edit_to_source(span + range.start());
        let attempt = |chosen: &[usize]| -> Result<(Vec<TextEdit>, Vec<usize>), String> {
            if statement.is_broken(db) {
                return Err("its statement has a syntax error".into());
            }
            let (edits, moves, written) = replacement::edits(&search, text, chosen, true)?;
            let new_text = apply(text, &edits);
            if new_text == text {
                return Ok(Default::default());
            }
            let place = |edit: &TextEdit| {
                let (range, text) = rendered.map.edit(edit.range + range.start(), &edit.text)?;
                Some(TextEdit { range, text })
            };
            let placed: Option<Vec<TextEdit>> = edits.iter().map(place).collect();
            let placed = placed.filter(|_| {
                moves
                    .iter()
                    .all(|Move { from, .. }| written_at(*from).is_some())
            });
            let placed = placed
                .ok_or("a template generates or repeats text that would have to change or move")?;
            let promise = if self.form == Form::Expr {
                Promise::NoCapture
            } else {
                Promise::NoNewError
            };
            if !verifier.accepts(&edits, &moves, promise) {
                return Err(
                    match verifier.accepts(&edits, &moves, Promise::NoNewError) {
                        true => "it would make a name stand for another column, or renumber a `?`"
                            .into(),
                        false => fault(db, statement, &analysis, &edits),
                    },
                );
            }
            Ok((placed, written))
        };
        let mut chosen = search.outermost(0, root.text_range());
        let mut refused = Vec::new();
        let shown = |index: usize| {
            rendered
                .map
                .to_source(search.matches[index].span + range.start())
        };
        let mut refuse = |index: usize, reason: String| refused.push((shown(index), reason));
        let renderings = Renderings::of(db, statement.file(db), analysis.basis());
        chosen.retain(|&index| {
            let suits =
                |renderings| self.suits_every_rendering(db, renderings, located, &search, index);
            let reason = if search.redraws_volatile_value(index) {
                "it would draw a value such as `random()` more or less often"
            } else if !statement.is_broken(db) && !renderings.as_ref().is_none_or(suits) {
                "another value or branch of its template would need a different edit"
            } else {
                return true;
            };
            refuse(index, reason.to_owned());
            false
        });
        let mut outcome = attempt(&chosen);
        if outcome.is_err() && chosen.len() > 1 && chosen.len() * text.len() <= MAX_BYTES_ONE_BY_ONE
        {
            chosen.retain(|&index| {
                attempt(&[index])
                    .map_err(|reason| refuse(index, reason))
                    .is_ok()
            });
            outcome = attempt(&chosen);
        }
        let (edits, written) = outcome.unwrap_or_else(|reason| {
            chosen
                .iter()
                .for_each(|index| refuse(*index, reason.clone()));
            Default::default()
        });
        Replaced {
            edits,
            replaced: written.into_iter().map(shown).collect(),
            refused,
        }
    }
}

/// Why the verifier refused the new text of a statement.
fn fault(
    db: &Db,
    statement: semantics::Statement<'_>,
    before: &Analysis,
    edits: &[TextEdit],
) -> String {
    let text = apply(statement.text(db), edits);
    let parse = syntax::parse_as(&text, statement.settings(db).dialect);
    let message = parse
        .errors()
        .first()
        .map(|error| error.message.clone())
        .or_else(|| {
            let after = analyze_edited(db, statement, edits, &parse.tree().statements().last()?);
            let errors = after
                .diagnostics
                .into_iter()
                .filter(|it| it.severity == Severity::Error);
            errors
                .min_by_key(|it| {
                    before
                        .diagnostics
                        .iter()
                        .any(|old| old.message == it.message)
                })
                .map(|it| it.message)
        });
    message.map_or_else(
        || "it would lose a comment".into(),
        |message| format!("it would bring an error: {message}"),
    )
}

/// The matches of a pattern in one statement.
pub struct Search<'a> {
    pattern: &'a Pattern,
    root: &'a SyntaxNode,
    tree: &'a Tree,
    /// The resolved expressions, as written, by their spans.
    exprs: OnceCell<FxHashMap<Span, ExprId>>,
    volatile_calls: OnceCell<Vec<Span>>,
    /// In text order, each before those inside it.
    pub matches: Vec<Match>,
}

impl Search<'_> {
    /// The resolved expression that is written at a span.
    pub fn expr_at(&self, span: Span) -> Option<ExprId> {
        let index = || {
            self.tree
                .exprs()
                .rev()
                .map(|(id, expr)| (expr.span, self.tree.written(id)))
                .collect()
        };
        self.exprs.get_or_init(index).get(&span).copied()
    }

    /// Whether replacing the match at an index, or one inside it, repeats or drops something like `random()`.
    pub fn redraws_volatile_value(&self, index: usize) -> bool {
        let Some(replacement) = &self.pattern.replacement else {
            return false;
        };
        let placeholders = &self.pattern.placeholders;
        let is_redrawn = |name: &&str| {
            let matched = placeholders.iter().filter(|it| it.name == *name).count();
            replacement.may_evaluate_differently(name, matched)
        };
        let redrawn: Vec<&str> = placeholders
            .iter()
            .map(|it| it.name.as_str())
            .filter(is_redrawn)
            .collect();
        let calls = if redrawn.is_empty() {
            &[][..]
        } else {
            self.volatile_calls()
        };
        let whole = self.matches[index].span;
        let nested = self.matches[index..]
            .iter()
            .take_while(|it| whole.contains_range(it.span));
        !calls.is_empty()
            && nested
                .flat_map(|found| redrawn.iter().filter_map(|name| self.captured(found, name)))
                .any(|captured| calls.iter().any(|call| captured.contains_range(*call)))
    }

    fn volatile_calls(&self) -> &[Span] {
        self.volatile_calls
            .get_or_init(|| logic::volatile_calls(self.tree).into_iter().collect())
    }

    /// The text that a placeholder stands for in a match.
    pub fn captured(&self, found: &Match, name: &str) -> Option<Span> {
        found
            .capture(self.pattern, name)
            .map(|capture| capture.span())
    }

    /// The edits that replace the match at an index and leave those inside it, with the old text that they move.
    pub fn edits(&self, text: &str, index: usize) -> Option<(Vec<TextEdit>, Vec<Span>)> {
        if self.redraws_volatile_value(index) {
            return None;
        }
        let (edits, moves, _) = replacement::edits(self, text, &[index], false).ok()?;
        Some((edits, moves.into_iter().map(|it| it.from).collect()))
    }

    /// Of the matches from an index on, those in a span that are in no other.
    pub fn outermost(&self, first: usize, span: Span) -> Vec<usize> {
        let mut index = first.max(
            self.matches
                .partition_point(|it| it.span.start() < span.start()),
        );
        let mut found = Vec::new();
        while let Some(next) = self
            .matches
            .get(index)
            .filter(|it| it.span.start() < span.end())
        {
            if span.contains_range(next.span) {
                found.push(index);
                index = self
                    .matches
                    .partition_point(|it| it.span.start() < next.span.end());
            } else {
                index += 1;
            }
        }
        found
    }
}
