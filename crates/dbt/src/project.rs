//! A dbt project with its packages.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use catalog::Name;
use files::{Boundary, Files};
use serde_json::Value as Json;

use crate::artifacts::Artifacts;
use crate::documents::{Documents, list};
use crate::package::{Package, folder, likely_name};
use crate::profile::Profile;
use crate::reading::Reading;
use crate::{
    Adapter, Config, DbtSettings, NodeData, Options, PACKAGE_FOLDERS, PROJECT_FILE_NAME, Problem,
    nodes, seed,
};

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

/// It keeps what it has parsed, so that a later scan reads only what has changed.
pub struct Project {
    root: PathBuf,
    /// The project first.
    packages: Vec<Package>,
    /// Where dbt installs packages and writes its output.
    generated: Vec<PathBuf>,
    profile: Profile,
    given_vars: Config,
    documents: Documents,
    artifacts: Artifacts,
    problems: Vec<Problem>,
}

/// All that analysis needs of a project.
pub struct Contents {
    pub settings: DbtSettings,
    pub nodes: Vec<NodeData>,
    /// With the package of each.
    pub macro_files: Vec<(Name, PathBuf)>,
    /// The macros that only the manifest has: a package, a path to show for it, and their text.
    pub recorded_macros: Vec<(Name, PathBuf, Arc<str>)>,
    /// The YAML files of the project's own package.
    pub documents: Vec<(PathBuf, yaml::Node)>,
}

/// Where a file stands in a project.
pub struct Part {
    pub package: Name,
    /// It is in the project's own package.
    pub is_own: bool,
    pub holds_macros: bool,
}

impl Project {
    pub fn new(root: PathBuf) -> Project {
        Project {
            root,
            packages: Vec::new(),
            generated: Vec::new(),
            profile: Profile::default(),
            given_vars: Config::new(),
            documents: Documents::default(),
            artifacts: Artifacts::default(),
            problems: Vec::new(),
        }
    }

    /// Reads all but the SQL files, and lists those. `values` are the variables of our own configuration.
    /// `neighbours` are other projects, which may have parsed some of its files already.
    pub fn scan(
        &mut self,
        files: &dyn Files,
        boundary: &Boundary,
        options: &Options,
        values: &Config,
        neighbours: &[&Project],
    ) -> Vec<PathBuf> {
        let mut reading = Reading {
            files,
            boundary: boundary.clone(),
            options,
            values,
            problems: Vec::new(),
        };
        let own = Package::read(&self.root, &mut reading);
        self.profile = Profile::read(&own, &mut reading);
        self.given_vars = options.vars.clone();

        let target = folder(&self.root, &own.project["target-path"], &mut reading)
            .unwrap_or_else(|| self.root.join("target"));
        self.artifacts.refresh(&target, &mut reading);
        let stores = match folder(
            &self.root,
            &own.project["packages-install-path"],
            &mut reading,
        ) {
            Some(store) => vec![store],
            None => PACKAGE_FOLDERS.map(|it| self.root.join(it)).into(),
        };
        self.packages = vec![own];
        self.add_local_packages(&mut reading);
        self.add_installed_packages(&stores, &mut reading);
        // A setting such as `target-path: .` must not disown the project.
        self.generated = stores
            .into_iter()
            .chain([target])
            .filter(|it| !self.root.starts_with(it))
            .collect();

        let project_file = Some(self.root.join(PROJECT_FILE_NAME)).filter(|it| reading.admits(it));
        let documents = self
            .packages
            .iter()
            .flat_map(Package::documents)
            .chain(&project_file);
        let parsed: Vec<&Documents> = neighbours.iter().map(|it| &it.documents).collect();
        self.documents
            .refresh(documents.collect(), &parsed, &mut reading);
        self.problems = reading.problems;
        self.packages
            .iter()
            .flat_map(Package::sql_files)
            .cloned()
            .collect()
    }

