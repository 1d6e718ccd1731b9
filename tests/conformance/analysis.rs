//! Compares errors, names and types with a real Trino's, on generated queries.

use std::collections::BTreeMap;

use serde_json::Value;

use super::grammar::Grammar;
use crate::support::{Project, trino};

const SCHEMA: &str = "memory.conformance_analysis";
const DDL: [&str; 3] = [
    "CREATE SCHEMA IF NOT EXISTS memory.conformance_analysis",
    "CREATE TABLE IF NOT EXISTS t (id bigint, ti tinyint, si smallint, i integer, b bigint, re real, dbl double,
        dec decimal(10, 2), wide decimal(30, 12), s varchar, v varchar(20), c char(3), bin varbinary, p boolean, d date,
        tm time(6), ts timestamp(3), tz timestamp(9) with time zone, j json, ints array(integer),
        m map(varchar, bigint), r row(x integer, y varchar(5)), rs array(row(x bigint, y date)))",
    "CREATE TABLE IF NOT EXISTS u (id integer, un bigint, ud decimal(5, 1), us varchar(8))",
];
/// This many queries that should be valid go to Trino as one.
const BATCH: usize = 25;

type Columns = Vec<(Option<String>, Option<String>)>;

#[derive(Debug)]
struct Case {
    sql: String,
    errors: Vec<String>,
    columns: Option<Columns>,
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn errors_and_types_are_trinos() {
    let number = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let count = number("SQL_LSP_CASES", 400);
    let seed = number("SQL_LSP_SEED", 1);
    DDL.iter()
        .for_each(|sql| _ = trino::run(sql, SCHEMA).unwrap());
    let grammar = grammar();
    let mut random = fastrand::Rng::with_seed(seed);
    let queries: Vec<String> = (0..count)
        .map(|_| grammar.generate("query", 0.02, &mut random))
        .collect();

    let cases = ask_sql_lsp(&queries, true);
    let (plain, others): (Vec<&Case>, Vec<&Case>) = cases
        .iter()
        .partition(|it| it.errors.is_empty() && it.columns.is_some());
    let doubted = plain
        .chunks(BATCH)
        .filter(|batch| !agree_as_one(batch))
        .flatten()
        .chain(&others);
    let mut faults: BTreeMap<&str, usize> = BTreeMap::new();
    for case in doubted {
        let verdict = describe(&case.sql);
        if let Some(fault) = fault(case, &verdict) {
            println!(
                "{fault}: {}\n  sql-lsp: {:?} {:?}\n  Trino: {verdict:?}",
                case.sql, case.errors, case.columns
            );
            *faults.entry(fault).or_default() += 1;
        }
    }
    // What Trino accepts with the tables must not be refused without them.
    for (blind, case) in ask_sql_lsp(&queries, false).iter().zip(&cases) {
        if !blind.errors.is_empty() && case.errors.is_empty() && describe(&case.sql).is_ok() {
            println!(
                "false error without the schema: {}\n  sql-lsp: {:?}",
                case.sql, blind.errors
            );
            *faults.entry("false error").or_default() += 1;
        }
    }
    let share = 100.0 - 100.0 * faults.values().sum::<usize>() as f64 / count as f64;
    println!(
        "{share:.2}% of {count} agree; sql-lsp refuses {}; {faults:?}",
        others.len()
    );
    assert!(share >= 99.5 && !faults.contains_key("false error"));
}

/// The grammar, with a `call` of each scalar function that Trino lists and the grammar has arguments for.
fn grammar() -> Grammar {
    let mut grammar = Grammar::parse(include_str!("queries.grammar"));
    let rule = |ty: &str| match ty.split('(').next()?.trim() {
        "tinyint" | "smallint" | "integer" | "bigint" => Some("{int}"),
        "real" | "double" | "decimal" => Some("{number}"),
        "varchar" | "char" => Some("{text}"),
        "date" | "timestamp" => Some("{moment}"),
        "boolean" => Some("{bool}"),
        "time" => Some("{time}"),
        "varbinary" => Some("{binary}"),
        "json" => Some("{json}"),
        "array" => Some("{array}"),
        "map" => Some("{map}"),
        name if name.starts_with("interval") => Some("{interval}"),
        name => (name.len() == 1).then_some("{any}"),
    };
    for row in trino::run("SHOW FUNCTIONS", SCHEMA)
        .unwrap()
        .rows
        .iter()
        .filter(|row| row[3] == "scalar")
    {
        let mut depth = 0;
        let parameters = row[2].as_str().unwrap().split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        });
        if let Some(arguments) = parameters
            .filter(|ty| !ty.is_empty())
            .map(rule)
            .collect::<Option<Vec<_>>>()
        {
            grammar.add(
                "call",
                &format!("\"{}\"({})", row[0].as_str().unwrap(), arguments.join(", ")),
            );
        }
    }
    grammar
}

