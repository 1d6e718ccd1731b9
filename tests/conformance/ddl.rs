//! Checks that the recorded verdicts on DDL are still a real Trino's.

use crate::support::trino;

const RECORDED: &str = include_str!("../../crates/semantics/tests/semantics/data/ddl.txt");

fn drop_schemas(catalog: &str) {
    for schema in ["scratch1", "scratch2"] {
        trino::run(
            &format!("DROP SCHEMA IF EXISTS {catalog}.{schema} CASCADE"),
            "tpch.tiny",
        )
        .unwrap();
    }
}

fn verdict(catalog: &str, statements: &str) -> String {
    let schema = format!("{catalog}.scratch1");
    drop_schemas(catalog);
    trino::run(&format!("CREATE SCHEMA {schema}"), &schema).unwrap();
    let last = statements.split("; ").try_fold(None, |_, sql| {
        trino::run(sql, &schema).map(|answer| Some((sql, answer)))
    });
    drop_schemas(catalog);
    match last {
        Ok(Some((sql, answer))) if sql.starts_with("TABLE") || sql.starts_with("SELECT") => answer
            .columns
            .iter()
            .map(|(name, ty)| format!("{name} {ty}"))
            .collect::<Vec<_>>()
            .join(", "),
        Ok(_) => "ok".into(),
        Err(refusal) => refusal.code,
    }
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn recorded_verdicts_are_trinos() {
    let mut catalog = "";
    let mut cases = Vec::new();
    for line in RECORDED
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        match line.split_once(" ==> ") {
            // The client keeps no session between statements.
            Some((statements, _))
                if statements.contains("SET SESSION") && statements.contains("; ") => {}
            Some((statements, expected)) => {
                cases.push((catalog, statements, expected.trim_start_matches(['?', '~'])))
            }
            None => catalog = &line[1..],
        }
    }
    let count: usize = std::env::var("SQL_LSP_CASES").map_or(20, |value| value.parse().unwrap());
    for (catalog, statements, expected) in cases.iter().step_by(cases.len().div_ceil(count.max(1)))
    {
        assert_eq!(
            verdict(catalog, statements),
            *expected,
            "{catalog}: {statements}"
        );
    }
}
