//! Numbers outside the range that a function takes.

use logic::constant::written;
use std::ops::{Bound, RangeBounds};
use std::sync::LazyLock;

use logic::Constant;
use rust_decimal::Decimal;
use semantics::tree::{Expr, ExprId, Tree};

use super::Failure;

struct Range {
    function: &'static str,
    /// How many arguments the call has, and which of them is meant.
    count: usize,
    position: usize,
    bounds: (Bound<Decimal>, Bound<Decimal>),
}

/// Other functions test their bounds in a way that lets NaN through.
const REFUSE_NAN: [&str; 6] = [
    "beta_cdf",
    "inverse_beta_cdf",
    "inverse_normal_cdf",
    "normal_cdf",
    "wilson_interval_lower",
    "wilson_interval_upper",
];

static RANGES: LazyLock<Vec<Range>> = LazyLock::new(|| {
    let lines = include_str!("../../../../data/argument_ranges.txt").lines();
    let entries = lines.filter(|line| !line.starts_with('#'));
    entries
        .map(|line| parse(line).expect("the rule's tests read every line"))
        .collect()
});

fn parse(line: &'static str) -> Option<Range> {
    let (call, interval) = line.split_once(" | ")?;
    let (function, rest) = call.split_once('(')?;
    let list = rest.split(" OVER ").next()?.strip_suffix(')')?;
    let arguments: Vec<&str> = list.split(", ").collect();
    let (low, high) = interval[1..interval.len() - 1].split_once(", ")?;
    let bound = |text: &str, is_included: bool| match text.parse().ok() {
        Some(number) if is_included => Bound::Included(number),
        Some(number) => Bound::Excluded(number),
        None => Bound::Unbounded,
    };
    Some(Range {
        function,
        count: arguments.len(),
        position: arguments.iter().position(|it| *it == "?")?,
        bounds: (
            bound(low, interval.starts_with('[')),
            bound(high, interval.ends_with(']')),
        ),
    })
}

/// Infinity counts as the largest number.
pub(super) fn number(tree: &Tree, operand: ExprId) -> Option<Decimal> {
    if is_call_of(tree, operand, "infinity") {
        return Some(Decimal::MAX);
    }
    match Constant::as_written(tree, operand)? {
        Constant::Number(number) => Some(number),
        _ => None,
    }
}

pub(super) fn is_call_of(tree: &Tree, operand: ExprId, function: &str) -> bool {
    written(tree, operand)
        .as_call()
        .is_some_and(|call| call.name == function)
}

pub(super) fn failure(tree: &Tree, function: &str, call: &Expr) -> Option<Failure> {
    let mut ranges = RANGES
        .iter()
        .filter(|it| it.function == function && it.count == call.operands.len());
    ranges.find_map(|range| {
        let operand = call.operands[range.position];
        if is_call_of(tree, operand, "nan") && REFUSE_NAN.contains(&function) {
            return Some((operand, format!("here `{function}` does not take NaN")));
        }
        let number = number(tree, operand)?;
        // `zero-index` reports this one, and has a fix for it.
        if range.bounds.contains(&number) || function == "split_part" && number.is_zero() {
            return None;
        }
        let wanted = match range.bounds {
            (Bound::Included(low), Bound::Included(high)) => {
                format!("from {} to {}", low.normalize(), high.normalize())
            }
            (Bound::Excluded(low), Bound::Excluded(high)) => {
                format!("above {} and below {}", low.normalize(), high.normalize())
            }
            (Bound::Included(low), _) => format!("of at least {}", low.normalize()),
            (Bound::Excluded(low), _) => format!("above {}", low.normalize()),
            (Bound::Unbounded, _) => return None,
        };
        Some((
            operand,
            format!("here `{function}` takes a number {wanted}"),
        ))
    })
}
