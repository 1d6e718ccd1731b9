//! Trino's types, and the one of our own that stands for "not known".

mod cast;
mod coercion;
pub(crate) mod display;
mod names;
pub(crate) mod text;

use std::sync::Arc;

pub use cast::can_cast;
pub use coercion::{can_coerce, common_supertype};
pub use names::{TypeError, TypeErrorKind, TypeParameter, type_names};

use crate::Name;

pub const MAX_DECIMAL_PRECISION: u8 = 38;
pub const MAX_TIME_PRECISION: u8 = 12;
pub const MAX_CHAR_LENGTH: u32 = 65_536;
/// The length that Trino's formulas use for `varchar` with no bound.
pub(crate) const UNBOUNDED_LENGTH: u32 = i32::MAX as u32;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// We do not know the type. It coerces and casts to and from everything, and may be nested.
    #[default]
    Unknown,
    /// The type of a bare `NULL`, which Trino calls `unknown`.
    Null,
    Boolean,
    Tinyint,
    Smallint,
    Integer,
    Bigint,
    Real,
    Double,
    Decimal {
        precision: u8,
        scale: u8,
    },
    Number,
    Char(u32),
    Varchar(Option<u32>),
    Varbinary,
    Date,
    Time {
        precision: u8,
        zoned: bool,
    },
    Timestamp {
        precision: u8,
        zoned: bool,
    },
    /// Literals may name other fields, but as a type only `YEAR TO MONTH` is supported, with no precision.
    IntervalYearToMonth,
    /// Literals may name other fields, but as a type only `DAY TO SECOND` is supported, with no precision.
    IntervalDayToSecond,
    Json,
    Variant,
    Uuid,
    IpAddress,
    Array(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    Row(Arc<[RowField]>),
    Function(Arc<FunctionType>),
    QDigest(Arc<Type>),
    Opaque(OpaqueType),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RowField {
    pub name: Option<Name>,
    pub ty: Type,
}

impl Type {
    /// Whether two types differ at most in the letter case of their fields' names.
    pub fn is_spelled_like(&self, other: &Type) -> bool {
        let may_have_fields = matches!(self, Type::Row(_) | Type::Array(_) | Type::Map(..));
        self == other
            || may_have_fields && self.to_string().eq_ignore_ascii_case(&other.to_string())
    }
}

/// The type of a lambda.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionType {
    pub parameters: Vec<Type>,
    pub result: Type,
}

/// A type with no parameters that only particular functions look into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OpaqueType {
    HyperLogLog,
    P4HyperLogLog,
    SetDigest,
    TDigest,
    Geometry,
    SphericalGeography,
    BingTile,
    KdbTree,
    Color,
    JoniRegExp,
    Re2JRegExp,
    JsonPath,
    SqlJsonPath,
    CodePoints,
    LikePattern,
    Json2016,
    /// Dune's, like the next.
    Uint256,
    Int256,
}

impl Type {
    pub const VARCHAR: Type = Type::Varchar(None);

    pub fn varchar(length: u32) -> Type {
        Type::Varchar((length < UNBOUNDED_LENGTH).then_some(length))
    }

    pub const fn decimal(precision: u8, scale: u8) -> Type {
        Type::Decimal { precision, scale }
    }

    pub fn array(element: Type) -> Type {
        Type::Array(Arc::new(element))
    }

    pub fn map(key: Type, value: Type) -> Type {
        Type::Map(Arc::new(key), Arc::new(value))
    }

    /// A row of [`RowField`]s, of `(name, type)` pairs, or of bare types.
    pub fn row(fields: impl IntoIterator<Item = impl Into<RowField>>) -> Type {
        Type::Row(fields.into_iter().map(Into::into).collect())
    }

    pub fn function(parameters: impl IntoIterator<Item = Type>, result: Type) -> Type {
        Type::Function(Arc::new(FunctionType {
            parameters: parameters.into_iter().collect(),
            result,
        }))
    }

    /// Whether there is no [`Type::Unknown`] anywhere inside.
    pub fn is_known(&self) -> bool {
        match self {
            Type::Unknown => false,
            Type::Array(inner) | Type::QDigest(inner) => inner.is_known(),
            Type::Map(key, value) => key.is_known() && value.is_known(),
            Type::Row(fields) => fields.iter().all(|field| field.ty.is_known()),
            Type::Function(function) => {
                function.result.is_known() && function.parameters.iter().all(Type::is_known)
            }
            _ => true,
        }
    }

    /// Whether values can be tested for equality, grouped and used as map keys. True if unknown.
    pub fn is_comparable(&self) -> bool {
        match self {
            Type::Array(inner) | Type::Map(_, inner) => inner.is_comparable(),
            Type::Row(fields) => fields.iter().all(|field| field.ty.is_comparable()),
            Type::Function(_) | Type::QDigest(_) => false,
            Type::Opaque(opaque) => {
                use OpaqueType::{BingTile, Color, Geometry, SphericalGeography};
                matches!(opaque, Color | BingTile | Geometry | SphericalGeography)
                    || self.is_wide_integer()
            }
            _ => true,
        }
    }

    /// Whether values can be sorted. True if unknown.
    pub fn is_orderable(&self) -> bool {
        match self {
            Type::Array(element) => element.is_orderable(),
            Type::Row(fields) => fields.iter().all(|field| field.ty.is_orderable()),
            _ if self.is_wide_integer() => true,
            Type::Map(..)
            | Type::Json
            | Type::Variant
            | Type::Function(_)
            | Type::QDigest(_)
            | Type::Opaque(_) => false,
            _ => true,
        }
    }

    pub fn is_numeric(&self) -> bool {
        self.is_integral()
            || matches!(
                self,
                Type::Real | Type::Double | Type::Decimal { .. } | Type::Number
            )
    }

    pub fn is_integral(&self) -> bool {
        matches!(
            self,
            Type::Tinyint | Type::Smallint | Type::Integer | Type::Bigint
        )
    }

    pub fn is_wide_integer(&self) -> bool {
        matches!(self, Type::Opaque(OpaqueType::Uint256 | OpaqueType::Int256))
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Type::Char(_) | Type::Varchar(_))
    }

    pub(crate) fn is_structural(&self) -> bool {
        matches!(self, Type::Array(_) | Type::Map(..) | Type::Row(_))
    }

    pub fn is_interval(&self) -> bool {
        matches!(self, Type::IntervalYearToMonth | Type::IntervalDayToSecond)
    }
}

impl From<Type> for RowField {
    fn from(ty: Type) -> Self {
        RowField { name: None, ty }
    }
}

impl From<(Option<Name>, Type)> for RowField {
    fn from((name, ty): (Option<Name>, Type)) -> Self {
        RowField { name, ty }
    }
}

const _: () = assert!(size_of::<Type>() <= 24);
