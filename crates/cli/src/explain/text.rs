//! A statement's report, for a person.

use analysis::explain::{Column, Joins};
use clap::builder::styling::Style;
use lint::{bytes_text, rows_text};

use super::report::Statement;
use crate::terminal::harmless;

const MAX_TITLE_CHARACTERS: usize = 72;

/// A longer name or type is not lined up with the rest.
const MAX_PADDING: usize = 40;

pub fn statement(statement: &Statement, has_color: bool) -> String {
    let bold = if has_color {
        Style::new().bold()
    } else {
        Style::new()
    };
    let mut lines = Vec::new();
    for error in &statement.errors {
        lines.push(format!(
            "error[{}] at {}:{}: {}",
            error.code, error.start.line, error.start.column, error.message
        ));
    }
    if let Some(columns) = statement.columns {
        lines.push("columns".into());
        lines.extend(column_lines(columns));
    }
    lines.extend(statement.scans.iter().flat_map(super::scans::lines));
    lines.extend(statement.reads.iter().map(|reads| format!("reads {reads}")));
    lines.extend(statement.joins.iter().flat_map(join_lines));
    let place = format!(
        "{}:{}:{}",
        statement.path, statement.start.line, statement.start.column
    );
    let body: String = lines
        .iter()
        .map(|line| format!("  {}\n", harmless(line.trim_end())))
        .collect();
    format!(
        "{bold}{}{bold:#}  {}\n{body}",
        harmless(&place),
        harmless(&shortened(statement.sql, MAX_TITLE_CHARACTERS))
    )
}

/// The start of some SQL, on one line.
pub fn shortened(sql: &str, characters_at_most: usize) -> String {
    let mut characters = sql
        .split_whitespace()
        .flat_map(|word| std::iter::once(' ').chain(word.chars()))
        .skip(1);
    let start: String = characters.by_ref().take(characters_at_most).collect();
    if characters.next().is_some() {
        start + "…"
    } else {
        start
    }
}

fn column_lines(columns: &[Column]) -> impl Iterator<Item = String> {
    let name: fn(&Column) -> &str = |column| column.name.as_deref().unwrap_or("(unnamed)");
    let ty: fn(&Column) -> &str = |column| column.ty.as_deref().unwrap_or("(not known)");
    let width = |cell: fn(&Column) -> &str| {
        columns
            .iter()
            .map(|it| cell(it).chars().count())
            .filter(|width| *width <= MAX_PADDING)
            .max()
            .unwrap_or(0)
    };
    let name_width = width(name);
    let type_width = width(ty);
    columns.iter().map(move |column| {
        let sources = column.from.as_ref().filter(|sources| !sources.is_empty());
        let from = sources
            .map(|sources| format!("from {}", sources.join(", ")))
            .unwrap_or_default();
        format!(
            "  {:name_width$}  {:type_width$}  {from}",
            name(column),
            ty(column)
        )
    })
}

fn join_lines(joins: &Joins) -> Vec<String> {
    let rows = rows_text(joins.best.rows as f64);
    let mut lines = vec![format!("joins, about {rows}: {}", joins.ordered_by.cause())];
    for input in &joins.inputs {
        let rows = rows_text(input.rows as f64);
        lines.push(format!("  input      {}: {rows}", input.name));
    }
    for (label, order) in joins.orders() {
        let memory = bytes_text(order.memory as f64);
        lines.push(format!("  {label:9}  {}: {memory} in memory", order.order));
    }
    lines
}
