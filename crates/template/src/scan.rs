//! Finds tags and placeholders, and whether each stands in SQL's quotes.

use text_size::{TextRange, TextSize};

use crate::range;

/// In quotes, `{{` with no end this near is only text.
const MAX_QUOTED_TAG_BYTES: usize = 1000;
const MAX_PLACEHOLDER_BYTES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quote {
    None,
    Until(u8),
    LineComment,
    BlockComment,
}

impl Quote {
    /// Takes the first byte of some text, or two that belong together, and says how many.
    pub fn advance(&mut self, text: &[u8]) -> usize {
        let (next, length) = match (*self, text) {
            (Quote::None, [quote @ (b'\'' | b'"' | b'`'), ..]) => (Quote::Until(*quote), 1),
            (Quote::None, [b'-', b'-', ..]) => (Quote::LineComment, 2),
            (Quote::None, [b'/', b'*', ..]) => (Quote::BlockComment, 2),
            (Quote::Until(quote), [byte, ..]) if quote == *byte => (Quote::None, 1),
            (Quote::LineComment, [b'\n' | b'\r', ..]) => (Quote::None, 1),
            (Quote::BlockComment, [b'*', b'/', ..]) => (Quote::None, 2),
            _ => (*self, 1),
        };
        *self = next;
        length
    }

