//! Which rules run on which paths.

use std::collections::BTreeMap;
use std::path::Path;

use lint::LintSettings;
use semantics::Severity;

use super::file::{Level, LintSection, Severities, Text};
use super::globs;
use super::source::Source;
use crate::Error;
use crate::glob::Glob;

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
        for group in lint::GROUPS.iter().filter(|group| self.severity.contains_key(group.name)) {
            settings.severity.retain(|name, _| group.rules.iter().all(|rule| rule.name != name));
        }
        settings.severity.extend(self.severity.clone());
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lints {
    base: LintLayer,
    overrides: Vec<(Vec<Glob>, LintLayer)>,
}

impl Lints {
    pub(super) fn new(source: &Source, section: &LintSection) -> Result<Lints, Error> {
        let base = layer(source, &section.select, &section.ignore, &section.severity)?;
        let mut overrides = Vec::new();
        for entry in &section.overrides {
            overrides
                .push((globs(source, &entry.paths)?, layer(source, &entry.select, &entry.ignore, &entry.severity)?));
        }
        Ok(Lints { base, overrides })
    }

    pub(crate) fn settings(&self, path: &Path) -> LintSettings {
        let mut settings = LintSettings::default();
        self.base.apply(&mut settings);
        for (_, layer) in self.overrides.iter().filter(|(globs, _)| globs.iter().any(|glob| glob.covers(path))) {
            layer.apply(&mut settings);
        }
        settings
    }
}

fn layer(source: &Source, select: &[Text], ignore: &[Text], severities: &Severities) -> Result<LintLayer, Error> {
    let selector = |name: &Text| match lint::validate_selector(name.get_ref()) {
        Ok(()) => Ok(name.get_ref().clone()),
        Err(error) => Err(source.error(name, error)),
    };
    let severity = |(written, level): (&Text, &toml::Spanned<Level>)| {
        let name = selector(written)?;
        if lint::rules().all(|rule| rule.name != name) && lint::GROUPS.iter().all(|group| group.name != name) {
            return Err(source.error(written, "only a rule or a group of rules takes a severity"));
        }
        let severity = match level.get_ref() {
            Level::Hint => Severity::Hint,
            Level::Info => Severity::Info,
            Level::Warning => Severity::Warning,
            Level::Error => {
                return Err(source.error(level, "`error` is kept for what Trino refuses; `warning` also fails a run"));
            }
        };
        Ok((name, severity))
    };
    Ok(LintLayer {
        select: select.iter().map(selector).collect::<Result<_, _>>()?,
        ignore: ignore.iter().map(selector).collect::<Result<_, _>>()?,
        severity: severities.iter().map(severity).collect::<Result<_, _>>()?,
    })
}
