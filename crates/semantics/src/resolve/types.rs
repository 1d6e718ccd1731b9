//! Types as they are written.

use catalog::{Dialect, RowField, Type, TypeError, TypeErrorKind, TypeParameter};
use syntax::ast;

use super::{Resolver, span};
use crate::tree::{Span, with_stack};
use crate::{ErrorCode, nearest};

/// Why a written type is none, and where.
pub(super) enum TypeFault {
    /// With the number of its parameters.
    NoSuchName(ast::Name, usize),
    Invalid(TypeError, Span),
    UnsupportedInterval(Span),
}

/// The type, with whatever part of it is missing or faulty unknown.
pub(super) fn read_type(
    node: Option<ast::Type>,
    dialect: Dialect,
    faults: &mut Vec<TypeFault>,
) -> Type {
    let Some(node) = node else {
        return Type::Unknown;
    };
    let mut inner = |node| with_stack(|| read_type(node, dialect, faults));
    let mut parameter = |node: ast::TypeParam| match node {
        ast::TypeParam::Literal(number) => TypeParameter::Number(
            number
                .integer_value()
                .and_then(|value| value.try_into().ok())
                .unwrap_or(u64::MAX),
        ),
        ast::TypeParam::Type(ty) => TypeParameter::Type(inner(Some(ty))),
    };
    let (name, parameters): (catalog::Name, Vec<_>) = match &node {
        ast::Type::NamedType(it) => match it.name() {
            Some(name) if let Some(ty) = own_type(it, &name, dialect) => return ty,
            Some(name) => (name.key(), it.params().map(parameter).collect()),
            None => return Type::Unknown,
        },
        ast::Type::DateTimeType(it) => {
            let base = if it.timestamp_token().is_some() {
                "timestamp"
            } else {
                "time"
            };
            let zone = if it.has_time_zone() {
                " with time zone"
            } else {
                ""
            };
            (
                format!("{base}{zone}").into(),
                it.precision().map(&mut parameter).into_iter().collect(),
            )
        }
        ast::Type::MapType(it) => (
            "map".into(),
            [it.key(), it.value()]
                .map(|ty| TypeParameter::Type(inner(ty)))
                .into(),
        ),
        ast::Type::ArrayType(it) => return Type::array(inner(it.element())),
        ast::Type::DoublePrecisionType(_) => return Type::Double,
        ast::Type::RowType(it) => {
            return Type::row(it.fields().map(|field| RowField {
                name: field.name().map(|name| name.text()),
                ty: inner(field.ty()),
            }));
        }
        ast::Type::IntervalType(it) => {
            return interval_type(it).unwrap_or_else(|| {
                faults.push(TypeFault::UnsupportedInterval(span(it)));
                Type::Unknown
            });
        }
    };
    Type::from_name(&name, &parameters).unwrap_or_else(|error| {
        faults.push(match &node {
            ast::Type::NamedType(it)
                if error.kind == TypeErrorKind::NotFound
                    && let Some(name) = it.name() =>
            {
                TypeFault::NoSuchName(name, parameters.len())
            }
            _ => TypeFault::Invalid(error, span(&node)),
        });
        Type::Unknown
    })
}

/// A type that the dialect has and Trino lacks, or reads otherwise.
fn own_type(node: &ast::NamedType, name: &ast::Name, dialect: Dialect) -> Option<Type> {
    match dialect {
        _ if dialect == Dialect::Trino || node.l_paren_token().is_some() => None,
        Dialect::Athena => super::hive::column_type(node, &name.key()),
        _ => catalog::dialect_type(dialect, &name.key()),
    }
}

fn interval_type(node: &ast::IntervalType) -> Option<Type> {
    let qualifier = node.qualifier()?;
    let start = qualifier.start()?;
    let end = qualifier.end()?;
    match (start.unit()?, end.unit()?) {
        _ if start.precision().is_some() || end.precision().is_some() => None,
        (ast::IntervalUnit::Year, ast::IntervalUnit::Month) => Some(Type::IntervalYearToMonth),
        (ast::IntervalUnit::Day, ast::IntervalUnit::Second) => Some(Type::IntervalDayToSecond),
        _ => None,
    }
}

impl Resolver<'_> {
    /// Trino's code for a type that does not exist depends on where it is written.
    pub(super) fn written_type(&mut self, node: Option<ast::Type>, not_found: ErrorCode) -> Type {
        let mut faults = Vec::new();
        let ty = read_type(node, self.dialect(), &mut faults);
        if self.dialect() != Dialect::Trino {
            return ty;
        }
        for fault in faults {
            match fault {
                TypeFault::NoSuchName(name, parameters) => {
                    self.type_not_found(&name, parameters, not_found)
                }
                TypeFault::Invalid(error, range) => {
                    let code = ErrorCode::named(error.code(), not_found);
                    self.error(
                        if code == ErrorCode::TypeNotFound {
                            not_found
                        } else {
                            code
                        },
                        range,
                        error.message,
                    );
                }
                TypeFault::UnsupportedInterval(range) => {
                    self.error(
                        ErrorCode::NotSupported,
                        range,
                        "the interval types are YEAR TO MONTH and DAY TO SECOND",
                    );
                }
            }
        }
        ty
    }

    fn type_not_found(&mut self, name: &ast::Name, parameter_count: usize, code: ErrorCode) {
        let key = name.key();
        if !self.is_surely_no_type(&key) {
            return;
        }
        let error = self.error(
            code,
            span(name),
            format!("there is no type `{}`", name.text()),
        );
        match catalog::foreign_type(&key) {
            Some(foreign) => _ = error.translate(&foreign, parameter_count),
            None => _ = error.suggest(nearest(&key, catalog::type_names())),
        }
    }

    /// A plugin or another engine can add types, so an unheard-of name is no proof by itself.
    pub(super) fn is_surely_no_type(&self, name: &str) -> bool {
        let is_slip = || {
            // Other engines write `INTERVAL '14 days'`, which Trino reads as a literal of a type with that name.
            name == "interval"
                || catalog::foreign_type(name).is_some()
                || nearest(name, catalog::type_names()).is_some()
        };
        self.dialect() == Dialect::Trino && (self.knows_all_functions() || is_slip())
    }
}
