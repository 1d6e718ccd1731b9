//! The files of a dbt project, or of a package that it installed.

use std::path::{Path, PathBuf};

use catalog::Name;
use ignore::WalkBuilder;
use semantics::dbt::Purpose;
use serde_json::Value as Json;

use super::{PROJECT_FILE_NAME, is_generated, yaml};
use crate::{Error, is_sql_file};

const DEPENDENCY_FILES: [&str; 2] = ["packages.yml", "dependencies.yml"];

pub(super) struct Package {
    root: PathBuf,
    pub name: Name,
    /// Its `dbt_project.yml`.
    pub project: Json,
    /// The likely name of each package that it asks for.
    pub dependencies: Vec<String>,
    pub models: Section,
    pub seeds: Section,
    pub snapshots: Section,
    pub macros: Vec<PathBuf>,
    macro_folders: Vec<PathBuf>,
    /// Those of tests and analyses.
    query_folders: Vec<PathBuf>,
}

#[derive(Default)]
pub(super) struct Section {
    pub folders: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
}

impl Section {
    fn read(folders: Vec<PathBuf>) -> Section {
        let mut files = Vec::new();
        for folder in folders.iter().filter(|folder| folder.is_dir()) {
            let mut walk = WalkBuilder::new(folder);
            walk.standard_filters(false)
                .hidden(true)
                .parents(true)
                .follow_links(true)
                .add_custom_ignore_filename(".dbtignore");
            let entries = walk
                .filter_entry(|entry| !is_generated(entry.path()))
                .build()
                .flatten();
            files.extend(
                entries
                    .filter(|it| it.file_type().is_some_and(|kind| kind.is_file()))
                    .map(|it| it.into_path()),
            );
        }
        files.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        files.dedup();
        Section { folders, files }
    }

    pub fn with_extension<'a>(
        &'a self,
        extensions: &'a [&str],
    ) -> impl Iterator<Item = &'a PathBuf> {
        self.files.iter().filter(|path| {
            path.extension()
                .is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
        })
    }
}

impl Package {
    /// If `dbt_project.yml` cannot be read, it has dbt's defaults.
    pub fn read(root: &Path, problems: &mut Vec<Error>) -> Package {
        let mut read = |name: &str| {
            let path = root.join(name);
            if path.exists() {
                yaml::read(&path)
                    .map_err(|error| problems.push(error))
                    .unwrap_or_default()
            } else {
                Json::Null
            }
        };
        let project = read(PROJECT_FILE_NAME);
        let dependencies = DEPENDENCY_FILES.map(read);
        let folders = |keys: &[&str], default: &str| match keys
            .iter()
            .find_map(|key| project[key].as_array())
        {
            Some(paths) => paths
                .iter()
                .filter_map(Json::as_str)
                .map(|path| crate::absolute(&root.join(path)))
                .collect(),
            None => vec![root.join(default)],
        };
        let tests: Vec<PathBuf> = folders(&["test-paths"], "tests");
        let mut macros = Section::read(folders(&["macro-paths"], "macros"));
        macros.files.retain(|path| is_sql_file(path));
        macros
            .folders
            .extend(tests.iter().map(|folder| folder.join("generic")));
        Package {
            root: root.to_owned(),
            name: project["name"].as_str().unwrap_or_default().into(),
            dependencies: dependencies
                .iter()
                .flat_map(|file| yaml::list(&file["packages"]))
                .map(likely_name)
                .collect(),
            models: Section::read(folders(&["model-paths", "source-paths"], "models")),
            seeds: Section::read(folders(&["seed-paths", "data-paths"], "seeds")),
            snapshots: Section::read(folders(&["snapshot-paths"], "snapshots")),
            macros: macros.files,
            macro_folders: macros.folders,
            query_folders: [tests, folders(&["analysis-paths"], "analyses")].concat(),
            project,
        }
    }

    fn sections(&self) -> [&Section; 3] {
        [&self.models, &self.seeds, &self.snapshots]
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.sections()
            .into_iter()
            .flat_map(|section| &section.files)
            .chain(&self.macros)
    }

    pub fn documents(&self) -> impl Iterator<Item = &PathBuf> {
        self.sections()
            .into_iter()
            .flat_map(|section| section.with_extension(&["yml", "yaml", "md"]))
    }

    /// That of a file that is no node.
    pub fn purpose(&self, path: &Path) -> Option<Purpose> {
        let holds = |folder: &PathBuf| path.starts_with(folder);
        if self.macro_folders.iter().any(holds) {
            return Some(Purpose::Macros);
        }
        self.models
            .folders
            .iter()
            .chain(&self.snapshots.folders)
            .chain(&self.query_folders)
            .any(holds)
            .then_some(Purpose::Query)
    }

    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let own = DEPENDENCY_FILES
            .into_iter()
            .chain([PROJECT_FILE_NAME])
            .map(|name| self.root.join(name));
        let folders = self
            .sections()
            .into_iter()
            .flat_map(|section| &section.folders)
            .chain(&self.macro_folders);
        let parents = self
            .files()
            .filter_map(|path| path.parent().map(Path::to_owned));
        self.files()
            .filter(|path| !is_sql_file(path))
            .chain(folders)
            .cloned()
            .chain(own)
            .chain(parents)
    }
}

/// The last part of a package's name on the hub, its address or its path.
fn likely_name(entry: &Json) -> String {
    let address = ["package", "git", "local"]
        .iter()
        .find_map(|key| entry[key].as_str())
        .unwrap_or_default();
    address
        .trim_end_matches(".git")
        .rsplit('/')
        .next()
        .unwrap_or_default()
        .replace('-', "_")
}
