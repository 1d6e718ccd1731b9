//! `sql-lsp status`: what was understood of a project, what was not, and what would help.

mod advice;
mod folders;
mod text;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use folders::Place;
use semantics::{Census, Coverage, Skipped, UnknownRelation};
use serde::Serialize;
use workspace::Error;

use crate::arguments::{OutputFormat, Reading, Survey};
use crate::inputs::Inputs;
use crate::{Status, terminal};

/// Its fields are the public JSON.
#[derive(Serialize)]
struct Report {
    files: Files,
    folders: Vec<Place>,
    /// The files whose dialect is not that of their folder.
    exceptions: Vec<Place>,
    columns: Columns,
    unknown: Vec<Unknown>,
    advice: Vec<String>,
}

#[derive(Default, Serialize)]
struct Files {
    checked: usize,
    foreign: usize,
    passed_over: Vec<PassedOver>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct PassedOver {
    path: String,
    reason: String,
}

#[derive(Serialize)]
struct Columns {
    checked: usize,
    total: usize,
}

#[derive(Serialize)]
struct Unknown {
    relation: String,
    references: usize,
}

pub fn run(options: &Survey, reading: &Reading) -> Status {
    let mut inputs = Inputs::survey(&options.paths, reading);
    let results = inputs.map(|db, input| {
        (
            semantics::coverage(db, input.file),
            semantics::census(db, input.file),
        )
    });
    let files = files(&inputs, &results);

    let mut census = Census::default();
    for (_, own) in results {
        census.count = census.count + own.count;
        for (relations, references) in own.hidden {
            *census.hidden.entry(relations).or_default() += references;
        }
    }
    let ranked = ranked(&census);
    let (folders, exceptions) = folders::of(&inputs);
    let report = Report {
        advice: advice::of(&inputs, &census, &ranked, &files),
        files,
        folders,
        exceptions,
        columns: Columns {
            checked: census.count.checked,
            total: census.count.total,
        },
        unknown: ranked
            .iter()
            .map(|(relation, references)| Unknown {
                relation: relation.name.clone(),
                references: *references,
            })
            .collect(),
    };
    let output = match options.output_format {
        OutputFormat::Json => terminal::json(&report) + "\n",
        OutputFormat::Text => text::of(&report),
    };
    terminal::print([output]).max(inputs.status)
}

fn files(inputs: &Inputs, results: &[(Coverage, Census)]) -> Files {
    let unread = |error: &Error| PassedOver {
        path: inputs.shown(&error.path.to_string_lossy()).to_owned(),
        reason: match error.position {
            Some(position) => format!("{} (line {})", error.message, position.line),
            None => error.message.clone(),
        },
    };
    let mut files = Files::default();
    files.passed_over.extend(
        inputs
            .passed_over
            .iter()
            .chain(inputs.workspace().gaps())
            .map(unread),
    );
    for (input, (coverage, census)) in inputs.files.iter().zip(results) {
        let mut pass_over = |reason: &str| {
            files.passed_over.push(PassedOver {
                path: input.name.clone(),
                reason: reason.into(),
            })
        };
        match coverage {
            Coverage::None(Skipped::Foreign) => files.foreign += 1,
            Coverage::None(Skipped::Invalid) => {
                pass_over("its template has an error, which `check` shows")
            }
            Coverage::None(Skipped::Unknown) => pass_over("too much of its template is not known"),
            Coverage::None(Skipped::Disabled) => pass_over("dbt does not run it as a query"),
            _ if census.has_met_limit => {
                pass_over("a statement in it exceeds a limit, which `check` names")
            }
            _ => files.checked += 1,
        }
    }
    files.passed_over.sort();
    files.passed_over.dedup();
    files
}

/// The relations that hide most come first. A reference counts for each relation that it may be of.
fn ranked(census: &Census) -> Vec<(&UnknownRelation, usize)> {
    let mut totals: BTreeMap<&UnknownRelation, usize> = BTreeMap::new();
    for (relations, references) in &census.hidden {
        relations
            .iter()
            .for_each(|relation| *totals.entry(relation).or_default() += references);
    }
    let mut ranked: Vec<_> = totals.into_iter().collect();
    ranked.sort_by_key(|(_, references)| Reverse(*references));
    ranked
}
