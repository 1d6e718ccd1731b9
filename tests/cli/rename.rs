//! `sql-lsp rename`.

use expect_test::expect;

use super::assert_fails;
use crate::support::Project;

const CONFIG: &str =
    "default-catalog = 'lake'\ndefault-schema = 'shop'\n[catalogs.lake]\nconnector = 'iceberg'\n";
const SCHEMA: &str = "CREATE TABLE orders (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);\n\
                      CREATE VIEW recent AS SELECT id, ts FROM orders;\n";
const QUERY: &str = "SELECT ts FROM recent\r\n";

fn shop() -> Project {
    Project::new(&[
        ("sql-lsp.toml", CONFIG),
        ("schema.sql", SCHEMA),
        ("reports/q.sql", QUERY),
    ])
}

#[test]
fn keeps_output_names_and_prints_what_to_run() {
    let project = shop();
    let output = project.run(&["rename", "column", "lake.shop.orders.ts", "placed_on"]);
    assert_eq!((output.code, &*output.stderr), (0, "1 file changed.\n"));
    expect![[r#"
        ALTER TABLE lake.shop.orders RENAME COLUMN ts TO placed_on;
        -- Create the view lake.shop.recent again, from schema.sql
    "#]]
    .assert_eq(&output.stdout);
    expect![[r#"
        CREATE TABLE orders (id bigint, placed_on date) WITH (partitioning = ARRAY['month(placed_on)']);
        CREATE VIEW recent AS SELECT id, placed_on AS ts FROM orders;
    "#]]
    .assert_eq(&project.read("schema.sql"));
    assert_eq!(project.read("reports/q.sql"), QUERY);
    assert_eq!(
        project
            .run(&["rename", "column", "orders.placed_on", "ts"])
            .code,
        0
    );
    assert_eq!(project.read("schema.sql"), SCHEMA);
}

#[test]
fn follows_downstream_on_request() {
    let project = shop();
    assert_eq!(
        project
            .run(&["rename", "column", "--downstream", "orders.ts", "placed_on"])
            .code,
        0
    );
    assert_eq!(
        project.read("schema.sql"),
        SCHEMA.replace("ts", "placed_on")
    );
    assert_eq!(
        project.read("reports/q.sql"),
        "SELECT placed_on FROM recent\r\n"
    );
}

#[test]
fn a_diff_writes_nothing_and_is_alone_on_standard_output() {
    let project = shop();
    let output = project.run(&["rename", "table", "orders", "order", "--diff"]);
    expect![[r#"
        --- schema.sql
        +++ schema.sql
        @@ -1,2 +1,2 @@
        -CREATE TABLE orders (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);
        -CREATE VIEW recent AS SELECT id, ts FROM orders;
        +CREATE TABLE "order" (id bigint, ts date) WITH (partitioning = ARRAY['month(ts)']);
        +CREATE VIEW recent AS SELECT id, ts FROM "order";
    "#]]
    .assert_eq(&output.stdout);
    expect![[r#"
        1 file would change.
        ALTER TABLE lake.shop.orders RENAME TO lake.shop."order";
        -- Create the view lake.shop.recent again, from schema.sql
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!((output.code, &*project.read("schema.sql")), (0, SCHEMA));
}

#[test]
fn lists_doubts_and_files_outside_the_paths() {
    let project = shop();
    project.write(
        "reports/dynamic.sql",
        "SELECT 1;\nEXECUTE IMMEDIATE 'TABLE recent'",
    );
    let output = project.run(&["rename", "table", "recent", "latest", "reports"]);
    expect![[r#"
        warning: schema.sql: it needs the rename too, but is outside the paths given
        warning: reports/dynamic.sql:2: the name is in a string
        1 file changed.
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!((output.code, &*project.read("schema.sql")), (1, SCHEMA));
    assert_eq!(project.read("reports/q.sql"), "SELECT ts FROM latest\r\n");
}

#[test]
fn a_refusal_changes_nothing() {
    let project = shop();
    project.write(
        "reports/join.sql",
        "SELECT name FROM orders, tpch.tiny.nation",
    );
    let rename = |name, new| project.run(&["rename", "column", name, new]);
    assert_fails(
        &rename("orders.ts", "ID"),
        "`lake.shop.orders.id` already exists",
    );
    assert_fails(
        &rename("orders.ts", "name"),
        "it would break reports/join.sql:1",
    );
    assert_fails(
        &rename("orders.ts", "orders.day"),
        "the new name has one part",
    );
    assert_fails(
        &rename("ordrs.ts", "day"),
        "did you mean `lake.shop.orders`?",
    );
    project.write("reports/binary.sql", [0, 1, 2, 0, 0, 0, 255, 0, 0]);
    assert_fails(&rename("orders.ts", "day"), "no file was changed");
    assert_eq!(project.read("schema.sql"), SCHEMA);
}

#[test]
fn works_without_a_schema_and_on_standard_input() {
    let project = Project::new(&[(
        "a.sql",
        "SELECT x FROM t; SELECT x FROM u; SELECT x FROM c.s.t",
    )]);
    let output = project.run(&["rename", "column", "t.x", "y"]);
    assert_eq!(
        project.read("a.sql"),
        "SELECT y AS x FROM t; SELECT x FROM u; SELECT x FROM c.s.t"
    );
    expect![[r#"
        warning: a.sql:1: it may be this table, but its catalog or schema is not known
        1 file changed.
    "#]]
    .assert_eq(&output.stderr);
    assert_eq!(
        project
            .run_with_stdin(&["rename", "table", "v", "w", "-"], "TABLE v")
            .stdout,
        "TABLE w"
    );
}

fn dbt_shop() -> Project {
    Project::new(&[
        ("dbt_project.yml", "name: shop\n"),
        (
            "models/sources.yml",
            "sources:\n- name: erp\n  database: lake\n  tables:\n  - name: sales\n    columns:\n    - name: ts\n",
        ),
        (
            "models/staged.sql",
            "with raw as (select * from {{ source('erp', 'sales') }})\nselect id, ts from raw\n",
        ),
        ("models/daily.sql", DAILY),
        (
            "tests/late.sql",
            "select 1 from {{ ref('shop', \"daily\") }} where daily.ts is null\n",
        ),
    ])
}

const DAILY: &str = "select s.ts from {{ ref('staged') }} s\n\
                     {% if is_incremental() %}where s.ts > (select max(ts) from {{ this }}){% endif %}\n";

#[test]
fn a_dbt_model_keeps_its_columns_or_hands_the_new_name_on() {
    let project = dbt_shop();
    let output = project.run(&["rename", "column", "erp.sales.ts", "at"]);
    expect![[r#"
        ALTER TABLE lake.erp.sales RENAME COLUMN ts TO at;
        2 files changed.
    "#]]
    .assert_eq(&(output.stdout + &output.stderr));
    assert!(
        project
            .read("models/staged.sql")
            .ends_with("select id, at as ts from raw\n")
    );
    assert_eq!(project.read("models/daily.sql"), DAILY);

    let output = project.run(&["rename", "column", "staged.ts", "sold", "--downstream"]);
    expect![[r#"
        -- Build the model models/daily.sql again
        -- Build the model models/staged.sql again
        3 files changed.
    "#]]
    .assert_eq(&(output.stdout + &output.stderr));
    assert!(
        project
            .read("models/staged.sql")
            .ends_with("select id, at as sold from raw\n")
    );
    assert_eq!(
        project.read("models/daily.sql"),
        DAILY.replace("ts", "sold")
    );
    assert!(project.read("tests/late.sql").contains("daily.sold"));
    expect![[r#"
        target.target.staged.sold

        upstream
        └─ lake.erp.sales.at  [value]  models/staged.sql:1

        downstream
        ├─ target.target.daily.sold  [value]  models/daily.sql:1
        │  ├─ target.target.daily  [filter]  models/daily.sql:1
        │  │  └─ tests/late.sql:1  [filter]
        │  └─ tests/late.sql:1  [filter]
        └─ target.target.daily  [filter]  models/daily.sql:1  (as above)
    "#]]
    .assert_eq(&project.run(&["lineage", "staged.sold"]).stdout);
}

#[test]
fn a_preview_names_the_model_that_would_move_and_warns_of_nothing() {
    let project = dbt_shop();
    let output = project.run(&["rename", "table", "daily", "by_day", "--diff"]);
    assert!(
        output
            .stderr
            .contains("Would move models/daily.sql to models/by_day.sql."),
        "{output:?}"
    );
    assert!(!output.stderr.contains("warning"), "{output:?}");
    assert!(project.path("models/daily.sql").exists());
}

#[test]
fn a_dbt_model_moves_with_its_refs() {
    let project = dbt_shop();
    assert_fails(
        &project.run(&["rename", "table", "daily", "staged"]),
        "`staged` already exists",
    );
    let output = project.run(&["rename", "table", "daily", "by_day"]);
    assert_eq!(
        (output.code, project.path("models/daily.sql").exists()),
        (0, false),
        "{output:?}"
    );
    assert_eq!(project.read("models/by_day.sql"), DAILY);
    assert_eq!(
        project.read("tests/late.sql"),
        "select 1 from {{ ref('shop', \"by_day\") }} where by_day.ts is null\n"
    );
}

#[test]
fn the_branches_of_a_model_keep_naming_their_columns_alike() {
    let model = "{% if is_incremental() %}select now() as ts{% else %}select ts from {{ ref('staged') }}{% endif %}\n";
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop\n"),
        ("models/staged.sql", "select now() as ts\n"),
        ("models/daily.sql", model),
    ]);
    let output = project.run(&["rename", "column", "staged.ts", "sold", "--downstream"]);
    assert_fails(&output, "would name their columns differently");
    assert_eq!(project.read("models/daily.sql"), model);
}

#[test]
fn a_select_item_that_a_template_gives_is_listed() {
    let project = Project::new(&[
        ("table.sql", "CREATE TABLE c.s.t (old int, day date)"),
        ("items.sql", "SELECT day, {{ items }} FROM c.s.t"),
        (
            "value.sql",
            "SELECT day + {{ days }} AS due FROM c.s.t WHERE day = {{ day }}",
        ),
    ]);
    let output = project.run(&["rename", "column", "c.s.t.old", "new"]);
    assert_eq!(output.code, 1, "{output:?}");
    assert!(
        output.stderr.contains("items.sql:1: what a template")
            && !output.stderr.contains("value.sql"),
        "{output:?}"
    );
}

#[test]
fn a_column_that_hive_reads_by_name_is_refused() {
    for table in [
        "hive.s.t (a int) WITH (format = 'PARQUET')",
        "lake.s.t (a int) WITH (format = 'AVRO', external_location = 's3://b/t')",
        "lake.s.t (a int) WITH (format = 'PARQUET')",
    ] {
        let ddl = format!("CREATE TABLE {table}");
        let project = Project::new(&[("t.sql", &ddl)]);
        let column = format!("{}.a", &table[..8]);
        let output = project.run(&["rename", "column", &column, "b"]);
        assert_fails(&output, "would be NULL in every file");
        assert_eq!((output.stdout, project.read("t.sql")), (String::new(), ddl));
    }
}

#[test]
fn files_only_renames_such_a_column_and_gives_no_statement() {
    let project = Project::new(&[(
        "t.sql",
        "CREATE TABLE hive.s.t (a int) WITH (format = 'JSON')",
    )]);
    let output = project.run(&["rename", "column", "hive.s.t.a", "b", "--files-only"]);
    assert_eq!((output.code, &*output.stdout), (0, ""));
    assert!(project.read("t.sql").contains("(b int)"));
}

#[test]
fn migrations_stay_and_the_rename_is_the_next_one() {
    let project = Project::new(&[
        ("sql-lsp.toml", CONFIG),
        ("db/V9__shop.sql", SCHEMA),
        ("q.sql", "SELECT max(ts) FROM orders"),
    ]);
    let output = project.run(&["rename", "column", "orders.ts", "day"]);
    assert_eq!(
        (output.code, &*project.read("db/V9__shop.sql")),
        (0, SCHEMA)
    );
    expect![[r#"
        ALTER TABLE orders RENAME COLUMN ts TO day;
        CREATE OR REPLACE VIEW recent AS SELECT id, day AS ts FROM orders;
    "#]]
    .assert_eq(&project.read("db/V10__rename_orders_ts_to_day.sql"));
    assert_eq!(project.read("q.sql"), "SELECT max(day) FROM orders");
    assert_eq!(project.run(&["check"]).code, 0);
}

const INCREMENTAL: &str = "{{ config(materialized='incremental', unique_key=['id'], database='lake', schema='mart') }}\nselect 1 as id\n";

#[test]
fn an_incremental_model_keeps_its_table() {
    let project = Project::new(&[
        (
            "dbt_project.yml",
            "name: shop\nmodels:\n  shop:\n    stock:\n      +tags: [daily]\n",
        ),
        ("models/stock.sql", INCREMENTAL),
        (
            "models/low.sql",
            "select stock.id from {{ ref('stock') }}\n",
        ),
        (
            "models/schema.yml",
            "models:\n- name: stock\nexposures:\n- name: stock\n  depends_on: [\"ref('stock')\"]\n",
        ),
    ]);
    let output = project.run(&["rename", "table", "stock", "levels"]);
    assert_eq!(output.code, 0, "{output:?}");
    let files = [
        "dbt_project.yml",
        "models/levels.sql",
        "models/low.sql",
        "models/schema.yml",
    ];
    expect![[r#"
        name: shop
        models:
          shop:
            levels:
              +tags: [daily]
        --
        {{ config(alias='stock') }}
        {{ config(materialized='incremental', unique_key=['id'], database='lake', schema='mart') }}
        select 1 as id
        --
        select stock.id from {{ ref('levels') }}
        --
        models:
        - name: levels
        exposures:
        - name: stock
          depends_on: ["ref('levels')"]
    "#]]
    .assert_eq(&files.map(|it| project.read(it)).join("--\n"));
}

#[test]
fn the_column_of_an_incremental_model_is_altered_and_not_built_again() {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop\n"),
        ("models/stock.sql", INCREMENTAL),
    ]);
    let output = project.run(&["rename", "column", "stock.id", "sku"]);
    expect![[r#"
        ALTER TABLE lake.target_mart.stock RENAME COLUMN id TO sku;
        warning: `lake.target_mart.stock` keeps its rows, so run the ALTER before dbt runs again, with your catalog and schema in the place of `target`
        1 file changed.
        {{ config(materialized='incremental', unique_key=['sku'], database='lake', schema='mart') }}
        select 1 as sku
    "#]].assert_eq(&(output.stdout + &output.stderr + &project.read("models/stock.sql")));
}

#[test]
fn a_column_is_renamed_wherever_the_yaml_surely_names_it() {
    let yaml = "\
models:
- name: users
  description: One row an id.
  data_tests:
  - dbt_utils.unique_combination_of_columns: {combination_of_columns: [id, name]}
  - dbt_utils.expression_is_true: {expression: \"id > 0 and name <> 'id'\"}
  - own_test: {argument: id}
  columns:
  - name: id
    data_tests: [unique]
- name: orders
  columns:
  - name: id
    data_tests:
    - relationships: {to: ref('users'), field: id}
unit_tests:
- name: sums
  model: orders
  given:
  - input: ref('users')
    rows: [{id: 1}]
  expect:
    rows: [{id: 1}]
";
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop\n"),
        ("models/users.sql", "select 1 as id, 'a' as name"),
        ("models/orders.sql", "select id from {{ ref('users') }}"),
        ("models/schema.yml", yaml),
    ]);
    let output = project.run(&["rename", "column", "users.id", "user_key"]);
    expect![[r#"
        warning: models/schema.yml:7: dbt's YAML has the name here too, and it was left as it is
        3 files changed.
        models:
        - name: users
          description: One row an id.
          data_tests:
          - dbt_utils.unique_combination_of_columns: {combination_of_columns: [user_key, name]}
          - dbt_utils.expression_is_true: {expression: "user_key > 0 and name <> 'id'"}
          - own_test: {argument: id}
          columns:
          - name: user_key
            data_tests: [unique]
        - name: orders
          columns:
          - name: id
            data_tests:
            - relationships: {to: ref('users'), field: user_key}
        unit_tests:
        - name: sums
          model: orders
          given:
          - input: ref('users')
            rows: [{user_key: 1}]
          expect:
            rows: [{id: 1}]
    "#]]
    .assert_eq(&(output.stderr + &project.read("models/schema.yml")));
}
