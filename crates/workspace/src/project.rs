//! One configuration and its files, kept in step with the disk and the open buffers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use files::{Boundary, Files};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use semantics::{Database, Project, SourceFile};

use crate::config::Config;
use crate::dbt::LoadedDbt;
use crate::discover::{Found, Walk};
use crate::engines::{Engines, Scene};
use crate::scope::{Scope, is_too_wide};
use crate::sources::Sources;
use crate::spread::spread;
use crate::{CONFIG_FILE_NAME, Error, discover, paths};

/// A folder with no configuration and more entries than this is not taken for a project.
pub(crate) const MAX_UNCONFIGURED_ENTRIES: usize = 20_000;

pub(crate) struct LoadedProject {
    pub(crate) scope: Scope,
    pub(crate) boundary: Boundary,
    pub(crate) input: Project,
    /// The last one that loaded.
    pub(crate) config: Arc<Config>,
    pub(crate) config_error: Option<Error>,
    /// Its root is too wide to search, so its files are those that were asked for.
    is_unsearched: bool,
    /// A project nested in this one is left out of it, unless one configuration is forced on all.
    stops_at_configs: bool,
    ddl: Vec<PathBuf>,
    others: Vec<PathBuf>,
    /// The listed files, and those that were asked for.
    files: FxHashMap<PathBuf, SourceFile>,
    unreadable: FxHashMap<PathBuf, Error>,
    /// The dbt projects that its files are in, by root.
    pub(crate) dbt: BTreeMap<PathBuf, LoadedDbt>,
    pub(crate) engines: Engines,
}

impl LoadedProject {
    /// It has no files until the first [`LoadedProject::rescan`].
    pub(crate) fn new(
        db: &Database,
        sources: &Sources,
        scope: Scope,
        boundary: Boundary,
        stops_at_configs: bool,
    ) -> LoadedProject {
        let loaded = scope
            .config
            .as_deref()
            .map(|path| load_config(sources, &boundary, path))
            .transpose();
        let config_error = loaded.as_ref().err().cloned();
        let config = loaded.ok().flatten().unwrap_or_default();
        let config = Arc::new(config.with_trino_version(sources.trino_version));
        LoadedProject {
            scope,
            boundary,
            input: Project::builder(config.settings.clone(), Vec::new(), Vec::new())
                .templates(config.templates.clone())
                .today(crate::clock::today())
                .new(db),
            config,
            config_error,
            is_unsearched: false,
            stops_at_configs,
            ddl: Vec::new(),
            others: Vec::new(),
            files: FxHashMap::default(),
            unreadable: FxHashMap::default(),
            dbt: BTreeMap::new(),
            engines: Engines::default(),
        }
    }

    pub(crate) fn reload_config(&mut self, db: &mut Database, sources: &Sources) {
        match self
            .scope
            .config
            .as_deref()
            .map(|path| load_config(sources, &self.boundary, path))
        {
            Some(Ok(config)) => {
                let config = config.with_trino_version(sources.trino_version);
                if *self.input.templates(db) != config.templates {
                    self.input.set_templates(db).to(config.templates.clone());
                }
                (self.config, self.config_error) = (Arc::new(config), None);
                self.publish_engines(db, sources);
            }
            Some(Err(error)) => self.config_error = Some(error),
            None => {}
        }
    }

