//! Frees a column that is compared with a time such as `current_date - INTERVAL '7' DAY`, whose value is not known here.

use catalog::Type;
use logic::calendar::{self, Format, Unit};
use logic::constant::{integer, string};
use rewrite::{Fragment, Precedence, expr_at};
use semantics::Safety;
use semantics::tree::{Arithmetic, Comparison, ExprId, ExprKind, Signature, Special, Tree};

use super::date_columns::{self, DateColumn};
use super::test::{cast_operand, column, is_zoned};
use super::{Restatement, Site};

const IN_ONE_ZONE: &str = "if the session's time zone is UTC";
const MILLISECONDS_A_DAY: i128 = 86_400_000;

/// `value` is compared with something that is the same for every row.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    /// Both without their implicit casts.
    pub value: ExprId,
    pub limit: ExprId,
    pub comparison: Comparison,
}

impl Bound {
    /// One for a comparison, and two for `BETWEEN`.
    pub fn all_of(tree: &Tree, id: ExprId) -> Vec<Bound> {
        let bound = |value, comparison, limit| Bound {
            value: tree.written(value),
            limit: tree.written(limit),
            comparison,
        };
        let bounds = match (&tree[id].kind, &tree[id].operands[..]) {
            (&ExprKind::Compare(comparison), &[left, right])
                if comparison.is_ordering() || comparison == Comparison::Equal =>
            {
                match is_steady(tree, right) {
                    true => vec![bound(left, comparison, right)],
                    false => vec![bound(right, comparison.flipped(), left)],
                }
            }
            (
                ExprKind::Between {
                    negated: false,
                    symmetric: false,
                },
                &[value, low, high],
            ) => {
                vec![
                    bound(value, Comparison::GreaterOrEqual, low),
                    bound(value, Comparison::LessOrEqual, high),
                ]
            }
            _ => Vec::new(),
        };
        let is_own = |(_, expr): (ExprId, &semantics::tree::Expr)| {
            expr.as_call()
                .is_some_and(|it| it.signature == Signature::Declared)
        };
        let is_usable =
            bounds.iter().all(|it| is_steady(tree, it.limit)) && !tree.descendants(id).any(is_own);
        if is_usable { bounds } else { Vec::new() }
    }
}

/// Whether an expression has one value for the whole statement, and may be written twice.
fn is_steady(tree: &Tree, id: ExprId) -> bool {
    let varies = |kind: &ExprKind| {
        matches!(
            kind,
            ExprKind::Column(_) | ExprKind::Computed { .. } | ExprKind::Parameter
        )
    };
    tree.is_deterministic(id) && !tree.descendants(id).any(|(_, expr)| varies(&expr.kind))
}

/// A test of bare columns, and what has to be true for it to be the same.
struct Freed {
    columns: String,
    text: Fragment,
    assumption: Option<String>,
}

pub(super) fn restate(site: Site<'_, '_>, id: ExprId) -> Option<Restatement> {
    let free = |bound: Bound| {
        shifted(site, bound)
            .or_else(|| truncated(site, bound))
            .or_else(|| difference(site, bound))
            .or_else(|| parsed(site, bound))
    };
    let parts: Vec<Freed> = Bound::all_of(site.cx.tree, id)
        .into_iter()
        .map(free)
        .collect::<Option<_>>()?;
    let mut title = format!("Compare `{}` itself", parts.first()?.columns);
    let assumption = parts.iter().find_map(|it| it.assumption.clone());
    title.extend(assumption.iter().map(|it| format!(", {it}")));
    Some(Restatement {
        title,
        text: all(site, parts.into_iter().map(|it| it.text).collect()),
        safety: if assumption.is_some() {
            Safety::Unsafe
        } else {
            Safety::Safe
        },
    })
}

fn all(site: Site<'_, '_>, mut terms: Vec<Fragment>) -> Fragment {
    if terms.len() == 1 {
        return terms.remove(0);
    }
    let terms = terms.into_iter().map(|it| it.at_least(Precedence::And));
    Fragment::join(terms, &site.cx.keywords(" AND ")).binding(Precedence::And)
}

