//! `sql-lsp impact`.

mod markdown;

use std::path::Path;

use analysis::explain::Reads;
use analysis::impact::{self, Change, Failure, Kind, Place, Side};
use analysis::logged::Sessions;
use semantics::SourceFile;
use serde_json::{Value, json};
use workspace::{LineIndex, Position};

use crate::arguments::{Impact, ImpactFormat, Reading};
use crate::inputs::Inputs;
use crate::revision::Earlier;
use crate::terminal::{count, harmless};
use crate::{Status, query_log, terminal};

/// The text shows this many of the things that a change affects. The JSON has all.
const MAX_LISTED: usize = 20;

struct Entry<'a> {
    change: &'a Change,
    /// The path, the position and the message of each.
    breaks: Vec<(String, Position, &'a str)>,
}

pub fn run(options: &Impact, reading: &Reading) -> Status {
    compare(options, reading).unwrap_or_else(terminal::fail)
}

fn compare(options: &Impact, reading: &Reading) -> Result<Status, Box<dyn std::error::Error>> {
    // Much of each load runs on one thread, or waits for git.
    let (earlier, mut inputs) = rayon::join(
        || Earlier::load(&options.revision, &options.paths, reading),
        || Inputs::load(&options.paths, reading),
    );
    let mut earlier = earlier?;
    // A side that was read only in part would seem to have lost its tables.
    if inputs.status == Status::Failed {
        return Ok(Status::Failed);
    }
    let project = inputs.main_project();
    let files: Vec<SourceFile> = inputs
        .projects()
        .into_iter()
        .flat_map(|(_, files)| files)
        .collect();
    let old_files = counterparts(&earlier, &inputs, &files, options);
    let old_project = match old_files.first() {
        Some(file) => file.project(earlier.workspace.db()),
        None => earlier.workspace.project_at(Path::new(".")),
    };
    let prefix = inputs.path_prefix();
    let before = Side::new(earlier.workspace.db(), &old_files, &prefix);
    let mut changes = impact::changes(&before, &Side::new(inputs.db(), &files, &prefix));

    if let Some(log) = &options.query_log {
        let mut then = Sessions::new(earlier.workspace.db(), old_project);
        let mut now = Sessions::new(inputs.db(), project);
        query_log::each_batch(log, |lines, queries| {
            let mut unresolved = 0;
            for (index, result) in now.map(queries, Failure::first).into_iter().enumerate() {
                let ran = |then: &mut Sessions<'_>| {
                    then.map(&queries[index..=index], |_, it| !it.has_errors()) == [Some(true)]
                };
                match result {
                    Some(None) => {}
                    Some(Some(failure)) if ran(&mut then) => {
                        unresolved += usize::from(!impact::blame(
                            &mut changes,
                            &failure,
                            Place::Logged(lines[index]),
                        ));
                    }
                    _ => unresolved += 1,
                }
            }
            unresolved
        })?;
    }

    let entries: Vec<Entry<'_>> = changes
        .iter()
        .map(|change| entry(change, &inputs, options))
        .collect();
    let output = match options.output_format {
        ImpactFormat::Text => text(&entries),
        ImpactFormat::Json => terminal::json(&entries.iter().map(json).collect::<Vec<_>>()) + "\n",
        ImpactFormat::Markdown => markdown::comment(&entries),
    };
    let breaks = entries.iter().any(|it| !it.breaks.is_empty());
    Ok(terminal::print([output]).max(if breaks {
        Status::Findings
    } else {
        Status::Clean
    }))
}

/// All files of the earlier projects that have a file of today's, or one under the paths that were asked for.
fn counterparts(
    earlier: &Earlier,
    inputs: &Inputs,
    files: &[SourceFile],
    options: &Impact,
) -> Vec<SourceFile> {
    use std::collections::HashSet;
    let db = earlier.workspace.db();
    let present: HashSet<&str> = files.iter().map(|file| file.path(inputs.db())).collect();
    let asked: Vec<_> = options
        .paths
        .iter()
        .map(|it| workspace::absolute(it))
        .collect();
    let matching = earlier.files.iter().filter(|(path, file)| {
        present.contains(file.path(db)) || asked.iter().any(|it| path.starts_with(it))
    });
    let projects: HashSet<_> = matching.map(|(_, file)| file.project(db)).collect();
    earlier
        .files
        .iter()
        .map(|(_, file)| *file)
        .filter(|file| projects.contains(&file.project(db)))
        .collect()
}

