//! The settings that may differ from one file to the next.

use std::path::Path;

use catalog::{Budget, Name, Settings};
use detect::Engine;

use super::file::Override;
use super::source::Source;
use super::{Config, catalog_name, globs, name, trino_version};
use crate::Error;
use crate::glob::Glob;

/// What the configuration states. The rest is detected, or is as in the project's settings.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    pub(crate) engine: Option<Engine>,
    pub(crate) trino_version: Option<u32>,
    pub(crate) default_catalog: Option<Name>,
    pub(crate) default_schema: Option<Name>,
    pub(crate) budget: Budget,
}

pub(super) fn read(
    source: &Source,
    entry: &Override,
    settings: &Settings,
) -> Result<(Vec<Glob>, Choice), Error> {
    let engine = entry.dialect.map(Engine::from);
    // The catalogs of the Trino cluster say nothing of another engine's.
    let catalog = |written| match engine {
        None | Some(Engine::Trino) => catalog_name(source, written, settings),
        Some(_) => name(source, written),
    };
    let choice = Choice {
        engine,
        budget: Budget::default(),
        trino_version: entry
            .trino_version
            .as_ref()
            .map(|it| trino_version(source, it))
            .transpose()?,
        default_catalog: entry.default_catalog.as_ref().map(catalog).transpose()?,
        default_schema: entry
            .default_schema
            .as_ref()
            .map(|it| name(source, it))
            .transpose()?,
    };
    Ok((globs(source, &entry.paths)?, choice))
}

impl Config {
    /// With a release that outranks all that it states.
    pub(crate) fn with_trino_version(mut self, release: Option<u32>) -> Config {
        if let Some(release) = release {
            self.settings.trino_version = release;
            for choice in self.overrides.values_mut() {
                choice.trino_version = None;
            }
        }
        self
    }

    pub(crate) fn choice(&self, path: &Path) -> Choice {
        let covering = self.overrides.covering(path);
        covering.fold(self.choice.clone(), |earlier, later| Choice {
            engine: later.engine.or(earlier.engine),
            budget: later.budget.or(earlier.budget),
            trino_version: later.trino_version.or(earlier.trino_version),
            default_catalog: later.default_catalog.clone().or(earlier.default_catalog),
            default_schema: later.default_schema.clone().or(earlier.default_schema),
        })
    }
}
