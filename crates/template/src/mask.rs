//! Masks what minijinja does not read, though Jinja, dbt or Dune does, with text of the same length.

use crate::scan::{Kind, Tag};

pub(crate) fn mask(source: &str, tags: &[Tag]) -> String {
    let mut masked = source.as_bytes().to_vec();
    let snapshots = tags
        .iter()
        .filter(|tag| tag.words(source).0 == "snapshot")
        .count();
    mask_loop_parameters(source, tags, &mut masked);
    for tag in tags {
        let start = usize::from(tag.range.start());
        let end = usize::from(tag.range.end());
        if matches!(tag.kind, Kind::Output | Kind::Statement) {
            mask_huge_integers(&source[tag.range], &mut masked[start..end]);
            mask_signs_and_spaces(&source[tag.range], &mut masked[start..end]);
        }
        match (tag.kind, tag.words(source).0) {
            // Each snapshot of a file is a statement of its own.
            (_, "endsnapshot") if snapshots > 1 => {
                let opening = br"{{ '\n;'";
                masked[start..end].fill(b' ');
                masked[start..start + opening.len()].copy_from_slice(opening);
                masked[end - 2..end].fill(b'}');
            }
            (_, "for") if let Some(open) = bare_tuple(source, *tag) => {
                masked[open] = b'(';
                masked[usize::from(tag.inner(source).end())] = b')';
            }
            (Kind::Stray | Kind::Named | Kind::Substitution, _) => masked[start..end].fill(b'_'),
            (_, "snapshot" | "endsnapshot") => (masked[start + 1], masked[end - 2]) = (b'#', b'#'),
            // Jinja lets `do` take any expression.
            (_, "do") => {
                let word = usize::from(tag.inner(source).start());
                masked[word..word + 2].fill(b' ');
                (masked[start + 1], masked[end - 2]) = (b'{', b'}');
            }
            // Jinja allows Python's colon.
            (Kind::Statement, _) if source[tag.inner(source)].ends_with(':') => {
                masked[usize::from(tag.inner(source).end()) - 1] = b' ';
            }
            _ => {}
        }
    }
    String::from_utf8(masked).expect("whole characters were replaced")
}

/// The characters of a tag that are in no string, each with its offset and the number of brackets around it.
fn outside_strings(tag: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let mut quote = None;
    let mut is_escaped = false;
    let mut depth = 0_usize;
    tag.char_indices().filter_map(move |(at, character)| {
        match (quote, character) {
            (Some(_), _) if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(_), _) => quote = quote.filter(|it| *it != character),
            (None, '\'' | '"') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return Some((at, character, depth)),
        }
        None
    })
}

/// Jinja takes a plus sign before an operand, and any white space of Unicode, such as a pasted no-break space.
fn mask_signs_and_spaces(tag: &str, masked: &mut [u8]) {
    if tag.is_ascii() && !tag.contains('+') {
        return;
    }
    for (at, character, _) in outside_strings(tag) {
        // Right after the tag's opening, `+` is about white space.
        let is_sign = character == '+'
            && at > 2
            && tag[..at]
                .trim_end()
                .ends_with(['{', '(', '[', ',', '=', ':', '<', '>', '*', '/', '~']);
        if is_sign || !character.is_ascii() && character.is_whitespace() {
            masked[at..at + character.len_utf8()].fill(b' ');
        }
    }
}

/// The words and numbers of a tag that are in no string, each with its offset.
fn words_outside_strings(tag: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let starts = outside_strings(tag)
        .filter(move |(at, it, _)| is_in_word(*it) && !tag[..*at].ends_with(is_in_word));
    starts.map(move |(at, ..)| {
        (
            at,
            tag[at..]
                .split(|it| !is_in_word(it))
                .next()
                .unwrap_or_default(),
        )
    })
}

/// Jinja's integers have any size, as an address on a blockchain needs. One past 128 bits becomes an unknown name.
fn mask_huge_integers(tag: &str, masked: &mut [u8]) {
    const MAX_DIGITS: usize = 38;
    const MAX_HEX_LENGTH: usize = 34;
    // Any such number has a run of digits that covers one of these blocks.
    let (blocks, _) = tag.as_bytes().as_chunks::<{ MAX_HEX_LENGTH / 2 - 1 }>();
    let is_digits = |block: &[u8]| block.iter().all(|it| it.is_ascii_hexdigit() || *it == b'_');
    if !blocks.iter().any(|block| is_digits(block)) {
        return;
    }
    for (at, word) in words_outside_strings(tag) {
        let is_decimal = word.bytes().all(|it| it.is_ascii_digit()) && !tag[..at].ends_with('.');
        if is_decimal && word.len() > MAX_DIGITS
            || word.starts_with("0x") && word.len() > MAX_HEX_LENGTH
        {
            masked[at] = b'_';
        }
    }
}

/// Jinja lets a macro take its caller's `loop` under that name, which minijinja reserves.
fn mask_loop_parameters(source: &str, tags: &[Tag], masked: &mut [u8]) {
    // Inside such a macro, how many loops of its own are open.
    let mut open_loops: Option<usize> = None;
    for tag in tags
        .iter()
        .filter(|tag| matches!(tag.kind, Kind::Output | Kind::Statement))
    {
        let mentions =
            || words_outside_strings(&source[tag.range]).filter(|(_, word)| *word == "loop");
        let keyword = tag.words(source).0;
        if keyword == "macro" {
            open_loops = mentions().next().map(|_| 0);
        }
        if open_loops == Some(0) {
            mentions().for_each(|(at, _)| masked[usize::from(tag.range.start()) + at] = b'_');
        }
        open_loops = match keyword {
            "for" => open_loops.map(|it| it + 1),
            "endfor" => open_loops.map(|it| it.saturating_sub(1)),
            "endmacro" => None,
            _ => open_loops,
        };
    }
}

/// In `{% for days in 7, 30 %}`, the space before the tuple, if there is one after it too. Brackets can stand there.
fn bare_tuple(source: &str, tag: Tag) -> Option<usize> {
    let inner = tag.inner(source);
    let (names, items) = source[inner].split_once(" in ")?;
    let has_comma = outside_strings(items).any(|(_, it, depth)| it == ',' && depth == 0);
    let has_room = source[inner.end().into()..].starts_with(' ');
    (has_comma && has_room && !items.contains(" if "))
        .then(|| usize::from(inner.start()) + names.len() + " in".len())
}
