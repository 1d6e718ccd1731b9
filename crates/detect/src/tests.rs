use std::path::Path;

use crate::{Candidate, Engine, Reading, Signs, decide, tools};

const POSTGRES: &str = "CREATE TABLE t (id bigserial PRIMARY KEY)";
const PLAIN: &str = "SELECT a FROM t";
const TRINO: &str = "SELECT name FROM tpch.tiny.nation";
const ADDRESS: &str = "SELECT 0xc02aaa39b223fe8d0a0e5c4f27ead9083c756cc2";
const ON_S3: &str = "CREATE EXTERNAL TABLE `t` (a string) STORED AS ORC LOCATION 's3://b/'";

fn engines(files: &[(&str, &str)]) -> Vec<&'static str> {
    let signs: Vec<Signs> = files.iter().map(|(_, text)| Signs::of(text)).collect();
    let candidates: Vec<Candidate> = files
        .iter()
        .zip(&signs)
        .map(|((path, _), signs)| Candidate {
            path: Path::new(path),
            signs,
            stated: None,
            setting: None,
            unit: None,
            is_listed: true,
            is_host: false,
        })
        .collect();
    decide(&candidates, false, &mut |asked| {
        vec![Reading::Parses; asked.len()]
    })
    .iter()
    .map(|it| it.engine.name())
    .collect()
}

fn alone(text: &str) -> &'static str {
    engines(&[("q.sql", text)])[0]
}

#[test]
fn each_engine_is_known_by_its_own_statements() {
    for (engine, text) in [
        ("postgresql", POSTGRES),
        ("postgresql", "do $$ begin perform 1; end $$"),
        ("redshift", "CREATE TABLE t (a int) DISTKEY (a)"),
        ("mysql", "CREATE TABLE `t` (a int) ENGINE=InnoDB"),
        ("sqlite", "PRAGMA foreign_keys = ON"),
        ("tsql", "SELECT TOP 5 a FROM [dbo].[t]"),
        ("oracle", "CREATE TABLE t (a VARCHAR2(10))"),
        (
            "snowflake",
            "SELECT f.value FROM t, LATERAL FLATTEN(input => a) f",
        ),
        ("bigquery", "SELECT a FROM `my-project.web.hits`"),
        ("spark", "CREATE TABLE iceberg.db.t (a int) USING iceberg"),
        ("hive", "SET hive.exec.parallel = true"),
        ("hive", "SELECT explode(tags) AS (tag, weight) FROM t"),
        ("duckdb", "SELECT * FROM read_parquet('a.parquet')"),
        ("other", "CREATE MULTISET TABLE t, NO FALLBACK (a int)"),
        (
            "other",
            "CREATE TABLE t (a int) DUPLICATE KEY (a) DISTRIBUTED BY HASH (a)",
        ),
        ("athena", ON_S3),
        ("dune", "SELECT CAST(a AS uint256) FROM query_123456"),
    ] {
        assert_eq!(alone(text), engine, "{text}");
    }
}

#[test]
fn one_habit_decides_nothing() {
    for text in [
        "SELECT a::text, b::int FROM t",
        "SELECT `a` FROM t",
        "SELECT DISTINCT ON (a) a FROM t",
        "SELECT TOP 5 a FROM t",
        "SELECT a FROM t LATERAL VIEW explode(b) x AS a",
        "CREATE TABLE t (a int PRIMARY KEY)",
        "CREATE TABLE t (a int) STORED AS PARQUET",
        "CREATE INDEX i ON t (a)",
        "WITH t (a, b) AS (SELECT a, b FROM u) TABLE t",
        ADDRESS,
    ] {
        assert_eq!(alone(text), "trino", "{text}");
    }
}

#[test]
fn comments_strings_tags_and_names_are_no_evidence() {
    let text = "-- PRAGMA x\n/* a::jsonb */ SELECT 'a::jsonb', t.diststyle, jsonb, '{{ f('x') }} a::jsonb' {# ENGINE=InnoDB #}";
    assert_eq!(alone(text), "trino");
}

