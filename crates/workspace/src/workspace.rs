//! The projects that are in use, in one database.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::Files;
use lint::LintSettings;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use semantics::{Database, Project, SourceFile};

use crate::discover::{Found, Walk};
use crate::paths::{self, folder_of};
use crate::project::{LoadedProject, MAX_UNCONFIGURED_ENTRIES};
use crate::scope::{Scope, Scopes, is_too_wide};
use crate::sources::Sources;
use crate::{CONFIG_FILE_NAME, Error, absolute, is_sql_file};

/// A project is loaded when one of its files is first asked for.
///
/// A method that takes `&mut self` may change the database, which waits until every clone of it is dropped. A path's
/// [`SourceFile`] is replaced when the path moves to another project, so look it up with [`Workspace::file`] each time.
#[derive(Default)]
pub struct Workspace {
    db: Database,
    scopes: Scopes,
    projects: Vec<LoadedProject>,
    by_scope: FxHashMap<Scope, usize>,
    sources: Sources,
    untitled: FxHashMap<String, SourceFile>,
}

impl Workspace {
    /// `config` is used for every file, in place of the nearest `sql-lsp.toml`.
    pub fn new(config: Option<&Path>) -> Workspace {
        let mut workspace = Workspace::default();
        workspace.scopes.forced_config = config.map(absolute);
        workspace
    }

    /// A workspace whose files are not the disk's.
    pub fn with_files(mut self, files: Arc<dyn Files>) -> Workspace {
        self.sources.saved = files;
        self
    }

    /// Checks Trino's files for this release, whatever the configuration says.
    pub fn with_trino_version(mut self, release: Option<u32>) -> Workspace {
        self.sources.trino_version = release;
        self
    }

    /// Takes dbt's `--vars` and `--target`.
    pub fn with_dbt_options(mut self, options: ::dbt::Options) -> Workspace {
        self.sources.dbt_options = options;
        self
    }

    /// Clone it to analyse on another thread.
    pub fn db(&self) -> &Database {
        &self.db
    }

    /// Sets the folders that count as projects where there is no configuration and no git repository.
    pub fn set_roots(&mut self, roots: &[PathBuf]) {
        self.scopes
            .set_roots(roots.iter().map(|root| absolute(root)).collect());
        self.regroup();
    }

    /// The SQL files under a folder that neither git ignores nor a configuration excludes, and what could not be read.
    /// The folder itself is searched even if it is excluded.
    pub fn find_files(&mut self, folder: &Path) -> Found {
        let folder = absolute(folder);
        let scope = self.scopes.of_folder(&self.sources, &folder);
        let is_configured = scope.config.is_some();
        // Loading its project searches the same folder.
        let searched = (scope.root == folder && !self.by_scope.contains_key(&scope))
            .then(|| self.add_project(scope))
            .flatten();
        let config = is_configured
            .then(|| self.project_of(&folder).config.clone())
            .filter(|it| !it.excludes(&folder));
        let is_filtered = config.is_some();
        let skips =
            move |path: &Path, _| config.as_ref().is_some_and(|config| config.excludes(path));
        let searched = searched.filter(|_| is_configured == is_filtered);
        let mut found = searched.unwrap_or_else(|| self.walk(&folder, usize::MAX, skips));
        // The configurations further down have their own exclusions, and may add files.
        let owners = self.owners(&found.files);
        let mut files = Vec::with_capacity(found.files.len());
        for (path, owner) in found.files.into_iter().zip(owners) {
            let project = &self.projects[owner];
            match project
                .disowns(&path)
                .filter(|_| project.disowns(&folder).is_none())
            {
                _ if project.config.excludes(&path) && !project.config.excludes(&folder) => {}
                Some(reason) => found.passed_over.push(Error::new(&path, reason)),
                None => files.push(path),
            }
        }
        for project in self.projects.iter().filter(|it| it.config.has_includes()) {
            let is_added =
                |path: &&PathBuf| path.starts_with(&folder) && project.config.includes(path);
            files.extend(project.listed().filter(is_added).cloned());
            found.passed_over.retain(|it| {
                project.file(&it.path).is_none() || !project.config.includes(&it.path)
            });
        }
        paths::sort(&mut files);
        found.passed_over.sort();
        Found { files, ..found }
    }

