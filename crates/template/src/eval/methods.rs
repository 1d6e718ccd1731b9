//! The methods of Python's strings, lists and dicts, and of dbt's relations.

use std::rc::Rc;

use super::call::Arguments;
use super::{Flow, fits};
use crate::Relation;
use crate::value::{Items, MAX_BYTES, Shared, Value};

pub(super) fn call(owner: &Value, name: &str, arguments: &Arguments) -> Flow {
    let result = match owner {
        Value::Str(text) => match (name, &arguments.positional[..]) {
            ("join", [items]) => join(items, text)?,
            ("replace", _) => replace(text, arguments)?,
            _ => transform(text, name, arguments)
                .or_else(|| inspect(owner.known_str()?, name, arguments)),
        },
        Value::List(items) | Value::Tuple(items) => list(items, name, arguments),
        Value::Dict(entries) => dict(entries, name, arguments),
        Value::Relation(it) => relation(it, name, arguments),
        _ => None,
    };
    Ok(result.unwrap_or(Value::Unknown))
}

pub(super) fn join(items: &Value, separator: &str) -> Flow<Option<Value>> {
    let Some(items) = items.items() else {
        return Ok(None);
    };
    fits(items.len().saturating_mul(separator.len()))?;
    Ok(Some(
        items
            .iter()
            .map(Value::text)
            .collect::<Vec<_>>()
            .join(separator)
            .into(),
    ))
}

pub(super) fn replace(text: &str, arguments: &Arguments) -> Flow<Option<Value>> {
    let (Some(old), Some(new)) = (
        arguments.get(0, "old").and_then(Value::known_str),
        arguments.get(1, "new"),
    ) else {
        return Ok(None);
    };
    let count = arguments
        .get(2, "count")
        .and_then(Value::int)
        .and_then(|it| usize::try_from(it).ok());
    let new = new.text();
    fits(text.matches(old).count().saturating_mul(new.len()))?;
    Ok(Some(
        text.replacen(old, &new, count.unwrap_or(usize::MAX)).into(),
    ))
}

/// The methods that also hold for a string with unknown parts.
pub(super) fn transform(text: &str, name: &str, arguments: &Arguments) -> Option<Value> {
    let capitalize = |word: &str| {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        first.to_uppercase() + &rest.to_lowercase()
    };
    Some(match name {
        "lower" | "casefold" => text.to_lowercase().into(),
        "upper" => text.to_uppercase().into(),
        "capitalize" => capitalize(text).into(),
        "title" => text
            .split_inclusive(|c: char| !c.is_alphabetic())
            .map(capitalize)
            .collect::<String>()
            .into(),
        "strip" | "lstrip" | "rstrip" => {
            let set = match arguments.positional.first() {
                None | Some(Value::None) => " \t\r\n",
                Some(set) => set.known_str().filter(|set| set.len() < 256)?,
            };
            let text = if name == "rstrip" {
                text
            } else {
                text.trim_start_matches(|c| set.contains(c))
            };
            if name == "lstrip" {
                text
            } else {
                text.trim_end_matches(|c| set.contains(c))
            }
            .into()
        }
        "format" => format(text, arguments)?.into(),
        _ => return None,
    })
}

