//! What `--fix` may rest on: only what is the same in every run.

use crate::support::Project;

const DBT: (&str, &str) = ("dbt_project.yml", "name: shop\n");
const EVENTS: [(&str, &str); 2] = [
    (
        "sql-lsp.toml",
        "schema.ddl = ['events.sql']\ncatalogs.iceberg.connector = 'iceberg'\ntemplates.values = { year = 2024, rate = 1, n = 5 }\n",
    ),
    (
        "events.sql",
        "CREATE TABLE iceberg.lab.events (id bigint, ts timestamp(6)) WITH (partitioning = ARRAY['day(ts)']);",
    ),
];

/// The text of the last file after `check --fix`.
fn fixed(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    assert!(project.run(&["check", "--fix"]).code < 2);
    project.read(files[files.len() - 1].0)
}

/// The last file has a fix on offer, and `--fix` leaves it alone.
#[track_caller]
fn assert_withheld(files: &[(&str, &str)]) {
    let (path, text) = files[files.len() - 1];
    let found = Project::new(files).json(&["check", path]);
    assert!(
        found.iter().any(|it| it["fix"]["safety"] == "unsafe"),
        "{found:?}"
    );
    assert_eq!(fixed(files), text);
}

/// Each finding as `path severity code`.
fn findings(files: &[(&str, &str)]) -> Vec<String> {
    let words = |it: &serde_json::Value| {
        ["path", "severity", "code"]
            .map(|key| it[key].as_str().unwrap())
            .join(" ")
    };
    Project::new(files)
        .json(&["check"])
        .iter()
        .map(words)
        .collect()
}

#[test]
fn a_configured_value_is_not_baked_in() {
    let sql = "SELECT id FROM iceberg.lab.events WHERE month(ts) = 3 AND year(ts) = ${year}";
    assert_withheld(&[EVENTS[0], EVENTS[1], ("q.sql", sql)]);
}

#[test]
fn a_value_that_the_template_sets_is_not_baked_in() {
    let sql = "{% set y = 2024 %}SELECT id FROM iceberg.lab.events WHERE month(ts) = 3 AND year(ts) = {{ y }}";
    assert_withheld(&[EVENTS[0], EVENTS[1], ("q.sql", sql)]);
}

#[test]
fn a_value_elsewhere_does_not_hold_a_fix_back() {
    let sql = "SELECT id FROM iceberg.lab.events WHERE date_trunc('week', ts) = TIMESTAMP '2025-03-03' ORDER BY id LIMIT ${n}";
    assert!(!fixed(&[EVENTS[0], EVENTS[1], ("q.sql", sql)]).contains("date_trunc"));
}

#[test]
fn a_type_from_a_value_is_not_trusted() {
    let sql = "SELECT n * 1 AS n FROM (SELECT nationkey * {{rate}} AS n FROM tpch.tiny.nation)";
    assert_withheld(&[EVENTS[0], EVENTS[1], ("q.sql", sql)]);
}

#[test]
fn a_type_from_a_loop_count_is_not_trusted() {
    let sql = "SELECT n * 1 AS n FROM (SELECT SMALLINT '1' {% for step in steps %} + 1 {% endfor %} AS n)";
    assert_eq!(fixed(&[("q.sql", sql)]), sql);
}

#[test]
fn the_length_of_a_tag_is_not_trusted() {
    assert_withheld(&[(
        "q.sql",
        "SELECT CAST(day AS varchar(8)) AS day FROM (SELECT '{{ ds }}' AS day)",
    )]);
}

#[test]
fn a_type_that_varies_in_another_model_is_not_trusted() {
    let reader = (
        "models/m.sql",
        "select n from {{ ref('far') }} where not (n > 5)",
    );
    let far = ("models/far.sql", "select * from {{ ref('base') }}");
    for base in [
        "select cast(1 as {{ var('kind', 'bigint') }}) as n",
        "select 1 as n {% if var('all', false) %} union all select nan() {% endif %}",
        "select 1 as n {{ var('more', '') }}",
    ] {
        assert_withheld(&[DBT, ("models/base.sql", base), far, reader]);
    }
}