    /// Lists its files again, and reads those that are new. It gives the search, if that met no other project.
    pub(crate) fn rescan(&mut self, db: &mut Database, sources: &Sources) -> Option<Found> {
        let has_others = Arc::new(AtomicBool::new(false));
        let found = self.search(sources, has_others.clone());
        self.is_unsearched = found.is_none();
        self.others = found.as_ref().map_or_else(
            || self.files.keys().cloned().collect(),
            |walk| walk.files.clone(),
        );
        self.ddl = self.config.ddl_files(sources);
        let unsaved = sources.buffers.keys().filter(|path| !sources.exists(path));
        self.ddl
            .extend(unsaved.filter(|path| self.config.is_ddl(path)).cloned());
        paths::sort(&mut self.ddl);
        let ddl: FxHashSet<&PathBuf> = self.ddl.iter().collect();
        self.others.retain(|path| !ddl.contains(path));
        paths::sort(&mut self.others);

        self.unreadable.clear();
        let listed = self.ddl.iter().chain(&self.others);
        let new: Vec<PathBuf> = listed
            .filter(|path| !self.files.contains_key(*path))
            .cloned()
            .collect();
        self.read(db, sources, &new);
        self.load_dbt(db, sources, true);
        let mut others = std::mem::take(&mut self.others);
        others.retain(|path| self.disowns(path).is_none());
        self.others = others;
        self.publish(db);
        self.engines.forget_settings();
        self.publish_engines(db, sources);
        found.filter(|_| !has_others.load(Ordering::Relaxed))
    }

    /// Tells the database the settings of the project and of each file, as far as they have changed.
    fn publish_engines(&mut self, db: &mut Database, sources: &Sources) {
        let scene = Scene {
            sources,
            boundary: &self.boundary,
            root: &self.scope.root,
            config: &self.config,
            project: self.input,
            files: &self.files,
            dbt: self.dbt.iter().map(|(root, dbt)| (&**root, dbt)).collect(),
        };
        self.engines.publish(db, &scene);
    }

    /// Reads some of its files again. Their new text may show another engine.
    pub(crate) fn reread(&mut self, db: &mut Database, sources: &Sources, paths: &[PathBuf]) {
        self.read(db, sources, paths);
        let files = paths
            .iter()
            .filter_map(|path| self.files.get(path).copied());
        if self.engines.scan(db, files) {
            self.publish_engines(db, sources);
        }
    }

    fn search(&self, sources: &Sources, has_others: Arc<AtomicBool>) -> Option<Found> {
        if is_too_wide(&self.scope.root) {
            return None;
        }
        let limit = if self.scope.is_rooted_at_config() {
            usize::MAX
        } else {
            MAX_UNCONFIGURED_ENTRIES
        };
        let config = self.config.clone();
        let saved = sources.saved.clone();
        let stops_at_configs = self.stops_at_configs;
        let stops_at_repositories = !self.scope.is_rooted_at_config();
        let walk = Walk {
            sources,
            config: &self.config,
            boundary: &self.boundary,
            limit,
        };
        let found = walk.run(&self.scope.root, move |path, is_folder| {
            let is_other_project = || {
                let is_other = stops_at_configs && saved.exists(&path.join(CONFIG_FILE_NAME))
                    || stops_at_repositories && discover::is_repository(&*saved, path);
                has_others.fetch_or(is_other, Ordering::Relaxed);
                is_other
            };
            config.excludes(path) || is_folder && is_other_project()
        });
        (!found.is_cut_short).then_some(found)
    }

    /// Reads those of the paths that it does not have yet.
    pub(crate) fn include(
        &mut self,
        db: &mut Database,
        sources: &Sources,
        mut paths: Vec<PathBuf>,
    ) {
        paths.retain(|path| !self.files.contains_key(path));
        // A hook passes the names of a repository's files, and any of them may be a link.
        paths.retain(|path| {
            let is_linked = path
                .ancestors()
                .take_while(|it| *it != self.scope.root)
                .any(|it| sources.is_link(it));
            let is_suspect =
                is_linked && sources.is_file(path) && !sources.buffers.contains_key(path);
            let refusal = is_suspect
                .then(|| self.boundary.check(sources, path).err())
                .flatten();
            self.unreadable.extend(
                refusal
                    .as_ref()
                    .map(|it| (path.clone(), Error::new(path, it))),
            );
            refusal.is_none()
        });
        self.read(db, sources, &paths);
        if !paths.is_empty() {
            self.load_dbt(db, sources, false);
        }
        if self.is_unsearched && !paths.is_empty() {
            self.others
                .extend(paths.into_iter().filter(|path| !self.config.is_ddl(path)));
            paths::sort(&mut self.others);
        }
        self.publish(db);
        self.publish_engines(db, sources);
    }

