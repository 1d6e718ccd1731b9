//! Puts together what a package's files and YAML say about each model, seed, snapshot and source.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use catalog::{Column, Table, Type};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value as Json;
use yaml::Node;

use crate::documents::Documents;
use crate::package::{Package, Section};
use crate::{Config, NodeKey, NodeKind, NodeSpec};

/// Without a `+`, any other key whose value is a table is a folder.
const TABLE_KEYS: &[&str] = &["column_types", "contract", "properties", "quoting"];
/// They hold nothing that bears on a model's SQL.
const UNUSED_KEYS: &[&str] = &[
    "grants",
    "persist_docs",
    "post-hook",
    "post_hook",
    "pre-hook",
    "pre_hook",
];

/// Handing fewer to another thread takes longer than reading them.
const NODES_PER_JOB: usize = 64;

pub struct NodeData {
    pub key: NodeKey,
    pub path: Option<PathBuf>,
    pub spec: NodeSpec,
    pub documented: Table,
    pub measured: Option<Table>,
}

impl NodeData {
    pub(crate) fn new(
        key: NodeKey,
        kind: NodeKind,
        package: &str,
        path: Option<&Path>,
    ) -> NodeData {
        let (NodeKey::Model(name) | NodeKey::Source(_, name)) = &key;
        let spec = NodeSpec::new(kind, package, name);
        NodeData {
            key,
            path: path.map(Path::to_owned),
            spec,
            documented: Table::default(),
            measured: None,
        }
    }
}

struct Reader<'a> {
    package: &'a Package,
    root: &'a Package,
    documents: &'a Documents,
}

pub(crate) fn of_package(
    package: &Package,
    root: &Package,
    documents: &Documents,
    sql: &dyn Fn(&Path) -> Option<Arc<str>>,
) -> Vec<NodeData> {
    let reader = Reader {
        package,
        root,
        documents,
    };
    let mut nodes = reader.models();
    nodes.extend(reader.seeds());
    nodes.extend(reader.snapshots(sql));
    nodes.extend(reader.unnamed());
    let sources = reader.entries("sources");
    let tables: Vec<_> = sources
        .flat_map(|(path, source)| {
            let tables = source["tables"].items().iter();
            tables.map(move |table| (path, source, table))
        })
        .filter_map(|(path, source, table)| Some((path, source, table, source_key(source, table)?)))
        .collect();
    // A node is large, and there may be tens of thousands of these.
    nodes.reserve_exact(tables.len());
    let tables = tables.into_par_iter().with_min_len(NODES_PER_JOB);
    nodes.par_extend(
        tables.map(|(path, source, table, key)| reader.source(path, source, table, key)),
    );
    nodes
}

/// The names of a source and of one of its tables.
fn source_key(source: &Node, table: &Node) -> Option<(String, String)> {
    name_in(&source["name"]).zip(name_in(&table["name"]))
}

/// Whether Jinja gives the name of a source or of one of its tables.
pub(crate) fn has_computed_names(package: &Package, documents: &Documents) -> bool {
    let sources = package
        .documents()
        .flat_map(|path| documents.root(path)["sources"].items());
    let mut entries = sources.flat_map(|source| source["tables"].items().iter().chain([source]));
    entries.any(|entry| entry["name"].text().is_some_and(|name| name.contains('{')))
}

/// A name or a version. A number has the spelling that Python would give it.
fn name_in(node: &Node) -> Option<String> {
    node.text()?;
    match node.to_json() {
        Json::String(text) => Some(text),
        other => crate::documents::scalar(&other),
    }
}

fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl<'a> Reader<'a> {
    fn entries(&self, section: &'a str) -> impl Iterator<Item = (&'a PathBuf, &'a Node)> + use<'a> {
        let documents = self.documents;
        self.package.documents().flat_map(move |path| {
            documents.root(path)[section]
                .items()
                .iter()
                .map(move |it| (path, it))
        })
    }

    fn by_name(&self, section: &'a str) -> FxHashMap<String, (&'a PathBuf, &'a Node)> {
        self.entries(section)
            .filter_map(|(path, entry)| Some((name_in(&entry["name"])?, (path, entry))))
            .collect()
    }

    fn models(&self) -> Vec<NodeData> {
        let entries = self.by_name("models");
        let mut versions = FxHashMap::default();
        for (name, (_, entry)) in &entries {
            let numbers = || {
                entry["versions"]
                    .items()
                    .iter()
                    .filter_map(|version| Some((name_in(&version["v"])?, version)))
            };
            let greatest = numbers()
                .map(|(number, _)| number)
                .max_by_key(|number| (number.len(), number.clone()));
            let latest = name_in(&entry["latest_version"]).or(greatest);
            for (number, version) in numbers() {
                let file =
                    name_in(&version["defined_in"]).unwrap_or_else(|| format!("{name}_v{number}"));
                let is_latest = latest.as_ref() == Some(&number);
                let found = (name, number, version, is_latest);
                if is_latest {
                    versions.entry(name.clone()).or_insert(found.clone());
                }
                versions.insert(file, found);
            }
        }
        let model = |path: &PathBuf| {
            let sql_stem = self.package.sql_stem(path);
            let file = sql_stem.map_or_else(|| stem(path), str::to_owned);
            let kind = if sql_stem.is_some() {
                NodeKind::Model
            } else {
                NodeKind::Opaque
            };
            let version = versions.get(&file);
            let name = version.map_or(&file, |(name, ..)| name);
            let mut node = self.node(
                kind,
                &self.package.models,
                path,
                name,
                entries.get(name).map(|it| it.1),
            );
            if let Some((_, number, entry, is_latest)) = version {
                (node.spec.version, node.spec.is_superseded) = (Some(number.clone()), !is_latest);
                add(&mut node.spec.config, &entry["config"]);
                // It may leave out or change any of the model's.
                if entry.get("columns").is_some() {
                    node.documented.columns.clear();
                }
            }
            node
        };
        let section = &self.package.models;
        let files: Vec<&PathBuf> = self
            .package
            .sql_in(section)
            .chain(section.with_extension(&["py"]))
            .collect();
        let files = files.into_par_iter().with_min_len(NODES_PER_JOB);
        let mut nodes: Vec<NodeData> = files.map(model).collect();
        // A model that is documented may be generated later, or kept out of the repository.
        let present: FxHashSet<_> = nodes.iter().map(|node| node.spec.name.clone()).collect();
        let absent = entries
            .iter()
            .filter(|(name, _)| !present.contains(name.as_str()));
        nodes.extend(absent.map(|(name, (path, it))| {
            self.node(NodeKind::Opaque, &self.package.models, path, name, Some(it))
        }));
        nodes
    }

    fn seeds(&self) -> Vec<NodeData> {
        let mut entries = self.by_name("seeds");
        let section = &self.package.seeds;
        let seed = |path: &PathBuf| {
            let name = stem(path);
            self.node(
                NodeKind::Opaque,
                section,
                path,
                &name,
                entries.remove(&name).map(|it| it.1),
            )
        };
        let mut nodes: Vec<NodeData> = section.with_extension(&["csv"]).map(seed).collect();
        // Data is often kept out of a repository.
        nodes.extend(
            entries.iter().map(|(name, (path, it))| {
                self.node(NodeKind::Opaque, section, path, name, Some(it))
            }),
        );
        nodes
    }

    fn snapshots(&self, sql: &dyn Fn(&Path) -> Option<Arc<str>>) -> Vec<NodeData> {
        let mut entries = self.by_name("snapshots");
        let section = &self.package.snapshots;
        let mut nodes = Vec::new();
        for path in self.package.sql_in(section) {
            let text = sql(path).unwrap_or_default();
            for name in template::snapshot_names(&text) {
                nodes.push(self.node(
                    NodeKind::Snapshot,
                    section,
                    path,
                    name,
                    entries.remove(name).map(|it| it.1),
                ));
            }
        }
        let declared = entries
            .iter()
            .map(|(name, (path, it))| self.node(NodeKind::Snapshot, section, path, name, Some(it)));
        nodes.extend(declared.map(|node| NodeData {
            spec: NodeSpec {
                kind: NodeKind::Opaque,
                ..node.spec
            },
            ..node
        }));
        nodes
    }

    fn unnamed(&self) -> Vec<NodeData> {
        let package = self.package;
        let mut nodes = Vec::new();
        for section in [&package.tests, &package.analyses, &package.functions] {
            let entries = self.by_name(section.key);
            for path in package.sql_in(section) {
                let name = package.sql_stem(path).unwrap_or_default();
                let mut node = self.node(
                    NodeKind::Unnamed,
                    section,
                    path,
                    name,
                    entries.get(name).map(|it| it.1),
                );
                // The body of a function is no statement, and reads arguments that only its YAML declares.
                if std::ptr::eq(section, &package.functions) {
                    node.spec.config.insert("enabled".into(), false.into());
                }
                nodes.push(node);
            }
        }
        // A file that dbt never reads may still be opened in an editor.
        for path in &package.ignored {
            let mut node = NodeData::new(
                NodeKey::Model(stem(path).into()),
                NodeKind::Unnamed,
                &package.name,
                Some(path),
            );
            node.spec.config.insert("enabled".into(), false.into());
            nodes.push(node);
        }
        nodes
    }

    fn node(
        &self,
        kind: NodeKind,
        section: &Section,
        path: &Path,
        name: &str,
        entry: Option<&Node>,
    ) -> NodeData {
        let mut node = NodeData::new(
            NodeKey::Model(name.into()),
            kind,
            &self.package.name,
            Some(path),
        );
        let below = section
            .folders
            .iter()
            .find_map(|folder| path.parent()?.strip_prefix(folder).ok());
        let folders = below
            .into_iter()
            .flatten()
            .map(|part| part.to_string_lossy().into_owned());
        node.spec.fqn = [self.package.name.to_string()]
            .into_iter()
            .chain(folders)
            .chain([name.to_owned()])
            .collect();
        let config = &mut node.spec.config;
        config.extend(
            self.root
                .project
                .get("quoting")
                .map(|quoting| ("quoting".into(), quoting.clone())),
        );
        let levels = |package: &'a Package| {
            let mut parts = node.spec.fqn.iter();
            std::iter::successors(package.project.get(section.key), move |level| {
                level.get(parts.next()?)
            })
        };
        let overrides = (!std::ptr::eq(self.package, self.root)).then(|| levels(self.root));
        levels(self.package).for_each(|level| add_level(config, level));
        add(config, entry.map_or(Node::null(), |entry| &entry["config"]));
        overrides
            .into_iter()
            .flatten()
            .for_each(|level| add_level(config, level));
        node.documented = entry.map(|entry| self.table(entry)).unwrap_or_default();
        node
    }

    fn source(&self, path: &Path, source: &Node, table: &Node, key: (String, String)) -> NodeData {
        let (name, table_name) = key;
        let key = NodeKey::Source(name.as_str().into(), table_name.into());
        let mut node = NodeData::new(key, NodeKind::Source, &self.package.name, Some(path));
        node.spec.fqn = vec![
            self.package.name.to_string(),
            name.clone(),
            node.spec.name.to_string(),
        ];
        // A project may have tens of thousands of these, and most have no other setting.
        node.spec.config = Config::with_capacity(1);
        node.spec.config.insert("schema".into(), name.into());
        for (entry, key) in [
            (source, "database"),
            (source, "schema"),
            (source, "quoting"),
            (table, "quoting"),
            (table, "identifier"),
            (&source["config"], "event_time"),
            (&table["config"], "event_time"),
        ] {
            node.spec.config.extend(
                entry
                    .get(key)
                    .filter(|it| !it.is_null())
                    .map(|value| (key.into(), value.to_json())),
            );
        }
        NodeData {
            documented: self.table(table),
            ..node
        }
    }

    fn table(&self, entry: &Node) -> Table {
        let mut seen = FxHashSet::default();
        let column = |entry: &Node| {
            let name = name_in(&entry["name"])?
                .trim_matches(['"', '`'])
                .to_lowercase();
            let ty = entry["data_type"]
                .text()
                .and_then(|text| text.parse().ok())
                .unwrap_or(Type::Unknown);
            // A dotted name documents a field of a row.
            let is_column = !name.contains(['.', '{']) && seen.insert(name.clone());
            is_column.then(|| Column {
                comment: self.documents.description(entry),
                ..Column::new(name, ty)
            })
        };
        let mut columns: Vec<Column> = entry["columns"].items().iter().filter_map(column).collect();
        columns.shrink_to_fit();
        Table {
            comment: self.documents.description(entry),
            ..Table::new(columns)
        }
    }
}

/// Takes one level of `dbt_project.yml`.
fn add_level(config: &mut Config, level: &Json) {
    for (key, value) in level.as_object().into_iter().flatten() {
        if key.starts_with('+') || !value.is_object() || TABLE_KEYS.contains(&key.as_str()) {
            set(config, key.trim_start_matches('+'), value);
        }
    }
}

fn add(config: &mut Config, more: &Node) {
    for (key, value) in more.entries() {
        if let Some(key) = key.text() {
            set(config, key, &value.to_json());
        }
    }
}

fn set(config: &mut Config, key: &str, value: &Json) {
    match (config.get_mut(key), value) {
        (Some(Json::Object(old)), Json::Object(new)) if key != "properties" => {
            old.extend(new.clone())
        }
        _ if UNUSED_KEYS.contains(&key) => {}
        _ => _ = config.insert(key.to_owned(), value.clone()),
    }
}
