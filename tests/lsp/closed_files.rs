//! The problems of files that are not open.

use serde_json::{Value, json};

use super::client::{Client, each, position, rich, uri};
use crate::support::Project;

const DDL: &str = "CREATE TABLE memory.s.t (id bigint, total double)";
const QUERY: &str = "SELECT total FROM memory.s.t";

/// A project in which the user has just taken `total` out of the open DDL, and the URI of the query that reads it.
fn with_dropped_column(capabilities: Value) -> (Project, Client, String) {
    let project = Project::new(&[("schema.sql", DDL), ("q.sql", QUERY)]);
    let mut client = Client::start(&[project.root()], capabilities);
    let ddl = uri(&project.path("schema.sql"));
    client.open(&ddl, DDL);
    client.edit(&ddl, 1, position(0, 34), position(0, 48), "");
    let query = uri(&project.path("q.sql"));
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
    (project, client, query)
}

#[test]
fn a_problem_goes_when_its_cause_does() {
    let (project, mut client, query) = with_dropped_column(rich());
    let ddl = uri(&project.path("schema.sql"));
    client.edit(&ddl, 2, position(0, 34), position(0, 34), ", total double");
    assert_eq!(client.diagnostics(&query), json!([]));
}

#[test]
fn a_problem_goes_with_its_file() {
    let (project, mut client, query) = with_dropped_column(rich());
    std::fs::remove_file(project.path("q.sql")).unwrap();
    assert_eq!(client.diagnostics(&query), json!([]));
}

#[test]
fn a_client_that_pulls_does_not_see_a_problem_twice_once_the_file_is_open() {
    let (_project, mut client, query) =
        with_dropped_column(json!({"textDocument": {"diagnostic": {}}}));
    client.open(&query, QUERY);
    assert_eq!(client.diagnostics(&query), json!([]));
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": query}}),
    );
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
}

#[test]
fn a_setting_turns_them_off() {
    let (_project, mut client, query) = with_dropped_column(rich());
    let settings = json!({"settings": {"checkClosedFiles": false}});
    client.notify("workspace/didChangeConfiguration", settings);
    assert_eq!(client.diagnostics(&query), json!([]));
}

#[test]
fn an_edit_of_a_macro_reaches_the_models_that_call_it() {
    const MACRO: &str = "{% macro key() %}nationkey{% endmacro %}";
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        ("macros/key.sql", MACRO),
        ("models/m.sql", "select {{ key() }} from tpch.tiny.nation"),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let path = uri(&project.path("macros/key.sql"));
    client.open(&path, MACRO);
    client.edit(&path, 1, position(0, 17), position(0, 17), "x");
    let found = client.diagnostics(&uri(&project.path("models/m.sql")));
    assert_eq!(each(&found, "code"), ["column-not-found"]);
}

#[test]
fn an_edit_of_a_model_reaches_closed_models_two_steps_down() {
    const FIRST: &str = "select 1 as id";
    let project = Project::new(&[
        ("dbt_project.yml", "name: shop"),
        ("models/a.sql", FIRST),
        ("models/b.sql", "select * from {{ ref('a') }}"),
        ("models/c.sql", "select id from {{ ref('b') }}"),
        ("models/z.sql", "select nope from tpch.tiny.nation"),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let first = uri(&project.path("models/a.sql"));
    client.open(&first, FIRST);
    // Files are checked in the order of their paths, so this ends the first round.
    client.diagnostics(&uri(&project.path("models/z.sql")));
    client.edit(&first, 1, position(0, 12), position(0, 12), "x");
    let found = client.diagnostics(&uri(&project.path("models/c.sql")));
    assert_eq!(each(&found, "code"), ["column-not-found"]);
}

/// VS Code writes `c%3A` for the drive `C:`, and escapes other signs that the server does not.
#[test]
fn a_file_is_the_same_however_the_client_escapes_its_path() {
    let project = Project::new(&[
        ("schema.sql", DDL),
        ("a@b/q.sql", "SELECT nope FROM memory.s.t"),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let own = uri(project.root()) + "/a@b/q.sql";
    assert_eq!(
        each(&client.diagnostics(&own), "code"),
        ["column-not-found"]
    );
    client.open(&own.replace('@', "%40"), QUERY);
    assert_eq!(client.diagnostics(&own), json!([]));
}

#[test]
fn a_misspelt_connector_is_marked_on_its_line_until_it_is_mended() {
    let project = Project::new(&[
        ("sql-lsp.toml", "[schema]\ncatalog-dir = 'catalog'"),
        (
            "catalog/pg.properties",
            "# postgres\nconnector.name=postgres",
        ),
        ("q.sql", "SELECT 1"),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let properties = uri(&project.path("catalog/pg.properties"));
    let found = client.diagnostics(&properties);
    assert_eq!(each(&found, "code"), ["unchecked-catalog"]);
    assert_eq!(found[0]["range"]["start"], position(1, 0));
    project.write("catalog/pg.properties", "connector.name=postgresql");
    assert_eq!(client.diagnostics(&properties), json!([]));
}
