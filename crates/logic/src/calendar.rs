//! Calendar periods. A moment is picoseconds since 1970, and years beyond ±9999 give `None`.

use catalog::Type;
use jiff::{Span, civil};

pub const SECOND: i128 = 1_000_000_000_000;
pub const DAY: i128 = 86_400 * SECOND;

const EPOCH: civil::Date = civil::date(1970, 1, 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

enum Length {
    Picos(i128),
    Months(i128),
}

impl Unit {
    pub fn from_name(name: &str) -> Option<Unit> {
        use Unit::*;
        let units = [Second, Minute, Hour, Day, Week, Month, Quarter, Year];
        let names = [
            "second", "minute", "hour", "day", "week", "month", "quarter", "year",
        ];
        Some(units[names.iter().position(|it| it.eq_ignore_ascii_case(name))?])
    }

    fn length(self) -> Length {
        match self {
            Unit::Second => Length::Picos(SECOND),
            Unit::Minute => Length::Picos(60 * SECOND),
            Unit::Hour => Length::Picos(3600 * SECOND),
            Unit::Day => Length::Picos(DAY),
            Unit::Week => Length::Picos(7 * DAY),
            Unit::Month => Length::Months(1),
            Unit::Quarter => Length::Months(3),
            Unit::Year => Length::Months(12),
        }
    }

    /// The start of the period that holds a moment.
    pub fn floor(self, moment: i128) -> Option<i128> {
        const A_MONDAY: i128 = 4 * DAY;
        match self.length() {
            Length::Picos(length) => Some(moment - (moment - A_MONDAY).rem_euclid(length)),
            Length::Months(months) => {
                let date = date(moment.div_euclid(DAY))?;
                midnight(
                    date.year().into(),
                    (i128::from(date.month()) - 1) / months * months + 1,
                    1,
                )
            }
        }
    }

    pub fn add(self, moment: i128, count: i128) -> Option<i128> {
        match self.length() {
            Length::Picos(length) => moment.checked_add(length.checked_mul(count)?),
            Length::Months(months) => {
                let span = Span::new()
                    .try_months(i64::try_from(count.checked_mul(months)?).ok()?)
                    .ok()?;
                Some(
                    start_of(date(moment.div_euclid(DAY))?.checked_add(span).ok()?)
                        + moment.rem_euclid(DAY),
                )
            }
        }
    }
}

pub fn date(days: i128) -> Option<civil::Date> {
    EPOCH
        .checked_add(Span::new().try_days(i64::try_from(days).ok()?).ok()?)
        .ok()
}

fn start_of(date: civil::Date) -> i128 {
    i128::from(date.duration_since(EPOCH).as_secs()) * SECOND
}

pub fn midnight(year: i128, month: i128, day: i128) -> Option<i128> {
    civil::Date::new(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    )
    .ok()
    .map(start_of)
}

/// `YYYY-MM-DD`, for the years that have four digits.
pub fn date_text(days: i128) -> Option<String> {
    date(days)
        .filter(|date| date.year() >= 1000)
        .map(|date| date.to_string())
}

/// The time between one value of a date or timestamp type and the next.
pub fn step(ty: &Type) -> Option<i128> {
    match ty {
        Type::Date => Some(DAY),
        Type::Timestamp { precision, .. } => Some(10_i128.pow(12 - u32::from(*precision))),
        _ => None,
    }
}

/// The picoseconds in 1 of a date's or timestamp's [`Value::Exact`](super::value::Value::Exact).
pub fn scale(ty: &Type) -> Option<i128> {
    step(ty).map(|_| if *ty == Type::Date { DAY } else { 1 })
}

/// A format that writes the fields of a time from the year down, each at a fixed width.
pub struct Format(Vec<Piece>);

enum Piece {
    /// An index into [`FIELDS`].
    Field(usize),
    Text(char),
}

/// Each field's unit and width, as `date_format` and `format_datetime` spell it.
const FIELDS: [(Unit, usize, [&str; 2]); 6] = [
    (Unit::Year, 4, ["%Y", "yyyy"]),
    (Unit::Month, 2, ["%m", "MM"]),
    (Unit::Day, 2, ["%d", "dd"]),
    (Unit::Hour, 2, ["%H", "HH"]),
    (Unit::Minute, 2, ["%i", "mm"]),
    (Unit::Second, 2, ["%s", "ss"]),
];

impl Format {
    /// `None` for any other function, or any other kind of format.
    pub fn of_function(function: &str, mut pattern: &str) -> Option<Format> {
        let dialect = match function {
            "date_format" | "date_parse" => 0,
            "format_datetime" => 1,
            _ => return None,
        };
        let mut pieces = Vec::new();
        let mut fields = 0;
        while let Some(first) = pattern.chars().next() {
            if let Some(rest) = FIELDS
                .get(fields)
                .and_then(|field| pattern.strip_prefix(field.2[dialect]))
            {
                pieces.push(Piece::Field(fields));
                (pattern, fields) = (rest, fields + 1);
            } else if matches!(first, '-' | '/' | ':' | ' ' | '.' | '_') && fields > 0 {
                pieces.push(Piece::Text(first));
                pattern = &pattern[1..];
            } else {
                return None;
            }
        }
        (fields > 0).then_some(Format(pieces))
    }

    /// The finest field that it writes.
    pub fn unit(&self) -> Unit {
        let units = self.0.iter().filter_map(|piece| {
            if let Piece::Field(it) = piece {
                Some(FIELDS[*it].0)
            } else {
                None
            }
        });
        units.min().unwrap_or(Unit::Year)
    }

    pub fn write(&self, moment: i128) -> Option<String> {
        let date = date(moment.div_euclid(DAY)).filter(|date| date.year() >= 1000)?;
        let seconds = moment.rem_euclid(DAY) / SECOND;
        let fields = [
            date.year().into(),
            date.month().into(),
            date.day().into(),
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60,
        ];
        let write = |piece: &Piece| match piece {
            Piece::Field(index) => format!("{:02}", fields[*index]),
            Piece::Text(character) => character.to_string(),
        };
        Some(self.0.iter().map(write).collect())
    }

    /// The first moment that is written exactly so.
    pub fn read(&self, text: &str) -> Option<i128> {
        let mut fields = [0, 1, 1, 0, 0, 0];
        let mut offset = 0;
        for piece in &self.0 {
            offset += match *piece {
                Piece::Field(index) => {
                    fields[index] = text.get(offset..offset + FIELDS[index].1)?.parse().ok()?;
                    FIELDS[index].1
                }
                Piece::Text(_) => 1,
            };
        }
        let [year, month, day, hour, minute, second] = fields;
        let moment = midnight(year, month, day)? + ((hour * 60 + minute) * 60 + second) * SECOND;
        (self.write(moment)? == text).then_some(moment)
    }
}

/// What `date_format` or `format_datetime` gives. `None` unless the pattern has only numbers and punctuation.
pub fn formatted(function: &str, pattern: &str, moment: i128) -> Option<String> {
    /// MySQL's and Joda's spelling of a field, and that of `strftime`. A longer one comes before its start.
    const SPECIFIERS: [(&str, &str, &str); 10] = [
        ("%Y", "yyyy", "%Y"),
        ("%y", "yy", "%y"),
        ("%m", "MM", "%m"),
        ("%c", "M", "%-m"),
        ("%d", "dd", "%d"),
        ("%e", "d", "%-d"),
        ("%H", "HH", "%H"),
        ("%k", "H", "%-H"),
        ("%i", "mm", "%M"),
        ("%s", "ss", "%S"),
    ];
    let is_joda = function == "format_datetime";
    let mut rest = pattern;
    let mut translated = String::new();
    while let Some(first) = rest.chars().next() {
        let field = SPECIFIERS.iter().find_map(|(mysql, joda, ours)| {
            let after = rest.strip_prefix(if is_joda { joda } else { mysql })?;
            // One more of the same letter asks Joda for another form, such as a month's name.
            (!is_joda || !after.starts_with(first)).then_some((after, *ours))
        });
        if let Some((after, ours)) = field {
            translated += ours;
            rest = after;
        } else if "-/:._ ".contains(first) || first.is_ascii_digit() {
            translated.push(first);
            rest = &rest[1..];
        } else {
            return None;
        }
    }
    let midnight = date(moment.div_euclid(DAY))
        .filter(|date| date.year() >= 1000)?
        .at(0, 0, 0, 0);
    let since_midnight = jiff::SignedDuration::from_secs((moment.rem_euclid(DAY) / SECOND) as i64);
    jiff::fmt::strtime::format(translated, midnight.checked_add(since_midnight).ok()?).ok()
}

/// A moment of a day, counted from 1970, that starts no hour, minute or second. A query almost never runs at one that does.
pub fn typical_moment(day: i64) -> i128 {
    const EARLY_AFTERNOON_IN_MILLISECONDS: i128 = 49_643_123;
    i128::from(day) * DAY + EARLY_AFTERNOON_IN_MILLISECONDS * (SECOND / 1000)
}
