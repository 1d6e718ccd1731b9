use super::failing_call::texts::specifiers;
use catalog::Trait;
use semantics::{Fix, Safety};

use crate::Context;
use logic::constant::string;

crate::rule! {
    /// A date format has a pattern of the wrong family, or the letter of another field.
    ///
    /// ## Why
    /// `date_format` and `date_parse` take MySQL's patterns, in which `%i` is the minute and `%M` the month's name.
    /// `format_datetime` and `parse_datetime` take Joda's, in which `MM` is the month, `mm` the minute and `DD` the
    /// day of the year. A pattern of the other family is copied to the output, or gives other fields.
    ///
    /// ## Example
    /// ```sql
    /// SELECT date_format(now(), '%Y-%m-%d %H:%M:%S')
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT date_format(now(), '%Y-%m-%d %H:%i:%S')
    /// ```
    name: "date-format-mixup", severity: Warning, default: true, check: check,
}

/// A piece of a format, what was meant, and why.
type Slip = (&'static str, &'static str, &'static str);

const MYSQL_SLIPS: &[Slip] = &[
    (
        "%H:%M",
        "%H:%i",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%h:%M",
        "%h:%i",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%I:%M",
        "%I:%i",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%H%M",
        "%H%i",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%H-%M",
        "%H-%i",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%M:%S",
        "%i:%S",
        "`%M` is the month's name; the minute is `%i`",
    ),
    (
        "%M:%s",
        "%i:%s",
        "`%M` is the month's name; the minute is `%i`",
    ),
    ("%H:%m", "%H:%i", "`%m` is the month; the minute is `%i`"),
    (
        "%Y-%M-%d",
        "%Y-%m-%d",
        "`%M` is the month's name; its number is `%m`",
    ),
    (
        "%Y%M%d",
        "%Y%m%d",
        "`%M` is the month's name; its number is `%m`",
    ),
    ("%Y-%i", "%Y-%m", "`%i` is the minute; the month is `%m`"),
];

const JODA_SLIPS: &[Slip] = &[
    ("y-mm", "y-MM", "`mm` is the minute; the month is `MM`"),
    ("Y-mm", "Y-MM", "`mm` is the minute; the month is `MM`"),
    ("y/mm", "y/MM", "`mm` is the minute; the month is `MM`"),
    ("ymm", "yMM", "`mm` is the minute; the month is `MM`"),
    ("d/mm", "d/MM", "`mm` is the minute; the month is `MM`"),
    ("mm/d", "MM/d", "`mm` is the minute; the month is `MM`"),
    ("d-mm-", "d-MM-", "`mm` is the minute; the month is `MM`"),
    ("H:MM", "H:mm", "`MM` is the month; the minute is `mm`"),
    ("h:MM", "h:mm", "`MM` is the month; the minute is `mm`"),
    ("HHMM", "HHmm", "`MM` is the month; the minute is `mm`"),
    (
        "M-DD",
        "M-dd",
        "`DD` is the day of the year; the day of the month is `dd`",
    ),
    (
        "M/DD",
        "M/dd",
        "`DD` is the day of the year; the day of the month is `dd`",
    ),
    (
        "MDD",
        "Mdd",
        "`DD` is the day of the year; the day of the month is `dd`",
    ),
    (
        "DD/M",
        "dd/M",
        "`DD` is the day of the year; the day of the month is `dd`",
    ),
    (
        "DD-M",
        "dd-M",
        "`DD` is the day of the year; the day of the month is `dd`",
    ),
    (
        "m:SS",
        "m:ss",
        "`SS` is a fraction of a second; the second is `ss`",
    ),
    (
        "xxxx-MM",
        "yyyy-MM",
        "`xxxx` is the year that the week belongs to; the calendar year is `yyyy`",
    ),
];

/// Joda's or Oracle's pattern and MySQL's. The first of each is its usual spelling, and longer ones come first.
const EQUIVALENTS: &[(&str, &str)] = &[
    ("yyyy", "%Y"),
    ("YYYY", "%Y"),
    ("yy", "%y"),
    ("MMMM", "%M"),
    ("MMM", "%b"),
    ("MM", "%m"),
    ("dd", "%d"),
    ("DD", "%d"),
    ("HH", "%H"),
    ("hh", "%h"),
    ("mm", "%i"),
    ("MI", "%i"),
    ("ss", "%s"),
    ("ss", "%S"),
    ("SS", "%s"),
];

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let (Some(call), &[_, argument]) = (expr.as_call(), &expr.operands[..]) else {
            continue;
        };
        let is_mysql = call.has(Trait::MysqlFormat);
        if !is_mysql && !call.has(Trait::JodaFormat) {
            continue;
        }
        let Some(format) = string(tree, argument) else {
            continue;
        };
        let has = |piece: &str| {
            parts(format, is_mysql).any(|(part, is_pattern)| is_pattern && part.contains(piece))
        };
        let is_written_for_mysql = ["%Y", "%y", "%m", "%d", "%H"].into_iter().any(has);
        let is_written_for_joda = !format.contains('%')
            && ["yy", "YY", "MM", "dd", "HH"]
                .iter()
                .any(|it| format.contains(it));
        let (message, mended) = if is_mysql && is_written_for_joda {
            (
                format!("`{}` takes patterns such as `%Y-%m-%d`", call.name),
                translate(&mend(format, false), true),
            )
        } else if !is_mysql && is_written_for_mysql {
            (
                format!("`{}` takes patterns such as `yyyy-MM-dd`", call.name),
                translate(&mend(format, true), false),
            )
        } else if let Some((cause, mended)) = lone_field(format, is_mysql)
            .filter(|_| !slips(is_mysql).iter().any(|(slip, ..)| has(slip)))
        {
            (cause.to_owned(), Some(mended))
        } else {
            let Some((_, _, cause)) = slips(is_mysql).iter().find(|(slip, ..)| has(slip)) else {
                continue;
            };
            ((*cause).to_owned(), Some(mend(format, is_mysql)))
        };
        let span = tree[argument].span;
        let fix = mended
            .map(|it| syntax::quote_string(&it))
            .map(|it| Fix::replace(format!("Write {it}"), Safety::Unsafe, span, it));
        cx.report(span, message).fixes.extend(fix);
    }
}

