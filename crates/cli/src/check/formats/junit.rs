//! JUnit XML: a suite for each file, and a test case for each finding.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use semantics::{Diagnostic, Severity};

use super::{Checked, phrase, with_help};
use crate::terminal::harmless;

/// A clean file counts as one test.
pub(super) fn suite(file: &Checked<'_>) -> TestSuite {
    let path = writable(&harmless(file.path));
    let mut cases: Vec<TestCase> = file.found.iter().map(|it| case(file, &path, it)).collect();
    if cases.is_empty() {
        cases.push(TestCase::new(&*path, TestCaseStatus::success()));
    }
    let mut suite = TestSuite::new(&*path);
    for mut case in cases {
        case.set_classname(&*path)
            .set_time(std::time::Duration::ZERO);
        case.extra.insert("file".into(), path.as_str().into());
        suite.add_test_case(case);
    }
    suite
}

fn case(file: &Checked<'_>, path: &str, diagnostic: &Diagnostic) -> TestCase {
    let start = file.lines.position(diagnostic.range.start());
    let place = format!("{}:{}", start.line, start.column);
    let severity = diagnostic.severity.name();
    let code = diagnostic.code;
    let details = writable(&format!(
        "{path}:{place}: {severity}[{code}]: {}",
        with_help(diagnostic)
    ));
    let mut case = TestCase::new(format!("{code} at {place}"), TestCaseStatus::success());
    case.extra
        .insert("line".into(), start.line.to_string().into());
    if diagnostic.severity >= Severity::Warning {
        case.status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        case.status
            .set_type(severity)
            .set_message(writable(&phrase(&diagnostic.message)))
            .set_description(details);
    } else {
        case.set_system_out(details);
    }
    case
}

pub(super) fn document<'a>(suites: impl Iterator<Item = &'a TestSuite>) -> String {
    let mut report = Report::new("sql-lsp");
    report.add_test_suites(suites.cloned());
    report.to_string().expect("writing to memory does not fail")
}

/// XML has no way to write the last two characters of the basic plane.
fn writable(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
