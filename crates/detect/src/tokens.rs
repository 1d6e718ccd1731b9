//! A rough lexer that suits the SQL of any engine, and templates of it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    /// Its text lacks the quotes, as that of a name in backticks does.
    String,
    Backticks,
    /// A name in double quotes, or a template's value.
    Name,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a [u8],
}

impl Token<'_> {
    /// Whether it is this word or this symbol.
    #[inline]
    pub fn is(self, text: &[u8]) -> bool {
        // The first bytes nearly always differ, and comparing them spares a call.
        self.text.first() == text.first()
            && self.text == text
            && matches!(self.kind, Kind::Word | Kind::Symbol)
    }

    pub fn is_name(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Name | Kind::Backticks)
    }
}

const LONG_SYMBOLS: [&[u8]; 7] = [b"->>", b"#>>", b"::", b"@>", b"~*", b"@@", b"$$"];

/// The tokens of a text, and its comments.
pub(crate) fn lex(mut text: &[u8]) -> (Vec<Token<'_>>, Vec<&[u8]>) {
    let mut tokens = Vec::with_capacity(text.len() / 3);
    let mut comments = Vec::new();
    loop {
        text = text.trim_ascii_start();
        let through = |closer: &[u8]| {
            memchr::memmem::find(&text[2..], closer).map_or(text.len(), |at| at + 2 + closer.len())
        };
        let (kind, length) = match text {
            [] => return (tokens, comments),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., ..] => {
                (Some(Kind::Word), word_length(text))
            }
            [b'0'..=b'9', ..] => (Some(Kind::Number), word_length(text)),
            [b'-', b'-', ..] | [b'/', b'*', ..] => {
                let line_length = || memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
                let length = if text[0] == b'-' {
                    line_length()
                } else {
                    through(b"*/")
                };
                comments.push(&text[2..length]);
                (None, length)
            }
            [b'{', b'#', ..] => (None, through(b"#}")),
            [b'{', b'%', ..] => (None, through(b"%}")),
            [b'{', b'{', ..] => (Some(Kind::Name), through(b"}}")),
            [b'$', b'{', ..] => (Some(Kind::Name), through(b"}")),
            [b'\'', ..] => (Some(Kind::String), quoted_length(text)),
            [b'"', ..] => (Some(Kind::Name), quoted_length(text)),
            [b'`', ..] => (Some(Kind::Backticks), quoted_length(text)),
            [b'(' | b')' | b',' | b'.' | b'=', ..] => (Some(Kind::Symbol), 1),
            _ => (
                Some(Kind::Symbol),
                LONG_SYMBOLS
                    .iter()
                    .find(|it| text.starts_with(it))
                    .map_or(1, |it| it.len()),
            ),
        };
        let (own, rest) = text.split_at(length);
        match kind {
            Some(kind @ (Kind::String | Kind::Backticks)) => tokens.push(Token {
                kind,
                text: own.get(1..length - 1).unwrap_or_default(),
            }),
            Some(kind) => tokens.push(Token { kind, text: own }),
            None => {}
        }
        text = rest;
        // Between `$$` stands the body of a function, which may be in any language.
        if own == b"$$" {
            text = memchr::memmem::find(text, b"$$").map_or(text, |end| &text[end + 2..]);
        }
    }
}

/// Any letter outside ASCII counts as part of a word.
fn word_length(text: &[u8]) -> usize {
    let mut length = syntax::word_length(text);
    while text.get(length).is_some_and(|byte| !byte.is_ascii()) {
        length += 1 + syntax::word_length(&text[length + 1..]);
    }
    length
}

/// With both quotes. A tag inside may hold quotes of its own.
fn quoted_length(text: &[u8]) -> usize {
    const MAX_TAG_BYTES: usize = 300;
    let mut at = 1;
    while let Some(skipped) = memchr::memchr2(text[0], b'{', &text[at..]) {
        at += skipped + 1;
        let next = text.get(at).copied();
        if text[at - 1] == b'{' {
            let near = &text[at..text.len().min(at + MAX_TAG_BYTES)];
            at += memchr::memmem::find(near, b"}}")
                .filter(|_| next == Some(b'{'))
                .unwrap_or(0);
        } else if next == Some(text[0]) {
            at += 1;
        } else {
            return at;
        }
    }
    text.len()
}
