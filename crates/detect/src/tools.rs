//! What the settings of other tools say of the engine.

use crate::Engine;

/// The files that are read in each folder. Of two that name an engine, the first holds.
pub const FILE_NAMES: [&str; 6] = [
    "queries.yml",
    ".sqlfluff",
    ".sqruff",
    "pyproject.toml",
    "setup.cfg",
    "tox.ini",
];

/// The files in which a dbt project may name the package of its adapter.
pub const REQUIREMENT_FILES: [&str; 4] = [
    "requirements.txt",
    "pyproject.toml",
    "Pipfile",
    "Dockerfile",
];

/// The engine that one of [`FILE_NAMES`] names.
pub fn engine_in(file_name: &str, text: &str) -> Option<Engine> {
    if file_name == "queries.yml" {
        // The list that Dune's tools keep of a repository's queries.
        return text
            .lines()
            .any(|line| line.starts_with("query_ids:"))
            .then_some(Engine::Dune);
    }
    // This one key is spelled alike in INI and in TOML.
    let mut is_in_section = false;
    for line in text
        .lines()
        .map(|line| line.split(['#', ';']).next().unwrap_or_default().trim())
    {
        if line.starts_with('[') {
            is_in_section = [
                "[sqlfluff]",
                "[sqruff]",
                "[tool.sqlfluff.core]",
                "[tool.sqruff.core]",
            ]
            .contains(&line);
        } else if is_in_section
            && let Some((key, value)) = line.split_once(['=', ':'])
            && key.trim() == "dialect"
        {
            return Engine::named(value.trim().trim_matches(['"', '\'']));
        }
    }
    None
}

/// The engine of the dbt adapter that one of [`REQUIREMENT_FILES`] installs. Of several, it is ours.
pub fn adapter_in(text: &str) -> Option<Engine> {
    let lines = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or_default());
    let rests = lines.flat_map(|line| line.split("dbt-").skip(1));
    let names = rests.filter_map(|rest| rest.split(|it: char| !it.is_ascii_alphanumeric()).next());
    names.filter_map(Engine::named).min()
}

/// The files that configure a SQLMesh project.
pub const SQLMESH_FILES: [&str; 3] = ["config.yaml", "config.yml", "config.py"];

/// The dialect that SQLMesh's `config.py` gives its models, if it is written there as a string.
pub fn dialect_in_sqlmesh_script(text: &str) -> Option<Engine> {
    let (_, arguments) = text.split_once("ModelDefaultsConfig(")?;
    let (_, value) = arguments.split_once("dialect")?;
    let quoted = value
        .trim_start()
        .strip_prefix('=')?
        .trim_start()
        .strip_prefix(['"', '\''])?;
    Engine::named(quoted.split(['"', '\'']).next()?)
}
