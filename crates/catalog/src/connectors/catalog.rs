//! A profile as it applies to one catalog in one session.

use super::{Collation, Outcome, Profile, Question, Rule, Setting, SettingValue, Topic, profile};
use crate::{CatalogSettings, Dialect, Properties, PropertyValue, Settings, Table, TableName};

#[derive(Clone, Copy, Debug)]
pub struct Connector<'a> {
    pub profile: &'static Profile,
    /// The connector that it stands in front of.
    pub proxied: Option<&'static Profile>,
    pub catalog: &'a str,
    settings: &'a CatalogSettings,
    session: &'a Properties,
    version: u32,
}

impl<'a> Connector<'a> {
    /// `None` if the catalog is not known or its connector has no profile.
    pub fn of(
        settings: &'a Settings,
        session: &'a Properties,
        catalog: &str,
    ) -> Option<Connector<'a>> {
        let (catalog, own) = settings.catalogs.get_key_value(catalog)?;
        let outer = profile(&own.connector)?;
        let proxied = match &outer.proxy_property {
            Some(key) => Some(profile(own.properties.get(key)?.as_deref()?.trim())?),
            None => None,
        };
        Some(Connector {
            profile: outer,
            proxied,
            catalog,
            settings: own,
            session,
            version: settings.trino_version,
        })
    }

    /// As it applies to one table. Of other engines, we know only that Athena prunes partitions as Trino does.
    pub fn for_table(self, dialect: Dialect, table: &Table) -> Option<Connector<'a>> {
        match (dialect, table.properties.get("table_type")) {
            (Dialect::Trino, _) => Some(self),
            (Dialect::Athena, Some(PropertyValue::Text(format))) => Some(Connector {
                profile: profile(&format.to_lowercase())?,
                ..self
            }),
            (Dialect::Athena, None) => self
                .profile
                .pushdown
                .partition_property
                .is_some()
                .then_some(self),
            _ => None,
        }
    }

    /// The profile that describes its tables.
    pub fn storage(self) -> &'static Profile {
        self.proxied.unwrap_or(self.profile)
    }

    fn profiles(self) -> impl Iterator<Item = &'static Profile> {
        [self.profile].into_iter().chain(self.proxied)
    }

    pub(super) fn settings(self) -> impl Iterator<Item = &'static Setting> {
        self.profiles()
            .flat_map(|profile| &profile.pushdown.settings)
    }

    pub fn setting(self, key: &str) -> Option<&'static Setting> {
        self.profiles()
            .find_map(|profile| profile.pushdown.setting(key))
    }

    /// `None` if there is no such setting, or its value is not known.
    pub fn value(self, key: &str) -> Option<SettingValue> {
        let setting = self.setting(key)?;
        if setting.since.is_some_and(|since| self.version < since) {
            return Some(setting.default.clone());
        }
        let is_named = |name: &str| {
            name.split_once('.') == setting.session.as_deref().map(|it| (self.catalog, it))
        };
        match self
            .session
            .iter()
            .find(|(name, _)| setting.session.is_some() && is_named(name))
        {
            Some((_, PropertyValue::Boolean(value))) => setting.parse(&value.to_string()).ok(),
            Some((_, PropertyValue::Number(text))) => setting.parse(text).ok(),
            Some((_, PropertyValue::Text(text))) => setting.parse(text).ok(),
            Some((_, PropertyValue::Array(items))) => {
                let texts = items.iter().map(|item| {
                    if let PropertyValue::Text(it) = item {
                        Some(&**it)
                    } else {
                        None
                    }
                });
                setting
                    .parse(&texts.collect::<Option<Vec<_>>>()?.join(","))
                    .ok()
            }
            Some(_) => None,
            None => match setting
                .property
                .as_ref()
                .and_then(|key| self.settings.property(key))
            {
                Some((_, text)) => setting.parse(text?).ok(),
                None => Some(setting.default.clone()),
            },
        }
    }

    /// The outcome, and the rule that gives it. What no rule covers is not pushed.
    pub fn ask(self, question: Question<'_>) -> (Outcome, Option<&'static Rule>) {
        let (outcome, rule) = self.ask_rules(question);
        match self.is_switched_on(question.topic) {
            _ if outcome == Outcome::None => (outcome, rule),
            Some(true) => (outcome, rule),
            Some(false) => (Outcome::None, None),
            None => (Outcome::Unknown, None),
        }
    }

    fn ask_rules(self, question: Question<'_>) -> (Outcome, Option<&'static Rule>) {
        for rule in self.rules_for(question) {
            match self.holds(rule) {
                Some(true) => return (rule.verdict, Some(rule)),
                Some(false) => {}
                None => return (Outcome::Unknown, None),
            }
        }
        (Outcome::None, None)
    }

    fn is_switched_on(self, topic: Topic) -> Option<bool> {
        self.setting(topic.key())
            .map_or(Some(true), |_| self.has_value(topic.key(), "true"))
    }

    /// Whether it takes over anything of a topic, under some setting.
    pub fn offers(self, topic: Topic) -> bool {
        let mut rules = self
            .profiles()
            .flat_map(|profile| profile.pushdown.rules(topic));
        rules.any(|rule| rule.verdict != Outcome::None && rule.holds_in(self.version))
    }

    /// As the configuration declares it.
    pub fn collation(self, table: &TableName, column: &str) -> Collation {
        let parts = [&*table.schema, &table.table, column];
        let fitting = self
            .settings
            .collations
            .iter()
            .filter(|(pattern, _)| names(pattern, &parts));
        fitting
            .min_by_key(|(pattern, _)| pattern.matches('*').count())
            .map_or(Collation::default(), |(_, it)| *it)
    }

    /// Whether the configuration says that the database has a primary key on a table.
    pub fn declares_primary_key(self, table: &TableName) -> bool {
        self.settings
            .primary_keys
            .iter()
            .any(|pattern| names(pattern, &[&table.schema, &table.table]))
    }

    /// A setting and the value of it that would have the source enforce what is asked.
    pub fn remedy(self, question: Question<'_>) -> Option<(&'static Setting, &'static str)> {
        if self.is_switched_on(question.topic) == Some(false)
            && self.ask_rules(question).0 != Outcome::None
        {
            return Some((self.setting(question.topic.key())?, "true"));
        }
        let mut rules = self
            .rules_for(question)
            .take_while(|rule| self.holds(rule) == Some(false));
        let rule = rules.find(|rule| rule.verdict == Outcome::Enforced)?;
        let (key, value) = rule
            .conditions()
            .find(|(key, value)| self.has_value(key, value) == Some(false))?;
        Some((self.setting(key)?, value))
    }

    fn rules_for(self, question: Question<'_>) -> impl Iterator<Item = &'static Rule> {
        let rules = self
            .profiles()
            .flat_map(move |profile| profile.pushdown.rules(question.topic));
        rules.filter(move |rule| rule.fits(&question) && rule.holds_in(self.version))
    }

    fn holds(self, rule: &Rule) -> Option<bool> {
        rule.conditions().try_fold(true, |all, (key, value)| {
            Some(all && self.has_value(key, value)?)
        })
    }

    fn has_value(self, key: &str, value: &str) -> Option<bool> {
        Some(self.value(key)?.to_string() == value)
    }
}

/// Whether a dotted name, in which `*` stands for any one part, has these parts.
fn names(pattern: &str, parts: &[&str]) -> bool {
    pattern
        .split('.')
        .zip(parts)
        .all(|(wanted, part)| wanted == "*" || wanted == *part)
}