fn ask_sql_lsp(queries: &[String], has_schema: bool) -> Vec<Case> {
    let (catalog, schema) = SCHEMA.split_once('.').unwrap();
    let project = Project::new(&[("queries.sql", &queries.join(";\n"))]);
    if has_schema {
        project.write("ddl.sql", DDL.join(";\n"));
        let defaults = format!("default-catalog = '{catalog}'\ndefault-schema = '{schema}'");
        project.write(
            "sql-lsp.toml",
            format!("{defaults}\n[schema]\nddl = ['ddl.sql']\ncomplete = ['{catalog}']"),
        );
    }
    let mut cases: Vec<Case> = queries
        .iter()
        .map(|sql| Case {
            sql: sql.clone(),
            errors: Vec::new(),
            columns: None,
        })
        .collect();
    let line = |entry: &Value| entry["start"]["line"].as_u64().unwrap() as usize - 1;
    let text = |value: &Value| value.as_str().map(str::to_owned);
    for entry in project
        .json(&["check", "queries.sql"])
        .iter()
        .filter(|entry| entry["severity"] == "error")
    {
        cases[line(entry)].errors.extend(text(&entry["code"]));
    }
    for entry in project.json(&["explain", "queries.sql"]) {
        let columns = entry["columns"].as_array();
        cases[line(&entry)].columns = columns.map(|all| {
            all.iter()
                .map(|it| (text(&it["name"]), text(&it["type"])))
                .collect()
        });
    }
    cases
}

/// Trino's names and types for a query, which it analyses and does not run.
fn describe(sql: &str) -> Result<Columns, trino::Refusal> {
    let column = |row: &Value| {
        let name = row[0].as_str().filter(|name| !name.starts_with("_col"));
        (name.map(str::to_owned), row[4].as_str().map(str::to_owned))
    };
    Ok(trino::run(&format!("DESCRIBE OUTPUT ({sql})"), SCHEMA)?
        .rows
        .iter()
        .map(column)
        .collect())
}

fn agree_as_one(batch: &[&Case]) -> bool {
    let subqueries: Vec<String> = batch.iter().map(|case| format!("({})", case.sql)).collect();
    let ours: Columns = batch
        .iter()
        .flat_map(|case| case.columns.iter().flatten().cloned())
        .collect();
    describe(&format!("SELECT * FROM {}", subqueries.join(", "))).is_ok_and(|theirs| theirs == ours)
}

fn fault(case: &Case, verdict: &Result<Columns, trino::Refusal>) -> Option<&'static str> {
    match verdict {
        // Trino describes a few queries that it then fails to plan.
        Ok(_) if !case.errors.is_empty() => {
            match trino::run(&format!("EXPLAIN {}", case.sql), SCHEMA) {
                Ok(_) => Some("false error"),
                Err(refusal) => (!case.errors.contains(&refusal.code)).then_some("other code"),
            }
        }
        Ok(columns) => (case.columns.as_ref() != Some(columns)).then_some("other columns"),
        Err(_) if case.errors.is_empty() => Some("missed error"),
        Err(refusal) => (!case.errors.contains(&refusal.code)).then_some("other code"),
    }
}
