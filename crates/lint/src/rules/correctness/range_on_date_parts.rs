use logic::constant::{integer, string, written};
use plan::joins::conjuncts;
use semantics::tree::{Comparison, ExprId, ExprKind, ScanKind, Span, Tree};

use crate::Context;

crate::rule! {
    /// Columns for the year, the month and the day are each given a bound of their own.
    ///
    /// ## Why
    /// `month >= 3 AND day >= 10` does not mean "from 10 March": it also drops the first nine days of every later
    /// month. Compare the parts as a row, and keep a plain bound on the largest so that partitions are still skipped.
    ///
    /// ## Example
    /// ```sql
    /// SELECT url FROM t WHERE month >= 3 AND day >= 10
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT url FROM t WHERE month >= 3 AND (month, day) >= (3, 10)
    /// ```
    name: "range-on-date-parts", severity: Warning, default: true, check: check,
}

/// A column that is bounded from one side by a constant.
struct Limit {
    part: &'static str,
    is_lower: bool,
    value: i64,
    span: Span,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, scan) in tree.scans() {
        let ScanKind::Filter { predicate, .. } = scan.kind else {
            continue;
        };
        let limits: Vec<Limit> = conjuncts(tree, predicate)
            .filter_map(|term| limit(tree, term))
            .collect();
        let side = |part: &str, is_lower: bool| {
            limits
                .iter()
                .find(|it| it.part == part && it.is_lower == is_lower)
        };
        for is_lower in [true, false] {
            // Equal bounds leave one month, within which a bound on the day is right.
            let is_one = |part| {
                side(part, true)
                    .zip(side(part, false))
                    .is_some_and(|(low, high)| low.value == high.value)
            };
            let cuts = |it: &&Limit| {
                if is_lower {
                    it.value > 1
                } else {
                    it.value < if it.part == "day" { 31 } else { 12 }
                }
            };
            let day = side("day", is_lower)
                .filter(cuts)
                .filter(|_| side("month", is_lower).is_some() && !is_one("month"));
            // Both bounds of a month may well mean a season of each year.
            let is_season = side("month", !is_lower).is_some();
            let month = side("month", is_lower)
                .filter(cuts)
                .filter(|_| side("year", is_lower).is_some() && !is_one("year") && !is_season);
            if let Some((limit, larger)) =
                day.map(|it| (it, "month")).or(month.map(|it| (it, "year")))
            {
                let which = if is_lower { "first" } else { "last" };
                cx.report(
                    limit.span,
                    format!("this bound holds in every {larger}, and not only in the {which}"),
                )
                .help(format!(
                    "compare `({larger}, {})` with a pair of values",
                    limit.part
                ));
                break;
            }
        }
    }
}

fn limit(tree: &Tree, term: ExprId) -> Option<Limit> {
    let (ExprKind::Compare(comparison), &[column, bound]) =
        (&tree[term].kind, &tree[term].operands[..])
    else {
        return None;
    };
    let name = tree[written(tree, column).as_column()?]
        .name
        .as_ref()
        .filter(|_| comparison.is_ordering())?;
    Some(Limit {
        part: ["year", "month", "day"]
            .into_iter()
            .find(|it| name.eq_ignore_ascii_case(it))?,
        is_lower: matches!(comparison, Comparison::Greater | Comparison::GreaterOrEqual),
        value: integer(tree, bound).or_else(|| string(tree, bound)?.parse().ok())?,
        span: tree[term].span,
    })
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_a_bound_under_a_bound() {
        check_reported(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE year >= '2024' AND month >= '03'",
                "SELECT 1 FROM t WHERE (month >= 3 AND day >= 10) AND (month <= 5 AND day <= 20)",
            ],
        );
    }

    #[test]
    fn leaves_one_month_and_seasons() {
        check_silent(
            &RULE,
            &[
                "SELECT 1 FROM t WHERE month = 3 AND day >= 10",
                "SELECT 1 FROM t WHERE year >= 2020 AND month >= 6 AND month <= 8",
                "SELECT 1 FROM t WHERE month >= 3 AND day >= 1",
            ],
        );
    }
}
