//! SARIF 2.1.0, for code scanning.

use std::collections::BTreeSet;

use lint::HouseRule;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use semantics::{Diagnostic, Fix, Related, Safety, Severity};
use serde_json::{Value, json};
use syntax::TextRange;
use workspace::LineEnd;

use super::{Checked, phrase, with_help};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a whole file that goes past one of these.
const MAX_RESULTS: usize = 25_000;
const MAX_LOCATIONS: usize = 1_000;

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

pub(super) fn entries(file: &Checked<'_>) -> Vec<String> {
    let artifact = json!({"uri": uri(file.path)});
    let line_end = LineEnd::of(file.source);
    let region = |range: TextRange| {
        let (start, end) = file.span(range);
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    };
    let place = |range| json!({"artifactLocation": artifact, "region": region(range)});
    let related = |(id, it): (usize, &Related)| json!({"id": id, "physicalLocation": place(it.range), "message": message(&phrase(&it.message))});
    let fix = |fix: &Fix| {
        let edits = fix.edits.iter();
        let replacements: Vec<Value> = edits
            .map(|it| json!({"deletedRegion": region(it.range), "insertedContent": {"text": line_end.apply(&it.text)}}))
            .collect();
        let change = json!({"artifactLocation": artifact, "replacements": replacements});
        json!({"description": message(&phrase(&fix.title)), "artifactChanges": [change]})
    };
    let entry = |(diagnostic, fingerprint): (&Diagnostic, String)| {
        let level = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "note",
        };
        json!({
            "ruleId": diagnostic.code,
            "level": level,
            "message": message(&with_help(diagnostic)),
            "locations": [{"physicalLocation": place(diagnostic.range)}],
            "relatedLocations": diagnostic.related.iter().take(MAX_LOCATIONS - 1).enumerate().map(related).collect::<Vec<_>>(),
            "partialFingerprints": {"sqlLsp/v1": fingerprint},
            // The format cannot mark a fix as unsafe.
            "fixes": diagnostic.fixes.iter().find(|it| it.safety == Safety::Safe).map(fix).as_slice(),
        })
    };
    file.found
        .iter()
        .zip(file.fingerprints())
        .map(|it| entry(it).to_string())
        .collect()
}

/// For each finding, whether it is listed. Past the limit, the least severe are left out, and of those the last.
pub(super) fn within_limit(findings: &[(&str, Severity)]) -> Vec<bool> {
    let mut order: Vec<usize> = (0..findings.len()).collect();
    order.sort_by_key(|index| std::cmp::Reverse(findings[*index].1));
    let mut is_listed = vec![false; findings.len()];
    order
        .into_iter()
        .take(MAX_RESULTS)
        .for_each(|index| is_listed[index] = true);
    is_listed
}

/// What stands before and after the array of results.
pub(super) fn frame(
    codes: BTreeSet<&str>,
    house_rules: &[&HouseRule],
    has_failed: bool,
    left_out: usize,
) -> (String, String) {
    let rule = |code: &str| {
        let house = house_rules.iter().find(|rule| rule.name == code);
        let summary = house
            .map(|rule| rule.message.as_str())
            .or_else(|| lint::summary(code))
            .unwrap_or(code);
        // A house rule's page is the user's text, so it is not offered as Markdown.
        let help = lint::page(code).map_or_else(
            || message(summary),
            |page| json!({"text": summary, "markdown": page}),
        );
        json!({"id": code, "shortDescription": message(summary), "fullDescription": message(summary), "help": help})
    };
    let rules: Vec<Value> = codes.into_iter().map(rule).collect();
    let tool = json!({"driver": {"name": "sql-lsp", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let mut invocations = json!([{"executionSuccessful": !has_failed}]);
    if left_out > 0 {
        let text = format!(
            "the {left_out} least severe findings are left out, as GitHub takes at most {MAX_RESULTS}"
        );
        crate::terminal::warn(&text);
        invocations[0]["toolExecutionNotifications"] =
            json!([{"level": "warning", "message": {"text": text}}]);
    }
    let run =
        format!(r#""tool":{tool},"invocations":{invocations},"columnKind":"unicodeCodePoints""#);
    (
        format!(r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{{run},"results":"#),
        "}]}\n".into(),
    )
}

/// In a message, `{0}` would be a placeholder and `[a](b)` a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    let may_link = text.contains("](");
    json!({"text": if may_link { text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]") } else { text }})
}

fn uri(path: &str) -> String {
    let encoded = utf8_percent_encode(path, ESCAPED_IN_PATHS).to_string();
    match std::path::Path::new(path).is_absolute() {
        true => format!("file:///{}", encoded.trim_start_matches('/')),
        false => encoded,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn past_the_limit_an_error_is_kept_before_a_warning() {
        let mut findings = vec![("a", Severity::Warning); MAX_RESULTS];
        findings.push(("b", Severity::Error));
        assert_eq!(
            within_limit(&findings)[MAX_RESULTS - 2..],
            [true, false, true]
        );
    }
}
