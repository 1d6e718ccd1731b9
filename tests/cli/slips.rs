//! Everyday mistakes that are found with no schema set up.

use crate::support::Project;

const DBT: (&str, &str) = ("dbt_project.yml", "name: shop\n");
const ATHENA: (&str, &str) = ("sql-lsp.toml", "dialect = 'athena'\n");
const DUNE: (&str, &str) = ("sql-lsp.toml", "dialect = 'dune'\n");
const HIVE: (&str, &str) = (
    "sql-lsp.toml",
    "default-catalog = 'hive'\ndefault-schema = 'marts'\ncatalogs.hive.connector = 'hive'\n",
);
const NATIONS: (&str, &str) = (
    "models/nations.sql",
    "SELECT nationkey, name, comment FROM tpch.tiny.nation",
);

/// The code of each error and warning.
fn codes(files: &[(&str, &str)]) -> Vec<String> {
    let found = Project::new(files).json(&["check"]);
    let failing = found
        .iter()
        .filter(|it| it["severity"] == "error" || it["severity"] == "warning");
    failing
        .map(|it| it["code"].as_str().unwrap().to_owned())
        .collect()
}

fn codes_of_model(settings: (&str, &str), model: &str) -> Vec<String> {
    codes(&[DBT, settings, ("models/model.sql", model)])
}

fn codes_beside_nations(model: &str) -> Vec<String> {
    codes(&[DBT, NATIONS, ("models/model.sql", model)])
}

#[test]
fn another_file_shows_how_a_column_is_spelt() {
    let project = Project::new(&[
        (
            "a.sql",
            "SELECT customer_id FROM orders ORDER BY customer_id",
        ),
        ("b.sql", "SELECT custmer_id FROM orders"),
    ]);
    assert_eq!(
        project.json(&["check", "b.sql"])[0]["code"],
        "misspelt-column"
    );
    project.run(&["check", "--fix", "--unsafe-fixes"]);
    assert_eq!(project.read("b.sql"), "SELECT customer_id FROM orders");
}

#[test]
fn a_macro_that_nothing_defines_is_reported_in_any_branch() {
    assert_eq!(
        codes_beside_nations("SELECT {% if false %}{{ to_cents('a') }}{% else %}1{% endif %} AS a"),
        ["bad-macro-call"]
    );
}

#[test]
fn a_macro_takes_only_its_own_arguments() {
    let money = (
        "macros/money.sql",
        "{% macro cents(column) %}{{ column }} * 100{% endmacro %}",
    );
    for call in ["cents(1, 2)", "cents(colum=1)", "cents(1, column=1)"] {
        let model = format!("{{% set unused = {call} %}}SELECT 1 AS a");
        assert_eq!(
            codes(&[DBT, money, ("models/a.sql", &model)]),
            ["bad-macro-call"],
            "{call}"
        );
    }
}

#[test]
fn dbt_and_the_template_itself_supply_macros() {
    let model =
        "{% macro own() %}1{% endmacro %}SELECT {{ own() }} AS a, {{ last_day('a', 'month') }} AS b
        {% if maybe is defined %}, {{ maybe() }} AS c{% endif %}";
    assert_eq!(codes_beside_nations(model), [""; 0]);
}

#[test]
fn a_near_miss_of_dbt_utils_is_reported_before_it_is_installed() {
    assert_eq!(
        codes_beside_nations("SELECT {{ dbt_utils.generate_surogate_key(['a']) }} AS a"),
        ["bad-macro-call"]
    );
}

#[test]
fn dbt_utils_gives_its_columns_before_it_is_installed() {
    for query in [
        "SELECT {{ dbt_utils.star(ref('nations'), except=['COMMENT']) }} FROM {{ ref('nations') }}",
        "{{ dbt_utils.union_relations([ref('nations'), ref('nations')], exclude=['comment']) }}",
        "SELECT {{ dbt_utils.pivot('name', ['name', 'b']) }} FROM {{ ref('nations') }}",
        "{{ dbt_utils.date_spine('day', 'a', 'b') }}",
    ] {
        let model = format!("WITH given AS ({query}) SELECT comment FROM given");
        assert_eq!(
            codes_beside_nations(&model),
            ["column-not-found"],
            "{query}"
        );
    }
}