    /// `dbt deps` only links these, so they are at hand in a fresh checkout. They may name more.
    fn add_local_packages(&mut self, reading: &mut Reading<'_>) {
        let mut next = 0;
        while let Some(user) = self.packages.get(next) {
            let roots: Vec<PathBuf> = user
                .dependencies
                .iter()
                .filter_map(|it| folder(&user.root, &it["local"], reading))
                .collect();
            roots
                .iter()
                .for_each(|root| self.add_package(root, reading));
            next += 1;
        }
    }

    fn add_installed_packages(&mut self, stores: &[PathBuf], reading: &mut Reading<'_>) {
        let children = stores
            .iter()
            .flat_map(|store| reading.files.children(store))
            .flatten();
        let mut roots: Vec<PathBuf> = children.map(|child| child.path).collect();
        roots.sort();
        roots
            .iter()
            .for_each(|root| self.add_package(root, reading));
    }

    fn add_package(&mut self, root: &Path, reading: &mut Reading<'_>) {
        let files = reading.files;
        let real = files.real_path(root);
        if !files.is_file(&root.join(PROJECT_FILE_NAME))
            || self
                .packages
                .iter()
                .any(|it| files.real_path(&it.root) == real)
        {
            return;
        }
        // Where no repository marks the limit, a package beside the project is taken to belong with it.
        let is_beside = real.parent() == files.real_path(&self.root).parent()
            || files.real_path(&self.root).parent() == Some(&real);
        let has_repository = || {
            self.root
                .ancestors()
                .any(|it| files.exists(&it.join(".git")))
        };
        let outer = reading.boundary.clone();
        if is_beside && outer.check(files, root).is_err() && !has_repository() {
            reading.boundary = Boundary::new(files, root);
        }
        if reading.admits(root) {
            let package = Package::read(root, reading);
            if !self.packages.iter().any(|it| it.name == package.name) {
                self.packages.push(package);
            }
        }
        reading.boundary = outer;
    }

    /// `sql` gives the text of the files that [`Project::scan`] listed.
    pub fn contents(
        &mut self,
        files: &dyn Files,
        sql: &dyn Fn(&Path) -> Option<Arc<str>>,
    ) -> Contents {
        let own = &self.packages[0];
        let of_package = |package| nodes::of_package(package, own, &self.documents, sql);
        let mut nodes = of_package(own);
        nodes.extend(self.packages[1..].iter().flat_map(of_package));
        self.problems.extend(seed::measure(files, &mut nodes));
        self.problems.sort();
        self.problems.dedup();

        let is_installed = |name: &str| self.packages.iter().any(|package| package.name == name);
        self.artifacts.complete(&mut nodes, is_installed);
        let recorded = self
            .artifacts
            .macros()
            .filter(|(name, _)| !is_installed(name));
        let manifest = self.artifacts.manifest_path();
        let recorded_macros: Vec<_> = recorded
            .map(|(name, text)| (name.clone(), manifest.join(&*name), text))
            .collect();

        let macro_files = self.packages.iter().flat_map(|package| {
            package
                .sql_in(&package.macros)
                .map(|path| (package.name.clone(), path.clone()))
        });
        let paths: BTreeSet<PathBuf> = own
            .documents()
            .cloned()
            .chain([self.root.join(PROJECT_FILE_NAME)])
            .collect();
        let document = |path: PathBuf| {
            let root = self.documents.root(&path);
            (!root.is_null()).then(|| (path, root.clone()))
        };
        Contents {
            settings: self.settings(recorded_macros.iter().map(|(name, ..)| name.clone())),
            nodes,
            macro_files: macro_files.collect(),
            recorded_macros,
            documents: paths.into_iter().filter_map(document).collect(),
        }
    }

