//! The table properties that name columns in strings.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use catalog::connectors::{PropertyKind, Surface};

use crate::words::is_word;

/// The table properties whose strings name columns, and the role that each gives them.
///
/// They are those of all connectors, since the connector of a table is often not known.
pub(crate) static LAYOUT_PROPERTIES: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    Surface::profiles()
        .filter_map(|profile| profile.surface.properties.get(&PropertyKind::Table))
        .flatten()
        .filter_map(|property| Some((property.name.as_str(), property.role.as_deref()?)))
        .collect()
});

/// The words of a layout entry with their offsets, but for transforms such as the `day` of `day(ts)`.
pub(crate) fn layout_words(entry: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_separator = |c: char| !is_word(c);
    let mut end = 0;
    entry
        .split_inclusive(is_separator)
        .filter_map(move |piece| {
            let start = end;
            let word = piece.trim_end_matches(is_separator);
            end += piece.len();
            (!word.is_empty() && !piece.ends_with('(')).then_some((start, word))
        })
}
