//! Computes an operation on constants. Only what tends to bound a filter is computed: the rest stays opaque.

use crate::constant::holds;
use catalog::Type;
use semantics::tree::{Arithmetic, Comparison};

use crate::calendar::{self, DAY, Format, SECOND, Unit};
use crate::term::{Op, Term};
use crate::value::{Value, limits};

pub(crate) fn evaluate(term: &Term) -> Option<Value> {
    let values: Vec<&Value> = term
        .args
        .iter()
        .map(Term::as_constant)
        .collect::<Option<_>>()?;
    let truth = |value: bool| Value::Exact(value.into());
    match (&term.op, &values[..]) {
        (Op::Cast, [value]) => value.cast(&term.args[0].ty, &term.ty),
        (Op::Try, [value]) => Some((*value).clone()),
        (Op::IsNull, [value]) => Some(truth(**value == Value::Null)),
        (Op::Not, [value]) => Some(truth(value.as_exact()? == 0)),
        (Op::Compare(comparison), [left, right]) => compare(*comparison, left, right).map(truth),
        (Op::In, [value, items @ ..]) => {
            let hits = items
                .iter()
                .map(|item| compare(Comparison::Equal, value, item))
                .collect::<Option<Vec<_>>>()?;
            let miss = if items.contains(&&Value::Null) {
                Value::Null
            } else {
                truth(false)
            };
            Some(if hits.contains(&true) {
                truth(true)
            } else {
                miss
            })
        }
        (Op::NullIf, [value, other]) => Some(if compare(Comparison::Equal, value, other)? {
            Value::Null
        } else {
            (*value).clone()
        }),
        (Op::Like, [Value::Text(value), Value::Text(pattern)])
            if matches!(term.args[0].ty, Type::Varchar(_)) =>
        {
            let prefix = pattern
                .strip_suffix('%')
                .filter(|it| !it.contains(['%', '_']))?;
            Some(truth(value.starts_with(prefix)))
        }
        (Op::Negate, [Value::Exact(value)]) => {
            let fits = limits(&term.ty).is_none_or(|(_, most)| -value <= most);
            fits.then_some(Value::Exact(-value))
        }
        (Op::Negate, [value]) => Value::float(-value.as_float()?),
        (Op::Arithmetic(operator), _) => {
            arithmetic(*operator, &term.args[0], &term.args[1], &term.ty)
        }
        (Op::Call(name), _) => call(name, &term.args, &term.ty),
        _ => None,
    }
}

fn compare(comparison: Comparison, left: &Value, right: &Value) -> Option<bool> {
    if left != right
        && [left, right]
            .iter()
            .any(|value| matches!(value, Value::Opaque(_)))
    {
        return None;
    }
    Some(holds(
        comparison,
        left.comparable().cmp(&right.comparable()),
    ))
}

fn exact(term: &Term) -> Option<i128> {
    term.as_constant()?.as_exact()
}

fn text(term: &Term) -> Option<&str> {
    term.as_constant()?.as_text()
}

fn moment(term: &Term) -> Option<i128> {
    exact(term)?.checked_mul(calendar::scale(&term.ty)?)
}

fn at_moment(moment: i128, ty: &Type) -> Option<Value> {
    // Leaves room for the arithmetic on periods.
    const FAR: i128 = i32::MAX as i128 * DAY;
    (moment.abs() < FAR && moment % calendar::step(ty)? == 0)
        .then_some(Value::Exact(moment / calendar::scale(ty)?))
}

fn arithmetic(operator: Arithmetic, left: &Term, right: &Term, ty: &Type) -> Option<Value> {
    use Arithmetic::*;
    if calendar::step(ty).is_some() {
        let (time, interval) = if left.ty.is_interval() {
            (right, left)
        } else {
            (left, right)
        };
        let amount = if operator == Subtract {
            -exact(interval)?
        } else {
            exact(interval)?
        };
        let moved = match interval.ty {
            Type::IntervalYearToMonth => Unit::Month.add(moment(time)?, amount)?,
            _ => moment(time)?.checked_add(amount.checked_mul(SECOND / 1000)?)?,
        };
        return at_moment(moved, ty);
    }
    if *ty == Type::Double {
        let a = left.as_constant()?.as_float()?;
        let b = right.as_constant()?.as_float()?;
        return Value::float(match operator {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            Divide => a / b,
            Modulus => a % b,
        });
    }
    let scale = |ty: &Type| {
        if ty.is_interval() {
            Some(0)
        } else {
            ty.as_decimal().map(|(_, scale)| scale)
        }
    };
    let aligned = |term: &Term| {
        exact(term)?.checked_mul(10_i128.pow(scale(ty)?.checked_sub(scale(&term.ty)?)?.into()))
    };
    let result = match operator {
        Add => aligned(left)?.checked_add(aligned(right)?)?,
        Subtract => aligned(left)?.checked_sub(aligned(right)?)?,
        Multiply if scale(&left.ty)? + scale(&right.ty)? == scale(ty)? => {
            exact(left)?.checked_mul(exact(right)?)?
        }
        Divide if ty.is_integral() => exact(left)?.checked_div(exact(right)?)?,
        Modulus if ty.is_integral() => exact(left)?.checked_rem(exact(right)?)?,
        _ => return None,
    };
    let (least, most) = limits(ty).or(limits(&Type::Bigint))?;
    (least..=most)
        .contains(&result)
        .then_some(Value::Exact(result))
}