    /// Reads the dbt projects that its files are in, and gives each file its role. Those that it has are read again
    /// only with `is_stale`.
    fn load_dbt(&mut self, db: &mut Database, sources: &Sources, is_stale: bool) {
        let mut folders = FxHashSet::default();
        for path in self.files.keys() {
            path.ancestors()
                .skip(1)
                .take_while(|folder| folders.insert(*folder))
                .for_each(drop);
        }
        let mut roots: Vec<PathBuf> = folders
            .into_iter()
            .filter(|folder| ::dbt::is_root(sources, folder))
            .map(Path::to_owned)
            .collect();
        if roots.is_empty() && self.dbt.is_empty() {
            return;
        }
        let mut known = std::mem::take(&mut self.dbt);
        // A project comes before the packages that it has installed.
        roots.sort();
        for root in roots {
            if self.disowns(&root).is_some() {
                continue;
            }
            let loaded = known.remove(&root);
            let is_new = loaded.is_none();
            let mut loaded = loaded.unwrap_or_else(|| LoadedDbt::new(db, self.input, root.clone()));
            if is_new || is_stale {
                let values = &self.config.templates.values;
                let neighbours: Vec<_> = self.dbt.values().map(|it| &it.reader).collect();
                let mut paths = loaded.reader.scan(
                    sources,
                    &self.boundary,
                    &sources.dbt_options,
                    values,
                    &neighbours,
                );
                paths.retain(|path| !self.files.contains_key(path));
                self.read(db, sources, &paths);
                loaded.publish(db, sources, &self.files);
            }
            self.dbt.insert(root, loaded);
        }
        for (path, file) in &self.files {
            // A local package is a project too, and its files are checked as its own.
            let roles = self.dbt.values().filter_map(|dbt| dbt.role(path));
            let role = roles
                .max_by_key(|(_, is_own)| *is_own)
                .map(|(role, _)| role);
            if *file.role(db) != role {
                file.set_role(db).to(role);
            }
        }
    }

    /// Takes the text of each path from its buffer, or else from the disk.
    fn read(&mut self, db: &mut Database, sources: &Sources, paths: &[PathBuf]) {
        let text = |path: &PathBuf| {
            sources
                .read_source(path)
                .map_err(|cause| Error::new(path, cause))
        };
        let texts = spread(paths, text);
        self.files.reserve(paths.len());
        for (path, text) in paths.iter().zip(texts) {
            match (text, self.files.get(path)) {
                (Ok((text, bad_byte)), Some(file)) => {
                    if *file.text(db) != text {
                        file.set_text(db).to(text);
                    }
                    if file.first_bad_byte(db) != bad_byte {
                        file.set_first_bad_byte(db).to(bad_byte);
                    }
                }
                (Ok((text, bad_byte)), None) => {
                    let file =
                        SourceFile::builder(self.input, path.to_string_lossy().into_owned(), text)
                            .first_bad_byte(bad_byte)
                            .new(db);
                    self.files.insert(path.clone(), file);
                    self.unreadable.remove(path);
                }
                (Err(error), _) => {
                    // Salsa never frees an input, but it can free the text and the trees.
                    if let Some(file) = self.files.remove(path) {
                        file.set_text(db).to("".into());
                        semantics::memory::free(db, &[file]);
                    }
                    self.unreadable.insert(path.clone(), error);
                }
            }
        }
    }

    /// Tells the database which files it has, if that has changed.
    fn publish(&self, db: &mut Database) {
        let files = |paths: &[PathBuf]| {
            paths
                .iter()
                .filter_map(|path| self.file(path))
                .collect::<Vec<_>>()
        };
        let ddl = files(&self.ddl);
        let others = files(&self.others);
        if self.input.ddl_files(db) != ddl {
            self.input.set_ddl_files(db).to(ddl);
        }
        if self.input.other_files(db) != others {
            self.input.set_other_files(db).to(others);
        }
    }

