//! The `[cost]` section.

use bytesize::ByteSize;
use catalog::{Budget, Price};
use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::file::Text;
use super::source::Source;
use super::{Choice, globs};
use crate::Error;
use crate::glob::Glob;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct CostSection {
    /// A statement that reads more rows is `over-budget`.
    #[schemars(with = "u64", skip_serializing_if = "Option::is_none")]
    max_rows: Option<u64>,
    /// A statement that reads more than this size, such as `1 TB`, is `over-budget`.
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    max_bytes: Option<Text>,
    /// What reading a terabyte costs, for `explain`.
    #[schemars(with = "f64", skip_serializing_if = "Option::is_none")]
    price_per_tb: Option<Spanned<f64>>,
    /// Limits for some paths. A later entry wins over an earlier one.
    overrides: Vec<CostOverride>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
struct CostOverride {
    /// Globs of the files and folders that it covers.
    #[schemars(with = "Vec<String>")]
    paths: Vec<Text>,
    /// A statement that reads more rows is `over-budget`.
    #[serde(default)]
    #[schemars(with = "u64", skip_serializing_if = "Option::is_none")]
    max_rows: Option<u64>,
    /// A statement that reads more than this size, such as `1 TB`, is `over-budget`.
    #[serde(default)]
    #[schemars(with = "String", skip_serializing_if = "Option::is_none")]
    max_bytes: Option<Text>,
}

impl CostSection {
    pub(super) fn budget(&self, source: &Source) -> Result<Budget, Error> {
        budget(source, self.max_rows, self.max_bytes.as_ref())
    }

    pub(super) fn price(&self, source: &Source) -> Result<Option<Price>, Error> {
        let price = |written: &Spanned<f64>| {
            Price::per_terabyte(*written.get_ref())
                .ok_or_else(|| source.error(written, "a price is a number, zero or more"))
        };
        self.price_per_tb.as_ref().map(price).transpose()
    }

    pub(super) fn overrides(&self, source: &Source) -> Result<Vec<(Vec<Glob>, Choice)>, Error> {
        let read = |entry: &CostOverride| {
            let choice = Choice {
                budget: budget(source, entry.max_rows, entry.max_bytes.as_ref())?,
                ..Choice::default()
            };
            Ok((globs(source, &entry.paths)?, choice))
        };
        self.overrides.iter().map(read).collect()
    }
}

fn budget(
    source: &Source,
    max_rows: Option<u64>,
    max_bytes: Option<&Text>,
) -> Result<Budget, Error> {
    let size = |written: &Text| match written.get_ref().trim().parse::<ByteSize>() {
        Ok(size) => Ok(size.as_u64()),
        Err(_) => Err(source.error(
            written,
            "write a number and a unit, such as `500 GB` or `1.5 TB`",
        )),
    };
    Ok(Budget {
        max_rows,
        max_bytes: max_bytes.map(size).transpose()?,
    })
}
