//! Holds each crate to the crates that it may use.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Libraries that belong to one concern, and the only crates that may use each.
const CONFINED: [(&str, &[&str]); 5] = [
    ("tower-lsp", &["server"]),
    ("tokio", &["server"]),
    ("clap", &["cli"]),
    ("ureq", &["workspace"]),
    ("rustls", &["workspace"]),
];

/// A crate, and one above it that it must still not use.
const FORBIDDEN: [(&str, &str); 5] = [
    ("template", "syntax"),
    ("format", "catalog"),
    ("server", "plan"),
    ("server", "lint"),
    ("server", "format"),
];

/// The crates in the order of the table in the architecture page.
fn layers() -> Vec<&'static str> {
    include_str!("../docs/architecture.md")
        .lines()
        .skip_while(|line| !line.starts_with("| `crates/` |"))
        .skip(2)
        .map_while(|row| row.strip_prefix("| `")?.split('`').next())
        .collect()
}

/// What each crate uses outside its tests, by the name of its folder.
fn dependencies() -> BTreeMap<String, Vec<String>> {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(crates).unwrap().map(Result::unwrap) {
        let Ok(text) = fs::read_to_string(entry.path().join("Cargo.toml")) else {
            continue;
        };
        let manifest: toml::Value = toml::from_str(&text).unwrap();
        let targets = manifest.get("target").and_then(toml::Value::as_table);
        let sections = targets
            .into_iter()
            .flat_map(toml::Table::values)
            .chain([&manifest]);
        let names = sections
            .filter_map(|section| section.get("dependencies")?.as_table())
            .flat_map(|table| table.keys().cloned());
        found.insert(entry.file_name().into_string().unwrap(), names.collect());
    }
    found
}

#[test]
fn a_crate_uses_only_those_above_it() {
    let layers = layers();
    let rank = |name: &str| layers.iter().position(|layer| *layer == name);
    for (name, used) in dependencies() {
        let Some(own_rank) = rank(&name) else {
            panic!("`{name}` has no row in the table of docs/architecture.md");
        };
        for other in used {
            let is_above = rank(&other).is_none_or(|it| it < own_rank);
            assert!(is_above, "`{name}` uses `{other}`, which is below it");
        }
    }
}

#[test]
fn a_crate_uses_nothing_that_is_foreign_to_its_job() {
    for (name, used) in dependencies() {
        for other in used {
            let is_forbidden = FORBIDDEN.contains(&(&name, &other));
            let belongs_elsewhere = CONFINED
                .iter()
                .any(|(library, users)| *library == other && !users.contains(&&*name));
            assert!(
                !is_forbidden && !belongs_elsewhere,
                "`{name}` must not use `{other}`"
            );
        }
    }
}

/// The text of every Rust file under a folder.
fn sources(folder: &Path) -> String {
    let read = |entry: fs::DirEntry| match entry.path() {
        path if path.is_dir() => sources(&path),
        path if path.extension().is_some_and(|it| it == "rs") => fs::read_to_string(path).unwrap(),
        _ => String::new(),
    };
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| read(entry.unwrap()))
        .collect()
}

#[test]
fn every_dependency_is_used() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut unused = Vec::new();
    for (name, dependencies) in dependencies() {
        let code = sources(&crates.join(&name).join("src"));
        let is_used =
            |dependency: &String| code.contains(&format!("{}::", dependency.replace('-', "_")));
        unused.extend(
            dependencies
                .iter()
                .filter(|it| !is_used(it))
                .map(|it| format!("{name}: {it}")),
        );
    }
    assert_eq!(unused, [""; 0]);
}
