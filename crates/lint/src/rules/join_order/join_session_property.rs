use catalog::Dialect;
use plan::joins::{Choice, DISTRIBUTION, JoinOrder, JoinSession, MAX_REORDERED_JOINS, STRATEGY};
use semantics::tree::JoinKind;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize};

use super::sizes::{bytes_text, rows_text};
use crate::Context;

crate::rule! {
    /// A session property would make joins cheaper, with no change to the query.
    ///
    /// ## Why
    /// Where Trino has statistics, `join_reordering_strategy = 'AUTOMATIC'` lets it mend a costly order by itself.
    /// Where it has none, it shuffles both sides of each join across the cluster; if all right sides are small,
    /// `join_distribution_type = 'BROADCAST'` spares the large left side that trip.
    ///
    /// The fix adds `WITH SESSION` to a query. Before any other statement it adds `SET SESSION`, which also holds for
    /// the statements after it.
    ///
    /// ## Example
    /// ```sql
    /// SELECT count(*) FROM tpch.sf100.customer c JOIN tpch.sf100.nation n ON n.nationkey = c.nationkey
    /// ```
    /// Use instead:
    /// ```sql
    /// WITH SESSION join_distribution_type = 'BROADCAST'
    /// SELECT count(*) FROM tpch.sf100.customer c JOIN tpch.sf100.nation n ON n.nationkey = c.nationkey
    /// ```
    name: "join-session-property", severity: Hint, default: true, check: check,
}

/// Trino's default for `join_max_broadcast_table_size`.
const MAX_BROADCAST_BYTES: f64 = 100e6;
/// Shuffling fewer rows than this is not worth a hint.
const MIN_SHUFFLED_ROWS: f64 = 1e6;
/// Beyond this, planning takes longer than a better order is likely to save.
const MAX_SENSIBLE_REORDERED_JOINS: usize = 12;

const FIRST_VERSION_WITH_QUERY_SESSION: u32 = 470;

fn check(cx: &mut Context<'_>) {
    // The property holds for the whole statement, so it is reported once.
    let orders = cx
        .join_orders()
        .iter()
        .filter(|order| !matches!(order.choice, Choice::InParts(_)));
    let Some((order, setting)) = orders
        .filter_map(|order| Some((order, setting(cx, order)?)))
        .next()
    else {
        return;
    };
    let message = format!(
        "`{} = {}` would {}",
        setting.name, setting.value, setting.gain
    );
    let fix = set(cx, &setting);
    cx.report(super::span_of(cx, order, &order.written), message)
        .fixes
        .extend(fix);
}

pub(super) fn fix(cx: &Context<'_>, order: &JoinOrder) -> Option<Fix> {
    set(cx, &setting(cx, order)?)
}

struct Setting {
    name: &'static str,
    value: String,
    gain: String,
}

fn setting(cx: &Context<'_>, order: &JoinOrder) -> Option<Setting> {
    let session = JoinSession::new(&cx.analysis.session);
    let memory = order.kept.memory();
    let joins = order.graph.joins.len();
    let is_crossed = !session.avoids_cross_joins && super::avoidable_cross_join(order).is_some();
    let (name, value, gain) = match order.choice {
        // Only Trino proper lets a query set these.
        _ if cx.settings().dialect != Dialect::Trino => return None,
        Choice::InParts(_) if joins <= MAX_SENSIBLE_REORDERED_JOINS => (
            MAX_REORDERED_JOINS,
            joins.to_string(),
            "let Trino weigh all these joins together".into(),
        ),
        Choice::Forbidden
            if !session.orders_by_cost
                && order.graph.kind == JoinKind::Inner
                && (order.is_improvable() || is_crossed) =>
        {
            let kept = bytes_text(memory);
            let best = bytes_text(order.best_memory);
            (
                STRATEGY,
                "'AUTOMATIC'".into(),
                format!(
                    "let Trino reorder these joins, which hold about {kept} in memory where {best} would do"
                ),
            )
        }
        Choice::NoStatistics if is_crossed => (
            STRATEGY,
            "'ELIMINATE_CROSS_JOINS'".into(),
            "let Trino avoid a cross join".into(),
        ),
        Choice::NoStatistics
            if session.picks_distribution
                && memory <= MAX_BROADCAST_BYTES
                && order.graph.kind == JoinKind::Inner
                && order.graph.inputs.iter().all(|input| !input.is_guessed)
                && order.kept.sequence() == order.written.sequence()
                && order
                    .kept
                    .joins()
                    .first()
                    .is_some_and(|join| !join.is_broadcast)
                && has_no_other_joins(cx, order) =>
        {
            let rows = order.graph.inputs[order.kept.sequence()[0]].rows;
            if rows < MIN_SHUFFLED_ROWS
                || order
                    .kept
                    .joins()
                    .iter()
                    .any(|join| join.is_cross || join.build.rows * 100.0 > rows)
            {
                return None;
            }
            (
                DISTRIBUTION,
                "'BROADCAST'".into(),
                format!(
                    "copy about {} to each worker, instead of shuffling about {}",
                    bytes_text(memory),
                    rows_text(rows)
                ),
            )
        }
        _ => return None,
    };
    Some(Setting { name, value, gain })
}

