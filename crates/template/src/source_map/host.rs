//! Maps for SQL that stands in the strings of another language.
//!
//! An escape such as `\'` is a copied piece whose source is longer than its text. The `;` between two strings is a copied
//! piece with no source at all.

use std::sync::Arc;

use text_size::{TextRange, TextSize};

use super::{Origin, Piece, SourceMap};

/// How one language writes text in one kind of string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Escapes {
    /// What is written for a character. `None` if it cannot be written.
    pub replacements: Vec<(char, Option<String>)>,
    /// A quote that ends the string only three in a row, and what is written for it where that could happen.
    pub triple_quote: Option<(char, Option<String>)>,
    /// Text that would mean something to the language.
    pub forbidden: &'static [&'static str],
}

impl Escapes {
    fn apply(&self, text: &str, is_at_edge: bool) -> Option<String> {
        if self.forbidden.iter().any(|it| text.contains(it)) {
            return None;
        }
        let could_close = |(quote, _): &&(char, Option<String>)| {
            is_at_edge || text.contains(&format!("{quote}{quote}"))
        };
        let replacements = self
            .replacements
            .iter()
            .chain(self.triple_quote.as_ref().filter(could_close));
        let mut written = String::new();
        for character in text.chars() {
            match replacements.clone().find(|(own, _)| *own == character) {
                Some((_, replacement)) => written.push_str(replacement.as_ref()?),
                None => written.push(character),
            }
        }
        Some(written)
    }
}

/// The inside of one string of the source. An edit must stay in one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    source: TextRange,
    /// The innermost language first: Python's, then that of the notebook around it.
    layers: Vec<Arc<Escapes>>,
}

impl SourceMap {
    fn end(&self) -> TextSize {
        self.pieces.last().map_or(0.into(), |piece| piece.sql.end())
    }

    /// Adds `length` bytes at the end.
    pub fn push(&mut self, length: TextSize, source: TextRange, origin: Origin) {
        let piece = Piece {
            sql: TextRange::at(self.end(), length),
            source,
            origin,
        };
        match self.pieces.last_mut() {
            Some(last)
                if last.is_verbatim()
                    && piece.is_verbatim()
                    && last.origin == origin
                    && last.source.end() == source.start() =>
            {
                last.sql = last.sql.cover(piece.sql);
                last.source = last.source.cover(source);
            }
            _ => self.pieces.push(piece),
        }
    }

    pub fn append(&mut self, other: &SourceMap) {
        other
            .pieces
            .iter()
            .for_each(|piece| self.push(piece.sql.len(), piece.source, piece.origin));
        self.literals.extend_from_slice(&other.literals);
    }

    pub fn add_literal(&mut self, source: TextRange, escapes: Escapes) {
        self.literals.push(Literal {
            source,
            layers: vec![Arc::new(escapes)],
        });
    }

    /// Has all its strings take one more language inside their own, such as that of Python's `format`.
    pub fn add_inner_escapes(&mut self, escapes: Escapes) {
        let escapes = Arc::new(escapes);
        self.literals
            .iter_mut()
            .for_each(|literal| literal.layers.insert(0, escapes.clone()));
    }

    /// Marks what it copies from some parts of the source as repeated, so that no edit goes there.
    pub fn mark_repeated(&mut self, is_repeated: impl Fn(TextRange) -> bool) {
        for piece in &mut self.pieces {
            if piece.origin == Origin::Copied && is_repeated(piece.source) {
                piece.origin = Origin::Repeated;
            }
        }
    }

    /// The map to the source of `outer`, whose text is the source of this one.
    pub fn through(&self, outer: &SourceMap) -> SourceMap {
        let mut map = SourceMap::default();
        for piece in &self.pieces {
            if !piece.is_verbatim() {
                map.push(piece.sql.len(), outer.to_source(piece.source), piece.origin);
                continue;
            }
            for part in outer.pieces_in(piece.source) {
                let shared = part.sql.intersect(piece.source).unwrap_or_default();
                let origin = match part.origin {
                    Origin::Copied => piece.origin,
                    // It was left as it is written, as one in a comment is.
                    Origin::Hole => Origin::QuotedHole,
                    other => other,
                };
                map.push(shared.len(), part.to_source(shared), origin);
            }
        }
        if self.literals.is_empty() {
            map.literals = outer.literals.clone();
        }
        for inner in &self.literals {
            let source = outer.to_source(inner.source);
            if let Some(around) = outer.literal_around(source) {
                map.literals.push(Literal {
                    source,
                    layers: [&inner.layers[..], &around.layers].concat(),
                });
            }
        }
        map
    }

    fn literal_around(&self, source: TextRange) -> Option<&Literal> {
        self.literals
            .iter()
            .find(|literal| literal.source.contains_range(source))
    }

    /// An edit of the SQL as an edit of the source, with its text escaped for the string that it goes in.
    pub fn edit(&self, range: TextRange, text: &str) -> Option<(TextRange, String)> {
        let source = self.edit_to_source(range)?;
        Some((source, self.escaped(source, text)?))
    }

    /// SQL as it has to be written in place of a range of the source. `None` if it cannot be.
    pub fn escaped(&self, source: TextRange, sql: &str) -> Option<String> {
        if self.literals.is_empty() {
            return Some(sql.to_owned());
        }
        let literal = self.literal_around(source)?;
        // Up to two quotes may stand between the edit and those that close the string.
        let is_at_edge = literal.source.end() - source.end() <= TextSize::new(2);
        literal
            .layers
            .iter()
            .try_fold(sql.to_owned(), |text, layer| layer.apply(&text, is_at_edge))
    }

    /// Like [`SourceMap::edit_to_source`]. The range may hold escapes, and reach into what parts two strings.
    pub(super) fn edit_in_literal(&self, range: TextRange) -> Option<TextRange> {
        let is_written = |piece: &&Piece| !piece.source.is_empty();
        let source = if range.is_empty() {
            let before = self
                .pieces
                .partition_point(|piece| piece.sql.end() < range.start());
            let mut near = self.pieces[before..].iter().take(2).filter(is_written);
            let piece = near
                .find(|piece| piece.origin == Origin::Copied && piece.sql.contains_range(range))?;
            let is_after = range.start() == piece.sql.end();
            match piece.is_verbatim() {
                true => piece.to_source(range),
                false => TextRange::empty(if is_after {
                    piece.source.end()
                } else {
                    piece.source.start()
                }),
            }
        } else {
            let pieces = self.pieces_in(range).iter().filter(is_written);
            if pieces.clone().any(|piece| piece.origin != Origin::Copied) {
                return None;
            }
            pieces
                .map(|piece| piece.to_source(range))
                .reduce(TextRange::cover)?
        };
        self.literal_around(source).map(|_| source)
    }
}