#[test]
fn a_comment_outranks_the_signs() {
    assert_eq!(
        alone(&format!("-- sql-lsp: dialect athena\n{POSTGRES}")),
        "athena"
    );
}

#[test]
fn a_plain_file_follows_its_folder_and_not_the_folder_beside() {
    let files = [
        ("app/a.sql", POSTGRES),
        ("app/b.sql", POSTGRES),
        ("app/c.sql", PLAIN),
        ("reports/d.sql", PLAIN),
    ];
    assert_eq!(
        engines(&files),
        ["postgresql", "postgresql", "postgresql", "trino"]
    );
}

#[test]
fn a_stray_file_takes_no_other_with_it() {
    assert_eq!(
        engines(&[("a.sql", POSTGRES), ("b.sql", PLAIN), ("c.sql", PLAIN)]),
        ["postgresql", "trino", "trino"]
    );
    assert_eq!(
        engines(&[("a.sql", POSTGRES), ("b.sql", PLAIN), ("c.sql", TRINO)]),
        ["postgresql", "trino", "trino"]
    );
}

#[test]
fn a_folders_name_only_bears_out_a_sign() {
    let files = [
        ("redshift/a.sql", "SELECT getdate()"),
        ("mysql/b.sql", PLAIN),
        ("postgres/c.sql", "SELECT a::int FROM pg.public.t"),
    ];
    assert_eq!(engines(&files), ["redshift", "trino", "trino"]);
}

#[test]
fn queries_follow_the_nearest_tables() {
    let files = [
        ("lake/tables/a.sql", ON_S3),
        ("lake/queries/b.sql", PLAIN),
        ("shop/c.sql", TRINO),
        ("shop/d.sql", PLAIN),
    ];
    assert_eq!(engines(&files), ["athena", "athena", "trino", "trino"]);
}

#[test]
fn two_files_show_dune_among_any_number() {
    let files = [
        [("a.sql", ADDRESS); 2].as_slice(),
        &[("more/b.sql", PLAIN); 100],
    ]
    .concat();
    assert!(engines(&files).iter().all(|it| *it == "dune"));
}

#[test]
fn any_text_can_be_read() {
    for text in ["'", "`", "\"", "{{", "/*", "--", "$$", "${", "'{", "é'{{"] {
        assert_eq!(alone(text), "trino");
    }
}

#[test]
fn only_sqlfluffs_own_section_names_the_dialect() {
    let text = "[other]\ndialect = mysql\n[tool.sqlfluff.core]\ndialect = \"athena\" # ours\n";
    assert_eq!(
        tools::engine_in("pyproject.toml", text),
        Some(Engine::Athena)
    );
    assert_eq!(
        tools::engine_in(".sqlfluff", "[sqlfluff]\ndialect = ansi"),
        None
    );
}

#[test]
fn of_several_adapters_ours_is_taken() {
    assert_eq!(
        tools::adapter_in("dbt-core\ndbt-duckdb==1\ndbt-athena-community"),
        Some(Engine::Athena)
    );
}

#[test]
fn a_tree_that_is_named_after_an_engine_and_shows_it_is_that_engines() {
    let files = [
        ("for_duckdb/load.sql", ".read a.sql"),
        ("for_duckdb/days/a.sql", "SELECT date_diff('day', a, b)"),
        ("for_duckdb/days/b.sql", PLAIN),
    ];
    assert_eq!(engines(&files), ["duckdb"; 3]);
}

#[test]
fn dunes_tables_do_not_speak_against_its_retired_engines() {
    let query = "SELECT evt_block_time FROM prices.usd WHERE ";
    let bytea = format!("{query} token = '\\x{}'", "0a".repeat(20));
    let backticks = format!("{query} `from` = 1");
    assert_eq!(alone(&bytea), "postgresql");
    assert_eq!(engines(&[("dune-v2-spark/a.sql", &backticks)]), ["spark"]);
    assert_eq!(alone(&backticks), "dune");
}
