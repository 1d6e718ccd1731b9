//! `sql-lsp check`.

mod json;

use std::path::Path;

use semantics::Severity;

use crate::arguments::Check;
use crate::inputs::Inputs;
use crate::{Status, terminal};

pub fn run(options: &Check, config: Option<&Path>) -> Status {
    let mut inputs = Inputs::load(&options.paths, config);
    let reports = inputs.map(|db, input| {
        let diagnostics = semantics::errors(db, input.file);
        let fails = diagnostics.iter().any(|it| it.severity >= Severity::Warning);
        (json::entries(&input.name, input.file.text(db), &diagnostics), fails)
    });
    let found = if reports.iter().any(|(_, fails)| *fails) { Status::Findings } else { Status::Clean };
    terminal::print_json_array(reports.iter().flat_map(|(entries, _)| entries)).max(found).max(inputs.status)
}
