//! The values of literals.

use std::borrow::Cow;

use crate::SyntaxKind::{self, *};
use crate::ast::{self, AstNode};
use crate::{SyntaxToken, T, literal, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LiteralKind {
    Null,
    Boolean(bool),
    Integer,
    Decimal,
    Double,
    String,
    Binary,
}

impl ast::Literal {
    pub fn kind(&self) -> LiteralKind {
        match self.value().map(|(kind, _)| kind) {
            Some(T![true]) => LiteralKind::Boolean(true),
            Some(T![false]) => LiteralKind::Boolean(false),
            Some(INTEGER) => LiteralKind::Integer,
            Some(DECIMAL) => LiteralKind::Decimal,
            Some(DOUBLE) => LiteralKind::Double,
            Some(STRING | UNICODE_STRING) => LiteralKind::String,
            Some(BINARY_STRING) => LiteralKind::Binary,
            _ => LiteralKind::Null,
        }
    }

    /// The token that holds the value, after any sign.
    pub fn value_token(&self) -> Option<SyntaxToken> {
        let mut tokens = self
            .syntax()
            .children_with_tokens()
            .filter_map(|child| child.into_token());
        tokens.find(|token| !token.kind().is_trivia() && token.kind() != T![-])
    }

    /// The kind and the text of [`Self::value_token`].
    #[inline]
    fn value(&self) -> Option<(SyntaxKind, &str)> {
        let view = &self.syntax().view;
        view.children(self.syntax().index)
            .filter(|child| !view.is_node(*child))
            .map(|token| (view.kind(token), view.text(token)))
            .find(|(kind, _)| !kind.is_trivia() && *kind != T![-])
    }

    /// An integer in any base, with its sign. `None` if it is no integer or does not fit.
    pub fn integer_value(&self) -> Option<i64> {
        let (_, digits) = self.value().filter(|(kind, _)| *kind == INTEGER)?;
        literal::integer(digits, self.minus_token().is_some())
    }

    /// A number's text with its sign, and without underscores.
    pub fn number_text(&self) -> Option<String> {
        let (_, digits) = self
            .value()
            .filter(|(kind, _)| matches!(kind, INTEGER | DECIMAL | DOUBLE))?;
        let sign = self.minus_token().map(|_| '-');
        Some(
            sign.into_iter()
                .chain(digits.chars().filter(|&c| c != '_'))
                .collect(),
        )
    }

    /// The text of `'…'` or `U&'…'` with its escapes decoded.
    pub fn string_value(&self) -> Option<String> {
        self.string_text().map(Cow::into_owned)
    }

    /// [`Self::string_value`], borrowed if it has no escapes.
    pub fn string_text(&self) -> Option<Cow<'_, str>> {
        match self.value()? {
            (STRING, text) => Some(quote::unquote(text)),
            (UNICODE_STRING, text) => {
                let escape = self.string_token();
                literal::unicode_string(text, escape.as_ref().map(|escape| escape.text()))
                    .ok()
                    .map(Cow::Owned)
            }
            _ => None,
        }
    }

    /// The hexadecimal digits of `X'…'`, in upper case.
    pub fn binary_digits(&self) -> Option<String> {
        let (_, text) = self.value().filter(|(kind, _)| *kind == BINARY_STRING)?;
        Some(literal::binary_digits(text).ok()?.to_ascii_uppercase())
    }
}

/// From the largest to the smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntervalUnit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

impl ast::IntervalField {
    pub fn unit(&self) -> Option<IntervalUnit> {
        Some(match self.unit_token()?.kind() {
            T![year] => IntervalUnit::Year,
            T![month] => IntervalUnit::Month,
            T![day] => IntervalUnit::Day,
            T![hour] => IntervalUnit::Hour,
            T![minute] => IntervalUnit::Minute,
            _ => IntervalUnit::Second,
        })
    }
}
