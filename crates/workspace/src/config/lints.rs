//! Which rules run on which paths.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use lint::{HOUSE, HouseRule, LintSettings};
use rewrite::Pattern;
use semantics::Severity;

use super::file::{HouseRuleSection, Level, LintSection, Severities, Text};
use super::globs;
use super::source::Source;
use crate::Error;
use crate::glob::ByPath;

/// One step from the default settings to those of a file: `[lint]`, an override, or the command line.
#[derive(Clone, Debug, Default)]
pub struct LintLayer {
    /// If not empty, it replaces all that was selected and ignored before.
    pub select: Vec<String>,
    pub ignore: Vec<String>,
    pub severity: BTreeMap<String, Severity>,
}

impl LintLayer {
    pub fn apply(&self, settings: &mut LintSettings) {
        if !self.select.is_empty() {
            settings.select.clone_from(&self.select);
            settings.ignore.clear();
        }
        settings.ignore.extend_from_slice(&self.ignore);
        // A rule's own severity would otherwise outlast a later one for its group.
        for group in lint::GROUPS
            .iter()
            .filter(|group| self.severity.contains_key(group.name))
        {
            settings
                .severity
                .retain(|name, _| group.rules.iter().all(|rule| rule.name != name));
        }
        if self.severity.contains_key(HOUSE) {
            settings
                .severity
                .retain(|name, _| settings.house_rules.iter().all(|rule| rule.name != name));
        }
        settings.severity.extend(self.severity.clone());
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lints {
    base: LintLayer,
    overrides: ByPath<LintLayer>,
    house_rules: Arc<[Arc<HouseRule>]>,
}

impl Lints {
    pub(super) fn new(source: &Source, section: &LintSection) -> Result<Lints, Error> {
        let mut house_rules = Vec::new();
        for entry in &section.rules {
            house_rules.push(Arc::new(house_rule(source, entry, &house_rules)?));
        }
        let layer =
            |select, ignore, severities| layer(source, select, ignore, severities, &house_rules);
        let base = layer(&section.select, &section.ignore, &section.severity)?;
        let mut overrides = Vec::new();
        for entry in &section.overrides {
            overrides.push((
                globs(source, &entry.paths)?,
                layer(&entry.select, &entry.ignore, &entry.severity)?,
            ));
        }
        Ok(Lints {
            base,
            overrides: overrides.into_iter().collect(),
            house_rules: house_rules.into(),
        })
    }

    pub(crate) fn settings(&self, path: &Path) -> LintSettings {
        let mut settings = LintSettings {
            house_rules: self.house_rules.clone(),
            ..LintSettings::default()
        };
        self.base.apply(&mut settings);
        for layer in self.overrides.covering(path) {
            layer.apply(&mut settings);
        }
        settings
    }
}

fn house_rule(
    source: &Source,
    entry: &HouseRuleSection,
    earlier: &[Arc<HouseRule>],
) -> Result<HouseRule, Error> {
    let name = HouseRule::checked_name(entry.name.get_ref())
        .map_err(|message| source.error(&entry.name, message))?;
    if earlier.iter().any(|rule| rule.name == name) {
        return Err(source.error(&entry.name, "another rule has this name"));
    }
    if entry.message.get_ref().trim().is_empty() {
        return Err(source.error(&entry.message, "a message cannot be empty"));
    }
    let replacement = entry.replacement.as_ref();
    let pattern = Pattern::new(
        entry.pattern.get_ref(),
        replacement.map(|it| &**it.get_ref()),
    )
    .map_err(|error| {
        let written = replacement
            .filter(|_| error.is_in_replacement)
            .unwrap_or(&entry.pattern);
        Error {
            underlined: Some(error.underlined(written.get_ref()).into()),
            ..source.error(written, &error)
        }
    })?;
    let severity = entry
        .severity
        .as_ref()
        .map_or(Ok(Severity::Warning), |level| severity(source, level))?;
    Ok(HouseRule {
        name,
        pattern,
        message: entry.message.get_ref().trim().into(),
        severity,
        is_safe: entry.safe,
    })
}

fn severity(source: &Source, level: &toml::Spanned<Level>) -> Result<Severity, Error> {
    match level.get_ref() {
        Level::Hint => Ok(Severity::Hint),
        Level::Info => Ok(Severity::Info),
        Level::Warning => Ok(Severity::Warning),
        Level::Error => Err(source.error(
            level,
            "`error` is kept for what Trino refuses; `warning` also fails a run",
        )),
    }
}

fn layer(
    source: &Source,
    select: &[Text],
    ignore: &[Text],
    severities: &Severities,
    house_rules: &[Arc<HouseRule>],
) -> Result<LintLayer, Error> {
    let selector = |name: &Text| match lint::validate_selector(name.get_ref(), house_rules) {
        Ok(()) => Ok(name.get_ref().clone()),
        Err(error) => Err(source.error(name, error)),
    };
    let severity = |(written, level): (&Text, &toml::Spanned<Level>)| {
        let name = selector(written)?;
        let mut rules = lint::rules()
            .map(|rule| rule.name)
            .chain(house_rules.iter().map(|rule| rule.name));
        if rules.all(|rule| rule != name)
            && lint::GROUPS.iter().all(|group| group.name != name)
            && name != HOUSE
        {
            return Err(source.error(written, "only a rule or a group of rules takes a severity"));
        }
        Ok((name, severity(source, level)?))
    };
    Ok(LintLayer {
        select: select.iter().map(selector).collect::<Result<_, _>>()?,
        ignore: ignore.iter().map(selector).collect::<Result<_, _>>()?,
        severity: severities.iter().map(severity).collect::<Result<_, _>>()?,
    })
}
