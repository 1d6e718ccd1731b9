//! Loads `sql-lsp.toml` and the properties files that it names.

mod cost;
mod file;
mod lints;
mod overrides;
mod properties;
mod source;
mod statistics;
mod style;

use catalog::FIRST_TRINO_VERSION;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use catalog::connectors::{Collation, check_properties};
use catalog::snapshot::Snapshot;
use catalog::{CatalogSettings, Name, Settings};
use file::{ConfigFile, Text};
use files::Files;
pub use lints::LintLayer;
use lints::Lints;
pub(crate) use overrides::Choice;
pub use properties::catalog_folders;
use source::Source;
pub(crate) use source::advice;

use crate::glob::Glob;
use crate::paths::{self, folder_of};
use crate::sources::Disk;
use crate::{Error, absolute};

pub const CONFIG_FILE_NAME: &str = "sql-lsp.toml";

#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    /// As for Trino. Each file's dialect adds to them.
    pub(crate) settings: Settings,
    /// For the files that no override covers.
    pub(crate) choice: Choice,
    overrides: crate::glob::ByPath<Choice>,
    pub(crate) templates: semantics::Templates,
    pub(crate) lints: Lints,
    pub(crate) format: crate::style::Style,
    pub(crate) catalog_dir: Option<PathBuf>,
    pub(crate) snapshot: Option<PathBuf>,
    /// It describes a Trino cluster, so no file is taken for Athena's or Dune's.
    pub(crate) has_cluster: bool,
    ddl: Vec<Glob>,
    include: Vec<Glob>,
    exclude: Vec<Glob>,
}

/// The JSON schema of `sql-lsp.toml`, for editors.
pub fn json_schema() -> schemars::Schema {
    schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<ConfigFile>()
}

