//! Python and notebooks in an editor.

use serde_json::Value;

use super::client::{at, each, end_of, rich, uri};
use super::shop;

/// The items at the `|` in a Python file that has a cursor `c`.
fn items(code: &str) -> Value {
    let (project, mut client) = shop(rich());
    let text = format!("import trino\nc = trino.connect().cursor()\n{code}");
    let (before, after) = text.split_once('|').unwrap();
    let path = uri(&project.path("job.py"));
    client.open(&path, &[before, after].concat());
    client.request("textDocument/completion", at(&path, end_of(before)))["items"].take()
}

#[test]
fn an_item_is_escaped_for_its_string() {
    let first = |code| items(code)[0]["textEdit"]["newText"].take();
    assert_eq!(
        first(r#"c.execute("SELECT or| FROM (SELECT 1 \"order\")")"#),
        r#"\"order\""#
    );
    assert_eq!(
        first(r#"c.execute('SELECT or| FROM (SELECT 1 "order")')"#),
        r#""order""#
    );
}

#[test]
fn nothing_is_offered_outside_the_strings() {
    assert_eq!(
        items("c.execute('SELECT total FROM orders')\ntot|"),
        Value::Null
    );
}

#[test]
fn the_cells_of_a_notebook_see_the_project_of_its_folder() {
    let (project, mut client) = shop(rich());
    project.write(
        "lab/sql-lsp.toml",
        "default-catalog = 'tpch'\ndefault-schema = 'tiny'",
    );
    let cells = uri(&project.path("lab/a.ipynb")).replacen("file", "sql-lsp-cells", 1);
    client.open(
        &cells,
        "# %%\n%sql trino://host\n# %% [markdown]\n# %%\n%%sql\nSELECT nme FROM nation\n",
    );
    let found = client.diagnostics(&cells);
    assert_eq!(each(&found, "code"), ["column-not-found"]);
    assert_eq!(found[0]["range"]["start"], super::client::position(5, 7));
}
