//! Reads a dbt project as dbt does: its packages, profile, YAML, seeds and artifacts.
//!
//! - The door is [`Project`]: scan it, read the SQL files that it lists, and take its [`Contents`].
//! - Files come through [`files::Files`], and only from inside the repository.
//! - `profiles.yml` holds credentials. Only the names of a target's adapter, database and schema are kept.
//! - The environment is not read: `env_var` gives a configured value or its default.
//!
//! Private to sql-lsp: this crate has no stable API.

mod artifacts;
mod documents;
mod jinja;
mod model;
mod nodes;
mod package;
mod profile;
mod project;
mod reading;
mod seed;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use files::Files;
pub use model::{Config, DbtSettings, NodeKey, NodeKind, NodeSpec};
pub use nodes::NodeData;
pub use profile::Adapter;
pub use project::{Contents, Part, Project};
pub use reading::Problem;

pub const PROJECT_FILE_NAME: &str = "dbt_project.yml";
const PACKAGE_FOLDERS: [&str; 2] = ["dbt_packages", "dbt_modules"];

/// What dbt takes from its command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub vars: Config,
    pub target: Option<String>,
    /// The user's own folders in which to look for the profile of `target`, if the repository has none.
    pub profile_folders: Vec<PathBuf>,
}

/// Reads the argument of `--vars`.
pub fn parse_vars(text: &str) -> Result<Config, String> {
    let root =
        yaml::parse(text).map_err(|error| format!("it is not valid YAML: {}", error.message))?;
    match root.to_json() {
        serde_json::Value::Object(vars) => Ok(vars),
        _ => Err("expected a YAML mapping, such as '{name: value}'".into()),
    }
}

/// Whether a folder has the usual name and place of what dbt writes or installs.
pub fn is_generated(files: &dyn Files, folder: &Path) -> bool {
    let mut names = PACKAGE_FOLDERS.iter().chain(&["target"]);
    names.any(|name| folder.ends_with(name))
        && files.exists(&folder.with_file_name(PROJECT_FILE_NAME))
}

/// Whether a folder is a dbt project. An installed package belongs to the project that installed it.
pub fn is_root(files: &dyn Files, folder: &Path) -> bool {
    files.is_file(&folder.join(PROJECT_FILE_NAME))
        && !folder.parent().is_some_and(|it| is_generated(files, it))
}
