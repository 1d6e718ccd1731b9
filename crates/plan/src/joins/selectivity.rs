//! Estimates the share of rows that a condition keeps.

use catalog::Type;
use catalog::literal::{self, Value};
use rustc_hash::FxHashMap;
use semantics::tree::*;

use super::conjuncts;
use super::estimate::Estimator;

// What is assumed where statistics say nothing.
const EQUAL: f64 = 0.1;
const RANGE: f64 = 1.0 / 3.0;
const PATTERN: f64 = 0.1;
const OTHER: f64 = 0.5;

const DAYS_PER_MONTH: f64 = 30.44;
const MILLIS_PER_DAY: f64 = 86_400_000.0;

impl Estimator<'_> {
    /// Terms are taken to be independent, but for the bounds of one column.
    pub fn selectivity_of_all(&self, terms: impl Iterator<Item = ExprId>) -> f64 {
        let mut ranges: FxHashMap<ColumnId, (f64, f64)> = FxHashMap::default();
        let mut share = 1.0;
        for term in terms {
            match self.bounds(term) {
                Some((column, low, high)) => {
                    let range = ranges.entry(column).or_insert((0.0, 1.0));
                    *range = (range.0.max(low), range.1.min(high));
                }
                None => share *= self.selectivity(term),
            }
        }
        ranges
            .into_iter()
            .fold(share, |share, (column, (low, high))| {
                share * (high - low).max(self.one_value(column))
            })
    }

    fn selectivity(&self, term: ExprId) -> f64 {
        let expr = &self.tree[term];
        let subject = || self.column(expr.operands[0]);
        let unless = |is_negated: bool, share: f64| if is_negated { 1.0 - share } else { share };
        with_stack(|| match expr.kind {
            ExprKind::Literal(Literal::Boolean(is_true)) => unless(is_true, 0.0),
            ExprKind::And => self.selectivity_of_all(conjuncts(self.tree, term)),
            ExprKind::Or => expr
                .operands
                .iter()
                .map(|it| self.selectivity_of_all(conjuncts(self.tree, *it)))
                .sum::<f64>()
                .min(1.0),
            ExprKind::Not => 1.0 - self.selectivity_of_all(conjuncts(self.tree, expr.operands[0])),
            ExprKind::Compare(comparison) if comparison.is_ordering() => OTHER,
            ExprKind::Compare(comparison) => {
                let shares = expr
                    .operands
                    .iter()
                    .filter_map(|it| self.column(*it))
                    .map(|it| self.one_value(it));
                let is_idiom = self.tree.is_same(expr.operands[0], expr.operands[1]);
                let equal = if is_idiom {
                    1.0
                } else {
                    shares.reduce(f64::min).unwrap_or(EQUAL)
                };
                unless(
                    matches!(comparison, Comparison::NotEqual | Comparison::Distinct),
                    equal,
                )
            }
            ExprKind::InList { negated } => {
                let items = (expr.operands.len() - 1) as f64;
                unless(
                    negated,
                    subject().map_or((items * EQUAL).min(OTHER), |it| {
                        (items * self.one_value(it)).min(1.0)
                    }),
                )
            }
            ExprKind::Between { negated, .. } => unless(negated, RANGE),
            ExprKind::Like { negated } => unless(negated, PATTERN),
            ExprKind::IsNull { negated } => unless(
                negated,
                subject()
                    .and_then(|it| self.statistics(it).null_fraction)
                    .unwrap_or(EQUAL),
            ),
            _ => OTHER,
        })
    }

    fn one_value(&self, column: ColumnId) -> f64 {
        self.statistics(column)
            .distinct
            .map_or(EQUAL, |distinct| 1.0 / distinct.max(1.0))
    }

    /// The part of a column's range that a term keeps, as shares of it.
    fn bounds(&self, term: ExprId) -> Option<(ColumnId, f64, f64)> {
        let expr = &self.tree[term];
        let (subject, low, high) = match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Between { negated: false, .. }, &[value, low, high]) => {
                (value, self.number(low)?, self.number(high)?)
            }
            (ExprKind::Compare(comparison), &[left, right]) if comparison.is_ordering() => {
                let (value, bound) = self
                    .number(right)
                    .map(|it| (left, it))
                    .or_else(|| Some((right, self.number(left)?)))?;
                match matches!(comparison, Comparison::Less | Comparison::LessOrEqual)
                    == (value == left)
                {
                    true => (value, f64::MIN, bound),
                    false => (value, bound, f64::MAX),
                }
            }
            _ => return None,
        };
        let column = self.column(subject)?;
        let (min, max) = self
            .statistics(column)
            .range
            .filter(|(min, max)| min < max)?;
        let share = |bound: f64| (bound.clamp(min, max) - min) / (max - min);
        Some((column, share(low), share(high)))
    }

    /// Roughly the value of a constant. Dates and intervals count days.
    pub fn number(&self, id: ExprId) -> Option<f64> {
        let expr = &self.tree[id];
        let operand = |index: usize| with_stack(|| self.number(expr.operands[index]));
        let value = match &expr.kind {
            ExprKind::Literal(Literal::Integer(value)) => *value as f64,
            ExprKind::Literal(Literal::Interval(months))
                if expr.ty == Type::IntervalYearToMonth =>
            {
                *months as f64 * DAYS_PER_MONTH
            }
            ExprKind::Literal(Literal::Interval(millis)) => *millis as f64 / MILLIS_PER_DAY,
            ExprKind::Literal(
                Literal::Number(text) | Literal::String(text) | Literal::Typed(text),
            ) => {
                match (
                    text.parse(),
                    literal::typed_value("timestamp", text).map(|it| it.value),
                ) {
                    (Ok(number), _) => number,
                    (_, Ok(Value::Timestamp(moment))) => moment.days as f64,
                    _ => return None,
                }
            }
            ExprKind::Cast(_) => operand(0)?,
            ExprKind::Call(call) if call.name == "date" && expr.operands.len() == 1 => operand(0)?,
            ExprKind::Negate => -operand(0)?,
            ExprKind::Arithmetic(Arithmetic::Add) => operand(0)? + operand(1)?,
            ExprKind::Arithmetic(Arithmetic::Subtract) => operand(0)? - operand(1)?,
            ExprKind::Arithmetic(Arithmetic::Multiply) => operand(0)? * operand(1)?,
            _ => return None,
        };
        value.is_finite().then_some(value)
    }
}