#[test]
fn models_that_ask_for_each_others_columns_do_not_stop_the_run() {
    let model = |other: &str| {
        format!("SELECT {{{{ dbt_utils.star(ref('{other}')) }}}} FROM {{{{ ref('{other}') }}}}")
    };
    let project = Project::new(&[
        DBT,
        ("models/a.sql", &model("b")),
        ("models/b.sql", &model("a")),
    ]);
    assert_eq!(project.run(&["check"]).code, 0);
}

#[test]
fn a_models_columns_need_names_and_types() {
    assert_eq!(
        codes_beside_nations("SELECT 1, NULL AS a"),
        ["missing-column-name", "column-type-unknown"]
    );
    assert_eq!(
        codes_beside_nations("{{ config(materialized='ephemeral') }}SELECT 1, NULL AS a"),
        [""; 0]
    );
}

#[test]
fn a_table_model_is_held_to_its_connector() {
    for model in [
        "{{ config(materialized='table') }}SELECT current_timestamp AS a",
        r#"{{ config(materialized='table', properties={'partitioned_by': "ARRAY['a']"}) }}SELECT 1 AS a, 2 AS b"#,
        "{{ config(materialized='incremental', incremental_strategy='merge', unique_key='a') }}SELECT 1 AS a",
    ] {
        assert_eq!(codes_of_model(HIVE, model).len(), 1, "{model}");
    }
    assert_eq!(
        codes_of_model(HIVE, "SELECT current_timestamp AS a"),
        [""; 0]
    );
}

#[test]
fn a_semicolon_cannot_end_a_table_model() {
    assert_eq!(
        codes_beside_nations("{{ config(materialized='table') }}SELECT 1 AS a;"),
        ["model-semicolon"]
    );
}

#[test]
fn a_unique_key_is_a_column_that_is_not_null() {
    let config =
        "{{ config(materialized='incremental', incremental_strategy='merge', unique_key=['id']) }}";
    for query in [
        "SELECT 1 AS other",
        "SELECT 1 AS id UNION ALL SELECT CAST(NULL AS integer)",
    ] {
        assert_eq!(
            codes_beside_nations(&format!("{config}{query}")),
            ["bad-unique-key"],
            "{query}"
        );
    }
}

#[test]
fn a_later_run_gives_the_types_of_the_first() {
    let model = "{{ config(materialized='incremental') }}SELECT {% if is_incremental() %}'a'{% else %}1{% endif %} AS a";
    assert_eq!(codes_beside_nations(model), ["incremental-mismatch"]);
}

#[test]
fn a_contract_holds_the_query_to_its_types() {
    let yaml = "models: [{name: a, config: {contract: {enforced: true}}, columns: [{name: n, data_type: integer}]}]";
    let check = |model| codes(&[DBT, ("models/a.yml", yaml), ("models/a.sql", model)]);
    assert_eq!(check("SELECT BIGINT '1' AS n"), ["broken-contract"]);
    assert_eq!(check("SELECT 1 AS n"), [""; 0]);
}

#[test]
fn a_test_of_a_missing_column_is_reported_in_the_yaml() {
    let yaml = "models:\n  - name: nations\n    columns:\n      - {name: nation_id, data_tests: [unique]}\n";
    let found = Project::new(&[DBT, NATIONS, ("models/schema.yml", yaml)]).json(&["check"]);
    assert_eq!(found[0]["path"], "models/schema.yml");
    assert_eq!(found[0]["start"]["line"], 4);
}

#[test]
fn dbt_athena_refuses_some_strategies() {
    let model =
        "{{ config(materialized='incremental', incremental_strategy='merge') }}SELECT 1 AS a";
    assert_eq!(codes_of_model(ATHENA, model), ["bad-model-config"]);
}

