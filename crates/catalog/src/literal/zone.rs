//! The zone of a timestamp literal.

use jiff::{
    SignedDuration, civil,
    tz::{AmbiguousOffset, TimeZoneDatabase},
};

use super::{Date, Fault};
use crate::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone {
    /// As written.
    pub name: Name,
    /// East of UTC at that moment. `None` for a region before 1970, where zone databases differ, or after 9999.
    pub offset_seconds: Option<i32>,
}

/// In the IANA database, but not known to Java.
const NOT_IN_JAVA: [&str; 5] = ["EST", "HST", "MST", "ROC", "Factory"];

impl Zone {
    pub(super) fn at(name: &str, date: Date, second_of_day: i64) -> Result<Zone, Fault> {
        let unprefixed = ["UTC", "GMT", "UT"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
            .unwrap_or(name);
        let offset_seconds = match unprefixed.as_bytes() {
            _ if name == "Z" => Some(0),
            _ if matches!(name, "Etc/Zulu" | "Etc/Greenwich") => {
                return Err(unsupported("call this zone UTC"));
            }
            [] => Some(0),
            [b'+', ..] => Some(fixed_offset(&unprefixed[1..], unprefixed != name)?),
            [b'-', ..] => Some(-fixed_offset(&unprefixed[1..], unprefixed != name)?),
            _ => region_offset(name, date, second_of_day)?,
        };
        Ok(Zone {
            name: name.into(),
            offset_seconds,
        })
    }
}

/// The seconds in `H`, `HH`, `HHMM` or `HH:MM`. Seconds may follow, but Trino has no zone for them unless they are zero.
fn fixed_offset(text: &str, has_prefix: bool) -> Result<i32, Fault> {
    let number = |digits: &[u8]| {
        digits.iter().try_fold(0, |value, digit| {
            digit
                .is_ascii_digit()
                .then(|| value * 10 + i32::from(digit - b'0'))
        })
    };
    let parts = match *text.as_bytes() {
        [_] | [_, _] => number(text.as_bytes()).map(|hours| (hours, 0, 0)),
        [a, b, c, d] | [a, b, b':', c, d] => {
            number(&[a, b, c, d]).map(|all| (all / 100, all % 100, 0))
        }
        [a, b, c, d, e, f] | [a, b, b':', c, d, b':', e, f] => {
            number(&[a, b, c, d, e, f]).map(|all| (all / 10_000, all / 100 % 100, all % 100))
        }
        _ => None,
    };
    const RANGE: &str = "offsets are whole minutes from -14:00 to +14:00";
    let (hours, minutes, seconds) = parts.ok_or("write the offset as +HH:MM or -HH:MM")?;
    let offset = (hours * 60 + minutes) * 60 + seconds;
    // Java refuses the first kind, and Trino the others.
    if minutes > 59 || seconds > 59 || offset > 18 * 3600 {
        Err(RANGE.into())
    } else if seconds > 0 || offset > 14 * 3600 {
        Err(unsupported(RANGE))
    } else if has_prefix && (text.len() == 8 || (offset > 0 && matches!(text.len(), 4 | 6))) {
        Err(unsupported(
            "after UTC or GMT, write the offset as +HH:MM or -HH:MM",
        ))
    } else {
        Ok(offset)
    }
}

fn unsupported(cause: &str) -> Fault {
    Fault {
        code: "not-supported",
        cause: cause.into(),
    }
}

fn region_offset(name: &str, date: Date, second_of_day: i64) -> Result<Option<i32>, Fault> {
    let zone = TimeZoneDatabase::bundled().get(name).ok();
    let Some((spelling, zone)) = zone
        .as_ref()
        .and_then(|zone| Some((zone.iana_name()?, zone)))
        .filter(|(spelling, _)| !NOT_IN_JAVA.contains(spelling))
    else {
        return Err(
            "the zone is neither a region such as Europe/Paris nor an offset such as +01:00".into(),
        );
    };
    if spelling != name {
        return Err(format!("the zone is spelled {spelling}").into());
    }
    let year = i16::try_from(date.year).ok().filter(|year| *year >= 1970);
    let Some(day) =
        year.and_then(|year| civil::Date::new(year, date.month as i8, date.day as i8).ok())
    else {
        return Ok(None);
    };
    let moment =
        day.to_datetime(civil::Time::midnight() + SignedDuration::from_secs(second_of_day));
    match zone.to_ambiguous_timestamp(moment).offset() {
        AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { before: offset, .. } => {
            Ok(Some(offset.seconds()))
        }
        AmbiguousOffset::Gap { .. } => Err(format!("the clocks in {name} skip that time").into()),
    }
}
