//! A pull from a real Trino tells the analysis what the tables' DDL does.

use crate::support::{Project, trino};

const SCHEMA: &str = "sql_lsp_pull";

const DDL: &str = r#"
CREATE TABLE hive.#.hits (id bigint COMMENT 'It''s the key', price decimal(12, 2), geo row(city varchar, zip integer),
    ts timestamp(3), day date) WITH (partitioned_by = ARRAY['day'], bucketed_by = ARRAY['id'], bucket_count = 4);
CREATE TABLE iceberg.#.hits (id bigint NOT NULL, ts timestamp(6) with time zone, tags map(varchar, array(real)),
    "odd ""name" varchar) COMMENT 'Views' WITH (partitioning = ARRAY['day(ts)', 'bucket(id, 8)']);
CREATE MATERIALIZED VIEW iceberg.#.totals AS SELECT count(*) AS hits FROM iceberg.#.hits;
CREATE TABLE memory.#."it's" (id integer DEFAULT 1 NOT NULL, code char(2));
CREATE VIEW memory.#.codes AS SELECT 'a' AS code;
CREATE FUNCTION memory.#.twice(n bigint) RETURNS bigint RETURN n * 2"#;

const QUERIES: &str = r#"
SELECT *, "$path", "$bucket" FROM hive.#.hits WHERE day = DATE '2025-01-01' AND price > 1;
SELECT geo.town FROM hive.#.hits;
SELECT count(*) FROM hive.#.hits WHERE id = 1;
SELECT day FROM hive.#."hits$partitions";
SELECT * FROM iceberg.#.hits WHERE ts >= TIMESTAMP '2025-01-01 00:00:00 UTC';
SELECT 1 FROM iceberg.#.hits WHERE hour(ts) = 1 AND id IS NULL;
INSERT INTO iceberg.#.hits (ts) VALUES (NULL);
DELETE FROM iceberg.#.totals;
INSERT INTO memory.#."it's" (code) VALUES ('a');
SELECT memory.#.twice(id), code + 1 FROM memory.#."it's";
TABLE memory.#.missing;
SELECT code + 1, twise(1) FROM memory.#.codes"#;

const CONFIG: &str =
    "default-catalog = 'memory'\n[schema]\ncomplete = ['hive', 'iceberg', 'memory']\n";

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn a_snapshot_gives_what_the_ddl_gives() {
    let ddl = DDL.replace('#', SCHEMA);
    let queries = QUERIES.replace('#', SCHEMA);
    let catalogs = ["hive", "iceberg", "memory"];
    let run = |sql: &str| {
        _ = trino::run(sql, "tpch.tiny").unwrap_or_else(|error| panic!("{sql}: {error:?}"))
    };
    let drop_all = || {
        let _ = trino::run(
            &format!("DROP FUNCTION IF EXISTS memory.{SCHEMA}.twice(bigint)"),
            "tpch.tiny",
        );
        catalogs
            .iter()
            .for_each(|catalog| run(&format!("DROP SCHEMA IF EXISTS {catalog}.{SCHEMA} CASCADE")));
    };
    drop_all();
    catalogs
        .iter()
        .for_each(|catalog| run(&format!("CREATE SCHEMA {catalog}.{SCHEMA}")));
    ddl.split(';').for_each(run);
    let pulled = Project::new(&[
        (
            "sql-lsp.toml",
            &format!("{CONFIG}snapshot = 'catalog.json'"),
        ),
        ("q.sql", &queries),
    ]);
    let output = pulled.run(&[
        "catalog",
        "pull",
        "--catalog",
        &catalogs.join(","),
        "--schema",
        SCHEMA,
        "--statistics",
    ]);
    drop_all();
    assert_eq!(output.code, 0, "{output:?}");

    let connectors = catalogs
        .map(|name| format!("[catalogs.{name}]\nconnector = '{name}'\n"))
        .concat();
    let config = format!("{CONFIG}ddl = ['ddl.sql']\n{connectors}");
    let declared = Project::new(&[
        ("sql-lsp.toml", &config),
        ("ddl.sql", &ddl),
        ("q.sql", &queries),
    ]);
    for command in ["check", "explain"] {
        let [from_snapshot, from_ddl] = [&pulled, &declared].map(|project| {
            let mut entries = project.json(&[command, "q.sql"]);

            // Only the snapshot has statistics, and so an estimate of what is read.
            for entry in entries.iter_mut().filter(|_| command == "explain") {
                entry["reads"].take();
                for scan in entry["scans"].as_array_mut().into_iter().flatten() {
                    scan["reads"].take();
                }
            }
            entries
        });
        from_snapshot
            .iter()
            .zip(&from_ddl)
            .for_each(|(pulled, declared)| assert_eq!(pulled, declared));
        assert!(
            from_snapshot.len() == from_ddl.len() && from_ddl.len() >= 5,
            "{from_ddl:#?}"
        );
    }
}