#[test]
fn a_type_that_no_value_bears_on_is_trusted() {
    let base = (
        "models/base.sql",
        "select regionkey as n from tpch.tiny.region where regionkey > {{ var('least', 0) }}",
    );
    let reader = (
        "models/m.sql",
        "select n from {{ ref('base') }} where not (n > 2)",
    );
    assert!(fixed(&[DBT, base, reader]).ends_with("n <= 2"));
}

#[test]
fn a_type_that_only_the_yaml_gives_is_not_trusted() {
    let yaml = (
        "models/s.yml",
        "sources: [{name: raw, tables: [{name: t, columns: [{name: n, data_type: bigint}]}]}]",
    );
    assert_withheld(&[
        DBT,
        yaml,
        (
            "models/m.sql",
            "select n from {{ source('raw', 't') }} where not (n > 5)",
        ),
    ]);
}

#[test]
fn a_where_stays_for_a_value_that_may_follow() {
    let sql = "select name from tpch.tiny.nation\nwhere 1 = 1 {{ var('more', '') -}}\n";
    assert_withheld(&[DBT, ("models/m.sql", sql)]);
}

#[test]
fn a_tag_is_not_moved_into_a_comment() {
    let sql = "SELECT n.name FROM tpch.tiny.nation n -- all\n\
               LEFT JOIN (SELECT regionkey FROM tpch.tiny.region GROUP BY 1) r ON r.regionkey = n.regionkey\n\
               {%- if recent %} WHERE n.nationkey > 20 {% endif %}";
    assert_withheld(&[("q.sql", sql)]);
}

#[test]
fn a_fix_inside_one_branch_is_made() {
    let sql = "SELECT name FROM tpch.tiny.nation {% if one %} WHERE regionkey IN (1) {% endif %}";
    assert!(fixed(&[("q.sql", sql)]).contains("regionkey = 1"));
}

#[test]
fn a_reported_mistake_is_not_simplified_away() {
    let sql = "SELECT name FROM tpch.tiny.nation WHERE regionkey = 1 AND regionkey = 2";
    assert_eq!(fixed(&[("q.sql", sql)]), sql);
}

#[test]
fn a_fix_that_would_bring_a_warning_is_unsafe() {
    let sql = "SELECT count(r.regionkey) FROM tpch.tiny.nation n LEFT JOIN (SELECT regionkey, true AS is_open FROM tpch.tiny.region) r \
               ON r.regionkey = n.regionkey WHERE coalesce(r.is_open, false)";
    assert_withheld(&[("q.sql", sql)]);
}

#[test]
fn postgresql_bytes_stay_bytes() {
    assert_eq!(
        fixed(&[
            ("sql-lsp.toml", "dialect = 'trino'"),
            ("q.sql", r"SELECT '\x0aff'::bytea AS b")
        ]),
        "SELECT X'0aff' AS b"
    );
}

#[test]
fn a_cast_that_means_something_else_elsewhere_is_not_guessed() {
    assert_withheld(&[
        ("sql-lsp.toml", "dialect = 'trino'"),
        ("q.sql", "SELECT address::bytea AS b FROM wallets"),
    ]);
}

#[test]
fn a_contradiction_is_found_however_its_dates_are_written() {
    let sql = "SELECT 1 FROM tpch.tiny.orders WHERE orderdate > date('2025-02-01') AND orderdate < CAST('2025-01-01' AS date)";
    assert_eq!(
        findings(&[("q.sql", sql)]),
        ["q.sql warning contradictory-condition"]
    );
}

#[test]
fn a_test_for_null_does_not_pass_for_a_filter_against_it() {
    let sql = "CREATE TABLE t (k bigint, p boolean); SELECT 1 WHERE 1 NOT IN (SELECT k FROM t WHERE k IS NULL OR k > 1)";
    assert_eq!(
        findings(&[("q.sql", sql)]),
        ["q.sql warning not-in-nullable"]
    );
}

