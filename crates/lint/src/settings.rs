//! Which rules run, and how severe their findings are.

use std::collections::BTreeMap;
use std::fmt;

use semantics::{ErrorCode, Severity};

use crate::{GROUPS, Rule, rules};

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
}

impl LintSettings {
    /// Whether the findings of a rule or an error are reported.
    pub fn is_enabled(&self, code: &str) -> bool {
        match find(code) {
            Some((group, rule)) => self.enables(code, group, rule.is_default),
            None => self.enables(code, ERRORS, true),
        }
    }

    pub(crate) fn enables(&self, code: &str, group: &str, is_default: bool) -> bool {
        let widening = [Some(code), Some(group), is_default.then_some(DEFAULT), Some(ALL)];
        let lists = |selectors: &[String], name| selectors.iter().any(|selector| selector == name);
        let verdict = widening.into_iter().flatten().find_map(|name| match lists(&self.ignore, name) {
            true => Some(false),
            false => lists(&self.select, name).then_some(true),
        });
        verdict.unwrap_or(is_default && self.select.is_empty())
    }

    pub(crate) fn severity_of(&self, code: &str) -> Option<Severity> {
        if self.severity.is_empty() {
            return None;
        }
        let (group, _) = find(code)?;
        let severity = self.severity.get(code).or_else(|| self.severity.get(group))?;
        Some((*severity).min(Severity::Warning))
    }
}

/// A rule and the name of its group.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static Rule)> {
    GROUPS.iter().find_map(|group| Some((group.name, group.rules.iter().find(|rule| rule.name == name)?)))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownSelector {
    pub name: String,
    pub nearest: Option<&'static str>,
}

impl fmt::Display for UnknownSelector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no rule, group or error is named `{}`", self.name)?;
        self.nearest.map_or(Ok(()), |nearest| write!(f, "; did you mean `{nearest}`?"))
    }
}

impl std::error::Error for UnknownSelector {}

pub fn validate_selector(name: &str) -> Result<(), UnknownSelector> {
    let selectors = || {
        let codes = rules().map(|rule| rule.name).chain(ErrorCode::ALL.iter().map(|code| code.name()));
        codes.chain(GROUPS.iter().map(|group| group.name)).chain([ALL, DEFAULT, ERRORS])
    };
    if selectors().any(|selector| selector == name) {
        return Ok(());
    }
    let nearest = semantics::nearest(name, selectors());
    Err(UnknownSelector { name: name.to_owned(), nearest })
}