fn call(name: &str, args: &[Term], ty: &Type) -> Option<Value> {
    let ascii = |term| text(term).filter(|text| text.is_ascii());
    let date = |term| calendar::date(moment(term)?.div_euclid(DAY));
    let string = |text: &str| Some(Value::Text(text.into()));
    match (name, args) {
        ("date_trunc", [unit, time]) => {
            at_moment(Unit::from_name(text(unit)?)?.floor(moment(time)?)?, ty)
        }
        ("date_add", [unit, count, time]) => at_moment(
            Unit::from_name(text(unit)?)?.add(moment(time)?, exact(count)?)?,
            ty,
        ),
        ("last_day_of_month", [time]) => at_moment(
            Unit::Month.add(Unit::Month.floor(moment(time)?)?, 1)? - DAY,
            ty,
        ),
        ("year", [time]) => Some(Value::Exact(date(time)?.year().into())),
        ("month", [time]) => Some(Value::Exact(date(time)?.month().into())),
        ("day", [time]) => Some(Value::Exact(date(time)?.day().into())),
        ("quarter", [time]) => Some(Value::Exact(((date(time)?.month() + 2) / 3).into())),
        ("week", [time]) => Some(Value::Exact(date(time)?.iso_week_date().week().into())),
        ("day_of_week", [time]) => Some(Value::Exact(
            date(time)?.weekday().to_monday_one_offset().into(),
        )),
        ("day_of_year", [time]) => Some(Value::Exact(date(time)?.day_of_year().into())),
        ("date_diff", [unit, from, to]) => {
            let unit = Unit::from_name(text(unit)?).filter(|it| *it <= Unit::Week)?;
            Some(Value::Exact(
                (moment(to)? - moment(from)?) / unit.add(0, 1)?,
            ))
        }
        ("parse_datetime", [written, format]) => at_moment(
            Format::of_function("format_datetime", text(format)?)?.read(text(written)?)?,
            ty,
        ),
        ("replace", [value, old, new @ ..]) if matches!(ty, Type::Varchar(_)) => {
            let old = text(old).filter(|it| !it.is_empty())?;
            string(&text(value)?.replace(old, new.first().map_or(Some(""), text)?))
        }
        ("substring", [value, start, length @ ..]) if matches!(value.ty, Type::Varchar(_)) => {
            let skipped = usize::try_from(exact(start)? - 1).ok()?;
            let length = length
                .first()
                .map_or(Some(usize::MAX), |it| usize::try_from(exact(it)?).ok())?;
            string(
                &text(value)?
                    .chars()
                    .skip(skipped)
                    .take(length)
                    .collect::<String>(),
            )
        }
        ("lpad", [value, width, padding])
            if text(padding)? == "0" && matches!(value.ty, Type::Varchar(_)) =>
        {
            let width = usize::from(u8::try_from(exact(width)?).ok()?);
            string(&format!("{:0>width$.width$}", text(value)?))
        }
        ("concat_ws", [separator, parts @ ..]) => string(
            &parts
                .iter()
                .map(text)
                .collect::<Option<Vec<_>>>()?
                .join(text(separator)?),
        ),
        ("$Format", [pattern, values @ ..]) => string(&formatted(text(pattern)?, values)?),
        ("date_format" | "format_datetime", [time, format]) => {
            string(&calendar::formatted(name, text(format)?, moment(time)?)?)
        }
        ("date_parse", [written, format]) => at_moment(
            Format::of_function(name, text(format)?)?.read(text(written)?)?,
            ty,
        ),
        ("from_iso8601_date", [written]) => at_moment(
            Format::of_function("date_parse", "%Y-%m-%d")?.read(text(written)?)?,
            ty,
        ),
        ("to_iso8601", [day]) if day.ty == Type::Date => string(&calendar::date_text(exact(day)?)?),
        ("lower", [value]) => string(&ascii(value)?.to_ascii_lowercase()),
        ("upper", [value]) => string(&ascii(value)?.to_ascii_uppercase()),
        ("concat", parts) if matches!(ty, Type::Varchar(_)) => {
            string(&parts.iter().map(text).collect::<Option<String>>()?)
        }
        _ => None,
    }
}

/// What `format` gives, for the specifiers that join the parts of a date.
fn formatted(pattern: &str, values: &[Term]) -> Option<String> {
    let mut pieces = pattern.split('%');
    let mut written = pieces.next()?.to_owned();
    let mut values = values.iter();
    for piece in pieces {
        let value = values.next()?;
        let (specifier, rest) = piece.split_at(piece.find(['s', 'd'])? + 1);
        let number = || exact(value).filter(|_| value.ty.is_integral());
        written += &match specifier {
            "s" if matches!(value.ty, Type::Varchar(_)) => text(value)?.to_owned(),
            "s" | "d" => number()?.to_string(),
            "02d" => format!("{:02}", number()?),
            "04d" => format!("{:04}", number()?),
            _ => return None,
        };
        written += rest;
    }
    Some(written)
}
