//! Estimates the share of rows that a condition keeps.

use catalog::Type;
use catalog::literal::{self, Value};
use logic::calendar::{DAY, Unit};
use rustc_hash::FxHashMap;
use semantics::tree::*;

use super::conjuncts;
use super::estimate::Estimator;

// What is assumed where statistics say nothing.
const EQUAL: f64 = 0.1;
const RANGE: f64 = 1.0 / 3.0;
const PATTERN: f64 = 0.1;
const OTHER: f64 = 0.5;

/// What Trino takes the terms that it cannot estimate to keep, all together.
const UNESTIMATED: f64 = 0.9;
/// Trino counts each further term for this much of the one before.
const TERM_INDEPENDENCE: f64 = 0.75;

const DAYS_PER_YEAR: f64 = 365.2425;
const DAYS_PER_MONTH: f64 = 30.44;
const MILLIS_PER_DAY: f64 = 86_400_000.0;

impl Estimator<'_> {
    /// Terms are taken to be independent, but for the bounds of one column.
    pub fn selectivity_of_all(&self, terms: impl Iterator<Item = ExprId>) -> f64 {
        self.shares(terms).into_iter().product()
    }

    /// The share that Trino expects some terms to keep. `None` if it can estimate none of them.
    pub fn believed_share(&self, terms: &[ExprId], is_analyzed: bool) -> Option<f64> {
        let is_estimated = |term: &ExprId| is_analyzed && self.compares_plainly(*term);
        let shares = self.shares(terms.iter().copied().filter(is_estimated));
        let rest = if terms.iter().all(is_estimated) {
            1.0
        } else {
            UNESTIMATED
        };
        let is_known = terms.is_empty() || !shares.is_empty();
        is_known.then(|| super::optimizer::correlated(shares, TERM_INDEPENDENCE) * rest)
    }

    /// Whether a term only compares columns with constants or with each other.
    fn compares_plainly(&self, term: ExprId) -> bool {
        self.bounds(term).is_some()
            || self
                .tree
                .descendants(term)
                .all(|(id, expr)| match expr.kind {
                    ExprKind::Like { .. } | ExprKind::Subquery(_) | ExprKind::Parameter => false,
                    ExprKind::Call(_) | ExprKind::Arithmetic(_) | ExprKind::Case => {
                        logic::constant::is_fixed(self.tree, id)
                    }
                    _ => true,
                })
    }

    /// Whether statistics say nothing of the share that a term keeps.
    pub fn is_guessed(&self, term: ExprId) -> bool {
        let expr = &self.tree[term];
        let known = || {
            self.column(expr.operands[0])
                .map(|it| self.statistics(it))
                .unwrap_or_default()
        };
        match expr.kind {
            _ if let Some((column, low, high)) = self.bounds(term) => {
                let statistics = self.statistics(column);
                let is_span = low > f64::MIN
                    && self.until_today(column, low, high) < f64::MAX
                    && self.is_discrete(column);
                statistics.range.is_none() && !(is_span && statistics.distinct.is_some())
            }
            ExprKind::And | ExprKind::Or | ExprKind::Not => expr
                .operands
                .iter()
                .any(|it| with_stack(|| self.is_guessed(*it))),
            ExprKind::Compare(comparison) if comparison.is_ordering() => true,
            ExprKind::Compare(_) | ExprKind::InList { .. } => known().distinct.is_none(),
            ExprKind::IsNull { .. } => known().null_fraction.is_none(),
            ExprKind::Literal(_) => false,
            _ => true,
        }
    }

    /// The share that each term keeps. The bounds of one column count as one term.
    fn shares(&self, terms: impl Iterator<Item = ExprId>) -> Vec<f64> {
        let mut ranges: FxHashMap<ColumnId, (f64, f64)> = FxHashMap::default();
        let mut shares = Vec::new();
        for term in terms {
            match self.bounds(term) {
                Some((column, low, high)) => {
                    let range = ranges.entry(column).or_insert((f64::MIN, f64::MAX));
                    *range = (range.0.max(low), range.1.min(high));
                }
                None => shares.push(self.selectivity(term)),
            }
        }
        let ranges = ranges.into_iter();
        shares.extend(ranges.map(|(column, (low, high))| self.share_between(column, low, high)));
        shares
    }

    fn share_between(&self, column: ColumnId, low: f64, high: f64) -> f64 {
        let statistics = self.statistics(column);
        let high = self.until_today(column, low, high);
        let share = match (
            statistics.range.filter(|(min, max)| min < max),
            statistics.distinct,
        ) {
            (Some((min, max)), _) => (high.clamp(min, max) - low.clamp(min, max)) / (max - min),
            // Whole numbers or days lie at least one apart, so a span holds no more of them than it is wide.
            (None, Some(distinct))
                if self.is_discrete(column) && low > f64::MIN && high < f64::MAX =>
            {
                (high - low + 1.0) / distinct
            }
            // Numbers that identify something seldom start below zero.
            (None, Some(distinct))
                if self.tree[column].ty.is_integral() && (0.0..distinct).contains(&high) =>
            {
                high / distinct
            }
            _ if low > f64::MIN && high < f64::MAX => RANGE,
            _ => OTHER,
        };
        share.max(self.one_value(column)).min(1.0)
    }

    fn is_discrete(&self, column: ColumnId) -> bool {
        self.tree[column].ty.is_integral() || self.holds_days(column)
    }

    /// Text that is bounded by something that reads as a number is nearly always a date.
    fn holds_days(&self, column: ColumnId) -> bool {
        self.tree[column].ty == Type::Date || self.tree[column].ty.is_text()
    }

    /// Dates seldom lie in the future, so a bound from below alone ends today.
    fn until_today(&self, column: ColumnId, low: f64, high: f64) -> f64 {
        let is_open =
            high == f64::MAX && self.holds_days(column) && self.statistics(column).range.is_none();
        let is_recent = |today: &f64| (today - DAYS_PER_YEAR * 50.0..=*today).contains(&low);
        self.today
            .filter(|today| is_open && is_recent(today))
            .unwrap_or(high)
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
            ExprKind::Like { negated } => unless(
                negated,
                PATTERN.max(subject().map_or(0.0, |it| self.one_value(it))),
            ),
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

    /// The lowest and the highest value of a column that a term keeps.
    fn bounds(&self, term: ExprId) -> Option<(ColumnId, f64, f64)> {
        let expr = &self.tree[term];
        let (subject, low, high) = match (&expr.kind, &expr.operands[..]) {
            (ExprKind::Between { negated: false, .. }, &[value, low, high]) => {
                (value, self.number(low)?, self.number(high)?)
            }
            (ExprKind::Compare(Comparison::Equal), &[value, year])
                if self.year_of(value).is_some() =>
            {
                (value, self.number(year)?, self.number(year)?)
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
        let Some(column) = self.year_of(subject) else {
            return Some((self.column(subject)?, low, high));
        };
        let is_strict = matches!(
            expr.kind,
            ExprKind::Compare(Comparison::Less | Comparison::Greater)
        );
        let inset = f64::from(u8::from(is_strict));
        let start_of = |year: f64| ((year - 1970.0) * DAYS_PER_YEAR).clamp(f64::MIN, f64::MAX);
        Some((column, start_of(low + inset), start_of(high + 1.0 - inset)))
    }

    /// The column in `year(column)`.
    fn year_of(&self, id: ExprId) -> Option<ColumnId> {
        let expr = &self.tree[self.tree.written(id)];
        expr.as_call().filter(|call| call.name == "year")?;
        self.column(*expr.operands.first()?)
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
            ExprKind::Special(
                Special::CurrentDate | Special::CurrentTimestamp | Special::LocalTimestamp,
            ) => self.today?,
            ExprKind::Call(call) => match (&*call.name, &expr.operands[..]) {
                ("now" | "current_date", []) => self.today?,
                ("date_format" | "format_datetime" | "to_iso8601", [_, ..]) => operand(0)?,
                ("date_add", &[unit, _, _]) => {
                    let unit = Unit::from_name(logic::constant::string(self.tree, unit)?)?;
                    operand(2)? + operand(1)? * unit.add(0, 1)? as f64 / DAY as f64
                }
                _ => return None,
            },
            ExprKind::Negate => -operand(0)?,
            ExprKind::Arithmetic(Arithmetic::Add) => operand(0)? + operand(1)?,
            ExprKind::Arithmetic(Arithmetic::Subtract) => operand(0)? - operand(1)?,
            ExprKind::Arithmetic(Arithmetic::Multiply) => operand(0)? * operand(1)?,
            _ => return None,
        };
        value.is_finite().then_some(value)
    }
}
