//! Positions in rendered SQL, and where they came from.

mod host;

use text_size::{TextRange, TextSize};

pub use self::host::Escapes;

/// Its pieces cover the SQL, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub(crate) pieces: Vec<Piece>,
    /// Empty unless the source is in another language, with the SQL in its strings.
    literals: Vec<host::Literal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    pub sql: TextRange,
    /// The text that was copied, or the tag that made it.
    pub source: TextRange,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Copied,
    /// Copied from the body of a loop.
    Repeated,
    /// The name of a dbt model or source.
    Relation,
    Value,
    /// It stands for a value that is not known.
    Hole,
    /// A hole inside a string, a quoted name or a comment.
    QuotedHole,
}

impl Piece {
    fn is_verbatim(self) -> bool {
        matches!(self.origin, Origin::Copied | Origin::Repeated)
            && self.sql.len() == self.source.len()
    }

    pub(crate) fn to_source(self, range: TextRange) -> TextRange {
        let place = |offset: TextSize| {
            self.source.start()
                + (offset.clamp(self.sql.start(), self.sql.end()) - self.sql.start())
        };
        if self.is_verbatim() {
            TextRange::new(place(range.start()), place(range.end()))
        } else {
            self.source
        }
    }
}

impl SourceMap {
    pub fn identity(text: &str) -> SourceMap {
        let whole = TextRange::up_to(TextSize::of(text));
        SourceMap::new(vec![Piece {
            sql: whole,
            source: whole,
            origin: Origin::Copied,
        }])
    }

    pub(crate) fn new(pieces: Vec<Piece>) -> SourceMap {
        SourceMap {
            pieces,
            literals: Vec::new(),
        }
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The pieces that share text with a range of the SQL. For an empty range, the one that it follows.
    pub fn pieces_in(&self, range: TextRange) -> &[Piece] {
        let last = self
            .pieces
            .partition_point(|piece| piece.sql.end() < range.end());
        let first = self
            .pieces
            .partition_point(|piece| piece.sql.end() <= range.start())
            .min(last);
        self.pieces
            .get(first..=last)
            .unwrap_or_else(|| &self.pieces[first.min(last.saturating_sub(1))..])
    }

    /// Where to show something found in the SQL. Generated text is shown on the tag that made it.
    pub fn to_source(&self, range: TextRange) -> TextRange {
        let pieces = self.pieces_in(range);
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
            return TextRange::default();
        };
        let first = first.to_source(range);
        let last = last.to_source(range);
        TextRange::new(first.start(), first.end().max(last.end()))
    }

    /// Where to apply an edit of the SQL, if all that it replaces was copied, once, from one place.
    pub fn edit_to_source(&self, range: TextRange) -> Option<TextRange> {
        if !self.literals.is_empty() {
            return self.edit_in_literal(range);
        }
        let unfinished = self
            .pieces
            .partition_point(|piece| piece.sql.end() < range.end());
        let mut near = self.pieces[unfinished..].iter().take(2);
        Some(
            near.find(|piece| piece.origin == Origin::Copied && piece.sql.contains_range(range))?
                .to_source(range),
        )
    }

    /// The stretch of the source that gave a range of the SQL and nothing else. Unlike the range of an edit, it may
    /// hold whole tags that give text, such as a `ref`.
    pub fn stretch_to_source(&self, range: TextRange, source: &str) -> Option<TextRange> {
        if let Some(copied) = self.edit_to_source(range) {
            return Some(copied);
        }
        // Text that moves would have to be escaped anew.
        if !self.literals.is_empty() {
            return None;
        }
        let pieces = self.pieces_in(range);
        let is_only_output = |piece: &Piece| {
            self.pieces
                .iter()
                .filter(|it| it.source == piece.source)
                .count()
                == 1
        };
        let is_whole = |piece: &Piece| match piece.origin {
            Origin::Copied => true,
            Origin::Relation | Origin::Value => {
                range.contains_range(piece.sql) && is_only_output(piece)
            }
            Origin::Repeated | Origin::Hole | Origin::QuotedHole => false,
        };
        let are_neighbours = |pair: &[Piece]| {
            let between = source.get(pair[0].source.end().into()..pair[1].source.start().into());
            between.is_some_and(|text| text.trim().is_empty())
        };
        let is_one_stretch = pieces.iter().all(is_whole) && pieces.windows(2).all(are_neighbours);
        (is_one_stretch && !range.is_empty()).then(|| self.to_source(range))
    }

    /// Whether any text of a range of the source shows in the SQL. For an empty range, whether its place does.
    pub fn shows(&self, range: TextRange) -> bool {
        let shares_text = |piece: &Piece| {
            piece
                .source
                .intersect(range)
                .is_some_and(|it| !it.is_empty())
        };
        match range.is_empty() {
            true => self.to_sql(range.start()).is_some(),
            false => self.pieces.iter().any(shares_text),
        }
    }

    /// Where a place in the source first shows in the SQL.
    pub fn to_sql(&self, offset: TextSize) -> Option<TextSize> {
        let piece = self
            .pieces
            .iter()
            .find(|piece| piece.is_verbatim() && piece.source.contains_inclusive(offset))?;
        Some(piece.sql.start() + (offset - piece.source.start()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::range;

    /// `SELECT {{ name }} FROM t`, rendered as `SELECT abc FROM t`.
    fn map() -> SourceMap {
        let pieces = [
            (range(0, 7), range(0, 7), Origin::Copied),
            (range(7, 10), range(7, 17), Origin::Value),
            (range(10, 17), range(17, 24), Origin::Copied),
        ];
        SourceMap {
            literals: Vec::new(),
            pieces: pieces
                .map(|(sql, source, origin)| Piece {
                    sql,
                    source,
                    origin,
                })
                .into(),
        }
    }

    #[test]
    fn copied_text_maps_both_ways() {
        assert_eq!(map().to_source(range(11, 15)), range(18, 22));
        assert_eq!(map().edit_to_source(range(11, 15)), Some(range(18, 22)));
        assert_eq!(map().edit_to_source(range(10, 10)), Some(range(17, 17)));
        assert_eq!(map().to_sql(18.into()), Some(11.into()));
    }

    #[test]
    fn generated_text_is_shown_on_its_tag_and_never_edited() {
        assert_eq!(map().to_source(range(8, 9)), range(7, 17));
        assert_eq!(map().edit_to_source(range(5, 12)), None);
        assert_eq!(map().to_sql(10.into()), None);
    }

    #[test]
    fn plain_sql_has_the_identity_map() {
        let map = SourceMap::identity("SELECT 1");
        assert_eq!(map.to_source(range(8, 8)), range(8, 8));
        assert_eq!(map.edit_to_source(range(0, 8)), Some(range(0, 8)));
    }
}
