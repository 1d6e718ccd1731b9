//! `catalog pull`, against a mock server.

use std::process::{Command, Stdio};
use std::sync::mpsc;

use serde_json::{Value, json};

use super::{assert_fails, findings};
use crate::support::mock::{Mock, Reply, Request};
use crate::support::{Output, Project};

const OLD: &str =
    r#"{"version": 1, "catalogs": {"pg": {"connector": "postgresql", "schemas": {"public": {}}}}}"#;

/// A cluster with the tables `lake.web.hits` and `lake.web.recent`, and an empty schema `lake.spare`.
fn rows(sql: &str) -> Value {
    let has = |text| sql.contains(text);
    match () {
        _ if has("metadata.catalogs") => json!([["tpch", "tpch"], ["lake", "hive"]]),
        _ if has("schemata") => json!([["web"], ["information_schema"], ["spare"]]),
        _ if has("spare") || has("materialized_views") => json!([]),
        _ if has("information_schema.tables") => {
            json!([["recent", "VIEW"], ["hits", "BASE TABLE"]])
        }
        _ if has("version()") => json!([["443-e.1"]]),
        _ if has("information_schema.views") => {
            json!([["recent", "SELECT id\nFROM\n  lake.web.hits\n"]])
        }
        _ if has("$partitions") => json!([[null, null, "2025-03-01"], [null, null, "2025-03-02"]]),
        _ if has("information_schema.columns") => json!([
            ["hits", 2, "day", "date", "YES", null, null],
            ["recent", 1, "id", "bigint", "YES", null, null],
            ["hits", 1, "id", "bigint", "NO", null, "The \"key\""],
        ]),
        _ if has("table_comments") => json!([["hits", "Page views"], ["recent", null]]),
        _ if has("SHOW CREATE") => json!([["CREATE TABLE t (id bigint) \
            WITH (partitioned_by = ARRAY['day'], bucket_count = 4, external_location = 's3://key:secret@b/')"]]),
        _ if has("SHOW STATS") => json!([
            ["id", null, 90.0, 0.0, null, "1", "9"],
            [null, null, null, null, 100.0]
        ]),
        _ if has("DESCRIBE") => json!([["id", "bigint", "", ""]]),
        _ if has("FUNCTIONS FROM") => json!([["twice", "bigint", "bigint", "scalar", true, ""]]),
        _ => json!([
            ["abs", "bigint", "bigint", "scalar", true, ""],
            [
                "geohash",
                "varchar(x)",
                "double, map(varchar, plugintype)",
                "scalar",
                true,
                ""
            ],
        ]),
    }
}

fn healthy(request: &Request) -> Reply {
    Reply::Rows(rows(&request.sql))
}

fn project() -> Project {
    Project::new(&[
        (
            "sql-lsp.toml",
            "[schema]\nsnapshot = 'catalog.json'\ncomplete = ['lake']",
        ),
        ("catalog.json", OLD),
    ])
}

fn command(project: &Project, mock: &Mock, arguments: &[&str]) -> Command {
    let mut command = project.command(
        &[
            &["catalog", "pull", "--server", &mock.url, "--user", "ann"],
            arguments,
        ]
        .concat(),
    );
    command
        .env_remove("TRINO_PASSWORD")
        .env_remove("TRINO_TOKEN");
    command
}

fn pull(project: &Project, mock: &Mock, arguments: &[&str]) -> Output {
    Output::of(&mut command(project, mock, arguments), "")
}

/// The snapshot that a pull with no option gives.
fn pulled(answer: impl Fn(&Request) -> Reply + Send + 'static) -> String {
    let project = project();
    let output = pull(&project, &Mock::start(answer), &[]);
    assert_eq!(output.code, 0, "{output:?}");
    project.read("catalog.json")
}

#[test]
fn the_snapshot_is_sorted_and_has_a_line_for_each_column() {
    let project = project();
    let output = pull(&project, &Mock::start(healthy), &["--statistics"]);
    assert_eq!(
        (output.code, &*output.stdout),
        (0, "Pulled 2 tables into catalog.json.\n")
    );
    assert_eq!(output.stderr, "lake.spare: 0 tables\nlake.web: 2 tables\n");
    expect_test::expect_file!["data/pulled.json"].assert_eq(&project.read("catalog.json"));
}

#[test]
fn empty_pages_are_followed() {
    let paged = pulled(|request| match request.page {
        2 => Reply::More(rows(&request.sql)),
        4 => Reply::Rows(Value::Null),
        _ => Reply::More(Value::Null),
    });
    assert_eq!(paged, pulled(healthy));
}

