//! Properties that name columns of their table: partitioning, sorting, keys.

use serde::Deserialize;
use smol_str::{StrExt, format_smolstr};

use super::pattern::any_fits;
use super::{Offer, Transform};
use crate::{Name, PropertyValue, Table, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Listing {
    /// An array of names in any case.
    Names,
    ExactNames,
    /// One text, with commas between names in any case.
    CommaSeparated,
    /// Exact names, each with an optional `ASC` or `DESC`.
    Directed,
    /// Identifiers, each with an optional direction and `NULLS FIRST` or `NULLS LAST`.
    SortKeys,
    /// Identifiers, each bare or inside a [`Transform`].
    Transforms,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// For a field of a row, with dots.
    pub column: Name,
    pub transform: Option<&'static Transform>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EntryFault {
    NoSuchColumn(Name),
    /// Why it is refused.
    Invalid(String),
}

impl Entry {
    /// The name of its partition field.
    pub fn field_name(&self) -> Name {
        format_smolstr!(
            "{}{}",
            self.column,
            self.transform.map_or("", |transform| &transform.suffix)
        )
    }

    /// `None` if the table has no such column or field.
    pub(super) fn source_type<'a>(&self, table: &'a Table) -> Option<&'a Type> {
        if let Some(column) = table.column(&self.column) {
            return Some(&column.ty);
        }
        let mut path = self.column.split('.');
        let root = &table.column(path.next()?)?.ty;
        path.try_fold(root, |ty, step| match ty {
            Type::Row(fields) => fields
                .iter()
                .find(|it| it.name.as_deref() == Some(step))
                .map(|field| &field.ty),
            _ if ty.is_structural() || *ty == Type::Unknown => Some(&Type::Unknown),
            _ => None,
        })
    }
}

/// The identifier that a text starts with, and the rest.
fn identifier(text: &str) -> Option<(Name, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (name, rest) = text.split_at(
            text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                .unwrap_or(text.len()),
        );
        return name
            .starts_with(|c: char| !c.is_ascii_digit())
            .then(|| (name.to_lowercase_smolstr(), rest));
    };
    let end = quoted.replace("\"\"", "..").find('"')?;
    Some((
        quoted[..end].replace("\"\"", "\"").into(),
        &quoted[end + 1..],
    ))
}

fn sort_key(text: &str) -> Option<Name> {
    let (name, rest) = identifier(text.trim())?;
    let rest = rest.to_ascii_lowercase();
    let words: Vec<&str> = rest.split_whitespace().collect();
    let nulls = words
        .strip_prefix(&["asc"])
        .or(words.strip_prefix(&["desc"]))
        .unwrap_or(&words);
    matches!(nulls, [] | ["nulls", "first" | "last"]).then_some(name)
}

impl Offer<'_> {
    /// An entry for each element of a value, or why it is none. One that is not written out is `None`.
    pub(super) fn entries(
        self,
        listing: Listing,
        value: &PropertyValue,
    ) -> Vec<Option<Result<Entry, String>>> {
        match value {
            PropertyValue::Text(text) => text
                .split(',')
                .map(|part| Some(self.entry(listing, part)))
                .collect(),
            PropertyValue::Array(elements) => elements
                .iter()
                .map(|element| {
                    if let PropertyValue::Text(text) = element {
                        Some(self.entry(listing, text))
                    } else {
                        None
                    }
                })
                .collect(),
            _ => vec![None],
        }
    }

    /// `None` unless every entry is known and well formed.
    pub(super) fn known_entries(
        self,
        listing: Listing,
        value: &PropertyValue,
    ) -> Option<Vec<Entry>> {
        self.entries(listing, value)
            .into_iter()
            .map(|entry| entry?.ok())
            .collect()
    }

    fn entry(self, listing: Listing, text: &str) -> Result<Entry, String> {
        let column = match listing {
            Listing::Names => text.to_lowercase_smolstr(),
            Listing::ExactNames => text.into(),
            Listing::CommaSeparated => text.trim().to_lowercase_smolstr(),
            Listing::Directed => match text.rsplit_once(' ') {
                Some((name, word))
                    if ["asc", "desc"]
                        .iter()
                        .any(|it| word.eq_ignore_ascii_case(it)) =>
                {
                    name.trim().into()
                }
                _ => text.into(),
            },
            Listing::SortKeys => {
                sort_key(text).ok_or("a sort key is a column, as in 'id DESC NULLS LAST'")?
            }
            Listing::Transforms => {
                return self
                    .transformed(text)
                    .ok_or_else(|| self.transform_advice());
            }
        };
        Ok(Entry {
            column,
            transform: None,
        })
    }

    fn transformed(self, text: &str) -> Option<Entry> {
        let (name, rest) = identifier(text)?;
        if rest.is_empty() {
            return Some(Entry {
                column: name,
                transform: None,
            });
        }
        let transform = self
            .all(|surface| &surface.transforms)
            .find(|transform| transform.name == name)?;
        let (column, rest) = identifier(rest.strip_prefix('(')?.strip_suffix(')')?)?;
        let width = rest
            .strip_prefix(',')
            .and_then(|width| width.trim_start().parse::<u32>().ok());
        let is_complete = if transform.has_width {
            width.is_some_and(|width| width > 0)
        } else {
            rest.is_empty()
        };
        is_complete.then_some(Entry {
            column,
            transform: Some(transform),
        })
    }

    fn transform_advice(self) -> String {
        let forms = self.all(|surface| &surface.transforms).map(|transform| {
            format!(
                "{}(column{})",
                transform.name,
                if transform.has_width { ", n" } else { "" }
            )
        });
        format!(
            "a partition is a column or one of {}, with no further spaces",
            forms.collect::<Vec<_>>().join(", ")
        )
    }

    /// What is wrong with the columns that a value names, by the index of the element.
    pub fn entry_faults(
        self,
        listing: Listing,
        value: &PropertyValue,
        table: &Table,
    ) -> Vec<(usize, EntryFault)> {
        let mut taken = rustc_hash::FxHashSet::default();
        let mut fault = |entry: Entry| {
            let Some(ty) = entry.source_type(table) else {
                return (!table.is_open).then_some(EntryFault::NoSuchColumn(entry.column));
            };
            let column = &entry.column;
            let group = entry
                .transform
                .map(|transform| transform.group.as_ref().unwrap_or(&transform.name));
            let why = match entry.transform {
                _ if !matches!(listing, Listing::SortKeys | Listing::Transforms)
                    || *ty == Type::Unknown =>
                {
                    return None;
                }
                None if ty.is_structural() || *ty == Type::Variant => {
                    format!("`{column}` is of type {}, which has parts", ty.base_name())
                }
                Some(transform)
                    if !transform.takes.is_empty() && !any_fits(&transform.takes, ty) =>
                {
                    format!(
                        "`{}` does not apply to `{column}`, which is of type {ty}",
                        transform.name
                    )
                }
                _ if listing == Listing::Transforms && !taken.insert((column.clone(), group)) => {
                    format!("an earlier entry already partitions by `{column}` in this way")
                }
                _ => return None,
            };
            Some(EntryFault::Invalid(why))
        };
        let entries = self.entries(listing, value).into_iter().enumerate();
        entries
            .filter_map(|(index, entry)| {
                Some((
                    index,
                    entry?.map_or_else(|why| Some(EntryFault::Invalid(why)), &mut fault)?,
                ))
            })
            .collect()
    }
}
