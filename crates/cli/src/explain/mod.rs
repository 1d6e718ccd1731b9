//! `sql-lsp explain`.

mod report;
mod scans;
mod text;

use crate::arguments::{Explain, OutputFormat, Reading};
use crate::inputs::Inputs;
use crate::{Status, terminal};
use analysis::explain::Entry;
use workspace::LineIndex;

pub fn run(options: &Explain, reading: &Reading) -> Status {
    let mut inputs = Inputs::load(&options.paths, reading);
    let has_color = terminal::has_color();
    let entries = inputs.map(|db, input| {
        let lines = LineIndex::new(input.file.text(db));
        let show = |entry: &Entry| {
            let statement = report::Statement::new(&input.name, &lines, entry);
            match options.output_format {
                OutputFormat::Text => text::statement(&statement, has_color),
                OutputFormat::Json => terminal::json(&statement),
            }
        };
        let entries = analysis::explain::file(db, input.file);
        let has_errors = entries.iter().any(|it| !it.errors.is_empty());
        (entries.iter().map(show).collect::<Vec<_>>(), has_errors)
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
