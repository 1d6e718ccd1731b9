//! What each connector accepts, stores and offers.

use catalog::{Dialect, Settings};
use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::{Severity, errors};

fn plain(text: &str) -> String {
    text.replace(['"', ' '], "")
}

#[test]
fn recorded_statements_get_the_verdict_of_trino() {
    let mut project = crate::with_catalogs(&[]);
    project.add_ddl("CREATE SCHEMA hive.scratch1; CREATE SCHEMA iceberg.scratch1; CREATE SCHEMA memory.scratch1");
    let mut catalog = "";
    let mut wrong = Vec::new();
    for line in include_str!("data/ddl.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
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
            wrong.push(format!(
                "{catalog} {line}\n    got {answer} {}",
                found.first().map_or("", |it| &it.message)
            ));
        }
    }
    assert!(
        wrong.is_empty(),
        "{} disagree:\n{}",
        wrong.len(),
        wrong.join("\n")
    );
}

const CONNECTORS: [&str; 12] = [
    "delta_lake",
    "faker",
    "greenplum",
    "kudu",
    "mysql",
    "oracle",
    "phoenix5",
    "pinot",
    "sqlserver",
    "trino_thrift",
    "mariadb",
    "bigquery",
];

/// A project with a catalog named after each connector.
fn project(adjust: impl FnOnce(&mut Settings)) -> TestProject {
    let usual = crate::with_catalogs(&CONNECTORS.map(|name| (name, name)));
    let mut settings = usual.project.settings(&usual.db).clone();
    adjust(&mut settings);
    let mut project = TestProject::with_settings(settings);
    project.add_ddl(
        &CONNECTORS
            .iter()
            .chain(&["hive", "iceberg", "pg"])
            .map(|name| format!("CREATE SCHEMA {name}.s;"))
            .collect::<String>(),
    );
    project
}

/// Each case is SQL and its diagnostics' codes, a warning's after `~`.
#[track_caller]
fn check(project: &TestProject, cases: &[(&str, &str)]) {
    for (sql, expected) in cases {
        let found = errors(&project.db, project.unlisted_file(sql));
        let mark = |severity| if severity == Severity::Error { "" } else { "~" };
        let codes: Vec<String> = found
            .iter()
            .map(|it| format!("{}{}", mark(it.severity), it.code))
            .collect();
        assert_eq!(codes.join(" "), *expected, "{sql}\n{found:#?}");
    }
}

#[test]
fn types_read_back_as_the_source_stores_them() {
    let project = project(|_| {});
    for (catalog, written, read) in [
        (
            "mysql",
            "a boolean, b varchar(300), c time(9)",
            "a tinyint, b varchar(65535), c time(6)",
        ),
        (
            "oracle",
            "a integer, b date, c varchar(1001)",
            "a decimal(10,0), b timestamp(0), c varchar",
        ),
        (
            "sqlserver",
            "a tinyint, b char(4001), c timestamp(9)",
            "a smallint, b varchar, c timestamp(7)",
        ),
        (
            "delta_lake",
            "a array(char(2)), b timestamp(0)",
            "a array(varchar), b timestamp(6)",
        ),
        ("bigquery", "a tinyint", "a tinyint"),
    ] {
        let sql = format!("CREATE TABLE {catalog}.s.t ({written}); TABLE {catalog}.s.t");
        assert_eq!(crate::columns(&project, &sql), read);
    }
}

#[test]
fn the_schema_describes_what_trino_could_not_create() {
    let mut project = project(|_| {});
    let file = project.add_ddl(
        "CREATE SCHEMA oracle.hr; CREATE TABLE oracle.hr.t (a integer, b varchar(4000)); CREATE TABLE mysql.s.t (a varchar(10));
         CREATE TABLE trino_thrift.s.t (a json); CREATE VIEW pg.s.v AS SELECT 1 AS a",
    );
    assert_eq!(crate::codes(&project, file), [""; 0]);
    assert_eq!(
        crate::columns(&project, "TABLE oracle.hr.t"),
        "a decimal(10,0), b varchar(4000)"
    );
    assert_eq!(crate::columns(&project, "TABLE mysql.s.t"), "a varchar(10)");
    let misspelt =
        project.add_ddl("CREATE TABLE sqlserver.s.t (a bigint) WITH (data_compresion = 'ROW')");
    assert_eq!(crate::codes(&project, misspelt), ["invalid-table-property"]);
    check(
        &project,
        &[
            ("INSERT INTO trino_thrift.s.t VALUES NULL", "not-supported"),
            ("CREATE SCHEMA oracle.x", "not-supported"),
        ],
    );
}

