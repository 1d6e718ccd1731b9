use catalog::Type;
use logic::constant::{integer, string, written};
use semantics::tree::{Comparison, Expr, ExprId, ExprKind, Tree};

use crate::Context;

crate::rule! {
    /// A part of a date is compared with a value that it never has.
    ///
    /// ## Why
    /// `day_of_week` runs from 1 for Monday to 7 for Sunday, hours from 0 to 23, and `%m` always gives two digits. The
    /// comparison never matches, so rows are lost without an error.
    ///
    /// ## Example
    /// ```sql
    /// SELECT orderkey FROM orders WHERE day_of_week(orderdate) IN (0, 6)
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT orderkey FROM orders WHERE day_of_week(orderdate) IN (6, 7)
    /// ```
    name: "impossible-date-part", severity: Warning, default: true, check: check,
}

/// The function, MySQL's pattern for the same part, and its least and greatest value.
const PARTS: [(&str, &str, i64, i64); 9] = [
    ("quarter", "", 1, 4),
    ("month", "%m", 1, 12),
    ("week", "%v", 1, 53),
    ("day", "%d", 1, 31),
    ("day_of_week", "", 1, 7),
    ("day_of_year", "", 1, 366),
    ("hour", "%H", 0, 23),
    ("minute", "%i", 0, 59),
    ("second", "%s", 0, 59),
];

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let Some((&part, rest)) = expr.operands.split_first() else {
            continue;
        };
        if written(tree, part).as_call().is_none() {
            continue;
        }
        let values: Vec<ExprId> = match expr.kind {
            ExprKind::Compare(Comparison::Equal | Comparison::NotEqual)
            | ExprKind::InList { .. } => rest.to_vec(),
            ExprKind::SimpleCase => rest.chunks_exact(2).map(|pair| pair[0]).collect(),
            _ => continue,
        };
        for value in values {
            if let Some(message) = mismatch(tree, written(tree, part), value) {
                cx.report(tree[value].span, message);
            }
        }
    }
}

fn mismatch(tree: &Tree, part: &Expr, value: ExprId) -> Option<String> {
    let name = &part.as_call()?.name;
    if name == "date_format" {
        let pattern = string(tree, *part.operands.get(1)?).filter(|it| !it.is_empty())?;
        let &(_, _, least, most) = PARTS.iter().find(|it| it.1 == pattern)?;
        let text = string(tree, value)?;
        let is_possible =
            text.len() == 2 && text.parse().is_ok_and(|it| (least..=most).contains(&it));
        return (!is_possible)
            .then(|| format!("`{pattern}` gives '{least:02}' to '{most:02}', and never '{text}'"));
    }
    let &(_, _, least, most) = PARTS.iter().find(|it| it.0 == name)?;
    // The days and months of an interval have other ranges, and a value of unknown type may be one.
    let may_be_interval = !matches!(
        tree[*part.operands.first()?].ty,
        Type::Date | Type::Timestamp { .. }
    );
    let number =
        integer(tree, value).filter(|_| !may_be_interval || !matches!(&**name, "day" | "month"))?;
    (number < least || number > most)
        .then(|| format!("`{name}` gives {least} to {most}, and never {number}"))
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_numbers_and_text() {
        check_reported(
            &RULE,
            &[
                "SELECT EXTRACT(DOW FROM orderdate) = 0 FROM orders",
                "SELECT CASE month(orderdate) WHEN 0 THEN 1 END FROM orders",
                "SELECT date_format(orderdate, '%m') = '3' FROM orders",
            ],
        );
    }

    #[test]
    fn leaves_values_in_range_and_intervals() {
        check_silent(
            &RULE,
            &[
                "SELECT hour(now()) = 0, day(now() - now()) = 0, date_format(orderdate, '%d') = '31' FROM orders",
            ],
        );
    }
}