    fn walk(
        &mut self,
        folder: &Path,
        limit: usize,
        skips: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> Found {
        let scope = self.scopes.of_folder(&self.sources, folder);
        let boundary = self.scopes.boundary(&self.sources, &scope.root);
        let config = self
            .by_scope
            .get(&scope)
            .map(|index| self.projects[*index].config.clone())
            .unwrap_or_default();
        Walk {
            sources: &self.sources,
            config: &config,
            boundary: &boundary,
            limit,
        }
        .run(folder, skips)
    }

    /// Whether its configuration leaves a file out.
    pub fn is_excluded(&mut self, path: &Path) -> bool {
        let path = absolute(path);
        let project = self.project_of(folder_of(&path));
        project.config.excludes(&path) || project.disowns(&path).is_some()
    }

    /// Loads the projects that have SQL files under a folder, as far as a short search finds them.
    pub fn load_projects(&mut self, folder: &Path) {
        let folder = absolute(folder);
        if !is_too_wide(&folder) {
            for path in self
                .walk(&folder, MAX_UNCONFIGURED_ENTRIES, |_, _| false)
                .files
            {
                self.project_index(folder_of(&path));
            }
        }
    }

    /// The project that a file in a folder would belong to.
    pub fn project_at(&mut self, folder: &Path) -> Project {
        self.project_of(&absolute(folder)).input
    }

    pub fn projects(&self) -> Vec<Project> {
        self.projects.iter().map(|project| project.input).collect()
    }

    /// The files and folders that the projects were read from: those to watch.
    pub fn inputs(&self) -> FxHashSet<PathBuf> {
        self.projects
            .iter()
            .flat_map(LoadedProject::inputs)
            .collect()
    }

    /// Reads files, in parallel, with the rest of their projects.
    pub fn load(&mut self, paths: &[PathBuf]) -> Vec<Result<SourceFile, Error>> {
        let paths: Vec<PathBuf> = paths.iter().map(|path| absolute(path)).collect();
        let owners = self.owners(&paths);
        let mut wanted = vec![Vec::new(); self.projects.len()];
        for (path, owner) in paths.iter().zip(&owners) {
            wanted[*owner].extend(
                self.projects[*owner]
                    .file(path)
                    .is_none()
                    .then(|| path.clone()),
            );
        }
        for (project, paths) in self
            .projects
            .iter_mut()
            .zip(wanted)
            .filter(|(_, paths)| !paths.is_empty())
        {
            project.include(&mut self.db, &self.sources, paths);
        }
        paths
            .iter()
            .zip(owners)
            .map(|(path, owner)| self.projects[owner].file_or_error(path))
            .collect()
    }

    /// A file that is open or loaded.
    pub fn file(&mut self, path: &Path) -> Option<SourceFile> {
        let path = absolute(path);
        let scope = self.scopes.of_folder(&self.sources, folder_of(&path));
        self.projects[*self.by_scope.get(&scope)?].file(&path)
    }

    /// Opens or changes a buffer, whose text stands in for the disk's. The file need not exist.
    pub fn set_buffer(&mut self, path: &Path, text: Arc<str>) -> SourceFile {
        let path = absolute(path);
        let is_opening = self.sources.buffers.insert(path.clone(), text).is_none();
        // A host that the last search did not list has no SQL, and most that an editor opens have none.
        let may_be_new = is_opening && crate::hosts::host_of(&path).is_none();
        let owner = self.project_index(folder_of(&path));
        for project in &mut self.projects {
            if project.file(&path).is_some() {
                project.reread(&mut self.db, &self.sources, std::slice::from_ref(&path));
            } else if may_be_new && project.may_hold(&path) {
                project.rescan(&mut self.db, &self.sources);
            }
        }
        let project = &mut self.projects[owner];
        if project.file(&path).is_none() {
            project.include(&mut self.db, &self.sources, vec![path.clone()]);
        }
        project.file(&path).expect("a buffer is always readable")
    }

    /// Notes how the text of a buffer was decoded.
    pub fn set_encoding(&mut self, file: SourceFile, encoding: crate::Encoding) {
        file.set_first_bad_byte(&mut self.db)
            .to(encoding.first_bad_byte());
    }

    /// Goes back to the text on the disk.
    pub fn close_buffer(&mut self, path: &Path) {
        let path = absolute(path);
        self.sources.buffers.remove(&path);
        self.paths_changed(&[path]);
    }

    /// Opens or changes text that has no path. It sees the project of `folder`, if one is given, and adds nothing to it.
    pub fn set_untitled(
        &mut self,
        name: &str,
        folder: Option<&Path>,
        text: Arc<str>,
    ) -> SourceFile {
        // A file system's root is never searched, so it is a project with no files.
        let loaded = self.project_of(&absolute(folder.unwrap_or(Path::new("/"))));
        let project = loaded.input;
        let is_host = embedded::Host::of(name).is_some();
        let engine = crate::engines::of_untitled(&loaded.config, if is_host { "" } else { &text });
        let Some(&file) = self
            .untitled
            .get(name)
            .filter(|file| file.project(&self.db) == project)
        else {
            let file = SourceFile::builder(project, name.to_owned(), text)
                .engine(engine)
                .new(&self.db);
            self.untitled.insert(name.to_owned(), file);
            return file;
        };
        if *file.engine(&self.db) != engine {
            file.set_engine(&mut self.db).to(engine);
        }
        if *file.text(&self.db) != text {
            file.set_text(&mut self.db).to(text);
        }
        file
    }

    pub fn close_untitled(&mut self, name: &str) {
        if let Some(file) = self.untitled.remove(name) {
            file.set_text(&mut self.db).to("".into());
            semantics::memory::free(&mut self.db, &[file]);
        }
    }

    /// Frees the drafts that fixes have made. No clone of the database may still be using one.
    pub fn free_drafts(&mut self) {
        for project in &self.projects {
            semantics::memory::free_drafts(&mut self.db, project.input);
        }
    }

    /// Frees all trees, if those of the files that are not open are of more than so many bytes of SQL.
    pub fn free_closed_files(&mut self, bytes_at_most: usize) {
        let db = &self.db;
        let all: usize = self
            .projects
            .iter()
            .map(|it| semantics::memory::kept_bytes_in(db, it.input))
            .sum();
        let loaded = |path: &PathBuf| self.projects.iter().find_map(|project| project.file(path));
        let open = self.sources.buffers.keys().filter_map(loaded);
        let of_open: usize = open
            .chain(self.untitled.values().copied())
            .map(|file| semantics::memory::kept_bytes(db, file))
            .sum();
        if all.saturating_sub(of_open) > bytes_at_most {
            semantics::memory::trim(&mut self.db);
        }
    }

    /// Frees what can be worked out again from one file, as often as it is asked to.
    pub fn trimmer(&mut self) -> semantics::memory::Trimmer<'_> {
        semantics::memory::Trimmer::new(&mut self.db)
    }

