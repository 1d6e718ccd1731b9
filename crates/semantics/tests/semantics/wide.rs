//! Statements with so many columns that comparing each with all the others would take minutes.

use sql_lsp_semantics::testing::TestProject;

use crate::{codes, columns};

const WIDTH: usize = 20_000;

/// `item` once for each column, with the column's number for `#`.
fn list(item: &str) -> String {
    (0..WIDTH)
        .map(|index| item.replace('#', &index.to_string()))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn columns_are_matched_by_name() {
    let project = TestProject::new();
    let all = list("1 c#");
    let names = list("c#");
    let check =
        |sql: String, expected: String| assert!(columns(&project, &sql) == expected, "{sql:.60}");
    let typed = list("c# integer");
    check(
        format!("SELECT * FROM (SELECT 1 x, {all}) a JOIN (SELECT {all}) b USING ({names})"),
        format!("{typed}, x integer"),
    );
    check(
        format!("SELECT {all} UNION ALL CORRESPONDING SELECT true x, {all}"),
        typed,
    );
    check(
        format!(
            "SELECT * FROM TABLE(exclude_columns(TABLE(SELECT {all}, 1 x), DESCRIPTOR({names})))"
        ),
        "x integer".into(),
    );
}

#[test]
fn keys_are_matched_with_select_items() {
    let project = TestProject::new();
    let all = list("1 c#");
    let names = list("c#");
    let sums = list("c# + 1");
    let found = |sql: String| codes(&project, project.unlisted_file(&sql));
    assert!(
        found(format!(
            "SELECT DISTINCT {sums} FROM (SELECT {all}) ORDER BY {sums}"
        ))
        .is_empty()
    );
    assert!(
        found(format!(
            "SELECT DISTINCT {sums} FROM (SELECT {all}) ORDER BY {names}"
        )) == ["expression-not-in-distinct"; WIDTH]
    );
    assert!(
        found(format!(
            "SELECT {names} FROM (SELECT {all}) GROUP BY {sums}"
        )) == ["expression-not-aggregate"; WIDTH]
    );
    assert!(
        found(format!(
            "SELECT 1 FROM (SELECT {all}) GROUP BY CUBE (c0, c1, c2, c3), {names}"
        ))
        .is_empty()
    );
}

#[test]
fn a_long_json_path_is_checked_and_a_deep_one_says_that_it_is_not() {
    let project = TestProject::new();
    let codes_of = |path: String| {
        let sql = format!("SELECT json_exists('1', 'lax {path}')");
        codes(&project, project.unlisted_file(&sql))
    };
    assert_eq!(
        codes_of(format!("${}.nope()", "[-1]".repeat(500))),
        ["invalid-path"]
    );
    assert_eq!(
        codes_of(format!("{}1{}", "(".repeat(90), ")".repeat(90))),
        [""; 0]
    );
    assert_eq!(codes_of(format!("{}1", "-(".repeat(60))), ["limit-reached"]);
    assert_eq!(
        codes_of(format!("{}1", "- ".repeat(5000))),
        ["limit-reached"]
    );
}
