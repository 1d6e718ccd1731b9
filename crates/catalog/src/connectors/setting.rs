//! The catalog and session properties that change what a connector takes over.

use std::fmt;

use serde::Deserialize;

use super::{Evidence, profile};
use crate::CatalogSettings;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Setting {
    /// What rules call it. The interpreter itself reads `threshold`, `short-limit`, `partition-filter` and `partition-filter-schemas`.
    pub key: String,
    /// Its name in a catalog's properties file.
    pub property: Option<String>,
    /// Its name in `SET SESSION`, after the catalog's.
    pub session: Option<String>,
    /// It also gives the type.
    pub default: SettingValue,
    /// The largest number that it takes; the least is 1.
    pub most: Option<u32>,
    #[serde(default)]
    pub choices: Vec<String>,
    pub since: Option<u32>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub enum SettingValue {
    Switch(bool),
    Number(u32),
    Text(String),
}

impl fmt::Display for SettingValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SettingValue::Switch(value) => value.fmt(f),
            SettingValue::Number(value) => value.fmt(f),
            SettingValue::Text(value) => value.fmt(f),
        }
    }
}

impl Setting {
    /// The value, or what it should have been.
    pub fn parse(&self, text: &str) -> Result<SettingValue, String> {
        let text = text.trim();
        match self.default {
            SettingValue::Switch(_) => text
                .to_ascii_lowercase()
                .parse()
                .map(SettingValue::Switch)
                .map_err(|_| "true or false".into()),
            SettingValue::Number(_) => {
                let most = self.most.unwrap_or(i32::MAX as u32);
                let number = text
                    .parse()
                    .ok()
                    .filter(|number| (1..=most).contains(number));
                number
                    .map(SettingValue::Number)
                    .ok_or_else(|| format!("a whole number from 1 to {most}"))
            }
            SettingValue::Text(_) if self.choices.is_empty() => Ok(SettingValue::Text(text.into())),
            SettingValue::Text(_) => {
                let choice = self
                    .choices
                    .iter()
                    .find(|choice| choice.eq_ignore_ascii_case(&text.replace('-', "_")));
                choice
                    .cloned()
                    .map(SettingValue::Text)
                    .ok_or_else(|| format!("one of {}", self.choices.join(", ")))
            }
        }
    }
}

/// A catalog property with which Trino would not start. It does not repeat the value, which may be a misplaced secret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadProperty {
    pub key: String,
    pub expected: String,
}

impl fmt::Display for BadProperty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` must be {}", self.key, self.expected)
    }
}

/// Checks the values of the properties that verdicts depend on.
pub fn check_properties(catalog: &CatalogSettings) -> Result<(), BadProperty> {
    let value = |key: &str| catalog.property(key)?.1;
    let Some(own) = profile(&catalog.connector) else {
        return Ok(());
    };
    let proxied = own
        .proxy_property
        .as_deref()
        .and_then(value)
        .and_then(profile);
    for setting in [Some(own), proxied]
        .into_iter()
        .flatten()
        .flat_map(|profile| &profile.pushdown.settings)
    {
        if let Some(key) = &setting.property
            && let Some((key, Some(text))) = catalog.property(key)
        {
            setting.parse(text).map_err(|expected| BadProperty {
                key: key.to_owned(),
                expected,
            })?;
        }
    }
    Ok(())
}