/// A field that is wrong because of what else the format has or lacks. Gives why, and the format that was meant.
fn lone_field(format: &str, is_mysql: bool) -> Option<(&'static str, String)> {
    const CLOCK: &str = "this hour counts to 12, and the format does not say AM or PM";
    const WEEK: &str = "around New Year a week belongs to another year than the calendar's";
    let letters: String = match is_mysql {
        true => specifiers(format).collect(),
        false => format.split('\'').step_by(2).collect(),
    };
    let has = |any: &[char]| letters.contains(any);
    let replace = |from: &[char], to: &str| {
        let pieces = parts(format, false).map(|(part, is_pattern)| {
            if is_pattern {
                part.replace(from, to)
            } else {
                part.to_owned()
            }
        });
        pieces.collect::<Vec<_>>().join("'")
    };
    match is_mysql {
        true if has(&['h', 'I']) && !has(&['p', 'r', 'H']) => {
            Some((CLOCK, format.replace("%h", "%H").replace("%I", "%H")))
        }
        true if has(&['v']) && has(&['Y']) && !has(&['x', 'm', 'd']) => {
            Some((WEEK, format.replace("%Y", "%x")))
        }
        false if has(&['h']) && !has(&['a', 'H']) => Some((CLOCK, replace(&['h'], "H"))),
        false if has(&['w']) && has(&['y', 'Y']) && !has(&['x', 'M', 'd']) => {
            Some((WEEK, replace(&['y', 'Y'], "x")))
        }
        _ => None,
    }
}

