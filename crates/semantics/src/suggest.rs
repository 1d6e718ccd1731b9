//! Finds the name that a misspelt one was meant to be.

/// The candidate within a few keystrokes of `name`, if there is one. Both are in lower case.
pub fn nearest<T: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let allowed = match name.chars().count() {
        0..=2 => return None,
        3..=5 => 1,
        6..=11 => 2,
        _ => 3,
    };
    let mut letters: Letters = [0; _];
    for byte in name.bytes().filter(u8::is_ascii).map(usize::from) {
        letters[byte] = letters[byte].saturating_add(1);
    }
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.as_ref().len().abs_diff(name.len()) <= allowed && candidate.as_ref() != name
        })
        .filter(|candidate| has_few_other_letters(candidate.as_ref(), letters, allowed))
        .map(|candidate| (distance(name, candidate.as_ref()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by(|(a, a_name), (b, b_name)| (a, a_name.as_ref()).cmp(&(b, b_name.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// How often a name has each character of ASCII.
type Letters = [u8; 128];

/// Each letter that the name lacks takes a keystroke. This is far cheaper than [`distance`].
fn has_few_other_letters(other: &str, mut letters: Letters, mut allowed: usize) -> bool {
    for byte in other.bytes() {
        match letters.get_mut(usize::from(byte)) {
            Some(0) if allowed == 0 => return false,
            Some(0) => allowed -= 1,
            // A count that has overflowed says nothing.
            None | Some(&mut u8::MAX) => {}
            Some(left) => *left -= 1,
        }
    }
    true
}

/// Generated names differ in a few characters, so what they start with in common is not compared.
fn distance(name: &str, other: &str) -> usize {
    let pairs = name.chars().zip(other.chars());
    let common: usize = pairs
        .take_while(|(a, b)| a == b)
        .map(|(it, _)| it.len_utf8())
        .sum();
    strsim::osa_distance(&name[common..], &other[common..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcuts_agree_with_the_plain_distance() {
        let names = [
            "order_id",
            "oder_id",
            "ordre_id",
            "order_idx",
            "ordér_id",
            "id_order",
            "order_01",
            "xorder_i",
        ];
        for name in names {
            for other in names {
                let is_near = (1..=2).contains(&strsim::osa_distance(name, other));
                assert_eq!(
                    nearest(name, [other]).is_some(),
                    is_near,
                    "{name} and {other}"
                );
            }
        }
    }
}
