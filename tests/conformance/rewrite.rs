//! Runs SQL on a real Trino before and after `check --fix` and each refactoring, and compares the rows.

#[path = "../../crates/rewrite/src/simplify/tests/predicates.rs"]
mod predicates;

use std::collections::BTreeSet;
use std::sync::Once;

use semantics::testing::TestProject;
use syntax::{TextRange, TextSize};

use self::predicates::Predicates;
use crate::support::{Project, trino};

const SCHEMA: &str = "memory.conformance_rewrite";
const DDL: [&str; 5] = [
    "CREATE SCHEMA IF NOT EXISTS memory.conformance_rewrite",
    "CREATE TABLE IF NOT EXISTS t AS
    SELECT id,
        element_at(ARRAY[-2, -1, 0, 1, 2, 3, 5, 7], 1 + id % 9) AS x,
        element_at(ARRAY[0, 1, 3, 5], 1 + id % 5) AS y,
        element_at(ARRAY[true, false], 1 + id / 9 % 3) AS p,
        element_at(ARRAY[true, false], 1 + id / 27 % 3) AS q,
        CAST(element_at(ARRAY['', 'a', 'a ', 'aa', 'ab', 'B', 'b'], 1 + id % 8) AS varchar) AS s,
        CAST(element_at(ARRAY['a', 'ab', 'b'], 1 + id / 2 % 4) AS char(3)) AS c,
        element_at(ARRAY[nan(), nan(), -0e0, 0e0, 1e0, 1.5e0, 2e0, 3e0, infinity(), -infinity()], 1 + id % 11) AS f,
        CAST(element_at(ARRAY[-2, -1.25, 0, 0.5, 1, 2.5], 1 + id % 7) AS decimal(10, 2)) AS m,
        date_add('day', nullif(id / 3 % 5, 4), DATE '2024-12-31') AS d,
        date_add('hour', 6 * nullif(id % 13, 12), TIMESTAMP '2024-12-31 12:00:00.000') AS ts
    FROM UNNEST(sequence(0, 161)) AS ids (id)",
    "CREATE TABLE IF NOT EXISTS a (k, a1) AS VALUES (1, 10), (2, NULL), (2, 20), (4, 40), (NULL, 50)",
    "CREATE TABLE IF NOT EXISTS b (k, b1) AS VALUES (1, 10), (2, 21), (3, NULL), (3, 30), (NULL, 0)",
    "CREATE TABLE IF NOT EXISTS c (k, c1) AS VALUES (BIGINT '1', NULL), (3, 30), (5, 50), (NULL, NULL)",
];
/// This many predicates go to Trino as one query.
const BATCH: usize = 150;
/// This many of a batch also run as a real `WHERE`.
const REAL_FILTERS: usize = 5;
/// Each refactoring is tried at every word of each.
const QUERIES: [&str; 12] = [
    "SELECT * FROM a JOIN b USING (k) WHERE k > 1 OR NOT (a1 < 20 AND b1 IS NULL)",
    "SELECT k, a.*, b1 FROM a FULL JOIN b USING (k) ORDER BY 1, 2, 3",
    "SELECT *, k + 1 FROM a RIGHT JOIN c USING (k)",
    "SELECT * FROM a JOIN b ON a.k = b.k RIGHT JOIN c ON c.k = a.k LEFT JOIN b z ON z.k = c.k",
    "SELECT a1, b1, c1 FROM a, b RIGHT JOIN c ON b.k = c.k WHERE a.k <= c.k AND (a1 > b1 OR b1 IS NULL)",
    "SELECT a1, c1, n FROM c, a, UNNEST(ARRAY[a1, 1]) u (n), b WHERE a.k = b.k AND b.k = c.k AND n < b1",
    "WITH w (key, n) AS (SELECT k, count(*) FROM b GROUP BY 1) SELECT * FROM w, w v WHERE w.key < v.key",
    "WITH w AS (SELECT k FROM b) SELECT a1 FROM a WHERE k IN (SELECT k FROM w) UNION ALL TABLE w",
    "SELECT a.k, a1 FROM (SELECT * FROM a ORDER BY 2 LIMIT 3) a LEFT JOIN (SELECT k FROM c) ON a1 > 10 AND 1 < a.a1 / 30",
    "SELECT (SELECT max(b1) FROM (SELECT * FROM b WHERE b.k = a.k) m) FROM a",
    "SELECT x % 2 AS x, f > 0 AND p, count(*) FROM t WHERE NOT (f < 1 OR q) GROUP BY 1, 2 ORDER BY 3, 1",
    "INSERT INTO a SELECT * FROM b WHERE b1 < 0",
];

fn create_tables() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        DDL.iter()
            .for_each(|sql| _ = trino::run(sql, SCHEMA).unwrap())
    });
}

fn result(sql: &str) -> Result<trino::Answer, trino::Refusal> {
    let mut answer = trino::run(sql, SCHEMA)?;
    answer.rows.sort_by_cached_key(ToString::to_string);
    Ok(trino::Answer {
        peak_memory: 0,
        rows_read: 0,
        ..answer
    })
}

/// What comes before a predicate as a filter, and what comes after it as a value.
const FILTER: &str = "SELECT id FROM t";
const VALUE: &str = " AS v FROM t";

