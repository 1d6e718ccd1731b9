mod evaluate;
mod predicates;

use std::collections::BTreeSet;

use semantics::testing::TestProject;
use semantics::tree::{ExprId, ScanKind, Tree};
use semantics::{Fix, Safety};

use self::evaluate::{Datum, evaluate, random_row};
use self::predicates::Predicates;
use super::{Simplification, simplifications};
use crate::testing::{last_statement, project};
use crate::{apply, verify};

/// Each step that can be taken from some SQL, with the SQL that it leaves.
fn steps(project: &TestProject, sql: &str) -> Vec<(Simplification, String)> {
    let statement = last_statement(project, sql);
    let found = simplifications(
        &semantics::analyze(&project.db, statement).tree,
        &statement.syntax(&project.db),
        sql,
        &[],
    );
    let take = |step: Simplification| {
        let after = apply(sql, &step.edits);
        let fix = Fix {
            title: String::new(),
            safety: Safety::Safe,
            edits: step.edits.clone(),
        };
        assert!(
            verify(&project.db, statement, &fix),
            "the verifier refuses to turn\n{sql}\ninto\n{after}"
        );
        (step, after)
    };
    found.into_iter().map(take).collect()
}

fn simplified(project: &TestProject, sql: &str) -> String {
    let path = std::iter::successors(Some(sql.to_owned()), |sql| {
        Some(steps(project, sql).pop()?.1)
    });
    let path: Vec<String> = path.take(100).collect();
    assert!(path.len() < 100, "{sql} never settles");
    path[path.len() - 1].clone()
}

