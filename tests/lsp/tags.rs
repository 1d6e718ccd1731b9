//! Models, sources and macros as things of their own in an editor.

use serde_json::{Value, json};

use super::client::{Client, at, each, end_of, rich, uri};
use crate::support::Project;

const FILES: [(&str, &str); 7] = [
    (
        "dbt_project.yml",
        "name: shop\nvars: {first_day: '2025-01-01'}\non-run-end: \"select {{ cents(1) }}\"",
    ),
    (
        "macros/money.sql",
        "{% macro cents(amount, scale=2) %}{{ amount }} * 100{% endmacro %}\n\
         {% macro shadow(cents) %}{{ cents }}{% endmacro %}\n\
         {% macro trino__now() %}now(){% endmacro %}",
    ),
    (
        "models/sources.yml",
        "sources:\n- name: raw\n  tables:\n  - name: people\n    columns:\n    - name: email",
    ),
    (
        "models/stg__web__users.sql",
        "select\n  email,\n  1 as user_id\nfrom {{ source('raw', 'people') }}",
    ),
    ("models/stg__web__course_runs.sql", "select 1 as n"),
    (
        "models/users.sql",
        "with u as (select * from {{ ref('stg__web__users') }})\nselect u.email, u.user_id from u",
    ),
    (
        "models/prices.sql",
        "{{ config(post_hook=\"select {{ cents(2) }}\") }}\nselect {{ cents('1') }} as cents, 'cents' as unit",
    ),
];

/// A server with `models/new.sql` open, and the place of the `|` in its text.
struct Session {
    project: Project,
    client: Client,
    cursor: Value,
}

impl Session {
    fn new(text: &str) -> Session {
        let (before, after) = text.split_once('|').unwrap();
        let project = Project::new(&FILES);
        project.write("models/new.sql", [before, after].concat());
        let mut client = Client::start(&[project.root()], rich());
        let model = uri(&project.path("models/new.sql"));
        client.open(&model, &[before, after].concat());
        Session {
            project,
            client,
            cursor: at(&model, end_of(before)),
        }
    }

    fn ask(&mut self, method: &str) -> Value {
        self.client.request(method, self.cursor.clone())
    }

    /// Each as its path in the project and its line, from 1.
    fn places(&self, locations: &Value) -> Vec<String> {
        let root = uri(self.project.root()) + "/";
        let place = |it: &Value| {
            let path = it["uri"].as_str().unwrap().strip_prefix(&root).unwrap();
            format!(
                "{path}:{}",
                it["range"]["start"]["line"].as_u64().unwrap() + 1
            )
        };
        let mut places: Vec<String> = locations.as_array().unwrap().iter().map(place).collect();
        places.sort();
        places
    }

    fn references(&mut self) -> Vec<String> {
        self.cursor["context"] = json!({"includeDeclaration": true});
        let found = self.ask("textDocument/references");
        self.places(&found)
    }

    fn rename(&mut self, name: &str) -> Value {
        self.cursor["newName"] = json!(name);
        let id = self.client.ask("textDocument/rename", self.cursor.clone());
        self.client.response(id)
    }
}

fn first_item(text: &str) -> Value {
    Session::new(text).ask("textDocument/completion")["items"][0]["textEdit"]["newText"].clone()
}

