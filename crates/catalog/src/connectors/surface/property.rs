//! Properties and arguments, and the values that they take.

use serde::Deserialize;

use super::Listing;
use crate::connectors::Evidence;
use crate::{PropertyValue, Type, literal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PropertyKind {
    Table,
    Column,
    Schema,
    View,
    /// A materialized view takes these and, where there are any, the table properties too.
    MaterializedView,
    Analyze,
    Session,
}

impl PropertyKind {
    pub fn text(self) -> &'static str {
        match self {
            PropertyKind::Table => "table",
            PropertyKind::Column => "column",
            PropertyKind::Schema => "schema",
            PropertyKind::View => "view",
            PropertyKind::MaterializedView => "materialized view",
            PropertyKind::Analyze => "ANALYZE",
            PropertyKind::Session => "session",
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Property {
    pub name: String,
    /// A type, or a form of text: `duration`, `size`, `zone`, `location` or `character`. By default, `varchar`.
    #[serde(rename = "type", default = "varchar")]
    pub form: String,
    /// The only values that it takes, in any case.
    #[serde(default)]
    pub values: Vec<String>,
    pub least: Option<String>,
    pub most: Option<String>,
    #[serde(default)]
    pub is_power_of_two: bool,
    /// How it names columns of its table.
    pub lists: Option<Listing>,
    /// What a table property makes of the columns that it lists, such as `Sort key`.
    pub role: Option<String>,
    /// The error for a value of the right type that is refused, where it is not the usual one.
    pub code: Option<String>,
    /// For an argument.
    #[serde(default)]
    pub is_required: bool,
    /// The catalog property that overrides `default`.
    pub configured_by: Option<String>,
    /// Given only where a condition depends on it.
    pub default: Option<String>,
    pub since: Option<u32>,
    pub until: Option<u32>,
    pub evidence: Option<Evidence>,
}

fn varchar() -> String {
    "varchar".into()
}

const DURATION_UNITS: [(&str, f64); 7] = [
    ("ns", 1e-9),
    ("us", 1e-6),
    ("ms", 1e-3),
    ("s", 1.0),
    ("m", 60.0),
    ("h", 3600.0),
    ("d", 86400.0),
];
const SIZE_UNITS: [(&str, f64); 7] = {
    const K: f64 = 1024.0;
    const G: f64 = K * K * K;
    [
        ("B", 1.0),
        ("kB", K),
        ("MB", K * K),
        ("GB", G),
        ("TB", G * K),
        ("PB", G * K * K),
        ("EB", G * G),
    ]
};

fn measure(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
    let factor = units.iter().find(|(name, _)| *name == unit.trim_start())?.1;
    number.parse::<f64>().ok().map(|number| number * factor)
}

pub(super) fn is_duration(text: &str) -> bool {
    measure(text, &DURATION_UNITS).is_some()
}

/// A number, a duration in seconds or a size in bytes.
pub fn quantity(text: &str) -> Option<f64> {
    text.parse()
        .ok()
        .or_else(|| measure(text, &DURATION_UNITS))
        .or_else(|| measure(text, &SIZE_UNITS))
}

impl Property {
    pub fn ty(&self) -> Type {
        match self.form.as_str() {
            "duration" | "size" | "zone" | "location" | "character" => Type::VARCHAR,
            other => other.parse().unwrap_or_default(),
        }
    }

    pub fn exists_in(&self, release: u32) -> bool {
        (self.since.unwrap_or(0)..=self.until.unwrap_or(u32::MAX)).contains(&release)
    }

    /// What it takes, worded to follow "takes".
    pub fn expectation(&self) -> String {
        let form = match self.form.as_str() {
            _ if !self.values.is_empty() => return format!("one of {}", self.values.join(", ")),
            _ if self.is_power_of_two => "a power of two",
            "duration" => "a duration such as '30m' (ns, us, ms, s, m, h or d)",
            "size" => "a size such as '64MB' (B, kB, MB, GB, TB or PB)",
            "location" => "a location such as 's3://bucket/path'",
            "zone" => "a time zone",
            "character" => "one character",
            "boolean" => "true or false",
            "varchar" => "text",
            "integer" | "bigint" => "a whole number",
            "double" => "a number",
            other => other,
        };
        match (&self.least, &self.most) {
            (Some(least), Some(most)) => format!("{form} from {least} to {most}"),
            (Some(least), None) => format!("{form} of at least {least}"),
            (None, Some(most)) => format!("{form} of at most {most}"),
            (None, None) => form.into(),
        }
    }

    /// Whether it takes a value that has the right type. True if that is not known.
    pub fn takes(&self, value: &PropertyValue) -> bool {
        let text = match value {
            PropertyValue::Text(text) => text.as_str(),
            PropertyValue::Number(text) => text.as_str(),
            _ => return true,
        };
        let has_form = match self.form.as_str() {
            "duration" => is_duration(text),
            "size" => measure(text, &SIZE_UNITS).is_some(),
            "location" => text.contains(':') || text.starts_with('/'),
            "zone" => literal::may_be_zone(text),
            "character" => text.encode_utf16().count() == 1,
            _ => {
                self.values.is_empty()
                    || self
                        .values
                        .iter()
                        .any(|value| value.eq_ignore_ascii_case(text))
            }
        };
        let bound = |bound: &Option<String>| bound.as_deref().and_then(quantity);
        has_form
            && quantity(text).is_none_or(|amount| {
                bound(&self.least).is_none_or(|least| amount >= least)
                    && bound(&self.most).is_none_or(|most| amount <= most)
                    && (!self.is_power_of_two || (amount as u64).is_power_of_two())
            })
    }
}
