//! How often the project has used a word, and next to what. A team filters and sums the same few columns again and again.

use std::hash::{Hash, Hasher};
use syntax::TextRange;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use semantics::{Db, SourceFile};

use super::vocabulary::{self, MAX_READ_BYTES, Names, Vocabulary};
use crate::site::project_files;
use crate::words::is_word;

/// This many bytes on each side of the cursor count as near it.
const NEARBY: usize = 4096;
/// The last few names say most about the next one.
const RECENT_NAMES: usize = 5;
const RECENT_WEIGHT: f32 = 4.0;
/// What a name gains from standing in the file that is most like this one.
const LIKENESS_WEIGHT: f32 = 6.0;

/// Two tokens on each side of a word.
type Neighbours = [u64; 4];

/// The hash of a word with some of its neighbours. A large project has millions, and a collision only moves a rank.
type Feature = u32;

/// Each pattern says which neighbours must be the same, with what that is worth in other files and near the cursor.
const PATTERNS: [([bool; 4], f32, f32); 5] = [
    ([false, false, false, false], 0.7, 1.5),
    ([false, true, false, false], 0.4, 0.5),
    ([false, false, true, false], 0.4, 0.5),
    ([true, true, false, false], 2.5, 2.5),
    ([false, false, true, true], 1.0, 1.5),
];

pub(crate) struct Usage<'db> {
    elsewhere: &'db FxHashMap<Feature, u32>,
    nearby: FxHashSet<Feature>,
    neighbours: Neighbours,
    pub(super) vocabulary: &'db Vocabulary,
    /// Those near the cursor, but for the word being typed.
    pub(super) own_names: Names,
    /// From 0 to 1 for each file of the vocabulary: how much of what it is about it shares with this one.
    likeness: Vec<f32>,
}

