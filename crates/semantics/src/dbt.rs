//! dbt projects: their inputs, and the names and tables of their models.
//!
//! A file reaches another model only through its configuration, its name and its table. Each is a query of its own, so
//! typing in a model wakes the models downstream only when its columns change.

mod calls;
mod columns;
mod documents;
mod hooks;
mod host;
mod order;
mod tables;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use ::dbt::{Config, DbtSettings, NodeKey, NodeKind, NodeSpec};
pub use calls::{BadCall, CallFault, bad_calls};
use catalog::{Name, Table, TableName};
pub use documents::Document;
pub use hooks::hook_errors;
pub(crate) use host::Host;
pub use order::upstream_first;
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};
pub(crate) use tables::{lookup, properties};
use template::{Context, Flavor, Macro, Relation, Source, UNKNOWN};

use crate::{Db, Engine, Project, SourceFile};

#[salsa::input(debug)]
pub struct DbtProject {
    #[returns(copy)]
    pub project: Project,
    pub settings: DbtSettings,
    /// With the package of each.
    #[returns(deref)]
    pub macro_files: Vec<(Name, SourceFile)>,
    /// Versions of a model, and models of different packages, share a key.
    pub nodes: BTreeMap<NodeKey, Vec<DbtNode>>,
    /// The YAML files of the project's own package, `dbt_project.yml` among them.
    #[default]
    #[returns(deref)]
    pub documents: Vec<Document>,
    /// What runs its models.
    #[default]
    pub engine: Engine,
}

impl DbtProject {
    /// Those of its project, with the dialect and the defaults of its models.
    pub fn engine_settings(self, db: &Db) -> &catalog::Settings {
        match self.engine(db) {
            Engine::Own(settings) => settings,
            _ => self.project(db).settings(db),
        }
    }
}

/// What `ref` or `source` can name.
#[salsa::input(debug)]
pub struct DbtNode {
    #[returns(copy)]
    pub dbt: DbtProject,
    /// Its SQL, or else the file that declares it.
    #[returns(copy)]
    pub file: Option<SourceFile>,
    pub spec: NodeSpec,
    /// What its YAML says.
    pub documented: Table,
    /// All its columns, from a seed's header or from `catalog.json`.
    pub measured: Option<Table>,
}

/// A file's part in a dbt project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Role {
    pub dbt: DbtProject,
    pub package: Name,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Node(DbtNode),
    /// A test or an analysis.
    Query,
    Macros,
    /// A YAML file, which holds no SQL.
    Document,
}

impl DbtNode {
    pub fn is_enabled(self, db: &Db) -> bool {
        match config(db, self).get("enabled") {
            Some(Json::String(text)) => !text.trim().eq_ignore_ascii_case("false"),
            other => other != Some(&Json::Bool(false)),
        }
    }

    /// From its YAML, `dbt_project.yml` and its own `config(…)`.
    pub fn config(self, db: &Db) -> &Config {
        config(db, self)
    }

    /// The name that `ref` or `source` gives it.
    pub fn table_name(self, db: &Db) -> TableName {
        table_name(relation(db, self))
    }

    /// Whether no part of its name comes from a profile that is not at hand.
    pub fn has_known_name(self, db: &Db) -> bool {
        relation(db, self).is_known()
    }

    /// dbt builds no table for such a model, and puts its SQL into each reader as a CTE.
    pub fn is_ephemeral(self, db: &Db) -> bool {
        config(db, self).get("materialized").and_then(Json::as_str) == Some("ephemeral")
    }

    pub fn table(self, db: &Db) -> &Arc<Table> {
        tables::table(db, self)
    }

    /// The columns of its query in a full build, whatever its YAML says.
    pub fn selected(self, db: &Db) -> &Table {
        tables::selected(db, self)
    }

    /// `None` for a snapshot, and if a tag that is not known decides it.
    pub fn materialization(self, db: &Db) -> Option<&str> {
        let configured = config(db, self)
            .get("materialized")
            .map_or(Some("view"), Json::as_str);
        configured.filter(|name| self.spec(db).kind == NodeKind::Model && !name.contains(UNKNOWN))
    }