#[test]
fn a_busy_server_is_asked_again() {
    let retried = pulled(|request| {
        match (
            request.sql.contains("schemata"),
            request.page,
            request.attempt,
        ) {
            (true, 0, 0) => Reply::Http(429, "Retry-After: 0\r\n", String::new()),
            (true, 0, 1) => Reply::Http(503, "", String::new()),
            (true, 0, _) => Reply::More(Value::Null),
            (true, 1, 0) => Reply::Http(502, "", "<html>".into()),
            (true, 1, 1) => Reply::Http(504, "", String::new()),
            (true, 1, 2) => Reply::HangUp,
            _ => healthy(request),
        }
    });
    assert_eq!(retried, pulled(healthy));
}

#[test]
fn a_failed_pull_leaves_the_old_snapshot() {
    type Fault = fn() -> Reply;
    let faults: [(Fault, &str); 8] = [
        (
            || Reply::Http(500, "", "oops".into()),
            "500 Internal Server Error: oops",
        ),
        (|| Reply::Http(401, "", String::new()), "TRINO_PASSWORD"),
        (
            || Reply::Http(302, "Location: /elsewhere\r\n", String::new()),
            "redirects are not followed",
        ),
        (
            || Reply::Http(429, "Retry-After: 3600\r\n", String::new()),
            "would not be ready within 120 s",
        ),
        (
            || Reply::Http(200, "", "{\"id\": \"1\", \"data\": [[".into()),
            "does not answer as a Trino does",
        ),
        (
            || Reply::Http(200, "", "{}".into()),
            "does not answer as a Trino does",
        ),
        (
            || Reply::Error("SERVER_SHUTTING_DOWN", "bye".into()),
            "bye (SERVER_SHUTTING_DOWN)",
        ),
        (|| Reply::HangUp, "the connection to"),
    ];
    for (fault, message) in faults {
        let mock = Mock::start(move |it| {
            if it.sql.starts_with("SHOW CREATE") {
                fault()
            } else {
                healthy(it)
            }
        });
        let project = project();
        assert_fails(&pull(&project, &mock, &[]), message);
        assert_eq!(project.read("catalog.json"), OLD);
        assert_eq!(project.root().read_dir().unwrap().count(), 2);
    }
}

#[test]
fn an_interrupted_pull_leaves_the_old_snapshot() {
    let (arrived, has_arrived) = mpsc::channel();
    let mock = Mock::start(move |request| match request.sql.as_str() {
        "SHOW FUNCTIONS" => {
            let _ = arrived.send(());
            Reply::Http(503, "", String::new())
        }
        _ => healthy(request),
    });
    let project = project();
    let mut child = command(&project, &mock, &[])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    has_arrived.recv().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(project.read("catalog.json"), OLD);
    assert_eq!(project.root().read_dir().unwrap().count(), 2);
}

#[test]
fn a_table_that_fails_to_describe_is_reported_and_stays_unknown() {
    let mock = Mock::start(|request| match &request.sql {
        sql if sql.contains("information_schema.columns") || sql.ends_with("\"hits\"") => {
            Reply::Error("HIVE_INVALID_METADATA", "no storage".into())
        }
        _ => healthy(request),
    });
    let project = project();
    let output = pull(&project, &mock, &[]);
    assert!(
        output.code == 1
            && output
                .stderr
                .contains("cannot describe `lake.web.hits`: no storage"),
        "{output:?}"
    );
    project.write(
        "q.sql",
        "SELECT x FROM lake.web.hits;\nSELECT x FROM lake.web.recent;\nTABLE lake.web.gone",
    );
    assert_eq!(
        findings(&project, &[]),
        ["q.sql:2:8 column-not-found", "q.sql:3:16 table-not-found"]
    );
}

#[test]
fn a_table_whose_properties_are_refused_has_columns_and_no_verdicts() {
    let mock = Mock::start(|request| match request.sql.starts_with("SHOW CREATE") {
        true => Reply::Error("PERMISSION_DENIED", "no".into()),
        false => healthy(request),
    });
    let project = project();
    assert_eq!(pull(&project, &mock, &[]).code, 1);
    project.write(
        "q.sql",
        "SELECT id FROM lake.web.hits WHERE day = DATE '2025-01-01'",
    );
    let entry = &project.json(&["explain", "q.sql"])[0];
    assert_eq!(
        (&entry["columns"][0]["type"], &entry["scans"][0]["filter"]),
        (&json!("bigint"), &Value::Null)
    );
}

