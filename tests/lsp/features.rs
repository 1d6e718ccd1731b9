//! Each feature once, in the protocol's terms. Their cases are tested in the `ide` crate.

use serde_json::{Value, json};

use super::client::{at, each, position, rich, uri};
use super::{open, shop};

fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({"start": position(start.0, start.1), "end": position(end.0, end.1)})
}

fn whole(uri: &str) -> Value {
    json!({"textDocument": {"uri": uri}, "range": range((0, 0), (99, 0))})
}

#[test]
fn a_diagnostic_is_shown_fixed_and_withdrawn() {
    let (project, mut client) = shop(rich());
    let uri = open(
        &project,
        &mut client,
        "SELECT 1;\r\nSELECT '😀', totl FROM orders",
    );
    let diagnostics = client.diagnostics(&uri);
    assert_eq!(each(&diagnostics, "code"), ["column-not-found"]);
    let place = range((1, 13), (1, 17));
    assert_eq!(diagnostics[0]["range"], place);

    let params = json!({"textDocument": {"uri": uri}, "range": place, "context": {"diagnostics": [], "only": ["quickfix"]}});
    let actions = client.request("textDocument/codeAction", params);
    let change = &actions[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({"uri": uri, "version": 0}));
    assert_eq!(
        change["edits"],
        json!([{"range": place, "newText": "total"}])
    );
    client.edit(&uri, 1, position(1, 13), position(1, 17), "total");
    assert_eq!(client.diagnostics_of_version(&uri, 1), json!([]));
}

#[test]
fn fix_all_and_refactorings_come_when_asked_for() {
    let (project, mut client) = shop(rich());
    let uri = open(
        &project,
        &mut client,
        "INSERT INTO orders VALUES (1, 2);\nSELECT `id`, `total` FROM orders\n",
    );
    let mut actions = |kind: &str| {
        let context = json!({"diagnostics": [], "only": [kind]});
        client.request(
            "textDocument/codeAction",
            json!({"textDocument": {"uri": uri}, "range": range((0, 13), (0, 13)), "context": context}),
        )
    };
    assert!(each(&actions("refactor"), "kind").contains(&"refactor.rewrite"));
    let fix_all = actions("source.fixAll");
    assert_eq!(each(&fix_all, "kind"), ["source.fixAll.sql-lsp"]);
    let edit = json!({"range": range((1, 7), (1, 20)), "newText": "\"id\", \"total\""});
    assert_eq!(
        fix_all[0]["edit"]["documentChanges"][0]["edits"],
        json!([edit])
    );
}

#[test]
fn hover_completion_and_signature_help() {
    let (project, mut client) = shop(rich());
    let uri = open(
        &project,
        &mut client,
        "SELECT total * 2, round(o.) FROM orders o; SELECT date_tr",
    );
    let hover = client.request("textDocument/hover", at(&uri, position(0, 13)));
    assert_eq!(hover["range"], range((0, 7), (0, 16)));
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .contains(": double\n```"),
        "{hover}"
    );

    let columns = client.request("textDocument/completion", at(&uri, position(0, 26)));
    assert_eq!(each(&columns["items"], "label"), ["total", "id"]);
    let functions = client.request("textDocument/completion", at(&uri, position(0, 57)));
    assert_eq!(
        functions["items"][0]["textEdit"],
        json!({"range": range((0, 50), (0, 57)), "newText": "date_trunc($0)"})
    );

    let help = client.request("textDocument/signatureHelp", at(&uri, position(0, 24)));
    assert!(
        each(&help["signatures"], "label").contains(&"round(value double) -> double"),
        "{help}"
    );
}

#[test]
fn navigation_and_rename_reach_files_that_are_not_open() {
    let (project, mut client) = shop(rich());
    let ddl = uri(&project.path("schema/shop.sql"));
    let query = open(&project, &mut client, "SELECT id FROM orders");
    let declaration = range((0, 21), (0, 23));
    let mut params = at(&query, position(0, 8));
    assert_eq!(
        client.request("textDocument/definition", params.clone()),
        json!([{"uri": ddl, "range": declaration}])
    );
    assert_eq!(
        client.request("textDocument/documentHighlight", params.clone())[0]["range"],
        range((0, 7), (0, 9))
    );
    assert_eq!(
        client.request("textDocument/prepareRename", params.clone()),
        range((0, 7), (0, 9))
    );
    params["context"] = json!({"includeDeclaration": true});
    assert_eq!(
        each(
            &client.request("textDocument/references", params.clone()),
            "uri"
        ),
        [&ddl, &query]
    );

    // No one tells the server of this change.
    project.write(
        "schema/shop.sql",
        "\nCREATE TABLE orders (id bigint, total double)",
    );
    params["newName"] = json!("order_id");
    let changes = &client.request("textDocument/rename", params.clone())["documentChanges"];
    assert_eq!(
        changes[0]["textDocument"],
        json!({"uri": ddl, "version": null})
    );
    assert_eq!(
        changes[0]["edits"],
        json!([{"range": range((1, 21), (1, 23)), "newText": "order_id"}])
    );
    assert_eq!(changes[1]["textDocument"]["uri"], query);

    params["newName"] = json!("total");
    let id = client.ask("textDocument/rename", params);
    assert_eq!(
        client.response(id)["error"]["message"],
        "Cannot rename: `pg.shop.orders.total` already exists"
    );
}

