//! Arithmetic with a constant moves from the column to the other side.

use catalog::Type;
use logic::calendar::{self, SECOND, Unit};
use logic::{Value, fixed_value, limits};
use semantics::Safety;
use semantics::tree::{Arithmetic, Comparison, ExprId, ExprKind};

use super::test::{Form, Test, column, is_zoned};
use super::{Restatement, Site};

pub(super) fn restate(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    if calendar::step(&site.cx.tree[test.value].ty).is_some() {
        shifted_time(site, test)
    } else {
        linear(site, test)
    }
}

fn title(site: Site<'_, '_>, column: ExprId) -> String {
    format!("Move the arithmetic off `{}`", site.name(column))
}

/// Months are left alone: several days can move to the same one.
fn shifted_time(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let tree = site.cx.tree;
    let expr = &tree[tree.written(test.value)];
    let compared_as = &tree[test.value].ty;
    let number = |id: ExprId| fixed_value(tree, id)?.as_exact();
    let (time, shift) = match (&expr.kind, &expr.operands[..]) {
        (ExprKind::Arithmetic(operator), &[time, interval])
            if tree[interval].ty == Type::IntervalDayToSecond =>
        {
            (
                time,
                number(interval)?
                    * (SECOND / 1000)
                    * if *operator == Arithmetic::Subtract {
                        -1
                    } else {
                        1
                    },
            )
        }
        (ExprKind::Call(call), &[unit, count, time]) if call.name == "date_add" => {
            let unit = Unit::from_name(fixed_value(tree, unit)?.as_text()?)
                .filter(|unit| *unit <= Unit::Week)?;
            (
                time,
                unit.add(
                    0,
                    number(count).filter(|count| i32::try_from(*count).is_ok())?,
                )?,
            )
        }
        _ => return None,
    };
    let time = site
        .time_column(time)
        .filter(|_| is_zoned(compared_as) == is_zoned(&expr.ty))?;
    let ty = &tree[time].ty;
    let moved = |value: &Value| {
        site.time_literal(
            value
                .as_exact()?
                .checked_mul(calendar::scale(compared_as)?)?
                - shift,
            ty,
        )
    };
    let constants = test
        .constants()
        .into_iter()
        .map(moved)
        .collect::<Option<Vec<_>>>()?;
    let text = test
        .with(site, time, &constants)
        .filter(|_| calendar::step(ty).is_some_and(|step| shift % step == 0))?;
    Some(Restatement {
        title: title(site, time),
        text,
        safety: Safety::Safe,
    })
}

fn scale(ty: &Type) -> Option<u32> {
    ty.as_decimal().map(|(_, scale)| scale.into())
}

/// The value is `factor * column + offset`, in exact numbers.
fn linear(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let tree = site.cx.tree;
    let expr = &tree[tree.written(test.value)];
    let digits = scale(&tree[test.value].ty)?;
    // Offsets and constants count in the last digit of the comparison.
    let rescaled = |number: i128, ty: &Type| {
        number.checked_mul(10_i128.checked_pow(digits.checked_sub(scale(ty)?)?)?)
    };
    let (number, factor, offset) = match (&expr.kind, &expr.operands[..]) {
        (ExprKind::Negate, &[number]) => (number, -1, 0),
        (ExprKind::Arithmetic(operator), &[left, right]) => {
            let is_column_first = column(tree, left).is_some();
            let (number, other) = if is_column_first {
                (left, right)
            } else {
                (right, left)
            };
            let amount = fixed_value(tree, other)?.as_exact()?;
            match operator {
                Arithmetic::Add => (number, 1, rescaled(amount, &tree[other].ty)?),
                Arithmetic::Subtract if is_column_first => {
                    (number, 1, -rescaled(amount, &tree[other].ty)?)
                }
                Arithmetic::Subtract => (number, -1, rescaled(amount, &tree[other].ty)?),
                Arithmetic::Multiply if amount != 0 && scale(&tree[other].ty)? == 0 => {
                    (number, amount, 0)
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    let number = column(tree, number)?;
    let ty = &tree[number].ty;
    let (step, (least, most)) = (rescaled(factor, ty)?, limits(ty)?);
    let form = match &test.form {
        Form::Compare(comparison, value) if factor < 0 => {
            Form::Compare(comparison.flipped(), value.clone())
        }
        Form::Between(low, high) if factor < 0 => Form::Between(high.clone(), low.clone()),
        other => other.clone(),
    };
    let test = Test { form, ..*test };
    let solved = |(index, value): (usize, &Value)| {
        let dividend = value
            .as_exact()?
            .checked_sub(offset)?
            .checked_mul(step.signum())?;
        let floor = dividend.div_euclid(step.abs());
        let is_exact = dividend % step == 0;
        let rounds_up = match test.form {
            _ if is_exact => false,
            _ if test.is_equality() => return None,
            Form::Compare(comparison, _) => {
                matches!(comparison, Comparison::Less | Comparison::GreaterOrEqual)
            }
            _ => index == 0,
        };
        let solution = floor + i128::from(rounds_up);
        (least < solution && solution <= most)
            .then(|| decimal_text(solution, scale(ty).unwrap_or(0)))
    };
    let constants = test
        .constants()
        .into_iter()
        .enumerate()
        .map(solved)
        .collect::<Option<Vec<_>>>()?;

    let (lowest, highest) = limits(&expr.ty)?;
    let unit = rescaled(1, &expr.ty)?;
    let fits = |end: i128| {
        end.checked_mul(step)
            .and_then(|it| it.checked_add(offset))
            .is_some_and(|it| (lowest..=highest).contains(&(it / unit)))
    };
    let (title, safety) = match fits(least) && fits(most) {
        true => (title(site, number), Safety::Safe),
        false => (
            format!("{}, which no longer fails on overflow", title(site, number)),
            Safety::Unsafe,
        ),
    };
    Some(Restatement {
        title,
        text: test.with(site, number, &constants)?,
        safety,
    })
}

fn decimal_text(unscaled: i128, scale: u32) -> String {
    let unit = 10_u128.pow(scale);
    let sign = if unscaled < 0 { "-" } else { "" };
    let width = scale as usize;
    match (
        unscaled.unsigned_abs() / unit,
        unscaled.unsigned_abs() % unit,
    ) {
        // Without a point, a number must fit a bigint.
        (whole, 0) if i64::try_from(whole).is_ok() => format!("{sign}{whole}"),
        (whole, 0) => format!("DECIMAL '{sign}{whole}'"),
        (whole, fraction) => format!("{sign}{whole}.{fraction:0width$}"),
    }
}
