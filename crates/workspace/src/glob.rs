//! Path patterns in the configuration.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use ignore::WalkBuilder;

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

    /// The files that it names, even if git ignores them.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        let mut walk = WalkBuilder::new(&self.base);
        walk.standard_filters(false)
            .hidden(true)
            .follow_links(true)
            .max_depth(self.depth);
        walk.build()
            .flatten()
            .map(|entry| entry.into_path())
            .filter(|path| self.names_file(path) && path.is_file())
    }
}
