//! Schemas as repositories keep them.

use catalog::Settings;
use sql_lsp_semantics::testing::TestProject;

use crate::{codes, columns};

#[test]
fn migrations_apply_in_order() {
    let mut project = TestProject::new();
    let files = [
        "CREATE SCHEMA iceberg.app; USE iceberg.app; CREATE TABLE a (id integer, old varchar, r row(x bigint))",
        "USE iceberg.app; ALTER TABLE a ADD COLUMN day date AFTER id; ALTER TABLE a RENAME COLUMN old TO note",
        "ALTER TABLE iceberg.app.a ALTER COLUMN id SET DATA TYPE bigint; ALTER TABLE iceberg.app.a ADD COLUMN r.y date",
        "ALTER TABLE iceberg.app.a RENAME TO b; CREATE TABLE iceberg.app.c (LIKE iceberg.app.b, extra boolean)",
        "ALTER TABLE iceberg.app.b DROP COLUMN day; COMMENT ON COLUMN iceberg.app.b.note IS 'free text'",
    ]
    .map(|sql| project.add_ddl(sql));
    assert_eq!(files.map(|file| codes(&project, file)).concat(), [""; 0]);
    assert_eq!(
        columns(&project, "TABLE iceberg.app.b"),
        r#"id bigint, note varchar, r row("x" bigint, "y" date)"#
    );
    assert_eq!(
        columns(&project, "SELECT day, extra FROM iceberg.app.c"),
        "day date, extra boolean"
    );
    assert_eq!(
        codes(&project, project.unlisted_file("TABLE iceberg.app.a")),
        ["table-not-found"]
    );
    let tree = &project.analyze("TABLE iceberg.app.b").tree;
    let table = tree.table_scans().next().unwrap().1.table.clone().unwrap();
    assert_eq!(
        table.column("note").unwrap().comment.as_deref(),
        Some("free text")
    );
}

#[test]
fn schemas_are_renamed_and_dropped_with_their_tables() {
    let mut project = TestProject::new();
    project.add_ddl("CREATE TABLE memory.a.t (id bigint); CREATE TABLE memory.z.t (id bigint)");
    project.add_ddl("ALTER SCHEMA memory.a RENAME TO b; DROP SCHEMA memory.z CASCADE");
    assert_eq!(columns(&project, "TABLE memory.b.t"), "id bigint");
    assert_eq!(
        codes(
            &project,
            project.unlisted_file("TABLE memory.a.t; TABLE memory.z.t")
        ),
        ["schema-not-found"; 2]
    );
}

#[test]
fn views_are_typed_from_tables_filed_after_them() {
    let mut project = TestProject::new();
    let view =
        project.add_ddl("CREATE VIEW memory.s.v AS SELECT id * 1.5 AS scaled FROM memory.s.copy");
    project
        .add_ddl("CREATE TABLE memory.s.copy AS SELECT shippriority AS id FROM tpch.tiny.orders");
    assert_eq!(codes(&project, view), [""; 0]);
    assert_eq!(
        columns(&project, "TABLE memory.s.v"),
        "scaled decimal(12,1)"
    );
}

#[test]
fn a_cycle_of_views_is_reported_on_each_and_spreads_no_further() {
    let mut project = TestProject::new();
    let a = project.add_file("CREATE VIEW memory.s.a AS SELECT x FROM memory.s.b");
    let b = project.add_file("CREATE VIEW memory.s.b AS SELECT x FROM memory.s.a");
    let reader = project.add_file("CREATE VIEW memory.s.c AS SELECT anything FROM memory.s.a");
    assert_eq!(
        [a, b, reader].map(|file| codes(&project, file)),
        [vec!["view-is-recursive"], vec!["view-is-recursive"], vec![]]
    );
    project.edit(b, "CREATE VIEW memory.s.b AS SELECT 1 AS x");
    assert_eq!(
        [a, b, reader].map(|file| codes(&project, file)),
        [vec![], vec![], vec!["column-not-found"]]
    );
}

#[test]
fn a_table_that_a_script_alters_and_drops_is_unknown_to_other_files() {
    let mut project = TestProject::new();
    project.add_ddl("CREATE SCHEMA memory.s");
    let script = project.add_file(
        "USE memory.s; CREATE TABLE t (a bigint); ALTER TABLE t ADD COLUMN b date; SELECT b FROM t; DROP TABLE t; TABLE t",
    );
    assert_eq!(codes(&project, script), ["table-not-found"]);
    assert_eq!(columns(&project, "TABLE memory.s.t"), "…");
}

