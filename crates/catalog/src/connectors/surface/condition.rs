//! The conditions that profiles put on their facts.
//!
//! A condition is `[not] OPERAND [VERB OBJECT]`. An operand is a table property, or another value after `column.`,
//! `argument.`, `former.` (the table before the change), `session.` or `catalog.`. Alone, it asks whether the value is
//! set, true and not empty. `|` separates alternatives.
//!
//! | Form | Holds when |
//! |---|---|
//! | `X = A`, `X < A`, `X > A` | so; `A` may be an operand with a prefix, `table.` included |
//! | `X given` | the statement or the definition writes a value for `X` |
//! | `X counts P` | the array `X`, or each array in it, is as long as the table property `P` |
//! | `X fits column`, `X fits duration` | each text in `X` is a value of the column's type, or a duration |
//! | `X fits json-object`, `X fits json-array` | `X` is the text of a JSON object, or of an array of objects |
//! | `P leaves N`, `P comes last` | all but `N` of the columns are in `P`; they are the last ones, in order |
//! | `column is T`, `column holds T`, `column written T` | its type is `T`; has `T` inside; has it as written |
//! | `column in X`, `column follows P` | `X` names it; the column before it lacks the column property `P` |
//! | `column has default\|comment\|not-null`, `table has comment` | so |
//! | `table has primary-key` | the configuration says that its database has one |
//! | `table materialized` | it is a materialized view |
//! | `column named A`, `table named A`, `schema named A` | so; `*` at either end of `A` is any text |
//! | `column exceeds N`, `table exceeds N`, `schema exceeds N` | its name is longer than `N` |
//! | `column unwritable`, `column narrows` | it has a type outside `writable`; its change is outside `widens` |

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::Deserialize;

use super::pattern::{any_fits, find_part};
use super::property::{is_duration, quantity};
use super::{Entry, Listing, Offer, Property, PropertyKind, TypePattern};
use crate::{Column, Properties, PropertyValue, Table, TableName, Type, literal};

/// What a statement acts on, as far as it is known.
#[derive(Clone, Copy, Default)]
pub struct Subject<'a> {
    pub name: Option<&'a TableName>,
    pub table: Option<&'a Table>,
    pub former: Option<&'a Table>,
    pub column: Option<SubjectColumn<'a>>,
    /// The values given, and the parameters that there are.
    pub arguments: Option<(&'a Properties, &'static [Property])>,
}

#[derive(Clone, Copy)]
pub struct SubjectColumn<'a> {
    pub column: &'a Column,
    /// Its type before the connector maps it.
    pub written: &'a Type,
    /// Its type before `SET DATA TYPE`.
    pub former: Option<&'a Type>,
}

