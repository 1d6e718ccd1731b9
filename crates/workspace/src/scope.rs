//! Which project a folder belongs to.

use std::path::{Path, PathBuf};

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
}

impl Scopes {
    pub(crate) fn of_folder(&mut self, folder: &Path) -> Scope {
        if let Some(scope) = self.by_folder.get(folder) {
            return scope.clone();
        }
        let nearest = || {
            folder
                .ancestors()
                .map(|above| above.join(CONFIG_FILE_NAME))
                .find(|path| is_present(path))
        };
        let config = self.forced_config.clone().or_else(nearest);
        let root = (config
            .as_deref()
            .map(folder_of)
            .filter(|above| folder.starts_with(above)))
        .or_else(|| {
            folder
                .ancestors()
                .find(|above| is_repository(above) && !is_too_wide(above))
        })
        .or_else(|| folder.ancestors().find(|above| crate::dbt::is_root(above)))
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

    pub(crate) fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.roots = roots;
        self.forget();
    }

    pub(crate) fn forget(&mut self) {
        self.by_folder.clear();
    }
}

/// A broken link counts, so that it is reported and not passed over.
pub(crate) fn is_present(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Whether a folder holds unrelated things: the home or temporary folder, or one above them.
pub(crate) fn is_too_wide(folder: &Path) -> bool {
    folder.parent().is_none()
        || std::env::temp_dir().starts_with(folder)
        || std::env::home_dir().is_some_and(|home| home.starts_with(folder))
}
