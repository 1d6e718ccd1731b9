//! Compares the correlated subqueries that we refuse with those that a real Trino cannot plan.

use std::collections::BTreeMap;

use serde_json::Value;

use super::grammar::Grammar;
use crate::support::{Project, trino};

const SCHEMA: &str = "tpch.tiny";
const SETTINGS: &str = "default-catalog = 'tpch'\ndefault-schema = 'tiny'\n";

fn refusal(sql: &str) -> Option<String> {
    let answer = trino::run(&format!("EXPLAIN (TYPE LOGICAL) {sql}"), SCHEMA);
    answer.err().map(|refusal| refusal.message)
}

/// An error lies on one line, and so do the edits of its fix.
fn fixed(sql: &str, error: &Value) -> Option<String> {
    let offset = |place: &Value| place["column"].as_u64().unwrap() as usize - 1;
    let mut text = sql.to_owned();
    for edit in error["fix"]["edits"].as_array()?.iter().rev() {
        text.replace_range(
            offset(&edit["start"])..offset(&edit["end"]),
            edit["text"].as_str().unwrap(),
        );
    }
    Some(text)
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn refusals_of_correlated_subqueries_are_trinos() {
    let number = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let count = number("SQL_LSP_CASES", 100);
    let mut random = fastrand::Rng::with_seed(number("SQL_LSP_SEED", 1));
    let mut grammar = Grammar::parse(include_str!("correlations.grammar"));
    grammar.add("space", " ");
    grammar.add("nothing", "");
    let queries: Vec<String> = (0..count)
        .map(|_| grammar.generate("query", 0.0, &mut random))
        .collect();

    let project = Project::new(&[
        ("sql-lsp.toml", SETTINGS),
        ("queries.sql", &queries.join(";\n")),
    ]);
    let found = project.json(&["check", "--select", "errors"]);
    let line_of = |error: &Value| error["start"]["line"].as_u64().unwrap() as usize - 1;
    let errors: BTreeMap<usize, &Value> = found.iter().map(|it| (line_of(it), it)).collect();

    let mut outcomes: BTreeMap<&str, u64> = BTreeMap::new();
    for (line, sql) in queries.iter().enumerate() {
        let error = errors.get(&line);
        let outcome = match (error, refusal(sql)) {
            (Some(_), None) => "false error",
            (None, Some(_)) => "missed error",
            (None, None) => "planned",
            (Some(error), Some(_)) => match fixed(sql, error).map(|it| refusal(&it)) {
                None => "refused",
                Some(None) => "refused and fixed",
                Some(Some(_)) => "failing fix",
            },
        };
        if outcome.ends_with("error") || outcome == "failing fix" {
            println!("{outcome}: {sql}");
        }
        *outcomes.entry(outcome).or_default() += 1;
    }
    let missed = outcomes.get("missed error").copied().unwrap_or(0);
    let share = 100.0 - 100.0 * missed as f64 / count as f64;
    println!("{share:.2}% of {count} agree; {outcomes:?}");
    assert!(
        share >= 97.0
            && !outcomes.contains_key("false error")
            && !outcomes.contains_key("failing fix")
    );
}