impl<'a> From<&'a Column> for SubjectColumn<'a> {
    fn from(column: &'a Column) -> SubjectColumn<'a> {
        SubjectColumn {
            column,
            written: &column.ty,
            former: None,
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Condition {
    is_negated: bool,
    operand: String,
    verb: Verb,
    text: String,
}

#[derive(Debug)]
enum Verb {
    IsSet,
    Given,
    Equals(String),
    Compares(std::cmp::Ordering, String),
    Counts(String),
    FitsColumn,
    FitsDuration,
    FitsJsonObject,
    FitsJsonArray,
    Leaves(usize),
    ComesLast,
    Is(Vec<TypePattern>),
    Holds(Vec<TypePattern>),
    Written(Vec<TypePattern>),
    In(String),
    Follows(String),
    HasDefault,
    HasComment,
    HasNotNull,
    HasPrimaryKey,
    Named(String),
    Exceeds(usize),
    Unwritable,
    Narrows,
    Materialized,
}

impl TryFrom<String> for Condition {
    type Error = Box<dyn std::error::Error>;

    fn try_from(text: String) -> Result<Condition, Self::Error> {
        let mut words = text.strip_prefix("not ").unwrap_or(&text).splitn(3, ' ');
        let [operand, verb, object] = std::array::from_fn(|_| words.next().unwrap_or_default());
        let types = || {
            object
                .split('|')
                .map(|it| TypePattern::try_from(it.to_owned()))
                .collect::<Result<_, _>>()
        };
        let verb = match (verb, object) {
            ("", _) => Verb::IsSet,
            ("given", "") => Verb::Given,
            ("=", _) => Verb::Equals(object.into()),
            ("<", _) => Verb::Compares(std::cmp::Ordering::Less, object.into()),
            (">", _) => Verb::Compares(std::cmp::Ordering::Greater, object.into()),
            ("counts", _) => Verb::Counts(object.into()),
            ("fits", "column") => Verb::FitsColumn,
            ("fits", "duration") => Verb::FitsDuration,
            ("fits", "json-object") => Verb::FitsJsonObject,
            ("fits", "json-array") => Verb::FitsJsonArray,
            ("leaves", _) => Verb::Leaves(object.parse()?),
            ("comes", "last") => Verb::ComesLast,
            ("is", _) => Verb::Is(types()?),
            ("holds", _) => Verb::Holds(types()?),
            ("written", _) => Verb::Written(types()?),
            ("in", _) => Verb::In(object.into()),
            ("follows", _) => Verb::Follows(object.into()),
            ("has", "default") => Verb::HasDefault,
            ("has", "comment") => Verb::HasComment,
            ("has", "not-null") => Verb::HasNotNull,
            ("has", "primary-key") => Verb::HasPrimaryKey,
            ("named", _) => Verb::Named(object.into()),
            ("exceeds", _) => Verb::Exceeds(object.parse()?),
            ("unwritable", "") => Verb::Unwritable,
            ("narrows", "") => Verb::Narrows,
            ("materialized", "") => Verb::Materialized,
            _ => return Err(format!("`{text}` is no condition").into()),
        };
        Ok(Condition {
            is_negated: text.starts_with("not "),
            operand: operand.into(),
            verb,
            text,
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Condition {
    /// The property or argument that it tests, without its prefix.
    pub fn property(&self) -> Option<&str> {
        match self.operand.split_once('.') {
            Some(("column" | "argument", name)) => Some(name),
            None if !matches!(self.operand.as_str(), "column" | "table" | "schema") => {
                Some(&self.operand)
            }
            _ => None,
        }
    }

    pub(super) fn catalog_property(&self) -> Option<&str> {
        self.operand.strip_prefix("catalog.")
    }

    pub(super) fn is_about_column(&self) -> bool {
        self.operand.split('.').next() == Some("column")
    }
}

/// Tests conditions. Each answer is `None` if what it depends on is not known.
pub(super) struct Judge<'a> {
    offer: Offer<'a>,
    subject: Subject<'a>,
    /// An answer took a catalog property to be unset, though the catalog's own file was not read.
    pub has_assumed: Cell<bool>,
}

const UNSET: PropertyValue = PropertyValue::Array(Vec::new());

fn text_of(value: &PropertyValue) -> Option<&str> {
    match value {
        PropertyValue::Boolean(value) => Some(if *value { "true" } else { "false" }),
        PropertyValue::Number(text) => Some(text),
        PropertyValue::Text(text) => Some(text),
        _ => None,
    }
}

fn is_set(value: &PropertyValue) -> bool {
    *value != UNSET && *value != PropertyValue::Boolean(false)
}

fn from_setting(text: &str) -> PropertyValue {
    text.trim().to_ascii_lowercase().parse().map_or_else(
        |_| PropertyValue::Text(text.trim().into()),
        PropertyValue::Boolean,
    )
}

fn all_texts(value: &PropertyValue, test: &dyn Fn(&str) -> bool) -> bool {
    match value {
        PropertyValue::Array(elements) => elements.iter().all(|element| all_texts(element, test)),
        PropertyValue::Text(text) => test(text),
        _ => true,
    }
}

type JsonObject = serde_json::Map<String, serde_json::Value>;

fn is_json<T: serde::de::DeserializeOwned>(text: &str) -> bool {
    serde_json::from_str::<T>(text).is_ok()
}

fn may_be_value_of(ty: &Type, text: &str) -> bool {
    match ty {
        _ if ty.is_integral() => text.parse::<i64>().is_ok(),
        _ if ty.is_numeric() => literal::typed("double", text).is_ok(),
        Type::Date | Type::Time { .. } | Type::Timestamp { .. } | Type::Uuid | Type::IpAddress => {
            literal::typed(ty.base_name().split(' ').next().unwrap_or_default(), text).is_ok()
        }
        _ => true,
    }
}

fn is_named(name: &str, pattern: &str) -> bool {
    let core = pattern.trim_matches('*');
    match (pattern.starts_with('*'), pattern.ends_with('*')) {
        (true, true) => name.contains(core),
        (true, false) => name.ends_with(core),
        (false, true) => name.starts_with(core),
        (false, false) => name == core,
    }
}

impl<'a> Judge<'a> {
    pub fn new(offer: Offer<'a>, subject: Subject<'a>) -> Judge<'a> {
        Judge {
            offer,
            subject,
            has_assumed: Cell::new(false),
        }
    }

    pub fn all(&self, conditions: &[Condition]) -> Option<bool> {
        let mut answer = Some(true);
        for condition in conditions {
            match self
                .test(condition)
                .map(|holds| holds != condition.is_negated)
            {
                Some(true) => {}
                Some(false) => return Some(false),
                None => answer = None,
            }
        }
        answer
    }

    fn test(&self, condition: &Condition) -> Option<bool> {
        let operand = condition.operand.as_str();
        let column = || self.subject.column.map(|it| it.column);
        let holds = |patterns: &[TypePattern], ty: &Type| {
            let is_found = find_part(ty, &|part| any_fits(patterns, part)).is_some();
            (is_found || ty.is_known()).then_some(is_found)
        };
        Some(match &condition.verb {
            Verb::IsSet => is_set(&*self.value(operand)?),
            Verb::Given => self.source(operand)?.0.is_some(),
            Verb::Equals(object) => self.equals(operand, object)?,
            Verb::Compares(order, object) => {
                let amount = |value: Cow<'_, _>| text_of(&value).and_then(quantity);
                let bound = quantity(object).or_else(|| amount(self.value(object)?));
                let value = self.value(operand)?;
                *value != UNSET && amount(value)?.partial_cmp(&bound?) == Some(*order)
            }
            Verb::Counts(property) => {
                let count = self.entries(property)?.len();
                let PropertyValue::Array(elements) = &*self.value(operand)? else {
                    return None;
                };
                match elements.first() {
                    Some(PropertyValue::Array(_)) => elements
                        .iter()
                        .all(|it| !matches!(it, PropertyValue::Array(row) if row.len() != count)),
                    Some(PropertyValue::Unknown) => return None,
                    _ => elements.len() == count,
                }
            }
            Verb::FitsColumn => {
                let ty = &column()?.ty;
                all_texts(&*self.value(operand)?, &|text| may_be_value_of(ty, text))
            }
            Verb::FitsDuration => all_texts(&*self.value(operand)?, &is_duration),
            Verb::FitsJsonObject => all_texts(&*self.value(operand)?, &is_json::<JsonObject>),
            Verb::FitsJsonArray => all_texts(&*self.value(operand)?, &is_json::<Vec<JsonObject>>),
            Verb::Leaves(count) => self
                .listed(operand)
                .map(|(table, listed)| table.len() == listed.len() + count)?,
            Verb::ComesLast => self
                .listed(operand)
                .map(|(table, listed)| table.ends_with(&listed))?,
            Verb::Is(patterns) => any_fits(
                patterns,
                Some(&column()?.ty).filter(|ty| **ty != Type::Unknown)?,
            ),
            Verb::Holds(patterns) => holds(patterns, &column()?.ty)?,
            Verb::Written(patterns) => holds(patterns, self.subject.column?.written)?,
            Verb::In(list) => {
                let name = &column()?.name;
                self.entries(list)?
                    .iter()
                    .any(|entry| entry.column == *name)
            }
            Verb::Follows(property) => {
                let name = &column()?.name;
                let columns = &self.subject.table?.columns;
                let previous = columns.get(
                    columns
                        .iter()
                        .position(|it| it.name == *name)?
                        .checked_sub(1)?,
                )?;
                !previous.properties.get(property).is_some_and(is_set)
            }
            Verb::HasDefault => column()?.has_default,
            Verb::HasComment if operand == "table" => self.subject.table?.comment.is_some(),
            Verb::HasComment => column()?.comment.is_some(),
            Verb::HasPrimaryKey => self
                .offer
                .declares_primary_key(self.subject.table.and(self.subject.name)?),
            Verb::HasNotNull => !column()?.is_nullable,
            Verb::Named(patterns) => {
                let name = self.name(operand)?;
                patterns.split('|').any(|pattern| is_named(name, pattern))
            }
            Verb::Exceeds(length) => self.name(operand)?.chars().count() > *length,
            Verb::Materialized => self.subject.table?.kind == crate::TableKind::MaterializedView,
            Verb::Unwritable => self.offer.unwritable_part(&column()?.ty).is_some(),
            Verb::Narrows => self
                .offer
                .narrows(self.subject.column?.former?, &column()?.ty),
        })
    }

    fn name(&self, operand: &str) -> Option<&'a str> {
        match operand {
            "column" => Some(&self.subject.column?.column.name),
            "table" => Some(&self.subject.name?.table),
            _ => Some(&self.subject.name?.schema),
        }
    }

    fn equals(&self, operand: &str, object: &str) -> Option<bool> {
        if object.starts_with("table.") {
            let names = |operand| {
                Some(
                    self.entries(operand)?
                        .into_iter()
                        .map(|it| it.column)
                        .collect::<Vec<_>>(),
                )
            };
            return Some(names(operand)? == names(object)?);
        }
        let value = self.value(operand)?;
        Some(text_of(&value).is_some_and(|text| {
            object
                .split('|')
                .any(|it| it.eq_ignore_ascii_case(&text.replace('-', "_")))
        }))
    }

    /// The names of the table's columns, and those that a property lists, if the table has them all.
    fn listed(&self, operand: &str) -> Option<(Vec<&'a crate::Name>, Vec<&'a crate::Name>)> {
        let table = self.subject.table.filter(|table| !table.is_open)?;
        let entries = self.entries(operand)?;
        let listed = entries
            .iter()
            .map(|entry| Some(&table.column(&entry.column)?.name))
            .collect::<Option<_>>()?;
        Some((
            table.visible_columns().map(|column| &column.name).collect(),
            listed,
        ))
    }

    pub fn entries(&self, operand: &str) -> Option<Vec<Entry>> {
        let (_, declared) = self.source(operand)?;
        self.offer.known_entries(
            declared.and_then(|it| it.lists).unwrap_or(Listing::Names),
            &*self.value(operand)?,
        )
    }

    /// The value that is written for an operand, if any, and its declaration.
    fn source(
        &self,
        operand: &str,
    ) -> Option<(Option<&'a PropertyValue>, Option<&'static Property>)> {
        let (prefix, name) = operand.split_once('.').unwrap_or(("table", operand));
        let of_table = |table: &'a Table| {
            let value = table.properties.get(name);
            // A table whose definition is known in part may have more properties too.
            (value.is_some() || !table.is_open)
                .then(|| (value, self.offer.property(PropertyKind::Table, name)))
        };
        match prefix {
            "table" => of_table(self.subject.table?),
            "former" => of_table(self.subject.former?),
            "column" => Some((self.subject.column?.column.properties.get(name), None)),
            "session" => Some((
                self.offer.session_value(name),
                self.offer.property(PropertyKind::Session, name),
            )),
            _ => self
                .subject
                .arguments
                .map(|(given, all)| (given.get(name), all.iter().find(|it| it.name == name))),
        }
    }

    fn value(&self, operand: &str) -> Option<Cow<'a, PropertyValue>> {
        let (key, default) = match operand.strip_prefix("catalog.") {
            Some(key) => (Some(key), None),
            None => match self.source(operand)? {
                (Some(value), _) => {
                    return (*value != PropertyValue::Unknown).then_some(Cow::Borrowed(value));
                }
                (None, declared) => (
                    declared.and_then(|it| it.configured_by.as_deref()),
                    declared.and_then(|it| it.default.as_deref()),
                ),
            },
        };
        let text = match key.map(|key| self.offer.catalog_value(key)) {
            Some(Some(configured)) => Some(configured?),
            Some(None) => {
                self.has_assumed
                    .set(self.has_assumed.get() || !self.offer.knows_catalog_file());
                default
            }
            None => default,
        };
        Some(Cow::Owned(text.map_or(UNSET, from_setting)))
    }
}
