//! Negotiation, ordering, cancellation, bad messages and the end.

use serde_json::{Value, json};

use super::client::{Client, at, each, position, rich};
use super::{open, shop};

#[test]
fn counts_positions_as_the_client_asks() {
    for (encoding, column) in [("utf-8", 17), ("utf-16", 14), ("utf-32", 13)] {
        let (project, mut client) =
            shop(json!({"general": {"positionEncodings": ["ebcdic", encoding, "utf-16"]}}));
        assert_eq!(client.offer["positionEncoding"], encoding);
        let uri = open(&project, &mut client, "SELECT 'é😀', id FROM orders");
        client.edit(
            &uri,
            1,
            position(0, column),
            position(0, column + 2),
            "nope",
        );
        let range = &client.diagnostics_of_version(&uri, 1)[0]["range"];
        assert_eq!(
            *range,
            json!({"start": position(0, column), "end": position(0, column + 4)})
        );
    }
}

#[test]
fn a_client_that_pulls_is_told_when_to_pull_again() {
    let pulls = json!({"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": true}}});
    let (project, mut client) = shop(pulls);
    assert_eq!(
        client.offer["diagnosticProvider"]["interFileDependencies"],
        true
    );
    let params =
        json!({"textDocument": {"uri": open(&project, &mut client, "SELECT day FROM orders")}});
    assert_eq!(
        each(
            &client.request("textDocument/diagnostic", params.clone())["items"],
            "code"
        ),
        ["column-not-found"]
    );
    project.write("schema/shop.sql", "CREATE TABLE orders (day date)");
    loop {
        client.sent("workspace/diagnostic/refresh");
        if client.request("textDocument/diagnostic", params.clone())["items"] == json!([]) {
            break;
        }
    }
    assert!(
        client
            .backlog
            .iter()
            .all(|message| message["method"] != "textDocument/publishDiagnostics")
    );
}

#[test]
fn a_bare_client_gets_nothing_that_it_lacks() {
    let (project, mut client) = shop(json!({}));
    for capability in [
        "diagnosticProvider",
        "semanticTokensProvider",
        "inlayHintProvider",
    ] {
        assert_eq!(client.offer.get(capability), None);
    }
    let uri = open(&project, &mut client, "SELECT total, totl, abs FROM orders");
    let hover = client.request("textDocument/hover", at(&uri, position(0, 8)));
    let text = "total double\n\nWith *tax*\n\nColumn of `pg.shop.orders`.";
    assert_eq!(
        hover["contents"],
        json!({"kind": "plaintext", "value": text})
    );
    let completion = client.request("textDocument/completion", at(&uri, position(0, 23)));
    assert_eq!(completion["items"][0]["textEdit"]["newText"], "abs()");

    let range = json!({"start": position(0, 15), "end": position(0, 15)});
    let params =
        json!({"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": []}});
    let command = client.request("textDocument/codeAction", params.clone())[0].take();
    assert!(
        client.request("textDocument/documentSymbol", params)[0]
            .get("location")
            .is_some()
    );
    client.diagnostics(&uri);
    assert_eq!(client.backlog, [Value::Null; 0]);
    client.request("workspace/executeCommand", command);
    assert_eq!(
        client.sent("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"],
        "total"
    );
}

#[test]
fn reports_progress_and_asks_to_watch_files() {
    let (_project, mut client) = shop(rich());
    let token = client.sent("window/workDoneProgress/create")["token"].take();
    for kind in ["begin", "end"] {
        let progress = client.sent("$/progress");
        assert_eq!(
            (&progress["token"], &progress["value"]["kind"]),
            (&token, &json!(kind))
        );
    }
    let registration = &client.sent("client/registerCapability")["registrations"][0];
    assert!(
        each(&registration["registerOptions"]["watchers"], "globPattern")
            .contains(&"**/sql-lsp.toml")
    );
}

#[test]
fn a_burst_of_edits_keeps_its_order() {
    let (project, mut client) = shop(rich());
    let uri = open(&project, &mut client, "SELECT x FROM orders");
    let letters: Vec<String> = ('a'..='z').cycle().take(500).map(String::from).collect();
    for (index, letter) in letters.iter().enumerate() {
        client.edit(
            &uri,
            index + 1,
            position(0, 8 + index),
            position(0, 8 + index),
            letter,
        );
        client.ask("textDocument/hover", at(&uri, position(0, 8)));
    }
    let diagnostics = client.diagnostics_of_version(&uri, 500);
    assert!(
        each(&diagnostics, "message")[0].contains(&format!("`x{}`", letters.concat())),
        "{diagnostics}"
    );
}

#[test]
fn a_cancelled_request_is_answered() {
    let (project, mut client) = shop(json!({"textDocument": {"diagnostic": {}}}));
    let uri = open(
        &project,
        &mut client,
        &"SELECT id + 1 FROM orders WHERE total > 1;\n".repeat(50_000),
    );
    let id = client.ask(
        "textDocument/diagnostic",
        json!({"textDocument": {"uri": uri}}),
    );
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
    client.edit(&uri, 1, position(1, 0), position(50_000, 0), "");
    assert!(
        client
            .request("textDocument/hover", at(&uri, position(0, 8)))
            .is_object()
    );
}

#[test]
fn a_bad_message_costs_only_itself() {
    let (project, mut client) = shop(rich());
    for body in ["{", "[]", r#"{"jsonrpc": "2.0", "id": {}, "method": 1}"#] {
        client.send_raw(body);
        assert_eq!(
            client.expect(|message| message.get("error").is_some())["error"]["code"],
            -32700
        );
    }
    for (method, code) in [("textDocument/hover", -32602), ("no/such/method", -32601)] {
        let id = client.ask(method, json!({"position": 1}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    client.edit(
        "untitled:never-opened",
        1,
        position(0, 0),
        position(0, 0),
        "x",
    );
    assert_eq!(
        client.request(
            "textDocument/hover",
            at("untitled:never-opened", position(0, 0))
        ),
        Value::Null
    );
    let uri = open(&project, &mut client, "SELECT id FROM orders");
    client.edit(&uri, 1, position(7, 7), position(0, 99), " WHERE nope");
    assert_eq!(
        each(&client.diagnostics_of_version(&uri, 1), "code"),
        ["column-not-found"]
    );
}

#[test]
fn a_message_past_the_limit_is_refused_and_passed_over() {
    let (project, mut client) = shop(rich());
    client.send_raw(&" ".repeat((64 << 20) + 1));
    let error = client.expect(|message| message.get("error").is_some())["error"].take();
    assert_eq!(
        error["message"],
        "a message is larger than the limit of 64 MiB"
    );
    let uri = open(&project, &mut client, "SELECT nope FROM orders");
    assert_eq!(
        each(&client.diagnostics(&uri), "code"),
        ["column-not-found"]
    );
}

#[test]
fn the_exit_code_says_whether_shutdown_came_first() {
    let mut client = Client::start(&[], json!({}));
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[], rich()).exit(), Some(1));
}
