//! Reads files for one scan of a project, and keeps what went wrong.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Boundary, Files, Kind};
use rustc_hash::FxHashSet;
use serde_json::Value as Json;
use text_size::TextSize;

use crate::{Config, Options};

/// Why a file could not be used.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    pub path: PathBuf,
    pub offset: Option<TextSize>,
    pub message: String,
    /// dbt would refuse the project too. Otherwise it only leaves something unknown here.
    pub is_fatal: bool,
}

impl Problem {
    pub(crate) fn fatal(path: &Path, message: impl Into<String>) -> Problem {
        Problem {
            is_fatal: true,
            ..Problem::gap(path, message)
        }
    }

    pub(crate) fn gap(path: &Path, message: impl Into<String>) -> Problem {
        Problem {
            path: path.to_owned(),
            offset: None,
            message: message.into(),
            is_fatal: false,
        }
    }
}

pub(crate) struct Reading<'a> {
    pub files: &'a dyn Files,
    pub boundary: Boundary,
    pub options: &'a Options,
    /// The values of variables in our own configuration.
    pub values: &'a Config,
    pub problems: Vec<Problem>,
}

impl Reading<'_> {
    /// Whether something is there, and inside the repository.
    pub fn admits(&mut self, path: &Path) -> bool {
        if self.files.metadata(path).is_none() {
            return false;
        }
        let refusal = self.boundary.check(self.files, path).err();
        self.problems
            .extend(refusal.as_ref().map(|it| Problem::gap(path, it)));
        refusal.is_none()
    }

    pub fn text(&mut self, path: &Path) -> Option<Arc<str>> {
        if !self.admits(path) || !self.files.is_file(path) {
            return None;
        }
        let failed = |message| self.problems.push(Problem::fatal(path, message));
        self.files.read(path).map_err(failed).ok()
    }

    /// Null if the file is not there or not valid.
    pub fn yaml(&mut self, path: &Path) -> Json {
        match self.text(path).map(|text| parse_yaml(path, &text)) {
            Some(Ok(root)) => return root.to_json(),
            Some(Err(problem)) => self.problems.push(problem),
            None => {}
        }
        Json::Null
    }

    /// The files below some folders, in order, but for hidden ones. Links are followed, as dbt does.
    pub fn files_below(&mut self, folders: &[PathBuf]) -> Vec<PathBuf> {
        let mut pending: Vec<PathBuf> = folders
            .iter()
            .filter(|it| self.admits(it))
            .cloned()
            .collect();
        let mut entered: FxHashSet<PathBuf> =
            pending.iter().map(|it| self.files.real_path(it)).collect();
        let mut found = Vec::new();
        while let Some(folder) = pending.pop() {
            for child in self.files.children(&folder).unwrap_or_default() {
                let path = child.path;
                let is_hidden = path
                    .file_name()
                    .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
                match child.kind {
                    _ if is_hidden => {}
                    Kind::File => found.push(path),
                    Kind::Folder if !crate::is_generated(self.files, &path) => pending.push(path),
                    Kind::Link if !self.admits(&path) => {}
                    Kind::Link if self.files.is_file(&path) => found.push(path),
                    Kind::Link => {
                        // A link to a folder above it would never end.
                        let real = self.files.real_path(&path);
                        if !self.files.real_path(&folder).starts_with(&real) && entered.insert(real)
                        {
                            pending.push(path);
                        }
                    }
                    _ => {}
                }
            }
        }
        found.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        found.dedup();
        found
    }

    /// A setting as text, with its Jinja rendered. `None` if any of it is not known.
    pub fn rendered(&self, setting: &Json) -> Option<String> {
        crate::jinja::rendered(setting, self.values, &self.options.vars)
    }
}

pub(crate) fn parse_yaml(path: &Path, text: &str) -> Result<yaml::Node, Problem> {
    yaml::parse(text).map_err(|error| Problem {
        offset: Some(error.offset),
        ..Problem::fatal(path, format!("it is not valid YAML: {}", error.message))
    })
}
