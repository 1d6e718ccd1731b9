//! Strings that a function cannot read: units, zones, formats, paths and replacements.

use catalog::{Trait, Type};
use logic::constant::string;
use semantics::tree::{Call, Expr, ExprId, Tree};

use super::{Failure, dates};

const TIME_UNITS: [&str; 4] = ["millisecond", "second", "minute", "hour"];
const DATE_UNITS: [&str; 5] = ["day", "week", "month", "quarter", "year"];

pub(super) fn failure(tree: &Tree, call: &Call, expr: &Expr, is_trino: bool) -> Option<Failure> {
    let operands = &expr.operands[..];
    let judge = |operand: ExprId, fault: &dyn Fn(&str) -> Option<String>| {
        Some((operand, fault(string(tree, operand)?)?))
    };
    match (&*call.name, operands) {
        ("date_add" | "date_diff" | "date_trunc", &[unit, .., moment]) => {
            judge(unit, &|text| unit_fault(text, &tree[moment].ty))
        }
        ("at_timezone" | "with_timezone" | "from_unixtime", &[_, zone]) if is_trino => {
            judge(zone, &zone_fault)
        }
        ("json_extract" | "json_extract_scalar" | "json_size", &[_, path]) if is_trino => {
            judge(path, &path_fault)
        }
        // Trino reads the replacement at the first match, and a constant may have none.
        ("regexp_replace", &[text, _, replacement]) if string(tree, text).is_none() => {
            judge(replacement, &replacement_fault)
        }
        (_, &[_, format]) if call.has(Trait::MysqlFormat) => {
            judge(format, &mysql_fault).or_else(|| mismatch(tree, operands, dates::may_match_mysql))
        }
        (_, &[_, format]) if call.has(Trait::JodaFormat) => {
            judge(format, &joda_fault).or_else(|| mismatch(tree, operands, dates::may_match_joda))
        }
        _ => None,
    }
}

fn unit_fault(unit: &str, moment: &Type) -> Option<String> {
    let units = match moment {
        Type::Date => DATE_UNITS.to_vec(),
        Type::Time { .. } => TIME_UNITS.to_vec(),
        _ => [&TIME_UNITS[..], &DATE_UNITS].concat(),
    };
    let is_known = units.iter().any(|it| it.eq_ignore_ascii_case(unit));
    (!is_known).then(|| format!("'{unit}' is none of the units {}", units.join(", ")))
}

pub(super) fn zone_fault(zone: &str) -> Option<String> {
    // Whether letter case matters depends on the release.
    let may_differ_in_case = zone.eq_ignore_ascii_case("utc")
        || zone.contains('/') && !zone.contains(char::is_uppercase);
    let is_known = may_differ_in_case || !zone.is_empty() && catalog::literal::may_be_zone(zone);
    (!is_known).then(|| {
        format!("'{zone}' is no time zone; write one such as 'America/New_York' or '+02:00'")
    })
}

fn path_fault(path: &str) -> Option<String> {
    if !path.starts_with('$') {
        return Some("a JSON path starts with `$`".into());
    }
    // Anything may stand in double quotes, and a backslash may hide where they end.
    let outside_quotes = path[1..]
        .split('"')
        .step_by(2)
        .collect::<Vec<_>>()
        .join("_");
    let is_allowed = |it: char| it.is_alphanumeric() || "_.:[]".contains(it);
    let stray = outside_quotes
        .chars()
        .find(|it| !is_allowed(*it))
        .filter(|_| !path.contains('\\'));
    match stray {
        Some('*') => Some("this function's paths have no wildcard; `json_query` has".into()),
        Some(stray) => Some(format!(
            "`{stray}` cannot stand in this path; write such a key as `[\"key\"]`"
        )),
        None if outside_quotes.contains("..") => Some("this function's paths have no `..`".into()),
        None if path.contains('\\') => None,
        None => {
            let starts_badly = outside_quotes.starts_with(|it| it != '.' && it != '[');
            let lacks_key = outside_quotes.ends_with('.')
                || [".[", "[]"].iter().any(|it| outside_quotes.contains(it));
            let is_unclosed =
                outside_quotes.matches('[').count() != outside_quotes.matches(']').count();
            (starts_badly || lacks_key || is_unclosed)
                .then(|| "each step of a path is `.key`, `[0]` or `[\"key\"]`".into())
        }
    }
}

fn replacement_fault(replacement: &str) -> Option<String> {
    let mut characters = replacement.chars();
    while let Some(next) = characters.next() {
        match next {
            '\\' if characters.next().is_none() => {
                return Some("a replacement cannot end in one backslash".into());
            }
            '$' if !characters
                .next()
                .is_some_and(|it| it.is_ascii_digit() || it == '{') =>
            {
                return Some(
                    "in a replacement `$` starts the number of a group; write `\\$` for the sign"
                        .into(),
                );
            }
            _ => {}
        }
    }
    None
}

/// The letter after each `%`.
pub(crate) fn specifiers(format: &str) -> impl Iterator<Item = char> {
    let mut characters = format.chars();
    std::iter::from_fn(move || {
        characters.find(|it| *it == '%')?;
        characters.next()
    })
}

fn mysql_fault(format: &str) -> Option<String> {
    let letter = specifiers(format).find(|it| "DUuVwX".contains(*it))?;
    Some(format!("`%{letter}` is not supported in a date format"))
}

fn joda_fault(format: &str) -> Option<String> {
    // `date-format-mixup` reports a format of the other family.
    let mut letters = format
        .split('\'')
        .step_by(2)
        .flat_map(str::chars)
        .filter(|_| !format.contains('%'));
    let letter =
        letters.find(|it| it.is_ascii_alphabetic() && !"GCYxweEyDMdaKhHkmsSzZ".contains(*it))?;
    Some(format!(
        "`{letter}` is no pattern; to write the letter, put it in doubled quotes: `''{letter}''`"
    ))
}

fn mismatch(
    tree: &Tree,
    operands: &[ExprId],
    may_match: fn(&str, &str) -> bool,
) -> Option<Failure> {
    let text = string(tree, operands[0])?;
    let format = string(tree, operands[1])?;
    (!may_match(text, format)).then(|| {
        (
            operands[0],
            format!("'{text}' is no date of the format '{format}'"),
        )
    })
}