impl<'db> Site<'_, 'db> {
    fn text(self, id: ExprId) -> &'db str {
        &self.cx.text[self.cx.tree[id].span]
    }

    /// Tests of a time column against expressions that are made from the time `limit`.
    fn freed(self, time: ExprId, limit: ExprId, tests: &[(Comparison, String)]) -> Option<Freed> {
        let tree = self.cx.tree;
        // Trino itself sees through the date of a time, so that may stay.
        let time_of_date = cast_operand(tree, time)
            .filter(|it| tree[time].ty == Type::Date && calendar::step(&tree[*it].ty).is_some());
        let bare = column(tree, time_of_date.unwrap_or(time))?;
        let time = time_of_date.map_or(bare, |_| time);
        let types = [&tree[time].ty, &tree[limit].ty];
        types
            .iter()
            .all(|ty| calendar::step(ty).is_some())
            .then_some(())?;
        let test = |(comparison, other): &(Comparison, String)| {
            Fragment::from(tree[time].span)
                .then(format!(" {} {other}", comparison.symbol()))
                .binding(Precedence::Predicate)
        };
        Some(Freed {
            columns: self.name(bare),
            text: all(self, tests.iter().map(test).collect()),
            // Where clocks change, a day is not always 24 hours.
            assumption: types.into_iter().any(is_zoned).then(|| IN_ONE_ZONE.into()),
        })
    }

    /// A unit of one length, which a time can be moved by.
    fn unit_for(self, unit: ExprId, time: ExprId) -> Option<Unit> {
        let unit = Unit::from_name(string(self.cx.tree, unit)?)?;
        (unit >= Unit::Day || self.cx.tree[time].ty != Type::Date).then_some(unit)
    }
}

/// `at + INTERVAL '3' DAY > now`, and the same by `date_add`.
fn shifted(
    site: Site<'_, '_>,
    Bound {
        value,
        limit,
        comparison,
    }: Bound,
) -> Option<Freed> {
    let tree = site.cx.tree;
    let (time, moved) = match (&tree[value].kind, &tree[value].operands[..]) {
        (ExprKind::Arithmetic(operator), &[time, interval])
            if tree[interval].ty == Type::IntervalDayToSecond =>
        {
            let length = logic::fixed_value(tree, interval)?.as_exact()?;
            let is_literal = matches!(tree[interval].kind, ExprKind::Literal(_));
            (is_literal && (tree[limit].ty != Type::Date || length % MILLISECONDS_A_DAY == 0))
                .then_some(())?;
            let limit_text = match Precedence::of(&expr_at(&site.cx.root, tree[limit].span)?)
                > Precedence::Predicate
            {
                true => site.text(limit).to_owned(),
                false => format!("({})", site.text(limit)),
            };
            let sign = if *operator == Arithmetic::Subtract {
                '+'
            } else {
                '-'
            };
            (time, format!("{limit_text} {sign} {}", site.text(interval)))
        }
        (ExprKind::Call(call), &[unit, count, time]) if call.name == "date_add" => {
            site.unit_for(unit, limit).filter(|it| *it <= Unit::Week)?;
            let back = integer(tree, count)?.checked_neg()?;
            (
                time,
                format!(
                    "date_add({}, {back}, {})",
                    site.text(unit),
                    site.text(limit)
                ),
            )
        }
        _ => return None,
    };
    site.freed(time, limit, &[(comparison, moved)])
}

/// `date_trunc('week', at) = date_trunc('week', now)`, and `date(at)`.
fn truncated(
    site: Site<'_, '_>,
    Bound {
        value,
        limit,
        comparison,
    }: Bound,
) -> Option<Freed> {
    let tree = site.cx.tree;
    let period_of = |id: ExprId| match (tree[id].as_call(), &tree[id].operands[..]) {
        (Some(call), &[unit, time]) if call.name == "date_trunc" => {
            Some((site.unit_for(unit, limit)?, site.text(unit), time))
        }
        _ if tree[id].ty == Type::Date => {
            Some((Unit::Day, "'day'", cast_operand(tree, id).unwrap_or(id)))
        }
        _ => None,
    };
    let (unit, unit_text, time) =
        period_of(value).filter(|it: &(Unit, &str, ExprId)| it.2 != value)?;
    let is_aligned = period_of(limit).is_some_and(|(own, _, _)| own == unit);
    let start = match is_aligned {
        true => site.text(limit).to_owned(),
        false => format!("date_trunc({unit_text}, {})", site.text(limit)),
    };
    let end = format!("date_add({unit_text}, 1, {start})");
    let tests = match comparison {
        Comparison::Greater => vec![(Comparison::GreaterOrEqual, end)],
        Comparison::LessOrEqual => vec![(Comparison::Less, end)],
        _ if !is_aligned => return None,
        Comparison::Equal => vec![(Comparison::GreaterOrEqual, start), (Comparison::Less, end)],
        _ => vec![(comparison, start)],
    };
    site.freed(time, limit, &tests)
}

