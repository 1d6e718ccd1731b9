//! With unknown tables, what can still be known is, and nothing else is claimed.

use sql_lsp_semantics::testing::TestProject;
use sql_lsp_semantics::{Severity, errors};

use crate::{codes, columns};

fn project() -> TestProject {
    TestProject::with_settings(Default::default())
}

#[test]
fn types_that_do_not_depend_on_the_table_are_known() {
    let project = project();
    assert_eq!(
        columns(
            &project,
            "SELECT count(*), max(a), a > 1, length(a), CAST(a AS date) FROM t GROUP BY a"
        ),
        "bigint, ?, boolean, bigint, date"
    );
    assert_eq!(
        columns(&project, "SELECT 1 AS one, * FROM t"),
        "one integer, …"
    );
}

#[test]
fn errors_that_do_not_depend_on_the_table_are_found() {
    let project = project();
    for (sql, code) in [
        (
            "WITH c AS (SELECT id, name FROM t) SELECT nmae FROM c",
            "column-not-found",
        ),
        (
            "WITH c AS (SELECT id, name FROM t) SELECT c.nmae FROM c JOIN u ON c.id = u.id",
            "column-not-found",
        ),
        (
            "SELECT a, b, count(*) FROM t GROUP BY a",
            "expression-not-aggregate",
        ),
        ("SELECT count(*) + 'x' FROM t", "type-mismatch"),
        ("SELECT a FROM t UNION SELECT a, b FROM u", "type-mismatch"),
        ("SELECT a FROM t WHERE sum(a) > 1", "expression-not-scalar"),
    ] {
        assert_eq!(codes(&project, project.unlisted_file(sql)), [code], "{sql}");
    }
}

#[test]
fn what_may_be_right_is_not_reported() {
    let project = project();
    for sql in [
        "WITH c AS (SELECT * FROM t) SELECT anything, c.other.field FROM c",
        "SELECT t.a, count(*) FROM t, u GROUP BY a",
        "SELECT a, my_aggregate(b) FROM t GROUP BY a",
        "SELECT *, b FROM t GROUP BY 1, 2, 3 ORDER BY 4",
        "SELECT (SELECT name + 1 FROM t) FROM tpch.tiny.nation",
        "SELECT (SELECT max(x) + name FROM t) FROM tpch.tiny.nation GROUP BY regionkey",
        "SELECT x, y, z FROM t, UNNEST(rows) AS u(x, y, z)",
        "SELECT a FROM t WHERE (a, b) IN (SELECT * FROM u) AND c IN (SELECT 1, 2)",
        "SELECT DISTINCT t.a FROM t, u ORDER BY a, t.a",
        "SELECT CAST(a AS uint256), a.b[1].c FROM t WHERE d = ?",
        "SELECT name, (SELECT regionkey), * FROM tpch.tiny.nation, t GROUP BY 1, 2, 3",
        "SELECT name FROM tpch.tiny.nation n WHERE EXISTS (SELECT n.comment FROM t, u GROUP BY comment)",
        "INSERT INTO t SELECT 1",
    ] {
        assert_eq!(errors(&project.db, project.unlisted_file(sql)), [], "{sql}");
    }
}

#[test]
fn an_unknown_function_is_a_warning_only_if_it_looks_like_a_slip() {
    let project = project();
    let found = errors(
        &project.db,
        project.unlisted_file("SELECT lowr(a), nvl(a, b), company_hash(a) FROM t"),
    );
    let found: Vec<_> = found.iter().map(|it| (it.code, it.severity)).collect();
    assert_eq!(found, [("unknown-function", Severity::Warning); 2]);
}
