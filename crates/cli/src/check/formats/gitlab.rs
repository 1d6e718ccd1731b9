//! The entries of GitLab's code quality report.

use semantics::{Diagnostic, Severity};
use serde_json::json;

use super::{Checked, phrase};

pub(super) fn entries(file: &Checked<'_>) -> Vec<String> {
    let entry = |(diagnostic, fingerprint): (&Diagnostic, String)| {
        let severity = match diagnostic.severity {
            Severity::Error => "critical",
            Severity::Warning => "major",
            Severity::Info => "minor",
            Severity::Hint => "info",
        };
        let (start, end) = file.span(diagnostic.range);
        json!({
            "description": format!("{}: {}", diagnostic.code, phrase(&diagnostic.message)),
            "check_name": diagnostic.code,
            "fingerprint": fingerprint,
            "severity": severity,
            "location": {"path": file.path, "lines": {"begin": start.line, "end": end.line}},
        })
    };
    file.found
        .iter()
        .zip(file.fingerprints())
        .map(|it| entry(it).to_string())
        .collect()
}
