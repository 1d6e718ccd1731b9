//! Types with variables in them, as signatures have.

use std::{fmt, sync::Arc};

use crate::{
    MAX_CHAR_LENGTH, MAX_DECIMAL_PRECISION, MAX_TIME_PRECISION, Name, RowField, Type, TypeError,
    TypeParameter,
    types::{UNBOUNDED_LENGTH, display::Commas},
};

/// How many type variables, and how many size variables, a signature may have.
pub(super) const MAX_VARIABLES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Exact(Type),
    Variable(Variable),
    /// `varchar(x)`, `decimal(p, 0)`.
    Sized(Family, Vec<Size>),
    Array(Box<Pattern>),
    Map(Box<Pattern>, Box<Pattern>),
    Row(Vec<(Option<Name>, Pattern)>),
    QDigest(Box<Pattern>),
    Function(Vec<Pattern>, Box<Pattern>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub name: Name,
    pub slot: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Size {
    Fixed(u32),
    Variable(Variable),
}

/// The types that differ only in length, precision or scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Char,
    Varchar,
    Decimal,
    Time { zoned: bool },
    Timestamp { zoned: bool },
}

impl Family {
    /// A type's family and sizes. The second size is a decimal's scale.
    pub fn of(ty: &Type) -> Option<(Family, [u32; 2])> {
        Some(match *ty {
            Type::Char(length) => (Family::Char, [length, 0]),
            Type::Varchar(length) => (Family::Varchar, [length.unwrap_or(UNBOUNDED_LENGTH), 0]),
            Type::Decimal { precision, scale } => {
                (Family::Decimal, [precision.into(), scale.into()])
            }
            Type::Time { precision, zoned } => (Family::Time { zoned }, [precision.into(), 0]),
            Type::Timestamp { precision, zoned } => {
                (Family::Timestamp { zoned }, [precision.into(), 0])
            }
            _ => return None,
        })
    }

    /// The member with these sizes, which must be valid.
    pub fn member(self, [size, scale]: [u32; 2]) -> Type {
        match self {
            Family::Char => Type::Char(size),
            Family::Varchar => Type::varchar(size),
            Family::Decimal => Type::decimal(size as u8, scale as u8),
            Family::Time { zoned } => Type::Time {
                precision: size as u8,
                zoned,
            },
            Family::Timestamp { zoned } => Type::Timestamp {
                precision: size as u8,
                zoned,
            },
        }
    }

    /// The sizes that an argument of this type starts from.
    pub fn initial_sizes(self, argument: &Type) -> [u32; 2] {
        match (self, argument) {
            (Family::Decimal, _) => argument.as_decimal().map_or([1, 0], |(precision, scale)| {
                [precision.into(), scale.into()]
            }),
            (Family::Time { .. } | Family::Timestamp { .. }, Type::Null) => [3, 0],
            _ => [0, 0],
        }
    }

    /// The member that every other coerces to.
    pub fn widest(self) -> Type {
        let size = match self {
            Family::Char => MAX_CHAR_LENGTH,
            Family::Varchar => UNBOUNDED_LENGTH,
            Family::Decimal => return Type::decimal(MAX_DECIMAL_PRECISION, MAX_DECIMAL_PRECISION),
            Family::Time { .. } | Family::Timestamp { .. } => MAX_TIME_PRECISION.into(),
        };
        self.member([size, 0])
    }

