//! All that a template can see.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde_json::{Map, Value as Json};

use crate::{Macro, UNKNOWN};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// From the configuration, by name.
    pub values: &'a Map<String, Json>,
    pub dbt: Option<&'a dyn Dbt>,
    /// Render only what is the same in every run. The values above, and those of `var`, `env_var` and `target`, are
    /// one sample of many, so they are then unknown.
    pub is_general: bool,
}

/// A dbt project, as one of its files sees it. In any string, [`UNKNOWN`] stands for a part that is not known.
pub trait Dbt {
    /// The package of the file, then that of the project.
    fn packages(&self) -> [&str; 2];
    fn has_package(&self, name: &str) -> bool;
    fn find_macro(&self, package: &str, name: &str) -> Option<Arc<Macro>>;
    /// The packages that `adapter.dispatch` searches for a namespace, if the project says.
    fn search_order(&self, namespace: &str) -> Option<&[String]>;
    fn var(&self, name: &str) -> Option<&Json>;
    /// A field of `target`.
    fn target(&self, field: &str) -> Option<&str>;
    /// The configuration of the file's model.
    fn config(&self) -> Option<&Map<String, Json>>;
    fn resolve(&self, reference: Reference<'_>) -> Resolution;
    /// The name of each column of a relation that `resolve` gave, with its type if that is known.
    fn columns(&self, _relation: &Relation) -> Option<Vec<(String, Option<String>)>> {
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    This,
    Model {
        package: Option<&'a str>,
        name: &'a str,
        version: Option<&'a str>,
    },
    Source {
        source: &'a str,
        table: &'a str,
    },
}

pub enum Resolution {
    Found(Relation),
    Unknown,
    /// With the message.
    Missing(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    /// Its database, schema and identifier.
    pub parts: [String; 3],
    pub is_quoted: [bool; 3],
    /// The column by which dbt narrows it to one batch, if a microbatch model reads it.
    pub event_time: Option<String>,
}

impl Relation {
    /// The name of each part in the SQL. What only a profile knows is called `target`.
    pub fn names(&self) -> [Cow<'_, str>; 3] {
        self.parts.each_ref().map(|part| match part.is_ascii() {
            true => part.into(),
            false => part.replace(UNKNOWN, "target").into(),
        })
    }

    pub fn is_known(&self) -> bool {
        !self.parts.iter().any(|part| part.contains(UNKNOWN))
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = self
            .names()
            .into_iter()
            .zip(self.is_quoted)
            .filter(|(name, _)| !name.is_empty());
        for (index, (name, is_quoted)) in parts.enumerate() {
            f.write_str(if index > 0 { "." } else { "" })?;
            match is_quoted {
                true if name.contains('"') => write!(f, "\"{}\"", name.replace('"', "\"\""))?,
                true => write!(f, "\"{name}\"")?,
                false => f.write_str(&name)?,
            }
        }
        Ok(())
    }
}