    /// Takes in files or folders that were created, changed or deleted on the disk, configuration included.
    /// A configuration that no longer loads is reported by [`Workspace::problems`], and the last good one stays.
    pub fn paths_changed(&mut self, paths: &[PathBuf]) {
        let paths: Vec<PathBuf> = paths.iter().map(|path| absolute(path)).collect();
        let moves_borders = paths.iter().any(|path| {
            path.ends_with(CONFIG_FILE_NAME)
                || path.ends_with(::dbt::PROJECT_FILE_NAME)
                || path.extension().is_none()
        });
        if moves_borders {
            self.scopes.forget();
            self.drop_unused_projects();
        }
        for project in &mut self.projects {
            let (known, unknown): (Vec<_>, Vec<_>) = paths
                .iter()
                .cloned()
                .partition(|it| project.file(it).is_some());
            // A folder that is deleted or renamed is reported without its files.
            let folders: FxHashSet<&Path> = unknown.iter().map(PathBuf::as_path).collect();
            let is_below = |file: &&PathBuf| {
                !folders.is_empty() && file.ancestors().any(|it| folders.contains(it))
            };
            let stale: Vec<PathBuf> = project
                .paths()
                .filter(is_below)
                .cloned()
                .chain(known)
                .collect();
            project.reread(&mut self.db, &self.sources, &stale);
            let needs_reload =
                project.config_error.is_some() || unknown.iter().any(|path| !is_sql_file(path));
            if needs_reload {
                project.reload_config(&mut self.db, &self.sources);
            }
            let has_lost_files = stale.iter().any(|path| project.file(path).is_none());
            if needs_reload || has_lost_files || unknown.iter().any(|path| project.may_hold(path)) {
                project.rescan(&mut self.db, &self.sources);
            }
        }
        if moves_borders {
            self.regroup();
        }
    }

    /// The rules that the configuration sets for a file.
    pub fn lint_settings(&self, file: SourceFile) -> LintSettings {
        let settings = |project: &LoadedProject| {
            project
                .config
                .lints
                .settings(Path::new(file.path(&self.db)))
        };
        self.owner(file).map(settings).unwrap_or_default()
    }

    pub fn format_options(&self, file: SourceFile) -> format::Options {
        self.format_options_of([file]).remove(0)
    }

    /// For each file, the style that its configuration states, and for the rest that of the team's other formatter.
    pub fn format_options_of(
        &self,
        files: impl IntoIterator<Item = SourceFile>,
    ) -> Vec<format::Options> {
        let mut other_tools = crate::style::OtherTools::default();
        let options = |file: SourceFile| {
            let project = self.owner(file);
            let stated = project
                .map(|project| project.config.format)
                .unwrap_or_default();
            // Text without a path has the style of its project's folder.
            let path = Path::new(file.path(&self.db));
            let folder = path
                .is_absolute()
                .then(|| folder_of(path))
                .or(project.map(|it| it.scope.root.as_path()));
            let inherited = folder
                .map(|folder| other_tools.style(&self.sources, folder))
                .unwrap_or_default();
            stated.or(inherited).options(file.dialect(&self.db))
        };
        files.into_iter().map(options).collect()
    }