    /// Whether dbt holds its query to the columns in its YAML.
    pub fn has_contract(self, db: &Db) -> bool {
        let contract = config(db, self).get("contract");
        contract.is_some_and(|it| it["enforced"] == true) && !self.documented(db).columns.is_empty()
    }

    /// Whether a later run changes its rows with `MERGE`.
    pub fn is_merged(self, db: &Db) -> bool {
        let strategy = config(db, self).get("incremental_strategy");
        let is_incremental = self.materialization(db) == Some("incremental");
        self.spec(db).kind == NodeKind::Snapshot
            || is_incremental && strategy.is_some_and(|it| it == "merge")
    }

    /// The model or snapshot that a file is the SQL of.
    pub fn of_file(db: &Db, file: SourceFile) -> Option<DbtNode> {
        let Purpose::Node(node) = file.role(db).as_ref()?.purpose else {
            return None;
        };
        node.sql_file(db).map(|_| node)
    }

    pub fn sql_file(self, db: &Db) -> Option<SourceFile> {
        self.file(db)
            .filter(|_| matches!(self.spec(db).kind, NodeKind::Model | NodeKind::Snapshot))
    }
}

/// For [`crate::memory`].
pub(crate) fn keep_at_most(db: &mut crate::Database, count: usize) {
    source::set_lru_capacity(db, count);
    calls::keep_at_most(db, count);
}

#[salsa::tracked(no_eq, lru = 1_000_000_000)]
pub(crate) fn source(db: &dyn salsa::Database, file: SourceFile) -> Source {
    if file.is_being_freed(db) {
        return Source::Plain;
    }
    template::read(file.text(db), Flavor::Dbt)
}

#[salsa::tracked(returns(deref))]
pub fn macros(db: &dyn salsa::Database, file: SourceFile) -> Vec<Arc<Macro>> {
    template::macros_in(file.text(db))
}

/// By package and name. It holds no text, so typing in a macro wakes only the models that use its file.
#[salsa::tracked]
fn macro_homes(
    db: &dyn salsa::Database,
    dbt: DbtProject,
) -> FxHashMap<Name, FxHashMap<Name, SourceFile>> {
    let mut homes: FxHashMap<Name, FxHashMap<Name, SourceFile>> = FxHashMap::default();
    for (package, file) in dbt.macro_files(db) {
        let in_file = macros(db, *file).iter().map(|it| (it.name.clone(), *file));
        homes.entry(package.clone()).or_default().extend(in_file);
    }
    homes
}

pub fn find_macro<'db>(
    db: &'db Db,
    dbt: DbtProject,
    package: &str,
    name: &str,
) -> Option<(SourceFile, &'db Arc<Macro>)> {
    let file = *macro_homes(db, dbt).get(package)?.get(name)?;
    Some((file, macros(db, file).iter().rfind(|it| it.name == name)?))
}

#[salsa::tracked]
fn config(db: &dyn salsa::Database, node: DbtNode) -> Config {
    let host = Host::of_config(db, node);
    configured(db, node, host.context())
}

/// Whether a node is enabled in every run, or disabled in every run.
#[salsa::tracked(returns(copy))]
fn is_always_enabled(db: &dyn salsa::Database, node: DbtNode) -> Option<bool> {
    let host = Host::of_config(db, node);
    let config = configured(
        db,
        node,
        Context {
            is_general: true,
            ..host.context()
        },
    );
    config.get("enabled").map_or(Some(true), Json::as_bool)
}

fn configured(db: &Db, node: DbtNode, context: Context<'_>) -> Config {
    let mut config = node.spec(db).config.clone();
    config
        .values_mut()
        .for_each(|value| evaluate(value, context));
    let has_sql = !matches!(node.spec(db).kind, NodeKind::Source | NodeKind::Opaque);
    if let Some(file) = node.file(db).filter(|_| has_sql)
        && let Source::Template(template) = source(db, file)
    {
        config.extend(template::config_of(template, context));
    }
    // It is kept for each node, and collecting leaves no spare room.
    config.into_iter().collect()
}