fn read_text(files: &dyn Files, path: &Path) -> Result<String, Error> {
    Ok(files
        .read(path)
        .map_err(|cause| Error::new(path, cause))?
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// The snapshot that the given configuration names, or else the one nearest to the current folder. It need not exist.
pub fn configured_snapshot(config: Option<&Path>) -> Result<Option<PathBuf>, Error> {
    let mut scopes = crate::scope::Scopes::default();
    scopes.forced_config = config.map(absolute);
    let Some(path) = scopes.of_folder(&Disk, &absolute(Path::new("."))).config else {
        return Ok(None);
    };
    let source = Source {
        path: &path,
        text: &read_text(&Disk, &path)?,
    };
    Ok(source
        .parse::<ConfigFile>()?
        .schema
        .snapshot
        .map(|written| beside(&source, &written)))
}

impl Config {
    pub(crate) fn load(files: &dyn Files, path: &Path) -> Result<Config, Error> {
        let source = Source {
            path,
            text: &read_text(files, path)?,
        };
        let file: ConfigFile = source.parse()?;
        let ddl = globs(&source, &file.schema.ddl)?;
        if let Some((_, pattern)) = ddl
            .iter()
            .zip(&file.schema.ddl)
            .find(|(glob, _)| glob.files(files).is_empty())
        {
            return Err(source.error(pattern, format!("`{pattern}` matches no file")));
        }
        let catalog_dir = file
            .schema
            .catalog_dir
            .as_ref()
            .map(|folder| catalog_dir(files, &source, folder))
            .transpose()?;
        let settings = settings(files, &source, &file, catalog_dir.as_deref())?;
        let overrides = file
            .overrides
            .iter()
            .map(|entry| overrides::read(&source, entry, &settings));
        let mut overrides: Vec<_> = overrides.collect::<Result<_, _>>()?;
        overrides.extend(file.cost.overrides(&source)?);
        let engine_of_snapshot = settings
            .snapshot
            .is_athena
            .then_some(detect::Engine::Athena);
        Ok(Config {
            overrides: overrides.into_iter().collect(),
            settings,
            choice: Choice {
                engine: file.dialect.map(Into::into).or(engine_of_snapshot),
                ..Choice::default()
            },
            snapshot: file
                .schema
                .snapshot
                .as_ref()
                .map(|written| beside(&source, written)),
            has_cluster: file.trino_version.is_some()
                || catalog_dir.is_some()
                || file.schema.snapshot.is_some()
                || !file.catalogs.is_empty(),
            catalog_dir,
            ddl,
            include: globs(&source, &file.include)?,
            exclude: globs(&source, &file.exclude)?,
            format: style::read(&source, &file.format)?,
            templates: semantics::Templates {
                is_enabled: file.templates.enabled,
                embedded: (&file.embedded).into(),
                values: file
                    .templates
                    .values
                    .iter()
                    .map(|(name, value)| (name.clone(), to_json(value)))
                    .collect(),
            },
            lints: Lints::new(&source, &file.lint)?,
        })
    }

    /// In the order they apply.
    pub(crate) fn ddl_files(&self, files: &dyn Files) -> Vec<PathBuf> {
        let mut found = self.ddl.iter().flat_map(|glob| glob.files(files)).collect();
        paths::sort(&mut found);
        found
    }

    pub(crate) fn has_includes(&self) -> bool {
        !self.include.is_empty()
    }

    pub(crate) fn includes(&self, path: &Path) -> bool {
        self.include.iter().any(|glob| glob.names_file(path))
    }

    pub(crate) fn is_ddl(&self, path: &Path) -> bool {
        self.ddl.iter().any(|glob| glob.names_file(path))
    }

    pub(crate) fn excludes(&self, path: &Path) -> bool {
        self.exclude.iter().any(|glob| glob.covers(path))
    }
}

fn to_json(value: &toml::Value) -> serde_json::Value {
    match value {
        toml::Value::Datetime(moment) => moment.to_string().replace('T', " ").into(),
        toml::Value::Array(items) => items.iter().map(to_json).collect(),
        toml::Value::Table(entries) => entries
            .iter()
            .map(|(key, value)| (key.clone(), to_json(value)))
            .collect(),
        other => serde_json::to_value(other).unwrap_or_default(),
    }
}

fn globs(source: &Source, patterns: &[Text]) -> Result<Vec<Glob>, Error> {
    let glob = |pattern: &Text| Glob::new(folder_of(source.path), pattern.get_ref());
    patterns
        .iter()
        .map(|pattern| glob(pattern).map_err(|message| source.error(pattern, message)))
        .collect()
}

fn beside(source: &Source, written: &Text) -> PathBuf {
    absolute(&folder_of(source.path).join(written.get_ref().replace('\\', "/")))
}

fn snapshot(files: &dyn Files, source: &Source, written: &Text) -> Result<Snapshot, Error> {
    match beside(source, written) {
        path if files.exists(&path) => crate::snapshot::read_from(files, &path),
        _ => Err(source.error(
            written,
            format!("there is no file `{written}`: `sql-lsp catalog pull` writes it"),
        )),
    }
}

fn catalog_dir(files: &dyn Files, source: &Source, written: &Text) -> Result<PathBuf, Error> {
    let folder = beside(source, written);
    if files.is_folder(&folder) {
        Ok(folder)
    } else {
        Err(source.error(written, format!("there is no folder `{written}`")))
    }
}

fn settings(
    files: &dyn Files,
    source: &Source,
    file: &ConfigFile,
    catalog_dir: Option<&Path>,
) -> Result<Settings, Error> {
    let snapshot = file
        .schema
        .snapshot
        .as_ref()
        .map(|it| snapshot(files, source, it))
        .transpose()?
        .unwrap_or_default();
    let mut settings = Settings {
        default_schema: file
            .default_schema
            .as_ref()
            .map(|it| name(source, it))
            .transpose()?,
        catalogs: catalogs(files, source, file, catalog_dir, &snapshot)?,
        lists_every_catalog: catalog_dir.is_some(),
        ..Settings::default()
    };
    let stated = file
        .trino_version
        .as_ref()
        .map(|it| trino_version(source, it))
        .transpose()?;
    if let Some(version) = stated.or(snapshot.trino_version) {
        settings.trino_version = version;
    }
    let catalog = |written: &Text| catalog_name(source, written, &settings);
    let default_catalog = file.default_catalog.as_ref().map(catalog).transpose()?;
    let complete = file
        .schema
        .complete
        .iter()
        .map(catalog)
        .collect::<Result<_, _>>()?;
    let function = |written: &Text| {
        written
            .get_ref()
            .parse()
            .map_err(|error: catalog::TypeError| source.error(written, error.message))
    };
    let mut functions: catalog::AddedFunctions = file
        .schema
        .functions
        .iter()
        .map(function)
        .collect::<Result<_, _>>()?;
    let is_declared = |name: &Name| !functions.named(name).is_empty();
    let pulled = snapshot
        .functions
        .iter()
        .filter(|entry| !is_declared(&entry.name) && !entry.is_built_in());
    let pulled: Vec<_> = pulled.filter_map(|entry| entry.to_function()).collect();
    functions.extend(pulled);
    let settings = Settings {
        default_catalog,
        complete,
        functions,
        snapshot: Arc::new(snapshot),
        ..settings
    };
    // On Athena, the name of a table leaves out the catalog.
    let is_athena = file.dialect.map_or(settings.snapshot.is_athena, |it| {
        matches!(it, file::Dialect::Athena)
    });
    let naming = settings.clone().with_dialect(if is_athena {
        catalog::Dialect::Athena
    } else {
        catalog::Dialect::Trino
    });
    Ok(Settings {
        statistics: statistics::read(source, &file.statistics, &naming)?,
        budget: file.cost.budget(source)?,
        price: file.cost.price(source)?,
        ..settings
    })
}

fn name(source: &Source, written: &Text) -> Result<Name, Error> {
    match written.get_ref().trim() {
        "" => Err(source.error(written, "a name cannot be empty")),
        name => Ok(Name::from(name.to_lowercase())),
    }
}

fn catalog_name(source: &Source, written: &Text, settings: &Settings) -> Result<Name, Error> {
    let name = name(source, written)?;
    if settings.lacks_catalog(&name) {
        let advice = source::advice(&name, settings.catalogs.keys().map(Name::as_str));
        return Err(source.error(
            written,
            format!("`catalog-dir` has no catalog `{name}`{advice}"),
        ));
    }
    Ok(name)
}

fn trino_version(source: &Source, written: &toml::Spanned<u32>) -> Result<u32, Error> {
    match *written.get_ref() {
        version @ FIRST_TRINO_VERSION.. => Ok(version),
        _ => Err(source.error(
            written,
            format!("Trino's releases start at {FIRST_TRINO_VERSION}"),
        )),
    }
}

fn catalogs(
    files: &dyn Files,
    source: &Source,
    file: &ConfigFile,
    catalog_dir: Option<&Path>,
    snapshot: &Snapshot,
) -> Result<BTreeMap<Name, CatalogSettings>, Error> {
    let pulled = snapshot.catalogs.iter().map(|(name, entry)| {
        (
            name.clone(),
            CatalogSettings {
                connector: entry.connector.clone(),
                ..CatalogSettings::default()
            },
        )
    });
    let mut catalogs = catalog_dir.map_or_else(
        || Ok(pulled.collect()),
        |folder| properties::read_folder(files, folder),
    )?;
    for (name, section) in &file.catalogs {
        let catalog = catalogs
            .entry(name.get_ref().to_lowercase().into())
            .or_default();
        match &section.connector {
            Some(written) => {
                catalog.connector = properties::connector(written.get_ref())
                    .map_err(|it| source.error(written, it))?;
            }
            None if catalog.connector.is_empty() => {
                return Err(source.error(name, "it needs a `connector`"));
            }
            None => {}
        }
        let mut written = Vec::new();
        for (key, value) in &section.properties {
            let entries = properties::flatten(key.get_ref(), value)
                .map_err(|message| source.error(key, message))?;
            for (key, text) in entries {
                properties::set(catalog, &key, &text);
                written.push((key, text));
            }
        }
        for (column, collation) in &section.collations {
            catalog.collations.insert(
                pattern(source, column, "schema.table.column")?,
                Collation::from_name(collation),
            );
        }
        for table in &section.primary_keys {
            catalog
                .primary_keys
                .insert(pattern(source, table, "schema.table")?);
        }
        check_properties(catalog).map_err(|bad| {
            let key = section
                .properties
                .keys()
                .rfind(|key| bad.key.starts_with(key.get_ref()));
            source.error(key.unwrap_or(name), bad)
        })?;
        for (key, text) in written {
            properties::forget_private(catalog, &key, &text);
        }
    }
    Ok(catalogs)
}

/// A dotted name with the parts of `form`.
fn pattern(source: &Source, written: &Text, form: &str) -> Result<String, Error> {
    let parts = written.get_ref().split('.');
    if parts.clone().count() != form.split('.').count() || parts.into_iter().any(str::is_empty) {
        return Err(source.error(
            written,
            format!("write `{written}` as `{form}`, with `*` for any one part"),
        ));
    }
    Ok(written.get_ref().to_lowercase())
}

#[cfg(test)]
mod tests {
    #[test]
    fn json_schema_is_up_to_date() {
        let schema = serde_json::to_string_pretty(&super::json_schema()).unwrap() + "\n";
        expect_test::expect_file!["../../../editors/vscode/schemas/sql-lsp.schema.json"]
            .assert_eq(&schema);
    }
}
