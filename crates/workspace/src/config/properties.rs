//! Reads a catalog's properties as Trino does, but for its secrets.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use catalog::connectors::check_properties;
use catalog::{CatalogSettings, Name};
use files::Files;
use java_properties::{LineContent, PropertiesIter};

use crate::sources::Disk;
use crate::{Error, Position};

const CONNECTOR_KEY: &str = "connector.name";

/// A key with one of these in it holds a secret, or an address that can carry one.
const SECRET_PARTS: &[&str] = &[
    "passw",
    "passphrase",
    "secret",
    "token",
    "credential",
    "apikey",
    "jaas",
    "header",
];
const SECRET_LAST_WORDS: &[&str] = &[
    "key", "pwd", "pass", "url", "urls", "uri", "string", "auth", "endpoint",
];

/// The folders under `root` that would do as `catalog-dir`, each with the names of its catalogs.
pub fn catalog_folders(root: &Path) -> Vec<(PathBuf, BTreeSet<Name>)> {
    let files = ignore::WalkBuilder::new(root)
        .require_git(false)
        .build()
        .flatten()
        .map(ignore::DirEntry::into_path);
    let properties = files.filter(|path| {
        path.extension()
            .is_some_and(|extension| extension == "properties")
    });
    let folders: BTreeSet<PathBuf> = properties
        .filter_map(|path| Some(path.parent()?.to_owned()))
        .collect();
    let read = |folder: PathBuf| {
        read_folder(&Disk, &folder)
            .ok()
            .map(|catalogs| (folder, catalogs.into_keys().collect()))
    };
    folders.into_iter().filter_map(read).collect()
}

pub(super) fn read_folder(
    files: &dyn Files,
    folder: &Path,
) -> Result<BTreeMap<Name, CatalogSettings>, Error> {
    let children = files
        .children(folder)
        .map_err(|cause| Error::new(folder, cause))?;
    let mut paths: Vec<PathBuf> = children.into_iter().map(|child| child.path).collect();
    paths.sort();
    let catalog = |path: &Path| {
        let name = path
            .file_name()?
            .to_str()?
            .strip_suffix(".properties")
            .filter(|name| !name.starts_with('.'))?;
        files
            .is_file(path)
            .then(|| Ok((name.to_lowercase().into(), read_file(files, path)?)))
    };
    paths.iter().filter_map(|path| catalog(path)).collect()
}

fn read_file(files: &dyn Files, path: &Path) -> Result<CatalogSettings, Error> {
    let text = files.read(path).map_err(|cause| Error::new(path, cause))?;
    let error = |line, message: String| Error::new(path, message).at(Position { line, column: 1 });
    // Of two lines with one key, the later holds.
    let mut entries = BTreeMap::new();
    for line in PropertiesIter::new_with_encoding(text.as_bytes(), encoding_rs::UTF_8) {
        let line = line.map_err(|it| {
            error(
                it.line_number().unwrap_or(1),
                "a `\\u` escape is malformed".into(),
            )
        })?;
        let number = line.line_number();
        if let LineContent::KVPair(key, value) = line.consume_content() {
            entries.insert(key, (number, value));
        }
    }
    let (line, name) = entries
        .remove(CONNECTOR_KEY)
        .ok_or_else(|| Error::new(path, "it sets no `connector.name`"))?;
    let connector =
        connector(&name).map_err(|message| error(line, format!("`{CONNECTOR_KEY}`: {message}")))?;
    let mut catalog = CatalogSettings {
        connector,
        ..CatalogSettings::default()
    };
    for (key, (_, value)) in &entries {
        set(&mut catalog, key, value);
    }
    check_properties(&catalog)
        .map_err(|bad| error(entries.get(&bad.key).map_or(1, |it| it.0), bad.to_string()))?;
    for (key, (_, written)) in &entries {
        forget_private(&mut catalog, key, written);
    }
    Ok(catalog)
}

/// A connector that only the cluster's environment names is one that nothing is known about.
pub(super) fn connector(written: &str) -> Result<Name, &'static str> {
    let Some(name) = expand(written.trim(), &environment).filter(|it| may_keep(written, it)) else {
        return Ok("unknown".into());
    };
    let is_valid = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name
            .bytes()
            .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'-'));
    if is_valid {
        Ok(name.replace('-', "_").into())
    } else {
        Err("a connector's name has only lower-case letters, digits and `_`")
    }
}

pub(super) fn set(catalog: &mut CatalogSettings, key: &str, written: &str) {
    let value = expand(written.trim(), &environment).filter(|value| !is_secret(key, value));
    catalog.properties.insert(key.to_owned(), value);
}

