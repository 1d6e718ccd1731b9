//! From a type's name and parameters to the type.

use std::{fmt, sync::Arc};

use super::{
    MAX_CHAR_LENGTH, MAX_DECIMAL_PRECISION, MAX_TIME_PRECISION, OpaqueType, Type, UNBOUNDED_LENGTH,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeParameter {
    Number(u64),
    Type(Type),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeError {
    pub kind: TypeErrorKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeErrorKind {
    /// No type has this name. A plugin might supply one.
    NotFound,
    /// The name is a type's, but not with these parameters.
    BadParameters,
    /// A decimal's precision or scale is out of range.
    BadDecimal,
    /// The text is not a type at all. Only parsing gives this.
    Syntax,
}

impl TypeError {
    pub(crate) fn new(kind: TypeErrorKind, message: impl Into<String>) -> Self {
        TypeError {
            kind,
            message: message.into(),
        }
    }

    /// Trino's error name, in kebab case. A `CAST` reports `type-not-found` as `type-mismatch`.
    pub fn code(&self) -> &'static str {
        match self.kind {
            TypeErrorKind::NotFound | TypeErrorKind::BadParameters => "type-not-found",
            TypeErrorKind::BadDecimal => "invalid-function-argument",
            TypeErrorKind::Syntax => "syntax-error",
        }
    }
}

impl fmt::Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for TypeError {}

/// The types that users write, for suggestions and completion.
pub fn type_names() -> &'static [&'static str] {
    &[
        "array",
        "bigint",
        "BingTile",
        "boolean",
        "char",
        "date",
        "decimal",
        "double",
        "Geometry",
        "HyperLogLog",
        "int",
        "integer",
        "interval day to second",
        "interval year to month",
        "ipaddress",
        "json",
        "map",
        "number",
        "P4HyperLogLog",
        "qdigest",
        "real",
        "row",
        "SetDigest",
        "smallint",
        "SphericalGeography",
        "tdigest",
        "time",
        "time with time zone",
        "timestamp",
        "timestamp with time zone",
        "tinyint",
        "uuid",
        "varbinary",
        "varchar",
        "variant",
    ]
}

impl Type {
    /// The type with this name, in any case. Names of several words have single spaces: `timestamp with time zone`.
    pub fn from_name(name: &str, parameters: &[TypeParameter]) -> Result<Type, TypeError> {
        use TypeParameter::{Number, Type as Inner};
        let name = smol_str::StrExt::to_ascii_lowercase_smolstr(name);
        let name = name.as_str();
        let usage = |usage: &str| Err(bad_parameters(format!("`{name}` takes {usage}")));
        match (name, parameters) {
            ("varchar", []) => Ok(Type::VARCHAR),
            ("varchar", &[Number(length)]) => {
                at_most(length, UNBOUNDED_LENGTH, "length", name).map(Type::varchar)
            }
            ("char", []) => Ok(Type::Char(1)),
            ("char", &[Number(length)]) => {
                at_most(length, MAX_CHAR_LENGTH, "length", name).map(Type::Char)
            }
            ("varchar" | "char", _) => usage("one length, a number"),
            ("decimal", []) => Ok(Type::decimal(MAX_DECIMAL_PRECISION, 0)),
            ("decimal", &[Number(precision)]) => decimal(precision, 0),
            ("decimal", &[Number(precision), Number(scale)]) => decimal(precision, scale),
            ("decimal", _) => usage("a precision and a scale, as in `decimal(10, 2)`"),
            ("time" | "time with time zone" | "timestamp" | "timestamp with time zone", _) => {
                let precision = match parameters {
                    [] => 3,
                    &[Number(precision)] => {
                        at_most(precision, MAX_TIME_PRECISION.into(), "precision", name)? as u8
                    }
                    _ => return usage("one precision, a number"),
                };
                let zoned = name.ends_with("zone");
                Ok(match name.starts_with("timestamp") {
                    true => Type::Timestamp { precision, zoned },
                    false => Type::Time { precision, zoned },
                })
            }
            ("array", [Inner(element)]) => Ok(Type::array(element.clone())),
            ("qdigest", [Inner(value)]) => Ok(Type::QDigest(Arc::new(value.clone()))),
            ("array" | "qdigest", _) => usage(&format!("one type, as in `{name}(bigint)`")),
            ("map", [Inner(key), Inner(_)]) if !key.is_comparable() => Err(bad_parameters(
                format!("`{key}` cannot be a map's key, because its values cannot be compared"),
            )),
            ("map", [Inner(key), Inner(value)]) => Ok(Type::map(key.clone(), value.clone())),
            ("map", _) => usage("a key type and a value type, as in `map(varchar, bigint)`"),
            ("row" | "function", _) => match (name, only_types(parameters).as_deref()) {
                ("row", Some(fields @ [_, ..])) => Ok(Type::row(fields.iter().cloned())),
                (_, Some([inputs @ .., result])) => {
                    Ok(Type::function(inputs.iter().cloned(), result.clone()))
                }
                _ => usage("one or more types"),
            },
            _ => match without_parameters(name) {
                Some(ty) if parameters.is_empty() => Ok(ty),
                Some(_) => usage("no parameters"),
                None => Err(TypeError::new(
                    TypeErrorKind::NotFound,
                    format!("there is no type `{name}`"),
                )),
            },
        }
    }
}

fn without_parameters(name: &str) -> Option<Type> {
    Some(match name {
        "unknown" => Type::Null,
        "boolean" => Type::Boolean,
        "tinyint" => Type::Tinyint,
        "smallint" => Type::Smallint,
        "integer" | "int" => Type::Integer,
        "bigint" => Type::Bigint,
        "real" => Type::Real,
        "double" | "double precision" => Type::Double,
        "number" => Type::Number,
        "varbinary" => Type::Varbinary,
        "date" => Type::Date,
        "interval year to month" => Type::IntervalYearToMonth,
        "interval day to second" => Type::IntervalDayToSecond,
        "json" => Type::Json,
        "variant" => Type::Variant,
        "uuid" => Type::Uuid,
        "ipaddress" => Type::IpAddress,
        _ => Type::Opaque(
            OpaqueType::ALL
                .into_iter()
                .find(|opaque| opaque.name().eq_ignore_ascii_case(name))?,
        ),
    })
}

fn only_types(parameters: &[TypeParameter]) -> Option<Vec<Type>> {
    let as_type = |parameter: &TypeParameter| match parameter {
        TypeParameter::Type(ty) => Some(ty.clone()),
        TypeParameter::Number(_) => None,
    };
    parameters.iter().map(as_type).collect()
}

fn decimal(precision: u64, scale: u64) -> Result<Type, TypeError> {
    let message = if !(1..=MAX_DECIMAL_PRECISION.into()).contains(&precision) {
        format!("a decimal has 1 to {MAX_DECIMAL_PRECISION} digits, not {precision}")
    } else if scale > precision {
        format!("a decimal of {precision} digits cannot have {scale} after the point")
    } else {
        return Ok(Type::decimal(precision as u8, scale as u8));
    };
    Err(TypeError::new(TypeErrorKind::BadDecimal, message))
}

fn at_most(value: u64, limit: u32, what: &str, name: &str) -> Result<u32, TypeError> {
    u32::try_from(value)
        .ok()
        .filter(|value| *value <= limit)
        .ok_or_else(|| {
            bad_parameters(format!(
                "the {what} of `{name}` is at most {limit}, not {value}"
            ))
        })
}

fn bad_parameters(message: String) -> TypeError {
    TypeError::new(TypeErrorKind::BadParameters, message)
}