#[test]
fn symbols_folds_and_selections() {
    let (project, mut client) = shop(rich());
    assert_eq!(
        each(
            &client.request("workspace/symbol", json!({"query": "ord"})),
            "name"
        ),
        ["orders"]
    );
    let uri = open(
        &project,
        &mut client,
        "WITH a AS (\n  SELECT 1\n), b AS (\n  SELECT 2\n)\nTABLE b",
    );
    let symbols = client.request("textDocument/documentSymbol", whole(&uri));
    assert_eq!(each(&symbols[0]["children"], "name"), ["a", "b"]);
    let folds = client.request("textDocument/foldingRange", whole(&uri));
    assert_eq!(
        folds,
        json!([{"startLine": 0, "endLine": 5}, {"startLine": 2, "endLine": 4}])
    );
    let params = json!({"textDocument": {"uri": uri}, "positions": [position(1, 9)]});
    assert_eq!(
        client.request("textDocument/selectionRange", params)[0]["parent"]["range"],
        range((1, 2), (1, 10))
    );
}

#[test]
fn semantic_tokens_and_inlay_hints() {
    let (project, mut client) = shop(rich());
    let uri = open(
        &project,
        &mut client,
        "SELECT total\nFROM orders WHERE id = 1",
    );
    let legend = client.offer["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let data = client.request("textDocument/semanticTokens/full", whole(&uri))["data"].take();
    let describe = |it: &[Value]| {
        format!(
            "{} {} {} {}",
            it[0],
            it[1],
            it[2],
            legend[it[3].as_u64().unwrap() as usize].as_str().unwrap()
        )
    };
    let tokens: Vec<String> = data.as_array().unwrap().chunks(5).map(describe).collect();
    assert_eq!(
        tokens[..4],
        [
            "0 0 6 keyword",
            "0 7 5 property",
            "1 0 4 keyword",
            "0 5 6 class"
        ]
    );

    assert_eq!(
        each(
            &client.request("textDocument/inlayHint", whole(&uri)),
            "label"
        ),
        [": double", "pushed down"]
    );
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"sql-lsp": {"inlayHints": {"columnTypes": false}}}}),
    );
    assert_eq!(
        each(
            &client.request("textDocument/inlayHint", whole(&uri)),
            "label"
        ),
        ["pushed down"]
    );
}

#[test]
fn reports_on_the_statement_at_the_cursor() {
    let (project, mut client) = shop(rich());
    let uri = open(&project, &mut client, "SELECT 1; SELECT total FROM orders");
    for (method, part) in [
        ("explain", "total  double"),
        ("syntaxTree", "FROM_CLAUSE"),
        ("resolvedTree", "pg.shop.orders"),
    ] {
        let text = client.request(&format!("sql-lsp/{method}"), at(&uri, position(0, 12)));
        assert!(text.as_str().unwrap().contains(part), "{text}");
    }
}

#[test]
fn a_document_or_a_range_is_formatted() {
    let (project, mut client) = shop(rich());
    let uri = open(
        &project,
        &mut client,
        "select '😀';\r\nselect  id from orders",
    );
    let mut params =
        json!({"textDocument": {"uri": uri}, "options": {"tabSize": 2, "insertSpaces": true}});
    let edits = client.request("textDocument/formatting", params.clone());
    assert_eq!(
        edits[0]["newText"],
        "SELECT '😀';\r\nSELECT id\r\nFROM orders\r\n"
    );
    params["range"] = range((1, 0), (1, 1));
    let edits = client.request("textDocument/rangeFormatting", params);
    assert_eq!(
        edits,
        json!([{"range": range((1, 0), (1, 22)), "newText": "SELECT id\r\nFROM orders\r\n"}])
    );
}
