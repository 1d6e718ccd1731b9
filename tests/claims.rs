//! What the connectors' manuals say that a query or a catalog's file can meet. The cases are in `claims/connectors.txt`.
//!
//! A line is `connector NAME`, or `[key=value …] SQL => OUTCOME`, or `ddl SQL`, which replaces the tables that exist.
//! The catalog is `c`. An outcome is `ok`, the code of an error or a warning, `note` for a complaint about the catalog's
//! properties, `types A; B`, or `scan FILTER+PUSHED…` with `?` for what is not known.

use sql_lsp::{Schema, Severity, Sql};

fn outcome(schema: &Schema, sql: &Sql, expected: &str) -> String {
    if !schema.notes().is_empty() {
        return "note".into();
    }
    if expected.starts_with("scan ") {
        let scan = schema.explain(sql).pop().unwrap().scans.remove(0);
        let pushed = scan.pushed.unwrap_or(vec!["?"]);
        let parts = [vec![scan.filter.unwrap_or("?")], pushed].concat();
        return format!("scan {}", parts.join("+"));
    }
    if expected.starts_with("types ") {
        let columns = schema.resolve(sql).pop().unwrap().columns().unwrap();
        let types: Vec<String> = columns
            .into_iter()
            .map(|it| it.ty.unwrap_or("?".into()))
            .collect();
        return format!("types {}", types.join("; "));
    }
    let mut findings = schema.check(sql).into_iter();
    let fault = findings.find(|it| matches!(it.severity, Severity::Error | Severity::Warning));
    fault.map_or("ok".into(), |it| it.code.to_string())
}

#[test]
fn every_claim_of_a_manual_holds() {
    let mut wrong = Vec::new();
    let mut connector = "";
    let mut ddl = "";
    let lines = include_str!("claims/connectors.txt").lines();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(name) = line.strip_prefix("connector ") {
            connector = name;
            continue;
        }
        if let Some(tables) = line.strip_prefix("ddl ") {
            ddl = tables;
            continue;
        }
        let (case, expected) = line.rsplit_once(" => ").unwrap();
        let bracketed = case
            .strip_prefix('[')
            .and_then(|rest| rest.split_once("] "));
        let (properties, sql) = bracketed.unwrap_or(("", case));
        let mut words = connector.split(' ').chain(properties.split_whitespace());
        let mut schema = Schema::new()
            .catalog("c", words.next().unwrap())
            .default_schema("c", "default")
            .ddl(ddl);
        for (key, value) in words.map(|word| word.split_once('=').unwrap()) {
            schema = match key {
                "release" => schema.trino_version(value.parse().unwrap()),
                _ => schema.property("c", key, value),
            };
        }
        let found = outcome(&schema, &Sql::parse(sql), expected);
        if found != expected {
            wrong.push(format!("{connector}: {line}, but found {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