    fn settings(&self, recorded: impl Iterator<Item = Name>) -> DbtSettings {
        let own = &self.packages[0];
        let packages: BTreeSet<Name> = self
            .packages
            .iter()
            .map(|it| it.name.clone())
            .chain(recorded)
            .collect();
        let search_order = |entry: &Json| {
            let order = list(&entry["search_order"])
                .iter()
                .filter_map(Json::as_str)
                .map(str::to_owned);
            Some((
                entry["macro_namespace"].as_str()?.to_owned(),
                order.collect(),
            ))
        };
        let may_have_models =
            |name: &String| !packages.contains(&**name) && !PACKAGES_OF_MACROS.contains(&&**name);
        let is_read = |package: &Package| {
            package.is_whole && !nodes::has_computed_names(package, &self.documents)
        };
        let is_complete = !self.problems.iter().any(|it| it.is_fatal)
            && !self.absent_packages().iter().any(may_have_models)
            && self.packages.iter().all(is_read);
        DbtSettings {
            name: own.name.clone(),
            vars: self
                .packages
                .iter()
                .map(|it| (it.name.clone(), it.vars.clone()))
                .collect(),
            given_vars: self.given_vars.clone(),
            target: self.profile.target.clone(),
            search_orders: list(&own.project["dispatch"])
                .iter()
                .filter_map(search_order)
                .collect(),
            is_complete,
            packages,
        }
    }

    /// The likely names of the packages that `dbt deps` would add.
    pub fn absent_packages(&self) -> Vec<String> {
        let is_installed =
            |package: &&Package| self.generated.iter().any(|it| package.root.starts_with(it));
        let local = self.packages.iter().filter(|it| !is_installed(it));
        let wanted: Vec<&Json> = local.flat_map(|it| &it.dependencies).collect();
        // A package's name need not be that of its address, but dbt installs all of them or none.
        if self.packages.len() > wanted.len() {
            return Vec::new();
        }
        let is_at_hand = |name: &String| {
            self.packages.iter().any(|it| {
                it.name == *name
                    || it
                        .root
                        .file_name()
                        .is_some_and(|it| it.to_string_lossy().replace('-', "_") == *name)
            })
        };
        let names: BTreeSet<String> = wanted
            .into_iter()
            .map(likely_name)
            .filter(|it| !is_at_hand(it))
            .collect();
        names.into_iter().collect()
    }

    /// That of its profile, or else of its last run.
    pub fn adapter(&self) -> Option<Adapter> {
        self.profile
            .adapter
            .clone()
            .or_else(|| self.artifacts.adapter())
    }

    /// The text of one of its YAML files.
    pub fn document_text(&self, path: &Path) -> Arc<str> {
        self.documents.text(path)
    }

    /// `None` for a file in none of the folders that dbt reads.
    pub fn part(&self, path: &Path) -> Option<Part> {
        let holds = |package: &&Package| {
            let sections = [
                &package.macros,
                &package.models,
                &package.snapshots,
                &package.tests,
                &package.analyses,
                &package.functions,
            ];
            sections.iter().any(|it| it.holds(path))
        };
        let package = self.packages.iter().rfind(holds)?;
        Some(Part {
            package: package.name.clone(),
            is_own: package.root == self.root,
            holds_macros: package.macros.holds(path),
        })
    }

    /// Why a file or a folder is not the user's to check or to edit.
    pub fn disowns(&self, path: &Path) -> Option<&'static str> {
        if self
            .generated
            .iter()
            .any(|folder| files::is_within(path, folder))
        {
            return Some("dbt wrote or installed it");
        }
        let is_ignored = self
            .packages
            .first()?
            .ignored
            .iter()
            .any(|it| it.as_os_str() == path.as_os_str());
        is_ignored.then_some("`.dbtignore` matches it")
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The files that it was read from, but for SQL, and the folders in which more would appear.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.packages
            .iter()
            .flat_map(Package::inputs)
            .chain(self.artifacts.paths())
            .chain(self.generated.iter().cloned())
            .chain(self.profile.adapter.iter().map(|it| it.path.clone()))
    }
}