    fn name(self) -> &'static str {
        self.member([1, 0]).base_name()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum SizeValue {
    #[default]
    Unbound,
    /// It comes from an argument whose type we do not know.
    Unknown,
    Known(u32),
}

/// What a signature's variables stand for in one call.
#[derive(Debug, Default)]
pub(super) struct Assignment {
    pub types: [Option<Type>; MAX_VARIABLES],
    pub sizes: [SizeValue; MAX_VARIABLES],
}

impl Assignment {
    pub fn size(&self, size: &Size) -> SizeValue {
        match size {
            Size::Fixed(value) => SizeValue::Known(*value),
            Size::Variable(variable) => self.sizes[variable.slot],
        }
    }
}

impl Pattern {
    pub fn is_assigned(&self, assignment: &Assignment) -> bool {
        match self {
            Pattern::Exact(_) => true,
            Pattern::Variable(variable) => assignment.types[variable.slot].is_some(),
            Pattern::Sized(_, sizes) => sizes
                .iter()
                .all(|size| assignment.size(size) != SizeValue::Unbound),
            Pattern::Array(inner) | Pattern::QDigest(inner) => inner.is_assigned(assignment),
            Pattern::Map(key, value) => {
                key.is_assigned(assignment) && value.is_assigned(assignment)
            }
            Pattern::Row(fields) => fields
                .iter()
                .all(|(_, field)| field.is_assigned(assignment)),
            Pattern::Function(parameters, result) => parameters
                .iter()
                .chain([&**result])
                .all(|pattern| pattern.is_assigned(assignment)),
        }
    }

    /// The type with the variables filled in. It is unknown wherever one of them is, or has no value.
    pub fn instantiate(&self, assignment: &Assignment) -> Result<Type, TypeError> {
        Ok(match self {
            Pattern::Exact(ty) => ty.clone(),
            Pattern::Variable(variable) => {
                assignment.types[variable.slot].clone().unwrap_or_default()
            }
            Pattern::Sized(family, sizes) => {
                let mut parameters = [TypeParameter::Number(0), TypeParameter::Number(0)];
                for (parameter, size) in parameters.iter_mut().zip(sizes) {
                    let SizeValue::Known(value) = assignment.size(size) else {
                        return Ok(Type::Unknown);
                    };
                    *parameter = TypeParameter::Number(value.into());
                }
                Type::from_name(family.name(), &parameters[..sizes.len()])?
            }
            Pattern::Array(element) => Type::array(element.instantiate(assignment)?),
            Pattern::QDigest(value) => Type::QDigest(Arc::new(value.instantiate(assignment)?)),
            Pattern::Map(key, value) => {
                let parameters = [key.instantiate(assignment)?, value.instantiate(assignment)?];
                Type::from_name("map", &parameters.map(TypeParameter::Type))?
            }
            Pattern::Row(fields) => {
                let fields = fields.iter().map(|(name, field)| {
                    Ok(RowField {
                        name: name.clone(),
                        ty: field.instantiate(assignment)?,
                    })
                });
                Type::Row(fields.collect::<Result<_, _>>()?)
            }
            Pattern::Function(parameters, result) => Type::function(
                instantiate_all(parameters, assignment)?,
                result.instantiate(assignment)?,
            ),
        })
    }
}

pub(super) fn instantiate_all(
    patterns: &[Pattern],
    assignment: &Assignment,
) -> Result<Vec<Type>, TypeError> {
    patterns
        .iter()
        .map(|pattern| pattern.instantiate(assignment))
        .collect()
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Exact(ty) => ty.fmt(f),
            Pattern::Variable(variable) => f.write_str(&variable.name),
            Pattern::Sized(family, sizes) => {
                let name = family.name();
                let (base, zone) = name.split_at(name.find(' ').unwrap_or(name.len()));
                write!(f, "{base}({}){zone}", Commas(sizes.iter()))
            }
            Pattern::Array(element) => write!(f, "array({element})"),
            Pattern::QDigest(value) => write!(f, "qdigest({value})"),
            Pattern::Map(key, value) => write!(f, "map({key}, {value})"),
            Pattern::Row(fields) => {
                let fields = fields.iter().map(|(name, field)| match name {
                    Some(name) => format!("{name} {field}"),
                    None => field.to_string(),
                });
                write!(f, "row({})", Commas(fields))
            }
            Pattern::Function(parameters, result) => {
                write!(
                    f,
                    "function({})",
                    Commas(parameters.iter().chain([&**result]))
                )
            }
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Size::Fixed(value) => value.fmt(f),
            Size::Variable(variable) => f.write_str(&variable.name),
        }
    }
}
