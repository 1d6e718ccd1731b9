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
const BATCH: usize = 20;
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
    ONCE.call_once(|| DDL.iter().for_each(|sql| _ = trino::run(sql, SCHEMA).unwrap()));
}

fn result(sql: &str) -> Result<trino::Answer, trino::Refusal> {
    let mut answer = trino::run(sql, SCHEMA)?;
    answer.rows.sort_by_cached_key(ToString::to_string);
    Ok(trino::Answer { rows_read: 0, ..answer })
}

/// The start of a query whose last clause is a `WHERE`, and the end of one with a single select item.
const FILTER: &str = "SELECT id FROM t WHERE ";
const VALUE: &str = " AS v FROM t";

/// One query that gives the results of many, which are all filters or all values.
fn batch(queries: &[&str]) -> String {
    let items: Option<Vec<&str>> = queries.iter().map(|sql| sql.strip_prefix("SELECT ")?.strip_suffix(VALUE)).collect();
    if let Some(items) = items {
        return format!(
            "SELECT id, {} FROM t",
            items.iter().map(|item| format!("{item}\n AS v")).collect::<Vec<_>>().join(", ")
        );
    }
    let numbered = queries.iter().enumerate().map(|(number, sql)| format!("SELECT {number}, id FROM ({sql}\n)"));
    numbered.collect::<Vec<_>>().join(" UNION ALL ")
}

#[test]
#[ignore = "needs a Trino at TRINO_URL"]
fn simplified_predicates_give_the_same_rows() {
    let number = |name: &str, default: u64| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (count, mut random) =
        (number("SQL_LSP_CASES", 120) as usize, fastrand::Rng::with_seed(number("SQL_LSP_SEED", 1)));
    create_tables();
    // Enough for `count` of them to be changed.
    let queries: Vec<String> = (0..3 * count)
        .map(|index| (index, Predicates::generate(&mut random, false)))
        .map(|(index, it)| if index % 2 == 0 { format!("{FILTER}{it}") } else { format!("SELECT {it}{VALUE}") })
        .collect();
    let config = "default-catalog = 'memory'\ndefault-schema = 'conformance_rewrite'\n[schema]\nddl = ['ddl.sql']";
    let project = Project::new(&[("sql-lsp.toml", config), ("ddl.sql", &DDL.join(";\n"))]);
    queries.iter().enumerate().for_each(|(index, sql)| project.write(&format!("cases/{index}.sql"), sql));
    let output = project.run(&["check", "--fix", "--select", "simplify,errors", "cases"]);
    assert_eq!(output.code, 0, "{output:?}");

    let fixed =
        queries.iter().enumerate().map(|(index, sql)| (sql.as_str(), project.read(&format!("cases/{index}.sql"))));
    let changed: Vec<(&str, String)> = fixed.filter(|(before, after)| before != after).take(count).collect();
    assert_eq!(changed.len(), count);
    let (filters, values): (Vec<_>, Vec<_>) = changed.iter().partition(|(before, _)| before.starts_with(FILTER));
    let agree = |pairs: &[&(&str, String)]| {
        let (before, after): (Vec<&str>, Vec<&str>) =
            pairs.iter().map(|(before, after)| (*before, after.as_str())).unzip();
        result(&batch(&before)).is_ok_and(|expected| result(&batch(&after)) == Ok(expected))
    };
    let doubted = filters.chunks(BATCH).chain(values.chunks(BATCH)).filter(|pairs| !agree(pairs)).flatten();
    let differing =
        doubted.filter(|pair| !agree(&[pair])).inspect(|(before, after)| println!("{before}\n  became {after}"));
    assert_eq!(differing.count(), 0);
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
            semantics::statements(&project.db, project.unlisted_file(&(prelude.clone() + sql)))[1].statement;
        let cursors = sql.match_indices(' ').map(|(offset, _)| offset + 1).chain([0]);
        let assists = cursors.flat_map(|offset| {
            rewrite::assists(&project.db, statement, TextRange::empty(TextSize::new(offset as u32)))
        });
        let rewritten: BTreeSet<_> = assists.map(|assist| (assist.name, rewrite::apply(sql, &assist.edits))).collect();
        let expected = result(sql).unwrap_or_else(|refusal| panic!("{sql}: {refusal:?}"));
        for (name, after) in rewritten {
            println!("{name}: {after}");
            assert_eq!(result(&after).as_ref(), Ok(&expected), "{name} turned\n{sql}\ninto\n{after}");
            names.insert(name);
        }
    }
    let documented = include_str!("../../docs/refactorings.md").lines().filter_map(|line| line.strip_prefix("## "));
    assert_eq!(names, documented.collect());
}
