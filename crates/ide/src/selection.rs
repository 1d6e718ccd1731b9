//! Widens a selection along the syntax tree.

use semantics::{Db, SourceFile};
use syntax::{TextRange, TextSize};

use crate::site::{source_map, token_at};

/// The ranges around an offset, the narrowest first.
pub fn selection_ranges(db: &Db, file: SourceFile, offset: TextSize) -> Vec<TextRange> {
    let map = source_map(db, file);
    let token = map
        .to_sql(offset)
        .and_then(|offset| token_at(&semantics::parse(db, file).syntax(), offset));
    let Some(token) = token else {
        return Vec::new();
    };
    let own = (token.kind() != syntax::SyntaxKind::WHITESPACE).then(|| token.text_range());
    let around = token.parent_ancestors().map(|node| node.text_range());
    let mut ranges: Vec<TextRange> = own
        .into_iter()
        .chain(around)
        .map(|range| map.to_source(range))
        .collect();
    // A loop or a macro maps parts of one node to places that are out of order, so each range is widened to hold the last.
    let mut inner = TextRange::empty(offset);
    for range in &mut ranges {
        inner = inner.cover(*range);
        *range = inner;
    }
    ranges.dedup();
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[test]
    fn each_range_in_a_loop_holds_the_one_before() {
        let text =
            "SELECT 1{% for n in ['a', 'b'] %}, sum({{ n }}) AS t_{{ n }}{% endfor %} FROM t";
        let fixture = Fixture::new(text);
        for offset in (0..text.len() as u32).map(TextSize::new) {
            let mut ranges = selection_ranges(fixture.db(), fixture.file, offset);
            ranges.insert(0, TextRange::empty(offset));
            assert!(
                ranges.is_sorted_by(|inner, outer| outer.contains_range(*inner)),
                "{ranges:?}"
            );
        }
    }

    #[test]
    fn widens_a_node_at_a_time() {
        let fixture = Fixture::new("SELECT 1 + t.$0a * 2 FROM t;");
        let ranges = selection_ranges(fixture.db(), fixture.file, fixture.offset);
        let texts: Vec<&str> = ranges.iter().map(|range| &fixture.text()[*range]).collect();
        assert_eq!(
            texts[..5],
            ["a", "t.a", "t.a * 2", "1 + t.a * 2", "SELECT 1 + t.a * 2"]
        );
        assert_eq!(texts[5..], ["SELECT 1 + t.a * 2 FROM t", fixture.text()]);
    }
}
