//! Finds dbt projects, and keeps their inputs in step with the disk.
//!
//! `profiles.yml` holds credentials, so no value of a template comes from it.

mod artifacts;
mod nodes;
mod package;
mod seed;
mod yaml;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use artifacts::Artifacts;
use catalog::Name;
use nodes::NodeData;
use package::Package;
use rustc_hash::FxHashMap;
use salsa::Setter;
use semantics::dbt::{
    DbtNode, DbtProject, DbtSettings, Document, NodeKey, NodeKind, Purpose, Role,
};
use semantics::{Database, Project, SourceFile};
use serde_json::Value as Json;

use crate::{Error, is_sql_file};

pub(crate) const PROJECT_FILE_NAME: &str = "dbt_project.yml";
const PACKAGE_FOLDERS: [&str; 2] = ["dbt_packages", "dbt_modules"];

/// These have no models, so a `ref` can be judged without them.
const PACKAGES_OF_MACROS: &[&str] = &[
    "athena_utils",
    "audit_helper",
    "codegen",
    "dbt_date",
    "dbt_expectations",
    "dbt_external_tables",
    "dbt_utils",
    "trino_utils",
];

/// Whether a folder holds what dbt writes or installs.
pub(crate) fn is_generated(folder: &Path) -> bool {
    PACKAGE_FOLDERS
        .iter()
        .chain(&["target"])
        .any(|name| folder.ends_with(name))
        && folder.with_file_name(PROJECT_FILE_NAME).exists()
}

/// An installed package belongs to the project that installed it.
pub(crate) fn is_root(folder: &Path) -> bool {
    folder.join(PROJECT_FILE_NAME).is_file() && !folder.parent().is_some_and(is_generated)
}

pub(crate) struct LoadedDbt {
    root: PathBuf,
    input: DbtProject,
    /// The project first.
    packages: Vec<Package>,
    documents: yaml::Documents,
    artifacts: Artifacts,
    /// By key, package and path, so that a node keeps its input.
    nodes: FxHashMap<(NodeKey, Name, Option<PathBuf>), DbtNode>,
    node_of: FxHashMap<PathBuf, DbtNode>,
    /// What is not SQL, but is shown to the user or holds macros.
    other_files: FxHashMap<PathBuf, SourceFile>,
    pub(crate) problems: Vec<Error>,
}

impl LoadedDbt {
    pub(crate) fn new(db: &Database, project: Project, root: PathBuf) -> LoadedDbt {
        LoadedDbt {
            root,
            input: DbtProject::new(
                db,
                project,
                DbtSettings::default(),
                Vec::new(),
                BTreeMap::new(),
            ),
            packages: Vec::new(),
            documents: yaml::Documents::default(),
            artifacts: Artifacts::default(),
            nodes: FxHashMap::default(),
            node_of: FxHashMap::default(),
            other_files: FxHashMap::default(),
            problems: Vec::new(),
        }
    }

    /// Reads all but the SQL files, and lists those.
    pub(crate) fn scan(&mut self) -> Vec<PathBuf> {
        self.problems.clear();
        let own = Package::read(&self.root, &mut self.problems);
        let folder = |key: &str| {
            own.project[key]
                .as_str()
                .filter(|it| !it.contains('{'))
                .map(|it| self.root.join(it))
        };
        let stores = folder("packages-install-path")
            .map_or(PACKAGE_FOLDERS.map(|it| self.root.join(it)).into(), |it| {
                vec![it]
            });
        let mut installed: Vec<PathBuf> = stores
            .iter()
            .flat_map(|store| store.read_dir())
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        installed.retain(|root| root.join(PROJECT_FILE_NAME).is_file());
        installed.sort();
        self.artifacts.refresh(
            &folder("target-path").unwrap_or_else(|| self.root.join("target")),
            &mut self.problems,
        );
        self.packages = vec![own];
        self.packages.extend(
            installed
                .iter()
                .map(|root| Package::read(root, &mut self.problems)),
        );

        self.documents.refresh(
            self.packages
                .iter()
                .flat_map(Package::documents)
                .chain([&self.root.join(PROJECT_FILE_NAME)])
                .collect(),
            &mut self.problems,
        );
        self.problems.sort();
        self.problems.dedup();
        self.packages
            .iter()
            .flat_map(Package::files)
            .filter(|path| is_sql_file(path))
            .cloned()
            .collect()
    }