#[test]
fn rewrite_leaves_a_match_that_would_be_drawn_twice() {
    let project = Project::new(&[(
        "q.sql",
        "SELECT coalesce(random(2), 0) AS a, coalesce(nationkey, 0) AS b FROM tpch.tiny.nation",
    )]);
    let output = project.run(&[
        "rewrite",
        "--pattern",
        "coalesce($a, $b)",
        "--replacement",
        "IF($a IS NULL, $b, $a)",
    ]);
    assert!(
        output.stderr.contains("q.sql:1:8: not replaced"),
        "{output:?}"
    );
    assert!(
        project
            .read("q.sql")
            .starts_with("SELECT coalesce(random(2), 0) AS a, IF(nationkey")
    );
}

#[test]
fn rename_refuses_to_write_out_a_star_that_varies() {
    let base = "select regionkey, name{% if var('detailed', false) %}, comment{% endif %} from tpch.tiny.region";
    let project = Project::new(&[
        DBT,
        ("models/base.sql", base),
        ("models/m.sql", "select * from {{ ref('base') }}"),
    ]);
    super::assert_fails(
        &project.run(&["rename", "column", "base.name", "title"]),
        "cannot be written out",
    );
}

#[test]
fn rename_reaches_a_branch_that_the_defaults_do_not_take() {
    let base = (
        "models/base.sql",
        "select regionkey, name from tpch.tiny.region",
    );
    let reader = "select regionkey from {{ ref('base') }} {% if var('one', false) %} where name = 'ASIA' {% endif %}";
    let project = Project::new(&[DBT, base, ("models/m.sql", reader)]);
    assert_eq!(
        project
            .run(&["rename", "column", "base.name", "title"])
            .code,
        0
    );
    assert!(
        project
            .read("models/m.sql")
            .contains("where title = 'ASIA'")
    );
}

#[test]
fn migrations_are_followed_in_the_order_of_their_versions() {
    let found = findings(&[
        (
            "db/V2__create.sql",
            "CREATE TABLE lake.shop.orders (id bigint, total integer);",
        ),
        (
            "db/V3__fill.sql",
            "INSERT INTO lake.shop.orders (id, total) VALUES (1, 2);",
        ),
        (
            "db/V10__rename.sql",
            "ALTER TABLE lake.shop.orders RENAME COLUMN total TO amount;",
        ),
        ("new.sql", "SELECT amount FROM lake.shop.orders"),
        ("old.sql", "SELECT total FROM lake.shop.orders"),
    ]);
    assert_eq!(found, ["old.sql error column-not-found"]);
}

#[test]
fn a_table_that_is_altered_in_no_plain_order_is_unknown() {
    let create = (
        "tables/orders.sql",
        "CREATE TABLE lake.shop.orders (id bigint, total integer);",
    );
    let query = (
        "q.sql",
        "SELECT channel, CAST(total AS integer) AS total FROM lake.shop.orders",
    );
    for alter in [
        "ALTER TABLE lake.shop.orders ADD COLUMN channel varchar",
        "ALTER TABLE orders ADD COLUMN channel varchar",
    ] {
        assert_eq!(
            findings(&[create, ("fixes/channel.sql", alter), query]),
            [""; 0]
        );
    }
}

#[test]
fn no_fix_rests_on_configured_ddl_that_a_script_alters() {
    let alter = (
        "widen.sql",
        "ALTER TABLE iceberg.lab.events ALTER COLUMN ts SET DATA TYPE timestamp(9)",
    );
    assert_withheld(&[
        EVENTS[0],
        EVENTS[1],
        alter,
        (
            "q.sql",
            "SELECT CAST(ts AS timestamp(6)) AS ts FROM iceberg.lab.events",
        ),
    ]);
}

