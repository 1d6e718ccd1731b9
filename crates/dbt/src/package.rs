//! The files of a dbt project, or of a package that it uses.

use std::path::{Path, PathBuf};

use catalog::Name;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde_json::Value as Json;

use crate::documents::list;
use crate::reading::{Problem, Reading};
use crate::{Config, PROJECT_FILE_NAME};

const DEPENDENCY_FILES: [&str; 2] = ["packages.yml", "dependencies.yml"];
const VARS_FILE: &str = "vars.yml";
const IGNORE_FILE: &str = ".dbtignore";
/// With the flag `allow_jinja_file_extensions`, one of these may follow `.sql`.
const JINJA_ENDINGS: [&str; 3] = [".j2", ".jinja", ".jinja2"];

pub(crate) struct Package {
    pub root: PathBuf,
    pub name: Name,
    /// Its `dbt_project.yml`.
    pub project: Json,
    pub vars: Config,
    /// The entries of `packages.yml`.
    pub dependencies: Vec<Json>,
    pub models: Section,
    pub seeds: Section,
    pub snapshots: Section,
    pub tests: Section,
    pub analyses: Section,
    pub functions: Section,
    pub macros: Section,
    /// What `.dbtignore` matches in its sections.
    pub ignored: Vec<PathBuf>,
    /// All its folders could be read.
    pub is_whole: bool,
}

#[derive(Default)]
pub(crate) struct Section {
    /// Its key in `dbt_project.yml`.
    pub key: &'static str,
    pub folders: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
}

impl Section {
    pub fn with_extension<'a>(
        &'a self,
        extensions: &'a [&str],
    ) -> impl Iterator<Item = &'a PathBuf> {
        self.files.iter().filter(|path| {
            path.extension()
                .is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
        })
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.folders
            .iter()
            .any(|folder| files::is_within(path, folder))
    }
}