#[test]
fn what_is_not_certain_is_a_warning() {
    let name = "CREATE TABLE hive.s.t (a bigint) WITH (colour = 'red')";
    let value = "CREATE TABLE hive.s.t (a bigint) WITH (format = 'XML')";
    let setting = "CREATE TABLE hive.s.t (a timestamp(6))";
    let error = "invalid-table-property";
    let warning = "~invalid-table-property";
    check(
        &project(|_| {}),
        &[(name, error), (value, error), (setting, "not-supported")],
    );
    check(
        &project(|it| it.complete.clear()),
        &[(name, warning), (value, error)],
    );
    check(
        &project(|it| it.lists_every_catalog = false),
        &[(setting, "~not-supported")],
    );
    check(
        &project(|it| it.dialect = Dialect::Athena),
        &[(name, ""), (value, ""), ("SET SESSION x = 1", "")],
    );
    let older = [
        (value, warning),
        ("SET SESSION iceberg.compression_codec = 'ZSTD'", ""),
    ];
    check(&project(|it| it.trino_version = 460), &older);
    check(
        &project(|_| {}),
        &[
            ("SET SESSION greenplum.anything = 1", ""),
            ("CALL bigquery.system.anything()", ""),
        ],
    );
}

#[test]
fn kudu_and_phoenix_have_keys_and_left_in_473() {
    let mut project = project(|it| it.trino_version = 472);
    project.add_ddl(
        "CREATE TABLE kudu.s.t (k bigint WITH (primary_key = true), v date) WITH (partition_by_range_columns = ARRAY['k']);
         CREATE TABLE phoenix5.s.t (k bigint, v date) WITH (rowkeys = 'k')",
    );
    let refused = "generic-internal-error";
    check(
        &project,
        &[
            (
                "CREATE TABLE kudu.s.u (v date, k bigint WITH (primary_key = true))",
                refused,
            ),
            (
                "CREATE TABLE kudu.s.u (k bigint WITH (primary_key = true, nullable = true))",
                refused,
            ),
            (
                "CREATE TABLE kudu.s.u (k bigint) WITH (partition_by_range_columns = ARRAY['k'])",
                refused,
            ),
            (
                "CREATE TABLE kudu.s.u (k bigint WITH (primary_key = true)) WITH (partition_by_hash_columns = ARRAY['k'])",
                "generic-user-error",
            ),
            ("ALTER TABLE kudu.s.t DROP COLUMN k", refused),
            ("ALTER TABLE kudu.s.t DROP COLUMN v", ""),
            ("CALL kudu.system.add_range_partition('s', 't', '{}')", ""),
            (
                "CREATE TABLE phoenix5.s.u (k bigint) WITH (rowkeys = 'k, x')",
                "~invalid-table-property",
            ),
            (
                "SET SESSION phoenix5.non_transactional_merge = true; UPDATE phoenix5.s.t SET k = 1",
                refused,
            ),
            (
                "SET SESSION phoenix5.non_transactional_merge = true; UPDATE phoenix5.s.t SET v = NULL",
                "",
            ),
        ],
    );
    let mut latest = self::project(|_| {});
    let file = latest.add_ddl("CREATE TABLE phoenix5.s.t (k bigint)");
    assert_eq!(crate::codes(&latest, file), [""; 0]);
    check(
        &latest,
        &[(
            "SELECT 1 FROM phoenix5.s.t a, phoenix5.s.t b",
            "~connector-removed",
        )],
    );
}

#[test]
fn a_merge_into_a_database_needs_a_primary_key() {
    let merge = "CREATE TABLE pg.s.t (k bigint); MERGE INTO pg.s.t USING (VALUES 1) s(k) ON t.k = s.k WHEN MATCHED THEN DELETE";
    check(&project(|_| {}), &[(merge, "not-supported")]);
    let declare = |settings: &mut Settings| {
        _ = settings
            .catalogs
            .get_mut("pg")
            .unwrap()
            .primary_keys
            .insert("s.t".into())
    };
    check(&project(declare), &[(merge, "")]);
}

#[test]
fn pinot_ignores_schemas_and_takes_queries_as_names() {
    let mut project = project(|_| {});
    project.add_ddl("CREATE TABLE pinot.default.clicks (n integer)");
    assert_eq!(
        crate::columns(&project, "TABLE pinot.any.clicks"),
        "n integer"
    );
    check(
        &project,
        &[
            (
                r#"SELECT x FROM pinot.default."SELECT max(n) AS x FROM clicks""#,
                "",
            ),
            ("TABLE pinot.any.views", "table-not-found"),
        ],
    );
}

#[test]
fn connectors_have_functions_of_their_own() {
    let project = project(|_| {});
    assert_eq!(
        crate::columns(
            &project,
            "SELECT faker.default.random_string('#{Name.first_name}')"
        ),
        "varchar"
    );
    check(
        &project,
        &[
            (
                "SELECT faker.default.random_string(1)",
                "function-not-found",
            ),
            (
                "SELECT x FROM TABLE(pg.system.query(query => 'SELECT 1 AS x'))",
                "",
            ),
            (
                "SELECT x FROM TABLE(pg.system.query(sql => 'SELECT 1 AS x'))",
                "invalid-function-argument",
            ),
            (
                "SELECT x FROM TABLE(sqlserver.system.procedure(query => 'EXECUTE p'))",
                "function-not-found",
            ),
            (
                "CREATE TABLE faker.s.t (a date WITH (min = '2025-01-01', step = '1d'))",
                "",
            ),
            (
                "CREATE TABLE faker.s.t (a integer WITH (min = '1', allowed_values = ARRAY['1']))",
                "invalid-column-property",
            ),
        ],
    );
}
