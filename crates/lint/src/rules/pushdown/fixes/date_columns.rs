//! Compares the columns that spell a partition's date with a day.

use catalog::Type;
use logic::calendar;
use logic::fixed_value;
use rewrite::{Fragment, Precedence};
use semantics::tree::{Comparison, ExprId};
use syntax::quote_string;

use crate::Context;

/// One that holds the whole date, or the year, the month or the day of it.
pub(super) struct DateColumn {
    /// As it is to be written.
    pub name: String,
    pub ty: Type,
    /// As for `date_format`.
    pub format: String,
}

/// `columns` go from the year down, and `day` is a date or a timestamp. `None` if their text does not sort as dates do.
pub(super) fn compare(
    cx: &Context<'_>,
    columns: &[DateColumn],
    comparison: Comparison,
    day: ExprId,
) -> Option<Fragment> {
    let strict = match comparison {
        Comparison::Equal => Comparison::Equal,
        Comparison::Less | Comparison::LessOrEqual => Comparison::Less,
        Comparison::Greater | Comparison::GreaterOrEqual => Comparison::Greater,
        _ => return None,
    };
    let test = |column: &DateColumn, comparison: Comparison| {
        let is_unpadded =
            column.ty.is_text() && ["%c", "%e"].iter().any(|it| column.format.contains(it));
        if is_unpadded && comparison.is_ordering() {
            return None;
        }
        let text = format!(
            "{} {} {}",
            column.name,
            comparison.symbol(),
            value(cx, column, day)?
        );
        Some(Fragment::from(text).binding(Precedence::Predicate))
    };
    let (finest, coarser) = columns.split_last()?;
    let mut whole = test(finest, comparison)?;
    for column in coarser.iter().rev() {
        let both = [
            test(column, Comparison::Equal)?,
            whole.at_least(Precedence::And),
        ];
        whole = Fragment::join(both, &cx.keywords(" AND ")).binding(Precedence::And);
        if strict != Comparison::Equal {
            let either = [test(column, strict)?, whole.at_least(Precedence::Not)];
            whole = Fragment::join(either, &cx.keywords(" OR ")).binding(Precedence::Or);
        }
    }
    Some(whole)
}

/// What a column holds on a day.
fn value(cx: &Context<'_>, column: &DateColumn, day: ExprId) -> Option<String> {
    let day = cx.tree.written(day);
    let day_type = &cx.tree[day].ty;
    let scale = calendar::scale(day_type)?;
    let fixed = fixed_value(cx.tree, day).and_then(|it| it.as_exact()?.checked_mul(scale));
    let literal =
        fixed.and_then(|moment| calendar::formatted("date_format", &column.format, moment));
    let written = &cx.text[cx.tree[day].span];
    let formatted = format!("date_format({written}, {})", quote_string(&column.format));
    let cast = |value: &str| {
        format!(
            "{}({value} {} {})",
            cx.keywords("CAST"),
            cx.keywords("AS"),
            column.ty
        )
    };
    Some(match (&column.ty, literal) {
        (Type::Date, Some(text)) => format!("{} '{text}'", cx.keywords("DATE")),
        (Type::Date, None) if *day_type == Type::Date => written.to_owned(),
        (Type::Date, None) => cast(written),
        (Type::Varchar(_), Some(text)) => quote_string(&text),
        (Type::Varchar(_), None) => formatted,
        (ty, Some(text)) if ty.is_integral() => text.parse::<i64>().ok()?.to_string(),
        (ty, None) if ty.is_integral() => cast(&formatted),
        _ => return None,
    })
}
