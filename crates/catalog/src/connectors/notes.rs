//! What the user should hear about a catalog's configuration, because it leaves checks off.

use std::fmt;

use super::names::{NAMES, current_connector};
use super::{Connector, Offer, Property, Surface};
use crate::{CatalogSettings, Name, Properties, PropertyValue, Settings};

/// No note repeats a property's value, which may be a misplaced secret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CatalogNote {
    MisspeltConnector {
        catalog: Name,
        written: Name,
        meant: &'static str,
    },
    NoProfile {
        connector: Name,
        catalogs: Vec<Name>,
    },
    /// The connector stands in front of another, which its properties do not name.
    NoProxied { catalog: Name, key: &'static str },
    MisspeltProperty {
        catalog: Name,
        written: String,
        meant: &'static str,
    },
    BadValue {
        catalog: Name,
        key: String,
        expected: String,
    },
}

impl CatalogNote {
    /// The catalog that it is about, or the first of them, and the word of its configuration that is at fault.
    pub fn subject(&self) -> (&str, &str) {
        match self {
            CatalogNote::MisspeltConnector {
                catalog, written, ..
            } => (catalog, written),
            CatalogNote::NoProfile {
                connector,
                catalogs,
            } => (&catalogs[0], connector),
            CatalogNote::NoProxied { catalog, key } => (catalog, key),
            CatalogNote::MisspeltProperty {
                catalog, written, ..
            } => (catalog, written),
            CatalogNote::BadValue { catalog, key, .. } => (catalog, key),
        }
    }

    /// Whether the configuration is likely to be wrong, as opposed to beyond what is known.
    pub fn is_mistake(&self) -> bool {
        !matches!(self, CatalogNote::NoProfile { .. })
    }
}

impl fmt::Display for CatalogNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNCHECKED: &str = "pushdown and the connector's limits are not checked";
        match self {
            CatalogNote::MisspeltConnector {
                catalog,
                written,
                meant,
            } => write!(
                f,
                "catalog `{catalog}`: Trino has no connector `{written}`, so {UNCHECKED}; did you mean `{meant}`?"
            ),
            CatalogNote::NoProfile {
                connector,
                catalogs,
            } => write!(
                f,
                "there is no profile of the `{connector}` connector, so {UNCHECKED} in `{}`",
                catalogs.join("`, `")
            ),
            CatalogNote::NoProxied { catalog, key } => write!(
                f,
                "catalog `{catalog}`: `{key}` names no known connector, so {UNCHECKED}"
            ),
            CatalogNote::MisspeltProperty {
                catalog,
                written,
                meant,
            } => write!(
                f,
                "catalog `{catalog}`: the property `{written}` is not known and has no effect here; did you mean `{meant}`?"
            ),
            CatalogNote::BadValue {
                catalog,
                key,
                expected,
            } => write!(f, "catalog `{catalog}`: `{key}` takes {expected}"),
        }
    }
}

/// The notes on every catalog. A connector with no profile gets one, however many catalogs use it.
pub fn catalog_notes(settings: &Settings) -> Vec<CatalogNote> {
    let session = Properties::default();
    let mut notes = Vec::new();
    let mut unprofiled = std::collections::BTreeMap::<Name, Vec<Name>>::new();
    for (catalog, own) in &settings.catalogs {
        if let Some(offer) = Offer::of(settings, &session, catalog) {
            let connector = Connector::of(settings, &session, catalog);
            notes.extend(property_notes(catalog, own, offer, connector));
        } else if let Some(profile) = super::profile(&own.connector) {
            let key = profile.proxy_property.as_deref().unwrap_or_default();
            notes.push(CatalogNote::NoProxied {
                catalog: catalog.clone(),
                key,
            });
        } else if let Some(meant) = meant_connector(&own.connector) {
            let written = own.connector.clone();
            notes.push(CatalogNote::MisspeltConnector {
                catalog: catalog.clone(),
                written,
                meant,
            });
        } else {
            unprofiled
                .entry(own.connector.clone())
                .or_default()
                .push(catalog.clone());
        }
    }
    let no_profile = |(connector, catalogs)| CatalogNote::NoProfile {
        connector,
        catalogs,
    };
    notes.extend(unprofiled.into_iter().map(no_profile));
    notes
}

fn meant_connector(written: &str) -> Option<&'static str> {
    let written = current_connector(written);
    if NAMES.other_connectors.iter().any(|it| *it == written) {
        return None;
    }
    if let Some(meant) = NAMES.nicknames.get(&*written) {
        return Some(meant);
    }
    let others = NAMES.other_connectors.iter().map(String::as_str);
    let known = Surface::profiles().map(|it| it.name.as_str()).chain(others);
    nearest(&written, known, if written.len() < 6 { 1 } else { 2 })
}

fn nearest(
    written: &str,
    known: impl Iterator<Item = &'static str>,
    slips: usize,
) -> Option<&'static str> {
    let plain = |name: &str| name.to_lowercase().replace(['_', '.'], "-");
    let written = plain(written);
    known
        .map(|name| (strsim::osa_distance(&written, &plain(name)), name))
        .filter(|(distance, _)| *distance <= slips)
        .min()
        .map(|(_, name)| name)
}

