//! A connector's surface as it applies to one catalog in one session.

use std::sync::OnceLock;

use super::condition::Judge;
use super::{
    Action, Property, PropertyKind, Refusal, Routine, RoutineKind, Subject, SubjectColumn, Surface,
};
use crate::connectors::{Connector, Evidence, Profile, parse, profile};
use crate::{
    CatalogSettings, Dialect, Function, LATEST_TRINO_VERSION, Properties, PropertyValue, Settings,
};

/// Profiles with no pushdown part.
const PLAIN_PROFILES: [(&str, &str); 4] = files!("": "memory" "system" "tpcds" "tpch");

/// Facts that several connectors share. The first holds for all.
const FAMILIES: [(&str, &str); 3] = files!("families/": "engine" "jdbc_surface" "read_only");

fn any_profile(connector: &str) -> Option<&'static Profile> {
    static PARSED: [OnceLock<Profile>; PLAIN_PROFILES.len()] =
        [const { OnceLock::new() }; PLAIN_PROFILES.len()];
    match PLAIN_PROFILES
        .iter()
        .position(|(name, _)| *name == connector)
    {
        Some(index) => Some(PARSED[index].get_or_init(|| parse(PLAIN_PROFILES[index]))),
        None => profile(connector),
    }
}

impl Surface {
    /// Every profile, those with no pushdown part too.
    pub fn profiles() -> impl Iterator<Item = &'static Profile> {
        crate::connectors::profiles().chain(
            PLAIN_PROFILES
                .iter()
                .filter_map(|(name, _)| any_profile(name)),
        )
    }

    pub fn family(name: &str) -> Option<&'static Surface> {
        static PARSED: [OnceLock<Surface>; FAMILIES.len()] =
            [const { OnceLock::new() }; FAMILIES.len()];
        let index = FAMILIES.iter().position(|(own, _)| *own == name)?;
        Some(PARSED[index].get_or_init(|| parse(FAMILIES[index])))
    }

    /// The session properties that take no catalog, in any release.
    pub fn engine_properties() -> &'static [Property] {
        let engine = Surface::family(FAMILIES[0].0);
        engine
            .and_then(|engine| engine.properties.get(&PropertyKind::Session))
            .map_or(&[], Vec::as_slice)
    }
}

/// A reason for which the connector refuses a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// Trino's error name, in kebab case.
    pub code: &'static str,
    pub message: String,
    /// The index of the table's column that is at fault.
    pub column: Option<usize>,
    /// The property or argument that is at fault.
    pub property: Option<&'static str>,
    pub is_certain: bool,
    /// A vendor's build may accept it.
    pub varies: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Offer<'a> {
    pub profile: &'static Profile,
    proxied: Option<&'static Profile>,
    pub catalog: &'a str,
    own: Option<&'a CatalogSettings>,
    settings: &'a Settings,
    session: &'a Properties,
}

impl std::fmt::Display for Offer<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the `{}` connector", self.profile.name)
    }
}