#[test]
fn what_is_not_chosen_is_kept_or_unknown() {
    let project = project();
    let mock = Mock::start(healthy);
    assert_eq!(pull(&project, &mock, &["--schema", "lake.spare"]).code, 0);
    assert!(project.read("catalog.json").contains("postgresql"));
    assert!(
        mock.requests()
            .iter()
            .all(|request| !request.sql.contains("web"))
    );
    project.write("q.sql", "TABLE lake.web.any;\nTABLE lake.spare.any");
    assert_eq!(findings(&project, &[]), ["q.sql:2:18 table-not-found"]);
    assert_fails(
        &pull(&project, &mock, &["--catalog", "lakes"]),
        "no catalog `lakes`; did you mean `lake`?",
    );
    assert_fails(
        &pull(&project, &mock, &["--schema", "webb"]),
        "no schema `webb`; did you mean `web`?",
    );
}

#[test]
fn a_file_that_is_not_our_snapshot_is_not_overwritten() {
    let project = project();
    let mock = Mock::start(healthy);
    for (text, message) in [
        (r#"{"version": 99}"#, "version 99"),
        (r#"{"nodes": {}}"#, "not a snapshot"),
    ] {
        project.write("catalog.json", text);
        assert_fails(&pull(&project, &mock, &[]), message);
        assert_eq!(project.read("catalog.json"), text);
    }
}

#[test]
fn tls_takes_a_private_authority_and_carries_the_password() {
    let (project, (mock, authority)) = (project(), Mock::start_with_tls(healthy));
    let pull = |arguments| {
        Output::of(
            command(&project, &mock, arguments).env("TRINO_PASSWORD", "hunter2"),
            "",
        )
    };
    assert_fails(&pull(&[]), "--ca-cert");
    project.write("other.pem", Mock::start_with_tls(healthy).1);
    assert_fails(&pull(&["--ca-cert", "other.pem"]), "certificate");
    assert_fails(
        &pull(&["--ca-cert", "catalog.json"]),
        "holds no certificate",
    );
    assert!(mock.requests().is_empty());

    project.write("ca.pem", authority);
    assert_eq!(pull(&["--ca-cert", "ca.pem"]).code, 0);
    assert!(
        mock.requests()
            .iter()
            .all(|it| it.authorization.as_deref() == Some("Basic YW5uOmh1bnRlcjI="))
    );
    assert!(!project.read("catalog.json").contains("hunter2"));
}

#[test]
fn a_token_is_neither_shown_nor_passed_on() {
    let project = project();
    let pull = |mock| {
        Output::of(
            command(&project, mock, &[]).env("TRINO_TOKEN", "t0ps3cret"),
            "",
        )
    };
    let echo = Mock::start(|request| Reply::Http(403, "", request.authorization.clone().unwrap()));
    assert_fails(&pull(&echo), ": Bearer ***");

    let other = Mock::start(healthy);
    let onward = format!("{}/0/1", other.url);
    let forwarding = Mock::start(move |_| Reply::Onward(onward.clone()));
    assert_fails(&pull(&forwarding), "not the server that was named");
    assert!(other.requests().is_empty());
}

#[test]
fn a_schema_that_fails_is_named_and_keeps_its_earlier_tables() {
    let project = project();
    assert_eq!(pull(&project, &Mock::start(healthy), &[]).code, 0);
    let before = project.read("catalog.json");
    let mock = Mock::start(|request| {
        if request.sql.contains("information_schema.tables") && request.sql.contains("'web'") {
            return Reply::Error("HIVE_METASTORE_ERROR", "down".into());
        }
        healthy(request)
    });
    let output = pull(&project, &mock, &[]);
    assert!(
        output.code == 1 && output.stderr.contains("`lake.web`: down"),
        "{output:?}"
    );
    assert_eq!(project.read("catalog.json"), before);
}

#[test]
fn a_scan_is_seen_through_a_pulled_view() {
    let project = project();
    assert_eq!(
        pull(&project, &Mock::start(healthy), &["--statistics"]).code,
        0
    );
    project.write("q.sql", "SELECT id FROM lake.web.recent");
    let entry = &project.json(&["explain", "q.sql"])[0];
    assert_eq!(entry["scans"][0]["table"], "lake.web.hits");
    assert_eq!(entry["reads"]["rows"], 100);
}

#[test]
fn the_values_of_a_partition_column_that_is_no_date_are_only_counted() {
    let mock = Mock::start(|request| match request.sql.contains("$partitions") {
        true => Reply::Rows(json!([
            [null, null, "ann@example.com"],
            [null, null, "bo@example.com"]
        ])),
        false => healthy(request),
    });
    let project = project();
    assert_eq!(pull(&project, &mock, &["--statistics"]).code, 0);
    let snapshot = project.read("catalog.json");
    assert!(snapshot.contains("\"count\": 2"), "{snapshot}");
    assert!(!snapshot.contains("example.com"), "{snapshot}");
}
