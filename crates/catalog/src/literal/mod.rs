//! Literals, checked as Trino's analysis checks them. Where we are unsure, a literal is accepted.

mod datetime;
mod intervals;
mod numbers;
mod zone;

use std::{
    fmt,
    net::{IpAddr, Ipv6Addr},
};

pub use datetime::{Date, Timestamp};
pub use intervals::{IntervalField, interval, interval_value};
pub use numbers::{number, number_value};
pub use zone::Zone;

use crate::{MAX_CHAR_LENGTH, Type, can_cast};

#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    pub ty: Type,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Boolean(bool),
    Integer(i64),
    Real(f32),
    Double(f64),
    /// Unscaled: the type has the scale.
    Decimal(i128),
    /// Since 1970-01-01.
    Days(i32),
    Time {
        picos_of_day: u64,
        offset_minutes: Option<i16>,
    },
    Timestamp(Timestamp),
    Months(i32),
    Millis(i64),
    Uuid(u128),
    /// An IPv4 address is mapped into IPv6.
    IpAddress(Ipv6Addr),
    /// Text, JSON, or a rare spelling whose value we do not compute.
    Unparsed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiteralError {
    /// Trino's error name, in kebab case.
    pub code: &'static str,
    pub message: String,
}

impl fmt::Display for LiteralError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for LiteralError {}

/// Why a text is not a literal, without the text or its type.
struct Fault {
    code: &'static str,
    cause: String,
}

impl<T: Into<String>> From<T> for Fault {
    fn from(cause: T) -> Self {
        Fault {
            code: "invalid-literal",
            cause: cause.into(),
        }
    }
}

impl Fault {
    fn about(self, text: &str, what: &str) -> LiteralError {
        const SHOWN: usize = 50;
        let mut shown: String = text
            .chars()
            .take(SHOWN)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        if text.chars().nth(SHOWN).is_some() {
            shown.push('…');
        }
        LiteralError {
            code: self.code,
            message: format!("'{shown}' is not a valid {what}: {}", self.cause),
        }
    }
}

/// The type of `type_name 'text'`. The text has its doubled quotes undone.
pub fn typed(type_name: &str, text: &str) -> Result<Type, LiteralError> {
    typed_value(type_name, text).map(|literal| literal.ty)
}

/// Whether a text may name a session's time zone, which takes a few more spellings of UTC than a literal does.
pub fn may_be_zone(text: &str) -> bool {
    text.starts_with("Etc/") || typed("timestamp", &format!("2000-01-15 12:00 {text}")).is_ok()
}

/// [`typed`], with the value.
pub fn typed_value(type_name: &str, text: &str) -> Result<Literal, LiteralError> {
    let ty = Type::from_name(type_name, &[]).map_err(|error| LiteralError {
        code: error.code(),
        message: error.message,
    })?;
    let name = ty.base_name();
    if !can_cast(&Type::VARCHAR, &ty) {
        return Err(LiteralError {
            code: "operator-not-found",
            message: format!("`{name}` has no literals"),
        });
    }
    let literal = match ty {
        Type::Decimal { .. } => numbers::decimal(text),
        Type::Time { .. } => datetime::time(text),
        Type::Timestamp { .. } => datetime::timestamp(text),
        Type::Char(_) => char_literal(text),
        _ => value_of(&ty, text).map(|value| Literal { ty, value }),
    };
    literal.map_err(|fault| fault.about(text, name))
}

/// The value of a text as a type that has no parameters.
fn value_of(ty: &Type, text: &str) -> Result<Value, Fault> {
    match ty {
        Type::Boolean => boolean(text),
        Type::Tinyint => numbers::integer(text, i8::MAX.into()),
        Type::Smallint => numbers::integer(text, i16::MAX.into()),
        Type::Integer => numbers::integer(text, i32::MAX.into()),
        Type::Bigint => numbers::integer(text, i64::MAX),
        Type::Real => numbers::floating(text, Value::Real),
        Type::Double => numbers::floating(text, Value::Double),
        Type::Number => numbers::unbounded(text),
        Type::Date => datetime::date(text),
        Type::Json => {
            match serde_json::from_str::<serde::de::IgnoredAny>(text.trim_start_matches('\u{feff}'))
            {
                Ok(_) => Ok(Value::Unparsed),
                Err(error) => Err(error.to_string().into()),
            }
        }
        Type::Uuid => uuid(text),
        Type::IpAddress => ip_address(text),
        _ => Ok(Value::Unparsed),
    }
}