impl<'a> Offer<'a> {
    /// `None` if the catalog is not known or its connector has no profile.
    pub fn of(settings: &'a Settings, session: &'a Properties, catalog: &str) -> Option<Offer<'a>> {
        let profile = any_profile(settings.connector(catalog)?)?;
        let own = settings.catalogs.get_key_value(catalog);
        // A built-in catalog has its connector's name.
        let catalog = own.map_or(profile.name.as_str(), |(name, _)| name);
        let own = own.map(|(_, own)| own);
        let proxied = match &profile.proxy_property {
            Some(key) => Some(any_profile(own?.properties.get(key)?.as_deref()?.trim())?),
            None => None,
        };
        Some(Offer {
            profile,
            proxied,
            catalog,
            own,
            settings,
            session,
        })
    }

    /// The profile that describes its tables.
    pub fn storage(self) -> &'static Profile {
        self.proxied.unwrap_or(self.profile)
    }

    /// The parts that apply, the most particular first.
    fn layers(self) -> impl Iterator<Item = &'static Surface> {
        let surfaces = [self.profile]
            .into_iter()
            .chain(self.proxied)
            .map(|profile| &profile.surface);
        surfaces.flat_map(|own| {
            [own]
                .into_iter()
                .chain(own.family.as_deref().and_then(Surface::family))
        })
    }

    pub fn all<T: 'static>(
        self,
        list: fn(&'static Surface) -> &'static Vec<T>,
    ) -> impl Iterator<Item = &'static T> {
        self.layers().flat_map(list)
    }

    pub fn is(self, flag: fn(&Surface) -> bool) -> bool {
        self.layers().any(flag)
    }

    pub fn text(
        self,
        field: fn(&'static Surface) -> &'static Option<String>,
    ) -> Option<&'static str> {
        self.layers().find_map(|surface| field(surface).as_deref())
    }

    fn last_release(self) -> u32 {
        self.profile
            .removed_in
            .map_or(LATEST_TRINO_VERSION, |removed| removed - 1)
    }

    /// The configured release or, after the connector's removal, the last one with it.
    pub fn release(self) -> u32 {
        self.profile
            .removed_in
            .map_or(u32::MAX, |removed| removed - 1)
            .min(self.settings.trino_version)
    }

    /// Whether the facts were checked on the very release that is configured.
    pub fn is_checked(self) -> bool {
        self.settings.dialect == Dialect::Trino && self.release() == self.last_release()
    }

    /// Whether a name that the profile lacks surely does not exist in Trino's own build.
    pub fn lists_everything(self) -> bool {
        self.is_checked() && !self.is(|surface| surface.is_open)
    }

    /// Whether no public source lists all the properties of a kind.
    pub fn has_unlisted(self, kind: PropertyKind) -> bool {
        // A proxy may add materialized views of its own.
        let is_own = kind == PropertyKind::MaterializedView && self.profile.surface.is_open;
        is_own || self.storage().surface.is_open
    }

    pub(super) fn has_arrived(self, since: Option<u32>) -> bool {
        since.is_none_or(|since| since <= self.release())
    }

    pub(super) fn declares_primary_key(self, table: &crate::TableName) -> bool {
        Connector::of(self.settings, self.session, self.catalog)
            .is_some_and(|it| it.declares_primary_key(table))
    }

    pub(super) fn knows_catalog_file(self) -> bool {
        self.settings.lists_every_catalog
    }

    /// The inner `None` is a value that only the cluster's environment gives.
    pub(super) fn catalog_value(self, key: &str) -> Option<Option<&'a str>> {
        Some(self.own?.property(key)?.1)
    }

    /// The catalog properties whose values are described, each under its key.
    pub(in crate::connectors) fn catalog_properties(
        self,
    ) -> impl Iterator<Item = (&'static str, &'static Property)> {
        let own = self.all(|surface| &surface.catalog_properties);
        let others = self
            .layers()
            .flat_map(|surface| surface.properties.values().flatten());
        own.map(|it| (it.name.as_str(), it))
            .chain(others.filter_map(|it| Some((it.configured_by.as_deref()?, it))))
    }

    /// The catalog properties that a refusal depends on.
    pub(in crate::connectors) fn tested_catalog_properties(
        self,
    ) -> impl Iterator<Item = &'static str> {
        let routines = self
            .layers()
            .flat_map(|surface| surface.routines.values().flatten());
        let refusals = self
            .all(|surface| &surface.refusals)
            .chain(routines.flat_map(|it| &it.refusals));
        refusals
            .flat_map(|it| &it.when)
            .filter_map(|it| it.catalog_property())
    }

    pub(super) fn session_value(self, name: &str) -> Option<&'a PropertyValue> {
        self.session
            .iter()
            .find(|(key, _)| key.split_once('.') == Some((self.catalog, name)))
            .map(|(_, value)| value)
    }

    /// The properties of a kind in any release.
    pub fn properties_ever(self, kind: PropertyKind) -> impl Iterator<Item = &'static Property> {
        self.layers().flat_map(move |surface| {
            let own = surface.properties.get(&kind);
            let shared = own.filter(|_| kind == PropertyKind::MaterializedView);
            own.into_iter()
                .chain(shared.and(surface.properties.get(&PropertyKind::Table)))
                .flatten()
        })
    }

    /// The properties of a kind that one part declares together.
    pub fn own_properties(self, kind: PropertyKind) -> &'static [Property] {
        self.layers()
            .find_map(|surface| surface.properties.get(&kind))
            .map_or(&[], Vec::as_slice)
    }

    pub fn properties(self, kind: PropertyKind) -> impl Iterator<Item = &'static Property> {
        let release = self.release();
        self.properties_ever(kind)
            .filter(move |property| property.exists_in(release))
    }

    pub fn property(self, kind: PropertyKind, name: &str) -> Option<&'static Property> {
        self.properties(kind).find(|property| property.name == name)
    }

    pub fn routines(self, kind: RoutineKind) -> impl Iterator<Item = &'static Routine> {
        let all = self
            .layers()
            .filter_map(move |surface| surface.routines.get(&kind))
            .flatten();
        all.filter(move |routine| self.has_arrived(routine.since))
    }

    /// The scalar functions in one of the catalog's schemas.
    pub fn functions(self, schema: &str) -> impl Iterator<Item = Function> {
        self.layers()
            .filter_map(move |surface| surface.functions.get(schema))
            .flatten()
            .filter_map(|it| it.parse().ok())
    }

    /// Why the connector refuses an action. A rule about a column, where the subject has none, is tried on each of the
    /// table's, whose types as written are `written` if they differ.
    pub fn refusals(
        self,
        action: Action,
        subject: Subject<'_>,
        written: &[crate::Type],
    ) -> Vec<Finding> {
        let lists = |list| self.all(list).any(|listed| *listed == action);
        if lists(|surface| &surface.refuses) && !lists(|surface| &surface.accepts) {
            let message = format!("{self} does not support {}", action.text());
            let is_certain = self.is_checked();
            return vec![Finding {
                code: "not-supported",
                message,
                column: None,
                property: None,
                is_certain,
                varies: false,
            }];
        }
        let shared = Surface::family(FAMILIES[0].0)
            .filter(|_| matches!(action, Action::CreateBranch | Action::UseBranch));
        let rules = self
            .layers()
            .chain(shared)
            .flat_map(|surface| &surface.refusals);
        self.apply(
            rules.filter(|rule| rule.on.contains(&action)),
            subject,
            written,
        )
    }

    pub fn routine_refusals(self, routine: &'static Routine, subject: Subject<'_>) -> Vec<Finding> {
        self.apply(routine.refusals.iter(), subject, &[])
    }

    fn apply(
        self,
        rules: impl Iterator<Item = &'static Refusal>,
        subject: Subject<'_>,
        written: &[crate::Type],
    ) -> Vec<Finding> {
        let mut findings = Vec::new();
        for rule in rules.filter(|rule| rule.evidence != Some(Evidence::Unsettled)) {
            if subject.column.is_some()
                || !rule
                    .when
                    .iter()
                    .any(|condition| condition.is_about_column())
            {
                findings.extend(self.finding(rule, subject, None));
                continue;
            }
            for (index, column) in subject
                .table
                .iter()
                .flat_map(|table| table.visible_columns())
                .enumerate()
            {
                let column = SubjectColumn {
                    written: written.get(index).unwrap_or(&column.ty),
                    ..column.into()
                };
                findings.extend(self.finding(
                    rule,
                    Subject {
                        column: Some(column),
                        ..subject
                    },
                    Some(index),
                ));
            }
        }
        findings
    }

    fn finding(
        self,
        rule: &'static Refusal,
        subject: Subject<'_>,
        column: Option<usize>,
    ) -> Option<Finding> {
        let judge = Judge::new(self, subject);
        judge.all(&rule.when).filter(|holds| *holds)?;
        // Names go in last, as they are the user's text.
        let message = rule.why.replace("{source}", &self.to_string());
        let message = match subject.column {
            Some(SubjectColumn {
                column, written, ..
            }) => {
                let ty = self
                    .unwritable_part(&column.ty)
                    .unwrap_or(written)
                    .to_string();
                let parts = message
                    .split("{column}")
                    .map(|part| part.replace("{type}", &ty));
                parts
                    .collect::<Vec<_>>()
                    .join(&format!("`{}`", column.name))
            }
            None => message,
        };
        Some(Finding {
            code: &rule.code,
            message,
            column,
            property: rule.when.first().and_then(|condition| condition.property()),
            is_certain: self.is_checked() && !judge.has_assumed.get(),
            varies: rule.varies,
        })
    }
}
