//! The `[format]` section.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::source::Source;
use crate::Error;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(
    default,
    deny_unknown_fields,
    rename_all = "kebab-case",
    expecting = "a table"
)]
pub(super) struct FormatSection {
    /// Lines are kept to this many columns where they can be. The default is 100.
    #[schemars(
        with = "usize",
        range(min = 20, max = 1000),
        skip_serializing_if = "Option::is_none"
    )]
    width: Option<Spanned<usize>>,
    /// The spaces of one level. The default is 4.
    #[schemars(
        with = "usize",
        range(min = 1, max = 16),
        skip_serializing_if = "Option::is_none"
    )]
    indent: Option<Spanned<usize>>,
    /// The default is `upper`.
    keyword_case: KeywordCase,
    /// Where a comma goes in a list with an item on each line. The default is `trailing`.
    commas: CommaPlace,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum KeywordCase {
    #[default]
    Upper,
    Lower,
    Preserve,
}

#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum CommaPlace {
    #[default]
    Trailing,
    Leading,
}

pub(super) fn read(source: &Source, section: &FormatSection) -> Result<format::Options, Error> {
    let number =
        |written: &Option<Spanned<usize>>, allowed: RangeInclusive<usize>, default| match written {
            Some(it) if !allowed.contains(it.get_ref()) => Err(source.error(
                it,
                format!("it must be from {} to {}", allowed.start(), allowed.end()),
            )),
            _ => Ok(written.as_ref().map_or(default, |it| *it.get_ref())),
        };
    let defaults = format::Options::default();
    Ok(format::Options {
        width: number(&section.width, 20..=1000, defaults.width)?,
        indent: number(&section.indent, 1..=16, defaults.indent)?,
        keyword_case: match section.keyword_case {
            KeywordCase::Upper => format::KeywordCase::Upper,
            KeywordCase::Lower => format::KeywordCase::Lower,
            KeywordCase::Preserve => format::KeywordCase::Preserve,
        },
        commas: match section.commas {
            CommaPlace::Trailing => format::CommaPlace::Trailing,
            CommaPlace::Leading => format::CommaPlace::Leading,
        },
        ..defaults
    })
}
