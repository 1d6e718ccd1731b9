//! Text to tokens. Another dialect's quotes and spaces become the token that was meant, with an error.

mod hive;
mod number;

use crate::Grammar;
use text_size::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::quote::{delimit, quote_string, unquote};
use crate::words::word_length;
use crate::{Dialect, SyntaxError, T};

/// Every token of a text, trivia included, and then an empty `EOF`.
pub struct Lexed<'a> {
    pub(crate) text: &'a str,
    pub(crate) grammar: Grammar,
    pub(crate) kinds: Vec<SyntaxKind>,
    /// One more than `kinds`, so that each token has an end.
    starts: Vec<u32>,
    /// The tokens that lack their closing quote or `*/`, in order.
    pub(crate) unclosed: Vec<usize>,
    pub(crate) errors: Vec<SyntaxError>,
}

impl<'a> Lexed<'a> {
    /// Trivia included. A word that spells a keyword has that kind, even where the parser would take it for a name.
    pub fn tokens(&self) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
        let before_end = self.kinds.len() - 1;
        (0..before_end).map(|index| (self.kinds[index], self.range(index)))
    }

    #[inline]
    pub(crate) fn start(&self, index: usize) -> u32 {
        self.starts[index]
    }

    #[inline]
    pub(crate) fn range(&self, index: usize) -> TextRange {
        TextRange::new(self.starts[index].into(), self.starts[index + 1].into())
    }

    #[inline]
    pub(crate) fn token_text(&self, index: usize) -> &'a str {
        &self.text[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// An unclosed quote pairs up with the next one, and so on to the end of the text. The one to blame is the first
    /// that spans lines and ends where a quote seems to open.
    fn runaway_quote(&self) -> Option<usize> {
        let unclosed = *self.unclosed.first()?;
        let kind = match self.kinds[unclosed] {
            BLOCK_COMMENT => return None,
            QUOTED_IDENT => QUOTED_IDENT,
            _ => STRING,
        };
        let is_runaway = |&index: &usize| {
            let text = self.token_text(index);
            let after = &self.text[self.starts[index + 1] as usize..];
            let seems_to_open = !after
                .starts_with([' ', '\t', '\r', '\n', ',', ')', ';', ']', '|'])
                || text
                    .trim_end_matches(['\'', '"', '`'])
                    .ends_with([' ', '(', '=']);
            self.kinds[index] == kind && text.contains(['\n', '\r']) && seems_to_open
        };
        (0..unclosed)
            .find(is_runaway)
            .map(|index| self.starts[index] as usize)
    }
}

/// Most buffers get one size, so that the allocator hands back those of the last file, which are still in the cache.
pub(crate) fn capacity_for(items: usize) -> usize {
    if items < 64 { items } else { items.max(2048) }
}

pub fn lex(text: &str, grammar: impl Into<Grammar>) -> Lexed<'_> {
    let grammar = grammar.into();
    let lexed = Lexer::run(text, grammar, None);
    match lexed.runaway_quote() {
        Some(offset) => Lexer::run(text, grammar, Some(offset)),
        None => lexed,
    }
}

struct Lexer<'a> {
    out: Lexed<'a>,
    bytes: &'a [u8],
    start: usize,
    pos: usize,
    /// Where a quoted token starts that is known to be unclosed.
    runaway: Option<usize>,
    hive: hive::HiveMode,
}

impl<'a> Lexer<'a> {
    fn run(text: &'a str, grammar: Grammar, runaway: Option<usize>) -> Lexed<'a> {
        let capacity = capacity_for(text.len() / 2 + 2);
        let kinds = Vec::with_capacity(capacity);
        let starts = Vec::with_capacity(capacity);
        let out = Lexed {
            text,
            grammar,
            kinds,
            starts,
            unclosed: Vec::new(),
            errors: Vec::new(),
        };
        let mut lexer = Lexer {
            out,
            bytes: text.as_bytes(),
            start: 0,
            pos: 0,
            runaway,
            hive: Default::default(),
        };
        while lexer.pos < text.len() {
            crate::interrupt::at_step(lexer.out.kinds.len());
            lexer.start = lexer.pos;
            let kind = lexer.token();
            if grammar.dialect == Dialect::Athena {
                lexer.hive.advance(kind, lexer.text());
            }
            lexer.out.kinds.push(kind);
            lexer.out.starts.push(lexer.start as u32);
        }
        lexer.out.kinds.push(EOF);
        lexer.out.starts.extend([text.len() as u32; 2]);
        lexer.out
    }

    fn token(&mut self) -> SyntaxKind {
        let (kind, length) = match self.bytes[self.pos..] {
            [b' ' | b'\t' | b'\r' | b'\n', ..] => return self.white_space(),
            [b'x' | b'X', b'\'', ..] => return self.quoted(1, BINARY_STRING),
            [b'u' | b'U', b'&', b'\'', ..] => return self.quoted(2, UNICODE_STRING),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => return self.word(),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return self.number(),
            [b'\'', ..] => return self.quoted(0, STRING),
            [b'"' | b'`', ..] => return self.quoted(0, QUOTED_IDENT),
            [b'-', b'-', ..] => {
                self.eat_line();
                return LINE_COMMENT;
            }
            [b'/', b'*', ..] => return self.block_comment(),
            [b'$', b'$', ..] => self.rest()[2..]
                .find("$$")
                .map_or((DOLLAR, 1), |end| (DOLLAR_STRING, end + 4)),
            [b'<', b'>', ..] | [b'!', b'=', ..] => (T![<>], 2),
            [b'<', b'=', ..] => (T![<=], 2),
            [b'>', b'=', ..] => (T![>=], 2),
            [b'|', b'|', ..] => (T![||], 2),
            [b':', b':', ..] => (T![::], 2),
            [b'-', b'>', ..] => (T![->], 2),
            [b'=', b'>', ..] => (T![=>], 2),
            [b'{', b'-', ..] => (T!["{-"], 2),
            [b'-', b'}', ..] => (T!["-}"], 2),
            _ => match single_character(self.bytes[self.pos]) {
                Some(kind) => (kind, 1),
                None => return self.foreign_character(),
            },
        };
        self.pos += length;
        kind
    }

    fn rest(&self) -> &'a str {
        &self.out.text[self.pos..]
    }

