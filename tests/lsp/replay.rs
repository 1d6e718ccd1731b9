//! Types and mangles the example project's files. No request may fail, and the end must agree with `check`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::client::{Client, at, end_of, position, uri};
use crate::support::Project;

fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
        .join("corpus")
        .join(name)
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

/// A copy of the example project, and the paths of its SQL files.
fn copy(name: &str) -> (Project, Vec<String>) {
    let project = Project::new(&[]);
    let root = example(name);
    let mut names = Vec::new();
    for path in files_under(&root) {
        let name = path
            .strip_prefix(&root)
            .unwrap()
            .to_str()
            .unwrap()
            .to_owned();
        project.write(&name, std::fs::read(&path).unwrap());
        names.extend(name.ends_with(".sql").then_some(name));
    }
    (project, names)
}

/// Compares code, place and message. `text` must be in the file.
#[track_caller]
fn assert_agrees_with_check(project: &Project, name: &str, text: &str, diagnostics: &Value) {
    let place = |it: &Value| {
        let line = it["line"].as_u64().unwrap() as usize - 1;
        let column = it["column"].as_u64().unwrap() as usize - 1;
        position(
            line,
            text.split('\n')
                .nth(line)
                .unwrap()
                .chars()
                .take(column)
                .map(char::len_utf16)
                .sum(),
        )
    };
    let first_line = |it: &Value| {
        it["message"]
            .as_str()
            .unwrap()
            .lines()
            .next()
            .map(str::to_owned)
    };
    let checked = project.json(&["check", name]);
    let checked = checked.iter().map(|it| {
        json!([
            it["code"],
            place(&it["start"]),
            place(&it["end"]),
            first_line(it)
        ])
    });
    let served = diagnostics.as_array().unwrap().iter();
    let served = served.map(|it| {
        json!([
            it["code"],
            it["range"]["start"],
            it["range"]["end"],
            first_line(it)
        ])
    });
    assert_eq!(
        served.collect::<Vec<_>>(),
        checked.collect::<Vec<_>>(),
        "{name}:\n{text}"
    );
}

#[test]
fn typing_each_query_a_character_at_a_time() {
    let (project, names) = copy("lakehouse");
    let mut client = Client::start(&[project.root()], json!({}));
    for name in names.iter().filter(|name| !name.starts_with("schema")) {
        let uri = uri(&project.path(name));
        let text = project.read(name);
        client.open(&uri, "");
        for (version, (start, character)) in (1..).zip(text.char_indices()) {
            let before = end_of(&text[..start]);
            let after = end_of(&text[..start + character.len_utf8()]);
            client.backlog.clear();
            client.edit(
                &uri,
                version,
                before.clone(),
                before,
                &character.to_string(),
            );
            client.request("textDocument/completion", at(&uri, after.clone()));
            client.request("textDocument/hover", at(&uri, after));
        }
        let diagnostics = client.diagnostics_of_version(&uri, text.chars().count());
        assert_agrees_with_check(&project, name, &text, &diagnostics);
    }
}

#[test]
fn random_edits_of_sql() {
    const PIECES: [&str; 20] = [
        "(", ")", ",", ";", ".", "'", "\"", "\n", " ", "*", "--", "/*", "😀", "é", " AS ",
        " FROM ", "SELECT ", " -> ", "[", "`",
    ];
    random_edits("lakehouse", &PIECES, 25);
}

#[test]
fn random_edits_of_dbt() {
    const PIECES: [&str; 16] = [
        "{{",
        "}}",
        "{%",
        "%}",
        "{#",
        "{{-é",
        "'",
        "\"",
        "\\",
        "(",
        ")",
        ",",
        "=",
        "😀",
        " ref('",
        "{% macro m(",
    ];
    random_edits("dbt-shop", &PIECES, 8);
}

fn random_edits(example: &str, pieces: &[&str], edits_a_file: usize) {
    const AT_CURSOR: [&str; 7] = [
        "hover",
        "completion",
        "signatureHelp",
        "definition",
        "references",
        "documentHighlight",
        "rename",
    ];
    const IN_RANGE: [&str; 6] = [
        "codeAction",
        "inlayHint",
        "semanticTokens/range",
        "documentSymbol",
        "foldingRange",
        "selectionRange",
    ];
    const REFUSED: i64 = -32803;
    let steps = std::env::var("SQL_LSP_CASES").map_or(edits_a_file, |count| count.parse().unwrap());
    let (project, names) = copy(example);
    let mut client = Client::start(&[project.root()], super::client::rich());
    let mut random = fastrand::Rng::with_seed(7);
    for name in &names {
        let uri = uri(&project.path(name));
        let original = project.read(name);
        let mut text = original.clone();
        client.open(&uri, &text);
        for version in 1..=steps {
            let mut stretch = |text: &str, longest| {
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                start..text.floor_char_boundary(start + random.usize(..longest))
            };
            // Going back now and then keeps most of the text valid, so that the analysis is reached.
            let (removed, inserted) = match (
                stretch(&text, 12),
                &original[stretch(&original, 30)],
                version % 8,
            ) {
                (_, _, 0) => (0..text.len(), &*original),
                (removed, copied, 1 | 4) => (removed, copied),
                (removed, _, 2) => (removed, ""),
                (removed, _, _) => (
                    removed.start..removed.start,
                    pieces[random.usize(..pieces.len())],
                ),
            };
            client.backlog.clear();
            client.edit(
                &uri,
                version,
                end_of(&text[..removed.start]),
                end_of(&text[..removed.end]),
                inserted,
            );
            text.replace_range(removed.clone(), inserted);
            let anywhere = text.floor_char_boundary(random.usize(..=text.len()));
            for cursor in
                [removed.start + inserted.len(), anywhere].map(|offset| end_of(&text[..offset]))
            {
                let mut params = at(&uri, cursor.clone());
                params["range"] = json!({"start": cursor, "end": end_of(&text)});
                params["positions"] = json!([cursor]);
                params["context"] = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false});
                params["newName"] = json!("renamed");
                for method in AT_CURSOR.iter().chain(&IN_RANGE) {
                    let id = client.ask(&format!("textDocument/{method}"), params.clone());
                    let error = client.response(id)["error"].take();
                    assert!(
                        error.is_null() || error["code"] == REFUSED,
                        "{method} at {cursor}: {error}\n{text}"
                    );
                }
            }
        }
        let diagnostics = client.diagnostics_of_version(&uri, steps);
        project.write(name, &text);
        assert_agrees_with_check(&project, name, &text, &diagnostics);
        project.write(name, &original);
        client.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": uri}}),
        );
    }
}