impl Package {
    /// If `dbt_project.yml` cannot be read, it has dbt's defaults.
    pub fn read(root: &Path, reading: &mut Reading<'_>) -> Package {
        let known_problems = reading.problems.len();
        let project = reading.yaml(&root.join(PROJECT_FILE_NAME));
        let dependency_files = DEPENDENCY_FILES.map(|name| reading.yaml(&root.join(name)));
        let vars_file = reading.yaml(&root.join(VARS_FILE));
        let ignores = ignores(root, reading);

        let mut ignored = Vec::new();
        let mut section = |key: &'static str, settings: &[&str], default: &str| {
            let folders = match settings.iter().find_map(|it| project[it].as_array()) {
                Some(written) => written
                    .iter()
                    .filter_map(|it| folder(root, it, reading))
                    .collect(),
                None => vec![root.join(default)],
            };
            let mut files = reading.files_below(&folders);
            let is_ignored = |path: &mut PathBuf| {
                !ignores.is_empty()
                    && path.starts_with(root)
                    && ignores.matched_path_or_any_parents(path, false).is_ignore()
            };
            ignored.extend(files.extract_if(.., is_ignored));
            Section {
                key,
                folders,
                files,
            }
        };
        let mut package = Package {
            root: root.to_owned(),
            models: section("models", &["model-paths", "source-paths"], "models"),
            seeds: section("seeds", &["seed-paths", "data-paths"], "seeds"),
            snapshots: section("snapshots", &["snapshot-paths"], "snapshots"),
            tests: section(
                if project.get("tests").is_some() {
                    "tests"
                } else {
                    "data_tests"
                },
                &["test-paths"],
                "tests",
            ),
            analyses: section("analyses", &["analysis-paths"], "analyses"),
            functions: section("functions", &["function-paths"], "functions"),
            macros: section("macros", &["macro-paths"], "macros"),
            ignored,
            name: reading
                .rendered(&project["name"])
                .unwrap_or_default()
                .into(),
            vars: [&project, &vars_file]
                .iter()
                .filter_map(|it| it["vars"].as_object())
                .flatten()
                .map(|(name, value)| (name.clone(), value.clone()))
                .collect(),
            dependencies: dependency_files
                .iter()
                .flat_map(|file| list(&file["packages"]))
                .cloned()
                .collect(),
            is_whole: reading.problems.len() == known_problems,
            project,
        };
        // Generic tests are macros.
        let generic: Vec<PathBuf> = package
            .tests
            .folders
            .iter()
            .map(|it| it.join("generic"))
            .collect();
        let is_generic = |path: &mut PathBuf| generic.iter().any(|folder| path.starts_with(folder));
        package
            .macros
            .files
            .extend(package.tests.files.extract_if(.., is_generic));
        package.macros.folders.extend(generic);
        package
    }

    fn sections(&self) -> [&Section; 7] {
        [
            &self.models,
            &self.seeds,
            &self.snapshots,
            &self.tests,
            &self.analyses,
            &self.functions,
            &self.macros,
        ]
    }

    /// The name of an SQL file without its extensions. `None` for any other file.
    pub fn sql_stem<'a>(&self, path: &'a Path) -> Option<&'a str> {
        let mut name = path.file_name()?.to_str()?;
        if self.project["flags"]["allow_jinja_file_extensions"] == true {
            name = JINJA_ENDINGS
                .iter()
                .find_map(|it| name.strip_suffix(it))
                .unwrap_or(name);
        }
        let (stem, extension) = name.rsplit_once('.')?;
        extension.eq_ignore_ascii_case("sql").then_some(stem)
    }

    pub fn sql_in<'a>(&'a self, section: &'a Section) -> impl Iterator<Item = &'a PathBuf> {
        section
            .files
            .iter()
            .filter(|path| self.sql_stem(path).is_some())
    }

    pub fn sql_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.sections()
            .into_iter()
            .flat_map(|section| self.sql_in(section))
    }

    pub fn documents(&self) -> impl Iterator<Item = &PathBuf> {
        self.sections()
            .into_iter()
            .flat_map(|section| section.with_extension(&["yml", "yaml", "md"]))
    }

    /// Its files but for SQL, and the folders in which more would appear.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let own = DEPENDENCY_FILES
            .into_iter()
            .chain([PROJECT_FILE_NAME, VARS_FILE, IGNORE_FILE]);
        let files = || {
            self.sections()
                .into_iter()
                .flat_map(|section| &section.files)
        };
        let folders = self
            .sections()
            .into_iter()
            .flat_map(|section| &section.folders);
        files()
            .filter(|path| self.sql_stem(path).is_none())
            .chain(folders)
            .cloned()
            .chain(own.map(|name| self.root.join(name)))
            .chain(files().filter_map(|path| path.parent().map(Path::to_owned)))
    }
}

/// The folder that a setting of the package at `root` names.
pub(crate) fn folder(root: &Path, setting: &Json, reading: &mut Reading<'_>) -> Option<PathBuf> {
    let written = reading.rendered(setting);
    if written.is_none() && setting.is_string() {
        let message = "a path in it depends on a value that is not known: set that under `[templates.values]`";
        reading
            .problems
            .push(Problem::gap(&root.join(PROJECT_FILE_NAME), message));
    }
    Some(files::join(root, &written?))
}

fn ignores(root: &Path, reading: &mut Reading<'_>) -> Gitignore {
    let mut builder = GitignoreBuilder::new(root);
    for line in reading
        .text(&root.join(IGNORE_FILE))
        .unwrap_or_default()
        .lines()
    {
        // A bad line is passed over, as git does.
        _ = builder.add_line(None, line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

/// The last part of a package's name on the hub, its address or its path.
pub(crate) fn likely_name(dependency: &Json) -> String {
    let address = ["package", "git", "local"]
        .iter()
        .find_map(|key| dependency[key].as_str())
        .unwrap_or_default();
    let last = address.trim_end_matches(".git").rsplit('/').next();
    last.unwrap_or_default().replace('-', "_")
}
