//! Editing a dbt project.

use serde_json::json;

use super::client::{Client, at, each, position, rich, uri};
use crate::support::Project;

const MODEL: &str =
    "select {{ cents('id') }} as a, id\nfrom {{ ref('users') }}, {{ source('raw', 'events') }}";

fn start() -> (Project, Client, String) {
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        (
            "macros/money.sql",
            "\n{% macro cents(of) %}{{ of }} * 100{% endmacro %}",
        ),
        (
            "models/sources.yml",
            "sources:\n- name: raw\n  tables:\n  - name: events\n",
        ),
        ("models/users.sql", "select 1 as id"),
        ("models/report.sql", MODEL),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let model = uri(&project.path("models/report.sql"));
    client.open(&model, MODEL);
    (project, client, model)
}

#[test]
fn completion_and_definition_work_in_tags() {
    let (project, mut client, model) = start();
    for (cursor, label, path, line) in [
        (position(0, 13), "cents", "macros/money.sql", 1),
        (position(1, 15), "users", "models/users.sql", 0),
        (position(1, 37), "raw", "models/sources.yml", 1),
        (position(1, 45), "events", "models/sources.yml", 3),
    ] {
        let completions = client.request("textDocument/completion", at(&model, cursor.clone()));
        assert_eq!(each(&completions["items"], "label"), [label]);
        let found = client.request("textDocument/definition", at(&model, cursor));
        assert_eq!(
            (&found[0]["uri"], &found[0]["range"]["start"]["line"]),
            (&json!(uri(&project.path(path))), &json!(line))
        );
    }
    let found = client.request("textDocument/definition", at(&model, position(0, 32)));
    assert_eq!(found[0]["range"]["start"], position(0, 12));
}

#[test]
fn a_renamed_column_is_an_error_downstream_at_once() {
    let (project, mut client, model) = start();
    client.open(&model, "select id from {{ ref('users') }}");
    assert_eq!(client.diagnostics(&model), json!([]));
    client.open(
        &uri(&project.path("models/users.sql")),
        "select 1 as user_id",
    );
    assert_eq!(
        each(&client.diagnostics(&model), "code"),
        ["column-not-found"]
    );
}
