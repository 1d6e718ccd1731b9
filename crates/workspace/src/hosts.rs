//! Finds the Python, notebook, YAML and Terraform files that hold SQL.

use std::path::{Path, PathBuf};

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
    let is_installed = |path: &Path| {
        let mut folders = path.strip_prefix(root).unwrap_or(path).iter();
        folders.any(|name| FOREIGN_FOLDERS.iter().any(|it| name == *it))
    };
    let read = |path: PathBuf| {
        let host = host_of(&path).filter(|_| !settings.is_disabled && !is_installed(&path))?;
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
