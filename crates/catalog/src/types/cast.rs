//! Explicit conversions.

use super::{OpaqueType, Type};

/// Whether Trino's analysis accepts `CAST(from AS to)`.
pub fn can_cast(from: &Type, to: &Type) -> bool {
    use Type::*;
    match (from, to) {
        (Unknown | Null, _) | (_, Unknown) => true,
        _ if from == to || from.is_wide_integer() || to.is_wide_integer() => true,
        (Array(from), Array(to)) => can_cast(from, to),
        (Map(from_key, from_value), Map(to_key, to_value)) => {
            can_cast_member(from_key, to_key) && can_cast_member(from_value, to_value)
        }
        (Row(from), Row(to)) => {
            from.len() == to.len()
                && from
                    .iter()
                    .zip(to.iter())
                    .all(|(from, to)| can_cast_member(&from.ty, &to.ty))
        }
        // Analysis does not look at the fields of an outermost row; a bad one fails when the query runs.
        (Row(_), Json | Variant) | (Json | Variant, Row(_)) => true,
        (Array(element), Json | Variant) => can_cast_part(element, to),
        (Map(key, value), Json) => can_cast_part(key, &Type::VARCHAR) && can_cast_part(value, to),
        (Map(key, value), Variant) => {
            matches!(**key, Varchar(_) | Unknown) && can_cast_part(value, to)
        }
        (Json | Variant, Array(element)) => can_cast_part(from, element),
        (Json | Variant, Map(key, value)) => {
            can_cast_part(&Type::VARCHAR, key) && can_cast_part(from, value)
        }
        (QDigest(value), Varbinary) | (Varbinary, QDigest(value)) => {
            matches!(**value, Bigint | Real | Double | Unknown)
        }
        (QDigest(_), QDigest(_)) => super::can_coerce(from, to),
        _ => can_cast_scalar(from, to),
    }
}

/// The rule for the members of a map or row that is cast to another.
fn can_cast_member(from: &Type, to: &Type) -> bool {
    if *to == Type::Null {
        can_cast(from, to)
    } else {
        can_cast_part(from, to)
    }
}

/// The rule for what is inside a container, where the fields of a row that meets `json` or `variant` do count.
fn can_cast_part(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (_, Type::Null) => true,
        (Type::Row(fields), Type::Json | Type::Variant) => {
            fields.iter().all(|field| can_cast_part(&field.ty, to))
        }
        (Type::Json | Type::Variant, Type::Row(fields)) => {
            fields.iter().all(|field| can_cast_part(from, &field.ty))
        }
        _ => can_cast(from, to),
    }
}

fn can_cast_scalar(from: &Type, to: &Type) -> bool {
    use OpaqueType::*;
    use Type::*;
    let to_pattern = matches!(to, Opaque(JoniRegExp | Re2JRegExp | JsonPath | CodePoints));
    let to_number_or_boolean = to.is_numeric() || *to == Boolean;
    match from {
        Boolean | Tinyint | Smallint | Integer | Bigint | Real | Double | Decimal { .. } => {
            to_number_or_boolean || matches!(to, Varchar(_) | Json | Variant)
        }
        Number => to.is_numeric() || matches!(to, Varchar(_) | Json),
        Char(_) => {
            (to_number_or_boolean && !matches!(to, Decimal { .. }))
                || to_pattern
                || matches!(
                    to,
                    Char(_) | Varchar(_) | Varbinary | Date | Timestamp { .. }
                )
        }
        Varchar(_) => {
            to_number_or_boolean
                || to_pattern
                || matches!(
                    to,
                    Char(_) | Varchar(_) | Varbinary | Date | Time { .. } | Timestamp { .. }
                )
                || matches!(to, Json | Variant | Uuid | IpAddress | Opaque(KdbTree))
        }
        Varbinary => matches!(
            to,
            Uuid | IpAddress | Variant | Opaque(HyperLogLog | SetDigest | TDigest)
        ),
        Date => matches!(to, Timestamp { .. } | Varchar(_) | Json | Variant),
        Time { zoned, .. } => {
            matches!(to, Time { .. } | Timestamp { .. } | Varchar(_)) || (*to == Variant && !zoned)
        }
        Timestamp { zoned, .. } => {
            matches!(
                to,
                Date | Time { .. } | Timestamp { .. } | Varchar(_) | Variant
            ) || (*to == Json && !zoned)
        }
        IntervalYearToMonth | IntervalDayToSecond => matches!(to, Varchar(_)),
        Json => to_number_or_boolean || matches!(to, Varchar(_) | Variant),
        Variant => {
            (to_number_or_boolean && *to != Number)
                || matches!(to, Varchar(None) | Varbinary | Json | Uuid)
                || matches!(to, Date | Time { zoned: false, .. } | Timestamp { .. })
        }
        Uuid => matches!(to, Varchar(_) | Varbinary | Variant),
        IpAddress => matches!(to, Varchar(None) | Varbinary),
        Opaque(HyperLogLog) => matches!(to, Opaque(P4HyperLogLog) | Varbinary),
        Opaque(P4HyperLogLog) => *to == Opaque(HyperLogLog),
        Opaque(SetDigest) => matches!(to, Opaque(HyperLogLog) | Varbinary),
        Opaque(TDigest) => *to == Varbinary,
        _ => false,
    }
}
