use crate::rows::{original_column, row_sources};
use logic::constant::{integer, written};
use semantics::tree::{Arithmetic, Comparison, ExprKind, ScanId, ScanKind, Tree};

use crate::Context;

crate::rule! {
    /// A recursive CTE counts further than Trino lets it.
    ///
    /// ## Why
    /// A query fails after `max_recursion_depth` steps, which is 10 by default. `sequence` counts without recursion.
    ///
    /// ## Example
    /// ```sql
    /// WITH RECURSIVE hours(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM hours WHERE n < 23)
    /// SELECT n FROM hours
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT n FROM UNNEST(sequence(0, 23)) AS hours(n)
    /// ```
    name: "recursion-too-deep", severity: Warning, default: true, reads: Statement, trino_only: true, check: check,
}

const DEFAULT_DEPTH: i64 = 10;

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    // The file or the statement may have set the depth.
    if cx
        .analysis
        .session
        .properties
        .get("max_recursion_depth")
        .is_some()
    {
        return;
    }
    for (_, cte) in tree.ctes() {
        let ScanKind::Recursive { anchor, step, .. } = tree[cte.scan].kind else {
            continue;
        };
        let mut counts = (0..tree[anchor].columns.len())
            .filter_map(|position| steps(tree, anchor, step, position));
        if let Some(steps) = counts.find(|steps| *steps > DEFAULT_DEPTH) {
            cx.report(cte.declaration, format!("this recursion takes {steps} steps, and `max_recursion_depth` is {DEFAULT_DEPTH} by default"));
        }
    }
}

/// How many steps a column needs that starts at a number, grows by a number, and is all that ends the recursion.
fn steps(tree: &Tree, anchor: ScanId, step: ScanId, position: usize) -> Option<i64> {
    let value_in =
        |scan: ScanId| tree.value(original_column(tree, *tree[scan].columns.get(position)?));
    let start = integer(tree, value_in(anchor)?)?;
    let next = written(tree, value_in(step)?);
    let (ExprKind::Arithmetic(Arithmetic::Add), &[counter, growth]) =
        (&next.kind, &next.operands[..])
    else {
        return None;
    };
    let (input, predicate) = row_sources(tree, step).find_map(|(_, scan)| match scan.kind {
        ScanKind::Filter { input, predicate } => Some((input, &tree[predicate])),
        _ => None,
    })?;
    let &[tested, bound] = &predicate.operands[..] else {
        return None;
    };
    let is_counter = tree[input].kind == ScanKind::RecursiveReference
        && tree.is_same(tested, counter)
        && written(tree, counter).as_column() == tree[input].columns.get(position).copied();
    let last = match predicate.kind {
        ExprKind::Compare(Comparison::Less) if is_counter => {
            integer(tree, bound)?.checked_sub(1)?
        }
        ExprKind::Compare(Comparison::LessOrEqual) if is_counter => integer(tree, bound)?,
        _ => return None,
    };
    let growth = integer(tree, growth).filter(|it| *it > 0)?;
    (last.checked_sub(start)? / growth).checked_add(1)
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_eleven_steps() {
        check_reported(
            &RULE,
            &[
                "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n <= 11) SELECT n FROM r",
            ],
        );
    }

    #[test]
    fn leaves_a_short_count_and_a_raised_limit() {
        check_silent(
            &RULE,
            &[
                "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 5 FROM r WHERE n < 40) SELECT n FROM r",
                "SET SESSION max_recursion_depth = 50; WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 40) SELECT n FROM r",
            ],
        );
    }
}
