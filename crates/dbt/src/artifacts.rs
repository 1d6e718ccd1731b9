//! What dbt's last run left in `manifest.json` and `catalog.json`. The project's own files are newer, and come first.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use catalog::{Column, Name, Table};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::documents::scalar;
use crate::profile::TRINO_ADAPTERS;
use crate::reading::Reading;
use crate::{Adapter, NodeData, NodeKey, NodeKind, Problem};

#[derive(Default)]
pub(crate) struct Artifacts {
    manifest: Cached<Manifest>,
    catalog: Cached<Catalog>,
}

#[derive(Default)]
struct Cached<T> {
    path: PathBuf,
    stamp: Option<files::Metadata>,
    value: T,
    error: Option<Problem>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Manifest {
    metadata: Metadata,
    nodes: BTreeMap<String, Entry>,
    sources: BTreeMap<String, Entry>,
    macros: BTreeMap<String, MacroEntry>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Metadata {
    adapter_type: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Entry {
    resource_type: String,
    package_name: String,
    name: String,
    source_name: Option<String>,
    version: Json,
    latest_version: Json,
    database: Option<String>,
    schema: Option<String>,
    #[serde(alias = "identifier")]
    alias: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct MacroEntry {
    package_name: String,
    macro_sql: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Catalog {
    nodes: FxHashMap<String, Measured>,
    sources: FxHashMap<String, Measured>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Measured {
    columns: BTreeMap<String, MeasuredColumn>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct MeasuredColumn {
    index: i64,
    #[serde(rename = "type")]
    ty: String,
    comment: Option<String>,
}

impl<T: Default + DeserializeOwned> Cached<T> {
    fn refresh(&mut self, path: PathBuf, reading: &mut Reading<'_>) {
        let stamp = reading
            .files
            .metadata(&path)
            .filter(|it| it.kind == files::Kind::File && reading.admits(&path));
        if (&path, stamp) != (&self.path, self.stamp) {
            let invalid = |error| {
                Problem::fatal(
                    &path,
                    format!("it is not as dbt writes it; delete it or run dbt again: {error}"),
                )
            };
            let read = match stamp {
                None => Ok(T::default()),
                Some(_) => reading
                    .files
                    .read_data(&path)
                    .map_err(|message| Problem::fatal(&path, message))
                    .and_then(|json| serde_json::from_str(&json).map_err(invalid)),
            };
            *self = Cached {
                path,
                stamp,
                error: read.as_ref().err().cloned(),
                value: read.unwrap_or_default(),
            };
        }
        reading.problems.extend(self.error.clone());
    }
}

impl Artifacts {
    pub fn refresh(&mut self, folder: &Path, reading: &mut Reading<'_>) {
        self.manifest.refresh(folder.join("manifest.json"), reading);
        self.catalog.refresh(folder.join("catalog.json"), reading);
    }

    pub fn adapter(&self) -> Option<Adapter> {
        Some(Adapter {
            name: self.manifest.value.metadata.adapter_type.clone()?,
            path: self.manifest.path.clone(),
        })
    }

    pub fn manifest_path(&self) -> &Path {
        &self.manifest.path
    }

    pub fn paths(&self) -> [PathBuf; 2] {
        [self.manifest.path.clone(), self.catalog.path.clone()]
    }

    /// The text of each package's macros, but for those of dbt and its adapter.
    pub fn macros(&self) -> impl Iterator<Item = (Name, Arc<str>)> {
        let manifest = &self.manifest.value;
        let adapter = format!(
            "dbt_{}",
            manifest.metadata.adapter_type.as_deref().unwrap_or("trino")
        );
        let mut texts: BTreeMap<&str, String> = BTreeMap::new();
        for entry in manifest
            .macros
            .values()
            .filter(|it| it.package_name != "dbt" && it.package_name != adapter)
        {
            texts
                .entry(&entry.package_name)
                .or_default()
                .extend([&*entry.macro_sql, "\n"]);
        }
        texts
            .into_iter()
            .map(|(package, text)| (package.into(), text.into()))
    }

    /// Adds names and columns to the nodes, and the nodes of packages that are not installed.
    pub fn complete(&self, nodes: &mut Vec<NodeData>, is_installed: impl Fn(&str) -> bool) {
        let manifest = &self.manifest.value;
        // A run on another engine says nothing about this one's tables.
        if manifest
            .metadata
            .adapter_type
            .as_ref()
            .is_some_and(|it| !TRINO_ADAPTERS.contains(&&**it))
        {
            return;
        }
        let entries = || manifest.nodes.iter().chain(&manifest.sources);
        for (_, entry) in entries().filter(|(_, entry)| !is_installed(&entry.package_name)) {
            let (key, kind) = match (&*entry.resource_type, &entry.source_name) {
                ("model" | "seed" | "snapshot", _) => {
                    (NodeKey::Model(entry.name.as_str().into()), NodeKind::Opaque)
                }
                ("source", Some(source)) => (
                    NodeKey::Source(source.into(), entry.name.as_str().into()),
                    NodeKind::Source,
                ),
                _ => continue,
            };
            let node = nodes.push_mut(NodeData::new(key, kind, &entry.package_name, None));
            (node.spec.version, node.spec.is_superseded) = (
                scalar(&entry.version),
                entry.version != entry.latest_version,
            );
        }
        if manifest.nodes.is_empty() && self.catalog.stamp.is_none() {
            return;
        }
        for node in nodes {
            let package = &node.spec.package;
            let version = node.spec.version.as_ref().map(|it| format!(".v{it}"));
            let ids = match &node.key {
                NodeKey::Source(source, table) => {
                    vec![format!("source.{package}.{source}.{table}")]
                }
                NodeKey::Model(name) => ["model", "seed", "snapshot"]
                    .map(|kind| {
                        format!(
                            "{kind}.{package}.{name}{}",
                            version.as_deref().unwrap_or("")
                        )
                    })
                    .into(),
            };
            let entry = ids
                .iter()
                .find_map(|id| manifest.nodes.get(id).or_else(|| manifest.sources.get(id)));
            node.spec.built_as = entry.map(|it| {
                Box::new(
                    [&it.database, &it.schema, &it.alias].map(|it| it.clone().unwrap_or_default()),
                )
            });
            let catalog = &self.catalog.value;
            let measured = ids
                .iter()
                .find_map(|id| catalog.nodes.get(id).or_else(|| catalog.sources.get(id)));
            node.measured = node.measured.take().or_else(|| {
                measured
                    .filter(|it| !it.columns.is_empty())
                    .map(Measured::table)
            });
        }
    }
}

impl Measured {
    fn table(&self) -> Table {
        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.sort_by_key(|(_, column)| column.index);
        let column = |(name, column): (&String, &MeasuredColumn)| Column {
            comment: column.comment.clone().filter(|comment| !comment.is_empty()),
            ..Column::new(name.to_lowercase(), column.ty.parse().unwrap_or_default())
        };
        Table {
            basis: catalog::Basis::Evidence,
            ..Table::new(columns.into_iter().map(column).collect())
        }
    }
}