fn slips(is_mysql: bool) -> &'static [Slip] {
    if is_mysql { MYSQL_SLIPS } else { JODA_SLIPS }
}

/// The text between quote marks, and whether it is read as a pattern. Joda copies what is in quotes.
fn parts(format: &str, is_mysql: bool) -> impl Iterator<Item = (&str, bool)> {
    format.split('\'').zip([true, is_mysql].into_iter().cycle())
}

fn mend(format: &str, is_mysql: bool) -> String {
    let mend_part = |(part, is_pattern): (&str, bool)| {
        let slips = if is_pattern { slips(is_mysql) } else { &[] };
        slips
            .iter()
            .fold(part.to_owned(), |part, (slip, meant, _)| {
                part.replace(slip, meant)
            })
    };
    parts(format, is_mysql)
        .map(mend_part)
        .collect::<Vec<_>>()
        .join("'")
}

/// `None` if it has a letter that is not in the table.
fn translate(mut format: &str, to_mysql: bool) -> Option<String> {
    let mut translated = String::new();
    while let Some(next) = format.chars().next() {
        let mut pairs = EQUIVALENTS.iter().map(|&(joda, mysql)| {
            if to_mysql {
                (joda, mysql)
            } else {
                (mysql, joda)
            }
        });
        let (from, to) = match pairs.find(|(from, _)| format.starts_with(from)) {
            Some(pair) => pair,
            None if next.is_alphanumeric() || matches!(next, '%' | '\'') => return None,
            None => (&format[..next.len_utf8()], &format[..next.len_utf8()]),
        };
        translated.push_str(to);
        format = &format[from.len()..];
    }
    Some(translated)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "SELECT date_format(d, 'YYYY-MM-DD') FROM t",
            expect![[r#"
            'YYYY-MM-DD': `date_format` takes patterns such as `%Y-%m-%d`
              Unsafe: SELECT date_format(d, '%Y-%m-%d') FROM t
        "#]],
        );
        check(
            &RULE,
            "SELECT parse_datetime(s, '%Y-%m-%d %H:%M') FROM t",
            expect![[r#"
            '%Y-%m-%d %H:%M': `parse_datetime` takes patterns such as `yyyy-MM-dd`
              Unsafe: SELECT parse_datetime(s, 'yyyy-MM-dd HH:mm') FROM t
        "#]],
        );
        check(
            &RULE,
            "SELECT format_datetime(d, 'yyyy-mm-DD HH:MM') FROM t",
            expect![[r#"
            'yyyy-mm-DD HH:MM': `mm` is the minute; the month is `MM`
              Unsafe: SELECT format_datetime(d, 'yyyy-MM-dd HH:mm') FROM t
        "#]],
        );
        check(
            &RULE,
            "SELECT date_parse(s, 'EEE, dd MMM') FROM t",
            expect![[r#"
            'EEE, dd MMM': `date_parse` takes patterns such as `%Y-%m-%d`
        "#]],
        );
    }

    #[test]
    fn reports_a_field_that_lacks_its_partner() {
        crate::testing::check_reported(
            &RULE,
            &[
                "SELECT date_format(now(), '%h:%i')",
                "SELECT date_format(now(), '%Y-%v')",
                "SELECT format_datetime(now(), 'YYYY-ww')",
                "SELECT format_datetime(now(), 'hh:mm')",
            ],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT date_format(d, '%d %M %Y, %H:%i'), date_format(d, '%Y-%m-01 00:00'), date_format(d, s) FROM t",
                "SELECT format_datetime(d, 'YYYY-MM-dd''T''HH:mm:ss.SSS'), format_datetime(d, 'yyyy-DDD'), format_datetime(d, 'yyyyMMddHHmmss') FROM t",
                "SELECT format_datetime(d, 'yyyy ''symmetric %d'' MM') FROM t",
            ],
        );
    }
}
