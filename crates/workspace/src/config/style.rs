//! The `[format]` section.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::source::Source;
use crate::Error;
use crate::style::{INDENTS, Style, WIDTHS};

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
    #[schemars(with = "KeywordCase", skip_serializing_if = "Option::is_none")]
    keyword_case: Option<KeywordCase>,
    /// Where a comma goes in a list with an item on each line. The default is `trailing`.
    #[schemars(with = "CommaPlace", skip_serializing_if = "Option::is_none")]
    commas: Option<CommaPlace>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum KeywordCase {
    Upper,
    Lower,
    Preserve,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum CommaPlace {
    Trailing,
    Leading,
}

pub(super) fn read(source: &Source, section: &FormatSection) -> Result<Style, Error> {
    let number = |written: &Option<Spanned<usize>>, allowed: RangeInclusive<usize>| match written {
        Some(it) if !allowed.contains(it.get_ref()) => Err(source.error(
            it,
            format!("it must be from {} to {}", allowed.start(), allowed.end()),
        )),
        _ => Ok(written.as_ref().map(|it| *it.get_ref())),
    };
    Ok(Style {
        width: number(&section.width, WIDTHS)?,
        indent: number(&section.indent, INDENTS)?,
        keyword_case: section.keyword_case.map(|case| match case {
            KeywordCase::Upper => format::KeywordCase::Upper,
            KeywordCase::Lower => format::KeywordCase::Lower,
            KeywordCase::Preserve => format::KeywordCase::Preserve,
        }),
        commas: section.commas.map(|place| match place {
            CommaPlace::Trailing => format::CommaPlace::Trailing,
            CommaPlace::Leading => format::CommaPlace::Leading,
        }),
    })
}
