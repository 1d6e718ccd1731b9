//! A diagnostic as an entry of the JSON output.

use semantics::{Diagnostic, Safety};
use serde_json::{Value, json};
use syntax::TextRange;
use workspace::LineEnd;

use super::Checked;

pub(super) fn entries(
    Checked {
        path,
        source,
        lines,
        found,
    }: &Checked<'_>,
) -> Vec<String> {
    let line_end = LineEnd::of(source);
    let place = |range: TextRange, key: &str, value: &str| -> Value {
        json!({"start": lines.position(range.start()), "end": lines.position(range.end()), key: value})
    };
    let entry = |diagnostic: &Diagnostic| {
        let fix = diagnostic.fixes.first().map(|fix| {
            let edits: Vec<_> = fix
                .edits
                .iter()
                .map(|it| place(it.range, "text", &line_end.apply(&it.text)))
                .collect();
            let safety = if fix.safety == Safety::Safe {
                "safe"
            } else {
                "unsafe"
            };
            json!({"title": fix.title, "safety": safety, "edits": edits})
        });
        let related: Vec<_> = diagnostic
            .related
            .iter()
            .map(|it| place(it.range, "message", &it.message))
            .collect();
        json!({
            "path": path,
            "code": diagnostic.code,
            "severity": diagnostic.severity.name(),
            "message": diagnostic.message,
            "start": lines.position(diagnostic.range.start()),
            "end": lines.position(diagnostic.range.end()),
            "fix": fix,
            "help": diagnostic.help,
            "related": related,
        })
    };
    found
        .iter()
        .map(|diagnostic| entry(diagnostic).to_string())
        .collect()
}
