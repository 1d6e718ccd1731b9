//! dbt projects, which need no configuration.

use super::{assert_fails, findings};
use crate::support::Project;

const PROJECT: (&str, &str) = (
    "dbt_project.yml",
    "name: shop\nmodels:\n  shop:\n    old:\n      +enabled: \"{{ target.type == 'duckdb' }}\"\n",
);
const USERS: (&str, &str) = (
    "models/users.sql",
    "select 1 as id, date '2020-01-01' as day",
);

fn errors(files: &[(&str, &str)]) -> Vec<String> {
    findings(
        &Project::new(&[&[PROJECT, USERS], files].concat()),
        &["--select", "errors,template-error"],
    )
}

#[test]
fn columns_flow_through_ref_and_this() {
    let incremental = "select id from {{ ref('b') }}\n{% if is_incremental() %}where id > (select max(idd) from {{ this }}){% endif %}";
    let found = errors(&[
        (
            "models/b.sql",
            "{{ config(alias='users_b') }} select * from {{ ref('shop', 'users') }}",
        ),
        ("models/c.sql", "select nme from {{ ref('b') }}"),
        ("models/d.sql", incremental),
        ("models/e.sql", "select * from {{ ref('user') }}"),
        ("models/f.sql", "select x from {{ ref('g') }}"),
        ("models/g.sql", "select y from {{ ref('f') }}"),
        ("models/old/h.sql", "not sql"),
        ("target/compiled/i.sql", "not sql"),
    ]);
    let expected = [
        "models/c.sql:1:8 column-not-found",
        "models/d.sql:2:49 column-not-found",
        "models/e.sql:1:15 table-not-found",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_model_gets_hints_on_its_own_text_and_none_on_that_of_a_macro() {
    let project = Project::new(&[
        PROJECT,
        USERS,
        (
            "macros/m.sql",
            "{% macro both() %}id in (1) and id = null{% endmacro %}",
        ),
        (
            "models/a.sql",
            "select id from {{ ref('users') }}\nwhere {{ both() }} or (day is not null and id in (2))",
        ),
    ]);
    assert_eq!(
        findings(&project, &["models/a.sql"]),
        ["models/a.sql:2:44 single-item-list"]
    );
}

#[test]
fn a_yaml_file_that_two_projects_share_serves_both_and_is_reported_once() {
    let settings = |name| format!("name: {name}\nmodel-paths: [models, ../shared]\n");
    let shared = "sources:\n- name: raw\n  tables:\n  - name: t\n    columns:\n    - {name: day, data_type: date}\n\
                  models:\n- name: users\n  columns:\n  - name: gone\n";
    let model = "select day + 1 as next from {{ source('raw', 't') }}";
    let project = Project::new(&[
        (".git/HEAD", ""),
        ("a/dbt_project.yml", &settings("a")),
        ("b/dbt_project.yml", &settings("b")),
        ("shared/schema.yml", shared),
        ("shared/users.sql", USERS.1),
        ("a/models/m.sql", model),
        ("b/models/m.sql", model),
    ]);
    let expected = [
        "a/models/m.sql:1:8 type-mismatch",
        "b/models/m.sql:1:8 type-mismatch",
        "shared/schema.yml:10:11 stale-yaml-column",
    ];
    assert_eq!(findings(&project, &[]), expected);
}

#[test]
fn a_file_checked_alone_sees_its_project() {
    let project = Project::new(&[
        PROJECT,
        USERS,
        ("models/a/b.sql", "select nme from {{ ref('users') }}"),
    ]);
    assert_eq!(
        findings(&project, &["models/a/b.sql"]),
        ["models/a/b.sql:1:8 column-not-found"]
    );
}

#[test]
fn yaml_gives_types_and_closes_a_table_only_under_a_contract() {
    let yaml = "sources:\n- name: raw\n  tables:\n  - name: t\n    columns: &columns\n    - {name: day, data_type: date}\n\
                models:\n- name: bound\n  config: {contract: {enforced: true}}\n  columns: *columns\n";
    let found = errors(&[
        ("models/schema.yml", yaml),
        (
            "models/a.sql",
            "select other, day + 1 as next from {{ source('raw', 't') }}",
        ),
        ("models/bound.sql", "select * from {{ source('raw', 't') }}"),
        ("models/c.sql", "select other from {{ ref('bound') }}"),
    ]);
    let codes: Vec<_> = found
        .iter()
        .map(|it| (&it[..12], it.split(' ').nth(1).unwrap()))
        .collect();
    assert_eq!(
        codes,
        [
            ("models/a.sql", "type-mismatch"),
            ("models/c.sql", "column-not-found")
        ]
    );
}

#[test]
fn seeds_snapshots_versions_and_packages_count() {
    let found = errors(&[
        ("seeds/codes.csv", "Code,label\n1,one\n"),
        (
            "snapshots/s.sql",
            "{% snapshot history %} select id from {{ ref('users') }} {% endsnapshot %}",
        ),
        (
            "models/v.yml",
            "models:\n- name: m\n  latest_version: 1\n  versions: [{v: 1}, {v: 2}]\n",
        ),
        ("models/m_v1.sql", "select 1 as one"),
        ("models/m_v2.sql", "select 2 as two"),
        ("dbt_packages/tools/dbt_project.yml", "name: tools"),
        (
            "dbt_packages/tools/macros/m.sql",
            "{% macro key(of) %}{{ return(of ~ '_id') }}{% endmacro %}",
        ),
        ("models/a.sql", "select code, lable from {{ ref('codes') }}"),
        (
            "models/b.sql",
            "select one, two, dbt_valid_to from {{ ref('m') }}, {{ ref('m', v=2) }}, {{ ref('history') }}",
        ),
        (
            "models/c.sql",
            "select {{ tools.key('user') }}, {{ absent.key('user') }} as k from {{ ref('users') }}",
        ),
        ("models/d.sql", "select two from {{ ref('m') }}"),
    ]);
    assert_eq!(
        found,
        ["a.sql:1:14", "c.sql:1:8", "d.sql:1:8"].map(|it| format!("models/{it} column-not-found"))
    );
}

#[test]
fn the_manifest_and_the_catalog_are_used() {
    let manifest = r#"{"macros": {"m": {"package_name": "tools", "macro_sql": "{% macro k() %}kye{% endmacro %}"}},
        "nodes": {"model.tools.far": {"resource_type": "model", "package_name": "tools", "name": "far", "alias": "far"}}}"#;
    let catalog = r#"{"nodes": {"model.tools.far": {"columns": {"key": {"type": "bigint", "index": 1}}}},
        "sources": {"source.shop.raw.t": {"columns": {"id": {"type": "bigint", "index": 1}}}}}"#;
    let found = errors(&[
        ("target/manifest.json", manifest),
        ("target/catalog.json", catalog),
        (
            "models/s.yml",
            "sources: [{name: raw, tables: [{name: t}]}]",
        ),
        (
            "models/a.sql",
            "select id, idd from {{ source('raw', 't') }}",
        ),
        (
            "models/b.sql",
            "select key, {{ tools.k() }} from {{ ref('far') }}",
        ),
    ]);
    assert_eq!(
        found,
        [
            "models/a.sql:1:12 column-not-found",
            "models/b.sql:1:13 column-not-found"
        ]
    );
}