    /// Why a file that a search finds is not the user's to check.
    pub(crate) fn disowns(&self, path: &Path) -> Option<&'static str> {
        self.dbt.values().find_map(|dbt| dbt.reader.disowns(path))
    }

    pub(crate) fn may_hold(&self, path: &Path) -> bool {
        path.starts_with(&self.scope.root) || self.config.is_ddl(path)
    }

    pub(crate) fn file(&self, path: &Path) -> Option<SourceFile> {
        self.files.get(path).copied()
    }

    pub(crate) fn file_or_error(&self, path: &Path) -> Result<SourceFile, Error> {
        self.file(path).ok_or_else(|| self.unreadable[path].clone())
    }

    /// Those that its search found or its configuration names.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &PathBuf> {
        self.ddl.iter().chain(&self.others)
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys()
    }

    /// Its files and configuration, and the folders in which more of them would appear.
    pub(crate) fn inputs(&self) -> FxHashSet<PathBuf> {
        let catalogs = self
            .config
            .catalog_dir
            .iter()
            .filter_map(|folder| folder.read_dir().ok())
            .flatten();
        let mut inputs: FxHashSet<PathBuf> = catalogs
            .filter_map(|entry| Some(entry.ok()?.path()))
            .collect();
        inputs.extend(
            self.config
                .catalog_dir
                .iter()
                .chain(&self.config.snapshot)
                .chain(&self.scope.config)
                .cloned(),
        );
        inputs.extend(self.engines.inputs.iter().cloned());
        inputs.extend(self.problems().map(|problem| problem.path.clone()));
        inputs.extend(self.dbt.values().flat_map(|dbt| dbt.reader.inputs()));
        let root = (!self.is_unsearched).then_some(&self.scope.root);
        inputs.extend(root.cloned());
        for path in self.paths() {
            let folders = path
                .ancestors()
                .skip(1)
                .take_while(|folder| root.is_some_and(|it| folder.starts_with(it)));
            inputs.extend(folders.chain([path.as_path()]).map(Path::to_owned));
        }
        // One that is new changes its folder.
        let folders = inputs.iter().filter(|path| self.file(path).is_none());
        let ignore_files: Vec<PathBuf> = folders
            .map(|it| it.join(".gitignore"))
            .filter(|it| it.is_file())
            .collect();
        inputs.extend(ignore_files);
        inputs
    }

    /// What may define tables for its files, and was not read.
    pub(crate) fn unseen(&self) -> impl Iterator<Item = Error> {
        let too_large = self.is_unsearched && !is_too_wide(&self.scope.root);
        let cause = "with no sql-lsp.toml, a folder of more than 20,000 entries is not searched";
        let folder = too_large.then(|| Error::new(&self.scope.root, cause));
        let sql = self.others.iter().filter(|path| crate::is_sql_file(path));
        sql.filter_map(|path| self.unreadable.get(path).cloned())
            .chain(folder)
    }

    /// What keeps it from having the schema that its configuration describes.
    pub(crate) fn problems(&self) -> impl Iterator<Item = &Error> {
        self.config_error
            .iter()
            .chain(self.ddl.iter().filter_map(|path| self.unreadable.get(path)))
            .chain(self.dbt.values().flat_map(|dbt| &dbt.problems))
    }
}

/// The configuration, less the values that dbt's options on the command line outrank.
fn load_config(sources: &Sources, boundary: &Boundary, path: &Path) -> Result<Config, Error> {
    // Its errors quote its keys.
    if sources.is_link(path)
        && sources.is_file(path)
        && boundary.check(sources, paths::folder_of(path)).is_ok()
    {
        boundary
            .check(sources, path)
            .map_err(|cause| Error::new(path, cause))?;
    }
    let mut config = Config::load(&*sources.saved, path)?;
    let values = &mut config.templates.values;
    values.retain(|name, _| !sources.dbt_options.vars.contains_key(name));
    if sources.dbt_options.target.is_some()
        && let Some(serde_json::Value::Object(target)) = values.get_mut("target")
    {
        target.remove("name");
    }
    Ok(config)
}
