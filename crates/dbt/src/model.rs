//! What a dbt project says, as plain values.

use std::collections::{BTreeMap, BTreeSet};

use catalog::Name;
use serde_json::{Map, Value as Json};

pub type Config = Map<String, Json>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DbtSettings {
    /// The project's own package.
    pub name: Name,
    /// Those that are at hand, its own too.
    pub packages: BTreeSet<Name>,
    /// The `vars` of each package's `dbt_project.yml`.
    pub vars: BTreeMap<Name, Config>,
    /// Those of `--vars`, which outrank all others.
    pub given_vars: Config,
    /// The fields of `target` that the profile gives. None is a credential.
    pub target: BTreeMap<String, String>,
    /// The packages that `adapter.dispatch` searches, by namespace.
    pub search_orders: BTreeMap<String, Vec<String>>,
    /// Every model and source is in `nodes`, so naming another is an error.
    pub is_complete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum NodeKey {
    /// A model, a seed or a snapshot.
    Model(Name),
    Source(Name, Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeSpec {
    pub kind: NodeKind,
    pub package: Name,
    pub name: Name,
    pub version: Option<String>,
    /// A `ref` without a version does not mean this one.
    pub is_superseded: bool,
    /// The package, the folders and the name.
    pub fqn: Vec<String>,
    /// From the YAML files, with any Jinja still in it.
    pub config: Config,
    /// Its database, schema and identifier in `manifest.json`.
    pub built_as: Option<Box<[String; 3]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Model,
    Snapshot,
    Source,
    /// It has no SQL at hand: a seed, a Python model, or one that only YAML or the manifest knows.
    Opaque,
    /// A test, an analysis or the body of a function. It has a configuration, but nothing can name it.
    Unnamed,
}

impl NodeSpec {
    pub fn new(kind: NodeKind, package: &str, name: &str) -> NodeSpec {
        NodeSpec {
            kind,
            package: package.into(),
            name: name.into(),
            version: None,
            is_superseded: false,
            fqn: Vec::new(),
            config: Config::new(),
            built_as: None,
        }
    }
}