#[test]
fn a_missing_model_is_no_error_while_a_package_may_have_it() {
    let packages = ("packages.yml", "packages: [{package: fivetran/stripe}]");
    assert_eq!(
        errors(&[
            packages,
            ("models/a.sql", "select x from {{ ref('stripe__fees') }}")
        ]),
        [""; 0]
    );
}

#[test]
fn the_environment_is_not_read() {
    let project = Project::new(&[
        PROJECT,
        (
            "models/a.sql",
            "select '{{ env_var('SECRET') }}', {{ env_var('SECRET', 7) }}",
        ),
    ]);
    let output = crate::support::Output::of(
        project
            .command(&["tree", "--rendered", "models/a.sql"])
            .env("SECRET", "x"),
        "",
    );
    assert_eq!(output.stdout, "-- variant 1\nselect '__hole__', 7\n");
}

#[test]
fn a_broken_macro_is_reported_once_and_broken_yaml_by_name() {
    let macros = (
        "macros/m.sql",
        "{% macro bad() %}{{ 1 + }}{% endmacro %}{% macro good() %}id{% endmacro %}",
    );
    let model = (
        "models/a.sql",
        "select {{ bad() }} as a, {{ good() }} from {{ ref('users') }}",
    );
    assert_eq!(
        errors(&[macros, model]),
        ["macros/m.sql:1:18 template-error"]
    );
    let project = Project::new(&[PROJECT, USERS, ("models/s.yml", "sources:\n- name: [a\n")]);
    assert_fails(&project.run(&["check"]), "s.yml:3:1: it is not valid YAML");
}

#[test]
fn the_example_project_is_analysed_in_full_and_its_partitions_prune() {
    let corpus = concat!(env!("CARGO_MANIFEST_DIR"), "/../../corpus/dbt-shop");
    let output = Project::new(&[]).run(&["check", "--statistics", "--select", "errors", corpus]);
    assert!(
        output.code == 0 && output.stdout.contains("6 in full, 0 in part"),
        "{output:?}"
    );

    let config =
        "default-catalog = 'lake'\ndefault-schema = 's'\n[catalogs.lake]\nconnector = 'hive'";
    let model = "{{ config(materialized='table', properties={'partitioned_by': \"ARRAY['day']\"}) }} select * from {{ ref('users') }}";
    let reader = "select id from {{ ref('a') }} where day = date '2020-01-01'";
    let project = Project::new(&[
        PROJECT,
        USERS,
        ("sql-lsp.toml", config),
        ("models/a.sql", model),
        ("models/b.sql", reader),
    ]);
    let scan = &project.json(&["explain", "models/b.sql"])[0]["scans"][0];
    assert_eq!(
        (scan["table"].as_str(), scan["filter"].as_str()),
        (Some("lake.s.a"), Some("enforced"))
    );
}
