mod fixes;

use catalog::Dialect;
use plan::correlation::{Obstacle, Refusal};
use semantics::{Diagnostic, ErrorCode};

use crate::Context;
use crate::subject::Subject;

crate::rule! {
    /// A correlated subquery has a form that Trino cannot turn into a join.
    ///
    /// ## Why
    /// Trino refuses it when it plans the query: "Given correlated subquery is not supported". It takes a subquery that
    /// reads the outer row in `WHERE`, and little else. Where the refusal is certain, it is the error `not-supported`.
    /// This warning is for the rest: the subquery reads a view or a table that is not known, which may have just one
    /// row; the statement only creates a view; or the engine is Athena or Dune.
    ///
    /// ## Example
    /// ```sql
    /// SELECT (SELECT t.phone FROM t WHERE t.nationkey = n.nationkey LIMIT 1) FROM nation n
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT (SELECT arbitrary(t.phone) FROM t WHERE t.nationkey = n.nationkey) FROM nation n
    /// ```
    name: "unsupported-correlation", severity: Warning, default: true, reads: Statement, check: check,
}

fn check(cx: &mut Context<'_>) {
    let found = findings(cx.subject, false);
    cx.found.extend(found);
}

/// The subqueries that are sure to be refused.
pub(crate) fn errors(subject: &Subject<'_>) -> Vec<Diagnostic> {
    findings(subject, true)
}

fn findings(subject: &Subject<'_>, wants_errors: bool) -> Vec<Diagnostic> {
    let dialect = subject.statement.settings(subject.db).dialect;
    // Presto has a planner of its own.
    if dialect == Dialect::Presto
        || subject.analysis.has_errors()
        || subject.statement.is_broken(subject.db)
    {
        return Vec::new();
    }
    let tree = &subject.analysis.tree;
    let is_error = |refusal: &Refusal| {
        refusal.is_certain
            && dialect == Dialect::Trino
            && crate::rules::pushdown::runs_its_query(subject.db, subject.statement, tree)
    };
    let report = |refusal: Refusal| {
        let (cause, advice) = wording(refusal.obstacle);
        let message = format!("Trino cannot plan this correlated subquery: {cause}");
        let mut finding = match wants_errors {
            true => Diagnostic::error(ErrorCode::NotSupported, refusal.span, message),
            false => Diagnostic::new(RULE.name, RULE.severity, refusal.span, message),
        };
        finding
            .help(advice)
            .fixes
            .extend(fixes::of(subject, refusal));
        finding
    };
    let refusals = plan::correlation::refusals(tree, subject.text()).into_iter();
    refusals
        .filter(|it| is_error(it) == wants_errors)
        .map(report)
        .collect()
}

