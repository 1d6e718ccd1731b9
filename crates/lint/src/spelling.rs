//! Finds the name that a word was meant to be, by what the rest of the project writes.
//!
//! Real names often differ by a letter (`token_a`, `token_b`), so nearness alone proves little. Each kind of evidence
//! here asks for more, the weaker it is.

use semantics::WordCounts;

/// A shorter word is one keystroke from too many others.
const SHORTEST_WORD: usize = 5;
/// A longer one is data.
const LONGEST_WORD: usize = 128;
/// A slip is copied with its file, so it may stand this often in a project.
const MOST_COPIES: u32 = 3;
/// For each copy, the corrected name must be written this often.
const NAMES_PER_COPY: u32 = 25;

/// The variants are in order of strength, the weakest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// The corrected name is written nowhere, but its corrected part is.
    Part { count: u32, part: String },
    /// The corrected name is common, and the part as it is written is rare.
    CommonName { count: u32 },
    /// The corrected name is written, and the part as it is written is nowhere else.
    Name { count: u32 },
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Correction {
    pub evidence: Evidence,
    pub name: String,
    /// Each spelling is written once, so either may be the mistake.
    pub is_tie: bool,
}

/// What the typist did.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    Swapped,
    Doubled,
    Added,
    Replaced,
    Dropped,
}

/// The likeliest name behind a word that the project writes once, or a few times. It is given in lower case.
pub(crate) fn correction(written: &str, counts: &WordCounts<'_>) -> Option<Correction> {
    if !(SHORTEST_WORD..=LONGEST_WORD).contains(&written.len()) {
        return None;
    }
    let word = &written.to_ascii_lowercase();
    let copies = counts.word_up_to(word, MOST_COPIES);
    if !(1..=MOST_COPIES).contains(&copies) || is_camel_case_of_known_words(written, counts) {
        return None;
    }
    let mut best = None;
    let mut start = 0;
    for part in word.split(|it: char| !it.is_ascii_lowercase()) {
        let end = start + part.len();
        let part_count = counts.part(part);
        for_each_neighbour(part, |slip, meant| {
            // A different ending makes a different word: a plural, say.
            if counts.part(meant) == 0 || meant.starts_with(part) || part.starts_with(meant) {
                return;
            }
            let name = [&word[..start], meant, &word[end..]].concat();
            let candidate = Candidate {
                slip,
                copies,
                part,
                part_count,
                meant,
                meant_count: counts.part(meant),
                name_count: counts.word(&name),
            };
            best = best
                .take()
                .max(candidate.evidence().map(|evidence| Correction {
                    evidence,
                    name,
                    is_tie: candidate.meant_count == 1,
                }));
        });
        // A word that is counted is ASCII, so each separator is one byte.
        start = end + 1;
    }
    best
}

/// `offerId` is no slip for `offered`, where the project writes both `offer` and `id`.
fn is_camel_case_of_known_words(written: &str, counts: &WordCounts<'_>) -> bool {
    let mut parted = String::new();
    let mut is_after_small_letter = false;
    for letter in written.chars() {
        if is_after_small_letter && letter.is_ascii_uppercase() {
            parted.push('_');
        }
        parted.push(letter.to_ascii_lowercase());
        is_after_small_letter = letter.is_ascii_lowercase();
    }
    let is_camel_case = parted.len() > written.len();
    let mut parts = parted.split(|it: char| !it.is_ascii_lowercase());
    is_camel_case && parts.all(|part| part.is_empty() || counts.part(part) > 0)
}

/// A part of a word, and one that it may stand for.
struct Candidate<'a> {
    slip: Slip,
    /// How often the whole word is written.
    copies: u32,
    part: &'a str,
    part_count: u32,
    meant: &'a str,
    meant_count: u32,
    /// Of the whole word with `meant` in it.
    name_count: u32,
}

impl Candidate<'_> {
    fn evidence(&self) -> Option<Evidence> {
        let Candidate {
            slip,
            copies,
            part,
            part_count,
            meant,
            meant_count,
            name_count,
        } = *self;
        let starts_alike = |letters: usize| part.get(..letters) == meant.get(..letters);
        if copies > 1 {
            // A part that other names share, such as `uer`, is a word of the project.
            let is_no_word = part_count <= 2 * MOST_COPIES && part_count * 100 <= meant_count;
            let is_outweighed = name_count >= copies * NAMES_PER_COPY;
            let is_copied_slip = is_no_word && is_outweighed && meant.len() >= 4 && starts_alike(1);
            return is_copied_slip.then_some(Evidence::CommonName { count: name_count });
        }
        // Typists seldom miss a first letter, and words often differ in it: `maker`, `taker`.
        if slip == Slip::Replaced && !starts_alike(1) && meant_count < 10 {
            return None;
        }
        let is_new = part_count <= 1;
        if is_new && name_count >= if meant.len() >= 3 { 1 } else { 3 } {
            return Some(Evidence::Name { count: name_count });
        }
        let is_far_rarer = part_count.saturating_mul(10) <= meant_count && part_count <= name_count;
        if name_count >= 5 && is_far_rarer && meant.len() >= 2 {
            return Some(Evidence::CommonName { count: name_count });
        }

        let is_no_other_word = match slip {
            // Two short words often differ by a swap, as `trial` and `trail` do, so the other must be in common use.
            Slip::Swapped => meant.len() >= 6 || meant.len() >= 4 && meant_count >= 5,
            Slip::Doubled => meant.len() >= 4,
            _ if meant.len() >= 7 && starts_alike(2) => true,
            Slip::Dropped => meant.len() >= 5 && meant_count >= 10 && starts_alike(1),
            Slip::Added | Slip::Replaced => false,
        };
        // `from` is in every query, which says nothing against `tax_form`.
        let is_syntax = [
            "from", "where", "when", "then", "else", "case", "cast", "with", "join", "left", "null",
        ]
        .contains(&meant);
        (is_new && is_no_other_word && !is_syntax).then(|| Evidence::Part {
            count: meant_count,
            part: meant.into(),
        })
    }
}

/// Visits each word that is one slip away from some lower-case letters. The last letter is taken to be right.
fn for_each_neighbour(part: &str, mut visit: impl FnMut(Slip, &str)) {
    let mut meant = String::new();
    // Replaces some letters from a position on.
    let mut edit = |slip, at: usize, removed: usize, added: &[u8]| {
        meant.clear();
        meant.push_str(&part[..at]);
        meant.extend(added.iter().copied().map(char::from));
        meant.push_str(&part[at + removed..]);
        visit(slip, &meant);
    };
    let letters = part.as_bytes();
    for (at, &letter) in letters.iter().enumerate() {
        for other in b'a'..=b'z' {
            edit(Slip::Dropped, at, 0, &[other]);
        }
        let Some(&next) = letters.get(at + 1) else {
            break;
        };
        edit(Slip::Swapped, at, 2, &[next, letter]);
        edit(
            if letter == next {
                Slip::Doubled
            } else {
                Slip::Added
            },
            at,
            1,
            &[],
        );
        for other in b'a'..=b'z' {
            edit(Slip::Replaced, at, 1, &[other]);
        }
    }
}
