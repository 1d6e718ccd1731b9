//! Interval literals.

pub use syntax::ast::IntervalUnit as IntervalField;

use super::{Fault, Fields, Literal, LiteralError, Value};
use crate::Type;

struct FieldFormat {
    name: &'static str,
    /// What comes before it when it is not the first field.
    separator: char,
    example: &'static str,
    /// In months or milliseconds.
    unit: i64,
}

/// Indexed by [`IntervalField`].
const FORMATS: [FieldFormat; 6] = [
    FieldFormat {
        name: "YEAR",
        separator: ' ',
        example: "1",
        unit: 12,
    },
    FieldFormat {
        name: "MONTH",
        separator: '-',
        example: "6",
        unit: 1,
    },
    FieldFormat {
        name: "DAY",
        separator: ' ',
        example: "2",
        unit: 86_400_000,
    },
    FieldFormat {
        name: "HOUR",
        separator: ' ',
        example: "12",
        unit: 3_600_000,
    },
    FieldFormat {
        name: "MINUTE",
        separator: ':',
        example: "30",
        unit: 60_000,
    },
    FieldFormat {
        name: "SECOND",
        separator: ':',
        example: "15.5",
        unit: 1_000,
    },
];

/// The type of `INTERVAL [-] 'text' start [TO end]`. `has_precision`: either field has a number in brackets.
pub fn interval(
    text: &str,
    negative: bool,
    start: IntervalField,
    end: Option<IntervalField>,
    has_precision: bool,
) -> Result<Type, LiteralError> {
    interval_value(text, negative, start, end, has_precision).map(|literal| literal.ty)
}

/// [`interval`], with the value.
pub fn interval_value(
    text: &str,
    negative: bool,
    start: IntervalField,
    end: Option<IntervalField>,
    has_precision: bool,
) -> Result<Literal, LiteralError> {
    let in_months = start <= IntervalField::Month;
    let qualifier = || {
        [Some(start), end]
            .iter()
            .flatten()
            .map(|field| FORMATS[*field as usize].name)
            .collect::<Vec<_>>()
            .join(" TO ")
    };
    if end.is_some_and(|end| end <= start || in_months != (end <= IntervalField::Month)) {
        let message = format!(
            "there is no interval {}: use YEAR TO MONTH, or a range within DAY TO SECOND",
            qualifier()
        );
        return Err(LiteralError {
            code: "syntax-error",
            message,
        });
    }
    if has_precision {
        let message = "an interval literal cannot have a precision".into();
        return Err(LiteralError {
            code: "not-supported",
            message,
        });
    }
    let formats = &FORMATS[start as usize..=end.unwrap_or(start) as usize];
    let literal = amount(text, formats)
        .map(|amount| if negative { -amount } else { amount })
        .and_then(|amount| {
            Ok(match in_months {
                true => Literal {
                    ty: Type::IntervalYearToMonth,
                    value: Value::Months(amount.try_into().map_err(|_| TOO_LARGE)?),
                },
                false => Literal {
                    ty: Type::IntervalDayToSecond,
                    value: Value::Millis(amount),
                },
            })
        });
    literal.map_err(|fault| fault.about(text, &format!("INTERVAL {}", qualifier())))
}

const TOO_LARGE: &str = "it is too large";

/// Months or milliseconds. Later fields may be left out, and no field has an upper limit but that of 32 bits.
fn amount(text: &str, formats: &[FieldFormat]) -> Result<i64, Fault> {
    let malformed = || {
        let later: String = formats[1..]
            .iter()
            .map(|format| format!("{}{}", format.separator, format.example))
            .collect();
        Fault::from(format!("write it like '{}{later}'", formats[0].example))
    };
    let mut fields = Fields(text);
    let sign = if fields.eat('-') { -1 } else { 1 };
    let mut total = 0;
    for (index, format) in formats.iter().enumerate() {
        if (index > 0 && !fields.eat(format.separator)) || fields.0.is_empty() {
            break;
        }
        let has_fraction = format.name == "SECOND";
        let lacks_whole =
            has_fraction && matches!(fields.0.as_bytes(), [b'.' | b',', b'0'..=b'9', ..]);
        let is_negative = fields.is_negative();
        let whole = if lacks_whole {
            "0"
        } else {
            fields.digits(usize::MAX).ok_or_else(malformed)?
        };
        let mut amount = i64::from(whole.parse::<i32>().map_err(|_| TOO_LARGE)?) * format.unit;
        if has_fraction && (fields.eat('.') || fields.eat(',')) {
            let fraction = fields.digits(usize::MAX).unwrap_or("").bytes();
            amount += fraction
                .zip([100, 10, 1])
                .map(|(digit, millis)| i64::from(digit - b'0') * millis)
                .sum::<i64>();
        }
        if is_negative && amount != 0 {
            return Err("only the whole interval can be negative".into());
        }
        total += amount;
    }
    if fields.0.is_empty() {
        Ok(sign * total)
    } else {
        Err(malformed())
    }
}
