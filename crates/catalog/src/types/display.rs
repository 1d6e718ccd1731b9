//! How types are spelled.

use std::fmt;

use super::{OpaqueType, RowField, Type};

impl OpaqueType {
    /// Trino's own.
    pub(super) const ALL: [OpaqueType; 16] = {
        use OpaqueType::*;
        [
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
        ]
    };

    pub fn name(self) -> &'static str {
        match self {
            OpaqueType::HyperLogLog => "HyperLogLog",
            OpaqueType::P4HyperLogLog => "P4HyperLogLog",
            OpaqueType::SetDigest => "SetDigest",
            OpaqueType::TDigest => "tdigest",
            OpaqueType::Geometry => "Geometry",
            OpaqueType::SphericalGeography => "SphericalGeography",
            OpaqueType::BingTile => "BingTile",
            OpaqueType::KdbTree => "KdbTree",
            OpaqueType::Color => "color",
            OpaqueType::JoniRegExp => "JoniRegExp",
            OpaqueType::Re2JRegExp => "Re2JRegExp",
            OpaqueType::JsonPath => "JsonPath",
            OpaqueType::SqlJsonPath => "SqlJsonPath",
            OpaqueType::CodePoints => "CodePoints",
            OpaqueType::LikePattern => "LikePattern",
            OpaqueType::Json2016 => "json2016",
            OpaqueType::Uint256 => "uint256",
            OpaqueType::Int256 => "int256",
        }
    }
}

impl Type {
    /// As an engine prints it. Presto's times have no precision.
    pub fn spelled_for(&self, release: crate::Release) -> String {
        let mut text = self.to_string();
        if release == crate::Release::Presto {
            for precision in 0..=super::MAX_TIME_PRECISION {
                for name in ["time", "timestamp"] {
                    text = text.replace(&format!("{name}({precision})"), name);
                }
            }
        }
        text
    }

    /// The name without parameters: `decimal`, `array`, `timestamp with time zone`.
    pub fn base_name(&self) -> &'static str {
        match self {
            Type::Unknown => "?",
            Type::Null => "unknown",
            Type::Boolean => "boolean",
            Type::Tinyint => "tinyint",
            Type::Smallint => "smallint",
            Type::Integer => "integer",
            Type::Bigint => "bigint",
            Type::Real => "real",
            Type::Double => "double",
            Type::Decimal { .. } => "decimal",
            Type::Number => "number",
            Type::Char(_) => "char",
            Type::Varchar(_) => "varchar",
            Type::Varbinary => "varbinary",
            Type::Date => "date",
            Type::Time { zoned: false, .. } => "time",
            Type::Time { zoned: true, .. } => "time with time zone",
            Type::Timestamp { zoned: false, .. } => "timestamp",
            Type::Timestamp { zoned: true, .. } => "timestamp with time zone",
            Type::IntervalYearToMonth => "interval year to month",
            Type::IntervalDayToSecond => "interval day to second",
            Type::Json => "json",
            Type::Variant => "variant",
            Type::Uuid => "uuid",
            Type::IpAddress => "ipaddress",
            Type::Array(_) => "array",
            Type::Map(..) => "map",
            Type::Row(_) => "row",
            Type::Function(_) => "function",
            Type::QDigest(_) => "qdigest",
            Type::Opaque(opaque) => opaque.name(),
        }
    }
}

/// Trino's display name, which it parses back to this type. [`Type::Unknown`] is `?`.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let zone = |zoned: &bool| if *zoned { " with time zone" } else { "" };
        match self {
            Type::Decimal { precision, scale } => write!(f, "decimal({precision},{scale})"),
            Type::Char(length) | Type::Varchar(Some(length)) => {
                write!(f, "{}({length})", self.base_name())
            }
            Type::Time { precision, zoned } => write!(f, "time({precision}){}", zone(zoned)),
            Type::Timestamp { precision, zoned } => {
                write!(f, "timestamp({precision}){}", zone(zoned))
            }
            Type::Array(inner) | Type::QDigest(inner) => write!(f, "{}({inner})", self.base_name()),
            Type::Map(key, value) => write!(f, "map({key}, {value})"),
            Type::Row(fields) => write!(f, "row({})", Commas(fields.iter())),
            Type::Function(function) => {
                write!(
                    f,
                    "function({})",
                    Commas(function.parameters.iter().chain([&function.result]))
                )
            }
            _ => f.write_str(self.base_name()),
        }
    }
}

impl fmt::Display for RowField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            write!(f, "\"{}\" ", name.replace('"', "\"\""))?;
        }
        self.ty.fmt(f)
    }
}

/// Displays items with commas between them.
pub(crate) struct Commas<I>(pub I);

impl<I: Iterator<Item: fmt::Display> + Clone> fmt::Display for Commas<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, item) in self.0.clone().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}
