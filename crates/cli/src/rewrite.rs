//! `sql-lsp rewrite`.

use std::cell::LazyCell;
use std::io;
use syntax::{SyntaxError, SyntaxErrorKind};

use rewrite::Pattern;
use semantics::Database;
use serde_json::json;
use syntax::TextRange;
use workspace::{LineEnd, LineIndex};

use crate::arguments::{OutputFormat, Reading, Rewrite};
use crate::changes::{self, Change};
use crate::inputs::{Input, Inputs};
use crate::terminal::{count, harmless};
use crate::{Status, terminal};

/// As text, no more of a match is shown.
const MAX_SHOWN_BYTES: usize = 200;

pub fn run(options: &Rewrite, reading: &Reading) -> Status {
    let pattern = match Pattern::new(&options.pattern, options.replacement.as_deref()) {
        Ok(pattern) => pattern,
        Err(error) => {
            let (option, text) = match &options.replacement {
                Some(replacement) if error.is_in_replacement => ("--replacement", replacement),
                _ => ("--pattern", &options.pattern),
            };
            return terminal::fail_at(format!("{option}: {error}"), &error.underlined(text));
        }
    };
    let mut inputs = Inputs::load(&options.paths, reading);

    let status = match pattern.has_replacement() {
        true => replace(&mut inputs, &pattern, options.diff),
        false => search(&mut inputs, &pattern, options.output_format),
    };
    status.max(inputs.status)
}

/// Runs a job on each file, and warns of each statement that nests too deeply to be read.
fn map_searchable<T: Send>(
    inputs: &mut Inputs,
    job: impl Fn(&Database, &Input) -> T + Sync,
) -> Vec<T> {
    let results = inputs.map(|db, input| (job(db, input), too_deep(db, input)));
    let (values, warnings): (Vec<T>, Vec<Vec<String>>) = results.into_iter().unzip();
    for warning in warnings.iter().flatten() {
        inputs.status = inputs.status.max(terminal::warn(warning));
    }
    values
}

fn too_deep(db: &Database, input: &Input) -> Vec<String> {
    let lines = LazyCell::new(|| LineIndex::new(input.file.text(db)));
    let warning = |error: &SyntaxError| {
        let place = semantics::render(db, input.file).map.to_source(error.range);
        let start = lines.position(place.start());
        format!(
            "{}:{}:{}: not searched: {}",
            input.name, start.line, start.column, error.message
        )
    };
    let parse = semantics::parse(db, input.file);
    let errors = parse.errors().iter();
    errors
        .filter(|it| it.kind == SyntaxErrorKind::TooDeep)
        .map(warning)
        .collect()
}

fn search(inputs: &mut Inputs, pattern: &Pattern, format: OutputFormat) -> Status {
    let found = map_searchable(inputs, |db, input| {
        let ranges = pattern.find(db, input.file);
        let source = input.file.text(db);
        let lines = LineIndex::new(if ranges.is_empty() { "" } else { source });
        let entry = |range: TextRange| {
            let start = lines.position(range.start());
            let end = lines.position(range.end());
            let text = &source[range];
            if format == OutputFormat::Json {
                return json!({"path": input.name, "start": start, "end": end, "text": text})
                    .to_string();
            }
            let shown = &text[..text.floor_char_boundary(MAX_SHOWN_BYTES)];
            let words = shown.split_whitespace().collect::<Vec<_>>();
            let cut = shown.len() < text.len();
            let line = format!(
                "{}:{}:{}: {}",
                input.name,
                start.line,
                start.column,
                words.join(" ")
            );
            format!("{}{}\n", harmless(&line), if cut { "…" } else { "" })
        };
        ranges.into_iter().map(entry).collect::<Vec<_>>()
    });
    if format == OutputFormat::Json {
        return terminal::print(terminal::json_array(found.iter().flatten()));
    }
    let status = terminal::print(found.iter().flatten());
    summarize(found.iter().map(Vec::len), "found");
    status
}

fn replace(inputs: &mut Inputs, pattern: &Pattern, is_diff: bool) -> Status {
    let results = map_searchable(inputs, |db, input| {
        let source = input.file.text(db);
        let all = pattern.replace(db, input.file);
        let lines = LineIndex::new(if all.refused.is_empty() { "" } else { source });
        let refusal = |(range, reason): (TextRange, String)| {
            let start = lines.position(range.start());
            format!(
                "{}:{}:{}: not replaced, as {reason}",
                input.name, start.line, start.column
            )
        };
        let refusals: Vec<String> = all.refused.into_iter().map(refusal).collect();
        let new = LineEnd::of(source)
            .apply(&rewrite::apply(source, &all.edits))
            .into_owned();
        (Change::new(db, input, new), (all.replaced.len(), refusals))
    });
    let (changes, outcomes): (Vec<Change>, Vec<(usize, Vec<String>)>) = results.into_iter().unzip();
    if let Some((place, message)) = broken_dependent(inputs, &changes) {
        let place = inputs.shown(&place);
        return terminal::fail(format!(
            "no file was changed, as the rewrite would break {place}: {message}"
        ));
    }
    let status = if is_diff {
        changes::print_diffs(&changes)
    } else {
        changes::write("rewrite", inputs, &changes)
    };
    if status == Status::Failed {
        return status;
    }
    let warned = outcomes
        .iter()
        .flat_map(|(_, refusals)| refusals)
        .map(terminal::warn)
        .max();
    summarize(
        outcomes.iter().map(|(count, _)| *count),
        if is_diff {
            "would be replaced"
        } else {
            "replaced"
        },
    );
    warned.unwrap_or(Status::Clean)
}

/// Each statement was verified alone, but others may depend on one that defines something.
fn broken_dependent(inputs: &Inputs, changes: &[Change]) -> Option<(String, String)> {
    let db = inputs.db();
    inputs.projects().into_iter().find_map(|(project, _)| {
        let changed = inputs
            .files
            .iter()
            .zip(changes)
            .filter(|(it, new)| it.file.project(db) == project && !new.is_empty());
        if !changed.clone().any(|(input, _)| {
            semantics::may_define(db, input.file) || input.file.role(db).is_some()
        }) {
            return None;
        }
        ide::first_new_error(
            db,
            project,
            &changed
                .map(|(input, change)| (input.file, change.new.as_str().into()))
                .collect(),
        )
    })
}

fn summarize(matches_by_file: impl Iterator<Item = usize>, verb: &str) {
    let counts: Vec<usize> = matches_by_file.filter(|count| *count > 0).collect();
    let matches = count(counts.iter().sum(), "match", "matches");
    let files = count(counts.len(), "file", "files");
    terminal::print_to(io::stderr(), [format!("{matches} {verb} in {files}.\n")]);
}