#[test]
fn rival_definitions_leave_a_table_unknown() {
    let mut project = TestProject::new();
    project.add_file("CREATE TABLE memory.s.t (a bigint)");
    project.add_file("CREATE TABLE memory.s.t (a bigint)");
    assert_eq!(columns(&project, "TABLE memory.s.t"), "a bigint");
    project.add_file("CREATE TABLE memory.s.t (b date)");
    assert_eq!(columns(&project, "TABLE memory.s.t"), "…");
}

#[test]
fn functions_come_from_sql_and_from_the_configuration() {
    let functions = ["first_of(array(T)) -> T".parse().unwrap()];
    let mut project = TestProject::with_settings(Settings {
        functions: functions.into_iter().collect(),
        ..Settings::default()
    });
    project
        .add_file("CREATE FUNCTION hive.udf.net(gross double) RETURNS double RETURN gross / 1.2");
    assert_eq!(
        columns(
            &project,
            "SELECT net(1), hive.udf.net(2), first_of(ARRAY['a'])"
        ),
        "double, double, varchar(1)"
    );
    assert_eq!(
        codes(&project, project.unlisted_file("SELECT net('a')")),
        ["function-not-found"]
    );
}

#[test]
fn a_long_chain_of_changes_does_not_overflow_the_stack() {
    let mut project = TestProject::new();
    let changes: String = (0..2000)
        .map(|n| format!("COMMENT ON TABLE memory.s.t IS '{n}';"))
        .collect();
    project.add_ddl(&format!("CREATE TABLE memory.s.t (id bigint); {changes}"));
    assert_eq!(columns(&project, "TABLE memory.s.t"), "id bigint");
}

#[test]
fn a_table_that_changes_out_of_sight_becomes_unknown() {
    let mut project = TestProject::new();
    project.add_ddl(
        "CREATE TABLE iceberg.s.t (a bigint); CREATE VIEW memory.s.v AS TABLE iceberg.s.t",
    );
    project.add_file("CALL iceberg.system.register_table('s', 'Kept', 's3://lake/kept')");
    for script in [
        "TABLE iceberg.s.kept",
        "CALL iceberg.system.migrate(table_name => 'u', schema_name => 's'); TABLE iceberg.s.u",
        "CALL iceberg.system.unregister_table('s', 't'); CREATE TABLE iceberg.s.t (b date); SELECT b FROM iceberg.s.t",
        "EXECUTE IMMEDIATE 'ALTER TABLE iceberg.s.t ADD COLUMN b date'; SELECT b FROM iceberg.s.t",
        "PREPARE p FROM DROP TABLE iceberg.s.t; TABLE iceberg.s.t; EXECUTE p; CREATE TABLE iceberg.s.t (b date)",
        "EXPLAIN ANALYZE CREATE TABLE iceberg.s.u AS SELECT 1 b; SELECT b FROM iceberg.s.u",
        "ALTER TABLE iceberg.s.t ADD COLUMN b date; ALTER VIEW memory.s.v REFRESH; SELECT b FROM memory.s.v",
        "TABLE iceberg.system.iceberg_tables",
    ] {
        assert_eq!(
            codes(&project, project.unlisted_file(script)),
            [""; 0],
            "{script}"
        );
    }
    let explained = "EXPLAIN CREATE TABLE iceberg.s.u AS SELECT 1 b; TABLE iceberg.s.u";
    assert_eq!(
        codes(&project, project.unlisted_file(explained)),
        ["table-not-found"]
    );
}

#[test]
fn a_script_may_run_on_a_cluster_that_is_not_known() {
    let project = TestProject::with_settings(Settings::default());
    let errors = |script| {
        let found = sql_lsp_semantics::errors(&project.db, project.unlisted_file(script));
        found
            .iter()
            .filter(|it| it.severity == sql_lsp_semantics::Severity::Error)
            .map(|it| it.code)
            .collect::<Vec<_>>()
    };
    for script in [
        "CREATE TABLE s.t (a int); ALTER TABLE c.s.t ADD COLUMN b int; SELECT b FROM s.t",
        "CREATE TABLE c.s.t (a int); DROP TABLE t; CREATE TABLE c.s.t (b int)",
        "DROP TABLE t; CREATE TABLE s.t (a int); TABLE t",
        "CREATE TABLE IF NOT EXISTS t (a int, b int); ALTER TABLE t ADD COLUMN b int; ALTER TABLE t DROP COLUMN c",
        "CREATE TABLE t (a int); ALTER TABLE IF EXISTS old RENAME TO t",
        "CREATE TABLE t (a int, d date) WITH (partitioned_by = ARRAY['d']); ALTER TABLE t ADD COLUMN b int;
         INSERT INTO t VALUES (1, 2, current_date)",
    ] {
        assert_eq!(errors(script), [""; 0], "{script}");
    }
    assert_eq!(
        errors("CREATE TABLE t (a int); CREATE TABLE s.t (b int); SELECT b FROM t"),
        ["column-not-found"]
    );
}
