//! `sql-lsp explain`.

mod joins;
mod report;
mod scans;
mod text;

use crate::arguments::{Explain, OutputFormat, Reading};
use crate::inputs::Inputs;
use crate::{Status, terminal};

pub fn run(options: &Explain, reading: &Reading) -> Status {
    let mut inputs = Inputs::load(&options.paths, reading);
    let has_color = terminal::has_color();
    let entries = inputs.map(|db, input| {
        let show = |statement: &report::Statement| match options.output_format {
            OutputFormat::Text => text::statement(statement, has_color),
            OutputFormat::Json => terminal::json(statement),
        };
        let statements = report::statements(db, input);
        (
            statements.iter().map(show).collect::<Vec<_>>(),
            statements.iter().any(|it| !it.errors.is_empty()),
        )
    });
    let found = if entries.iter().any(|(_, has_errors)| *has_errors) {
        Status::Findings
    } else {
        Status::Clean
    };
    let entries = entries.iter().flat_map(|(entries, _)| entries);
    let printed = match options.output_format {
        OutputFormat::Text => {
            terminal::print([entries.map(String::as_str).collect::<Vec<_>>().join("\n")])
        }
        OutputFormat::Json => terminal::print(terminal::json_array(entries)),
    };
    printed.max(found).max(inputs.status)
}
