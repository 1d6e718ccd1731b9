//! `check --statistics`: how much was analysed, and how often each rule found something.

use std::collections::BTreeMap;

use semantics::{Coverage, Skipped};
use serde_json::json;

use super::Report;

#[derive(Default)]
pub struct Statistics {
    full: usize,
    partial: usize,
    skipped: BTreeMap<Skipped, usize>,
    /// By code and severity.
    findings: BTreeMap<(&'static str, &'static str), usize>,
}

impl Statistics {
    pub fn of(reports: &[Report]) -> Statistics {
        let mut all = Statistics::default();
        for coverage in reports.iter().filter_map(|report| report.coverage) {
            match coverage {
                Coverage::Full => all.full += 1,
                Coverage::Partial => all.partial += 1,
                Coverage::None(reason) => *all.skipped.entry(reason).or_default() += 1,
            }
        }
        for (code, severity) in reports.iter().flat_map(|report| &report.codes) {
            *all.findings.entry((code, severity.name())).or_default() += 1;
        }
        all
    }

    fn by_count(&self) -> Vec<(usize, &str, &str)> {
        let mut rows: Vec<_> = self
            .findings
            .iter()
            .map(|((code, severity), count)| (*count, *code, *severity))
            .collect();
        rows.sort_by_key(|(count, ..)| std::cmp::Reverse(*count));
        rows
    }

    pub fn text(&self) -> String {
        let rows = self
            .by_count()
            .into_iter()
            .map(|(count, code, severity)| format!("{count:>6}  {severity:<8} {code}\n"));
        let reasons: Vec<String> = self
            .skipped
            .iter()
            .map(|(reason, count)| format!("{count} {}", names(*reason).1))
            .collect();
        let reasons = if reasons.is_empty() {
            String::new()
        } else {
            format!(" ({})", reasons.join(", "))
        };
        let full = self.full;
        let partial = self.partial;
        let skipped = self.skipped.values().sum::<usize>();
        rows.collect::<String>()
            + &format!(
                "Files analysed: {full} in full, {partial} in part, {skipped} not at all{reasons}.\n"
            )
    }

    pub fn json(&self) -> String {
        let reasons: BTreeMap<&str, usize> = self
            .skipped
            .iter()
            .map(|(reason, count)| (names(*reason).0, *count))
            .collect();
        let row =
            |(count, code, severity)| json!({"code": code, "severity": severity, "count": count});
        let report = json!({
            "files": {"full": self.full, "partial": self.partial, "none": self.skipped.values().sum::<usize>()},
            "skipped": reasons,
            "findings": self.by_count().into_iter().map(row).collect::<Vec<_>>(),
        });
        format!("{report}\n")
    }
}

/// For a script, and for a person.
fn names(reason: Skipped) -> (&'static str, &'static str) {
    match reason {
        Skipped::Invalid => ("invalid", "with a template error"),
        Skipped::Unknown => ("unknown", "with too little known"),
        Skipped::Disabled => ("disabled", "disabled in dbt"),
        Skipped::Foreign => ("foreign", "for other engines"),
        Skipped::Macros => ("macros", "of macros"),
    }
}
