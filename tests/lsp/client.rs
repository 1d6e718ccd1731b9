//! A language client over the binary's standard streams. It waits for what it expects, and never for a set time.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::BINARY;

/// Only a server that hangs takes this long.
const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Client {
    process: Child,
    stdin: ChildStdin,
    incoming: Receiver<Value>,
    /// Received, and not yet expected.
    pub backlog: VecDeque<Value>,
    next_id: i64,
    /// The server's capabilities.
    pub offer: Value,
}

pub fn uri(path: &Path) -> String {
    let path = path
        .to_str()
        .unwrap()
        .replace('\\', "/")
        .replace(' ', "%20");
    format!(
        "file://{}{path}",
        if path.starts_with('/') { "" } else { "/" }
    )
}

pub fn position(line: usize, character: usize) -> Value {
    json!({"line": line, "character": character})
}

/// The UTF-16 position after some text.
pub fn end_of(text: &str) -> Value {
    position(
        text.matches('\n').count(),
        text.rsplit('\n').next().unwrap().encode_utf16().count(),
    )
}

pub fn at(uri: &str, position: Value) -> Value {
    json!({"textDocument": {"uri": uri}, "position": position})
}

/// The string under one key of each item of an array.
pub fn each<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    items
        .as_array()
        .unwrap_or_else(|| panic!("{items}"))
        .iter()
        .map(|item| item[key].as_str().unwrap())
        .collect()
}

/// The capabilities of a client that has everything but pull diagnostics.
pub fn rich() -> Value {
    json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}, "didChangeWatchedFiles": {"dynamicRegistration": true}},
        "window": {"workDoneProgress": true},
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "completion": {"completionItem": {"snippetSupport": true}},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
            "foldingRange": {"lineFoldingOnly": true},
            "semanticTokens": {"requests": {}, "tokenTypes": [], "tokenModifiers": [], "formats": ["relative"]},
            "inlayHint": {},
        },
    })
}

impl Client {
    pub fn start(folders: &[&Path], capabilities: Value) -> Client {
        Client::of_command(Command::new(BINARY).arg("serve"), folders, capabilities)
    }

    pub fn of_command(command: &mut Command, folders: &[&Path], capabilities: Value) -> Client {
        let mut process = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let stdin = process.stdin.take().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|it| sender.send(it))
        });
        let mut client = Client {
            process,
            stdin,
            incoming,
            backlog: VecDeque::new(),
            next_id: 0,
            offer: Value::Null,
        };
        let folders: Vec<Value> = folders
            .iter()
            .map(|path| json!({"uri": uri(path), "name": "folder"}))
            .collect();
        let params = json!({"capabilities": capabilities, "workspaceFolders": folders});
        client.offer = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_raw(&mut self, body: &str) {
        self.stdin
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request and gives its id.
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.send_raw(
            &json!({"jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params})
                .to_string(),
        );
        self.next_id
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.expect(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params.clone());
        let mut response = self.response(id);
        assert!(
            response.get("error").is_none(),
            "{method} {params}: {response}"
        );
        response["result"].take()
    }

    /// Takes the first message that fits. Requests from the server are answered on the way.
    pub fn expect(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&fits) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            let message = self
                .incoming
                .recv_timeout(TIMEOUT)
                .unwrap_or_else(|error| panic!("{error}: {:?}", self.backlog));
            if let (Some(id), Some(method)) = (message.get("id"), message.get("method")) {
                let result = if method == "workspace/applyEdit" {
                    json!({"applied": true})
                } else {
                    Value::Null
                };
                self.send_raw(&json!({"jsonrpc": "2.0", "id": id, "result": result}).to_string());
            }
            if fits(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    /// The parameters of the next notification or request of a method.
    pub fn sent(&mut self, method: &str) -> Value {
        self.expect(|message| message["method"] == method)["params"].take()
    }

    /// The next diagnostics that are pushed for a document.
    pub fn diagnostics(&mut self, uri: &str) -> Value {
        let fits = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        self.expect(fits)["params"]["diagnostics"].take()
    }

    pub fn diagnostics_of_version(&mut self, uri: &str, version: usize) -> Value {
        self.expect(|it| it["params"]["uri"] == uri && it["params"]["version"] == version)["params"]
            ["diagnostics"]
            .take()
    }

    /// Its version is 0.
    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "sql", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn edit(&mut self, uri: &str, version: usize, start: Value, end: Value, text: &str) {
        let change = json!({"range": {"start": start, "end": end}, "text": text});
        let params =
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }

    /// Sends `exit` and keeps the server's input open.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        while self
            .incoming
            .recv_timeout(TIMEOUT)
            .map_err(|error| assert_eq!(error, mpsc::RecvTimeoutError::Disconnected))
            .is_ok()
        {}
        self.process.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn read_message(stream: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        stream
            .read_line(&mut header)
            .ok()
            .filter(|length| *length > 0)?;
    }
    let length = header
        .trim()
        .strip_prefix("Content-Length: ")?
        .parse()
        .ok()?;
    serde_json::from_reader(stream.take(length)).ok()
}
