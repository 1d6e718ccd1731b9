//! The values of a running template, which behave as Python's do.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt::Write;
use std::rc::Rc;
use std::sync::Arc;

use serde_json::Value as Json;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::ast::Definition;
use crate::{Relation, with_stack};

/// Stands in a string for a part that is not known. Unicode keeps this code point for such use.
pub const UNKNOWN: char = '\u{fdd0}';

/// Nearly all text is ASCII, which is quicker to see.
fn has_unknown(text: &str) -> bool {
    !text.is_ascii() && text.contains(UNKNOWN)
}

/// Of any string, and of what a template adds to its own text.
pub(crate) const MAX_BYTES: usize = 4 << 20;
const MAX_DEPTH: usize = 64;

#[derive(Clone)]
pub(crate) enum Value {
    Unknown,
    Undefined,
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(SmolStr),
    List(Shared<Value>),
    Tuple(Shared<Value>),
    Dict(Shared<(Value, Value)>),
    Relation(Rc<Relation>),
    Macro(Rc<Closure>),
    /// A function or an object of Jinja's or dbt's, by its dotted name.
    Builtin(SmolStr),
    Package(SmolStr),
}

pub(crate) struct Closure {
    pub definition: Arc<Definition>,
    /// `None` if the file that is being rendered defines it.
    pub package: Option<SmolStr>,
    pub captured: Shared<(SmolStr, Value)>,
}

/// The collections that are still to be weighed.
type Pending = SmallVec<[Value; 8]>;

pub(crate) type Shared<T> = Rc<Items<T>>;

pub(crate) struct Items<T>(pub RefCell<Vec<T>>);

impl<T> Drop for Items<T> {
    /// A loop can nest lists without end.
    fn drop(&mut self) {
        if !self.0.get_mut().is_empty() {
            with_stack(|| self.0.get_mut().clear());
        }
    }
}

impl<T: Clone> Items<T> {
    pub fn new(items: impl IntoIterator<Item = T>) -> Shared<T> {
        Rc::new(Items(RefCell::new(items.into_iter().collect())))
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.0.borrow().clone()
    }
}

impl Items<(Value, Value)> {
    pub fn position(&self, key: &Value) -> Option<usize> {
        self.0
            .borrow()
            .iter()
            .position(|(own, _)| own.is_same_key(key))
    }

    /// `None` if it surely lacks the key.
    pub fn get(&self, key: &Value) -> Option<Value> {
        let entries = self.0.borrow();
        let is_unsure = || key.is_vague() || entries.iter().any(|(own, _)| own.is_vague());
        self.position(key)
            .map(|index| entries[index].1.clone())
            .or_else(|| is_unsure().then_some(Value::Unknown))
    }

    pub fn insert(&self, key: Value, value: Value) {
        match self.position(&key) {
            Some(index) => self.0.borrow_mut()[index].1 = value,
            None => self.0.borrow_mut().push((key, value)),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Str(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Str(text.into())
    }
}

impl From<Option<bool>> for Value {
    fn from(truth: Option<bool>) -> Value {
        truth.map_or(Value::Unknown, Value::Bool)
    }
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::List(Items::new(items))
    }

    pub fn tuple(items: impl IntoIterator<Item = Value>) -> Value {
        Value::Tuple(Items::new(items))
    }

    pub fn dict<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
        Value::Dict(Items::new(
            entries.into_iter().map(|(key, value)| (key.into(), value)),
        ))
    }

    pub fn from_json(json: &Json) -> Value {
        match json {
            Json::Null => Value::None,
            Json::Bool(value) => Value::Bool(*value),
            Json::Number(number) if number.is_f64() => {
                number.as_f64().map_or(Value::Unknown, Value::Float)
            }
            Json::Number(number) => number.as_i64().map_or(Value::Unknown, Value::Int),
            Json::String(text) => text.as_str().into(),
            Json::Array(items) => Value::list(items.iter().map(Value::from_json)),
            Json::Object(entries) => Value::dict(
                entries
                    .iter()
                    .map(|(key, value)| (&**key, Value::from_json(value))),
            ),
        }
    }

    /// What lies deeper than configuration goes is unknown.
    pub fn to_json(&self, depth: usize) -> Json {
        match self {
            Value::None | Value::Undefined => Json::Null,
            Value::Bool(value) => (*value).into(),
            Value::Int(value) => (*value).into(),
            Value::Float(value) => (*value).into(),
            Value::List(items) | Value::Tuple(items) if depth > 0 => items
                .0
                .borrow()
                .iter()
                .map(|item| item.to_json(depth - 1))
                .collect(),
            Value::Dict(entries) if depth > 0 => entries
                .0
                .borrow()
                .iter()
                .map(|(key, value)| (key.text(), value.to_json(depth - 1)))
                .collect(),
            Value::Str(text) => text.as_str().into(),
            _ => UNKNOWN.to_string().into(),
        }
    }

    /// Whether it is unknown, or a string with an unknown part.
    pub fn is_vague(&self) -> bool {
        match self {
            Value::Str(text) => has_unknown(text),
            other => matches!(
                other,
                Value::Unknown | Value::Builtin(_) | Value::Package(_)
            ),
        }
    }

    pub fn known_str(&self) -> Option<&str> {
        if let Value::Str(text) = self {
            Some(text.as_str()).filter(|text| !has_unknown(text))
        } else {
            None
        }
    }

    pub fn int(&self) -> Option<i64> {
        match self {
            Value::Int(value) => Some(*value),
            Value::Bool(value) => Some(i64::from(*value)),
            _ => None,
        }
    }

