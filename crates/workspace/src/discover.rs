//! Finds SQL files as git would.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use crate::Error;

/// Emacs's lock files and macOS's resource forks only share the extension.
pub fn is_sql_file(path: &Path) -> bool {
    let is_shadow = path
        .file_name()
        .is_some_and(|name| matches!(name.as_encoded_bytes(), [b'.', b'#' | b'_', ..]));
    !is_shadow
        && path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("sql"))
}

#[derive(Default)]
pub(crate) struct Walk {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) errors: Vec<Error>,
    /// It stopped at the limit.
    pub(crate) is_cut_short: bool,
}

/// The SQL files under `root`, from its first `limit` entries. A path that `skips` holds for is not entered.
pub(crate) fn walk(
    root: &Path,
    limit: usize,
    skips: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
) -> Walk {
    let mut builder = WalkBuilder::new(root);
    // Inside a repository, ignore files above it do not count. Outside one, such as in an unpacked archive, all do.
    builder
        .hidden(false)
        .ignore(false)
        .require_git(repository_root(root).is_some())
        .filter_entry(move |entry| {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            entry.file_name() != ".git"
                && !(is_folder && crate::dbt::is_generated(entry.path()))
                && !skips(entry.path(), is_folder)
        });
    let mut walk = Walk::default();
    for (count, entry) in builder.build().enumerate() {
        if count == limit {
            walk.is_cut_short = true;
            break;
        }
        match entry {
            Ok(entry) if is_sql_file(entry.path()) && is_file(&entry) => {
                walk.files.push(entry.into_path())
            }
            Ok(_) => {}
            Err(error) => walk.errors.extend(unreadable(root, &error)),
        }
    }
    walk
}

pub fn repository_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| is_repository(above))
}

pub(crate) fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// A broken link counts, so that it is reported.
fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| {
        kind.is_file()
            || kind.is_symlink() && entry.path().metadata().map_or(true, |it| it.is_file())
    })
}

/// A bad line in an ignore file is passed over, as git does.
fn unreadable(path: &Path, error: &ignore::Error) -> Option<Error> {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(path, err),
        ignore::Error::WithDepth { err, .. } => unreadable(path, err),
        ignore::Error::Io(error) => Some(Error::io(path, "read", &error.kind().into())),
        _ => None,
    }
}
