//! `sql-lsp serve`, driven over its standard streams.

mod client;
mod closed_files;
mod dbt;
mod features;
mod hosts;
mod protocol;
mod replay;
mod tags;
mod workspace;

use client::{Client, uri};
use serde_json::Value;

use crate::support::Project;

const CONFIG: &str = r#"
default-catalog = "pg"
default-schema = "shop"
[schema]
ddl = ["schema/*.sql"]
catalog-dir = "catalog"
complete = ["pg"]
"#;

/// A project with one table, and a server on it.
fn shop(capabilities: Value) -> (Project, Client) {
    let project = Project::new(&[
        ("sql-lsp.toml", CONFIG),
        ("catalog/pg.properties", "connector.name=postgresql"),
        (
            "schema/shop.sql",
            "CREATE TABLE orders (id bigint, total double COMMENT 'With *tax*')",
        ),
    ]);
    let client = Client::start(&[project.root()], capabilities);
    (project, client)
}

/// Opens `q.sql` and gives its URI.
fn open(project: &Project, client: &mut Client, text: &str) -> String {
    let uri = uri(&project.path("q.sql"));
    client.open(&uri, text);
    uri
}