    pub fn float(&self) -> Option<f64> {
        if let Value::Float(value) = self {
            Some(*value)
        } else {
            self.int().map(|value| value as f64)
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match self {
            Value::Unknown | Value::Builtin(_) => None,
            Value::Undefined | Value::None => Some(false),
            Value::Str(text) if !text.is_empty() => text.contains(|c| c != UNKNOWN).then_some(true),
            other => Some(
                other
                    .float()
                    .map_or_else(|| other.len() != Some(0), |number| number != 0.0),
            ),
        }
    }

    pub fn len(&self) -> Option<usize> {
        match self {
            Value::Undefined => Some(0),
            Value::List(items) | Value::Tuple(items) => Some(items.0.borrow().len()),
            Value::Dict(entries) => Some(entries.0.borrow().len()),
            other => Some(other.known_str()?.chars().count()),
        }
    }

    /// What a loop over it yields.
    pub fn items(&self) -> Option<Vec<Value>> {
        match self {
            Value::Undefined => Some(Vec::new()),
            Value::List(items) | Value::Tuple(items) => Some(items.to_vec()),
            Value::Dict(entries) => Some(
                entries
                    .0
                    .borrow()
                    .iter()
                    .map(|(key, _)| key.clone())
                    .collect(),
            ),
            other => Some(
                other
                    .known_str()?
                    .chars()
                    .map(|c| c.to_string().into())
                    .collect(),
            ),
        }
    }

    /// The steps that it costs to go through it once, to its depth. It stops counting past `limit`.
    pub fn weight(&self, limit: usize) -> usize {
        let mut pending = Pending::new();
        let mut total = self.own_weight(&mut pending);
        while let Some(collection) = pending.pop().filter(|_| total <= limit) {
            let mut add = |part: &Value| total += 1 + part.own_weight(&mut pending);
            match collection {
                Value::List(items) | Value::Tuple(items) => items.0.borrow().iter().for_each(add),
                Value::Dict(entries) => {
                    for (key, value) in entries.0.borrow().iter() {
                        add(key);
                        add(value);
                    }
                }
                _ => {}
            }
        }
        total
    }

    /// That of a string. A collection is added to `pending`.
    fn own_weight(&self, pending: &mut Pending) -> usize {
        match self {
            Value::Str(text) => return text.len() / 4,
            Value::List(_) | Value::Tuple(_) | Value::Dict(_) => pending.push(self.clone()),
            _ => {}
        }
        0
    }

    pub fn is_same_key(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Str(left), Value::Str(right)) => left == right && !has_unknown(left),
            _ => self.equals(other) == Some(true),
        }
    }

    pub fn equals(&self, other: &Value) -> Option<bool> {
        match (self, other) {
            _ if self.is_vague() || other.is_vague() => None,
            _ if let Some(order) = self.compare(other) => Some(order.is_eq()),
            _ if std::mem::discriminant(self) != std::mem::discriminant(other) => Some(false),
            _ => {
                let left = self.text();
                let right = other.text();
                (!left.contains(UNKNOWN) && !right.contains(UNKNOWN)).then(|| left == right)
            }
        }
    }

    pub fn compare(&self, other: &Value) -> Option<Ordering> {
        match (self, other) {
            (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
            (Value::Str(_), _) => Some(self.known_str()?.cmp(other.known_str()?)),
            _ => self.float()?.partial_cmp(&other.float()?),
        }
    }

    /// As Python's `str`. It stops soon after [`MAX_BYTES`].
    pub fn text(&self) -> String {
        match self {
            Value::Str(text) => text.to_string(),
            Value::Undefined => String::new(),
            other => {
                let mut out = String::new();
                other.write(&mut out, MAX_DEPTH);
                out
            }
        }
    }

    /// As Python's `repr`.
    fn write(&self, out: &mut String, depth: usize) {
        let mut sequence =
            |brackets: [&str; 2], items: &mut dyn Iterator<Item = (Option<&Value>, &Value)>| {
                out.push_str(brackets[0]);
                for (index, (key, value)) in items.enumerate() {
                    if out.len() > MAX_BYTES {
                        return;
                    }
                    out.push_str(if index > 0 { ", " } else { "" });
                    if let Some(key) = key {
                        key.write(out, depth - 1);
                        out.push_str(": ");
                    }
                    value.write(out, depth - 1);
                }
                out.push_str(brackets[1]);
            };
        match self {
            _ if depth == 0 => out.push(UNKNOWN),
            Value::List(items) => sequence(
                ["[", "]"],
                &mut items.0.borrow().iter().map(|item| (None, item)),
            ),
            Value::Tuple(items) => {
                let end = if items.0.borrow().len() == 1 {
                    ",)"
                } else {
                    ")"
                };
                sequence(
                    ["(", end],
                    &mut items.0.borrow().iter().map(|item| (None, item)),
                );
            }
            Value::Dict(entries) => sequence(
                ["{", "}"],
                &mut entries.0.borrow().iter().map(|it| (Some(&it.0), &it.1)),
            ),
            Value::None => out.push_str("None"),
            Value::Bool(value) => out.push_str(if *value { "True" } else { "False" }),
            Value::Int(value) => _ = write!(out, "{value}"),
            Value::Float(value) => _ = write!(out, "{value:?}"),
            Value::Str(text) if text.contains('\'') && !text.contains('"') => {
                _ = write!(out, "\"{text}\"")
            }
            Value::Str(text) => {
                _ = write!(out, "'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
            }
            Value::Relation(relation) => _ = write!(out, "{relation}"),
            _ => out.push(UNKNOWN),
        }
    }
}
