//! `sql-lsp check`.

mod excerpt;
mod fix;
mod json;
mod statistics;
mod summary;
mod text;

use std::io;
use std::path::Path;

use statistics::Statistics;
use summary::Summary;
use workspace::LintLayer;

use crate::arguments::{Check, OutputFormat};
use crate::inputs::{Inputs, STDIN};
use crate::{Status, terminal};

/// In a run over more files than this, a hint gets one line, so that errors and warnings stand out.
const MANY_FILES: usize = 100;

pub fn run(options: &Check, config: Option<&Path>) -> Status {
    // Standard output then carries the fixed text.
    let is_filter = options.fix && !options.diff && options.paths.iter().any(|path| path == STDIN);
    if is_filter && options.paths.len() > 1 {
        return terminal::fail("with --fix, `-` must be the only path");
    }
    let mut inputs = Inputs::load(&options.paths, config);
    let [select, ignore] =
        [&options.select, &options.ignore].map(|it| it.iter().map(|name| name.trim().into()).collect());
    let layer = LintLayer { select, ignore, ..LintLayer::default() };
    let house_rules: Vec<_> = inputs.files.iter().flat_map(|input| input.lints.house_rules.iter().cloned()).collect();
    if let Err(error) =
        layer.select.iter().chain(&layer.ignore).try_for_each(|it| lint::validate_selector(it, &house_rules))
    {
        return terminal::fail(error);
    }
    inputs.files.iter_mut().for_each(|input| layer.apply(&mut input.lints));
    if options.diff {
        return fix::print_diff(&mut inputs, options.unsafe_fixes).max(inputs.status);
    }
    let fixed = if options.fix { fix::apply(&mut inputs, options.unsafe_fixes) } else { Summary::default() };

    let has_brief_hints = options.output_format == OutputFormat::Text && inputs.files.len() > MANY_FILES;
    let skims_hints = has_brief_hints && !options.fix && !options.statistics;
    inputs.files.iter_mut().for_each(|input| input.lints.skims_hints = skims_hints);
    let has_color = !is_filter && terminal::has_color();
    let reports = inputs.map(|db, input| {
        let diagnostics = lint::check(db, input.file, &input.lints);
        let source = input.file.text(db);
        let entries = match options.output_format {
            _ if diagnostics.is_empty() || options.statistics => Vec::new(),
            OutputFormat::Text => text::entries(&input.name, source, &diagnostics, has_color, has_brief_hints),
            OutputFormat::Json => json::entries(&input.name, source, &diagnostics),
        };
        let summary = Summary::of_file(&diagnostics);
        (entries, summary, options.statistics.then(|| (semantics::coverage(db, input.file), diagnostics)))
    });
    let summary = reports.iter().fold(fixed, |total, (_, file, _)| total + *file);
    let last_line = summary.line(inputs.status == Status::Failed);
    let entries = reports.iter().flat_map(|(entries, ..)| entries);
    let mut statistics = Statistics::default();
    reports.iter().flat_map(|(.., counted)| counted).for_each(|(coverage, found)| statistics.add(*coverage, found));
    let counts = if options.output_format == OutputFormat::Json { statistics.json() } else { statistics.text() };
    let pieces: Vec<&str> = match options.output_format {
        OutputFormat::Text if options.statistics => vec![&counts, &last_line],
        OutputFormat::Json if options.statistics => vec![&counts],
        OutputFormat::Text => entries.chain([&last_line]).map(String::as_str).collect(),
        OutputFormat::Json => terminal::json_array(entries).collect(),
    };
    let printed = if is_filter { terminal::print_to(io::stderr().lock(), pieces) } else { terminal::print(pieces) };
    printed.max(summary.status()).max(inputs.status)
}
