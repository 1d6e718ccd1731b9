//! `sql-lsp usage`.

use analysis::logged::Sessions;
use analysis::usage::{TableUsage, Usage, Uses};
use catalog::TableName;
use serde_json::{Value, json};

use crate::arguments::{self, OutputFormat, Reading};
use crate::inputs::Inputs;
use crate::terminal::{count, harmless};
use crate::{Status, query_log, terminal};

pub fn run(options: &arguments::Usage, reading: &Reading) -> Status {
    let mut inputs = Inputs::load(&options.paths, reading);
    let project = inputs.main_project();
    let mut usage = Usage::default();
    for (project, files) in inputs.projects() {
        usage.add_project(inputs.db(), project, &files);
    }
    if let Some(log) = &options.query_log {
        let mut sessions = Sessions::new(inputs.db(), project);
        let read = query_log::each_batch(log, |_, queries| {
            let found = sessions.map(queries, |_, analysis| {
                (!analysis.has_errors()).then(|| Uses::of(&analysis.tree))
            });
            let resolved = found
                .into_iter()
                .flatten()
                .flatten()
                .map(|uses| usage.count(uses));
            queries.len() - resolved.fold(0, |total, ()| total + 1)
        });
        if let Err(error) = read {
            return terminal::fail(error);
        }
    }
    let mut tables: Vec<_> = usage.tables.iter().collect();
    tables.sort_by_key(|(_, table)| std::cmp::Reverse(table.statements));
    let output = match options.output_format {
        OutputFormat::Json => {
            terminal::json(&tables.into_iter().map(entry).collect::<Vec<_>>()) + "\n"
        }
        OutputFormat::Text => tables
            .into_iter()
            .flat_map(lines)
            .map(|line| format!("{}\n", harmless(&line)))
            .collect(),
    };
    terminal::print([output]).max(inputs.status)
}

fn entry((name, table): (&TableName, &TableUsage)) -> Value {
    let columns = table.columns.iter().map(|it| json!({"name": &*it.name, "read": it.read, "filtered": it.filtered, "joined": it.joined}));
    json!({"table": name.to_string(), "statements": table.statements, "columns": columns.collect::<Vec<_>>()})
}

fn lines((name, table): (&TableName, &TableUsage)) -> Vec<String> {
    if table.statements == 0 {
        return vec![format!("{name}: never read")];
    }
    let (used, unused): (Vec<_>, Vec<_>) = table.columns.iter().partition(|it| it.read > 0);
    let width = used
        .iter()
        .map(|it| it.name.chars().count())
        .max()
        .unwrap_or(0);
    let mut lines = vec![format!(
        "{name}: {}",
        count(table.statements, "statement", "statements")
    )];
    lines.extend(used.iter().map(|it| {
        format!(
            "  {:width$}  read {}, filtered {}, joined {}",
            it.name.as_str(),
            it.read,
            it.filtered,
            it.joined
        )
    }));
    let unused: Vec<&str> = unused.iter().map(|it| &*it.name).collect();
    lines.extend((!unused.is_empty()).then(|| format!("  never read: {}", unused.join(", "))));
    lines
}
