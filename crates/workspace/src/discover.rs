//! Finds SQL files as git would.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Boundary, Child, Files, Kind};

use crate::config::Config;
use crate::sources::{Disk, Sources};
use crate::{Error, hosts};

/// The extensions of SQL for Trino and its kin.
const EXTENSIONS: [&str; 8] = [
    "sql", "hql", "ddl", "dml", "trino", "presto", "athena", "trinosql",
];
/// The extensions of templates, which may follow one of [`EXTENSIONS`].
const TEMPLATE_EXTENSIONS: [&str; 6] = ["j2", "jinja", "jinja2", "tpl", "tmpl", "tftpl"];
/// Before an extension such as `.trino`, these say that the file is for Trino but is no SQL.
const OTHER_KINDS: [&str; 14] = [
    "dockerfile",
    "containerfile",
    "makefile",
    "jenkinsfile",
    "readme",
    "license",
    "env",
    "properties",
    "config",
    "conf",
    "yml",
    "yaml",
    "json",
    "xml",
];
/// Files with these often hold SQL, but not plainly ours. They are named, so that `include` can add them.
const DOUBTFUL_EXTENSIONS: [&str; 12] = [
    "query", "q", "qry", "sqlx", "psql", "pgsql", "mysql", "bq", "tsql", "hiveql", "sparksql",
    "prql",
];

/// Whether a file is read as SQL with no configuration.
pub fn is_sql_file(path: &Path) -> bool {
    // Emacs's lock files and macOS's resource forks only share the extension.
    let is_shadow = path
        .file_name()
        .is_some_and(|name| matches!(name.as_encoded_bytes(), [b'.', b'#' | b'_', ..]));
    let inner = match is_one_of(path.extension(), &TEMPLATE_EXTENSIONS) {
        true => Path::new(path.file_stem().unwrap_or_default()),
        false => path,
    };
    // `Dockerfile.trino` and `.env.athena` are named after what they are for.
    let is_other_kind = || {
        let stem = inner
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let last_word = stem.rsplit('.').next().unwrap_or_default();
        !is_one_of(inner.extension(), &["sql"]) && OTHER_KINDS.contains(&last_word)
    };
    !is_shadow && is_one_of(inner.extension(), &EXTENSIONS) && !is_other_kind()
}

fn is_one_of(extension: Option<&OsStr>, known: &[&str]) -> bool {
    extension.is_some_and(|own| known.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// What a search of a folder found.
#[derive(Default)]
pub struct Found {
    pub files: Vec<PathBuf>,
    /// What could not be searched.
    pub errors: Vec<Error>,
    /// The files that may hold SQL and are not read, each with the reason.
    pub passed_over: Vec<Error>,
    /// It stopped at the limit.
    pub(crate) is_cut_short: bool,
}

pub(crate) struct Walk<'a> {
    pub(crate) sources: &'a Sources,
    /// It may add files.
    pub(crate) config: &'a Config,
    pub(crate) boundary: &'a Boundary,
    /// How many entries to look at.
    pub(crate) limit: usize,
}

impl Walk<'_> {
    /// The SQL files under `root`. A path that `skips` holds for is not entered.
    pub(crate) fn run(
        &self,
        root: &Path,
        skips: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> Found {
        let saved = self.sources.saved.clone();
        let skips = move |path: &Path, is_folder| {
            path.file_name().is_some_and(|name| name == ".git")
                || is_folder && ::dbt::is_generated(&*saved, path)
                || skips(path, is_folder)
        };
        let search = self.sources.search(root, self.limit, Arc::new(skips));
        let mut found = Found {
            errors: search
                .unreadable
                .iter()
                .map(|(path, cause)| Error::new(path, cause))
                .collect(),
            is_cut_short: search.is_cut_short,
            ..Found::default()
        };
        let mut candidates = Vec::new();
        for child in search.files {
            // A link is left alone, as it may lead out of the project.
            if hosts::host_of(&child.path).is_some() {
                candidates.extend((child.kind == Kind::File).then_some(child.path));
            } else {
                self.sort(child, &mut found);
            }
        }
        hosts::add(
            self.sources,
            &self.config.templates.embedded,
            root,
            candidates,
            &mut found,
        );
        found
    }

    fn sort(&self, Child { path, kind }: Child, found: &mut Found) {
        if !is_sql_file(&path) && !self.config.includes(&path) {
            if is_one_of(path.extension(), &DOUBTFUL_EXTENSIONS) {
                let extension = path.extension().unwrap_or_default().display();
                let reason = format!(
                    "`.{extension}` files are read only with `include = [\"**/*.{extension}\"]`"
                );
                found.passed_over.push(Error::new(&path, reason));
            }
            return;
        }
        // A broken link counts, so that it is reported.
        if kind == Kind::Link
            && let Some(target) = self.sources.metadata(&path)
        {
            if target.kind != Kind::File {
                return;
            } else if let Err(reason) = self.boundary.check(self.sources, &path) {
                return found.passed_over.push(Error::new(&path, reason));
            }
        }
        found.files.push(path);
    }
}

pub fn repository_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| is_repository(&Disk, above))
}

pub(crate) fn is_repository(files: &dyn Files, folder: &Path) -> bool {
    files.exists(&folder.join(".git"))
}
