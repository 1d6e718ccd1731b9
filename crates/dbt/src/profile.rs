//! Finds the target that a project is built for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::package::Package;
use crate::reading::{Problem, Reading, parse_yaml};

const FILE_NAME: &str = "profiles.yml";
/// Where teams keep the file, from the project's folder or one above it.
const FOLDERS: [&str; 7] = [
    "",
    "profiles",
    ".dbt",
    "config",
    "dbt_profiles",
    "profile",
    "ci",
];
/// What teams commit in its place, since the real one has their passwords.
const SAMPLE_NAMES: [&str; 6] = [
    "profiles.yml.example",
    "profiles.example.yml",
    "profiles.yml.sample",
    "profiles.yml.template",
    "sample.profiles.yml",
    "profiles.yaml",
];
pub(crate) const TRINO_ADAPTERS: [&str; 3] = ["trino", "athena", "presto"];

/// The kind of database that a project runs on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adapter {
    /// As dbt names it, or `dune` for dbt-trino on one of Dune's hosts.
    pub name: String,
    /// The file that says so.
    pub path: PathBuf,
}

#[derive(Default)]
pub(crate) struct Profile {
    pub adapter: Option<Adapter>,
    /// The fields of `target`.
    pub target: BTreeMap<String, String>,
}

impl Profile {
    pub fn read(own: &Package, reading: &mut Reading<'_>) -> Profile {
        let name = reading.rendered(&own.project["profile"]);
        let found = candidates(&own.root, reading).into_iter().find_map(|path| {
            let profile = profile_in(&path, name.as_deref(), &own.root, reading)?;
            Some((path, profile))
        });
        let given = reading.options.target.clone();
        let mut profile = found
            .map(|(path, it)| Profile::of(&path, &it, reading))
            .unwrap_or_default();
        // Without `--target` the name stays unknown, so that the SQL for every target is checked.
        for field in ["name", "target_name"] {
            profile
                .target
                .extend(given.clone().map(|name| (field.into(), name)));
        }
        profile
    }

    fn of(path: &Path, profile: &Json, reading: &mut Reading<'_>) -> Profile {
        let outputs = &profile["outputs"];
        let all = || outputs.as_object().into_iter().flatten();
        let output = match &reading.options.target {
            Some(given) if outputs.get(given).is_none() => {
                let names: Vec<&str> = all().map(|(name, _)| name.as_str()).collect();
                let message = format!(
                    "the profile has no target `{given}`, only `{}`",
                    names.join("`, `")
                );
                reading.problems.push(Problem::fatal(path, message));
                None
            }
            Some(given) => outputs.get(given),
            None => {
                // A team may develop on DuckDB and run on Trino. Then it is the SQL for Trino that we check.
                let default = reading
                    .rendered(&profile["target"])
                    .and_then(|name| outputs.get(name));
                let in_order = || default.into_iter().chain(all().map(|(_, output)| output));
                let is_ours = |output: &&Json| {
                    reading
                        .rendered(&output["type"])
                        .is_some_and(|it| TRINO_ADAPTERS.contains(&&*it))
                };
                in_order().find(is_ours).or_else(|| in_order().next())
            }
        };
        let Some(output) = output else {
            return Profile::default();
        };
        let field = |keys: &[&str]| keys.iter().find_map(|key| reading.rendered(&output[key]));
        let is_dune = all().any(|(_, it)| {
            it["host"]
                .as_str()
                .is_some_and(|host| host.contains(".dune.com"))
        });
        let adapter = field(&["type"]).map(|name| Adapter {
            name: if is_dune && name == "trino" {
                "dune".into()
            } else {
                name
            },
            path: path.to_owned(),
        });
        // A sample's names are placeholders.
        let mut target = BTreeMap::new();
        if path.ends_with(FILE_NAME) {
            target.extend(field(&["database", "catalog"]).map(|it| ("database".into(), it)));
            target.extend(field(&["schema"]).map(|it| ("schema".into(), it)));
        }
        Profile { adapter, target }
    }
}

/// The files that may hold the profile, likeliest first.
fn candidates(root: &Path, reading: &mut Reading<'_>) -> Vec<PathBuf> {
    let is_inside = |folder: &&Path| reading.boundary.check(reading.files, folder).is_ok();
    let folders: Vec<&Path> = root.ancestors().take_while(is_inside).collect();
    let mut paths: Vec<PathBuf> = folders
        .iter()
        .flat_map(|folder| FOLDERS.map(|it| folder.join(it).join(FILE_NAME)))
        .collect();
    paths.retain(|path| reading.admits(path));
    paths.extend(
        reading
            .options
            .profile_folders
            .iter()
            .map(|it| it.join(FILE_NAME)),
    );
    let samples = folders
        .iter()
        .flat_map(|folder| SAMPLE_NAMES.map(|it| folder.join(it)));
    paths.extend(samples.filter(|path| reading.admits(path)));
    paths.retain(|path| reading.files.is_file(path));
    paths
}

/// The profile of a name. If the name is not known or not there, the only profile of the project's own file will do.
fn profile_in(
    path: &Path,
    name: Option<&str>,
    root: &Path,
    reading: &mut Reading<'_>,
) -> Option<Json> {
    let text = reading
        .files
        .read(path)
        .map_err(|message| Problem::gap(path, message));
    let profiles = match text.and_then(|text| parse_yaml(path, &text)) {
        Ok(profiles) => profiles,
        Err(problem) => {
            // dbt may be run with another file.
            reading.problems.push(Problem {
                is_fatal: false,
                ..problem
            });
            return None;
        }
    };
    let mut usable = profiles
        .entries()
        .iter()
        .map(|(_, it)| it)
        .filter(|it| it.get("outputs").is_some());
    let only = usable
        .next()
        .filter(|_| usable.next().is_none() && path.starts_with(root));
    Some(name.and_then(|name| profiles.get(name)).or(only)?.to_json())
}