fn entry<'a>(change: &'a Change, inputs: &Inputs, options: &Impact) -> Entry<'a> {
    let located = |it: &'a impact::Break| match it.place {
        Place::File(file, offset) => {
            let path = workspace::portable_path(
                Path::new(file.path(inputs.db())),
                Path::new(&inputs.path_prefix()),
            );
            (
                path,
                LineIndex::new(file.text(inputs.db())).position(offset),
                &*it.message,
            )
        }
        Place::Logged(line) => {
            let path = options
                .query_log
                .as_ref()
                .map(|it| it.display().to_string());
            (
                path.unwrap_or_default(),
                Position { line, column: 1 },
                &*it.message,
            )
        }
    };
    Entry {
        change,
        breaks: change.breaks.iter().map(located).collect(),
    }
}

fn json(Entry { change, breaks }: &Entry<'_>) -> Value {
    let breaks: Vec<Value> = breaks
        .iter()
        .map(|(path, start, message)| json!({"path": path, "start": start, "message": message}))
        .collect();
    let mut entry = json!({"object": change.object, "change": change.kind.name(), "breaks": breaks, "affects": change.affects});
    match &change.kind {
        Kind::Unknown(reason) => entry["reason"] = json!(reason),
        Kind::Type(before, after) => entry["type"] = json!({"before": before, "after": after}),
        _ => {}
    }
    if let Some([before, after]) = reads(change) {
        entry["reads"] = json!({"before": before, "after": after});
    }
    entry
}

/// Before and after.
fn reads(change: &Change) -> Option<[Reads; 2]> {
    let reads = change.reads?;
    Some([reads.before, reads.after].map(|it| Reads::new(it, reads.price)))
}

fn described(change: &Change) -> String {
    let kind = match &change.kind {
        Kind::Added | Kind::Removed => change.kind.name().into(),
        Kind::Type(before, after) => format!("was {before}, is {after}"),
        Kind::Logic => "its logic changed".into(),
        Kind::Unknown(reason) => format!("could not be compared: {reason}"),
    };
    match reads(change) {
        Some([before, after]) => format!("{kind}; it read {before}, and now reads {after}"),
        None => kind,
    }
}

fn summary(entries: &[Entry<'_>]) -> String {
    let places: std::collections::BTreeSet<_> = entries
        .iter()
        .flat_map(|it| &it.breaks)
        .map(|(path, start, _)| (path, start))
        .collect();
    match (entries.len(), places.len()) {
        (0, _) => "No table or column changes.".into(),
        (changes, 0) => format!(
            "{}, and nothing breaks.",
            count(changes, "change", "changes")
        ),
        (changes, places) => format!(
            "{}, and {}.",
            count(changes, "change", "changes"),
            count(places, "place breaks", "places break")
        ),
    }
}

fn text(entries: &[Entry<'_>]) -> String {
    let mut lines = Vec::new();
    for Entry { change, breaks } in entries {
        lines.push(format!("{}: {}", change.object, described(change)));
        lines.extend(breaks.iter().map(|(path, start, message)| {
            format!("  breaks {path}:{}:{}: {message}", start.line, start.column)
        }));
        lines.extend(
            change
                .affects
                .iter()
                .take(MAX_LISTED)
                .map(|name| format!("  affects {name}")),
        );
        let more = change.affects.len().saturating_sub(MAX_LISTED);
        lines.extend((more > 0).then(|| format!("  affects {more} more")));
    }
    lines.push(summary(entries));
    lines
        .iter()
        .map(|line| format!("{}\n", harmless(line)))
        .collect()
}
