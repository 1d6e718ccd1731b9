//! `sql-lsp rule`.

use std::path::Path;
use std::sync::Arc;

use lint::{Group, HOUSE, HouseRule};
use semantics::ErrorCode;

use crate::{Status, terminal};

pub fn run(name: Option<&str>, config: Option<&Path>) -> Status {
    let mut workspace = workspace::Workspace::new(config);
    let file = workspace.set_untitled("", Some(Path::new(".")), "".into());
    let house_rules = workspace.lint_settings(file).house_rules;
    let everything = || {
        let house = (!house_rules.is_empty()).then(|| house_list(&house_rules));
        lint::GROUPS
            .iter()
            .map(rule_list)
            .chain(house)
            .chain([error_list()])
            .collect::<Vec<_>>()
            .join("\n")
    };
    let Some(name) = name else {
        return terminal::print([everything()]);
    };
    // Trino prints the names of its errors as COLUMN_NOT_FOUND.
    let name = name.to_lowercase().replace('_', "-");
    if let Err(error) = lint::validate_selector(&name, &house_rules) {
        return terminal::fail(error);
    }
    let group = || {
        lint::GROUPS
            .iter()
            .find(|group| group.name == name)
            .map(rule_list)
    };
    let errors = || (name == "errors").then(error_list);
    let house = || match house_rules.iter().find(|rule| rule.name == name) {
        Some(rule) => Some(terminal::harmless_lines(&rule.page())),
        None => (name == HOUSE).then(|| house_list(&house_rules)),
    };
    terminal::print([lint::page(&name)
        .or_else(group)
        .or_else(errors)
        .or_else(house)
        .unwrap_or_else(everything)])
}

fn house_list(rules: &[Arc<HouseRule>]) -> String {
    let rows = rules
        .iter()
        .map(|rule| (rule.name, rule.severity.name(), rule.message.as_str()));
    terminal::harmless_lines(&list("House rules", HOUSE, rows))
}

fn rule_list(group: &Group) -> String {
    let level = |rule: &lint::Rule| {
        if rule.is_default {
            rule.severity.name()
        } else {
            "off"
        }
    };
    list(
        group.title,
        group.name,
        group
            .rules
            .iter()
            .map(|rule| (rule.name, level(rule), rule.summary())),
    )
}

fn error_list() -> String {
    list(
        "What Trino refuses",
        "errors",
        ErrorCode::ALL
            .iter()
            .map(|code| (code.name(), "error", code.summary())),
    )
}

fn list<'a>(
    title: &str,
    name: &str,
    rows: impl Iterator<Item = (&'a str, &'a str, &'a str)> + Clone,
) -> String {
    let width = rows.clone().map(|(name, ..)| name.len()).max().unwrap_or(0);
    let rows: String = rows
        .map(|(name, level, summary)| format!("  {name:width$}  {level:7}  {summary}\n"))
        .collect();
    format!("{title} ({name})\n{rows}")
}
