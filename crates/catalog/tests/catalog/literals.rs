use sql_lsp_catalog::literal::{self, IntervalField, Literal, LiteralError, Value};

use crate::check;

fn outcome(result: Result<Literal, LiteralError>) -> String {
    result.map_or_else(
        |error| error.code.into(),
        |literal| format!("{} {:?}", literal.ty, literal.value),
    )
}

#[test]
fn numbers() {
    check(
        "
        -2147483648 => integer Integer(-2147483648)
        2147483648 => bigint Integer(2147483648)
        -0x8000000000000000 => bigint Integer(-9223372036854775808)
        0x8000000000000000 => syntax-error
        0xe => integer Integer(14)
        0b1_01 => integer Integer(5)
        00.100 => decimal(3,3) Decimal(100)
        -1_0. => decimal(2,0) Decimal(-10)
        99999999999999999999999999999999999999.0 => invalid-literal
        1.E-3 => double Double(0.001)
        ",
        |case| outcome(literal::number_value(case[0])),
    );
}

#[test]
fn typed() {
    check(
        r#"
        DATE | 2024-2-29 => date Days(19782)
        DATE | 1-1-1 => date Days(-719162)
        DATE | 5881580-07-11 => date Days(2147483647)
        DATE | 5881580-07-12 => invalid-literal
        TIME | 0:0:1.5 -08:30 => time(1) with time zone Time { picos_of_day: 1500000000000, offset_minutes: Some(-510) }
        TIME | 24:00 => invalid-literal
        TIME | 10:00:00.1234567890123 => numeric-value-out-of-range
        TIMESTAMP | 2020-01-01 10:00 +16 => not-supported
        TIMESTAMP | 2020-01-01 10:00 UTC+0130 => not-supported
        TIMESTAMP | 2020-01-01 10:00 EST => invalid-literal
        DECIMAL | 1e3 => invalid-literal
        DOUBLE | -Infinity => double Double(-inf)
        DOUBLE | inf => invalid-literal
        REAL | 1.5f => real Real(1.5)
        TINYINT | 128 => invalid-literal
        BOOLEAN | T => boolean Boolean(true)
        CHAR | 😀 => char(2) Unparsed
        JSON | {"a": 1e999} => json Unparsed
        JSON | [1] 2 => invalid-literal
        UUID | 00000000-0000-0000-0000-0000000000fF => uuid Uuid(255)
        IPADDRESS | 1.2.3.4 => ipaddress IpAddress(::ffff:1.2.3.4)
        IPADDRESS | 1.2.3.04 => invalid-literal
        HyperLogLog | x => operator-not-found
        string | x => type-not-found
        "#,
        |case| outcome(literal::typed_value(case[0], case[1])),
    );
}

#[test]
fn timestamps_and_their_offsets() {
    check(
        "
        2024-02-29 => timestamp(0) None
        2020-01-01 10:00:00.1234-0800 => timestamp(4) with time zone Some(Some(-28800))
        2020-01-01 UTC => timestamp(0) with time zone Some(Some(0))
        2021-10-31 02:30 Europe/Berlin => timestamp(0) with time zone Some(Some(7200))
        1900-01-01 00:00 Europe/Berlin => timestamp(0) with time zone Some(None)
        ",
        |case| match literal::typed_value("timestamp", case[0]) {
            Ok(Literal {
                ty,
                value: Value::Timestamp(value),
            }) => {
                format!("{ty} {:?}", value.zone.map(|zone| zone.offset_seconds))
            }
            other => outcome(other),
        },
    );
}

#[test]
fn messages_name_the_cause() {
    check(
        "
        DATE | 2025-02-30 => 2025-02 has days 1 to 28
        DATE | 2025-13-01 => there is no month 13
        DATE | 2025-01-01 10:00 => a date has no time of day; use TIMESTAMP
        TIMESTAMP | 2025-01-01T10:00 => put a space, not T, before the time
        TIMESTAMP | 2025-01-01 10:00 europe/paris => the zone is spelled Europe/Paris
        TIMESTAMP | 2021-03-28 02:30 Europe/Berlin => the clocks in Europe/Berlin skip that time
        ",
        |case| {
            literal::typed(case[0], case[1])
                .unwrap_err()
                .message
                .split_once(": ")
                .unwrap()
                .1
                .into()
        },
    );
}

#[test]
fn intervals() {
    use IntervalField::*;
    let field = |name: &str| {
        [Year, Month, Day, Hour, Minute, Second]
            .into_iter()
            .find(|field| format!("{field:?}") == name)
    };
    check(
        "
        1-6 | Year | Month => interval year to month Months(18)
        -1 0:0:1.0019 | Day | Second => interval day to second Millis(-86401001)
        1: | Hour | Minute => interval day to second Millis(3600000)
        .5 | Second | => interval day to second Millis(500)
        | Day | => interval day to second Millis(0)
        1.5 | Day | => invalid-literal
        1 day | Day | => invalid-literal
        1:-5 | Hour | Minute => invalid-literal
        2147483647 | Year | => invalid-literal
        1 | Month | Day => syntax-error
        ",
        |case| {
            outcome(literal::interval_value(
                case[0],
                false,
                field(case[1]).unwrap(),
                field(case[2]),
                false,
            ))
        },
    );
    assert_eq!(
        literal::interval_value("-2", true, Month, None, false)
            .unwrap()
            .value,
        Value::Months(2)
    );
    assert_eq!(
        literal::interval("1", false, Day, None, true)
            .unwrap_err()
            .code,
        "not-supported"
    );
}

#[test]
fn any_text_gives_a_literal_or_an_error_that_quotes_it() {
    let pieces = [
        "2020-01-01",
        "999999999",
        "10:00",
        "1",
        "-",
        "+",
        ":",
        ".",
        " ",
        "é",
        "UTC",
        "0x",
        "e",
        "_",
    ];
    let mut random = fastrand::Rng::with_seed(483);
    for _ in 0..5000 {
        let text: String = (0..random.usize(..6))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let typed = ["date", "time", "timestamp", "decimal", "double", "uuid"]
            .map(|name| literal::typed(name, &text));
        let interval = literal::interval(
            &text,
            false,
            IntervalField::Day,
            Some(IntervalField::Second),
            false,
        );
        for error in typed
            .into_iter()
            .chain([interval, literal::number(&text)])
            .filter_map(Result::err)
        {
            assert!(error.message.starts_with(&format!("'{text}'")), "{error}");
        }
    }
}
