//! Sets of types, as profiles write them.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Deserialize;

use crate::Type;

/// A type's base name with an optional range of lengths or precisions: `varchar(256..)`, `timestamptz(3)`,
/// `varchar(max)`. `unnamed-row`, `repeating-row` and `non-text-map` name shapes that some formats cannot hold.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct TypePattern {
    text: String,
    sizes: RangeInclusive<u32>,
}

impl TryFrom<String> for TypePattern {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<TypePattern, Self::Error> {
        let range = text
            .split_once('(')
            .map_or("..", |(_, range)| range.trim_end_matches(')'));
        let (least, most) = range.split_once("..").unwrap_or((range, range));
        let bound = |text: &str, open| match text {
            "" => Ok(open),
            "max" => Ok(u32::MAX),
            _ => text.parse(),
        };
        Ok(TypePattern {
            sizes: bound(least, 0)?..=bound(most, u32::MAX)?,
            text,
        })
    }
}

impl fmt::Display for TypePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl TypePattern {
    pub fn fits(&self, ty: &Type) -> bool {
        let size = match *ty {
            Type::Char(length) => length,
            Type::Varchar(length) => length.unwrap_or(u32::MAX),
            Type::Time { precision, .. } | Type::Timestamp { precision, .. } => precision.into(),
            _ => 0,
        };
        let has_name = match (self.text.split('(').next().unwrap_or_default(), ty) {
            ("timestamptz", Type::Timestamp { zoned, .. })
            | ("timetz", Type::Time { zoned, .. }) => *zoned,
            ("unnamed-row", Type::Row(fields)) => fields.iter().any(|field| field.name.is_none()),
            ("repeating-row", Type::Row(fields)) => {
                let mut seen = rustc_hash::FxHashSet::default();
                fields
                    .iter()
                    .filter_map(|field| field.name.as_ref())
                    .any(|name| !seen.insert(name.to_lowercase()))
            }
            ("non-text-map", Type::Map(key, _)) => {
                !matches!(**key, Type::Varchar(None) | Type::Unknown)
            }
            (name, _) => name == ty.base_name(),
        };
        has_name && self.sizes.contains(&size)
    }
}

pub(super) fn any_fits(patterns: &[TypePattern], ty: &Type) -> bool {
    patterns.iter().any(|pattern| pattern.fits(ty))
}

/// The first known type that passes a test: this one or one inside it.
pub(super) fn find_part<'a>(ty: &'a Type, test: &dyn Fn(&Type) -> bool) -> Option<&'a Type> {
    match ty {
        Type::Unknown => None,
        _ if test(ty) => Some(ty),
        Type::Array(element) => find_part(element, test),
        Type::Map(key, value) => find_part(key, test).or_else(|| find_part(value, test)),
        Type::Row(fields) => fields.iter().find_map(|field| find_part(&field.ty, test)),
        _ => None,
    }
}