    /// Takes all of some text.
    pub fn advance_over(&mut self, mut text: &[u8]) {
        /// Whether a byte may open a quote or a comment.
        static OPENS: [bool; 256] = {
            let mut opens = [false; 256];
            let mut byte = 0;
            while byte < opens.len() {
                opens[byte] = matches!(byte as u8, b'\'' | b'"' | b'`' | b'-' | b'/');
                byte += 1;
            }
            opens
        };
        let next_sign = |quote: Quote, text: &[u8]| match quote {
            Quote::None => text.iter().position(|it| OPENS[usize::from(*it)]),
            Quote::Until(quote) => memchr::memchr(quote, text),
            Quote::LineComment => memchr::memchr2(b'\n', b'\r', text),
            Quote::BlockComment => memchr::memchr(b'*', text),
        };
        while let Some(at) = next_sign(*self, text) {
            let taken = self.advance(&text[at..]);
            text = &text[at + taken..];
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `{{ … }}`
    Output,
    /// `{% … %}`
    Statement,
    /// `{# … #}`
    Comment,
    /// `{{Start Date}}`, which is not Jinja.
    Named,
    /// `${x}`, which takes its value as text.
    Substitution,
    /// `:x`, `%s` or `%(x)s`, which takes its value as a literal.
    Binding,
    /// The opening of a tag, where it is only text.
    Stray,
    /// The opening of a tag that never ends.
    Unclosed,
}

#[derive(Clone, Copy)]
pub(crate) struct Tag {
    pub range: TextRange,
    pub kind: Kind,
    pub quote: Quote,
}

impl Tag {
    /// What is between the delimiters of a Jinja tag, less the signs that trim white space.
    pub fn inner(self, source: &str) -> TextRange {
        let text = &source[self.range];
        let inner = text.get(2..text.len() - 2).unwrap_or("");
        let start = inner.strip_prefix(['-', '+']).unwrap_or(inner).trim_start();
        let whole = start.strip_suffix(['-', '+']).unwrap_or(start).trim_end();
        TextRange::at(
            self.range.start() + TextSize::of(&text[..2 + inner.len() - start.len()]),
            TextSize::of(whole),
        )
    }

    /// The first word of a statement, and the word after it.
    pub fn words(self, source: &str) -> (&str, &str) {
        let inner = if self.kind == Kind::Statement {
            &source[self.inner(source)]
        } else {
            ""
        };
        let (first, rest) = inner.split_at(word_length(inner.as_bytes()));
        let rest = rest.trim_start();
        (first, &rest[..word_length(rest.as_bytes())])
    }
}

/// The `{{ … }}` and `{% … %}` tags of a text that is known to be Jinja.
pub fn tags_in(source: &str) -> impl Iterator<Item = TextRange> {
    let tags = scan(source, true).into_iter();
    tags.filter(|tag| matches!(tag.kind, Kind::Output | Kind::Statement))
        .map(|tag| tag.range)
}

/// The Jinja tag that an offset is in.
pub fn tag_at(source: &str, offset: TextSize) -> Option<TextRange> {
    let tag = scan(source, true)
        .into_iter()
        .rfind(|tag| tag.range.start() < offset)?;
    let end = if tag.kind == Kind::Unclosed {
        TextSize::of(source)
    } else {
        tag.range.end()
    };
    (tag.kind == Kind::Unclosed || tag.kind != Kind::Comment && offset < end)
        .then(|| TextRange::new(tag.range.start(), end))
}

/// Whether a string or a quoted name has a tag or a placeholder left in it.
pub fn has_placeholder(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr3_iter(b'{', b'$', b'%', bytes).any(|at| {
        matches!(
            bytes[at..],
            [b'{', b'{' | b'%', ..] | [b'$', b'{', ..] | [b'%', b'(', ..]
        )
    })
}

/// With `is_jinja`, the text is known to be Jinja: every opening starts a tag, and there are no placeholders.
pub(crate) fn scan(source: &str, is_jinja: bool) -> Vec<Tag> {
    let bytes = source.as_bytes();
    // Most SQL has nothing that could open a tag, and then its quotes do not matter.
    if memchr::memchr2(b'{', b'$', bytes)
        .or_else(|| memchr::memchr2(b':', b'%', bytes))
        .is_none()
    {
        return Vec::new();
    }
    let mut tags = Vec::new();
    let mut quote = Quote::None;
    let mut at = 0;
    let is_notable = |byte: &u8| {
        matches!(
            byte,
            b'{' | b'$' | b':' | b'%' | b'\'' | b'"' | b'`' | b'-' | b'/' | b'*' | b'\n' | b'\r'
        )
    };
    let next_notable = |rest: &[u8]| match is_jinja {
        true => memchr::memchr(b'{', rest),
        false => rest.iter().position(is_notable),
    };
    while let Some(skipped) = next_notable(&bytes[at..]) {
        at += skipped;
        let rest = &bytes[at..];
        let found = match rest {
            [b'{', b'{' | b'%' | b'#', ..] => Some(jinja_tag(&source[at..], is_jinja, quote)),
            [b'$', b'$', ..] if quote == Quote::None => {
                at += source[at + 2..].find("$$").map_or(2, |end| end + 4);
                continue;
            }
            [b'$' | b':' | b'%', ..] => placeholder(&bytes[..at], rest, quote),
            _ => None,
        };
        let Some((kind, length)) = found else {
            at += quote.advance(rest);
            continue;
        };
        let tag = Tag {
            range: range(at, at + length),
            kind,
            quote,
        };
        tags.push(tag);
        at += length;
        if kind == Kind::Unclosed {
            break;
        }
        if tag.words(source).0 == "raw" {
            let is_end = |(start, _): &(usize, &str)| {
                source[at + start + 2..]
                    .trim_start_matches(['-', '+'])
                    .trim_start()
                    .starts_with("endraw")
            };
            at = source[at..]
                .match_indices("{%")
                .find(is_end)
                .map_or(source.len(), |(start, _)| at + start);
        }
    }
    tags
}

fn jinja_tag(text: &str, is_jinja: bool, quote: Quote) -> (Kind, usize) {
    let may_be_text = !is_jinja && quote != Quote::None;
    let near = if may_be_text {
        &text[..text.floor_char_boundary(MAX_QUOTED_TAG_BYTES)]
    } else {
        text
    };
    let (kind, length) = match text.as_bytes()[1] {
        b'{' if !is_jinja && let Some(length) = named_length(near) => return (Kind::Named, length),
        b'{' => (Kind::Output, tag_length(near.as_bytes(), b'}')),
        b'%' => (Kind::Statement, tag_length(near.as_bytes(), b'%')),
        _ => (Kind::Comment, near[2..].find("#}").map(|end| end + 4)),
    };
    let Some(length) = length else {
        return if may_be_text {
            (Kind::Stray, 1)
        } else {
            (Kind::Unclosed, 2)
        };
    };
    let tag = Tag {
        range: range(0, length),
        kind,
        quote,
    };
    let is_well_formed = || {
        let inner = &text[tag.inner(text)];
        match kind {
            Kind::Output => {
                inner.contains(char::is_alphabetic)
                    && inner.len() < 500
                    && crate::lower::is_expression(inner)
            }
            Kind::Statement => {
                let word = tag.words(text).0;
                let word = word.strip_prefix("end").unwrap_or(word);
                [
                    "if", "elif", "else", "for", "set", "raw", "do", "macro", "call", "filter",
                    "include",
                ]
                .contains(&word)
            }
            _ => true,
        }
    };
    if !may_be_text || is_well_formed() {
        (kind, length)
    } else {
        (Kind::Stray, 1)
    }
}

/// Dune, Redash and Metabase allow names that Jinja does not.
fn named_length(text: &str) -> Option<usize> {
    let is_in_name = |c: &char| c.is_alphanumeric() || " _-.#:@/?".contains(*c);
    let length: usize = text[2..]
        .chars()
        .take(MAX_PLACEHOLDER_BYTES)
        .take_while(is_in_name)
        .map(char::len_utf8)
        .sum();
    let name = text[2..2 + length].trim();
    let is_name = text[2 + length..].starts_with("}}")
        && name.ends_with(|c: char| c.is_alphanumeric() || c == '?')
        && !name.starts_with('-')
        && word_length(name.as_bytes()) < name.len()
        && !crate::lower::is_expression(name);
    is_name.then_some(length + 4)
}

/// Up to `closer` and `}`, outside strings and braces.
fn tag_length(text: &[u8], closer: u8) -> Option<usize> {
    let mut at = 2;
    let mut depth = 0_usize;
    loop {
        match *text.get(at..)? {
            [] => return None,
            [byte, b'}', ..] if byte == closer && depth == 0 => return Some(at + 2),
            [quote @ (b'\'' | b'"'), ..] => {
                at += 1;
                while *text.get(at)? != quote {
                    at += if text[at] == b'\\' { 2 } else { 1 };
                }
            }
            [b'{', ..] => depth += 1,
            [b'}', ..] => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at += 1;
    }
}

fn placeholder(before: &[u8], text: &[u8], quote: Quote) -> Option<(Kind, usize)> {
    let is_glued = before
        .last()
        .is_some_and(|byte| is_word_byte(*byte) || b"'\"`:)]".contains(byte));
    let up_to = |closer: u8| {
        let inside = text[2..]
            .iter()
            .take(MAX_PLACEHOLDER_BYTES)
            .position(|byte| b"{}()'\"\n".contains(byte))?;
        (inside > 0 && text[2 + inside] == closer).then_some(inside + 3)
    };
    match text {
        [b'$', b'{', ..] => {
            let length = up_to(b'}').or_else(|| expression_length(text, quote))?;
            Some((Kind::Substitution, length))
        }
        [b'%', b'(', ..] => {
            let length = up_to(b')').filter(|length| word_length(&text[2..]) == length - 3)?;
            matches!(text.get(length), Some(b's' | b'd' | b'f'))
                .then_some((Kind::Binding, length + 1))
        }
        _ if quote != Quote::None || is_glued => None,
        [b'%', b's', rest @ ..] if word_length(rest) == 0 => Some((Kind::Binding, 2)),
        [b':', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            Some((Kind::Binding, 1 + word_length(&text[1..])))
        }
        _ => None,
    }
}

/// Of `${ … }` around an expression with calls and strings of its own, as Digdag and Terraform allow.
fn expression_length(text: &[u8], quote: Quote) -> Option<usize> {
    let near = &text[..text.len().min(MAX_QUOTED_TAG_BYTES)];
    // In `'${' || name || '}'` the braces are only text.
    let starts_like_code = near
        .get(2)
        .is_some_and(|it| it.is_ascii_alphabetic() || *it == b'(');
    if quote != Quote::None && !starts_like_code {
        return None;
    }
    let mut at = 2;
    let mut depth = 0_usize;
    loop {
        match *near.get(at)? {
            b'}' if depth == 0 => return (at > 2).then_some(at + 1),
            b'\n' if quote != Quote::None => return None,
            b'{' | b'(' => depth += 1,
            b'}' | b')' => depth = depth.checked_sub(1)?,
            // A quote outside any call would end the string of SQL that the tag stands in.
            own if quote == Quote::Until(own) && depth == 0 => return None,
            own @ (b'\'' | b'"') => {
                at += 1;
                while *near.get(at)? != own {
                    at += if near[at] == b'\\' { 2 } else { 1 };
                }
            }
            _ => {}
        }
        at += 1;
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn word_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_word_byte(**byte)).count()
}

/// Whether some text of a template has a tag that gives a name a value, such as `set` or `for`.
pub fn binds_names(source: &str) -> bool {
    let binds = |tag: &Tag| {
        matches!(
            tag.words(source).0,
            "set" | "for" | "with" | "macro" | "import" | "from" | "do"
        )
    };
    scan(source, true).iter().any(binds)
}
