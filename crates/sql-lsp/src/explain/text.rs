//! A statement's report, for a person.

use clap::builder::styling::Style;

use super::report::{Column, Scan, Statement};
use crate::terminal::harmless;

const MAX_TITLE_CHARACTERS: usize = 72;

/// A longer name or type is not lined up with the rest.
const MAX_PADDING: usize = 40;

pub fn statement(statement: &Statement, has_color: bool) -> String {
    let bold = if has_color { Style::new().bold() } else { Style::new() };
    let mut lines = Vec::new();
    for error in &statement.errors {
        lines.push(format!("error[{}] at {}:{}: {}", error.code, error.start.line, error.start.column, error.message));
    }
    if let Some(columns) = &statement.columns {
        lines.push("columns".into());
        lines.extend(column_lines(columns));
    }
    lines.extend(statement.scans.iter().flat_map(scan_lines));
    let place = format!("{}:{}:{}", statement.path, statement.start.line, statement.start.column);
    let body: String = lines.iter().map(|line| format!("  {}\n", harmless(line.trim_end()))).collect();
    format!("{bold}{}{bold:#}  {}\n{body}", harmless(&place), harmless(&title(statement.sql)))
}

/// The start of a statement, on one line.
fn title(sql: &str) -> String {
    let mut characters = sql.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let start: String = characters.by_ref().take(MAX_TITLE_CHARACTERS).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

fn scan_lines(scan: &Scan) -> Vec<String> {
    let connector = scan.connector.as_ref().map(|connector| format!(" ({connector})")).unwrap_or_default();
    let mut lines = vec![format!("scan {}{connector}, filter {}", scan.table, scan.filter.unwrap_or("not known"))];
    for predicate in &scan.predicates {
        let verdict = predicate.verdict.unwrap_or("not known");
        lines.push(format!("  {verdict:9}  {}: {}", title(&predicate.text), predicate.reason));
    }
    lines.extend(scan.pushed.iter().filter(|it| !it.is_empty()).map(|it| format!("  pushed     {}", it.join(", "))));
    lines
}

fn column_lines(columns: &[Column]) -> impl Iterator<Item = String> {
    let name: fn(&Column) -> &str = |column| column.name.as_deref().unwrap_or("(unnamed)");
    let ty: fn(&Column) -> &str = |column| column.ty.as_deref().unwrap_or("(not known)");
    let width = |cell: fn(&Column) -> &str| {
        columns.iter().map(|it| cell(it).chars().count()).filter(|width| *width <= MAX_PADDING).max().unwrap_or(0)
    };
    let (name_width, type_width) = (width(name), width(ty));
    columns.iter().map(move |column| {
        let sources = column.from.as_ref().filter(|sources| !sources.is_empty());
        let from = sources.map(|sources| format!("from {}", sources.join(", "))).unwrap_or_default();
        format!("  {:name_width$}  {:type_width$}  {from}", name(column), ty(column))
    })
}
