//! Which of the rules that are built in are to run.

use std::sync::{Arc, OnceLock};

use catalog::Dialect;

use crate::rules::{grouped_rules, holds_in};
use crate::settings::rule_selectors;
use crate::{Group, LintSettings, Rule};

/// A flag for each rule, in the order of [`crate::rules()`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(crate) struct RuleSet(Arc<[bool]>);

impl RuleSet {
    pub fn new(settings: &LintSettings, dialect: Dialect) -> RuleSet {
        // Nearly every file asks for one of these.
        static DEFAULTS: [OnceLock<RuleSet>; 1 + Dialect::OTHERS.len()] =
            [const { OnceLock::new() }; _];
        let select = || {
            let is_enabled = grouped_rules().map(|(group, rule)| {
                holds_in(dialect, group, rule) && settings.enables(rule_selectors(group.name, rule))
            });
            RuleSet(is_enabled.collect())
        };
        if settings.select.is_empty() && settings.ignore.is_empty() {
            DEFAULTS[dialect as usize].get_or_init(select).clone()
        } else {
            select()
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.grouped_rules().any(|(_, rule)| rule.name == name)
    }

    pub fn grouped_rules(&self) -> impl Iterator<Item = (&'static Group, &'static Rule)> {
        grouped_rules()
            .zip(self.0.iter())
            .filter(|(_, is_enabled)| **is_enabled)
            .map(|(grouped, _)| grouped)
    }
}
