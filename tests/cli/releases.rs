//! The release that files are checked for.

use crate::support::Project;

fn codes(project: &Project, arguments: &[&str]) -> Vec<String> {
    let found = project.json(&[&["check"], arguments].concat());
    found
        .iter()
        .map(|it| it["code"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn the_flag_shows_what_an_upgrade_breaks() {
    let project = Project::new(&[
        (
            "sql-lsp.toml",
            "trino-version = 470\n[[overrides]]\npaths = ['old']\ntrino-version = 403\n",
        ),
        ("a.sql", "SELECT auto FROM cars"),
        ("old/b.sql", "SELECT any_value(a) FROM t"),
    ]);
    assert_eq!(codes(&project, &[]), ["function-not-found"]);
    assert_eq!(
        codes(&project, &["--trino-version", "483"]),
        ["syntax-error"]
    );
}

#[test]
fn the_flag_needs_no_configuration() {
    let project = Project::new(&[("a.sql", "SELECT 1_000")]);
    assert_eq!(
        codes(&project, &["--trino-version", "419"]),
        ["syntax-error"]
    );
    assert!(codes(&project, &["--trino-version", "420"]).is_empty());
}

#[test]
fn a_quotient_with_one_place_is_reported_before_477() {
    let project = Project::new(&[(
        "a.sql",
        "SELECT 1.0 * custkey / orderkey, custkey / 1000.0, 100.0 * custkey / orderkey, custkey / 2.0 FROM tpch.tiny.orders",
    )]);
    assert_eq!(
        codes(&project, &["--trino-version", "476"]),
        ["rounded-division"; 2]
    );
    assert!(codes(&project, &[]).is_empty());
}

#[test]
fn a_time_in_presto_has_no_precision() {
    let project = Project::new(&[
        ("sql-lsp.toml", "dialect = 'presto'"),
        ("a.sql", "SELECT ARRAY[now()]"),
    ]);
    let explained = project.json(&["explain", "a.sql"]);
    assert_eq!(
        explained[0]["columns"][0]["type"],
        "array(timestamp with time zone)"
    );
}
