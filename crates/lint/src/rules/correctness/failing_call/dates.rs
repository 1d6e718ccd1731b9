//! Whether a string may be read as a date, in ISO's format or in one that a pattern gives.

use logic::calendar;

/// A year with more digits overflows.
const MOST_YEAR_DIGITS: usize = 7;

/// A part of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Year,
    Month,
    Day,
    /// Other digits, or several numbers with nothing between them.
    Digits,
    /// The name of a month or a day, or AM or PM.
    Word,
    Literal(char),
    /// What follows is not judged.
    Other,
}

impl Field {
    fn is_numeric(self) -> bool {
        matches!(
            self,
            Field::Year | Field::Month | Field::Day | Field::Digits
        )
    }
}

pub(super) fn may_be_iso_date(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let parts: Vec<&str> = unsigned.split('-').collect();
    let is_number = |part: &str| !part.is_empty() && part.chars().all(|it| it.is_ascii_digit());
    if !is_number(parts[0]) || parts[0].trim_start_matches('0').len() > MOST_YEAR_DIGITS {
        return false;
    }
    match parts[1..] {
        [] => true,
        [week, ..] if week.starts_with(['W', 'w']) => true,
        [month_or_day] => is_number(month_or_day),
        [_, _] => may_match(unsigned, &mysql_fields("%Y-%m-%d")),
        _ => false,
    }
}

pub(super) fn may_be_iso_timestamp(text: &str) -> bool {
    let date = text.split(['T', 't']).next().unwrap_or_default();
    let has_only_time = date.is_empty() && !text.is_empty();
    !text.contains(' ') && (has_only_time || may_be_iso_date(date))
}

pub(super) fn may_match_mysql(text: &str, format: &str) -> bool {
    may_match(text, &mysql_fields(format))
}

pub(super) fn may_match_joda(text: &str, format: &str) -> bool {
    may_match(text, &joda_fields(format))
}

fn mysql_fields(format: &str) -> Vec<Field> {
    let mut characters = format.chars();
    let next_field = || {
        Some(match characters.next()? {
            '%' => match characters.next() {
                Some('Y') => Field::Year,
                Some('m' | 'c') => Field::Month,
                Some('d' | 'e') => Field::Day,
                Some('y' | 'H' | 'h' | 'I' | 'k' | 'l' | 'i' | 's' | 'S' | 'f' | 'j') => {
                    Field::Digits
                }
                Some('a' | 'b' | 'M' | 'W' | 'p') => Field::Word,
                _ => Field::Other,
            },
            other => Field::Literal(other),
        })
    };
    std::iter::from_fn(next_field).collect()
}

fn joda_fields(format: &str) -> Vec<Field> {
    let letters: Vec<char> = format.chars().collect();
    let mut fields = Vec::new();
    let mut is_quoted = false;
    for run in letters.chunk_by(|a, b| a == b) {
        match (run[0], run.len()) {
            ('\'', 1) => is_quoted = !is_quoted,
            ('\'', _) => fields.push(Field::Other),
            (letter, _) if is_quoted || !letter.is_ascii_alphabetic() => {
                fields.extend(run.iter().copied().map(Field::Literal))
            }
            ('y', 4) => fields.push(Field::Year),
            ('M', 1 | 2) => fields.push(Field::Month),
            ('d', 1 | 2) => fields.push(Field::Day),
            ('M' | 'E' | 'a', _) => fields.push(Field::Word),
            ('y' | 'Y' | 'H' | 'h' | 'm' | 's' | 'S' | 'D', _) => fields.push(Field::Digits),
            _ => fields.push(Field::Other),
        }
    }
    fields
}

fn may_match(text: &str, fields: &[Field]) -> bool {
    let mut rest = text;
    // A leap year and a long month let most days through.
    let mut year = 2000;
    let mut month = 1;
    let mut day = 1;
    let mut groups = fields
        .chunk_by(|a, b| a.is_numeric() && b.is_numeric())
        .peekable();
    while let Some(group) = groups.next() {
        let field = if group.len() == 1 {
            group[0]
        } else {
            Field::Digits
        };
        let is_part = |it: char| {
            if field == Field::Word {
                it.is_alphabetic()
            } else {
                it.is_ascii_digit()
            }
        };
        // Where the next part looks like this one, the border between them is not plain.
        let runs_on = match groups.peek().map(|it| it[0]) {
            Some(Field::Literal(next)) => is_part(next),
            next => next == Some(Field::Other) || next == Some(field),
        };
        match field {
            Field::Literal(wanted) => {
                match rest.strip_prefix(|it: char| it.to_lowercase().eq(wanted.to_lowercase())) {
                    Some(after) => rest = after,
                    None => return false,
                }
            }
            Field::Other => return true,
            _ if runs_on => return true,
            _ => {
                let unsigned = rest
                    .strip_prefix(['-', '+'])
                    .filter(|_| matches!(field, Field::Year | Field::Digits))
                    .unwrap_or(rest);
                rest = unsigned.trim_start_matches(is_part);
                let part = &unsigned[..unsigned.len() - rest.len()];
                match (field, part.parse()) {
                    _ if part.is_empty() => return false,
                    (Field::Month | Field::Day, _) if part.len() > 2 => return false,
                    (Field::Year, Ok(number @ 1..=9999)) => year = number,
                    (Field::Month, Ok(number)) => month = number,
                    (Field::Day, Ok(number)) => day = number,
                    _ => {}
                }
            }
        }
    }
    rest.is_empty() && calendar::midnight(year, month, day).is_some()
}
