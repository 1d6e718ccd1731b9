//! Constants, and casts between their types.

use std::hash::{Hash, Hasher};

use catalog::{Name, Type, literal};
use rustc_hash::FxHasher;
use semantics::tree::Literal;

use crate::calendar::{self, DAY};

/// Its type gives it its meaning. Values of one type sort as they do in SQL.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Null,
    /// A boolean as 0 or 1, an integer, an unscaled decimal, a date in days, an interval in months or milliseconds, or
    /// a timestamp in picoseconds since 1970. A zone is UTC, which the session's is taken to be.
    Exact(i128),
    /// The instant of a timestamp in another zone.
    Instant(i128),
    /// The bits of a number other than NaN, arranged to sort.
    Float(i64),
    Text(Name),
    /// The engine knows it when it plans, and we do not. Equal numbers stand for equal values.
    Opaque(u64),
}

/// Where a value lies among those of a narrower type.
pub enum Position {
    At(Value),
    /// Between this one and the next.
    After(Value),
    BeforeAll,
    AfterAll,
}

impl Value {
    pub fn opaque(identity: impl Hash) -> Value {
        let mut hasher = FxHasher::default();
        identity.hash(&mut hasher);
        Value::Opaque(hasher.finish())
    }

    pub fn float(number: f64) -> Option<Value> {
        (!number.is_nan()).then(|| Value::Float(flip_negative((number + 0.0).to_bits() as i64)))
    }

    pub fn of_literal(written: &Literal, ty: &Type) -> Value {
        let parsed = match written {
            Literal::Null => return Value::Null,
            Literal::Boolean(value) => return Value::Exact((*value).into()),
            Literal::Integer(value) | Literal::Interval(value) => {
                return Value::Exact((*value).into());
            }
            Literal::String(text) => return Value::Text(text.clone()),
            Literal::Typed(text) if ty.is_text() => return Value::Text(text.clone()),
            Literal::Number(text) => literal::number_value(text)
                .ok()
                .and_then(|it| Value::of_parsed(it, ty)),
            Literal::Typed(text) => Value::parse(text, ty),
            Literal::Binary(_) => None,
        };
        parsed.unwrap_or_else(|| Value::opaque(written))
    }

    fn parse(text: &str, ty: &Type) -> Option<Value> {
        let name = if let Type::Timestamp { .. } = ty {
            "timestamp"
        } else {
            ty.base_name()
        };
        Value::of_parsed(literal::typed_value(name, text).ok()?, ty)
    }

    fn of_parsed(parsed: literal::Literal, ty: &Type) -> Option<Value> {
        let value = match parsed.value {
            literal::Value::Boolean(value) => Value::Exact(value.into()),
            literal::Value::Integer(value) => Value::Exact(value.into()),
            literal::Value::Decimal(value) => Value::Exact(value),
            literal::Value::Days(value) => Value::Exact(value.into()),
            literal::Value::Real(value) => Value::float(value.into())?,
            literal::Value::Double(value) => Value::float(value)?,
            literal::Value::Timestamp(time) => {
                let local = i128::from(time.days) * DAY + i128::from(time.picos_of_day);
                match time.zone {
                    Some(zone) if zone.name.contains('/') || zone.offset_seconds != Some(0) => {
                        Value::Instant(local - i128::from(zone.offset_seconds?) * calendar::SECOND)
                    }
                    _ => Value::Exact(local),
                }
            }
            _ => return None,
        };
        value.cast(&parsed.ty, ty)
    }

