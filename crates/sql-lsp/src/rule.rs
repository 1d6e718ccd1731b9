//! `sql-lsp rule`.

use lint::Group;
use semantics::ErrorCode;

use crate::{Status, terminal};

pub fn run(name: Option<&str>) -> Status {
    let everything = || lint::GROUPS.iter().map(rule_list).chain([error_list()]).collect::<Vec<_>>().join("\n");
    let Some(name) = name else { return terminal::print([everything()]) };
    // Trino prints the names of its errors as COLUMN_NOT_FOUND.
    let name = name.to_lowercase().replace('_', "-");
    if let Err(error) = lint::validate_selector(&name) {
        return terminal::fail(error);
    }
    let group = || lint::GROUPS.iter().find(|group| group.name == name).map(rule_list);
    let errors = || (name == "errors").then(error_list);
    terminal::print([lint::page(&name).or_else(group).or_else(errors).unwrap_or_else(everything)])
}

fn rule_list(group: &Group) -> String {
    let level = |rule: &lint::Rule| if rule.is_default { rule.severity.name() } else { "off" };
    list(group.title, group.name, group.rules.iter().map(|rule| (rule.name, level(rule), rule.summary())))
}

fn error_list() -> String {
    list("What Trino refuses", "errors", ErrorCode::ALL.iter().map(|code| (code.name(), "error", code.summary())))
}

fn list<'a>(title: &str, name: &str, rows: impl Iterator<Item = (&'a str, &'a str, &'a str)> + Clone) -> String {
    let width = rows.clone().map(|(name, ..)| name.len()).max().unwrap_or(0);
    let rows: String = rows.map(|(name, level, summary)| format!("  {name:width$}  {level:7}  {summary}\n")).collect();
    format!("{title} ({name})\n{rows}")
}