/// Why it fails, and what to write instead.
fn wording(obstacle: Obstacle) -> (&'static str, &'static str) {
    const JOIN: &str = "compute it for all rows in a CTE, and join that";
    match obstacle {
        Obstacle::Projection => (
            "it reads the outer row outside WHERE",
            "use the outer column outside the subquery, or write a join",
        ),
        Obstacle::AnyRow => (
            "it has LIMIT 1 and no ORDER BY",
            "add an ORDER BY, or use `arbitrary` in place of the LIMIT",
        ),
        Obstacle::LimitOverInequality => (
            "it has a LIMIT, and is tied to the outer row by more than `column = value`",
            "use `max_by` or `min_by`, or a join and `row_number()`",
        ),
        Obstacle::LimitInExists => (
            "it has a LIMIT above 1 under EXISTS",
            "drop the LIMIT, which changes nothing",
        ),
        Obstacle::GroupsOverInequality => (
            "it has GROUP BY or DISTINCT, and is tied to the outer row by more than `column = value`",
            "join first, and group afterwards",
        ),
        Obstacle::NestedAggregate => (
            "its aggregate is filtered, joined or aggregated again",
            "select the aggregate alone, and do the rest outside the subquery",
        ),
        Obstacle::GroupingSets => ("it has several grouping sets", JOIN),
        Obstacle::DistinctLimit => (
            "it has both DISTINCT and LIMIT",
            "use `arbitrary`, or add an ORDER BY",
        ),
        Obstacle::Offset => (
            "it has OFFSET or WITH TIES",
            "use `array_agg` with an ORDER BY, or a join and a window function",
        ),
        Obstacle::Window => (
            "it has a window function",
            "put the tying column into PARTITION BY in a CTE, and join that",
        ),
        Obstacle::Join => (
            "one side of a join in it reads the outer row",
            "move that condition to the subquery's own WHERE",
        ),
        Obstacle::SetOperation => (
            "one side of a set operation in it reads the outer row",
            "combine the sides in FROM, and filter the result",
        ),
        Obstacle::Values => (
            "its VALUES read the outer row",
            "use UNNEST of an array, `greatest` or an IN list",
        ),
        Obstacle::TwoLevels => (
            "a subquery inside it depends on the outermost row",
            "join the two inner tables in one subquery",
        ),
        Obstacle::FilteredUnnest => (
            "it filters an UNNEST of the outer row",
            "use `filter` or `any_match` on the array",
        ),
        Obstacle::Unnest => (
            "an UNNEST of the outer row cannot be used this way",
            "use a function of arrays, such as `contains` or `array_distinct`",
        ),
        Obstacle::In => (
            "after IN, it can have no aggregate, DISTINCT or LIMIT",
            "use EXISTS, or `=` for a single value",
        ),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_reported, project};

    /// The verdicts are those of Trino 483.
    #[test]
    fn agrees_with_recorded_verdicts() {
        let project = project();
        for line in include_str!("unsupported_correlation/verdicts.txt").lines() {
            let (verdict, sql) = line.split_once(' ').unwrap();
            let errors = crate::errors(&project.db, project.unlisted_file(sql));
            let codes: Vec<_> = errors.iter().map(|it| it.code).collect();
            let expected = if verdict == "refused" {
                &["not-supported"][..]
            } else {
                &[]
            };
            assert_eq!(codes, expected, "{sql}");
        }
    }

    #[test]
    fn only_warns_where_the_refusal_is_not_certain() {
        let query = "SELECT (SELECT r.name FROM region r WHERE r.regionkey = n.regionkey LIMIT 1) AS a FROM nation n";
        check_reported(
            &RULE,
            &[
                &format!("CREATE VIEW memory.default.v AS {query}"),
                &format!("-- On Athena\n{query}"),
            ],
        );
    }

    #[test]
    fn offers_an_aggregate_for_a_limit() {
        check(
            &RULE,
            "SELECT (SELECT t.a FROM t WHERE t.k = u.k LIMIT 1),
(SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.k DESC LIMIT 1),
(SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.b, t.c LIMIT 1) FROM u",
            expect![[r#"
                (SELECT t.a FROM t WHERE t.k = u.k LIMIT 1): Trino cannot plan this correlated subquery: it has LIMIT 1 and no ORDER BY
                  help: add an ORDER BY, or use `arbitrary` in place of the LIMIT
                  Unsafe: SELECT (SELECT arbitrary(t.a) FROM t WHERE t.k = u.k),
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.k DESC LIMIT 1),
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.b, t.c LIMIT 1) FROM u
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.k DESC LIMIT 1): Trino cannot plan this correlated subquery: it has a LIMIT, and is tied to the outer row by more than `column = value`
                  help: use `max_by` or `min_by`, or a join and `row_number()`
                  Unsafe: SELECT (SELECT t.a FROM t WHERE t.k = u.k LIMIT 1),
                (SELECT max_by(t.a, t.k) FROM t WHERE t.k < u.k),
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.b, t.c LIMIT 1) FROM u
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.b, t.c LIMIT 1): Trino cannot plan this correlated subquery: it has a LIMIT, and is tied to the outer row by more than `column = value`
                  help: use `max_by` or `min_by`, or a join and `row_number()`
                  Unsafe: SELECT (SELECT t.a FROM t WHERE t.k = u.k LIMIT 1),
                (SELECT t.a FROM t WHERE t.k < u.k ORDER BY t.k DESC LIMIT 1),
                (SELECT element_at(array_agg(t.a ORDER BY t.b, t.c), 1) FROM t WHERE t.k < u.k) FROM u
            "#]],
        );
    }

    #[test]
    fn offers_to_filter_the_array() {
        check(
            &RULE,
            "-- On Athena\nSELECT EXISTS (SELECT 1 FROM UNNEST(t.tags) u (tag) WHERE u.tag LIKE 'a%') FROM t",
            expect![[r#"
                EXISTS (SELECT 1 FROM UNNEST(t.tags) u (tag) WHERE u.tag LIKE 'a%'): Trino cannot plan this correlated subquery: it filters an UNNEST of the outer row
                  help: use `filter` or `any_match` on the array
                  Unsafe: -- On Athena
                SELECT EXISTS (SELECT 1 FROM UNNEST(filter(t.tags, tag -> tag LIKE 'a%')) u (tag)) FROM t
            "#]],
        );
    }
}
