//! The table properties that name columns in strings.

use crate::words::is_word;

/// The table properties whose strings name columns, and the role that each gives them.
pub(crate) const LAYOUT_PROPERTIES: [(&str, &str); 11] = [
    ("partitioned_by", "Partition key"),
    ("partitioning", "Partition key"),
    ("partition_by_hash_columns", "Hash partition key"),
    ("partition_by_second_hash_columns", "Hash partition key"),
    ("partition_by_range_columns", "Range partition key"),
    ("bucketed_by", "Bucket key"),
    ("sorted_by", "Sort key"),
    ("primary_key", "Primary key"),
    ("rowkeys", "Row key"),
    ("orc_bloom_filter_columns", "Has a Bloom filter"),
    ("parquet_bloom_filter_columns", "Has a Bloom filter"),
];

/// The words of a layout entry with their offsets, but for transforms such as the `day` of `day(ts)`.
pub(crate) fn layout_words(entry: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_separator = |c: char| !is_word(c);
    let mut end = 0;
    entry
        .split_inclusive(is_separator)
        .filter_map(move |piece| {
            let (start, word) = (end, piece.trim_end_matches(is_separator));
            end += piece.len();
            (!word.is_empty() && !piece.ends_with('(')).then_some((start, word))
        })
}
