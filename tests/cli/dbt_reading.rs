//! A dbt project is read as dbt reads it.

use super::findings;
use crate::support::Project;

const CLEAN: [&str; 0] = [];
const REPORT_FAILS: [&str; 1] = ["models/report.sql:1:8 column-not-found"];

/// A project with the model `orders`. `settings` go into its `dbt_project.yml`.
fn shop(settings: &str, files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.write("dbt_project.yml", format!("name: shop\n{settings}"));
    project.write("models/orders.sql", "select 1 as id, 2 as total");
    project
}

fn errors(project: &Project, arguments: &[&str]) -> Vec<String> {
    findings(
        project,
        &[&["--select", "errors,template-error"], arguments].concat(),
    )
}

#[test]
fn vars_on_the_command_line_outrank_all_others() {
    let project = shop(
        "",
        &[
            ("vars.yml", "vars: {measure: id}"),
            (
                "models/report.sql",
                "select {{ var('measure', 'nope') }} from {{ ref('orders') }}",
            ),
        ],
    );
    assert_eq!(errors(&project, &[]), CLEAN);
    project.write("sql-lsp.toml", "templates.values.measure = 'total'");
    assert_eq!(
        errors(&project, &["--vars", "{measure: totl}"]),
        REPORT_FAILS
    );
}

#[test]
fn a_target_gives_its_name_and_its_catalog() {
    let project = shop(
        "",
        &[
            (
                "profiles.yml",
                "shop: {target: dev, outputs: {dev: {type: trino, catalog: hive}, prod: {type: trino, catalog: tpch}}}",
            ),
            (
                "models/sources.yml",
                "sources: [{name: tiny, tables: [{name: nation}]}]",
            ),
            (
                "models/report.sql",
                "select nme {% if target.name != 'prod' %}, {{ nope() }}{% endif %} from {{ source('tiny', 'nation') }}",
            ),
        ],
    );
    assert_eq!(errors(&project, &[]), CLEAN);
    assert_eq!(errors(&project, &["--target", "prod"]), REPORT_FAILS);
}

#[test]
fn what_dbt_ignores_writes_or_disables_is_not_checked() {
    let broken = "select nope";
    let project = shop(
        "target-path: build\ndata_tests: {shop: {old: {+enabled: off}}}",
        &[
            (".dbtignore", "models/drafts/"),
            ("models/drafts/a.sql", broken),
            ("build/b.sql", broken),
            ("tests/old/c.sql", broken),
            ("functions/d.sql", "amount * 2"),
            ("tests/e.sql", broken),
        ],
    );
    assert_eq!(errors(&project, &[]), ["tests/e.sql:1:8 column-not-found"]);
}

#[test]
fn config_counts_in_a_macro_that_another_calls() {
    let project = shop(
        "",
        &[
            (
                "macros/a.sql",
                "{% macro off() %}{{ config(enabled=false) }}{% endmacro %}{% macro retired() %}{{ off() }}{% endmacro %}",
            ),
            ("models/old.sql", "{{ retired() }} select nope"),
        ],
    );
    assert_eq!(errors(&project, &[]), CLEAN);
}

#[test]
fn a_ref_to_a_disabled_model_is_an_error_unless_a_variable_disables_it() {
    let project = shop(
        "",
        &[
            (
                "models/old.sql",
                "{{ config(enabled=false) }} select 1 as a",
            ),
            ("models/report.sql", "select a from {{ ref('old') }}"),
            ("tests/reads_old.sql", "select a from {{ ref('old') }}"),
        ],
    );
    assert_eq!(
        errors(&project, &[]),
        ["models/report.sql:1:15 table-not-found"]
    );
    project.write(
        "models/old.sql",
        "{{ config(enabled=var('old', false)) }} select 1 as a",
    );
    assert_eq!(errors(&project, &[]), CLEAN);
}

#[test]
fn an_error_in_a_hook_stands_in_its_text() {
    let project = shop(
        "",
        &[(
            "models/a.sql",
            "{{ config(post_hook=['delete from {{ this }} where totl < 0']) }} select 1 as total",
        )],
    );
    assert_eq!(
        errors(&project, &[]),
        ["models/a.sql:1:52 column-not-found"]
    );
}

#[test]
fn an_error_in_a_hook_of_a_models_yaml_stands_in_its_text() {
    let yaml = "models:\n  - name: a\n    config:\n      post_hook: |\n        delete from {{ this }}\n        where totl < 0\n";
    let project = shop(
        "",
        &[
            ("models/a.sql", "select 1 as total"),
            ("models/a.yml", yaml),
        ],
    );
    assert_eq!(
        errors(&project, &[]),
        ["models/a.yml:6:15 column-not-found"]
    );
}

