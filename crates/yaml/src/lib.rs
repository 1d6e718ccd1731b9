//! YAML as dbt and other Python tools read it, with the place of every node.
//!
//! - saphyr parses. Plain scalars get their types by YAML 1.1, as in PyYAML: a bare `no` is false.
//! - Aliases and `<<` are resolved. A node that came through an alias has the place of its anchor.
//! - An error never quotes the text, which may hold a password.
//!
//! Private to sql-lsp: this crate has no stable API.

mod load;
mod scalar;
mod spaced;
#[cfg(test)]
mod tests;

use std::ops::Index;
use std::sync::Arc;

pub use load::{Error, parse};
use serde_json::Value as Json;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub value: Value,
    /// In bytes. That of a quoted scalar leaves out the quotes.
    pub range: TextRange,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    #[default]
    Null,
    /// Without quotes, in its spelling. It may stand for a boolean or a number.
    Plain(SmolStr),
    /// In quotes or in a block, so always a string.
    Text(SmolStr),
    List(Arc<[Node]>),
    /// Keys and values, in order. No key is there twice.
    Map(Arc<[(Node, Node)]>),
}

static NULL: Node = Node {
    value: Value::Null,
    range: TextRange::empty(TextSize::new(0)),
};

impl Node {
    pub fn null() -> &'static Node {
        &NULL
    }

    pub fn is_null(&self) -> bool {
        self.value == Value::Null
    }

    /// The text of any scalar, even of one that spells a number: `name: 2024` is a name.
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Plain(text) | Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            _ => &[],
        }
    }

    /// Empty unless it is a mapping.
    pub fn entries(&self) -> &[(Node, Node)] {
        match &self.value {
            Value::Map(entries) => entries,
            _ => &[],
        }
    }

    /// The key and the value of an entry of a mapping.
    pub fn entry(&self, key: &str) -> Option<&(Node, Node)> {
        self.entries()
            .iter()
            .find(|(own, _)| own.text() == Some(key))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entry(key).map(|(_, value)| value)
    }

    /// The item of a list whose `name` this is, in any letter case.
    pub fn item_named(&self, name: &str) -> Option<&Node> {
        let is_named = |item: &&Node| {
            item["name"]
                .text()
                .is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        self.items().iter().find(is_named)
    }

    pub fn to_json(&self) -> Json {
        match &self.value {
            Value::Null => Json::Null,
            Value::Plain(text) => scalar::typed(text),
            Value::Text(text) => text.as_str().into(),
            Value::List(items) => items.iter().map(Node::to_json).collect(),
            Value::Map(entries) => {
                let entry =
                    |(key, value): &(Node, Node)| Some((key.text()?.to_owned(), value.to_json()));
                Json::Object(entries.iter().filter_map(entry).collect())
            }
        }
    }
}

/// The value of a key, or null.
impl Index<&str> for Node {
    type Output = Node;

    fn index(&self, key: &str) -> &Node {
        self.get(key).unwrap_or(&NULL)
    }
}
