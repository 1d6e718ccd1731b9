//! Which project a folder belongs to.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use files::{Boundary, Files};
use rustc_hash::FxHashMap;

use crate::CONFIG_FILE_NAME;
use crate::discover::is_repository;
use crate::paths::folder_of;

/// What tells one project from another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scope {
    pub(crate) config: Option<PathBuf>,
    /// The folder that holds its files.
    pub(crate) root: PathBuf,
}

impl Scope {
    pub(crate) fn is_rooted_at_config(&self) -> bool {
        self.config
            .as_deref()
            .is_some_and(|config| folder_of(config) == self.root)
    }
}

#[derive(Default)]
pub(crate) struct Scopes {
    /// It stands in for every `sql-lsp.toml`.
    pub(crate) forced_config: Option<PathBuf>,
    roots: Vec<PathBuf>,
    by_folder: FxHashMap<PathBuf, Scope>,
    marks: KnownMarks,
}

/// What shows that a project starts at a folder.
#[derive(Clone, Copy)]
struct Marks {
    has_config: bool,
    /// One that is not too wide to be a project.
    is_repository: bool,
    is_dbt_project: bool,
}

/// Thousands of folders may have the same few above them.
#[derive(Default)]
struct KnownMarks(FxHashMap<OsString, Marks>);

impl KnownMarks {
    fn of(&mut self, files: &dyn Files, folder: &Path) -> Marks {
        if let Some(known) = self.0.get(folder.as_os_str()) {
            return *known;
        }
        let marks = Marks {
            has_config: files.exists(&folder.join(CONFIG_FILE_NAME)),
            is_repository: is_repository(files, folder) && !is_too_wide(folder),
            is_dbt_project: ::dbt::is_root(files, folder),
        };
        self.0.insert(folder.into(), marks);
        marks
    }
}

impl Scopes {
    pub(crate) fn of_folder(&mut self, files: &dyn Files, folder: &Path) -> Scope {
        if let Some(scope) = self.by_folder.get(folder) {
            return scope.clone();
        }
        let mut nearest = |is_sought: fn(Marks) -> bool| {
            folder
                .ancestors()
                .find(|above| is_sought(self.marks.of(files, above)))
        };
        let own_config = || nearest(|it| it.has_config).map(|above| above.join(CONFIG_FILE_NAME));
        let config = self.forced_config.clone().or_else(own_config);
        let root = (config
            .as_deref()
            .map(folder_of)
            .filter(|above| folder.starts_with(above)))
        .or_else(|| nearest(|it| it.is_repository))
        .or_else(|| nearest(|it| it.is_dbt_project))
        .or_else(|| {
            folder
                .ancestors()
                .filter(|above| self.roots.iter().any(|root| root == above))
                .last()
        })
        .unwrap_or(folder)
        .to_owned();
        self.by_folder
            .entry(folder.to_owned())
            .or_insert(Scope { config, root })
            .clone()
    }

    /// The repository of a project's root. Without one, it is the widest folder around the root that the user has named
    /// or stands in.
    pub(crate) fn boundary(&self, files: &dyn Files, root: &Path) -> Boundary {
        let around = || root.ancestors().filter(|above| !is_too_wide(above));
        let current = crate::absolute(Path::new("."));
        let is_named = |above: &&Path| *above == current || self.roots.iter().any(|it| it == above);
        let repository = around().find(|above| is_repository(files, above));
        Boundary::new(
            files,
            repository
                .or_else(|| around().filter(is_named).last())
                .unwrap_or(root),
        )
    }

    pub(crate) fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.roots = roots;
        self.forget();
    }

    pub(crate) fn forget(&mut self) {
        self.by_folder.clear();
        self.marks.0.clear();
    }
}

/// Whether a folder holds unrelated things: the home or temporary folder, or one above them.
pub(crate) fn is_too_wide(folder: &Path) -> bool {
    folder.parent().is_none()
        || std::env::temp_dir().starts_with(folder)
        || std::env::home_dir().is_some_and(|home| home.starts_with(folder))
}

/// Whether anything is on the disk at a path, even a broken link.
pub(crate) fn is_present(path: &Path) -> bool {
    crate::sources::Disk.exists(path)
}