/// The properties that a TOML entry stands for. An unquoted key with dots in it is a nest of tables to TOML.
pub(super) fn flatten(
    key: &str,
    value: &toml::Value,
) -> Result<Vec<(String, String)>, &'static str> {
    let text = match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Integer(_) | toml::Value::Float(_) | toml::Value::Boolean(_) => {
            value.to_string()
        }
        toml::Value::Table(table) => {
            let nested = table
                .iter()
                .map(|(inner, value)| flatten(&format!("{key}.{inner}"), value));
            return Ok(nested.collect::<Result<Vec<_>, _>>()?.concat());
        }
        _ => return Err("expected a string, a number or a boolean"),
    };
    Ok(vec![(key.to_owned(), text)])
}

fn environment(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

/// Whether a value may be kept once it is checked. A repository may name any variable of the environment, and what a
/// property holds can show in a message. So of those only the words that everyone knows are kept.
fn may_keep(written: &str, value: &str) -> bool {
    let is_switch = ["true", "false"]
        .iter()
        .any(|it| value.eq_ignore_ascii_case(it));
    written.trim() == value
        || is_switch
        || catalog::connectors::profile(&value.replace('-', "_")).is_some()
}

/// Makes a property unknown unless [`may_keep`] holds for it.
pub(super) fn forget_private(catalog: &mut CatalogSettings, key: &str, written: &str) {
    if let Some(value) = catalog.properties.get_mut(key) {
        value.take_if(|it| !may_keep(written, it));
    }
}

/// Fills in each `${ENV:NAME}`. `None` if one is not set, or if another of Trino's secret providers is named.
fn expand(mut text: &str, variable: &dyn Fn(&str) -> Option<String>) -> Option<String> {
    let mut expanded = String::new();
    while let Some((before, after)) = text.split_once("${")
        && let Some((reference, rest)) = after.split_once('}')
    {
        expanded += before;
        match reference.split_once(':') {
            Some((provider, name)) if provider.eq_ignore_ascii_case("env") => {
                expanded += &variable(name)?
            }
            Some(_) => return None,
            None => expanded += &format!("${{{reference}}}"),
        }
        text = rest;
    }
    Some(expanded + text)
}

fn is_secret(key: &str, value: &str) -> bool {
    let key = key.to_lowercase();
    let is_switch = value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("false");
    let last_word = key.rsplit(['.', '-', '_']).next().unwrap_or("");
    !is_switch
        && (SECRET_PARTS.iter().any(|part| key.contains(part))
            || SECRET_LAST_WORDS.contains(&last_word)
            || value.contains(['@', '=']))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<CatalogSettings, Error> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        read_file(&Disk, file.path())
    }

    #[test]
    fn lines_are_read_as_java_reads_them() {
        let catalog =
            read("! note\rconnector.name : delta-lake  \r\na b\nc=1\nc=2\\\n   3\nd=\\u00e9é\n")
                .unwrap();
        assert_eq!(catalog.connector, "delta_lake");
        let expected = [("a", "b"), ("c", "23"), ("d", "éé")]
            .map(|(key, value)| (key.into(), Some(value.into())));
        assert_eq!(catalog.properties, expected.into());
    }

    #[test]
    fn secrets_are_dropped() {
        let keys = [
            "connection-password",
            "connection-url",
            "s3.aws-secret-key",
            "azure.access-key",
            "oauth2.token",
        ];
        let lines = keys.map(|key| format!("{key}=hunter2\n")).concat();
        let catalog = read(&format!(
            "connector.name=hive\n{lines}other=user:hunter2@host"
        ))
        .unwrap();
        assert_eq!(catalog.properties.values().collect::<Vec<_>>(), [&None; 6]);
    }

    #[test]
    fn no_setting_of_a_profile_is_taken_for_a_secret() {
        let settings =
            catalog::connectors::profiles().flat_map(|profile| &profile.pushdown.settings);
        let mut keys = settings
            .filter_map(|setting| Some((setting.property.as_ref()?, setting.default.to_string())));
        assert_eq!(keys.find(|(key, value)| is_secret(key, value)), None);
    }

    #[test]
    fn references_come_from_the_environment_or_are_unknown() {
        let expand = |text| expand(text, &|name| (name == "N").then(|| "5".into()));
        assert_eq!(
            expand("${ENV:N}0${env:N} ${x} ${"),
            Some("505 ${x} ${".into())
        );
        assert_eq!(expand("${ENV:UNSET}"), None);
        assert_eq!(expand("${vault:N}"), None);
    }
}