    /// Tells the database what has changed. `files` has those that [`LoadedDbt::scan`] listed.
    pub(crate) fn publish(&mut self, db: &mut Database, files: &FxHashMap<PathBuf, SourceFile>) {
        let text = |path: &Path| files.get(path).map(|file| file.text(db).clone());
        let mut found: Vec<NodeData> = self
            .packages
            .iter()
            .flat_map(|it| nodes::of_package(it, &self.packages[0], &self.documents, &text))
            .collect();
        let is_installed = |name: &str| self.packages.iter().any(|package| package.name == name);
        self.artifacts.complete(&mut found, is_installed);
        let recorded: Vec<(Name, Arc<str>)> = self
            .artifacts
            .macros()
            .filter(|(name, _)| !is_installed(name))
            .collect();

        let mut macro_files = Vec::new();
        for package in &self.packages {
            macro_files.extend(
                package
                    .macros
                    .iter()
                    .filter_map(|path| Some((package.name.clone(), *files.get(path)?))),
            );
        }
        for (package, text) in &recorded {
            let path = self.artifacts.manifest_path().join(&**package);
            macro_files.push((package.clone(), self.other_file(db, path, text.clone())));
        }
        let settings = self.settings(recorded.into_iter().map(|(package, _)| package));

        let mut nodes: BTreeMap<NodeKey, Vec<DbtNode>> = BTreeMap::new();
        self.node_of.clear();
        for data in found {
            let file = data.path.as_ref().map(|path| match files.get(path) {
                Some(file) => *file,
                None => self.other_file(db, path.clone(), self.documents.text(path)),
            });
            let (key, path) = (
                data.key.clone(),
                data.path
                    .clone()
                    .filter(|_| data.spec.kind != NodeKind::Source),
            );
            let node = self.node(db, data, file);
            self.node_of.extend(path.map(|path| (path, node)));
            nodes.entry(key).or_default().push(node);
        }
        let own_paths = self.packages[0].documents().cloned();
        let mut documents = Vec::new();
        for path in own_paths
            .chain([self.root.join(PROJECT_FILE_NAME)])
            .collect::<Vec<_>>()
        {
            if let Some(root) = self
                .documents
                .root(&path)
                .filter(|it| !it.is_null())
                .cloned()
            {
                let file = self.other_file(db, path.clone(), self.documents.text(&path));
                documents.push(Document { file, root });
            }
        }
        if self.input.documents(db) != documents {
            self.input.set_documents(db).to(documents);
        }
        if *self.input.settings(db) != settings {
            self.input.set_settings(db).to(settings);
        }
        if self.input.macro_files(db) != macro_files {
            self.input.set_macro_files(db).to(macro_files);
        }
        if *self.input.nodes(db) != nodes {
            self.input.set_nodes(db).to(nodes);
        }
    }

    fn settings(&self, recorded: impl Iterator<Item = Name>) -> DbtSettings {
        let own = &self.packages[0];
        let packages: std::collections::BTreeSet<Name> = self
            .packages
            .iter()
            .map(|it| it.name.clone())
            .chain(recorded)
            .collect();
        let vars = |package: &Package| {
            Some((
                package.name.clone(),
                package.project["vars"].as_object()?.clone(),
            ))
        };
        let order = |entry: &Json| {
            let order = yaml::list(&entry["search_order"])
                .iter()
                .filter_map(Json::as_str)
                .map(str::to_owned);
            Some((
                entry["macro_namespace"].as_str()?.to_owned(),
                order.collect(),
            ))
        };
        let absent = own
            .dependencies
            .iter()
            .filter(|name| !packages.contains(&***name) && !PACKAGES_OF_MACROS.contains(&&***name));
        DbtSettings {
            name: own.name.clone(),
            vars: self.packages.iter().filter_map(vars).collect(),
            search_orders: yaml::list(&own.project["dispatch"])
                .iter()
                .filter_map(order)
                .collect(),
            // A package's name need not be that of its address, but dbt installs all of them or none.
            is_complete: self.problems.is_empty()
                && (self.packages.len() > own.dependencies.len() || absent.count() == 0)
                && !self
                    .packages
                    .iter()
                    .any(|package| nodes::has_computed_names(package, &self.documents)),
            packages,
        }
    }

    fn node(&mut self, db: &mut Database, data: NodeData, file: Option<SourceFile>) -> DbtNode {
        let NodeData {
            key,
            path,
            spec,
            documented,
            measured,
        } = data;
        let identity = (key, spec.package.clone(), path);
        let Some(&node) = self.nodes.get(&identity) else {
            let node = DbtNode::new(db, self.input, file, spec, documented, measured);
            self.nodes.insert(identity, node);
            return node;
        };
        if node.file(db) != file {
            node.set_file(db).to(file);
        }
        if *node.spec(db) != spec {
            node.set_spec(db).to(spec);
        }
        if *node.documented(db) != documented {
            node.set_documented(db).to(documented);
        }
        if *node.measured(db) != measured {
            node.set_measured(db).to(measured);
        }
        node
    }

    fn other_file(&mut self, db: &mut Database, path: PathBuf, text: Arc<str>) -> SourceFile {
        let project = self.input.project(db);
        let new = |path: &PathBuf| {
            SourceFile::new(
                db,
                project,
                path.to_string_lossy().into_owned(),
                text.clone(),
            )
        };
        let file = *self.other_files.entry(path).or_insert_with_key(new);
        if *file.text(db) != text {
            file.set_text(db).to(text);
        }
        file
    }

    /// `None` for a file in none of the folders that dbt reads.
    pub(crate) fn role(&self, path: &Path) -> Option<Role> {
        let (package, purpose) = self
            .packages
            .iter()
            .rev()
            .find_map(|package| Some((package, package.purpose(path)?)))?;
        let purpose = self
            .node_of
            .get(path)
            .map_or(purpose, |node| Purpose::Node(*node));
        Some(Role {
            dbt: self.input,
            package: package.name.clone(),
            purpose,
        })
    }

    /// The files that it was read from, but for SQL, and the folders in which more would appear.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let stores = PACKAGE_FOLDERS.map(|name| self.root.join(name));
        self.packages
            .iter()
            .flat_map(Package::inputs)
            .chain(self.artifacts.paths())
            .chain(stores)
    }
}
