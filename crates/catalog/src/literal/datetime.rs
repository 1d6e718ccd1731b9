//! Date, time and timestamp literals.

use super::{Fault, Fields, Literal, Value, Zone};
use crate::{MAX_TIME_PRECISION, Type};

const PICOS_PER_SECOND: u64 = 1_000_000_000_000;
const SECONDS_PER_DAY: i64 = 86_400;

/// A day of the Gregorian calendar. Trino's years go far beyond the ±9999 of `jiff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    pub year: i32,
    pub month: u8,
    pub day: u8,
}

impl Date {
    /// The calendar repeats every 400 years, so this is the same day in the years 2000 to 2399.
    fn in_current_cycle(self) -> Option<jiff::civil::Date> {
        jiff::civil::Date::new(
            2000 + self.year.rem_euclid(400) as i16,
            self.month as i8,
            self.day as i8,
        )
        .ok()
    }

    /// Days since 1970-01-01, or `None` if there is no such day.
    pub fn days(self) -> Option<i64> {
        const DAYS_PER_CYCLE: i64 = 146_097;
        let since_epoch = self
            .in_current_cycle()?
            .duration_since(jiff::civil::date(1970, 1, 1));
        Some(
            since_epoch.as_secs() / SECONDS_PER_DAY
                + i64::from(self.year.div_euclid(400) - 5) * DAYS_PER_CYCLE,
        )
    }

    fn checked_days(self) -> Result<i64, Fault> {
        self.days()
            .ok_or_else(|| match (Date { day: 1, ..self }).in_current_cycle() {
                Some(first) => format!(
                    "{}-{:02} has days 1 to {}",
                    self.year,
                    self.month,
                    first.days_in_month()
                )
                .into(),
                None => format!("there is no month {}", self.month).into(),
            })
    }
}

/// The wall-clock reading as written, and its zone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timestamp {
    pub date: Date,
    /// The date as days since 1970-01-01.
    pub days: i64,
    pub picos_of_day: u64,
    pub zone: Option<Zone>,
}

#[derive(Default)]
struct Clock<'a> {
    hour: u8,
    minute: u8,
    second: u8,
    fraction: &'a str,
}