    pub fn as_exact(&self) -> Option<i128> {
        if let Value::Exact(value) = self {
            Some(*value)
        } else {
            None
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    pub fn as_float(&self) -> Option<f64> {
        if let Value::Float(bits) = self {
            Some(f64::from_bits(flip_negative(*bits) as u64))
        } else {
            None
        }
    }

    /// The same for comparing: a timestamp loses its zone.
    pub fn comparable(&self) -> Value {
        if let Value::Instant(picos) = self {
            Value::Exact(*picos)
        } else {
            self.clone()
        }
    }

    /// `None` if the cast fails, or we do not compute it.
    pub fn cast(&self, from: &Type, to: &Type) -> Option<Value> {
        match (self, from, to) {
            _ if from == to || *self == Value::Null => Some(self.clone()),
            (Value::Text(text), _, Type::Varchar(None)) => Some(Value::Text(text.clone())),
            (Value::Text(text), _, Type::Varchar(Some(length)) | Type::Char(length)) => {
                Some(Value::Text(text.chars().take(*length as usize).collect()))
            }
            (Value::Text(text), ..) => Value::parse(text, to),
            (Value::Exact(number), _, Type::Varchar(length)) => {
                let text = match from {
                    Type::Date => calendar::date_text(*number)?,
                    _ => from.is_integral().then(|| number.to_string())?,
                };
                // Unlike text, these fail the cast if they are too long.
                let fits = length.is_none_or(|length| text.len() <= length as usize);
                fits.then(|| Value::Text(text.into()))
            }
            (Value::Exact(days), Type::Date, Type::Timestamp { .. }) => {
                Some(Value::Exact(days.checked_mul(DAY)?))
            }
            (Value::Exact(picos), Type::Timestamp { .. }, Type::Date) => {
                Some(Value::Exact(picos.div_euclid(DAY)))
            }
            (Value::Exact(picos), Type::Timestamp { .. }, Type::Timestamp { .. }) => {
                let step = calendar::step(to)?;
                Some(Value::Exact((picos + step / 2).div_euclid(step) * step))
            }
            (Value::Instant(picos), _, Type::Timestamp { zoned: true, .. }) => {
                (picos % calendar::step(to)? == 0).then(|| self.clone())
            }
            (Value::Exact(unscaled), _, Type::Real | Type::Double) => {
                Value::float(*unscaled as f64 / 10_f64.powi(from.as_decimal()?.1.into()))?
                    .cast(&Type::Double, to)
            }
            (Value::Float(_), _, Type::Real) => Value::float((self.as_float()? as f32).into()),
            (Value::Float(_), _, Type::Double) => Some(self.clone()),
            _ => match self.position(from, to)? {
                Position::At(value) => Some(value),
                _ => None,
            },
        }
    }

    /// `narrow` converts to `own`, this value's type, without loss.
    pub fn position(&self, own: &Type, narrow: &Type) -> Option<Position> {
        let near = |value, is_at| {
            if is_at {
                Position::At(value)
            } else {
                Position::After(value)
            }
        };
        let (floor, is_at) = match (self.comparable(), narrow) {
            (Value::Text(text), Type::Varchar(_)) => {
                let cut = self.cast(own, narrow)?;
                let is_at = cut.as_text() == Some(&text);
                return Some(near(cut, is_at));
            }
            (Value::Exact(picos), Type::Date) if own != narrow && calendar::step(own).is_some() => {
                return Some(near(Value::Exact(picos.div_euclid(DAY)), picos % DAY == 0));
            }
            (Value::Exact(picos), Type::Timestamp { .. }) if calendar::step(own).is_some() => {
                let excess = picos.rem_euclid(calendar::step(narrow)?);
                return Some(near(Value::Exact(picos - excess), excess == 0));
            }
            (Value::Float(_), Type::Real) => {
                let number = self.as_float()?;
                let nearest = self.as_float()? as f32;
                let floor = if f64::from(nearest) > number {
                    nearest.next_down()
                } else {
                    nearest
                };
                return Some(near(
                    Value::float(floor.into())?,
                    f64::from(floor) == number,
                ));
            }
            (Value::Float(_), _) => {
                let number = self.as_float()?;
                let unit = 10_f64.powi(narrow.as_decimal()?.1.into());
                let is_at = (number * unit).round() / unit == number;
                (
                    if is_at {
                        (number * unit).round()
                    } else {
                        (number * unit).floor()
                    } as i128,
                    is_at,
                )
            }
            (Value::Exact(unscaled), _) => {
                match i32::from(own.as_decimal()?.1) - i32::from(narrow.as_decimal()?.1) {
                    finer @ 0.. => {
                        let unit = 10_i128.pow(finer as u32);
                        (unscaled.div_euclid(unit), unscaled % unit == 0)
                    }
                    coarser => (
                        unscaled.checked_mul(10_i128.pow(coarser.unsigned_abs()))?,
                        true,
                    ),
                }
            }
            _ => return None,
        };
        let (least, most) = limits(narrow)?;
        Some(match floor {
            _ if floor < least => Position::BeforeAll,
            _ if floor > most => Position::AfterAll,
            _ => near(Value::Exact(floor), is_at),
        })
    }
}

fn flip_negative(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// The least and the greatest value of an integer type, or unscaled value of a decimal one.
pub fn limits(ty: &Type) -> Option<(i128, i128)> {
    let bits = match ty {
        Type::Tinyint => 7,
        Type::Smallint => 15,
        Type::Integer => 31,
        Type::Bigint => 63,
        Type::Decimal { precision, .. } => {
            let most = 10_i128.pow((*precision).into()) - 1;
            return Some((-most, most));
        }
        _ => return None,
    };
    Some((-(1 << bits), (1 << bits) - 1))
}

pub fn is_float(ty: &Type) -> bool {
    matches!(ty, Type::Real | Type::Double | Type::Number)
}
