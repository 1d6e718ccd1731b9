//! Which rules run, and how severe their findings are.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use semantics::{ErrorCode, Severity};

use crate::{GROUPS, HOUSE, HouseRule, Rule, rules};

const ALL: &str = "all";
const DEFAULT: &str = "default";
const ERRORS: &str = "errors";

/// A selector is the name of a rule, an error or a group, or one of `errors`, `default` and `all`.
///
/// The narrowest selector that covers a rule decides. Between equals, `ignore` wins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LintSettings {
    /// Empty means `default`.
    pub select: Vec<String>,
    pub ignore: Vec<String>,
    /// By rule or group. It does not apply to errors, and cannot make one.
    pub severity: BTreeMap<String, Severity>,
    pub house_rules: Arc<[Arc<HouseRule>]>,
    /// Each file is checked once, so what is worked out about it is not kept.
    pub is_single_run: bool,
    /// Leaves most fixes of hints unverified, and the findings as they are. It is for a single run that neither shows
    /// nor applies them.
    pub skims_hints: bool,
}

impl LintSettings {
    /// Whether the findings of a rule or an error are reported.
    pub fn is_enabled(&self, code: &str) -> bool {
        self.enables(self.covering_selectors(code))
    }

    pub fn is_house_rule(&self, code: &str) -> bool {
        self.house_rules.iter().any(|rule| rule.name == code)
    }

    pub(crate) fn covering_selectors<'a>(&self, code: &'a str) -> Selectors<'a> {
        let group = if self.is_house_rule(code) {
            HOUSE
        } else {
            ERRORS
        };
        find(code).map_or([code, group, DEFAULT, ALL].map(Some), |(group, rule)| {
            rule_selectors(group, rule)
        })
    }

    pub(crate) fn enables(&self, widening: Selectors<'_>) -> bool {
        let lists = |selectors: &[String], name| selectors.iter().any(|selector| selector == name);
        let verdict =
            widening
                .into_iter()
                .flatten()
                .find_map(|name| match lists(&self.ignore, name) {
                    true => Some(false),
                    false => lists(&self.select, name).then_some(true),
                });
        verdict.unwrap_or(widening.contains(&Some(DEFAULT)) && self.select.is_empty())
    }

    pub(crate) fn severity_of(&self, code: &str) -> Option<Severity> {
        if self.severity.is_empty() {
            return None;
        }
        let group = if self.is_house_rule(code) {
            HOUSE
        } else {
            find(code)
                .filter(|(_, rule)| rule.severity != Severity::Error)?
                .0
        };
        let severity = self
            .severity
            .get(code)
            .or_else(|| self.severity.get(group))?;
        Some((*severity).min(Severity::Warning))
    }
}

/// The selectors that cover a rule or an error, narrowest first.
type Selectors<'a> = [Option<&'a str>; 4];

pub(crate) fn rule_selectors(group: &'static str, rule: &Rule) -> Selectors<'static> {
    [
        Some(rule.name),
        Some(group),
        rule.is_default.then_some(DEFAULT),
        Some(ALL),
    ]
}

/// A rule and the name of its group.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static Rule)> {
    rules::find_rule(name).map(|(group, rule)| (group.name, rule))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSelector {
    pub name: String,
    pub nearest: Option<&'static str>,
}

impl fmt::Display for UnknownSelector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no rule, group or error is named `{}`", self.name)?;
        self.nearest
            .map_or(Ok(()), |nearest| write!(f, "; did you mean `{nearest}`?"))
    }
}

impl std::error::Error for UnknownSelector {}

pub fn validate_selector(
    name: &str,
    house_rules: &[Arc<HouseRule>],
) -> Result<(), UnknownSelector> {
    let selectors = || {
        let codes = rules()
            .map(|rule| rule.name)
            .chain(ErrorCode::ALL.iter().map(|code| code.name()));
        let codes = codes.chain(house_rules.iter().map(|rule| rule.name));
        codes
            .chain(GROUPS.iter().map(|group| group.name))
            .chain([ALL, DEFAULT, ERRORS, HOUSE])
    };
    if selectors().any(|selector| selector == name) {
        return Ok(());
    }
    let nearest = semantics::nearest(name, selectors());
    Err(UnknownSelector {
        name: name.to_owned(),
        nearest,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_narrowest_selector_decides() {
        let enabled = |select: &[&str], ignore: &[&str]| {
            let names = |list: &[&str]| list.iter().map(|it| it.to_string()).collect();
            let settings = LintSettings {
                select: names(select),
                ignore: names(ignore),
                ..LintSettings::default()
            };
            ["type-mismatch", "zero-index", "limit-without-order"]
                .map(|code| settings.is_enabled(code))
        };
        assert_eq!(enabled(&[], &[]), [true, true, false]);
        assert_eq!(enabled(&[], &["errors"]), [false, true, false]);
        assert_eq!(
            enabled(&["correctness"], &["zero-index"]),
            [false, false, true]
        );
        assert_eq!(
            enabled(&["default", "zero-index"], &["correctness"]),
            [true, true, false]
        );
        assert_eq!(enabled(&["all"], &["all"]), [false, false, false]);
    }

    #[test]
    fn a_severity_never_makes_or_unmakes_an_error() {
        let severity = [
            ("correctness", Severity::Error),
            ("zero-index", Severity::Hint),
            ("type-mismatch", Severity::Hint),
        ];
        let settings = LintSettings {
            severity: severity.map(|(name, it)| (name.into(), it)).into(),
            ..LintSettings::default()
        };
        let found =
            ["missing-where", "zero-index", "type-mismatch"].map(|code| settings.severity_of(code));
        assert_eq!(found, [Some(Severity::Warning), Some(Severity::Hint), None]);
    }
}
