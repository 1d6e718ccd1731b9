//! Positions in rendered SQL, and where they came from.

use text_size::{TextRange, TextSize};

/// The stretches of SQL that were copied from the source. What lies between them was generated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    /// In the order of the SQL.
    stretches: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stretch {
    sql: TextRange,
    source: TextRange,
}

impl Stretch {
    fn to_source(self, offset: TextSize) -> TextSize {
        self.source.start() + (offset.clamp(self.sql.start(), self.sql.end()) - self.sql.start())
    }
}

impl SourceMap {
    pub(crate) fn push_verbatim(&mut self, sql: TextSize, source: TextSize, length: TextSize) {
        self.stretches.push(Stretch { sql: TextRange::at(sql, length), source: TextRange::at(source, length) });
    }

    /// Where to show something found in the SQL. Generated text is shown on the tag that made it.
    pub fn to_source(&self, range: TextRange) -> TextRange {
        let begun = self.stretches.partition_point(|stretch| stretch.sql.start() <= range.start());
        let start = begun.checked_sub(1).map_or(0.into(), |last| self.stretches[last].to_source(range.start()));
        let unfinished = self.stretches.partition_point(|stretch| stretch.sql.end() < range.end());
        let end = self.stretches.get(unfinished).or(self.stretches.last()).map(|it| it.to_source(range.end()));
        TextRange::new(start, end.map_or(start, |end| end.max(start)))
    }

    /// Where to apply an edit of the SQL, if all that it replaces was copied from one place.
    pub fn edit_to_source(&self, range: TextRange) -> Option<TextRange> {
        let unfinished = self.stretches.partition_point(|stretch| stretch.sql.end() < range.end());
        let stretch = self.stretches.get(unfinished).filter(|stretch| stretch.sql.contains_range(range))?;
        Some(TextRange::at(stretch.to_source(range.start()), range.len()))
    }

    /// Where a place in the source first shows in the SQL.
    pub fn to_sql(&self, offset: TextSize) -> Option<TextSize> {
        let stretch = self.stretches.iter().find(|stretch| stretch.source.contains_inclusive(offset))?;
        Some(stretch.sql.start() + (offset - stretch.source.start()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(start: u32, end: u32) -> TextRange {
        TextRange::new(start.into(), end.into())
    }

    /// `SELECT {{ name }} FROM t`, rendered as `SELECT abc FROM t`.
    fn map() -> SourceMap {
        let mut map = SourceMap::default();
        map.push_verbatim(0.into(), 0.into(), 7.into());
        map.push_verbatim(10.into(), 17.into(), 7.into());
        map
    }

    #[test]
    fn copied_text_maps_both_ways() {
        assert_eq!(map().to_source(range(11, 15)), range(18, 22));
        assert_eq!(map().edit_to_source(range(11, 15)), Some(range(18, 22)));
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
        let rendered = crate::render(&"SELECT 1".into());
        assert_eq!(rendered.map.to_source(range(8, 8)), range(8, 8));
        assert_eq!(rendered.map.edit_to_source(range(0, 8)), Some(range(0, 8)));
    }
}