impl<'a> Clock<'a> {
    fn read(fields: &mut Fields<'a>) -> Option<Clock<'a>> {
        let mut clock = Clock {
            hour: fields.digits(2)?.parse().ok()?,
            minute: fields.after(':')?,
            ..Clock::default()
        };
        if let Some(second) = fields.after(':') {
            clock.second = second;
            clock.fraction = fields
                .attempt(|fields| fields.eat('.').then(|| fields.digits(usize::MAX))?)
                .unwrap_or("");
        }
        Some(clock)
    }

    fn precision(&self) -> Result<u8, Fault> {
        u8::try_from(self.fraction.len())
            .ok()
            .filter(|digits| *digits <= MAX_TIME_PRECISION)
            .ok_or_else(|| Fault {
                code: "numeric-value-out-of-range",
                cause: format!("seconds have at most {MAX_TIME_PRECISION} digits after the point"),
            })
    }

    fn picos_of_day(&self) -> Result<u64, Fault> {
        let unit = 10_u64.pow((MAX_TIME_PRECISION - self.precision()?).into());
        let mut seconds = 0;
        for (name, value, count) in [
            ("hours", self.hour, 24),
            ("minutes", self.minute, 60),
            ("seconds", self.second, 60),
        ] {
            if value >= count {
                return Err(format!("{name} run from 0 to {}", count - 1).into());
            }
            seconds = seconds * u64::from(count) + u64::from(value);
        }
        Ok(seconds * PICOS_PER_SECOND + self.fraction.parse().unwrap_or(0) * unit)
    }
}

fn read_date(fields: &mut Fields, least_year_digits: usize) -> Option<Date> {
    let sign = if fields.is_negative() { -1 } else { 1 };
    let year: i32 = fields
        .digits(usize::MAX)
        .filter(|digits| digits.len() >= least_year_digits)?
        .parse()
        .ok()?;
    Some(Date {
        year: sign * year,
        month: fields.after('-')?,
        day: fields.after('-')?,
    })
}

fn skip_spaces(text: &str) -> &str {
    text.trim_start_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r'])
}

pub(super) fn date(text: &str) -> Result<Value, Fault> {
    let mut fields =
        Fields(text.trim_matches(|c: char| c.is_whitespace() || ('\x1c'..='\x1f').contains(&c)));
    let date = read_date(&mut fields, 1).ok_or("write it as YYYY-MM-DD")?;
    match fields.0.as_bytes() {
        [] => i32::try_from(date.checked_days()?)
            .map(Value::Days)
            .map_err(|_| "the year is out of range".into()),
        [b' ' | b'T', b'0'..=b'9', ..] => Err("a date has no time of day; use TIMESTAMP".into()),
        _ => Err("write it as YYYY-MM-DD".into()),
    }
}

pub(super) fn time(text: &str) -> Result<Literal, Fault> {
    const FORM: &str = "write it as HH:MM:SS, with an offset such as +01:00 if it needs one";
    let mut fields = Fields(text);
    let clock = Clock::read(&mut fields).ok_or(FORM)?;
    let offset = match *skip_spaces(fields.0).as_bytes() {
        [] => None,
        [sign @ (b'+' | b'-'), a, b, b':', c, d] if [a, b, c, d].iter().all(u8::is_ascii_digit) => {
            let pair = |tens: u8, ones: u8| i16::from((tens - b'0') * 10 + (ones - b'0'));
            Some((if sign == b'-' { -1 } else { 1 }, pair(a, b), pair(c, d)))
        }
        _ => return Err(FORM.into()),
    };
    let ty = Type::Time {
        precision: clock.precision()?,
        zoned: offset.is_some(),
    };
    if offset.is_some_and(|(_, hours, minutes)| minutes > 59 || hours * 60 + minutes > 14 * 60) {
        return Err("offsets run from -14:00 to +14:00".into());
    }
    let offset_minutes = offset.map(|(sign, hours, minutes)| sign * (hours * 60 + minutes));
    Ok(Literal {
        ty,
        value: Value::Time {
            picos_of_day: clock.picos_of_day()?,
            offset_minutes,
        },
    })
}

pub(super) fn timestamp(text: &str) -> Result<Literal, Fault> {
    const FORM: &str = "write it as YYYY-MM-DD HH:MM:SS, with a zone after that if it needs one";
    let mut fields = Fields(text);
    let date = read_date(&mut fields, 4).ok_or(FORM)?;
    if !fields.0.is_empty() && !fields.eat(' ') {
        return Err(if fields.eat('T') {
            "put a space, not T, before the time"
        } else {
            FORM
        }
        .into());
    }
    let clock = fields.attempt(Clock::read).unwrap_or_default();
    let zone_name = Some(skip_spaces(fields.0)).filter(|name| !name.is_empty());
    let ty = Type::Timestamp {
        precision: clock.precision()?,
        zoned: zone_name.is_some(),
    };
    let days = date.checked_days()?;
    let picos_of_day = clock.picos_of_day()?;
    if zone_name.is_some_and(|name| {
        name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ','))
    }) {
        return Err(FORM.into());
    }
    let second_of_day = (picos_of_day / PICOS_PER_SECOND) as i64;
    let zone = zone_name
        .map(|name| Zone::at(name, date, second_of_day))
        .transpose()?;
    // Trino counts microseconds in 64 bits; with a zone, milliseconds in 52 bits, or in 64 for a finer precision.
    let limit = match &zone {
        None => i64::MAX / 1_000_000 + 1,
        Some(_) if clock.fraction.len() <= 3 => (1 << 51) / 1000 + SECONDS_PER_DAY,
        Some(_) => i64::MAX,
    };
    if (days * SECONDS_PER_DAY + second_of_day).abs() > limit {
        return Err("the year is out of range".into());
    }
    Ok(Literal {
        ty,
        value: Value::Timestamp(Timestamp {
            date,
            days,
            picos_of_day,
            zone,
        }),
    })
}
