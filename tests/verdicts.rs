//! Compares the binary with Trino's recorded verdicts in `corpus/verdicts`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::support::Project;

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../corpus/verdicts")
}

fn cases(suite: &str) -> Vec<Value> {
    let text = fs::read_to_string(corpus().join(format!("{suite}.jsonl"))).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A project over the corpus's catalogs. Its cases are excluded, so that one defines no table for another.
fn project(default_schema: &str) -> Project {
    let project = Project::new(&[]);
    let mut catalogs = Vec::new();
    for folder in ["catalog", "schema"] {
        for path in fs::read_dir(corpus().join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let name = path.file_name().unwrap().to_str().unwrap();
            project.write(&format!("{folder}/{name}"), fs::read(&path).unwrap());
            catalogs.extend(name.strip_suffix(".properties").map(str::to_owned));
        }
    }
    let (catalog, schema) = default_schema.split_once('.').unwrap();
    let defaults =
        format!("default-catalog = '{catalog}'\ndefault-schema = '{schema}'\nexclude = ['cases']");
    let tables = format!(
        "[schema]\nddl = ['schema/*.sql']\ncatalog-dir = 'catalog'\ncomplete = {catalogs:?}"
    );
    project.write("sql-lsp.toml", format!("{defaults}\n{tables}"));
    project
}

/// Writes each case to `cases/INDEX.sql` in a project with its default schema.
fn projects(cases: &[Value]) -> Vec<Project> {
    let mut projects = BTreeMap::new();
    for (index, case) in cases.iter().enumerate() {
        let schema = case["use"].as_str().unwrap_or("tpch.tiny");
        let project = projects.entry(schema).or_insert_with(|| project(schema));
        project.write(&format!("cases/{index}.sql"), text(&case["sql"]));
    }
    projects.into_values().collect()
}

/// For each case, the entries that a command prints.
fn answers(cases: &[Value], command: &[&str]) -> Vec<Vec<Value>> {
    let mut answers = vec![Vec::new(); cases.len()];
    for entry in projects(cases)
        .iter()
        .flat_map(|project| project.json(&[command, &["cases"]].concat()))
    {
        let name = Path::new(text(&entry["path"])).file_stem().unwrap();
        answers[name.to_str().unwrap().parse::<usize>().unwrap()].push(entry);
    }
    answers
}

fn error_codes(cases: &[Value]) -> Vec<Vec<String>> {
    let codes = |found: Vec<Value>| {
        let errors = found.iter().filter(|it| it["severity"] == "error");
        errors.map(|it| text(&it["code"]).to_owned()).collect()
    };
    answers(cases, &["check"]).into_iter().map(codes).collect()
}

/// For each case, what `explain` says of its last statement.
fn explanations(cases: &[Value]) -> Vec<Value> {
    answers(cases, &["explain"])
        .into_iter()
        .map(|mut all| all.pop().unwrap_or_default())
        .collect()
}

/// `None` if sql-lsp refuses a case as Trino does. A false error fails the test at once.
fn wrong_refusal(case: &Value, codes: &[String]) -> Option<String> {
    let expected = case["error"].as_str();
    assert!(
        expected.is_some() || codes.is_empty(),
        "false error {codes:?} on {case}"
    );
    expected
        .filter(|code| !codes.iter().any(|it| it == code))
        .map(|_| format!("{codes:?}"))
}

/// `None` if both have the same names and types, but for case, quotes and spaces.
fn wrong_columns(expected: &Value, found: &Value) -> Option<String> {
    let plain = |columns: &Value| -> Vec<String> {
        let spelled = items(columns)
            .iter()
            .map(|it| format!("{}:{}", text(&it["name"]), text(&it["type"])));
        spelled
            .map(|it| it.replace(['"', ' '], "").to_lowercase())
            .collect()
    };
    (expected.is_array() && plain(expected) != plain(found)).then(|| found.to_string())
}

/// Prints each disagreement and the share of cases that agree. `judge` says what sql-lsp got wrong in a case.
#[track_caller]
fn assert_agreement(
    suite: &str,
    percent: f64,
    cases: &[Value],
    judge: impl Fn(usize, &Value) -> Option<String>,
) {
    let mut wrong = 0;
    for (index, case) in cases.iter().enumerate() {
        if let Some(answer) = judge(index, case) {
            println!("{case}\n  sql-lsp: {answer}");
            wrong += 1;
        }
    }
    let share = 100.0 - 100.0 * f64::from(wrong) / cases.len() as f64;
    println!("{suite}: {share:.2}% of {} agree", cases.len());
    assert!(share >= percent, "{suite} must agree on {percent}%");
}

#[test]
fn syntax_errors_are_trinos() {
    let cases = cases("syntax");
    let mut codes = error_codes(&cases);
    codes
        .iter_mut()
        .for_each(|codes| codes.retain(|code| code == "syntax-error"));
    assert_agreement("syntax", 100.0, &cases, |index, case| {
        wrong_refusal(case, &codes[index])
    });
}

#[test]
fn errors_names_and_types_are_trinos() {
    let cases = cases("analysis");
    let codes = error_codes(&cases);
    let explained = explanations(&cases);
    assert_agreement("analysis", 99.5, &cases, |index, case| {
        wrong_refusal(case, &codes[index])
            .or_else(|| wrong_columns(&case["columns"], &explained[index]["columns"]))
    });
}

#[test]
fn the_sources_of_columns_are_trinos() {
    let sources = |holder: &Value| -> Vec<Vec<String>> {
        let sorted = |column: &Value| {
            let mut names: Vec<String> = items(&column["from"])
                .iter()
                .map(Value::to_string)
                .collect();
            names.sort();
            names
        };
        items(&holder["columns"]).iter().map(sorted).collect()
    };
    let mut cases = cases("analysis");
    cases.retain(|case| !sources(case).concat().is_empty());
    let explained = explanations(&cases);
    assert_agreement("lineage", 93.0, &cases, |index, case| {
        (sources(case) != sources(&explained[index]))
            .then(|| explained[index]["columns"].to_string())
    });
}

#[test]
fn ddl_is_refused_and_stored_as_by_trino() {
    let cases = cases("ddl");
    let codes = error_codes(&cases);
    let read_back = |case: &Value| {
        let sql = text(&case["sql"]);
        let mut words = sql
            .split([' ', '\n', '('])
            .skip_while(|word| *word != "TABLE")
            .skip(1);
        let table = words
            .find(|word| !["IF", "NOT", "EXISTS"].contains(word))
            .unwrap_or("none");
        json!({"sql": format!("{sql};\nSELECT * FROM {table}"), "use": case["use"]})
    };
    let explained = explanations(&cases.iter().map(read_back).collect::<Vec<_>>());
    assert_agreement("ddl", 97.0, &cases, |index, case| {
        wrong_refusal(case, &codes[index])
            .or_else(|| wrong_columns(&case["stored"], &explained[index]["columns"]))
    });
}

#[test]
fn pushdown_verdicts_are_those_recorded() {
    let verdicts = |holder: &Value| {
        let scans = items(&holder["scans"])
            .iter()
            .filter(|scan| !text(&scan["table"]).starts_with("memory."));
        let describe = |scan: &Value| {
            let mut pushed: Vec<&str> = items(&scan["pushed"]).iter().map(text).collect();
            pushed.sort_unstable();
            format!(
                "{} {} {pushed:?}",
                text(&scan["table"]),
                text(&scan["filter"])
            )
        };
        let mut verdicts: Vec<String> = scans.map(describe).collect();
        verdicts.sort();
        verdicts
    };
    let cases = [cases("pushdown"), cases("pushdown-read")].concat();
    let explained = explanations(&cases);
    assert_agreement("pushdown", 99.5, &cases, |index, case| {
        let ours = verdicts(&explained[index]);
        (ours != verdicts(case)).then(|| ours.join("; "))
    });
}

#[test]
fn fixes_simplify_and_avoid_the_known_wrong_rewrites() {
    let cases = cases("rewrite");
    let projects = projects(&cases);
    // Some cases look like mistakes, and a fix is held back while a warning says so.
    projects
        .iter()
        .for_each(|it| _ = it.run(&["check", "--fix", "--ignore", "correctness", "cases"]));
    assert_agreement("rewrite", 97.0, &cases, |index, case| {
        let name = format!("cases/{index}.sql");
        let fixed = projects
            .iter()
            .find(|it| it.path(&name).exists())
            .unwrap()
            .read(&name);
        assert_ne!(case["wrong"], fixed);
        let simpler = case["simpler"].as_str()?;
        (fixed == text(&case["sql"]) || size(&fixed) > size(simpler)).then_some(fixed)
    });
}

/// The tokens of a query, less brackets and commas. A dotted name counts as one.
fn size(sql: &str) -> usize {
    let tokens = syntax::tokens(sql, syntax::Dialect::Trino).tokens;
    let code = || {
        tokens
            .iter()
            .filter(|(kind, _)| !kind.is_trivia())
            .map(|(_, range)| &sql[*range])
    };
    code().filter(|it| !"()[],.".contains(*it)).count() - code().filter(|it| *it == ".").count()
}
