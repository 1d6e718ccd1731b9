//! A short comment for a pull request.

use ide::markdown::prose;

use super::{Entry, described, summary};
use crate::lineage::diagram::mermaid_label;
use crate::terminal::harmless;

const MAX_ROWS: usize = 30;
const MAX_PER_CELL: usize = 5;
/// A diagram with more links cannot be read.
const MAX_LINKS: usize = 30;

pub(super) fn comment(entries: &[Entry<'_>]) -> String {
    let mut lines = vec![format!("### SQL impact: {}", summary(entries))];
    let mut ranked: Vec<&Entry<'_>> = entries.iter().collect();
    ranked.sort_by_key(|it| (it.breaks.is_empty(), it.change.affects.is_empty()));
    if !ranked.is_empty() {
        lines.extend(
            [
                "",
                "| Object | Change | Breaks | Affects |",
                "|---|---|---|---|",
            ]
            .map(String::from),
        );
    }
    for entry in ranked.iter().take(MAX_ROWS) {
        let change = entry.change;
        let cells = [
            cell(vec![change.object.clone()]),
            prose(&harmless(&described(change))),
            cell(places(entry)),
            cell(change.affects.iter().cloned().collect()),
        ];
        lines.push(format!("| {} |", cells.join(" | ")));
    }
    if ranked.len() > MAX_ROWS {
        lines.extend([
            String::new(),
            format!("And {} more.", ranked.len() - MAX_ROWS),
        ]);
    }
    lines.extend(diagram(&ranked));
    lines.join("\n") + "\n"
}

fn places(entry: &Entry<'_>) -> Vec<String> {
    entry
        .breaks
        .iter()
        .map(|(path, start, _)| format!("{path}:{}", start.line))
        .collect()
}

fn cell(names: Vec<String>) -> String {
    // In a table, a bar ends the cell even inside code.
    let code = |name: &String| ide::markdown::code(harmless(name)).replace('|', "\\|");
    let mut shown: Vec<String> = names.iter().take(MAX_PER_CELL).map(code).collect();
    shown.extend(
        (names.len() > MAX_PER_CELL).then(|| format!("{} more", names.len() - MAX_PER_CELL)),
    );
    shown.join(", ")
}

fn diagram(entries: &[&Entry<'_>]) -> Vec<String> {
    let mut links = Vec::new();
    for entry in entries {
        let broken = places(entry)
            .into_iter()
            .map(|place| ("-- breaks -->", place));
        let affected = entry
            .change
            .affects
            .iter()
            .map(|name| ("-->", name.clone()));
        links.extend(
            broken
                .take(MAX_PER_CELL)
                .chain(affected.take(MAX_PER_CELL))
                .map(|(arrow, to)| (entry.change.object.clone(), arrow, to)),
        );
    }
    let mut names: Vec<String> = Vec::new();
    let mut node = |name: String| {
        let label = mermaid_label(&name);
        let number = names
            .iter()
            .position(|it| *it == name)
            .unwrap_or(names.len());
        names.extend((number == names.len()).then_some(name));
        format!("n{number}[\"{label}\"]")
    };
    let rows: Vec<String> = links
        .into_iter()
        .take(MAX_LINKS)
        .map(|(from, arrow, to)| format!("    {} {arrow} {}", node(from), node(to)))
        .collect();
    if rows.is_empty() {
        return rows;
    }
    [
        ["", "```mermaid", "flowchart LR"].map(String::from).into(),
        rows,
        vec!["```".into()],
    ]
    .concat()
}