fn char_literal(text: &str) -> Result<Literal, Fault> {
    match u32::try_from(text.encode_utf16().count()) {
        Ok(length @ ..=MAX_CHAR_LENGTH) => Ok(Literal {
            ty: Type::Char(length),
            value: Value::Unparsed,
        }),
        _ => Err(Fault {
            code: "generic-internal-error",
            cause: format!("it is longer than {MAX_CHAR_LENGTH} characters"),
        }),
    }
}

fn boolean(text: &str) -> Result<Value, Fault> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "t" | "1" => Ok(Value::Boolean(true)),
        "false" | "f" | "0" => Ok(Value::Boolean(false)),
        _ => Err("write true, false, t, f, 1 or 0".into()),
    }
}

fn uuid(text: &str) -> Result<Value, Fault> {
    let groups: Vec<_> = text.split('-').collect();
    let is_hex = |group: &&str| i64::from_str_radix(group, 16).is_ok();
    if text.len() != 36 || groups.len() != 5 || !groups.iter().all(is_hex) {
        return Err("write 32 hexadecimal digits in groups of 8-4-4-4-12".into());
    }
    // Trino also takes misplaced hyphens and plus signs.
    let is_usual =
        groups.iter().map(|group| group.len()).eq([8, 4, 4, 4, 12]) && !text.contains('+');
    Ok(u128::from_str_radix(&groups.concat(), 16)
        .ok()
        .filter(|_| is_usual)
        .map_or(Value::Unparsed, Value::Uuid))
}

fn ip_address(text: &str) -> Result<Value, Fault> {
    match text.parse() {
        Ok(IpAddr::V4(address)) => Ok(Value::IpAddress(address.to_ipv6_mapped())),
        Ok(IpAddr::V6(address)) => Ok(Value::IpAddress(address)),
        // Which scopes exist depends on the server, and Java knows the digits of other scripts.
        Err(_)
            if text
                .split_once('%')
                .is_some_and(|(address, _)| address.parse::<Ipv6Addr>().is_ok()) =>
        {
            Ok(Value::Unparsed)
        }
        Err(_) if has_foreign_digits(text) => Ok(Value::Unparsed),
        Err(_) => Err("write an IPv4 or IPv6 address, with no mask or port".into()),
    }
}

fn has_foreign_digits(text: &str) -> bool {
    text.chars().any(|c| !c.is_ascii() && c.is_numeric())
}

/// A cursor over the fields of a date, a time or an interval.
#[derive(Clone, Copy)]
struct Fields<'a>(&'a str);

impl<'a> Fields<'a> {
    fn eat(&mut self, symbol: char) -> bool {
        self.0
            .strip_prefix(symbol)
            .map(|rest| self.0 = rest)
            .is_some()
    }

    /// Takes a sign if there is one, and tells whether it was a minus.
    fn is_negative(&mut self) -> bool {
        !self.eat('+') && self.eat('-')
    }

    /// At least one digit, and no more than `most`.
    fn digits(&mut self, most: usize) -> Option<&'a str> {
        let digits;
        (digits, self.0) = self.0.split_at(
            self.0
                .bytes()
                .take(most)
                .take_while(u8::is_ascii_digit)
                .count(),
        );
        (!digits.is_empty()).then_some(digits)
    }

    /// A symbol and then one or two digits, or nothing.
    fn after(&mut self, symbol: char) -> Option<u8> {
        self.attempt(|fields| fields.eat(symbol).then(|| fields.digits(2))??.parse().ok())
    }

    /// Moves on only if `read` succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }
}
