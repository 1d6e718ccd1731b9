//! JUnit XML: a suite for each file, and a test case for each finding.

use std::fmt::Write;

use quick_xml::escape::escape;
use semantics::Severity;

use super::super::Report;
use super::{Checked, phrase, with_help};
use crate::terminal::harmless;

pub(super) fn suite(file: &Checked<'_>) -> String {
    let path = xml(&harmless(file.path));
    let counts = counts([file.found.iter().map(|it| it.severity)]);
    let mut suite = format!("  <testsuite name=\"{path}\" {counts}>\n");
    if file.found.is_empty() {
        _ = writeln!(
            suite,
            r#"    <testcase name="{path}" classname="{path}" file="{path}" time="0"/>"#
        );
    }
    for diagnostic in file.found {
        let (code, start) = (
            xml(diagnostic.code),
            file.lines.position(diagnostic.range.start()),
        );
        let (line, place) = (start.line, format!("{}:{}", start.line, start.column));
        let (severity, message) = (
            diagnostic.severity.name(),
            xml(&phrase(&diagnostic.message)),
        );
        let details = format!(
            "{path}:{place}: {severity}[{code}]: {}",
            xml(&with_help(diagnostic))
        );
        let outcome = match fails(diagnostic.severity) {
            true => {
                format!(r#"<failure type="{severity}" message="{message}">{details}</failure>"#)
            }
            false => format!("<system-out>{details}</system-out>"),
        };
        let case = format!(
            r#"name="{code} at {place}" classname="{path}" file="{path}" line="{line}" time="0""#
        );
        _ = writeln!(suite, "    <testcase {case}>{outcome}</testcase>");
    }
    suite + "  </testsuite>\n"
}

/// What stands before and after the suites.
pub(super) fn frame(reports: &[Report]) -> (String, String) {
    let counts = counts(
        reports
            .iter()
            .map(|report| report.codes.iter().map(|(_, severity)| *severity)),
    );
    let head = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"sql-lsp\" {counts}>\n"
    );
    (head, "</testsuites>\n".into())
}

/// A clean file counts as one test.
fn counts(files: impl IntoIterator<Item = impl ExactSizeIterator<Item = Severity>>) -> String {
    let (mut tests, mut failures) = (0, 0);
    for severities in files {
        tests += severities.len().max(1);
        failures += severities.filter(|it| fails(*it)).count();
    }
    format!(r#"tests="{tests}" failures="{failures}" errors="0" time="0""#)
}

fn fails(severity: Severity) -> bool {
    severity >= Severity::Warning
}

/// For text with no control characters. XML has no way to write the last two of the basic plane either.
fn xml(text: &str) -> String {
    escape(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
