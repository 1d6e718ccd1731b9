//! Renames the lakehouse's tables and columns, runs what `rename` prints on a real Trino, and compares the rows.

use std::fs;
use std::path::Path;

use syntax::ast::AstNode;

use crate::support::{Project, trino};

const SCHEMA: &str = "iceberg.conformance_rename";
const WEB: &str = "hive.conformance_rename";

const PAGE_VIEWS: &str = "VALUES
    (TIMESTAMP '2025-03-02 10:00:00', 'v1', 1, '/a', NULL, ROW('ios', 'safari'), ARRAY['x', 'y'], DATE '2025-03-02', 'DE'),
    (TIMESTAMP '2025-03-03 11:00:00', 'v2', 2, '/b', '/a', ROW('linux', 'firefox'), ARRAY['x'], DATE '2025-03-03', 'FR')";
const ROWS: [&str; 4] = [
    "INSERT INTO orders VALUES (1, 1, 'placed', 30, TIMESTAMP '2025-03-03 09:00:00', 'web'),
        (2, 2, 'cancelled', 5, TIMESTAMP '2025-03-03 10:00:00', 'app'), (3, 1, 'shipped', 8, TIMESTAMP '2025-03-04 08:00:00', 'web')",
    "INSERT INTO order_items VALUES (1, 'a', 2, 10), (1, 'b', 1, 10), (2, 'a', 1, 5), (3, 'b', 4, 2)",
    "INSERT INTO products VALUES ('a', 'Anvil', 'tools', NULL), ('b', 'Bean', 'food', NULL)",
    "INSERT INTO daily_sales VALUES (DATE '2025-03-03', 'tools', 2, 20), (DATE '2025-03-04', 'food', 4, 8)",
];
/// Forms that the lakehouse's own queries lack.
const MORE_QUERIES: [&str; 4] = [
    "SELECT * FROM order_lines",
    "SELECT * FROM orders FULL JOIN order_items USING (order_id) JOIN products USING (sku)",
    "WITH o AS (SELECT * FROM orders) SELECT status, placed_at FROM o UNION SELECT 'none', NULL ORDER BY status",
    "SELECT customer_id, url, total FROM hive.web.page_views JOIN (SELECT customer_id, total FROM orders) USING (customer_id)",
];
/// Each is made on top of those before it.
const RENAMES: [&str; 9] = [
    "column orders.placed_at ordered_at",
    "column orders.order_id id",
    "column orders.customer_id buyer_id",
    "column order_lines.amount line_total",
    "column products.category family --downstream",
    "column daily_sales.sales_date day",
    "column hive.web.page_views.visitor_id browser_id",
    "table orders order",
    "table hive.web.page_views hits",
];

fn moved(text: &str) -> String {
    text.replace("iceberg.shop", SCHEMA)
        .replace("hive.web", WEB)
        .replace("\"shop\"", "\"conformance_rename\"")
}

/// Copies a folder of the lakehouse, and gives the paths of the files in it, in order.
fn copy(project: &Project, folder: &str) -> Vec<String> {
    let lakehouse = Path::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../corpus/lakehouse"
    ));
    let mut paths = Vec::new();
    for entry in fs::read_dir(lakehouse.join(folder))
        .unwrap()
        .map(Result::unwrap)
    {
        let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            paths.extend(copy(project, &path));
        } else {
            project.write(&path, moved(&fs::read_to_string(entry.path()).unwrap()));
            paths.push(path);
        }
    }
    paths.sort();
    paths
}

fn statements(sql: &str) -> Vec<String> {
    syntax::parse(sql)
        .tree()
        .statements()
        .map(|it| it.syntax().to_string())
        .collect()
}

#[track_caller]
fn run(sql: &str) {
    trino::run(sql, SCHEMA).unwrap_or_else(|refusal| panic!("{sql}\n{refusal:?}"));
}

fn drop_schemas() {
    [SCHEMA, WEB]
        .iter()
        .for_each(|schema| run(&format!("DROP SCHEMA IF EXISTS {schema} CASCADE")));
}

type Columns = Vec<(String, String)>;

/// Its columns, and its rows in a fixed order.
fn result(sql: &str) -> Option<(Columns, Vec<String>)> {
    let answer = trino::run(statements(sql).last()?, SCHEMA).ok()?;
    let mut rows: Vec<String> = answer.rows.iter().map(ToString::to_string).collect();
    rows.sort();
    Some((answer.columns, rows))
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn queries_give_the_same_rows_after_a_rename() {
    let project = Project::new(&[]);
    let mut files = copy(&project, ".");
    for (index, query) in MORE_QUERIES.iter().enumerate() {
        project.write(
            files.push_mut(format!("./queries/{index}.sql")),
            moved(query),
        );
    }
    let under = |folder: &'static str| files.iter().filter(move |path| path.starts_with(folder));
    let ddl = || {
        under("./schema")
            .flat_map(|path| statements(&project.read(path)))
            .filter(|sql| !sql.contains("crm."))
    };
    drop_schemas();
    ddl().for_each(|sql| run(&sql));
    ROWS.into_iter().for_each(run);
    run(&format!("INSERT INTO {WEB}.page_views {PAGE_VIEWS}"));
    // Some queries have a mistake on purpose, or read a catalog that this Trino lacks.
    let expected: Vec<_> = under("./queries")
        .filter_map(|path| Some((path, result(&project.read(path))?)))
        .collect();
    assert!(
        expected.len() >= MORE_QUERIES.len() + 3
            && expected.iter().all(|(_, (_, rows))| !rows.is_empty())
    );

    let mut has_followed = false;
    for rename in RENAMES.map(moved) {
        let output =
            project.run(&[&["rename"][..], &rename.split(' ').collect::<Vec<_>>()].concat());
        // Hive reads this table's files by column name, so the values would be lost.
        if rename.contains("visitor_id") {
            assert!(
                output.code == 2 && output.stderr.contains("would be NULL"),
                "{output:?}"
            );
            continue;
        }
        assert_eq!(output.code, 0, "{output:?}");
        statements(&output.stdout).iter().for_each(|sql| run(sql));
        if output.stdout.contains("-- Create the view") {
            ddl()
                .filter(|sql| sql.starts_with("CREATE VIEW"))
                .for_each(|sql| run(&sql.replacen("CREATE", "CREATE OR REPLACE", 1)));
        }
        has_followed |= rename.contains("--downstream");
        for (path, (columns, rows)) in &expected {
            let sql = project.read(path);
            let (mut new_columns, new_rows) =
                result(&sql).unwrap_or_else(|| panic!("after {rename}, Trino refuses {sql}"));
            new_columns
                .iter_mut()
                .filter(|(name, _)| has_followed && name == "family")
                .for_each(|it| it.0 = "category".into());
            assert_eq!(
                (&new_columns, &new_rows),
                (columns, rows),
                "after {rename}: {sql}"
            );
        }
    }
    under("./etl")
        .flat_map(|path| statements(&project.read(path)))
        .for_each(|sql| run(&sql));
    drop_schemas();
}
