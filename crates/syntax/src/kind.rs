//! What is known of each `SyntaxKind`.

use crate::SyntaxKind;
use crate::generated::kind::{KEYWORD_COUNT, KINDS, RESERVED_COUNT, SPELLINGS};

impl SyntaxKind {
    #[inline]
    pub fn is_keyword(self) -> bool {
        (self as usize) < KEYWORD_COUNT
    }

    /// A keyword that is a name only in double quotes.
    #[inline]
    pub fn is_reserved(self) -> bool {
        (self as usize) < RESERVED_COUNT
    }

    #[inline]
    pub fn is_trivia(self) -> bool {
        self == Self::WHITESPACE || self.is_comment()
    }

    #[inline]
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LINE_COMMENT | Self::BLOCK_COMMENT)
    }

    /// A node that tests its left side: a comparison, BETWEEN, IN, LIKE, IS, MATCH or OVERLAPS.
    pub fn is_predicate(self) -> bool {
        use SyntaxKind::*;
        matches!(
            self,
            COMPARISON_EXPR
                | QUANTIFIED_COMPARISON
                | BETWEEN_EXPR
                | IN_LIST_EXPR
                | IN_SUBQUERY_EXPR
        ) || matches!(
            self,
            LIKE_EXPR
                | IS_NULL_EXPR
                | IS_BOOLEAN_EXPR
                | IS_DISTINCT_EXPR
                | MATCH_EXPR
                | OVERLAPS_EXPR
        )
    }

    /// The text of punctuation, or of a keyword in upper case.
    pub fn spelling(self) -> Option<&'static str> {
        SPELLINGS.get(self as usize).copied()
    }

    /// Every keyword with its spelling.
    pub fn keywords() -> impl Iterator<Item = (Self, &'static str)> {
        KINDS
            .iter()
            .copied()
            .zip(SPELLINGS.iter().copied())
            .take(KEYWORD_COUNT)
    }

    /// The keyword that `word` spells, in any case.
    pub fn from_keyword(word: &str) -> Option<Self> {
        let mut slot = keyword_slot(word.as_bytes());
        loop {
            let index = usize::from(KEYWORD_TABLE[slot]);
            if SPELLINGS.get(index)?.eq_ignore_ascii_case(word) {
                return Some(KINDS[index]);
            }
            slot = (slot + 1) % SLOTS;
        }
    }
}

const SLOTS: usize = 4096;

/// Open addressing over indexes into `SPELLINGS`; `u16::MAX` is an empty slot.
static KEYWORD_TABLE: [u16; SLOTS] = {
    let mut table = [u16::MAX; SLOTS];
    let mut index = 0;
    while index < KEYWORD_COUNT {
        let mut slot = keyword_slot(SPELLINGS[index].as_bytes());
        while table[slot] != u16::MAX {
            slot = (slot + 1) % SLOTS;
        }
        table[slot] = index as u16;
        index += 1;
    }
    table
};

const fn keyword_slot(word: &[u8]) -> usize {
    let [first, .., last] = word else { return 0 };
    let sample =
        u32::from_le_bytes([*first, word[word.len() / 2], *last, word.len() as u8]) | 0x0020_2020;
    (sample.wrapping_mul(0x9E37_79B1) >> 20) as usize
}