fn hover(text: &str) -> String {
    let hover = Session::new(text).ask("textDocument/hover");
    hover["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn a_tag_offers_what_belongs_at_the_cursor() {
    for (text, first) in [
        ("{{ config(mat|) }}", "materialized="),
        ("{{ config(materialized='inc|') }}", "incremental"),
        ("select {{ var('|') }}", "first_day"),
        ("select {% for col in ['a'] %}{{ co| }}{% endfor %}", "col"),
        ("select {% for col in ['a'] %}{% if not loop.l|", "last"),
        ("select {{ cents('a', sc|) }}", "scale="),
        ("{% endf|", "endfor"),
        ("{{ conf|", "config($0)"),
        ("select * from {{ ref|", "ref('$0')"),
        ("select * from {{ ref('web_users|') }}", "stg__web__users"),
    ] {
        assert_eq!(first_item(text), first, "{text}");
    }
}

#[test]
fn a_new_name_in_a_tag_gets_no_list() {
    assert_eq!(first_item("{% for c|"), Value::Null);
    assert_eq!(first_item("{% set c|"), Value::Null);
}

#[test]
fn a_model_in_the_place_of_a_table_comes_with_its_ref() {
    assert_eq!(first_item("select * from pri|"), r"{{ ref('prices') \}\}");
}

#[test]
fn hover_on_a_ref_lists_the_columns() {
    let text = hover("select * from {{ ref('us|ers') }}");
    assert!(
        text.contains("a dbt model") && text.contains("user_id  integer"),
        "{text}"
    );
}

#[test]
fn hover_on_a_macro_shows_its_expansion() {
    let text = hover("select {{ ce|nts('7') }}");
    assert!(
        text.contains("cents(amount, scale=2)") && text.contains("7 * 100"),
        "{text}"
    );
}

#[test]
fn signature_help_follows_a_keyword_argument() {
    let help = Session::new("select {{ cents(scale=|").ask("textDocument/signatureHelp");
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "scale=2");
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn references_of_a_model_are_its_refs() {
    let found = Session::new("select * from {{ ref('stg__web|__users') }}").references();
    assert_eq!(
        found,
        [
            "models/new.sql:1",
            "models/stg__web__users.sql:1",
            "models/users.sql:1"
        ]
    );
}

#[test]
fn references_of_a_macro_reach_hooks_and_pass_over_namesakes() {
    let found = Session::new("select {{ ce|nts('7') }}").references();
    let expected = [
        "dbt_project.yml:3",
        "macros/money.sql:1",
        "models/new.sql:1",
        "models/prices.sql:1",
        "models/prices.sql:2",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_macro_is_renamed_in_each_file_that_has_it() {
    let answer = Session::new("select {{ ce|nts('7') }}").rename("pennies");
    let files = answer["result"]["documentChanges"].as_array().unwrap();
    let edits: Vec<&str> = files
        .iter()
        .flat_map(|it| each(&it["edits"], "newText"))
        .collect();
    assert_eq!(edits, ["pennies"; 5]);
}

#[test]
fn a_rename_that_would_break_a_macro_is_refused() {
    for (text, name, reason) in [
        ("select {{ ce|nts(1) }}", "shadow", "already means"),
        ("select {{ ce|nts(1) }}", "ref", "already means"),
        ("select {{ ce|nts(1) }}", "a b", "only letters"),
        (
            "select {{ trino__n|ow() }}",
            "today",
            "finds `trino__now` by its name",
        ),
    ] {
        let answer = Session::new(text).rename(name);
        assert!(
            answer["error"]["message"]
                .as_str()
                .unwrap()
                .contains(reason),
            "{answer}"
        );
    }
}

#[test]
fn definition_follows_a_column_to_where_it_gets_its_name() {
    for (column, place) in [
        ("user_id", "models/stg__web__users.sql:3"),
        ("email", "models/sources.yml:6"),
    ] {
        let mut session = Session::new(&format!("select |{column} from {{{{ ref('users') }}}}"));
        let found = session.ask("textDocument/definition");
        assert_eq!(session.places(&found), [place]);
    }
}

#[test]
fn models_sources_and_macros_are_symbols() {
    let mut session = Session::new("|");
    for (query, name) in [
        ("pric", "prices"),
        ("peop", "raw.people"),
        ("cents", "cents"),
    ] {
        let found = session
            .client
            .request("workspace/symbol", json!({"query": query}));
        assert_eq!(each(&found, "name")[0], name);
    }
}

#[test]
fn the_compiled_view_says_what_it_does_not_know() {
    let text = Session::new("|select {{ cents('7') }}, {{ other.f() }}").ask("sql-lsp/compile");
    let expected =
        "-- line 1: the value of `{{ other.f() }}` is not known\nselect 7 * 100, {{ other.f() }}\n";
    assert_eq!(text, expected);
}

#[test]
fn the_lineage_view_follows_the_column_at_the_cursor() {
    let text = Session::new("select user_id + 1 as ne|xt_id from {{ ref('users') }}")
        .ask("sql-lsp/lineage");
    let text = text.as_str().unwrap();
    assert!(
        text.lines().next().unwrap().ends_with("new.next_id"),
        "{text}"
    );
    assert!(
        text.contains("stg__web__users.user_id  [value]  models/users.sql:1"),
        "{text}"
    );
}

#[test]
fn columns_are_offered_inside_a_block_that_is_not_closed_yet() {
    let text = "select 1 from {{ ref('users') }} u\n{% if is_incremental() %}\nwhere u.|";
    let items = Session::new(text).ask("textDocument/completion")["items"].take();
    let mut labels = each(&items, "label");
    labels.sort();
    assert_eq!(labels, ["email", "user_id"]);
}

#[test]
fn the_compiled_view_keeps_its_sql_while_a_tag_is_half_typed() {
    let sql = Session::new("select {{ cents(2) }},\n{{ ref(|\nfrom t").ask("sql-lsp/compile");
    let sql = sql.as_str().unwrap();
    assert!(
        sql.starts_with("-- the template is unfinished") && sql.contains("select 2 * 100,"),
        "{sql}"
    );
}
