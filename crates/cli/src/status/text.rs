//! The report, for a person.

use std::collections::BTreeMap;

use semantics::ColumnCount;

use super::{Place, Report};
use crate::terminal::{count, harmless};

/// The JSON has every entry.
const MAX_ROWS: usize = 20;
const MAX_PATHS_PER_REASON: usize = 3;
const MAX_RELATIONS: usize = 10;

pub(super) fn of(report: &Report) -> String {
    let files = &report.files;
    let columns = ColumnCount {
        checked: report.columns.checked,
        total: report.columns.total,
    };
    let mut lines = vec![format!(
        "Files: {} checked, {} for other engines, {} passed over.",
        files.checked,
        files.foreign,
        files.passed_over.len()
    )];
    if columns.total > 0 {
        lines.push(format!(
            "Column references checked: {}% ({} of {}).",
            columns.percent(),
            columns.checked,
            columns.total
        ));
    }
    let mut section = |title: &str, rows: Vec<String>, limit: usize| {
        if !rows.is_empty() {
            lines.extend([String::new(), title.to_owned()]);
            lines.extend(rows.iter().take(limit).map(|row| format!("  {row}")));
            lines
                .extend((rows.len() > limit).then(|| format!("  and {} more", rows.len() - limit)));
        }
    };
    section("Engines, by folder", places(&report.folders), usize::MAX);
    section(
        "Files that differ from their folder",
        places(&report.exceptions),
        MAX_ROWS,
    );
    section("Passed over", passed_over(report), MAX_ROWS);
    let unknown = report
        .unknown
        .iter()
        .map(|it| format!("{:>6}  {}", it.references, it.relation));
    section(
        "Unknown relations, by the references that they hide",
        unknown.collect(),
        MAX_RELATIONS,
    );
    section(
        "What would help",
        report
            .advice
            .iter()
            .map(|step| format!("- {step}"))
            .collect(),
        usize::MAX,
    );
    lines
        .iter()
        .map(|line| format!("{}\n", harmless(line)))
        .collect()
}

fn places(places: &[Place]) -> Vec<String> {
    let width = places
        .iter()
        .map(|it| it.path.chars().count())
        .max()
        .unwrap_or(0);
    places
        .iter()
        .map(|it| format!("{:width$}  {:10}  {}", it.path, it.engine, it.evidence))
        .collect()
}

fn passed_over(report: &Report) -> Vec<String> {
    let mut by_reason: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for entry in &report.files.passed_over {
        by_reason
            .entry(&entry.reason)
            .or_default()
            .push(&entry.path);
    }
    let row =
        |(reason, paths): (&str, Vec<&str>)| match paths.split_at_checked(MAX_PATHS_PER_REASON) {
            Some((first, more @ [_, ..])) => format!(
                "{} and {}: {reason}",
                first.join(", "),
                count(more.len(), "other", "others")
            ),
            _ => format!("{}: {reason}", paths.join(", ")),
        };
    by_reason.into_iter().map(row).collect()
}