/// A query and what `--fix` makes of it.
type Pair = [String; 2];

/// Up to `count` random queries that `--fix` changes.
fn simplified(count: usize, random: &mut fastrand::Rng) -> Vec<Pair> {
    let config = "default-catalog = 'memory'\ndefault-schema = 'conformance_rewrite'\n[schema]\nddl = ['ddl.sql']";
    let project = Project::new(&[("sql-lsp.toml", config), ("ddl.sql", &DDL.join(";\n"))]);
    let write = |index: usize| {
        let predicate = Predicates::generate(random, false);
        let sql = if index.is_multiple_of(3) {
            format!("SELECT {predicate}{VALUE}")
        } else {
            format!("{FILTER} WHERE {predicate}")
        };
        let path = format!("cases/{index}.sql");
        project.write(&path, &sql);
        (sql, path)
    };
    let cases: Vec<(String, String)> = (0..count).map(write).collect();
    let output = project.run(&["check", "--fix", "--select", "simplify,errors", "cases"]);
    assert_eq!(output.code, 0, "{output:?}");
    cases
        .into_iter()
        .map(|(sql, path)| [sql, project.read(&path)])
        .filter(|[before, after]| before != after)
        .collect()
}

/// One query that says of each row what each of many queries makes of it.
fn as_columns(queries: &[&str]) -> String {
    let column = |sql: &&str| match sql
        .strip_prefix(FILTER)
        .map(|rest| rest.split_once("WHERE"))
    {
        Some(filter) => format!(
            "({}\n) IS TRUE",
            filter.map_or("TRUE", |(_, predicate)| predicate)
        ),
        None => format!(
            "{}\n AS v",
            sql["SELECT".len()..].strip_suffix(VALUE).unwrap()
        ),
    };
    format!(
        "SELECT id, {} FROM t",
        queries.iter().map(column).collect::<Vec<_>>().join(", ")
    )
}

/// Far slower than [`as_columns`], but a real `WHERE` takes another way through Trino's planner.
fn as_union(filters: &[&str]) -> String {
    let numbered = filters
        .iter()
        .enumerate()
        .map(|(number, sql)| format!("SELECT {number}, id FROM ({sql}\n)"));
    numbered.collect::<Vec<_>>().join(" UNION ALL ")
}

fn differing<'a>(pairs: &[&'a Pair], combine: fn(&[&str]) -> String) -> Vec<&'a Pair> {
    let run = |side: usize| {
        result(&combine(
            &pairs
                .iter()
                .map(|pair| pair[side].as_str())
                .collect::<Vec<_>>(),
        ))
    };
    if pairs.is_empty() || run(0).is_ok_and(|expected| run(1) == Ok(expected)) {
        return Vec::new();
    }
    let (first, second) = pairs.split_at(pairs.len() / 2);
    if first.is_empty() {
        second.to_vec()
    } else {
        [differing(first, combine), differing(second, combine)].concat()
    }
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn simplified_predicates_give_the_same_rows() {
    let number = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let count = number("SQL_LSP_CASES", 100) as usize;
    let mut random = fastrand::Rng::with_seed(number("SQL_LSP_SEED", 1));
    create_tables();
    let mut done = 0;
    let mut faults = 0;
    while done < count {
        let pairs = simplified(BATCH, &mut random);
        assert!(!pairs.is_empty(), "nothing was simplified");
        let filters: Vec<&Pair> = pairs
            .iter()
            .filter(|pair| pair[0].starts_with(FILTER))
            .take(REAL_FILTERS)
            .collect();
        for [before, after] in [
            differing(&Vec::from_iter(&pairs), as_columns),
            differing(&filters, as_union),
        ]
        .concat()
        {
            println!("{before}\n  became {after}");
            faults += 1;
        }
        done += pairs.len();
        println!("{done} simplified predicates, {faults} with other rows");
    }
    assert_eq!(faults, 0);
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn refactorings_give_the_same_rows() {
    create_tables();
    let mut project = TestProject::new();
    let prelude = format!("USE {SCHEMA};\n");
    project.add_ddl(&(prelude.clone() + &DDL.join(";\n")));
    let mut names = BTreeSet::new();
    for sql in QUERIES {
        let statement =
            semantics::statements(&project.db, project.unlisted_file(&(prelude.clone() + sql)))[1]
                .statement;
        let cursors = sql
            .match_indices(' ')
            .map(|(offset, _)| offset + 1)
            .chain([0]);
        let assists = cursors.flat_map(|offset| {
            rewrite::assists(
                &project.db,
                statement,
                TextRange::empty(TextSize::new(offset as u32)),
            )
        });
        let rewritten: BTreeSet<_> = assists
            .map(|assist| (assist.name, rewrite::apply(sql, &assist.edits)))
            .collect();
        let expected = result(sql).unwrap_or_else(|refusal| panic!("{sql}: {refusal:?}"));
        for (name, after) in rewritten {
            println!("{name}: {after}");
            assert_eq!(
                result(&after).as_ref(),
                Ok(&expected),
                "{name} turned\n{sql}\ninto\n{after}"
            );
            names.insert(name);
        }
    }
    let documented = include_str!("../../docs/code-actions.md")
        .lines()
        .filter_map(|line| line.strip_prefix("## "));
    assert_eq!(names, documented.collect());
}
