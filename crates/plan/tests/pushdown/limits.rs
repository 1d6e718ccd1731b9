//! Wide and deep statements end, with a verdict or without one.

use super::*;

const DDL: &str = "CREATE TABLE t (id bigint, n bigint)";

fn chain(steps: usize, step: impl Fn(usize) -> String) -> String {
    let ctes: String = (1..=steps)
        .map(|index| format!(", c{index} AS ({})", step(index - 1)))
        .collect();
    format!("WITH c0 AS (SELECT id FROM t){ctes} SELECT * FROM c{steps} WHERE id = 1")
}

#[test]
fn ctes_that_double_the_plan_at_each_step_give_no_verdict() {
    let doubling = |steps| {
        chain(steps, |last| {
            format!("SELECT id FROM c{last} UNION ALL SELECT id FROM c{last}")
        })
    };
    let project = project(settings_for("postgresql", &[]), DDL);
    assert_eq!(verdicts(&project, &doubling(2)), ["enforced"; 4].join("|"));
    // Without the budget this would still end, with 65,536 verdicts.
    assert_eq!(verdicts(&project, &doubling(16)), "?+?");
}

#[test]
fn columns_that_double_a_term_at_each_step_give_no_verdict() {
    let project = project(settings_for("postgresql", &[]), DDL);
    let verdict = verdicts(
        &project,
        &chain(200, |last| format!("SELECT id + 1 AS id FROM c{last}")),
    );
    assert_eq!(verdict, "?");
    assert_eq!(
        verdicts(
            &project,
            &chain(200, |last| format!("SELECT id + id AS id FROM c{last}"))
        ),
        "none"
    );
}

#[test]
fn wide_filters_are_judged() {
    let project = project(settings_for("postgresql", &[]), DDL);
    let list = |item: fn(usize) -> String, separator| {
        (0..5000).map(item).collect::<Vec<_>>().join(separator)
    };
    let cases = [
        (
            format!("id IN ({})", list(|it| it.to_string(), ", ")),
            "enforced",
        ),
        (
            format!("id IN ({})", list(|it| (it * 2).to_string(), ", ")),
            "partial",
        ),
        (list(|it| format!("id <> {it}"), " AND "), "partial"),
        (
            list(|it| format!("id = {it} AND n > {it}"), " OR "),
            "partial",
        ),
    ];
    for (filter, expected) in cases {
        assert_eq!(
            verdicts(&project, &format!("SELECT 1 FROM t WHERE {filter}")),
            expected,
            "{}",
            &filter[..40]
        );
    }
}