/// `date_diff('day', at, now) <= 3`
fn difference(
    site: Site<'_, '_>,
    Bound {
        value,
        limit,
        comparison,
    }: Bound,
) -> Option<Freed> {
    let tree = site.cx.tree;
    let (Some(call), &[unit, time, end]) = (tree[value].as_call(), &tree[value].operands[..])
    else {
        return None;
    };
    let end = tree.written(end);
    (call.name == "date_diff" && is_steady(tree, end)).then_some(())?;
    site.unit_for(unit, end).filter(|it| *it <= Unit::Week)?;
    let count = integer(tree, limit).filter(|it| i32::try_from(*it).is_ok())?;
    // The difference is cut toward zero, so these hold only for a positive number of units.
    let edge = |units: i64| {
        (units > 0).then(|| {
            format!(
                "date_add({}, -{units}, {})",
                site.text(unit),
                site.text(end)
            )
        })
    };
    let tests = match comparison {
        Comparison::Less => vec![(Comparison::Greater, edge(count)?)],
        Comparison::LessOrEqual => vec![(Comparison::Greater, edge(count + 1)?)],
        Comparison::GreaterOrEqual => vec![(Comparison::LessOrEqual, edge(count)?)],
        Comparison::Greater => vec![(Comparison::LessOrEqual, edge(count + 1)?)],
        _ => vec![
            (Comparison::Greater, edge(count + 1)?),
            (Comparison::LessOrEqual, edge(count)?),
        ],
    };
    let mut freed = site.freed(time, end, &tests)?;
    let counts_milliseconds =
        |id: ExprId| matches!(tree[id].ty, Type::Timestamp { precision: 4.., .. });
    if [tree.written(time), end]
        .into_iter()
        .any(counts_milliseconds)
    {
        freed
            .assumption
            .get_or_insert("which may differ within a millisecond of the bound".into());
    }
    Some(freed)
}

/// `date(dt) >= today`, and `concat(year, month, day) >= date_format(today, …)`.
fn parsed(
    site: Site<'_, '_>,
    Bound {
        value,
        limit,
        comparison,
    }: Bound,
) -> Option<Freed> {
    let tree = site.cx.tree;
    let name = |id: ExprId| tree[id].as_call().map(|call| &*call.name);
    let as_text = |id: ExprId| match (name(id), &tree[id].operands[..]) {
        (Some("date_parse" | "date_format"), &[inner, format]) => {
            Some((tree.written(inner), string(tree, format)?))
        }
        (Some("from_iso8601_date" | "to_iso8601"), &[inner]) => {
            Some((tree.written(inner), "%Y-%m-%d"))
        }
        _ => Some((tree.written(cast_operand(tree, id)?), "%Y-%m-%d")),
    };
    let ((text, format), day) = match tree[value].ty.is_text() {
        true => as_text(limit).map(|(day, format)| ((value, format), day))?,
        false => (as_text(value)?, limit),
    };
    let is_daily = Format::of_function("date_format", format)?.unit() == Unit::Day;
    (is_daily && tree[text].ty.is_text() && tree[day].ty == Type::Date).then_some(())?;
    let date_column = |id: ExprId, format: &str| DateColumn {
        name: site.text(id).into(),
        ty: tree[id].ty.clone(),
        format: format.into(),
    };
    let columns = match column(tree, text) {
        Some(_) if text == value => return None,
        Some(only) => vec![date_column(only, format)],
        None => joined_columns(tree, text)?
            .into_iter()
            .zip(["%Y", "%m", "%d"])
            .map(|(id, it)| date_column(id, it))
            .collect(),
    };
    Some(Freed {
        columns: columns
            .iter()
            .map(|it| &*it.name)
            .collect::<Vec<_>>()
            .join("`, `"),
        text: date_columns::compare(site.cx, &columns, comparison, day)?,
        assumption: Some(format!(
            "if the date is always spelt as {}",
            syntax::quote_string(format)
        )),
    })
}

/// The three columns that an expression strings together, with nothing but fixed text between them.
fn joined_columns(tree: &Tree, root: ExprId) -> Option<[ExprId; 3]> {
    let mut columns = Vec::new();
    for (id, expr) in tree.descendants(root) {
        match &expr.kind {
            ExprKind::Column(_) => columns.push(id),
            ExprKind::Call(call) if matches!(&*call.name, "concat" | "concat_ws") => {}
            ExprKind::Literal(_) | ExprKind::Cast(_) | ExprKind::Special(Special::Format) => {}
            _ => return None,
        }
    }
    columns.try_into().ok()
}
