//! Interns the leaves of green trees. Most recur, and sharing one is cheaper than making it.

use std::cell::Cell;
use std::ops::Range;

use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::SyntaxKind;
use crate::parser::Node;

pub(crate) type Element = NodeOrToken<GreenNode, GreenToken>;

/// How many nodes around a lone token are interned with it. With the token and its length, their kinds fill a `u64`.
pub(crate) const MAX_WRAPPERS: usize = 3;
const KIND_BITS: u32 = 12;

/// A longer token is seldom seen again.
const MAX_BYTES: usize = 32;
const SLOT_BITS: u32 = 11;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    /// The length and the kinds.
    shape: u64,
    /// Padded with zeros.
    text: [u64; MAX_BYTES / 8],
}

#[derive(Default)]
struct Table {
    /// By their byte: the tokens that have only one, which are half of all.
    singles: Vec<Option<GreenToken>>,
    slots: Vec<Option<(Key, Element)>>,
}

thread_local! {
    static TABLE: Cell<Table> = Cell::default();
}

/// The thread's table, on loan. A leaf takes the slot of any other, so the table never grows.
pub(crate) struct Leaves(Table);

impl Leaves {
    pub(crate) fn borrow() -> Leaves {
        let mut table = TABLE.take();
        table.singles.resize(1 << u8::BITS, None);
        table.slots.resize_with(1 << SLOT_BITS, || None);
        Leaves(table)
    }

    /// The token at a range of the source, inside nodes that hold nothing else.
    #[inline(always)]
    pub(crate) fn get(
        &mut self,
        kind: SyntaxKind,
        source: &str,
        range: Range<usize>,
        wrappers: &[Node],
    ) -> Element {
        if range.len() != 1 || !wrappers.is_empty() {
            return self.get_by_hash(kind, source, range, wrappers);
        }
        match &mut self.0.singles[usize::from(source.as_bytes()[range.start])] {
            Some(token) if token.kind() == kind.raw() => token.clone().into(),
            stale => stale
                .insert(GreenToken::new(kind.raw(), &source[range]))
                .clone()
                .into(),
        }
    }

    #[inline(never)]
    fn get_by_hash(
        &mut self,
        kind: SyntaxKind,
        source: &str,
        range: Range<usize>,
        wrappers: &[Node],
    ) -> Element {
        let length = range.len();
        let Some(bytes) = source.as_bytes()[range.start..]
            .first_chunk()
            .filter(|_| length <= MAX_BYTES)
        else {
            return make(kind, &source[range], wrappers);
        };
        let first = (length as u64) << KIND_BITS | kind as u64;
        let shape = wrappers
            .iter()
            .fold(first, |shape, node| shape << KIND_BITS | node.kind as u64);
        let key = Key {
            shape: shape << 2 | wrappers.len() as u64,
            text: masked(bytes, length),
        };
        let mixed = (key.shape ^ key.text[0].rotate_left(29)).wrapping_mul(MULTIPLIER)
            ^ key.text[1]
            ^ key.text[2];
        match &mut self.0.slots[(mixed.wrapping_mul(MULTIPLIER) >> (64 - SLOT_BITS)) as usize] {
            Some((known, element)) if *known == key => element.clone(),
            stale => stale
                .insert((key, make(kind, &source[range], wrappers)))
                .1
                .clone(),
        }
    }
}

impl Drop for Leaves {
    fn drop(&mut self) {
        TABLE.set(std::mem::take(&mut self.0));
    }
}

/// 2⁶⁴ over the golden ratio.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The first `length` bytes and then zeros, without a branch on the length.
#[inline]
fn masked(bytes: &[u8; MAX_BYTES], length: usize) -> [u64; MAX_BYTES / 8] {
    static ONES_THEN_ZEROS: [[u8; MAX_BYTES]; 2] = [[0xFF; MAX_BYTES], [0; MAX_BYTES]];
    let mask = &ONES_THEN_ZEROS.as_flattened()[MAX_BYTES - length..][..MAX_BYTES];
    let words = bytes.as_chunks().0;
    let masks = mask.as_chunks().0;
    std::array::from_fn(|index| u64::from_le_bytes(words[index]) & u64::from_le_bytes(masks[index]))
}

#[inline(never)]
fn make(kind: SyntaxKind, text: &str, wrappers: &[Node]) -> Element {
    let token = Element::from(GreenToken::new(kind.raw(), text));
    wrappers.iter().fold(token, |inner, node| {
        GreenNode::new(node.kind.raw(), [inner]).into()
    })
}

const _: () = assert!(crate::generated::kind::KINDS.len() <= 1 << KIND_BITS);