fn inspect(text: &str, name: &str, arguments: &Arguments) -> Option<Value> {
    let first = arguments.positional.first();
    let only = || {
        first?
            .known_str()
            .filter(|_| arguments.positional.len() == 1)
    };
    let all =
        |is_wanted: fn(char) -> bool| Value::Bool(!text.is_empty() && text.chars().all(is_wanted));
    let position = |offset: Option<usize>| {
        Value::Int(offset.map_or(-1, |it| text[..it].chars().count() as i64))
    };
    Some(match name {
        "split" | "rsplit" => {
            let limit = arguments.get(1, "maxsplit").map_or(Some(-1), Value::int)?;
            let count = usize::try_from(limit).map_or(usize::MAX, |limit| limit + 1);
            let parts: Vec<&str> = match arguments.get(0, "sep") {
                None | Some(Value::None) if limit < 0 => text.split_whitespace().collect(),
                separator if name == "split" => {
                    text.splitn(count, separator?.known_str()?).collect()
                }
                separator => text
                    .rsplitn(count, separator?.known_str()?)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .rev()
                    .collect(),
            };
            Value::list(parts.into_iter().map(Value::from))
        }
        "splitlines" => Value::list(text.lines().map(Value::from)),
        "partition" => {
            let parts = text
                .split_once(only()?)
                .map_or([text, "", ""], |(left, right)| {
                    [left, &text[left.len()..text.len() - right.len()], right]
                });
            Value::tuple(parts.map(Value::from))
        }
        "startswith" | "endswith" if arguments.positional.len() == 1 => {
            let choices = if let Value::Tuple(choices) = first? {
                choices.to_vec()
            } else {
                vec![first?.clone()]
            };
            let choices: Vec<&str> = choices
                .iter()
                .map(Value::known_str)
                .collect::<Option<_>>()?;
            Value::Bool(choices.iter().any(|it| {
                if name == "startswith" {
                    text.starts_with(it)
                } else {
                    text.ends_with(it)
                }
            }))
        }
        "removeprefix" => text.strip_prefix(only()?).unwrap_or(text).into(),
        "removesuffix" => text.strip_suffix(only()?).unwrap_or(text).into(),
        "find" | "index" => position(text.find(only()?)),
        "rfind" | "rindex" => position(text.rfind(only()?)),
        "count" => Value::Int(text.matches(only()?).count() as i64),
        "zfill" if !text.starts_with(['-', '+']) => format!(
            "{text:0>0$}",
            usize::try_from(first?.int()?)
                .ok()
                .filter(|width| *width < 1000)?
        )
        .into(),
        "isdigit" | "isnumeric" | "isdecimal" => all(char::is_numeric),
        "isalpha" => all(char::is_alphabetic),
        "isalnum" => all(char::is_alphanumeric),
        "isspace" => all(char::is_whitespace),
        "islower" => {
            Value::Bool(text.contains(char::is_lowercase) && !text.contains(char::is_uppercase))
        }
        "isupper" => {
            Value::Bool(text.contains(char::is_uppercase) && !text.contains(char::is_lowercase))
        }
        _ => return None,
    })
}

/// `{}`, `{0}` and `{name}`.
fn format(pattern: &str, arguments: &Arguments) -> Option<String> {
    let mut out = String::new();
    let mut rest = pattern;
    let mut next = arguments.positional.iter();
    while let Some(start) = rest.find(['{', '}']).filter(|_| out.len() <= MAX_BYTES) {
        let (before, field) = rest.split_at(start);
        out.push_str(before);
        if field.starts_with("{{") || field.starts_with("}}") {
            out.push_str(&field[..1]);
            rest = &field[2..];
            continue;
        }
        let (name, after) = field.strip_prefix('{')?.split_once('}')?;
        let value = if name.is_empty() {
            next.next()
        } else {
            arguments.get(name.parse().unwrap_or(usize::MAX), name)
        };
        out.push_str(&value?.text());
        rest = after;
    }
    Some(out + rest)
}

