//! Finds the Python, notebook, YAML and Terraform files that hold SQL.

use crate::LineIndex;
use crate::config::Config;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use embedded::{Host, Settings};
use files::Files;
use rayon::prelude::*;

use crate::Error;
use crate::discover::Found;

/// What is in these was installed or generated, and is not the team's to change.
const FOREIGN_FOLDERS: [&str; 7] = [
    ".aws-sam",
    ".ipynb_checkpoints",
    ".terraform",
    "cdk.out",
    "dist-packages",
    "node_modules",
    "site-packages",
];

pub(crate) fn host_of(path: &Path) -> Option<Host> {
    Host::of(path.file_name()?.to_str()?)
}

/// Adds those of the paths under `root` that have SQL in them. One that cannot be read is no failure, since most have none.
pub(crate) fn add(
    files: &dyn Files,
    settings: &Settings,
    root: &Path,
    paths: Vec<PathBuf>,
    found: &mut Found,
) {
    let read = |path: PathBuf| {
        let host =
            host_of(&path).filter(|_| !settings.is_disabled && !is_installed(&path, root))?;
        let text = files.read(&path).ok()?;
        match host.units(&text, settings) {
            Ok(units) => (!units.is_empty()).then_some(Ok(path)),
            Err(reason) => Some(Err(Error::new(&path, reason))),
        }
    };
    for result in paths.into_par_iter().filter_map(read).collect::<Vec<_>>() {
        match result {
            Ok(path) => found.files.push(path),
            Err(reason) => found.passed_over.push(reason),
        }
    }
}

fn is_installed(path: &Path, root: &Path) -> bool {
    let mut folders = path.strip_prefix(root).unwrap_or(path).iter();
    folders.any(|name| FOREIGN_FOLDERS.iter().any(|it| name == *it))
}

/// The places under `root` of the last of `names`, in strings that look like SQL but were not taken for it. Only files
/// that have all of the names count.
pub(crate) fn unread_mentions(
    files: &dyn Files,
    config: Arc<Config>,
    root: &Path,
    names: &[&str],
) -> Vec<Error> {
    let settings = config.templates.embedded.clone();
    let Some(name) = names.last().filter(|_| !settings.is_disabled) else {
        return Vec::new();
    };
    let own_root = root.to_owned();
    let skips = move |path: &Path, _| {
        path.ends_with(".git") || is_installed(path, &own_root) || config.excludes(path)
    };
    let in_file = |child: files::Child| {
        let host = host_of(&child.path).filter(|_| child.kind == files::Kind::File)?;
        let text = files.read(&child.path).ok()?;
        let lower = text.to_lowercase();
        if !names.iter().all(|it| lower.contains(&it.to_lowercase())) {
            return None;
        }
        let lines = LineIndex::new(&text);
        let message = "the name is in a string that was not taken for SQL, so it is left as it is";
        let places = host.unread_mentions(&text, &settings, name).into_iter();
        let errors =
            places.map(|place| Error::new(&child.path, message).at(lines.position(place.start())));
        Some(errors.collect::<Vec<_>>())
    };
    let candidates = files.search(root, usize::MAX, Arc::new(skips)).files;
    let mut found: Vec<Error> = candidates
        .into_par_iter()
        .filter_map(in_file)
        .flatten()
        .collect();
    found.sort();
    found
}
