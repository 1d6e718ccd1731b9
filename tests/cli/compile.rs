//! `sql-lsp compile`.

use crate::support::{Output, Project};

fn compile(model: &str, arguments: &[&str]) -> Output {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop\nvars: {least: 10}"),
        (
            "sql-lsp.toml",
            "default-catalog = 'lake'\ndefault-schema = 'marts'",
        ),
        (
            "macros/cents.sql",
            "{% macro cents(amount) %}{{ amount }} * 100{% endmacro %}",
        ),
        ("models/orders.sql", "select 1 as net"),
        (
            "models/recent.sql",
            "{{ config(materialized='ephemeral') }} select * from {{ ref('orders') }}",
        ),
        ("models/m.sql", model),
    ]);
    project.run(&[&["compile", "models/m.sql"], arguments].concat())
}

#[test]
fn prints_the_sql_alone() {
    let model = "{{ config(materialized='table') }}\nselect {{ cents('net') }} from {{ ref('orders') }} limit {{ var('least') }}";
    let output = compile(model, &[]);
    assert_eq!(
        output.stdout,
        "select net * 100 from \"lake\".\"marts\".\"orders\" limit 10\n"
    );
    assert_eq!((output.code, &*output.stderr), (0, ""));
}

#[test]
fn an_ephemeral_model_becomes_a_cte() {
    let cte = "with __dbt__cte__recent as (\nselect * from \"lake\".\"marts\".\"orders\"\n)";
    let plain = compile("select * from {{ ref('recent') }}", &[]);
    assert_eq!(
        plain.stdout,
        format!("{cte}\nselect * from __dbt__cte__recent\n")
    );
    let with_own = compile("with a as (select * from {{ ref('recent') }}) table a", &[]);
    assert_eq!(
        with_own.stdout,
        format!("{cte},\n a as (select * from __dbt__cte__recent) table a\n")
    );
}

#[test]
fn takes_the_incremental_side_on_request() {
    let model =
        "{{ config(materialized='incremental') }}select 1{% if is_incremental() %} + 1{% endif %}";
    assert_eq!(compile(model, &[]).stdout, "select 1\n");
    assert_eq!(compile(model, &["--incremental"]).stdout, "select 1 + 1\n");
}

#[test]
fn a_value_that_is_not_known_keeps_its_tag_and_is_noted() {
    let output = compile("select 1,\n{{ other.f() }}", &[]);
    assert_eq!(output.stdout, "select 1,\n{{ other.f() }}\n");
    assert_eq!(
        output.stderr,
        "note: models/m.sql: line 2: the value of `{{ other.f() }}` is not known\n"
    );
}

#[test]
fn a_broken_template_fails_with_its_line() {
    let output = compile("select 1\n{% if true %}", &[]);
    assert_eq!((output.code, &*output.stdout), (2, ""));
    assert!(
        output.stderr.contains("models/m.sql: line 2: "),
        "{output:?}"
    );
}
