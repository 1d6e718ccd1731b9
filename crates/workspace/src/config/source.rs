//! Words what is wrong in a TOML file: its place, its key and the nearest valid name.

use std::fmt::Display;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::{Error, LineIndex};

pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    /// A lone CR is not a line end in TOML, so the caller has replaced it.
    pub(super) text: &'a str,
}

impl Source<'_> {
    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(self.text).map_err(|error| {
            self.error_at(error.span().unwrap_or(0..0).start, reword(error.message()))
        })
    }

    pub(super) fn error<T>(&self, value: &Spanned<T>, message: impl Display) -> Error {
        self.error_at(value.span().start, message)
    }

    fn error_at(&self, offset: usize, message: impl Display) -> Error {
        let key = DeTable::parse(self.text)
            .ok()
            .and_then(|table| key_at(table.get_ref(), offset));
        let message = key.map_or_else(|| message.to_string(), |key| format!("`{key}`: {message}"));
        Error::new(self.path, message).at(LineIndex::new(self.text).position(offset))
    }
}

/// The dotted name of the innermost key that an offset belongs to.
fn key_at(table: &DeTable, offset: usize) -> Option<String> {
    table.iter().find_map(|(key, value)| {
        let inner = match value.get_ref() {
            DeValue::Table(table) => key_at(table, offset),
            DeValue::Array(items) => items
                .iter()
                .find_map(|item| key_at(item.get_ref().as_table()?, offset)),
            _ => None,
        };
        match inner {
            Some(inner) => Some(format!("{key}.{inner}")),
            None => (key.span().contains(&offset) || value.span().contains(&offset))
                .then(|| key.to_string()),
        }
    })
}

/// Serde's message in TOML's terms, less any value that it quotes: that might be a password.
fn reword(message: &str) -> String {
    let Some((found, expected)) = message.rsplit_once(", expected ") else {
        return message.to_owned();
    };
    let valid = expected.split('`').skip(1).step_by(2);
    let quoted = |prefix| {
        found
            .strip_prefix(prefix)
            .map(|name: &str| name.trim_matches('`'))
    };
    if let Some(key) = quoted("unknown field ") {
        format!("unknown key{}", advice(key, valid))
    } else if let Some(value) = quoted("unknown variant ") {
        format!("unknown value `{value}`{}", advice(value, valid))
    } else if found.starts_with("invalid type") || found.starts_with("invalid value") {
        let expected = match expected {
            "a sequence" => "a list, in `[` and `]`",
            "a map" => "a table",
            "u32" | "u64" => "a whole number, without quotes",
            other => other,
        };
        format!("expected {expected}")
    } else {
        message.to_owned()
    }
}

/// The end of a message about an unknown name: the valid one nearest to it, or else all of them if they are few.
pub(crate) fn advice<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let valid: Vec<&str> = valid.into_iter().collect();
    let plain = name
        .chars()
        .take(100)
        .collect::<String>()
        .to_lowercase()
        .replace('_', "-");
    let likeness = |candidate: &str| {
        let is_part = plain.len() > 2 && (candidate.contains(&plain) || plain.contains(candidate));
        strsim::normalized_damerau_levenshtein(&plain, candidate) + if is_part { 0.4 } else { 0.0 }
    };
    match valid
        .iter()
        .map(|candidate| (likeness(candidate), candidate))
        .max_by(|a, b| a.0.total_cmp(&b.0))
    {
        Some((likeness, nearest)) if likeness >= 0.6 => format!("; did you mean `{nearest}`?"),
        Some(_) if valid.len() <= 16 => format!("; expected one of `{}`", valid.join("`, `")),
        _ => String::new(),
    }
}
