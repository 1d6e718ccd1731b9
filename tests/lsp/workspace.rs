//! Folders, untitled buffers, and changes to what a file depends on.

use serde_json::json;

use super::client::{Client, at, each, position, rich, uri};
use super::{CONFIG, open, shop};
use crate::support::Project;

fn tell(client: &mut Client, project: &Project, path: &str) {
    let changes = json!([{"uri": uri(&project.path(path)), "type": 2}]);
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": changes}),
    );
}

#[test]
fn unsaved_ddl_reaches_the_files_that_depend_on_it() {
    let (project, mut client) = shop(rich());
    let query = open(&project, &mut client, "SELECT day FROM orders");
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
    let ddl = uri(&project.path("schema/shop.sql"));
    client.open(&ddl, &project.read("schema/shop.sql"));
    client.edit(&ddl, 1, position(0, 21), position(0, 21), "day date, ");
    assert_eq!(client.diagnostics(&query), json!([]));
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": ddl}}),
    );
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": query}}),
    );
    assert_eq!(client.diagnostics(&query), json!([]));
}

#[test]
fn changes_on_the_disk_are_found_without_a_watcher() {
    let (project, mut client) = shop(json!({}));
    let query = open(
        &project,
        &mut client,
        "SELECT * FROM returns; SELECT * FROM lake.s.t",
    );
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["table-not-found", "catalog-not-found"]
    );
    project.write("schema/returns.sql", "CREATE TABLE returns (id bigint)");
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["catalog-not-found"]
    );
    project.write("catalog/lake.properties", "connector.name=iceberg");
    assert_eq!(client.diagnostics(&query), json!([]));
}

#[test]
fn a_broken_configuration_is_reported_while_the_last_good_one_stays() {
    let (project, mut client) = shop(rich());
    let query = open(&project, &mut client, "SELECT total FROM orders");
    let config = uri(&project.path("sql-lsp.toml"));
    assert_eq!(client.diagnostics(&query), json!([]));
    project.write(
        "sql-lsp.toml",
        CONFIG.replace("default-schema", "default-shema"),
    );
    tell(&mut client, &project, "sql-lsp.toml");
    let message = client.sent("window/showMessage")["message"].to_string();
    assert!(
        message.contains("sql-lsp.toml:3:1") && message.contains("default-schema"),
        "{message}"
    );
    assert_eq!(
        client.diagnostics(&config)[0]["range"]["start"],
        position(2, 0)
    );
    let hover = client.request("textDocument/hover", at(&query, position(0, 8)));
    assert!(hover.to_string().contains("total double"), "{hover}");

    project.write(
        "sql-lsp.toml",
        format!("{CONFIG}[catalogs.other]\nconnector = 'hive'").replacen("\"pg\"", "\"other\"", 1),
    );
    tell(&mut client, &project, "sql-lsp.toml");
    assert_eq!(client.diagnostics(&config), json!([]));
    let hover = client.request("textDocument/hover", at(&query, position(0, 20)));
    assert!(hover.to_string().contains("other.shop.orders"), "{hover}");
}

#[test]
fn each_folder_has_its_own_tables() {
    let (first, mut client) = shop(rich());
    let second = Project::new(&[("sub/t.sql", "CREATE TABLE orders (day date)")]);
    let added = json!([{"uri": uri(second.root()), "name": "second"}]);
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": added, "removed": []}}),
    );
    assert_eq!(
        each(
            &client.request("workspace/symbol", json!({"query": "orders"})),
            "name"
        ),
        ["orders", "orders"]
    );
    let queries =
        [&first, &second].map(|project| open(project, &mut client, "SELECT day FROM orders"));
    assert_eq!(
        each(&client.diagnostics(&queries[0]), "code"),
        ["column-not-found"]
    );
    assert_eq!(client.diagnostics(&queries[1]), json!([]));
    assert!(
        client
            .request("textDocument/hover", at(&queries[1], position(0, 8)))
            .to_string()
            .contains("day date")
    );
}

