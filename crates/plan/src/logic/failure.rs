//! Which terms the engine counts as able to fail. It does not move those below a join, whose other conditions may be
//! what guards them.

use catalog::{Type, can_coerce};
use semantics::tree::Arithmetic;

use super::term::{Op, Term};
use super::value::{Value, is_float};

const TOTAL_FUNCTIONS: &str = "$array $case $lambda $row $subquery $try_cast acos array_except array_histogram \
    array_max array_min array_sort arrays_overlap asin atan atan2 bitwise_and bitwise_left_shift bitwise_not bitwise_or \
    bitwise_right_shift bitwise_right_shift_arithmetic bitwise_xor cardinality cbrt ceiling contains_sequence cos cosh \
    crc32 degrees ends_with exp floor format_number greatest is_finite is_infinite is_nan least length ln log log10 log2 lower ltrim \
    map_entries map_keys map_values md5 murmur3 power radians replace reverse rtrim sha1 sha256 sha512 sign sin sinh \
    sqrt starts_with substring tan tanh title_case to_base32 to_base64 to_base64url to_big_endian_32 to_big_endian_64 to_hex to_ieee754_64 to_utf8 trim typeof \
    upper url_extract_fragment url_extract_host url_extract_path url_extract_port url_extract_protocol \
    url_extract_query xxhash64";
const TOTAL_WITHOUT_ZONE: &str =
    "day day_of_week day_of_year hour millisecond minute month quarter second week year";

pub(crate) fn may_fail(term: &Term) -> bool {
    let first = term.args.first().map_or(&Type::Unknown, |arg| &arg.ty);
    let fails_itself = match &term.op {
        Op::Try | Op::Field(_) => return false,
        Op::Cast => !is_total_cast(first, &term.ty),
        Op::Arithmetic(Arithmetic::Divide | Arithmetic::Modulus) if !is_float(&term.ty) => term
            .args[1]
            .as_constant()
            .is_none_or(|divisor| *divisor == Value::Exact(0)),
        Op::Arithmetic(_) => !is_float(&term.ty),
        Op::Negate => term.ty.as_decimal().is_some(),
        Op::Call(name) => {
            let is_in = |names: &str| names.split(' ').any(|it| it == name);
            let is_zoned = matches!(first, Type::Timestamp { zoned: true, .. });
            let is_total = match (&**name, term.args.len()) {
                ("abs" | "mod" | "round" | "truncate", _) if is_float(first) => true,
                ("abs" | "truncate", _) => matches!(first, Type::Decimal { .. }),
                ("mod", _) => first.is_integral(),
                ("round", 1) | ("strpos", 2) => true,
                ("last_day_of_month" | "year_of_week", _) => {
                    matches!(first, Type::Timestamp { zoned: false, .. })
                }
                _ => is_in(TOTAL_FUNCTIONS) || !is_zoned && is_in(TOTAL_WITHOUT_ZONE),
            };
            !is_total
        }
        _ => false,
    };
    fails_itself || term.args.iter().any(may_fail)
}

fn is_total_cast(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Timestamp { zoned: false, .. }, Type::Date) | (_, Type::Varchar(None)) => true,
        (Type::Varchar(_), Type::Varchar(_)) | (Type::Double, Type::Real) => true,
        (
            Type::Decimal {
                precision: ..=18, ..
            },
            Type::Bigint,
        ) => true,
        (_, Type::Json) => !matches!(from, Type::Array(_) | Type::Map(..) | Type::Row(_)),
        _ => {
            can_coerce(from, to)
                || (from.is_numeric() && *to == Type::Boolean)
                || (*from == Type::Boolean && to.is_numeric())
        }
    }
}
