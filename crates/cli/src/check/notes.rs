//! The lines above the summary, which say what was not checked and what many errors have in common.

use std::collections::HashMap;

use semantics::{ColumnCount, Diagnostic, ErrorCode, Severity};

use super::Report;
use crate::inputs::Inputs;
use crate::terminal::{count, harmless};

/// So many errors with one cause point to a setting, and not to as many mistakes.
const MANY_ERRORS: usize = 100;
const MAX_NAMED_FILES: usize = 5;

/// What an error has in common with others of its cause.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Cause {
    code: &'static str,
    /// Its message, less the names and numbers in it.
    pattern: String,
}

/// The cause of each error, with what to say of it.
pub(super) fn causes(found: &[Diagnostic]) -> Vec<(Cause, String)> {
    let cause = |error: &Diagnostic| {
        let outside_names = error.message.split('`').step_by(2);
        let pattern = outside_names
            .flat_map(str::chars)
            .filter(|it| !it.is_ascii_digit())
            .collect();
        // The last line of the help is the one about settings.
        let help = error
            .help
            .as_deref()
            .and_then(|it| it.lines().last())
            .map(|it| format!("; {it}"));
        (
            Cause {
                code: error.code,
                pattern,
            },
            format!("{}{}", error.message, help.unwrap_or_default()),
        )
    };
    found
        .iter()
        .filter(|it| it.severity == Severity::Error)
        .map(cause)
        .collect()
}

pub(super) fn of(inputs: &Inputs, reports: &[Report]) -> String {
    let mut lines: Vec<String> = commonest_cause(reports).into_iter().collect();
    if inputs.files.is_empty() {
        let passed = inputs.passed_over.iter().take(MAX_NAMED_FILES);
        lines.extend(passed.map(|it| {
            format!(
                "Passed over {}: {}.",
                inputs.shown(&it.path.to_string_lossy()),
                it.message
            )
        }));
    }
    let columns = reports.iter().fold(ColumnCount::default(), |sum, report| {
        sum + report.counts.columns
    });
    let mut sentences = Vec::new();
    if columns.checked < columns.total {
        sentences.push(format!(
            "{}% of the column references ({} of {}) could be checked.",
            columns.percent(),
            columns.checked,
            columns.total
        ));
    }
    let foreign = inputs
        .files
        .iter()
        .filter(|it| it.file.is_foreign(inputs.db()))
        .count();
    if foreign > 0 {
        sentences.push(format!(
            "{} for another engine.",
            count(foreign, "file is", "files are")
        ));
    }
    if inputs.passed_over.len()
        > if inputs.files.is_empty() {
            MAX_NAMED_FILES
        } else {
            0
        }
    {
        sentences.push(format!(
            "{} passed over.",
            count(inputs.passed_over.len(), "file was", "files were")
        ));
    }
    if !sentences.is_empty() {
        lines.push(sentences.join(" ") + " `sql-lsp status` says more.");
    }
    let of_unknown_size: usize = reports
        .iter()
        .map(|it| it.counts.statements_of_unknown_size)
        .sum();
    if of_unknown_size > 0 {
        lines.push(format!(
            "The budget could not be checked for {} of unknown size. `sql-lsp explain` shows each scan.",
            count(of_unknown_size, "statement", "statements")
        ));
    }
    lines
        .iter()
        .map(|line| format!("{}\n", harmless(line)))
        .collect()
}

fn commonest_cause(reports: &[Report]) -> Option<String> {
    let mut counts: HashMap<&Cause, (usize, &str)> = HashMap::new();
    for (cause, example) in reports.iter().flat_map(|report| &report.causes) {
        counts.entry(cause).or_insert((0, example)).0 += 1;
    }
    let (cause, (errors, example)) = counts
        .into_iter()
        .max_by_key(|(cause, (errors, _))| (*errors, *cause))?;
    (errors >= MANY_ERRORS).then(|| {
        format!(
            "{errors} errors are alike: {example}. {}",
            setting_for(cause.code)
        )
    })
}

fn setting_for(code: &str) -> &'static str {
    let is = |errors: &[ErrorCode]| errors.iter().any(|it| it.name() == code);
    if code == semantics::TEMPLATE_ERROR {
        "If these files are no Jinja, set `enabled = false` under `[templates]` in sql-lsp.toml."
    } else if is(&[
        ErrorCode::CatalogNotFound,
        ErrorCode::SchemaNotFound,
        ErrorCode::TableNotFound,
        ErrorCode::ColumnNotFound,
    ]) {
        "If the names are right, see that `[schema]` and `default-catalog` in sql-lsp.toml describe today's tables."
    } else if is(&[ErrorCode::FunctionNotFound]) {
        "If a plugin adds these, list them as `functions` under `[schema]` in sql-lsp.toml."
    } else {
        "If these files are for another engine, set their `dialect` under `[[overrides]]` in sql-lsp.toml."
    }
}
