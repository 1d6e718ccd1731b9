//! What each connector accepts, stores and offers.

use sql_lsp_semantics::{Severity, errors};

fn plain(text: &str) -> String {
    text.replace(['"', ' '], "")
}

#[test]
fn recorded_statements_get_the_verdict_of_trino() {
    let mut project = crate::with_catalogs(&[]);
    project.add_ddl("CREATE SCHEMA hive.scratch1; CREATE SCHEMA iceberg.scratch1; CREATE SCHEMA memory.scratch1");
    let (mut catalog, mut wrong) = ("", Vec::new());
    for line in include_str!("data/ddl.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some((statements, verdict)) = line.split_once(" ==> ") else {
            catalog = &line[1..];
            continue;
        };
        let sql = format!("USE {catalog}.scratch1; {statements}");
        let found = errors(&project.db, project.unlisted_file(&sql));
        let answer = match found.first() {
            None if verdict.contains(' ') => crate::columns(&project, &sql).replace("_col0 ", ""),
            None => "ok".into(),
            Some(first) if first.severity == Severity::Error => first.code.into(),
            Some(first) => format!("warning {}", first.code),
        };
        let agrees = match verdict.split_at(1) {
            ("?", _) => found.is_empty(),
            ("~", code) => !found.is_empty() && answer != code,
            _ if verdict == "ok" => found.iter().all(|it| it.severity < Severity::Error),
            _ => plain(&answer) == plain(&verdict.replace("_col0 ", "")),
        };
        if !agrees {
            wrong.push(format!("{catalog} {line}\n    got {answer} {}", found.first().map_or("", |it| &it.message)));
        }
    }
    assert!(wrong.is_empty(), "{} disagree:\n{}", wrong.len(), wrong.join("\n"));
}