#[test]
fn an_old_catalog_json_gives_warnings_at_most() {
    let catalog = r#"{"sources": {"source.shop.raw.t": {"columns": {"customer_id": {"type": "bigint", "index": 1}}}}}"#;
    let found = findings(&[
        DBT,
        ("target/catalog.json", catalog),
        (
            "models/s.yml",
            "sources: [{name: raw, tables: [{name: t}]}]",
        ),
        (
            "models/added.sql",
            "select coupon from {{ source('raw', 't') }}",
        ),
        (
            "models/slip.sql",
            "select custmer_id from {{ source('raw', 't') }}",
        ),
    ]);
    assert_eq!(found, ["models/slip.sql warning column-not-found"]);
}

#[test]
fn a_name_that_may_be_a_field_of_an_unknown_row_is_a_warning() {
    let sql =
        "SELECT c.nmae FROM tpch.tiny.customer c JOIN lake.web.visits v ON v.custkey = c.custkey";
    assert_eq!(
        findings(&[("q.sql", sql)]),
        ["q.sql warning column-not-found"]
    );
}

#[test]
fn a_catalog_that_a_statement_creates_exists() {
    let found = findings(&[
        ("sql-lsp.toml", "schema.catalog-dir = 'catalog'"),
        ("catalog/main.properties", "connector.name=memory"),
        (
            "setup.sql",
            "CREATE CATALOG scratch USING memory; SELECT id FROM scratch.work.notes",
        ),
        ("wrong.sql", "SELECT id FROM nowhere.work.notes"),
    ]);
    assert_eq!(found, ["wrong.sql error catalog-not-found"]);
}

#[test]
fn no_error_rests_on_the_count_of_a_loop() {
    let sql = "SELECT {% for it in measures %} sum({{ it }}), {% endfor %} orderstatus FROM tpch.tiny.orders GROUP BY 5";
    assert_eq!(findings(&[("q.sql", sql)]), [""; 0]);
}

#[test]
fn no_error_rests_on_the_day() {
    let query = |day| {
        format!(
            "SELECT id FROM hive.web.visits WHERE dt = current_date OR day(current_date) = {day};\n"
        )
    };
    let found = findings(&[
        (
            "sql-lsp.toml",
            "[catalogs.hive]\nconnector = 'hive'\nproperties = { 'hive.query-partition-filter-required' = 'true' }",
        ),
        (
            "schema.sql",
            "CREATE TABLE hive.web.visits (id bigint, dt date) WITH (partitioned_by = ARRAY['dt']);",
        ),
        ("q.sql", &(1..=31).map(query).collect::<String>()),
    ]);
    assert!(found.iter().all(|it| !it.contains(" error ")), "{found:?}");
}

#[test]
fn the_fields_of_a_row_type_match_in_any_case() {
    let sql = "SELECT CAST(ROW(regionkey) AS row(Id bigint)) AS r FROM tpch.tiny.nation GROUP BY CAST(ROW(regionkey) AS row(id bigint))";
    assert_eq!(findings(&[("q.sql", sql)]), [""; 0]);
}

#[test]
fn an_alias_in_having_is_mended_by_its_expression() {
    let project = Project::new(&[(
        "q.sql",
        "SELECT k, count(*) AS n FROM t GROUP BY k HAVING n > 1",
    )]);
    project.run(&["check", "--fix", "--unsafe-fixes"]);
    assert!(
        project
            .read("q.sql")
            .ends_with("GROUP BY k HAVING count(*) > 1")
    );
}

#[test]
fn rename_lists_a_value_that_may_name_the_column() {
    let base = ("models/base.sql", "SELECT 1 AS k");
    let reader = (
        "models/reader.sql",
        "SELECT k AS a FROM {{ ref('base') }} WHERE k > 0 {{ var('more', '') }}",
    );
    assert_eq!(
        Project::new(&[DBT, base, reader])
            .run(&["rename", "column", "base.k", "other"])
            .code,
        1
    );
}

#[test]
fn no_error_rests_on_a_loop_that_was_taken_to_be_empty() {
    let sql = "SELECT {% if flat %} 1 {% elif rates is defined %} CASE {% for rate in rates %} WHEN a = {{ rate }} THEN 1 {% endfor %} ELSE 0 END {% else %} 2 {% endif %} AS b FROM t";
    assert_eq!(findings(&[("q.sql", sql)]), [""; 0]);
}