#[test]
fn an_untitled_buffer_sees_the_first_folder() {
    let (_project, mut client) = shop(rich());
    client.open("untitled:Untitled-1", "SELECT totl FROM orders");
    assert_eq!(
        each(&client.diagnostics("untitled:Untitled-1"), "code"),
        ["column-not-found"]
    );
    let mut alone = Client::start(&[], rich());
    alone.open("untitled:Untitled-1", "SELECT nmae FROM tpch.tiny.nation");
    assert_eq!(
        each(&alone.diagnostics("untitled:Untitled-1"), "code"),
        ["column-not-found"]
    );
}

#[test]
fn an_unnamed_buffer_of_neovim_sees_the_first_folder() {
    let (_project, mut client) = shop(rich());
    client.open("file://", "SELECT totl FROM orders");
    assert_eq!(
        each(&client.diagnostics("file://"), "code"),
        ["column-not-found"]
    );
}

#[test]
fn the_configuration_can_be_named() {
    let project = Project::new(&[(
        "other.toml",
        "default-catalog = 'tpch'\ndefault-schema = 'tiny'",
    )]);
    let mut command = project.command(&["serve", "--config", "other.toml"]);
    let mut client = Client::of_command(&mut command, &[project.root()], rich());
    let query = open(&project, &mut client, "SELECT nmae FROM nation");
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
}

#[test]
fn a_value_that_the_protocol_gained_later_is_passed_over() {
    let formats = json!({"textDocument": {"hover": {"contentFormat": ["asciidoc", "markdown"]}}});
    let (project, mut client) = shop(formats);
    let query = open(&project, &mut client, "SELECT total FROM orders");
    let hover = client.request("textDocument/hover", at(&query, position(0, 8)));
    assert_eq!(hover["contents"]["kind"], "markdown");
}

#[test]
#[cfg(target_os = "linux")]
fn a_finding_links_to_the_page_of_its_rule() {
    let project = Project::new(&[]);
    let mut command = project.command(&["serve"]);
    command.env("XDG_CACHE_HOME", project.path("cache"));
    let links = json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}});
    let mut client = Client::of_command(&mut command, &[project.root()], links);
    let query = open(&project, &mut client, "SELECT nmae FROM tpch.tiny.nation");
    let page = "cache/sql-lsp/rules/column-not-found.md";
    assert_eq!(
        client.diagnostics(&query)[0]["codeDescription"]["href"],
        uri(&project.path(page))
    );
    assert!(project.read(page).starts_with("# column-not-found"));
}

#[test]
fn a_buffer_past_the_size_limit_says_that_it_is_not_checked() {
    let (project, mut client) = shop(rich());
    let text = " ".repeat(workspace::MAX_FILE_BYTES as usize) + "SELECT nope";
    let query = open(&project, &mut client, &text);
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["file-too-large"]
    );
}

#[test]
fn a_project_without_ddl_completes_the_tables_that_it_reads() {
    let project = Project::new(&[("old.sql", "SELECT 1 FROM lake.raw.events")]);
    let mut client = Client::start(&[project.root()], rich());
    let query = open(&project, &mut client, "SELECT 1 FROM lake.raw.");
    let found = client.request("textDocument/completion", at(&query, position(0, 23)));
    assert_eq!(each(&found["items"], "label"), ["events"]);
}

#[test]
fn the_cursor_stays_before_a_from_that_completion_adds() {
    let (project, mut client) = shop(rich());
    let query = open(&project, &mut client, "SELECT tot");
    let found = client.request("textDocument/completion", at(&query, position(0, 10)));
    assert_eq!(
        found["items"][0]["textEdit"]["newText"],
        "total$0 FROM orders"
    );
}

#[test]
fn a_file_that_git_no_longer_ignores_joins_the_project() {
    let project = Project::new(&[
        ("sql-lsp.toml", ""),
        (".gitignore", "generated/\n"),
        ("generated/t.sql", "CREATE TABLE t (id bigint)"),
    ]);
    let mut client = Client::start(&[project.root()], rich());
    let query = open(&project, &mut client, "SELECT nope FROM t");
    assert_eq!(client.diagnostics(&query), json!([]));
    // An answer shows that the server has noted the files as they were.
    client.request("textDocument/hover", at(&query, position(0, 0)));
    project.write(".gitignore", "*.log\n");
    assert_eq!(
        each(&client.diagnostics(&query), "code"),
        ["column-not-found"]
    );
}