#[test]
fn the_hooks_of_a_run_and_of_a_folder_are_checked() {
    let hooks = "on-run-start: ['create schema if not exist audit', '{{ log_start() }}']\n\
        on-run-end: delete from {{ ref('a') }} where totl < 0\n\
        models:\n  shop:\n    +post-hook: ['analyze {{ this }}', {sql: 'set sesion a = 1'}]\n";
    let project = shop(hooks, &[("models/a.sql", "select 1 as total")]);
    let found = errors(&project, &[]);
    let codes: Vec<_> = found
        .iter()
        .filter_map(|it| it.strip_prefix("dbt_project.yml:")?.split_once(' '))
        .map(|(_, code)| code)
        .collect();
    assert_eq!(
        codes,
        ["syntax-error", "column-not-found", "syntax-error"],
        "{found:?}"
    );
}

#[test]
fn a_hook_may_read_a_column_that_an_earlier_one_added() {
    let hooks = "['alter table {{ this }} add column b int', 'update {{ this }} set b = b + 1']";
    let project = shop(
        "",
        &[(
            "models/a.sql",
            &format!("{{{{ config(post_hook={hooks}) }}}} select 1 as a"),
        )],
    );
    assert_eq!(errors(&project, &[]), CLEAN);
}

#[test]
fn a_microbatch_model_reads_one_batch_of_an_input_with_an_event_time() {
    let project = shop(
        "models: {shop: {orders: {+event_time: placed}}}",
        &[(
            "models/report.sql",
            "{{ config(materialized='incremental', incremental_strategy='microbatch') }} select id from {{ ref('orders') }}",
        )],
    );
    let sql = project
        .run(&["tree", "--rendered", "models/report.sql"])
        .stdout;
    assert!(
        sql.contains("\"orders\" where placed >= TIMESTAMP"),
        "{sql}"
    );
}

#[test]
fn a_file_may_hold_two_snapshots() {
    let snapshot = |name| {
        format!(
            "{{% snapshot {name} %}}select id from {{{{ ref('orders') }}}} -- all\n{{% endsnapshot %}}"
        )
    };
    assert_eq!(
        errors(
            &shop(
                "",
                &[("snapshots/s.sql", &(snapshot("a") + &snapshot("b")))]
            ),
            &[]
        ),
        CLEAN
    );
}

#[test]
fn jinja_takes_odd_spaces_and_names_a_plus_sign_and_a_bare_tuple() {
    let model = "{% set größe = +30 %}select {% for n in 7, größe %}{{ n }} as last_{{ n }}, {% endfor %}id from {{\u{a0}ref('orders') }}";
    let project = shop(
        "",
        &[
            ("models/a.sql", model),
            ("models/b.sql", "select last_30 from {{ ref('a') }}"),
        ],
    );
    assert_eq!(errors(&project, &[]), CLEAN);
}

#[test]
fn as_bool_converts_only_in_yaml() {
    let project = shop(
        "models: {shop: {old: {+enabled: \"{{ 'false' | as_bool }}\"}}}",
        &[
            ("models/old.sql", "select nope"),
            (
                "models/report.sql",
                "select {{ 'tax' if 'false' | as_bool else 'id' }} from {{ ref('orders') }}",
            ),
        ],
    );
    assert_eq!(errors(&project, &[]), REPORT_FAILS);
}

#[test]
fn a_named_argument_of_dict_replaces_the_entry() {
    let model = "{% set base = {'column': 'nope'} %}select {{ dict(base, column='id').column }} from {{ ref('orders') }}";
    assert_eq!(errors(&shop("", &[("models/a.sql", model)]), &[]), CLEAN);
}

#[test]
fn jinja_takes_a_huge_integer_and_a_parameter_named_loop() {
    let comma = format!(
        "{{% macro comma(loop, key=0x{}) %}}{{{{ '' if loop.last else ',' }}}}{{% endmacro %}}",
        "ab".repeat(20)
    );
    let model = "select {% for name in ['id', 'total'] %}{{ name }}{{ comma(loop) }} {% endfor %} from {{ ref('orders') }}";
    let project = shop(
        "",
        &[
            ("macros/a.sql", &comma),
            ("models/a.sql", model),
            ("models/report.sql", "select nope from {{ ref('a') }}"),
        ],
    );
    assert_eq!(errors(&project, &[]), REPORT_FAILS);
}
