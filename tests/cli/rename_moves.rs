//! `sql-lsp rename` of what no file defines, and moves to another schema or catalog.

use expect_test::expect;

use super::assert_fails;
use crate::support::Project;

const CATALOGS: &str = "default-catalog = 'hive'\ndefault-schema = 'shop'\n\
                        catalogs = { hive.connector = 'hive', lake.connector = 'iceberg' }\n";
const HIVE_TABLE: &str = "CREATE TABLE hive.shop.hits (n smallint, at timestamp(3), dt varchar) WITH (partitioned_by = ARRAY['dt']);\n";

fn with_snapshot(sql: &str) -> Project {
    let config = "default-catalog = 'lake'\ndefault-schema = 'web'\n[schema]\nsnapshot = 'catalog.json'\ncomplete = ['lake']";
    Project::new(&[
        ("sql-lsp.toml", config),
        ("catalog.json", include_str!("data/snapshot-version-2.json")),
        ("q.sql", sql),
    ])
}

#[test]
fn a_table_that_only_the_snapshot_has_is_renamed_and_its_views_are_named() {
    let project = with_snapshot("SELECT hits.id FROM hits");
    let output = project.run(&["rename", "table", "hits", "views"]);
    assert_eq!(project.read("q.sql"), "SELECT views.id FROM views");
    assert_eq!(
        output.stdout,
        "ALTER TABLE lake.web.hits RENAME TO lake.web.views;\n"
    );
    assert!(
        output
            .stderr
            .contains("view `lake.web.recent` uses the old name"),
        "{output:?}"
    );
}

#[test]
fn a_column_that_only_the_snapshot_has_is_renamed() {
    let project = with_snapshot("SELECT max(id) FROM hits; TABLE recent");
    project.run(&["rename", "column", "hits.id", "hit_id", "--files-only"]);
    assert_eq!(
        project.read("q.sql"),
        "SELECT max(hit_id) FROM hits; TABLE recent"
    );
}

#[test]
fn a_move_to_another_catalog_says_what_changes() {
    let queries = "SELECT hits.n FROM hits JOIN hits b USING (at) WHERE b.dt = '2025-03-01';\n\
                   SELECT shop.hits.n FROM shop.hits WHERE length(dt) = 10;\n\
                   SELECT \"$file_size\" FROM hits;\n";
    let project = Project::new(&[
        ("sql-lsp.toml", CATALOGS),
        ("schema.sql", HIVE_TABLE),
        ("q.sql", queries),
    ]);
    let output = project.run(&["rename", "table", "hits", "lake.web.visits"]);
    let all = [
        project.read("schema.sql"),
        project.read("q.sql"),
        output.stdout,
        output.stderr,
    ];
    expect![[r#"
        CREATE TABLE lake.web.visits (n smallint, at timestamp(3), dt varchar) WITH (partitioning = ARRAY['dt']);
        SELECT visits.n FROM lake.web.visits JOIN lake.web.visits b USING (at) WHERE b.dt = '2025-03-01';
        SELECT web.visits.n FROM lake.web.visits WHERE length(dt) = 10;
        SELECT "$file_size" FROM lake.web.visits;
        -- Partition lake.web.visits by dt, or filters will no longer prune it
        -- lake.web.visits.n will be integer, and was smallint
        -- lake.web.visits.at will be timestamp(6), and was timestamp(3)
        -- lake.web.visits will lack the hidden columns $file_size
        -- A table cannot be renamed into another catalog. Create lake.web.visits, and fill it: INSERT INTO lake.web.visits SELECT * FROM hive.shop.hits
        warning: q.sql:3: after the move, there is no hidden column `$file_size`
        2 files changed.
    "#]].assert_eq(&all.concat());
}

#[test]
fn a_moved_schema_takes_use_along_and_keeps_other_names_bound() {
    let sql = "USE hive.sales;\nSELECT * FROM t, other.u, sales.v;\nGRANT SELECT ON SCHEMA sales TO ann;\nSELECT 'sales'";
    let project = Project::new(&[("sql-lsp.toml", CATALOGS), ("q.sql", sql)]);
    let output = project.run(&["rename", "schema", "hive.sales", "lake.trade"]);
    assert_eq!(output.code, 0, "{output:?}");
    let moved = "USE lake.trade;\nSELECT * FROM t, hive.other.u, trade.v;\nGRANT SELECT ON SCHEMA trade TO ann;\nSELECT 'sales'";
    assert_eq!(project.read("q.sql"), moved);
}

#[test]
fn a_move_onto_the_name_of_another_relation_of_a_query_is_refused() {
    let sql = "SELECT hits.n, visits.n FROM hits, (SELECT 1 AS n) visits";
    let project = Project::new(&[
        ("sql-lsp.toml", CATALOGS),
        ("schema.sql", HIVE_TABLE),
        ("q.sql", sql),
    ]);
    assert_fails(
        &project.run(&["rename", "table", "hits", "old.visits"]),
        "q.sql:1",
    );
    assert_eq!(project.read("q.sql"), sql);
}

#[test]
fn a_dbt_source_is_pointed_at_its_new_table_and_schema() {
    let model = "SELECT id FROM {{ source('raw', 'people') }}";
    let sources = "sources:\n  - name: raw # landing\n    database: lake\n    tables:\n      - name: people\n        columns: [{name: id}]\n      - {name: firms}\n";
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        ("models/sources.yml", sources),
        ("models/staff.sql", model),
    ]);
    for arguments in [
        ["table", "raw.people", "persons"],
        ["table", "raw.firms", "companies"],
        ["schema", "lake.raw", "landing"],
    ] {
        let output = project.run(&[&["rename"], &arguments[..]].concat());
        assert!(
            output.code == 0 && output.stdout.starts_with("ALTER"),
            "{output:?}"
        );
    }
    assert_eq!(project.read("models/staff.sql"), model);
    expect![[r#"
        sources:
          - name: raw # landing
            schema: landing
            database: lake
            tables:
              - name: people
                identifier: persons
                columns: [{name: id}]
              - {name: firms, identifier: companies}
    "#]]
    .assert_eq(&project.read("models/sources.yml"));
}

#[test]
fn a_move_to_a_source_without_partitions_warns_of_lost_pruning() {
    let config = CATALOGS.replace("'iceberg'", "'postgresql'");
    let sql = "SELECT n FROM hits WHERE dt = '2025-03-01'";
    let project = Project::new(&[
        ("sql-lsp.toml", &config),
        ("schema.sql", HIVE_TABLE),
        ("q.sql", sql),
    ]);
    let output = project.run(&["rename", "table", "hits", "lake.web.hits"]);
    assert!(
        output
            .stderr
            .contains("q.sql:1: after the move, `dt = '2025-03-01'` no longer prunes"),
        "{output:?}"
    );
}