/// Trino makes joins of subqueries too.
fn has_no_other_joins(cx: &Context<'_>, order: &JoinOrder) -> bool {
    matches!(&cx.clauses().all[..], [only] if only.links.len() == order.graph.joins.len())
        && cx.tree.table_scans().all(|(_, scan)| {
            scan.table
                .as_ref()
                .is_none_or(|it| it.kind != catalog::TableKind::View)
        })
        && cx
            .tree
            .exprs()
            .all(|(_, expr)| expr.as_subquery().is_none())
        && !matches!(
            cx.tree.statement.kind,
            semantics::tree::StatementKind::Merge { .. }
        )
}

fn set(cx: &Context<'_>, Setting { name, value, .. }: &Setting) -> Option<Fix> {
    let start = TextRange::empty(TextSize::new(0));
    let line_break = super::reorder::line_break(cx.text);
    let (range, text) = match cx
        .root
        .descendants()
        .take(8)
        .find_map(ast::WithSession::cast)
    {
        Some(clause) => match clause
            .properties()
            .find(|it| it.name().is_some_and(|it| it.keys() == [*name]))
        {
            Some(property) => (property.value()?.syntax().text_range(), value.clone()),
            None => (
                TextRange::empty(clause.syntax().text_range().end()),
                format!(", {name} = {value}"),
            ),
        },
        None if ast::Query::can_cast(cx.root.kind())
            && cx.settings().trino_version >= FIRST_VERSION_WITH_QUERY_SESSION =>
        {
            (
                start,
                format!(
                    "{} {name} = {value}{line_break}",
                    cx.keywords("WITH SESSION")
                ),
            )
        }
        None => (
            start,
            format!(
                "{} {name} = {value};{line_break}",
                cx.keywords("SET SESSION")
            ),
        ),
    };
    Some(Fix::replace(
        format!("Set `{name}` to {value}"),
        Safety::Unsafe,
        range,
        text,
    ))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "SET SESSION join_reordering_strategy = 'NONE'; WITH SESSION join_distribution_type = 'PARTITIONED' SELECT 1 FROM customer JOIN orders USING (custkey)",
            expect![[r#"
                orders: `join_reordering_strategy = 'AUTOMATIC'` would let Trino reorder these joins, which hold about 600 kB in memory where 60 kB would do
                  Unsafe: SET SESSION join_reordering_strategy = 'NONE'; WITH SESSION join_distribution_type = 'PARTITIONED', join_reordering_strategy = 'AUTOMATIC' SELECT 1 FROM customer JOIN orders USING (custkey)
            "#]],
        );
        check(
            &RULE,
            "USE tpch.sf100; insert into lake.shop.t select c.name from customer c join nation using (nationkey)",
            expect![[r#"
                nation: `join_distribution_type = 'BROADCAST'` would copy about 1 kB to each worker, instead of shuffling about 15 million rows
                  Unsafe: USE tpch.sf100; set session join_distribution_type = 'BROADCAST';
                insert into lake.shop.t select c.name from customer c join nation using (nationkey)
            "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "USE tpch.sf100; SELECT 1 FROM lineitem JOIN orders USING (orderkey)",
                "USE tpch.sf100; SELECT 1 FROM customer JOIN nation USING (nationkey) WHERE custkey IN (SELECT custkey FROM orders)",
            ],
        );
    }
}