#[test]
fn every_dialect_hears_of_misspelt_and_foreign_functions() {
    for settings in [ATHENA, DUNE] {
        let query = (
            "a.sql",
            "SELECT cardinalty(a), ifnull(a, 1), something_of_their_own(a) FROM t",
        );
        assert_eq!(codes(&[settings, query]), ["unknown-function"; 2]);
    }
}

#[test]
fn a_function_that_an_athena_query_declares_is_known() {
    let query =
        "USING EXTERNAL FUNCTION lower2(a varchar) RETURNS varchar LAMBDA 'f' SELECT lower2('a')";
    assert_eq!(codes(&[ATHENA, ("a.sql", query)]), [""; 0]);
}

#[test]
fn backticks_may_hold_a_schema_and_a_table() {
    let table = (
        "a.sql",
        "CREATE EXTERNAL TABLE `web.visits` (url string) LOCATION 's3://a/'",
    );
    assert_eq!(
        codes(&[ATHENA, table, ("b.sql", "SELECT urll FROM web.visits")]),
        ["column-not-found"]
    );
}

#[test]
fn dune_has_an_asof_join() {
    assert_eq!(
        codes(&[
            DUNE,
            (
                "a.sql",
                "SELECT b.price FROM a ASOF LEFT JOIN b ON b.minute <= a.minute"
            )
        ]),
        [""; 0]
    );
}

#[test]
fn a_name_with_a_hyphen_gets_quotes() {
    let project = Project::new(&[("a.sql", "SELECT a-b FROM shop-prod-2.orders")]);
    project.run(&["check", "--fix", "--unsafe-fixes"]);
    assert_eq!(
        project.read("a.sql"),
        r#"SELECT a-b FROM "shop-prod-2".orders"#
    );
}

#[test]
fn a_placeholder_for_a_schema_hides_no_error_before_it() {
    assert_eq!(
        codes(&[("a.sql", "SELECT url, FROM ${database}.visits")]),
        ["syntax-error"]
    );
}

#[test]
fn a_query_that_a_tag_gives_may_name_its_columns() {
    assert_eq!(
        codes_beside_nations("WITH given AS ({{ package.query() }}) SELECT * FROM given"),
        [""; 0]
    );
}

#[test]
fn a_placeholder_among_the_arguments_hides_no_misspelt_function() {
    assert_eq!(
        codes(&[DUNE, ("a.sql", "SELECT date_truc('{{unit}}', day) FROM t")]),
        ["unknown-function"]
    );
}

#[test]
fn a_comment_silences_a_finding_about_a_whole_model() {
    for model in [
        "SELECT {{ to_cents('a') }} AS a -- sql-lsp: ignore bad-macro-call",
        "{% set unused = to_cents('a') %} -- sql-lsp: ignore bad-macro-call\nSELECT 1 AS a",
        "SELECT\n-- sql-lsp: ignore bad-macro-call\n{{ to_cents('a') }} AS a",
        "{{ config(materialized='table') }}\n-- sql-lsp: ignore-file dbt\nSELECT {{ to_cents('a') }} AS a;",
    ] {
        let project = Project::new(&[DBT, ("models/model.sql", model)]);
        assert!(project.json(&["check"]).is_empty(), "{model}");
    }
    let elsewhere = "SELECT 1 AS b, -- sql-lsp: ignore bad-macro-call, unused-suppression\n{{ to_cents('a') }} AS a";
    assert_eq!(codes_beside_nations(elsewhere), ["bad-macro-call"]);
}

#[test]
fn a_null_key_matters_only_in_rows_that_are_merged() {
    let model = |condition| {
        format!(
            "{{{{ config(materialized='incremental', incremental_strategy='merge', unique_key='id') }}}}
            SELECT 1 AS id {{% if {condition} %}} UNION ALL SELECT NULL {{% endif %}}"
        )
    };
    assert_eq!(
        codes_beside_nations(&model("is_incremental()")),
        ["bad-unique-key"]
    );
    assert!(codes_beside_nations(&model("not is_incremental()")).is_empty());
}