fn property_notes(
    catalog: &Name,
    own: &CatalogSettings,
    offer: Offer<'_>,
    connector: Option<Connector<'_>>,
) -> Vec<CatalogNote> {
    let declared: Vec<(&'static str, &Property)> = offer.catalog_properties().collect();
    let settings = connector.iter().flat_map(|it| it.settings());
    let mut known: Vec<&'static str> = settings.filter_map(|it| it.property.as_deref()).collect();
    known.extend(declared.iter().map(|(key, _)| *key));
    known.extend(offer.tested_catalog_properties());
    known.extend(offer.profile.proxy_property.as_deref());

    let mut notes = Vec::new();
    for (written, value) in &own.properties {
        let key = NAMES.older_properties.get(written).unwrap_or(written);
        if !known.contains(&key.as_str()) {
            notes.extend(
                meant_property(key, &known).map(|meant| CatalogNote::MisspeltProperty {
                    catalog: catalog.clone(),
                    written: written.clone(),
                    meant,
                }),
            );
        } else if let Some((_, property)) = declared.iter().find(|(own, _)| own == key)
            && value
                .as_deref()
                .is_some_and(|value| !takes(property, value))
        {
            notes.push(CatalogNote::BadValue {
                catalog: catalog.clone(),
                key: written.clone(),
                expected: property.expectation(),
            });
        }
    }
    notes
}

/// A slip of the keyboard, or the right words without their connector's prefix, as a session property has them.
fn meant_property(written: &str, known: &[&'static str]) -> Option<&'static str> {
    let hyphenated = written.replace('_', "-");
    let lacks_prefix = |key: &&str| {
        key.split_once('.')
            .is_some_and(|(_, rest)| rest == hyphenated)
    };
    // Another connector's prefix, as in `hive.query-partition-filter-required` on Iceberg.
    let has_other_prefix = |key: &&str| match (key.split_once('.'), written.split_once('.')) {
        (Some((_, rest)), Some((prefix, own))) => {
            rest == own && own.contains('-') && is_connector(prefix)
        }
        (None, Some((prefix, own))) => *key == own && is_connector(prefix),
        _ => false,
    };
    let keys = || known.iter().copied();
    nearest(written, keys(), 2)
        .or_else(|| keys().find(|key| lacks_prefix(key) || has_other_prefix(key)))
}

fn is_connector(prefix: &str) -> bool {
    super::profile(prefix).is_some() || NAMES.nicknames.contains_key(prefix)
}

fn takes(property: &Property, text: &str) -> bool {
    let has_type = match property.form.as_str() {
        "boolean" => text.to_lowercase().parse::<bool>().is_ok(),
        "integer" | "bigint" => text.parse::<i64>().is_ok(),
        "double" => text.parse::<f64>().is_ok(),
        _ => true,
    };
    // A properties file may write a choice with hyphens.
    let text = if property.values.is_empty() {
        text.to_owned()
    } else {
        text.replace('-', "_")
    };
    has_type && property.takes(&PropertyValue::Text(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn notes(connector: &str, properties: &[(&str, &str)]) -> Vec<String> {
        let entry = |(key, value): &(&str, &str)| (key.to_string(), Some(value.to_string()));
        let catalog = CatalogSettings {
            connector: connector.into(),
            properties: properties.iter().map(entry).collect(),
            ..CatalogSettings::default()
        };
        let settings = Settings {
            catalogs: [("c".into(), catalog)].into(),
            ..Settings::default()
        };
        catalog_notes(&settings)
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    #[test]
    fn a_near_miss_of_a_connector_is_named() {
        for (written, meant) in [
            ("postgres", "postgresql"),
            ("mssql", "sqlserver"),
            ("icberg", "iceberg"),
            ("kafak", "kafka"),
        ] {
            assert!(
                notes(written, &[])[0].ends_with(&format!("did you mean `{meant}`?")),
                "{written}"
            );
        }
    }

    #[test]
    fn a_real_connector_with_no_profile_is_not_a_near_miss() {
        assert!(
            notes("memsql", &[])[0].starts_with("there is no profile of the `memsql` connector")
        );
    }

    #[test]
    fn a_near_miss_of_a_property_is_named() {
        for written in [
            "iceberg.query-partition-filter-requierd",
            "query_partition_filter_required",
            "hive.query-partition-filter-required",
        ] {
            let found = notes("iceberg", &[(written, "true")]);
            assert!(
                found[0].ends_with("`iceberg.query-partition-filter-required`?"),
                "{found:?}"
            );
        }
    }

    #[test]
    fn older_names_and_unrelated_properties_get_no_note() {
        assert!(notes("hive_hadoop2", &[("hive.metastore", "glue")]).is_empty());
        assert!(notes("postgresql", &[("allow-aggregation-pushdown", "false")]).is_empty());
    }

    #[test]
    fn a_value_that_a_property_does_not_take_is_named_by_its_key() {
        assert_eq!(
            notes("faker", &[("faker.null-probability", "7")]),
            ["catalog `c`: `faker.null-probability` takes a number from 0 to 1"]
        );
    }
}
