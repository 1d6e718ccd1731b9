//! The crate through its public API. Expected types and error codes are those that Trino 483 gave.

mod functions;
mod literals;
mod pushdown_page;
mod surface;
mod tables;
mod types;
mod unknown;

use sql_lsp_catalog::Type;

fn ty(text: &str) -> Type {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Checks a table with a case a line: its cells divided by `|`, then ` => ` and the answer.
fn check(table: &str, answer: impl Fn(&[&str]) -> String) {
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (question, expected) = line.rsplit_once(" => ").expect("a case has an answer");
        assert_eq!(
            answer(&question.split('|').map(str::trim).collect::<Vec<_>>()),
            expected,
            "{question}"
        );
    }
}
