//! What each connector does, as data: one TOML profile a connector, in this crate's `connectors/` folder.
//!
//! No code names a connector. A profile is parsed when a catalog first needs it.

macro_rules! files {
    ($folder:literal: $($name:literal)*) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/connectors/", $folder, $name, ".toml")))),*]
    };
}

mod catalog;
mod names;
mod notes;
mod pushdown;
mod setting;
mod surface;

use std::sync::OnceLock;

pub use catalog::Connector;
pub use notes::{CatalogNote, catalog_notes};
pub use pushdown::{Collation, Outcome, PushdownFacts, Question, Rule, Topic, TypeClass};
use serde::Deserialize;
pub use setting::{BadProperty, Setting, SettingValue, check_properties};
pub use surface::{
    Action, Condition, Entry, EntryFault, Finding, HiddenColumn, Listing, MetadataTable, Offer,
    Property, PropertyKind, Refusal, Routine, RoutineKind, Store, Subject, SubjectColumn, Surface,
    Transform, TypePattern, quantity,
};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Profile {
    /// Its `connector.name`.
    pub name: String,
    /// What a message calls the source.
    pub title: String,
    /// The first Trino release without it.
    pub removed_in: Option<u32>,
    /// The catalog property that names a connector whose facts apply after this one's own.
    pub proxy_property: Option<String>,
    #[serde(default)]
    pub pushdown: PushdownFacts,
    pub surface: Surface,
}

/// How a fact is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// Seen on a running Trino.
    Engine,
    Source,
    Documentation,
    /// No public source settles it.
    Unsettled,
}

impl Evidence {
    pub fn name(self) -> &'static str {
        match self {
            Evidence::Engine => "engine",
            Evidence::Source => "source",
            Evidence::Documentation => "documentation",
            Evidence::Unsettled => "unsettled",
        }
    }
}

const PROFILES: [(&str, &str); 22] = files!("": "bigquery" "clickhouse" "delta_lake" "elasticsearch" "faker"
    "greenplum" "hive" "iceberg" "kudu" "mariadb" "mongodb" "mysql" "oracle" "phoenix5" "pinot" "postgresql" "redshift"
    "sap_hana" "snowflake" "sqlserver" "trino_thrift" "warp_speed");

/// Pushdown facts that several connectors share.
const FAMILIES: [(&str, &str); 1] = files!("families/": "jdbc");

/// The profile for a `connector.name`. It may be one that only older releases take.
pub fn profile(connector: &str) -> Option<&'static Profile> {
    static PARSED: [OnceLock<Profile>; PROFILES.len()] =
        [const { OnceLock::new() }; PROFILES.len()];
    let position = |wanted: &str| PROFILES.iter().position(|(name, _)| *name == wanted);
    let index = position(connector).or_else(|| position(&names::current_connector(connector)))?;
    Some(PARSED[index].get_or_init(|| {
        let mut profile: Profile = parse(PROFILES[index]);
        if let Some(family) = FAMILIES
            .into_iter()
            .find(|(name, _)| profile.pushdown.family.as_deref() == Some(name))
        {
            profile.pushdown.inherit(parse(family));
        }
        profile
    }))
}

/// Every profile, by name.
pub fn profiles() -> impl Iterator<Item = &'static Profile> {
    PROFILES.iter().filter_map(|(name, _)| profile(name))
}

fn parse<T: serde::de::DeserializeOwned>((name, text): (&str, &str)) -> T {
    toml::from_str(text)
        .unwrap_or_else(|error| panic!("the built-in profile `{name}` is malformed: {error}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_profile_parses_under_its_own_name() {
        for (name, _) in PROFILES {
            assert_eq!(profile(name).unwrap().name, name);
        }
        assert_eq!(profile("sap-hana").unwrap().name, "sap_hana");
        assert!(profile("memory").is_none());
    }

    #[test]
    fn rules_name_only_settings_and_subjects_that_exist() {
        for profile in profiles() {
            let facts = &profile.pushdown;
            assert!(
                facts
                    .family
                    .iter()
                    .all(|family| FAMILIES.iter().any(|(name, _)| name == family))
            );
            for (topic, rule) in facts.all_rules() {
                for (key, _) in rule.conditions() {
                    assert!(
                        facts.setting(key).is_some(),
                        "{}: no setting `{key}`",
                        profile.name
                    );
                }
                for subject in &rule.on {
                    assert!(
                        topic.has_subject(subject),
                        "{}: `{subject}` is no subject of {topic:?}",
                        profile.name
                    );
                }
                assert_eq!(
                    rule.verdict == Outcome::Unknown,
                    rule.evidence == Evidence::Unsettled,
                    "{rule:?}"
                );
            }
        }
    }
}
