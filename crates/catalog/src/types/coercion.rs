//! Implicit conversions.

use std::borrow::Cow;
use std::sync::Arc;

use super::{MAX_DECIMAL_PRECISION, OpaqueType, RowField, Type};

/// The type that both convert to, as in `coalesce` or `UNION`. It is unknown wherever either is.
pub fn common_supertype(left: &Type, right: &Type) -> Option<Type> {
    Some(match (left, right) {
        (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
        (Type::Null, other) | (other, Type::Null) => other.clone(),
        _ if left == right => left.clone(),
        (Type::Array(left), Type::Array(right)) => Type::array(common_supertype(left, right)?),
        (Type::Map(left_key, left_value), Type::Map(right_key, right_value)) => Type::map(
            common_supertype(left_key, right_key)?,
            common_supertype(left_value, right_value)?,
        ),
        (Type::Row(left), Type::Row(right)) if left.len() == right.len() => {
            Type::Row(common_fields(left, right)?)
        }
        (Type::QDigest(_), Type::QDigest(_)) if !(left.is_known() && right.is_known()) => {
            Type::Unknown
        }
        _ => widen(left, right).or_else(|| widen(right, left))?,
    })
}

/// Most rows of a long `VALUES` list widen no field of those before, so `right` is copied only if it changes.
fn common_fields(left: &[RowField], right: &Arc<[RowField]>) -> Option<Arc<[RowField]>> {
    let mut common = Cow::Borrowed(&**right);
    for (index, (left, right)) in left.iter().zip(right.iter()).enumerate() {
        let ty = common_supertype(&left.ty, &right.ty)?;
        if ty != right.ty {
            common.to_mut()[index].ty = ty;
        }
        if right.name.is_some() && left.name != right.name {
            common.to_mut()[index].name = None;
        }
    }
    Some(match common {
        Cow::Borrowed(_) => right.clone(),
        Cow::Owned(fields) => fields.into(),
    })
}

/// Whether Trino converts a `from` to a `to` unasked. Row field names do not matter.
pub fn can_coerce(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Unknown | Type::Null, _) | (_, Type::Unknown) => true,
        (Type::Array(from), Type::Array(to)) => can_coerce(from, to),
        (Type::Map(from_key, from_value), Type::Map(to_key, to_value)) => {
            can_coerce(from_key, to_key) && can_coerce(from_value, to_value)
        }
        (Type::Row(from), Type::Row(to)) => {
            from.len() == to.len()
                && from
                    .iter()
                    .zip(to.iter())
                    .all(|(from, to)| can_coerce(&from.ty, &to.ty))
        }
        (Type::QDigest(from), Type::QDigest(to)) => {
            from == to || !from.is_known() || !to.is_known()
        }
        _ => from == to || widen(from, to).as_ref() == Some(to),
    }
}

/// The narrowest type of `to`'s family that holds both, if scalar `from` converts to that family.
fn widen(from: &Type, to: &Type) -> Option<Type> {
    use Type::*;
    Some(match (from, to) {
        (Tinyint, Smallint)
        | (Tinyint | Smallint, Integer)
        | (Tinyint | Smallint | Integer, Bigint) => to.clone(),
        (Tinyint | Smallint | Integer | Bigint | Decimal { .. }, Real | Double | Number)
        | (Real, Double) => to.clone(),
        (
            Tinyint
            | Smallint
            | Integer
            | Bigint
            | Decimal { scale: 0, .. }
            | Opaque(OpaqueType::Uint256),
            _,
        ) if to.is_wide_integer() => to.clone(),
        (_, Real | Double | Decimal { scale: 1.., .. }) if from.is_wide_integer() => Double,
        (_, &Decimal { precision, scale }) => {
            let (from_precision, from_scale) = from.as_decimal()?;
            let whole = precision
                .saturating_sub(scale)
                .max(from_precision.saturating_sub(from_scale));
            let scale = scale.max(from_scale);
            Type::decimal(
                whole.saturating_add(scale).min(MAX_DECIMAL_PRECISION),
                scale,
            )
        }
        (Char(from), Char(to)) => Char(*from.max(to)),
        (Char(from) | Varchar(Some(from)), Varchar(Some(to))) => Varchar(Some(*from.max(to))),
        (Char(_) | Varchar(_), Varchar(_)) => Type::VARCHAR,
        (
            Char(_) | Varchar(_),
            Opaque(
                OpaqueType::JoniRegExp
                | OpaqueType::Re2JRegExp
                | OpaqueType::JsonPath
                | OpaqueType::CodePoints,
            ),
        )
        | (Opaque(OpaqueType::P4HyperLogLog), Opaque(OpaqueType::HyperLogLog))
        | (Date, Timestamp { .. }) => to.clone(),
        (
            &Time {
                precision: from,
                zoned: from_zoned,
            },
            &Time { precision, zoned },
        ) if zoned || !from_zoned => Time {
            precision: precision.max(from),
            zoned,
        },
        (
            &Timestamp {
                precision: from,
                zoned: from_zoned,
            },
            &Timestamp { precision, zoned },
        ) if zoned || !from_zoned => Timestamp {
            precision: precision.max(from),
            zoned,
        },
        _ => return None,
    })
}

impl Type {
    /// The precision and scale of a decimal, or of the decimal that an integer type converts to.
    pub fn as_decimal(&self) -> Option<(u8, u8)> {
        match *self {
            Type::Tinyint => Some((3, 0)),
            Type::Smallint => Some((5, 0)),
            Type::Integer => Some((10, 0)),
            Type::Bigint => Some((19, 0)),
            Type::Decimal { precision, scale } => Some((precision, scale)),
            _ => None,
        }
    }
}