fn list(items: &Shared<Value>, name: &str, arguments: &Arguments) -> Option<Value> {
    let length = items.0.borrow().len() as i64;
    let place = |index: &Value| {
        index
            .int()
            .map(|it| (if it < 0 { it + length } else { it }).clamp(0, length) as usize)
    };
    let position = |wanted: &Value| {
        items
            .0
            .borrow()
            .iter()
            .position(|item| item.equals(wanted) == Some(true))
    };
    match (name, &arguments.positional[..]) {
        ("append", [item]) => items.0.borrow_mut().push(item.clone()),
        ("extend", [more]) => {
            let more = more.items().unwrap_or_else(|| vec![Value::Unknown]);
            items.0.borrow_mut().extend(more);
        }
        ("insert", [index, item]) => items.0.borrow_mut().insert(place(index)?, item.clone()),
        ("remove", [item]) => {
            let index = position(item)?;
            items.0.borrow_mut().remove(index);
        }
        ("pop", []) => return items.0.borrow_mut().pop(),
        ("pop", [index]) => {
            return place(index)
                .filter(|it| (*it as i64) < length)
                .map(|it| items.0.borrow_mut().remove(it));
        }
        ("reverse", []) => items.0.borrow_mut().reverse(),
        ("clear", []) => items.0.borrow_mut().clear(),
        ("sort", []) => {
            let sorted = sorted(items.to_vec(), arguments.flag(0, "reverse")?, |item| {
                Some(item.clone())
            })?;
            *items.0.borrow_mut() = sorted;
        }
        ("copy", []) => return Some(Value::list(items.to_vec())),
        ("index", [item]) => return Some(Value::Int(position(item)? as i64)),
        ("count", [wanted]) => {
            return items
                .to_vec()
                .iter()
                .map(|item| item.equals(wanted).map(i64::from))
                .sum::<Option<_>>()
                .map(Value::Int);
        }
        _ => return None,
    }
    Some(Value::None)
}

/// `None` unless the keys are all numbers or all known strings.
pub(super) fn sorted(
    items: Vec<Value>,
    is_reversed: bool,
    key: impl Fn(&Value) -> Option<Value>,
) -> Option<Vec<Value>> {
    let mut keyed: Vec<(Value, Value)> = items
        .into_iter()
        .map(|item| Some((key(&item)?, item)))
        .collect::<Option<_>>()?;
    if !keyed
        .iter()
        .all(|(key, _)| key.compare(&keyed[0].0).is_some())
    {
        return None;
    }
    keyed.sort_by(|(a, _), (b, _)| {
        let order = a.float().zip(b.float()).map_or_else(
            || a.known_str().cmp(&b.known_str()),
            |(a, b)| a.total_cmp(&b),
        );
        if is_reversed { order.reverse() } else { order }
    });
    Some(keyed.into_iter().map(|(_, item)| item).collect())
}

pub(super) fn dict(
    entries: &Shared<(Value, Value)>,
    name: &str,
    arguments: &Arguments,
) -> Option<Value> {
    let each =
        |part: fn((Value, Value)) -> Value| Value::list(entries.to_vec().into_iter().map(part));
    let default = || arguments.get(1, "default").cloned().unwrap_or(Value::None);
    Some(match (name, arguments.positional.first()) {
        ("items", None) => each(|(key, value)| Value::tuple([key, value])),
        ("keys", None) => each(|(key, _)| key),
        ("values", None) => each(|(_, value)| value),
        ("copy", None) => Value::Dict(Items::new(entries.to_vec())),
        ("get", Some(key)) => entries.get(key).unwrap_or_else(default),
        ("pop", Some(key)) => match entries.position(key) {
            Some(index) => entries.0.borrow_mut().remove(index).1,
            None => entries.get(key).unwrap_or_else(default),
        },
        ("setdefault", Some(key)) => entries.get(key).unwrap_or_else(|| {
            entries.insert(key.clone(), default());
            default()
        }),
        ("update", _) => {
            let more = arguments.entries().filter(|more| more.len() < 10_000);
            more.unwrap_or_else(|| vec![(Value::Unknown, Value::Unknown)])
                .into_iter()
                .for_each(|it| entries.insert(it.0, it.1));
            Value::None
        }
        _ => return None,
    })
}

fn relation(relation: &Rc<Relation>, name: &str, arguments: &Arguments) -> Option<Value> {
    match name {
        "render" => Some(relation.to_string().into()),
        "include" if relation.is_known() => {
            let mut narrowed = Relation::clone(relation);
            for (part, key) in narrowed
                .parts
                .iter_mut()
                .zip(["database", "schema", "identifier"])
            {
                if !arguments.named(key).map_or(Some(true), Value::truth)? {
                    part.clear();
                }
            }
            Some(Value::Relation(Rc::new(narrowed)))
        }
        _ => None,
    }
}
