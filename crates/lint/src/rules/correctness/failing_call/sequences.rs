//! Calls of `sequence` that cannot reach their end, or give too many values.

use catalog::Type;
use logic::fixed_value;
use semantics::tree::{Expr, ExprId, Tree};

use super::{Failure, MILLISECONDS_A_DAY};

const MOST_ENTRIES: i128 = 10_000;
const PICOSECONDS_A_MILLISECOND: i128 = 1_000_000_000;

pub(super) fn failure(tree: &Tree, function: &str, call: &Expr) -> Option<Failure> {
    let ("sequence", &[start, stop, ref step @ ..]) = (function, &call.operands[..]) else {
        return None;
    };
    let exact = |operand: ExprId| fixed_value(tree, operand)?.as_exact();
    let ty = &tree[start].ty;
    let is_timestamp = matches!(ty, Type::Timestamp { zoned: false, .. });
    if !(ty.is_integral() || *ty == Type::Date || is_timestamp) || tree[stop].ty != *ty {
        return None;
    }
    let distance = exact(stop)? - exact(start)?;
    let size = match step.first() {
        None if distance < 0 => -1,
        None => 1,
        Some(&step) => {
            let size = exact(step)?;
            if size == 0 {
                return Some((step, "the step of a sequence cannot be zero".into()));
            }
            if size.signum() * distance.signum() < 0 {
                return Some((
                    step,
                    "this step leads away from the end of the sequence".into(),
                ));
            }
            match tree[step].ty {
                Type::IntervalYearToMonth => return None,
                _ if *ty == Type::Date && size % MILLISECONDS_A_DAY != 0 => {
                    return Some((step, "a sequence of dates steps by whole days".into()));
                }
                _ if *ty == Type::Date => size / MILLISECONDS_A_DAY,
                _ if is_timestamp => size.checked_mul(PICOSECONDS_A_MILLISECOND)?,
                _ => size,
            }
        }
    };
    let entries = distance.checked_div(size)? + 1;
    (entries > MOST_ENTRIES).then(|| {
        (
            stop,
            format!("this sequence has {entries} entries, and the limit is {MOST_ENTRIES}"),
        )
    })
}