/// Each line is `before => after`, or only what must stay as it is. `$` in `frame` is where it goes.
#[track_caller]
fn check(frame: &str, lines: &str) {
    let project = project();
    let mut wrong = Vec::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (before, after) = line.split_once(" => ").unwrap_or((line, line));
        let [before, after] =
            [before, after].map(|part| frame.replace('$', &part.replace('↵', "\n")));
        let actual = simplified(&project, &before);
        wrong.extend(
            (actual != after).then(|| format!("{before}\n  gives {actual}\n    not {after}")),
        );
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

const FILTER: &str = "SELECT 1 FROM memory.s.t WHERE $";
const VALUE: &str = "SELECT $ AS v FROM memory.s.t";

#[test]
fn logic() {
    check(
        VALUE,
        "NOT (NOT (NOT p)) => NOT p
        NOT (x < 1 AND y >= 5) => x >= 1 OR y < 5
        NOT (x IN (1, 2)) => x NOT IN (1, 2)
        NOT (x IS NULL AND y IS NULL) => x IS NOT NULL OR y IS NOT NULL
        NOT (f > 0)
        NOT (xs < xs)
        (x > 1) = FALSE => x <= 1
        p IS TRUE
        p AND (p OR q) => p
        x < y OR y > x => x < y
        (p AND q) OR (x > 2 AND p) => p AND (q OR x > 2)
        (p OR q) AND (p OR x > 2) => p OR (q AND x > 2)
        p OR NOT p
        filter(xs, e -> e IS NOT NULL AND e > 1) => filter(xs, e -> e > 1)
        any_match(xs, e -> e IS NOT NULL AND e > 1)
        p AND NULL
        x IS NULL OR x IS NOT NULL => TRUE",
    );
}

#[test]
fn a_filter_takes_null_as_false() {
    check(
        FILTER,
        "p OR (x > 5 AND x < 2) => p
        x < 5 OR x >= 5 => x IS NOT NULL
        f < 5 OR f >= 5
        x IS NOT NULL AND x + y > 1 => x + y > 1
        x IS NULL AND x > 1 => FALSE
        NOT (x IS NOT NULL AND p AND q AND x > 1)
        coalesce(p, FALSE) => p
        IF(p, q, FALSE) => p AND q
        coalesce(x, 0) > 1 => x > 1
        coalesce(x, 0) < 1
        p AND (NOT p OR q) => p AND q
        p OR (NOT p AND q)
        CASE WHEN p THEN 1 ELSE 0 END = 1 => p
        x = y OR (x IS NULL AND y IS NULL) => x IS NOT DISTINCT FROM y
        y IS NOT NULL AND x NOT BETWEEN y AND 1",
    );
}

#[test]
fn ranges_and_lists() {
    check(
        VALUE,
        "x < 7 AND p AND x <= 2 => p AND x <= 2
        x >= 1 AND x <= 5 => x BETWEEN 1 AND 5
        x >= 1↵AND x <= 5
        x BETWEEN 0 AND 2 OR x BETWEEN 3 AND 5 => x BETWEEN 0 AND 5
        m BETWEEN 0 AND 2 OR m BETWEEN 3 AND 5
        x = 1 OR x = 2 OR x = 3 => x IN (1, 2, 3)
        x NOT IN (1) => x <> 1
        s IN ('{{names}}')
        x BETWEEN 0 AND 5 OR x BETWEEN 2 AND 7 => x BETWEEN 0 AND 7
        (x > 1 AND x < 5) OR (x > 3 AND x < 8) => x > 1 AND x < 8
        x < 5 OR x > 5 => x <> 5
        f < 5 OR f > 5
        x > 5 AND x < 2
        x IN (10, 2, 7) AND x > 2 => x IN (10, 7)
        ts > DATE '2025-01-01' AND ts > TIMESTAMP '2025-01-01 06:00:00' => ts > TIMESTAMP '2025-01-01 06:00:00'
        id > 9007199254740992e0 AND id >= 9007199254740993
        c > 'a' AND c > 'a '
        x < y OR x = y => x <= y
        x = 1 OR 5 = x OR p => x IN (1, 5) OR p
        x <> 1 AND x NOT IN (2, 3) => x NOT IN (1, 2, 3)
        id = 9007199254740993 OR id = 1e0
        x = 1 OR x = 2 OR x = NULL => x IN (1, 2) OR x = NULL
        x IN (1, 2, 1) => x IN (1, 2)",
    );
}

#[test]
fn constants_fold_exactly_or_not_at_all() {
    check(
        VALUE,
        "2 * 3 + 1 => 7
        x - (1 - 2) => x - -1
        24 * 60 * 60
        2147483647 + 1
        2147483648 - 1
        1 / 0
        7 / 2
        1.0 / 3
        m > 0.1 + 0.2 => m > 0.3
        m > 0.1234567890123456789 * 0.1234567890123456789
        'a' || 'b'
        'a' = 'b' => FALSE
        '${env}' = 'prod'
        s > ':from' AND s > 'a'
        s = 'it''s' || '!' => s = 'it''s!'
        DATE '2024-03-31' - INTERVAL '1' MONTH => DATE '2024-02-29'
        x + 0 => x
        f + 0
        m * 1",
    );
}

#[test]
fn choices_and_casts_keep_their_type() {
    check(
        VALUE,
        "CASE WHEN x IS NOT NULL THEN x WHEN y IS NOT NULL THEN y ELSE 0 END => COALESCE(x, y, 0)
        x / CASE y WHEN 0 THEN NULL ELSE y END => x / NULLIF(y, 0)
        CASE WHEN x <> y THEN x END
        CASE WHEN p THEN x WHEN TRUE THEN y ELSE 0 END => CASE WHEN p THEN x ELSE y END
        CASE WHEN TRUE THEN x ELSE f END
        CASE WHEN p THEN 1 ELSE CASE WHEN q THEN 2 ELSE NULL END END => CASE WHEN p THEN 1 WHEN q THEN 2 END
        CASE WHEN p THEN TRUE ELSE FALSE END
        coalesce(x, coalesce(y, 0), 1) => coalesce(x, y, 0)
        coalesce(x, 0, id)
        CAST(x + y AS int) * 2 => (x + y) * 2
        -CAST(-x AS int) => x
        CAST(x AS bigint) = id => x = id
        CAST(x AS bigint) * y = id
        s NOT LIKE 'a' => s <> 'a'
        c LIKE 'a'",
    );
}

#[test]
fn guards_parameters_and_volatile_calls_stay() {
    check(
        FILTER,
        "IF(y <> 0, x / y > 1, FALSE)
        y > 0 AND x / y > 1 AND y > 2 => y > 2 AND x / y > 1
        (y <> 0 AND x / y > 1) OR (y > 5 AND x / y > 1)
        try(x / y > 0 OR TRUE)
        x = ? OR TRUE
        x = ? OR x = ?
        NOT (x = ? OR y = ?) => x <> ? AND y <> ?
        rand() > 0.5 AND rand() > 0.5
        CASE WHEN p THEN TRUE WHEN q THEN TRUE WHEN fail('no') THEN TRUE ELSE TRUE END
        id IS NOT NULL",
    );
}

#[test]
fn what_is_not_known_is_assumed_to_be_the_worst() {
    check(
        "SELECT 1 FROM other.s.t WHERE $",
        "NOT (a = 1) => a <> 1
        NOT (a < 1)
        a > 1 AND a > 5 => a > 5
        a >= 16777217 AND a > 16777216
        a < 5 OR a >= 5
        a > 'x' AND a > 'y'
        a = 'x' OR a = 'y' => a IN ('x', 'y')
        a IN (0x01, 0x0001)
        a LIKE 'x'
        mine(a) AND mine(a)
        CAST(a AS bigint) > 0",
    );
}

#[test]
fn a_statement_keeps_its_shape() {
    check(
        "$",
        "SELECT NOT NOT p FROM memory.s.t
        SELECT x FROM memory.s.t ORDER BY 2 - 1, CAST(1 AS integer)
        SELECT x FROM memory.s.t GROUP BY x, 1 + 1
        SELECT count(*) > 0 OR TRUE AS v FROM memory.s.t
        SELECT mine(a) OR TRUE AS v FROM other.s.t
        SELECT NOT (a = 1) AS v FROM other.s.t GROUP BY NOT (a = 1)
        SELECT NOT (t.a = 1) AS v FROM other.s.t, other.s.u GROUP BY NOT (a = 1)
        SELECT NOT (a = 1) AS v FROM other.s.t GROUP BY a = 1
        SELECT NOT (a = 1) AS v FROM other.s.t GROUP BY 1 => SELECT a <> 1 AS v FROM other.s.t GROUP BY 1
        SELECT NOT (a = 1) AS v FROM other.s.t GROUP BY 1 HAVING NOT (a = 1)
        SELECT DISTINCT NOT (a = 1) FROM other.s.t ORDER BY NOT (a = 1)
        SELECT 1 FROM other.s.t WHERE 1 = 1 ORDER BY a => SELECT 1 FROM other.s.t ORDER BY a
        SELECT 1 FROM other.s.t HAVING 1 = 1 => SELECT 1 FROM other.s.t HAVING TRUE
        DELETE FROM lake.shop.tags WHERE TRUE
        UPDATE lake.shop.tags SET is_shown = NOT NOT is_shown WHERE is_shown = TRUE => UPDATE lake.shop.tags SET is_shown = is_shown WHERE is_shown
        SELECT v FROM memory.s.t LEFT JOIN UNNEST(xs) u (v) ON TRUE",
    );
}

#[test]
fn layout_case_and_comments_stay() {
    check(
        "select 1 from memory.s.t\nwhere $",
        "1 = 1↵  and x > 1↵  and p
        1 = 1 and x > 1 => x > 1
        x > 1↵  and p↵  and x > 0↵  and q => x > 1↵  and p↵  and q
        x > 0 -- weak↵  and x > 1 -- strong↵  and p => -- weak↵  x > 1 -- strong↵  and p
        p -- one↵  and p -- two↵  and q => p -- one↵   -- two↵  and q
        x = 1 or x = 2 => x in (1, 2)
        x = 1 -- one↵  or x = 2
        not(x = 1)and y != 2 => x != 1 and y != 2
        not (/* why */ x is null) => /* why */ x is not null",
    );
}

#[test]
fn wide_chains_merge_in_one_step() {
    let chain: Vec<String> = (0..5000)
        .map(|number| format!("x = {}", 2 * number))
        .collect();
    let found = steps(&project(), &FILTER.replace('$', &chain.join(" OR ")));
    assert!(
        matches!(&found[..], [(_, after)] if after.contains("x IN (0, 2, 4, ") && after.ends_with(", 9998)"))
    );
}

/// A query's one select item and its `WHERE`.
fn item_and_filter(tree: &Tree) -> (ExprId, Option<ExprId>) {
    let item = tree.value(tree[tree.output().unwrap()].columns[0]).unwrap();
    let filter = tree.scans().find_map(|(_, scan)| {
        if let ScanKind::Filter { predicate, .. } = scan.kind {
            Some(predicate)
        } else {
            None
        }
    });
    (item, filter)
}

#[test]
fn no_step_changes_what_a_random_predicate_gives() {
    let cases = std::env::var("SQL_LSP_CASES").map_or(250, |cases| cases.parse().unwrap());
    let project = project();
    let mut random = fastrand::Rng::with_seed(483);
    let rows: Vec<_> = (0..120).map(|_| random_row(&mut random)).collect();
    let results = |sql: &str| {
        // Those that were simplified without knowing the types are run with them.
        let tree = &semantics::analyze(
            &project.db,
            last_statement(&project, &sql.replace("other.", "memory.")),
        )
        .tree;
        let (item, filter) = item_and_filter(tree);
        let result = |row| match filter.map_or(Ok(Datum::Boolean(true)), |filter| {
            evaluate(tree, filter, row)
        })? {
            Datum::Boolean(true) => evaluate(tree, item, row).map(Some),
            _ => Ok(None),
        };
        rows.iter().map(result).collect::<Vec<_>>()
    };
    let comments = |sql: &str| sql.matches("-- c").count() + sql.matches("/* c */").count();
    let mut kinds = BTreeSet::new();
    for case in 0..cases {
        let frame = [FILTER, VALUE, FILTER][case % 3]
            .replace("memory.", if case % 4 == 0 { "other." } else { "memory." });
        let mut sql = frame.replace('$', &Predicates::generate(&mut random, true));
        let mut expected = results(&sql);
        for round in 0.. {
            assert!(round < 100, "{sql} never settles");
            let statement = last_statement(&project, &sql);
            let found = simplifications(
                &semantics::analyze(&project.db, statement).tree,
                &statement.syntax(&project.db),
                &sql,
                &[],
            );
            let Some(step) = random.choice(found) else {
                break;
            };
            let after = apply(&sql, &step.edits);
            let actual = results(&after);
            for ((row, expected), actual) in rows.iter().zip(&expected).zip(&actual) {
                assert!(
                    expected.is_err() || expected == actual,
                    "{sql}\ngives {expected:?}, but\n{after}\ngives {actual:?} for {row:?}"
                );
            }
            assert_eq!(comments(&after), comments(&sql), "{sql}\n{after}");
            kinds.insert(format!("{:?}", step.kind));
            (sql, expected) = (after, actual);
        }
    }
    assert_eq!(kinds.len(), 13, "only {kinds:?} were tried");
}

#[test]
fn strings_that_a_tool_fills_in_are_not_values() {
    check(
        FILTER,
        "s BETWEEN '{}' AND '{}'
        s IN ('%s', '%s')
        s = '%s' OR x = 1 OR s = '%s'
        s >= '2025-03-%s' AND s <= '2025-03-%02d'
        s = '{}' AND FALSE
        s = CAST('{ds}' AS varchar(4))
        s = '{ds}' OR s = '{ds}' => s = '{ds}'",
    );
}

#[test]
fn a_form_that_has_an_effect_of_its_own_stays() {
    check(
        VALUE,
        "json_array(CAST(json_object('a': s) AS varchar))
        json_array(coalesce(json_object('a': 1), NULL))
        array_agg(DISTINCT NOT x = 1 ORDER BY NOT x = 1)
        -CAST(2147483648 AS bigint)
        -(2147483648 + 0)",
    );
    check(
        FILTER,
        "coalesce(x = 10 / y, FALSE)\n(x = 10 / y) IS TRUE\n(x = y) IS TRUE => x = y",
    );
}

#[test]
fn a_term_that_another_decides_goes() {
    check(
        FILTER,
        "x > 5 AND (x > 1 OR p) => x > 5
        x > 5 OR (x > 7 AND p) => x > 5
        x IS NOT NULL OR x > 1 => x IS NOT NULL
        x = 1 AND (x = 2 OR p) => x = 1 AND p
        x IS NULL OR (x IS NOT NULL AND p) => x IS NULL OR p
        s LIKE 'a%' AND s LIKE 'ab%' => s LIKE 'ab%'
        s LIKE '%' => s IS NOT NULL
        x > 1 OR (x <= 1 AND p)
        f <> 1 AND (f < 1 OR f > 1 OR p) AND q",
    );
}

#[test]
fn a_test_that_keeps_a_term_from_failing_stays() {
    check(
        FILTER,
        "coalesce(x, 0) > 1 AND xs[2] > 1
        IF(p, TRUE, FALSE) AND 10 / x > 1
        s IS NOT DISTINCT FROM 'a' AND 10 / x > 1
        x IS NOT NULL AND x > 0 AND 10 / y > 1
        CASE WHEN x <> 0 AND 10 / x > 1 THEN TRUE ELSE FALSE END
        coalesce(x, 0) > 1 AND x / 2 > y => x > 1 AND x / 2 > y",
    );
    check(
        "$",
        "SELECT 1 FROM (SELECT y, 10 / y AS z FROM memory.s.t) WHERE IF(y <> 0, z > 1, FALSE)
        SELECT 1 FROM (SELECT * FROM memory.s.t WHERE coalesce(x, 0) > 1) WHERE xs[2] > 1",
    );
}
