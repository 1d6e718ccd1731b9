//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use semantics::{Diagnostic, Severity};

use super::{Checked, with_help};
use crate::terminal::harmless;

pub(super) fn entries(file: &Checked<'_>) -> Vec<String> {
    let path = property(&harmless(file.path));
    let entry = |diagnostic: &Diagnostic| {
        let command = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "notice",
        };
        let (start, end) = file.span(diagnostic.range);
        // The runner takes columns only within one line.
        let columns = match start.line == end.line {
            true => format!(",col={},endColumn={}", start.column, end.column),
            false => String::new(),
        };
        let title = property(&format!("sql-lsp ({})", diagnostic.code));
        // The job's log shows the message alone.
        let message = data(&format!(
            "{}:{}:{}: {}",
            harmless(file.path),
            start.line,
            start.column,
            with_help(diagnostic)
        ));
        format!(
            "::{command} title={title},file={path},line={},endLine={}{columns}::{message}\n",
            start.line, end.line
        )
    };
    file.found.iter().map(entry).collect()
}

fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