impl<'db> Usage<'db> {
    /// `word` is the range of the source that is being typed.
    pub fn new(db: &'db Db, file: SourceFile, word: TextRange) -> Usage<'db> {
        let text = file.text(db);
        let before = &text[..word.start().into()];
        let after = &text[word.end().into()..];
        // Whole lines, since reading from the middle of a string would turn the quotes inside out.
        let window_start = before.floor_char_boundary(before.len().saturating_sub(NEARBY));
        let before = &before[before[..window_start].rfind('\n').unwrap_or(window_start)..];
        let after = &after[..after.floor_char_boundary(NEARBY)];
        let vocabulary = vocabulary::elsewhere(db, file);
        let mut topics = vocabulary::path_topics(file.path(db));
        let mut own_names = vocabulary::read(before);
        let mut names_after = vocabulary::read(after);
        topics.append(&mut names_after.topics);
        topics.extend(own_names.topics.iter().cloned());
        own_names.columns.append(&mut names_after.columns);
        let before = tokens(before);
        let after = tokens(after);
        let at = |tokens: &[Token], index: usize| tokens.get(index).map_or(0, |token| token.hash);
        let last = before.len().wrapping_sub(1);
        let second_last = before.len().wrapping_sub(2);
        let neighbours = [
            at(&before, second_last),
            at(&before, last),
            at(&after, 0),
            at(&after, 1),
        ];
        Usage {
            elsewhere: counts_elsewhere(db, file),
            nearby: features(&before).chain(features(&after)).collect(),
            neighbours,
            vocabulary,
            own_names,
            likeness: likeness(vocabulary, &topics),
        }
    }

    pub fn score(&self, key: &str) -> f32 {
        let word = hash_word(key);
        let score = |(pattern, elsewhere, nearby): &([bool; 4], f32, f32)| {
            let feature = feature(word, self.neighbours, pattern);
            let count = self.elsewhere.get(&feature).copied().unwrap_or(0).min(50);
            elsewhere * (count as f32).ln_1p()
                + if self.nearby.contains(&feature) {
                    *nearby
                } else {
                    0.0
                }
        };
        let holders = self.vocabulary.holders.get(key).into_iter().flatten();
        let likeness = holders
            .map(|index| self.likeness[*index])
            .fold(0.0, f32::max);
        PATTERNS.iter().map(score).sum::<f32>() + LIKENESS_WEIGHT * likeness
    }
}

/// A shared topic counts for more if few files have it, and if it is among the last of `topics`.
fn likeness(vocabulary: &Vocabulary, topics: &[catalog::Name]) -> Vec<f32> {
    let mut scores = vec![0.0; vocabulary.files.len()];
    let mut seen = FxHashSet::default();
    for (age, topic) in topics
        .iter()
        .rev()
        .filter(|it| seen.insert(*it))
        .enumerate()
    {
        let Some(holders) = vocabulary.holders.get(topic) else {
            continue;
        };
        let rarity = (scores.len() as f32 / holders.len() as f32).ln();
        let weight = if age < RECENT_NAMES {
            RECENT_WEIGHT
        } else {
            1.0
        };
        for index in holders {
            scores[*index] += weight * rarity;
        }
    }
    let best = scores.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    scores.iter().map(|score| score / best).collect()
}

pub(crate) fn index_file(db: &Db, file: SourceFile) {
    vocabulary::of_file(db, file);
    file_features(db, file);
}

/// In how many of the project's other files each feature occurs. Typing in `file` leaves it valid.
#[salsa::tracked(no_eq, lru = 2)]
fn counts_elsewhere(db: &dyn salsa::Database, file: SourceFile) -> FxHashMap<Feature, u32> {
    let mut counts = FxHashMap::default();
    for other in project_files(db, file.project(db)).filter(|other| *other != file) {
        file_features(db, other)
            .iter()
            .for_each(|feature| *counts.entry(*feature).or_default() += 1);
    }
    counts
}

#[salsa::tracked(returns(deref))]
fn file_features(db: &dyn salsa::Database, file: SourceFile) -> Vec<Feature> {
    let text = file.text(db);
    let mut all: Vec<Feature> =
        features(&tokens(&text[..text.floor_char_boundary(MAX_READ_BYTES)])).collect();
    all.sort_unstable();
    all.dedup();
    all.shrink_to_fit();
    all
}

#[derive(Clone, Copy)]
struct Token {
    hash: u64,
    is_word: bool,
}

/// Words and symbols, without qualifiers and quotes around names. It need not be exact, so it is no lexer.
fn tokens(mut text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = if is_word(first) {
            text.find(|c| !is_word(c)).unwrap_or(text.len())
        } else {
            first.len_utf8()
        };
        match first {
            '.' => _ = tokens.pop(),
            _ if first == '"' || first.is_whitespace() => {}
            _ => tokens.push(Token {
                hash: hash_word(&text[..length]),
                is_word: first.is_alphabetic() || first == '_',
            }),
        }
        text = &text[length..];
    }
    tokens
}

fn hash_word(word: &str) -> u64 {
    let mut hasher = FxHasher::default();
    word.bytes()
        .for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
    hasher.finish()
}

fn features(tokens: &[Token]) -> impl Iterator<Item = Feature> {
    tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.is_word)
        .flat_map(|(index, token)| {
            let neighbours = [-2, -1, 1, 2].map(|step| {
                tokens
                    .get(index.wrapping_add_signed(step))
                    .map_or(0, |it| it.hash)
            });
            PATTERNS
                .iter()
                .map(move |(pattern, ..)| feature(token.hash, neighbours, pattern))
        })
}

fn feature(word: u64, neighbours: Neighbours, pattern: &[bool; 4]) -> Feature {
    let mut hasher = FxHasher::default();
    word.hash(&mut hasher);
    neighbours
        .iter()
        .zip(pattern)
        .for_each(|(token, counts)| hasher.write_u64(if *counts { *token } else { 1 }));
    hasher.finish() as Feature
}
