//! Other dialects. Each line of their files in `data` is model-written from the engine's documentation or grammar.

use sql_lsp_syntax::{Dialect, is_written_in};

use crate::{checked_parse, checked_parse_as};

pub fn accepted() -> impl Iterator<Item = (Dialect, &'static str)> {
    let files = [
        include_str!("data/athena.txt"),
        include_str!("data/dune.txt"),
        include_str!("data/presto.txt"),
    ];
    Dialect::OTHERS
        .into_iter()
        .zip(files)
        .flat_map(|(dialect, file)| file.lines().map(move |line| (dialect, line)))
}

#[test]
fn each_takes_its_own_statements_and_trino_does_not() {
    for (dialect, text) in accepted() {
        assert_eq!(checked_parse_as(text, dialect).errors(), [], "{text}");
        assert_ne!(checked_parse(text).errors(), [], "{text}");
    }
}

#[test]
fn each_takes_trinos_queries() {
    let differs = |text: &str| {
        ["AUTO", "OVERLAPS", "SKIP", "0x"]
            .iter()
            .any(|word| text.contains(word))
    };
    for text in
        crate::conformance::accepted().filter(|text| text.starts_with("SELECT") && !differs(text))
    {
        for dialect in [Dialect::Athena, Dialect::Dune] {
            assert_eq!(
                checked_parse_as(&text, dialect).errors(),
                [],
                "{dialect:?}: {text}"
            );
        }
    }
}

#[test]
fn athena_reads_quotes_as_hive_does_only_in_ddl() {
    let errors = |text| checked_parse_as(text, Dialect::Athena).errors().len();
    assert_eq!(
        errors(
            "DROP TABLE `t`; SELECT 'a\\', \"b\"; CREATE TABLE t WITH (a = '\\') AS SELECT '\\'"
        ),
        0
    );
    assert_eq!(errors("SELECT `a` FROM t"), 1);
    assert_eq!(
        errors("CREATE EXTERNAL TABLE t (a struct<b int>) LOCATION 's3://b/'"),
        1
    );
    assert_eq!(errors("CREATE EXTERNAL TABLE t (a int) STORED PARQUET"), 1);
}

#[test]
fn fewer_reserved_words_do_not_show_a_dialect() {
    assert!(is_written_in("MSCK REPAIR TABLE t", Dialect::Athena));
    assert!(!is_written_in("SELECT skip FROM t", Dialect::Presto));
}

#[test]
fn any_part_of_a_statement_parses_without_loss() {
    let mut random = fastrand::Rng::with_seed(8);
    for (dialect, text) in accepted() {
        for _ in 0..20 {
            let start = random.usize(..text.len());
            let end = random.usize(..text.len());
            let mangled = [&text[..start], &text[end..]].concat();
            assert_eq!(
                checked_parse_as(&mangled, dialect).syntax().text(),
                &*mangled
            );
        }
    }
    let deep = format!("CREATE EXTERNAL TABLE t (a {}int)", "array<".repeat(50_000));
    assert_eq!(checked_parse_as(&deep, Dialect::Athena).errors().len(), 1);
}
