//! A diagnostic as an entry of the JSON output.

use std::borrow::Cow;

use semantics::{Diagnostic, Safety};
use serde::Serialize;
use workspace::{LineEnd, Position};

use super::Checked;

#[derive(Serialize)]
struct Entry<'a> {
    path: &'a str,
    code: &'a str,
    severity: &'a str,
    message: &'a str,
    start: Position,
    end: Position,
    fix: Option<Fix<'a>>,
    help: Option<&'a str>,
    related: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    safety: &'a str,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    start: Position,
    end: Position,
    text: Cow<'a, str>,
}

#[derive(Serialize)]
struct Related<'a> {
    start: Position,
    end: Position,
    message: &'a str,
}

pub(super) fn entries(file: &Checked<'_>) -> Vec<String> {
    let line_end = LineEnd::of(file.source);
    let as_json = |diagnostic| {
        serde_json::to_string(&entry(file, diagnostic, line_end))
            .expect("it has only text and numbers")
    };
    file.found.iter().map(as_json).collect()
}

fn entry<'a>(file: &Checked<'a>, diagnostic: &'a Diagnostic, line_end: LineEnd) -> Entry<'a> {
    let edit = |edit: &'a syntax::TextEdit| {
        let (start, end) = file.span(edit.range);
        Edit {
            start,
            end,
            text: line_end.apply(&edit.text),
        }
    };
    let fix = |fix: &'a semantics::Fix| Fix {
        title: &fix.title,
        safety: if fix.safety == Safety::Safe {
            "safe"
        } else {
            "unsafe"
        },
        edits: fix.edits.iter().map(edit).collect(),
    };
    let related = |related: &'a semantics::Related| {
        let (start, end) = file.span(related.range);
        Related {
            start,
            end,
            message: &related.message,
        }
    };
    let (start, end) = file.span(diagnostic.range);
    Entry {
        path: file.path,
        code: diagnostic.code,
        severity: diagnostic.severity.name(),
        message: &diagnostic.message,
        start,
        end,
        fix: diagnostic.fixes.first().map(fix),
        help: diagnostic.help.as_deref(),
        related: diagnostic.related.iter().map(related).collect(),
    }
}
