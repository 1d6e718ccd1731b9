//! Older names of connectors and of catalog properties, and the connectors that have no profile.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::CatalogSettings;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Names {
    pub other_connectors: Vec<String>,
    older_connectors: BTreeMap<String, String>,
    pub older_properties: BTreeMap<String, String>,
    pub nicknames: BTreeMap<String, String>,
}

pub(super) static NAMES: LazyLock<Names> = LazyLock::new(|| super::parse(files!("": "names")[0]));

/// The name that the latest release has for a connector.
pub(super) fn current_connector(name: &str) -> Cow<'_, str> {
    let name = match name.contains('-') {
        true => Cow::Owned(name.replace('-', "_")),
        false => Cow::Borrowed(name),
    };
    NAMES.older_connectors.get(&*name).map_or(name, Into::into)
}

impl CatalogSettings {
    /// A property under today's name or an older one, with the name that it is set under. The value is `None` if only
    /// the cluster's environment gives it.
    pub fn property(&self, key: &str) -> Option<(&str, Option<&str>)> {
        let is_older = |own: &str| NAMES.older_properties.get(own).is_some_and(|it| it == key);
        let current = self.properties.get_key_value(key);
        let (own, value) =
            current.or_else(|| self.properties.iter().find(|(own, _)| is_older(own)))?;
        Some((own, value.as_deref()))
    }
}
