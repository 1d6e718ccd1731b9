//! `sql-lsp check`.

mod baseline;
mod fix;
mod formats;
mod notes;
mod since;
mod statistics;
mod summary;

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use baseline::{BaselineFile, Matched};
use formats::Printer;
use lint::HouseRule;
use semantics::{Coverage, Db, Diagnostic, Severity};
use statistics::Statistics;
use summary::Summary;
use workspace::LintLayer;

use crate::arguments::{Check, CheckFormat, Reading};
use crate::inputs::{Input, Inputs};
use crate::{Status, terminal};

/// In a run over more files than this, a hint gets one line, so that errors and warnings stand out.
const MANY_FILES: usize = 100;

/// What is kept of a file once it is checked.
struct Report {
    entries: formats::Entries,
    /// Of each finding.
    codes: Vec<(&'static str, Severity)>,
    summary: Summary,
    counts: analysis::Counts,
    causes: Vec<(notes::Cause, String)>,
    /// Only for `--statistics`.
    coverage: Option<Coverage>,
}

pub fn run(options: &Check, reading: &Reading) -> Status {
    match check(options, reading).unwrap_or_else(terminal::fail) {
        Status::Findings if options.exit_zero => Status::Clean,
        status => status,
    }
}

fn check(options: &Check, reading: &Reading) -> Result<Status, Box<dyn std::error::Error>> {
    // Standard output then carries the fixed text.
    let is_filter = options.fix && !options.diff && reading.takes_stdin(&options.paths);
    if is_filter && options.paths.len() > 1 {
        return Err("with --fix, `-` must be the only path".into());
    }
    if options.statistics
        && !matches!(
            options.output_format,
            CheckFormat::Text | CheckFormat::Concise | CheckFormat::Json
        )
    {
        return Err("--statistics prints only text or JSON".into());
    }
    let baseline = options
        .baseline
        .as_ref()
        .map(|it| BaselineFile::read(it, options.update_baseline))
        .transpose()?;
    let mut earlier = options
        .since
        .as_ref()
        .map(|name| crate::revision::Earlier::load(name, &options.paths, reading))
        .transpose()?;
    let mut inputs = Inputs::load(&options.paths, reading);
    crate::catalog_notes::print(&inputs);
    inputs.note_unseen(&options.paths);
    let house_rules: Vec<_> = inputs
        .files
        .iter()
        .flat_map(|input| input.lints.house_rules.iter().cloned())
        .collect();
    let selection = selection(options, &house_rules)?;
    inputs
        .files
        .iter_mut()
        .for_each(|input| selection.apply(&mut input.lints));
    if options.diff {
        return Ok(
            fix::print_diff(&mut inputs, options.unsafe_fixes, baseline.as_ref())
                .max(inputs.status),
        );
    }
    let fixed = if options.fix {
        fix::apply(&mut inputs, options.unsafe_fixes)
    } else {
        Summary::default()
    };
    // They have no fixes, so they join only now.
    let sql_files = inputs.files.len();
    inputs.add_yaml_files(&options.paths);
    for input in &mut inputs.files[sql_files..] {
        selection.apply(&mut input.lints);
    }
    let baseline = match baseline {
        Some(baseline) if options.update_baseline => {
            return Ok(baseline.update(&mut inputs).max(inputs.status));
        }
        baseline => {
            baseline.or_else(|| Some(since::baseline(earlier.as_mut()?, &inputs, &selection)))
        }
    };

    let has_color = !is_filter && terminal::has_color();
    let printer = Printer::new(options.output_format, has_color, sql_files > MANY_FILES);

    for input in &mut inputs.files {
        input.lints.is_single_run = !options.fix;
        input.lints.skims_hints = !options.fix && !printer.shows_hint_fixes();
    }
    let mut reports = inputs.map(|db, input| {
        let (found, matched, counts) = findings(db, input, baseline.as_ref());
        Report {
            counts,
            causes: notes::causes(&found),
            entries: if options.statistics {
                formats::Entries::default()
            } else {
                printer.entries(input, input.file.text(db), &found)
            },
            codes: found.iter().map(|it| (it.code, it.severity)).collect(),
            summary: Summary::of_file(&found, matched, input.file.is_foreign(db)),
            coverage: options.statistics.then(|| coverage(db, input, &found)),
        }
    });
    // A YAML file counts as checked only if there is something to say of it.
    let yaml_start = inputs
        .files
        .partition_point(|input| !analysis::is_yaml(inputs.db(), input.file));
    let yaml_reports = reports.split_off(yaml_start);
    inputs.files.truncate(yaml_start);
    let notes = notes::of(&inputs, &reports);
    let with_findings = yaml_reports.into_iter().filter(|it| !it.codes.is_empty());
    reports.extend(with_findings.map(|report| Report {
        coverage: None,
        ..report
    }));
    let mut summary = reports
        .iter()
        .fold(fixed, |total, report| total + report.summary);
    summary.has_failed = inputs.status == Status::Failed;
    let closing = notes + &summary.line();
    let pieces: Vec<Cow<'_, str>> = match (options.statistics, options.output_format) {
        (true, CheckFormat::Json) => vec![Statistics::of(&reports).json().into()],
        (true, _) => vec![Statistics::of(&reports).text().into(), closing.into()],
        (false, _) => printer.document(
            &reports,
            &summary,
            closing,
            &house_rules.iter().map(|it| &**it).collect::<Vec<_>>(),
        ),
    };
    let pieces = pieces.iter().map(|piece| &**piece);
    let printed = if is_filter {
        terminal::print_to(io::stderr().lock(), pieces)
    } else {
        terminal::print(pieces)
    };
    Ok(printed.max(summary.status()).max(inputs.status))
}

/// Those that the baseline does not accept.
fn findings(
    db: &Db,
    input: &Input,
    baseline: Option<&BaselineFile>,
) -> (Vec<Diagnostic>, Matched, analysis::Counts) {
    let (mut found, counts) = analysis::findings_and_count(db, input.file, &input.lints);
    let matched = baseline
        .map(|it| it.filter(db, input, &mut found))
        .unwrap_or_default();
    (found, matched, counts)
}

fn coverage(db: &Db, input: &Input, found: &[Diagnostic]) -> Coverage {
    let has_met_limit = found.iter().any(|it| it.code == semantics::LIMIT_REACHED);
    match semantics::coverage(db, input.file) {
        Coverage::Full if has_met_limit => Coverage::Partial,
        coverage => coverage,
    }
}

/// What `--select` and `--ignore` ask for.
fn selection(
    options: &Check,
    house_rules: &[Arc<HouseRule>],
) -> Result<LintLayer, lint::UnknownSelector> {
    let [select, ignore]: [Vec<String>; 2] = [&options.select, &options.ignore]
        .map(|it| it.iter().map(|name| name.trim().into()).collect());
    select
        .iter()
        .chain(&ignore)
        .try_for_each(|name| lint::validate_selector(name, house_rules))?;
    Ok(LintLayer {
        select,
        ignore,
        ..LintLayer::default()
    })
}