fn evaluate(value: &mut Json, context: Context<'_>) {
    match value {
        Json::String(text) if text.contains('{') => *value = template::evaluate(text, context),
        Json::Object(entries) => entries
            .values_mut()
            .for_each(|value| evaluate(value, context)),
        _ => {}
    }
}

#[salsa::tracked]
fn relation(db: &dyn salsa::Database, node: DbtNode) -> Relation {
    let spec = node.spec(db);
    let config = config(db, node);
    let host = Host::of_config(db, node);
    let set = |key: &str| config.get(key).filter(|value| !value.is_null());
    let text = |value: &Json| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    let about = json!({"name": &*spec.name, "package_name": &*spec.package, "version": spec.version, "fqn": spec.fqn});
    let generate =
        |function, custom| template::generated_name(function, custom, &about, host.context());
    let mut parts = match spec.kind {
        NodeKind::Source => [
            set("database").map_or_else(
                || text(&template::evaluate("{{ target.database }}", host.context())),
                text,
            ),
            set("schema").map(text).unwrap_or_default(),
            set("identifier").map_or_else(|| spec.name.to_string(), text),
        ],
        _ => [
            set("target_database")
                .map_or_else(|| generate("generate_database_name", set("database")), text),
            set("target_schema")
                .map_or_else(|| generate("generate_schema_name", set("schema")), text),
            generate("generate_alias_name", set("alias")),
        ],
    };
    for (index, part) in parts
        .iter_mut()
        .enumerate()
        .filter(|(_, part)| part.is_empty() || part.contains(UNKNOWN))
    {
        match &spec.built_as {
            Some(built) if !built[index].is_empty() => part.clone_from(&built[index]),
            _ if index == 2 => *part = format!("{}{UNKNOWN}", spec.name),
            _ if part.is_empty() => part.push(UNKNOWN),
            _ => {}
        }
    }
    let is_quoted = |part| {
        set("quoting")
            .and_then(|quoting| quoting.get(part)?.as_bool())
            .unwrap_or(true)
    };
    Relation {
        parts,
        is_quoted: ["database", "schema", "identifier"].map(is_quoted),
        event_time: None,
    }
}

fn table_name(relation: &Relation) -> TableName {
    let [catalog, schema, table] = relation
        .names()
        .map(|name| syntax::lowercase(name.trim_matches('"')));
    TableName::new(catalog, schema, table)
}

/// `None` for a name that two nodes share, as far as their names are known.
#[salsa::tracked]
fn relations(
    db: &dyn salsa::Database,
    file: SourceFile,
    is_general: bool,
) -> FxHashMap<TableName, Option<DbtNode>> {
    let mut found = FxHashMap::default();
    for (name, node) in &crate::file::rendering_of(db, file, is_general).relations {
        let known: &mut Option<DbtNode> = found.entry(name.clone()).or_insert(Some(*node));
        *known = known.filter(|known| known == node);
    }
    found
}

/// The SQL of the models that a file's rendering names.
pub(crate) fn files_read_by(db: &Db, file: SourceFile) -> impl Iterator<Item = SourceFile> {
    let named = file.role(db).as_ref().map(|_| relations(db, file, false));
    let nodes = named.into_iter().flat_map(|it| it.values().flatten());
    nodes.filter_map(|node| node.sql_file(db))
}

/// The node that a file means by a table's name, if `ref`, `source` or `this` gave the name.
pub fn node_named(db: &Db, file: SourceFile, name: &TableName) -> Option<DbtNode> {
    file.role(db).as_ref()?;
    let ordinary = relations(db, file, false).get(name);
    // A branch that the configured values do not take may name further nodes.
    *ordinary.or_else(|| relations(db, file, true).get(name))?
}
