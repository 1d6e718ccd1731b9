//! Literals.

use catalog::literal::{self, LiteralError, Value};
use catalog::{Dialect, Type};
use syntax::ast;

use super::{Resolver, span};
use crate::ErrorCode;

use crate::tree::{ExprId, ExprKind, Literal, Span};

impl Resolver<'_> {
    pub(super) fn literal(&mut self, node: &ast::Literal) -> ExprId {
        if self.holes.is_in(node) {
            // A tag that was left as it is may be plain text.
            let written = node.string_value().map(|text| {
                if self.holes.is_as_written(node) {
                    string(&text).1
                } else {
                    Type::VARCHAR
                }
            });
            return self.unknown_constant(written.unwrap_or_default(), span(node));
        }
        let read = match node.kind() {
            ast::LiteralKind::Null => Some(Ok((Literal::Null, Type::Null))),
            ast::LiteralKind::Boolean(value) => Some(Ok((Literal::Boolean(value), Type::Boolean))),
            ast::LiteralKind::Integer => node.integer_value().map(|value| {
                Ok((
                    Literal::Integer(value),
                    if i32::try_from(value).is_ok() {
                        Type::Integer
                    } else {
                        Type::Bigint
                    },
                ))
            }),
            ast::LiteralKind::Decimal | ast::LiteralKind::Double => node
                .number_text()
                .map(|text| literal::number(&text).map(|ty| (Literal::Number(text.into()), ty))),
            ast::LiteralKind::String => node.string_text().map(|text| Ok(string(&text))),
            ast::LiteralKind::Binary => node
                .binary_digits()
                .map(|digits| Ok((Literal::Binary(digits.into()), Type::Varbinary))),
        };
        self.checked_literal(
            read.filter(|it| it.is_ok() || self.dialect() == Dialect::Trino),
            span(node),
        )
    }

    /// A string that a keyword stands for.
    pub(super) fn implied_string(&mut self, text: &str, span: Span) -> ExprId {
        self.checked_literal(Some(Ok(string(text))), span)
    }

    pub(super) fn typed_literal(&mut self, node: &ast::TypedLiteral) -> ExprId {
        let name = node.type_name().map_or("double".into(), |name| name.key());
        if self.holes.is_in(node) {
            return self.unknown_constant(
                if name == "date" {
                    Type::Date
                } else {
                    Type::Unknown
                },
                span(node),
            );
        }
        let read = node
            .value()
            .and_then(|value| value.string_value())
            .and_then(|text| match literal::typed(&name, &text) {
                Err(_)
                    if self.dialect() != Dialect::Trino
                        && !(name == "date" && is_shaped_as_date(&text)) =>
                {
                    catalog::dialect_type(self.dialect(), &name)
                        .map(|ty| Ok((Literal::Typed(text.into()), ty)))
                }
                Err(error)
                    if error.code == ErrorCode::TypeNotFound.name()
                        && !self.is_surely_no_type(&name)
                        && name.len() > 1 =>
                {
                    None
                }
                checked => Some(checked.map(|ty| (Literal::Typed(text.into()), ty))),
            });
        self.checked_literal(read, span(node))
    }

    pub(super) fn interval_literal(&mut self, node: &ast::IntervalLiteral) -> ExprId {
        if self.holes.is_in(node) {
            return self.unknown_constant(Type::Unknown, span(node));
        }
        let read = || {
            let text = node.value()?.string_value()?;
            let qualifier = node.qualifier()?;
            let start = qualifier.start()?;
            let end = qualifier.end();
            let has_precision = start.precision().is_some()
                || end.as_ref().is_some_and(|end| end.precision().is_some());
            let start = start.unit()?;
            let end = end.as_ref().and_then(ast::IntervalField::unit);
            let interval = literal::interval_value(
                &text,
                node.minus_token().is_some(),
                start,
                end,
                has_precision,
            );
            Some(interval.map(|interval| match interval.value {
                Value::Months(months) => (Literal::Interval(months.into()), interval.ty),
                Value::Millis(millis) => (Literal::Interval(millis), interval.ty),
                _ => (Literal::Typed(text.into()), interval.ty),
            }))
        };
        self.checked_literal(
            read().filter(|it| it.is_ok() || self.dialect() == Dialect::Trino),
            span(node),
        )
    }

    fn checked_literal(
        &mut self,
        read: Option<Result<(Literal, Type), LiteralError>>,
        span: Span,
    ) -> ExprId {
        match read {
            Some(Ok((literal, ty))) => {
                return self.add_expr(ExprKind::Literal(literal), [], ty, span);
            }
            Some(Err(error)) => {
                _ = self.error(
                    ErrorCode::named(error.code, ErrorCode::InvalidLiteral),
                    span,
                    error.message,
                )
            }
            None => {}
        }
        self.unknown_expr([], span)
    }
}

/// Other engines may read more forms of a literal, but none has a thirteenth month.
fn is_shaped_as_date(text: &str) -> bool {
    text.len() == 10
        && text
            .bytes()
            .zip(b"0000-00-00")
            .all(|(c, form)| c == *form || c.is_ascii_digit() && *form == b'0')
}

fn string(text: &str) -> (Literal, Type) {
    (
        Literal::String(text.into()),
        Type::varchar(text.chars().count() as u32),
    )
}
