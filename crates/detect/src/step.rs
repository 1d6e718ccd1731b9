//! What one token of a sign must be.

use crate::tokens::{Kind, Token};

#[derive(Clone)]
pub(crate) struct Step {
    /// As `signs.txt` has it.
    pub written: &'static str,
    test: Test,
}

#[derive(Clone)]
enum Test {
    /// A word or a symbol.
    Exact(&'static [u8]),
    WordStart(&'static [u8]),
    StringStart(Box<[u8]>),
    AnyName,
    Number,
    Backticks,
    /// An address or a hash.
    Address,
    Bytea,
    QueryTable,
    Project,
}

impl Step {
    pub fn new(written: &'static str) -> Step {
        let test = match written.as_bytes() {
            b"_" => Test::AnyName,
            b"0" => Test::Number,
            b"`" => Test::Backticks,
            b"<address>" => Test::Address,
            b"<bytea>" => Test::Bytea,
            b"<query>" => Test::QueryTable,
            b"<project>" => Test::Project,
            [b'\'', ..] => Test::StringStart(written[1..].replace('·', " ").into_bytes().into()),
            [prefix @ .., b'*'] if prefix.ends_with(b"_") => Test::WordStart(prefix),
            exact => Test::Exact(exact),
        };
        Step { written, test }
    }

    #[inline]
    pub fn fits(&self, token: Token<'_>) -> bool {
        let Token { kind, text } = token;
        match &self.test {
            Test::Exact(exact) => token.is(exact),
            Test::WordStart(prefix) => kind == Kind::Word && text.starts_with(prefix),
            Test::StringStart(prefix) => kind == Kind::String && text.starts_with(prefix),
            Test::AnyName => token.is_name(),
            Test::Number => kind == Kind::Number,
            Test::Backticks => kind == Kind::Backticks,
            Test::Address => {
                kind == Kind::Number && text.starts_with(b"0x") && matches!(text.len(), 42 | 66)
            }
            Test::Bytea => {
                let digits = text.strip_prefix(b"\\x").filter(|_| kind == Kind::String);
                digits.is_some_and(|it| {
                    matches!(it.len(), 40 | 64) && it.iter().all(u8::is_ascii_hexdigit)
                })
            }
            Test::QueryTable => is_query_table(text),
            Test::Project => {
                kind == Kind::Backticks && text.iter().filter(|it| **it == b'.').count() == 2
            }
        }
    }
}

/// Whether it is Dune's name for the result of a saved query.
#[inline]
pub(crate) fn is_query_table(name: &[u8]) -> bool {
    let id = name
        .strip_prefix(b"\"")
        .unwrap_or(name)
        .strip_prefix(b"query_");
    id.is_some_and(|id| id.iter().take_while(|it| it.is_ascii_digit()).count() >= 5)
}
