//! Strings and bytes that do not have the format that a function reads. `data/argument_formats.txt` says which that is.
//!
//! Each test here passes all that Trino takes, and perhaps more.

use std::net::IpAddr;
use std::sync::LazyLock;

use catalog::Type;
use logic::constant::{string, written};
use rustc_hash::FxHashMap;
use semantics::tree::{Expr, ExprId, ExprKind, Literal, Tree};

use super::{Failure, dates};

struct Format {
    admits: fn(&str) -> bool,
    /// It follows "takes".
    wanted: &'static str,
}

const COLORS: [&str; 8] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
];
const LANGUAGES: [&str; 20] = [
    "ca", "da", "de", "en", "es", "eu", "fi", "fr", "hu", "hy", "ir", "it", "lt", "nl", "no", "pt",
    "ro", "ru", "sv", "tr",
];

fn format_named(name: &str) -> Option<Format> {
    let format = |admits, wanted| Some(Format { admits, wanted });
    match name {
        "not-empty" => format(|text| !text.is_empty(), "a value that is not empty"),
        "four-bytes" => format(|text| text.chars().count() == 4, "exactly 4 bytes"),
        "eight-bytes" => format(|text| text.chars().count() == 8, "exactly 8 bytes"),
        "at-most-one-character" => {
            format(|text| text.chars().count() <= 1, "one character, or none")
        }
        "digits" => format(
            |text| text.chars().all(|it| it.is_ascii_digit()),
            "digits alone",
        ),
        "english-letters" => format(
            |text| {
                text.chars().all(|it| {
                    it.to_uppercase()
                        .all(|it| it.is_ascii() || !it.is_alphabetic())
                })
            },
            "no letters but A to Z",
        ),
        "hex" => format(
            |text| text.len() % 2 == 0 && text.chars().all(|it| it.is_ascii_hexdigit()),
            "pairs of hexadecimal digits, without `0x`",
        ),
        "base32" => format(is_base32, "Base32 in capitals"),
        "base64" => format(|text| is_base64(text, "+/"), "Base64, with `+` and `/`"),
        "base64url" => format(|text| is_base64(text, "-_"), "Base64, with `-` and `_`"),
        "percent-encoded" => format(is_percent_encoded, "two hexadecimal digits after each `%`"),
        "json" => format(
            |text| {
                serde_json::from_str::<serde::de::IgnoredAny>(text.trim_start_matches('\u{feff}'))
                    .is_ok()
            },
            "valid JSON, with keys and strings in double quotes",
        ),
        "duration" => format(
            |text| is_amount(text.trim(), &["ns", "us", "ms", "s", "m", "h", "d"]),
            "a number and one of ns, us, ms, s, m, h and d",
        ),
        "data-size" => format(
            |text| is_amount(text, &["B", "kB", "MB", "GB", "TB", "PB", "EB", "ZB", "YB"]),
            "a number and a unit such as B, kB or MB",
        ),
        "color" => format(
            |text| {
                text.len() == 4 && text.starts_with('#') || COLORS.contains(&&*text.to_lowercase())
            },
            "`#rgb` or the name of one of the eight terminal colours",
        ),
        "language" => format(
            |text| LANGUAGES.contains(&text),
            "the code of a language that it knows, such as 'en'",
        ),
        "cidr" => format(
            is_network,
            "a network such as '10.0.0.0/8', with no bits set after its prefix",
        ),
        "date" => format(
            |text| catalog::literal::typed("date", text.trim()).is_ok(),
            "a date such as '2024-03-01', with no time",
        ),
        "iso-date" => format(
            dates::may_be_iso_date,
            "a date such as '2024-03-01' or '2024-W09-5'",
        ),
        "iso-timestamp" => format(
            dates::may_be_iso_timestamp,
            "a time such as '2024-03-01T10:20:30Z', with a `T` and no space",
        ),
        "iso-date-and-time" => format(
            |text| text.contains(['T', 't']) && dates::may_be_iso_timestamp(text),
            "a time such as '2024-03-01T10:20:30Z', with a `T` and no space",
        ),
        _ => None,
    }
}

/// For each function, the indexes of some arguments with their formats.
static FORMATS: LazyLock<FxHashMap<&str, Vec<(usize, Format)>>> = LazyLock::new(|| {
    let parse = |line: &'static str| {
        let mut words = line.split(' ');
        let function = words.next()?;
        let position: usize = words.next()?.parse().ok()?;
        Some((function, (position - 1, format_named(words.next()?)?)))
    };
    let mut formats = FxHashMap::<_, Vec<_>>::default();
    let lines = include_str!("../../../../data/argument_formats.txt").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        let (function, entry) = parse(line).expect("the rule's tests read every line");
        formats.entry(function).or_default().push(entry);
    }
    formats
});

/// Other engines read more forms, but none takes an empty separator or format.
pub(super) fn failure(tree: &Tree, function: &str, call: &Expr, is_trino: bool) -> Option<Failure> {
    FORMATS.get(function)?.iter().find_map(|(index, format)| {
        let operand = *call.operands.get(*index)?;
        let text = text_or_bytes(tree, operand).filter(|it| is_trino || it.is_empty())?;
        (!(format.admits)(&text)).then(|| {
            (
                operand,
                format!("here `{function}` takes {}", format.wanted),
            )
        })
    })
}

/// Bytes are given as one character each.
fn text_or_bytes(tree: &Tree, operand: ExprId) -> Option<String> {
    let expr = written(tree, operand);
    match (&expr.kind, &expr.ty) {
        (ExprKind::Literal(Literal::Binary(digits)), Type::Varbinary) => {
            let byte = |at: usize| {
                u8::from_str_radix(digits.get(at..at + 2)?, 16)
                    .ok()
                    .map(char::from)
            };
            (0..digits.len()).step_by(2).map(byte).collect()
        }
        _ => string(tree, operand).map(str::to_owned),
    }
}

fn is_base32(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    ![1, 3, 6].contains(&(digits.len() % 8))
        && digits.chars().all(|it| matches!(it, 'A'..='Z' | '2'..='7'))
}

fn is_base64(text: &str, signs: &str) -> bool {
    let digits = text.trim_end_matches('=');
    let is_padded_well = digits.len() == text.len() || text.len().is_multiple_of(4);
    is_padded_well
        && digits.len() % 4 != 1
        && digits
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || signs.contains(it))
}

fn is_percent_encoded(text: &str) -> bool {
    let has_digits = |rest: &str| {
        rest.get(..2)
            .is_some_and(|it| it.chars().all(|it| it.is_ascii_hexdigit()))
    };
    text.split('%').skip(1).all(has_digits)
}

fn is_amount(text: &str, units: &[&str]) -> bool {
    let unit = text.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    unit.len() < text.len() && units.contains(&unit.trim_start())
}

fn is_network(text: &str) -> bool {
    let Some((address, Ok(prefix))) = text
        .split_once('/')
        .map(|(address, prefix)| (address, prefix.parse::<u32>()))
    else {
        return false;
    };
    let (bits, trailing_zeros) = match address.parse() {
        Ok(IpAddr::V4(address)) => (32, address.to_bits().trailing_zeros()),
        Ok(IpAddr::V6(address)) => (128, address.to_bits().trailing_zeros()),
        // Java may read forms that Rust does not.
        Err(_) => return address.contains(':'),
    };
    prefix <= bits && trailing_zeros >= bits - prefix
}