    fn text(&self) -> &'a str {
        &self.out.text[self.start..self.pos]
    }

    fn range(&self) -> TextRange {
        TextRange::new(
            TextSize::new(self.start as u32),
            TextSize::new(self.pos as u32),
        )
    }

    fn eat_chars(&mut self, is_wanted: impl Fn(char) -> bool) {
        self.pos = self.out.text.len() - self.rest().trim_start_matches(is_wanted).len();
    }

    fn eat_line(&mut self) {
        let rest = &self.bytes[self.pos..];
        self.pos += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    fn replace(&mut self, message: impl Into<String>, title: &str, text: String, is_safe: bool) {
        let range = self.range();
        self.out
            .errors
            .push(SyntaxError::new(range, message).with_fix(title, [(range, text)], is_safe));
    }

    fn white_space(&mut self) -> SyntaxKind {
        const SPACES: u64 = u64::from_ne_bytes([b' '; 8]);
        while let Some(b' ' | b'\t' | b'\r' | b'\n') = self.bytes.get(self.pos) {
            self.pos += 1;
            // Indentation is counted eight bytes at a time, as the processor cannot predict where a loop over it ends.
            if let Some(block) = self.bytes[self.pos..].first_chunk() {
                self.pos += (u64::from_le_bytes(*block) ^ SPACES).trailing_zeros() as usize / 8;
            }
        }
        WHITESPACE
    }

    fn word(&mut self) -> SyntaxKind {
        self.pos += word_length(&self.bytes[self.pos..]);
        if self.bytes.get(self.pos).is_some_and(|c| !c.is_ascii())
            && self.rest().starts_with(char::is_alphanumeric)
        {
            return self.foreign_word();
        }
        let kind = SyntaxKind::from_keyword(self.text()).unwrap_or(IDENT);
        let is_free = self.out.grammar.is_older()
            && kind.is_reserved()
            && self.out.grammar.frees(
                self.out.kinds.iter().copied().rfind(|it| !it.is_trivia()),
                kind,
                !self.hive.is_on && self.rest().trim_start().starts_with('('),
            );
        if is_free { IDENT } else { kind }
    }

    fn foreign_word(&mut self) -> SyntaxKind {
        self.eat_chars(|c| c.is_alphanumeric() || c == '_');
        let message = "a name with letters outside A to Z needs double quotes";
        self.replace(message, "Quote the name", delimit(self.text()), true);
        IDENT
    }

    fn number(&mut self) -> SyntaxKind {
        let rest = &self.bytes[self.pos..];
        let word = &rest[..word_length(rest)];
        if self.out.grammar.dialect == Dialect::Dune && number::is_hexadecimal(word) {
            self.pos += word.len();
            return BINARY_STRING;
        }
        let (kind, length) = number::longest_match(rest, word.len());
        self.pos += length;
        if kind == IDENT && !self.hive.is_on {
            let message = "a name that starts with a digit needs double quotes";
            self.replace(message, "Quote the name", delimit(self.text()), false);
        }
        kind
    }

    fn block_comment(&mut self) -> SyntaxKind {
        match self.rest()[2..].find("*/") {
            Some(end) => self.pos += end + 4,
            None => {
                self.pos += 2;
                self.report_unclosed("this comment is never closed with `*/`");
                self.pos = self.bytes.len();
            }
        }
        BLOCK_COMMENT
    }

    fn report_unclosed(&mut self, message: impl Into<String>) {
        self.out.unclosed.push(self.out.kinds.len());
        self.out
            .errors
            .push(SyntaxError::new(self.range(), message));
    }

    fn quoted(&mut self, prefix: usize, kind: SyntaxKind) -> SyntaxKind {
        let quote = self.bytes[self.pos + prefix];
        let body = self.start + prefix + 1;
        self.pos = body;
        loop {
            self.pos += memchr::memchr(quote, &self.bytes[self.pos..])
                .unwrap_or(self.bytes.len() - self.pos);
            if self.hive.is_on
                && quote != b'`'
                && self.pos < self.bytes.len()
                && is_escaped(&self.bytes[body..self.pos])
            {
                self.pos += 1;
                continue;
            }
            if self.pos == self.bytes.len() || self.runaway == Some(self.start) {
                return self.unclosed_quote(body, quote, kind);
            }
            self.pos += 1;
            if kind == BINARY_STRING || self.bytes.get(self.pos) != Some(&quote) {
                break;
            }
            self.pos += 1;
        }
        if self.hive.is_on {
            return kind;
        }
        if quote == b'`' {
            let name = unquote(self.text());
            // BigQuery puts a whole dotted path in one pair of backticks.
            let is_safe = !name.is_empty() && !name.contains('.');
            let message = "Trino quotes names with double quotes, not backticks";
            self.replace(message, "Use double quotes", delimit(&name), is_safe);
        } else if self.text() == "\"\"" {
            self.out.errors.push(SyntaxError::new(
                self.range(),
                "a quoted name cannot be empty; an empty string is ''",
            ));
        }
        kind
    }

    /// Takes the rest of the line, but for a final `;`.
    fn unclosed_quote(&mut self, body: usize, quote: u8, kind: SyntaxKind) -> SyntaxKind {
        self.pos = body;
        self.eat_line();
        self.pos = body
            + self.out.text[body..self.pos]
                .trim_end_matches([' ', '\t', ';'])
                .len();
        let what = if kind == QUOTED_IDENT {
            "quoted name"
        } else {
            "string"
        };
        self.report_unclosed(format!("this {what} has no closing {}", char::from(quote)));
        kind
    }

    fn foreign_character(&mut self) -> SyntaxKind {
        let c = self.rest().chars().next().unwrap_or_default();
        if c.is_alphabetic() {
            return self.foreign_word();
        }
        self.pos += c.len_utf8();
        match c {
            '‘' | '’' => self.curly_quoted(['‘', '’', '\''], STRING),
            '“' | '”' => self.curly_quoted(['“', '”', '"'], QUOTED_IDENT),
            _ if is_foreign_space(c) => {
                self.eat_chars(is_foreign_space);
                let what = if c == '\u{a0}' {
                    "a non-breaking space"
                } else {
                    "an invisible character"
                };
                let message = format!(
                    "{what} (U+{:04X}) is not white space to Trino",
                    u32::from(c)
                );
                // A character of no width may sit inside a word as well as between two.
                let is_safe = self.text().chars().all(char::is_whitespace);
                self.replace(
                    message,
                    "Use a plain space",
                    " ".repeat(self.text().chars().count()),
                    is_safe,
                );
                WHITESPACE
            }
            _ => UNKNOWN,
        }
    }

    fn curly_quoted(&mut self, closers: [char; 3], kind: SyntaxKind) -> SyntaxKind {
        let body = self.pos;
        self.eat_chars(|c| !matches!(c, '\n' | '\r') && !closers.contains(&c));
        let inside = &self.out.text[body..self.pos];
        let Some(closer) = self.rest().chars().next().filter(|c| closers.contains(c)) else {
            self.pos = body;
            return UNKNOWN;
        };
        self.pos += closer.len_utf8();
        let straight = if kind == STRING {
            quote_string(inside)
        } else {
            delimit(inside)
        };
        // Curly double quotes may stand for a name or a string, and the closer may be an apostrophe.
        let is_safe = kind == STRING
            && !self
                .rest()
                .starts_with(|c: char| c.is_alphanumeric() || closers.contains(&c));
        self.replace(
            "curly quotes are not quotes to Trino",
            "Use straight quotes",
            straight,
            is_safe,
        );
        kind
    }
}

/// Whether a backslash escapes what follows these bytes.
fn is_escaped(before: &[u8]) -> bool {
    before.iter().rev().take_while(|&&c| c == b'\\').count() % 2 == 1
}

fn is_foreign_space(c: char) -> bool {
    (c.is_whitespace() && !matches!(c, ' ' | '\t' | '\r' | '\n'))
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn single_character(c: u8) -> Option<SyntaxKind> {
    Some(match c {
        b'(' => T!['('],
        b')' => T![')'],
        b'[' => T!['['],
        b']' => T![']'],
        b'{' => T!['{'],
        b'}' => T!['}'],
        b',' => T![,],
        b'.' => T![.],
        b';' => T![;],
        b':' => T![:],
        b'@' => T![@],
        b'?' => T![?],
        b'=' => T![=],
        b'<' => T![<],
        b'>' => T![>],
        b'+' => T![+],
        b'-' => T![-],
        b'*' => T![*],
        b'/' => T![/],
        b'%' => T![%],
        b'|' => T![|],
        b'^' => T![^],
        b'$' => T!['$'],
        _ => return None,
    })
}