    /// Which engine a file is taken to be for, and why. `None` for text that has no path.
    pub fn verdict(&self, file: SourceFile) -> Option<&detect::Verdict> {
        self.owner(file)?.engines.verdicts.get(&file)
    }

    /// What dbt projects leave unknown: the files that could not be used, each with the cause.
    pub fn gaps(&self) -> Vec<&Error> {
        self.projects
            .iter()
            .flat_map(|it| it.dbt.values())
            .flat_map(|dbt| &dbt.gaps)
            .collect()
    }

    /// The root of each dbt project that lacks packages, with their names.
    pub fn absent_packages(&self) -> Vec<(&Path, Vec<String>)> {
        let projects = self.projects.iter().flat_map(|it| &it.dbt);
        let absent = projects.map(|(root, dbt)| (&**root, dbt.reader.absent_packages()));
        absent.filter(|(_, names)| !names.is_empty()).collect()
    }

    /// Why the configuration of a file does not load. Its project then has the last good one, or the defaults.
    pub fn config_error(&self, file: SourceFile) -> Option<&Error> {
        self.owner(file)?.config_error.as_ref()
    }

    /// What leaves catalogs unchecked, each at its place in the configuration, with whether it is likely a mistake.
    pub fn catalog_notes(&self) -> Vec<(Error, bool)> {
        let of_project = |project| crate::catalog_notes::placed(&self.db, &self.sources, project);
        self.projects.iter().flat_map(of_project).collect()
    }

    /// The strings under a folder that were not taken for SQL, but look like SQL that has all of some names.
    pub fn unread_mentions(&self, folder: &Path, names: &[&str]) -> Vec<Error> {
        let folder = absolute(folder);
        let holders = self
            .projects
            .iter()
            .filter(|it| folder.starts_with(&it.scope.root));
        let nearest = holders.max_by_key(|it| it.scope.root.as_os_str().len());
        let config = nearest.map(|it| it.config.clone()).unwrap_or_default();
        crate::hosts::unread_mentions(&self.sources, config, &folder, names)
    }

    pub fn is_config_error(&self, error: &Error) -> bool {
        self.projects
            .iter()
            .any(|it| it.config_error.as_ref() == Some(error))
    }

    /// Each configuration in use that does not load, and each of their DDL and dbt files that cannot be read.
    pub fn problems(&self) -> Vec<&Error> {
        self.projects
            .iter()
            .flat_map(LoadedProject::problems)
            .collect()
    }

    /// The files and folders of the projects in use that were not read, so that what they define is unknown.
    pub fn unseen(&self) -> impl Iterator<Item = Error> {
        self.projects.iter().flat_map(LoadedProject::unseen)
    }

    fn owner(&self, file: SourceFile) -> Option<&LoadedProject> {
        self.projects
            .iter()
            .find(|project| project.input == file.project(&self.db))
    }

    /// Puts each open buffer in the project that it now belongs to.
    fn regroup(&mut self) {
        self.drop_unused_projects();
        self.load(&self.sources.buffers.keys().cloned().collect::<Vec<_>>());
    }

    fn drop_unused_projects(&mut self) {
        self.projects.retain(|project| {
            self.scopes.of_folder(&self.sources, &project.scope.root) == project.scope
        });
        self.by_scope = self
            .projects
            .iter()
            .enumerate()
            .map(|(index, it)| (it.scope.clone(), index))
            .collect();
    }

    /// The index of each file's project. Files of one folder mostly come together, and are looked up once.
    fn owners(&mut self, paths: &[PathBuf]) -> Vec<usize> {
        let mut last: Option<(&Path, usize)> = None;
        let mut owners = Vec::with_capacity(paths.len());
        for folder in paths.iter().map(|path| folder_of(path)) {
            last.take_if(|(known, _)| known.as_os_str() != folder.as_os_str());
            owners.push(
                last.get_or_insert_with(|| (folder, self.project_index(folder)))
                    .1,
            );
        }
        owners
    }

    fn project_of(&mut self, folder: &Path) -> &LoadedProject {
        let index = self.project_index(folder);
        &self.projects[index]
    }

    fn project_index(&mut self, folder: &Path) -> usize {
        let scope = self.scopes.of_folder(&self.sources, folder);
        self.by_scope.get(&scope).copied().unwrap_or_else(|| {
            self.add_project(scope);
            self.projects.len() - 1
        })
    }

    /// It gives what [`LoadedProject::rescan`] does.
    fn add_project(&mut self, scope: Scope) -> Option<Found> {
        let boundary = self.scopes.boundary(&self.sources, &scope.root);
        let project = LoadedProject::new(
            &self.db,
            &self.sources,
            scope.clone(),
            boundary,
            self.scopes.forced_config.is_none(),
        );
        self.by_scope.insert(scope, self.projects.len());
        self.projects
            .push_mut(project)
            .rescan(&mut self.db, &self.sources)
    }
}
