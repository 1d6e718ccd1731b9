//! Path patterns in the configuration.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use files::{Files, Kind};
use globset::{GlobBuilder, GlobMatcher};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{absolute, is_sql_file};

/// `*` stays within a folder and `**` crosses folders.
#[derive(Clone, Debug)]
pub(crate) struct Glob {
    /// The part before the first wildcard.
    base: PathBuf,
    rest: Option<GlobMatcher>,
    depth: Option<usize>,
}

impl Glob {
    pub(crate) fn new(folder: &Path, pattern: &str) -> Result<Glob, String> {
        if pattern.is_empty() {
            return Err("a pattern cannot be empty".into());
        }
        let pattern = pattern.replace('\\', "/");
        let Some(wildcard) = pattern.find(['*', '?', '[', '{']) else {
            return Ok(Glob {
                base: absolute(&folder.join(pattern)),
                rest: None,
                depth: None,
            });
        };
        let (base, rest) =
            pattern.split_at(pattern[..wildcard].rfind('/').map_or(0, |slash| slash + 1));
        let rest = rest.trim_end_matches('/');
        let glob = GlobBuilder::new(rest).literal_separator(true).build();
        Ok(Glob {
            base: absolute(&folder.join(base)),
            rest: Some(
                glob.map_err(|error| format!("`{pattern}` is not a glob: {}", error.kind()))?
                    .compile_matcher(),
            ),
            depth: (!rest.contains("**")).then(|| rest.split('/').count()),
        })
    }

    /// Whether it names the path or a folder above it.
    pub(crate) fn covers(&self, path: &Path) -> bool {
        let Ok(below) = path.strip_prefix(&self.base) else {
            return false;
        };
        let mut parts = below
            .ancestors()
            .filter(|part| !part.as_os_str().is_empty());
        self.rest
            .as_ref()
            .is_none_or(|rest| parts.any(|part| rest.is_match(part)))
    }

    /// Whether it names this file. A bare folder names the SQL files in it.
    pub(crate) fn names_file(&self, path: &Path) -> bool {
        match (path.strip_prefix(&self.base), &self.rest) {
            (Err(_), _) => false,
            (Ok(below), Some(rest)) => rest.is_match(below),
            (Ok(_), None) => path == self.base || is_sql_file(path),
        }
    }

    /// The files that it names, even if git ignores them. Hidden ones are left out, and links are followed.
    pub(crate) fn files(&self, files: &dyn Files) -> Vec<PathBuf> {
        let mut found = Vec::new();
        let mut entered = FxHashSet::default();
        let mut pending = vec![(self.base.clone(), Kind::Link, 0)];
        while let Some((path, kind, depth)) = pending.pop() {
            if kind == Kind::File || kind == Kind::Link && files.is_file(&path) {
                found.extend(self.names_file(&path).then_some(path));
            } else if self.depth.is_none_or(|limit| depth < limit)
                && entered.insert(files.real_path(&path))
            {
                let children = files.children(&path).into_iter().flatten();
                let shown = children.filter(|it| {
                    !it.path
                        .file_name()
                        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
                });
                pending.extend(shown.map(|child| (child.path, child.kind, depth + 1)));
            }
        }
        found
    }
}

/// Values that each hold for the paths that some patterns cover.
#[derive(Clone, Debug)]
pub(crate) struct ByPath<T> {
    values: Vec<T>,
    /// By the part before the wildcard, so that a path meets only the patterns of the folders above it.
    globs: FxHashMap<PathBuf, Vec<(Glob, usize)>>,
}

impl<T> Default for ByPath<T> {
    fn default() -> ByPath<T> {
        ByPath {
            values: Vec::new(),
            globs: FxHashMap::default(),
        }
    }
}

impl<T> FromIterator<(Vec<Glob>, T)> for ByPath<T> {
    fn from_iter<I: IntoIterator<Item = (Vec<Glob>, T)>>(entries: I) -> ByPath<T> {
        let mut all = ByPath::default();
        for (index, (globs, value)) in entries.into_iter().enumerate() {
            all.values.push(value);
            for glob in globs {
                all.globs
                    .entry(glob.base.clone())
                    .or_default()
                    .push((glob, index));
            }
        }
        all
    }
}

impl<T> ByPath<T> {
    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// In the order in which they were given.
    pub(crate) fn covering(&self, path: &Path) -> impl Iterator<Item = &T> + use<'_, T> {
        let bases = path.ancestors().take_while(|_| !self.globs.is_empty());
        let near = bases.filter_map(|base| self.globs.get(base)).flatten();
        let covering = near.filter(|(glob, _)| glob.covers(path));
        let indexes: BTreeSet<usize> = covering.map(|(_, index)| *index).collect();
        indexes.into_iter().map(|index| &self.values[index])
    }
}
