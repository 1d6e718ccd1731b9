//! The filters of Jinja and dbt. Any other gives an unknown value.

use rustc_hash::FxHashSet;

use super::call::Arguments;
use super::{Flow, Machine, fits, methods, operators};
use crate::ast::Operator;
use crate::value::Value;
use crate::with_stack;

impl Machine<'_> {
    pub(super) fn filter(&mut self, name: &str, value: Value, arguments: &Arguments) -> Flow {
        self.weigh(&value)?;
        let result = match (name, &value) {
            (_, Value::Unknown) => None,
            ("replace", _) => methods::replace(&value.text(), arguments)?,
            ("join", _) => {
                let separator = arguments.get(0, "d").map(Value::text).unwrap_or_default();
                let items = self.attributes(&value, arguments.get(1, "attribute"))?;
                methods::join(&items, &separator)?
            }
            ("indent", Value::Str(text)) => {
                let width = arguments
                    .get(0, "width")
                    .and_then(Value::int)
                    .unwrap_or(4)
                    .clamp(0, 100) as usize;
                fits(text.lines().count() * width)?;
                Some(text.replace('\n', &format!("\n{:width$}", "")).into())
            }
            ("map", _) => self.map(&value, arguments)?,
            ("select" | "reject" | "selectattr" | "rejectattr", _) => {
                self.select(name, &value, arguments)?
            }
            _ => scalar(name, &value, arguments)
                .or_else(|| sequence(name, value.items()?, arguments)),
        };
        let result = result.unwrap_or(Value::Unknown);
        self.weigh(&result)?;
        Ok(result)
    }

    /// That attribute of each item, if one is named.
    fn attributes(&mut self, value: &Value, attribute: Option<&Value>) -> Flow {
        let (Some(items), Some(attribute)) = (value.items(), attribute) else {
            return Ok(value.clone());
        };
        if attribute.text().contains('.') {
            return Ok(Value::Unknown);
        }
        Ok(Value::list(
            items
                .iter()
                .map(|item| self.member(item, attribute))
                .collect::<Flow<Vec<_>>>()?,
        ))
    }

    fn map(&mut self, value: &Value, arguments: &Arguments) -> Flow<Option<Value>> {
        let Some((name, rest)) = arguments.positional.split_first() else {
            let attribute = arguments
                .named("attribute")
                .filter(|_| arguments.named.len() == 1);
            return attribute
                .map(|attribute| self.attributes(value, Some(attribute)))
                .transpose();
        };
        let (Some(items), Some(name)) = (value.items(), name.known_str()) else {
            return Ok(None);
        };
        let rest = Arguments {
            positional: rest.to_vec(),
            named: arguments.named.clone(),
        };
        let mapped = items
            .into_iter()
            .map(|item| with_stack(|| self.filter(name, item, &rest)));
        Ok(Some(Value::list(mapped.collect::<Flow<Vec<_>>>()?)))
    }

    fn select(&mut self, name: &str, value: &Value, arguments: &Arguments) -> Flow<Option<Value>> {
        let mut rest = arguments.positional.iter();
        let tested =
            self.attributes(value, name.ends_with("attr").then(|| rest.next()).flatten())?;
        let (Some(items), Some(tested)) = (value.items(), tested.items()) else {
            return Ok(None);
        };
        let test = rest.next().map(Value::text);
        let argument = rest.next();
        let mut kept = Vec::new();
        for (item, tested) in items.into_iter().zip(tested) {
            argument.map_or(Ok(()), |argument| self.weigh(argument))?;
            let passes = test.as_ref().map_or_else(
                || tested.truth(),
                |test| operators::test(test, &tested, argument),
            );
            let Some(passes) = passes else {
                return Ok(None);
            };
            kept.extend((passes == name.starts_with("select")).then_some(item));
        }
        Ok(Some(Value::list(kept)))
    }
}

fn scalar(name: &str, value: &Value, arguments: &Arguments) -> Option<Value> {
    let number = || {
        value.float().or_else(|| {
            value
                .known_str()?
                .trim()
                .parse()
                .ok()
                .filter(|it: &f64| it.is_finite())
        })
    };
    Some(match name {
        // `sqlsafe` is JinjaSQL's.
        "safe" | "sqlsafe" | "as_native" | "as_text" => value.clone(),
        "string" => value.text().into(),
        "lower" | "upper" | "capitalize" | "title" => {
            methods::transform(&value.text(), name, arguments)?
        }
        "trim" => methods::transform(&value.text(), "strip", arguments)?,
        "format" => operators::percent_format(value.known_str()?, &arguments.positional),
        "length" | "count" => Value::Int(value.len()? as i64),
        "default" | "d" => {
            let is_missing = matches!(value, Value::Undefined)
                || arguments.flag(1, "boolean")? && !value.truth()?;
            if is_missing {
                arguments
                    .get(0, "default_value")
                    .cloned()
                    .unwrap_or_else(|| "".into())
            } else {
                value.clone()
            }
        }
        "int" => Value::Int(
            value
                .int()
                .or_else(|| number().filter(|it| it.abs() < 1e15).map(|it| it as i64))?,
        ),
        "float" => Value::Float(number()?),
        "as_number" => value
            .text()
            .parse()
            .map_or(Value::Float(number()?), Value::Int),
        "as_bool" => Value::Bool(value.text().to_lowercase().parse().ok()?),
        "abs" => value
            .int()
            .and_then(i64::checked_abs)
            .map_or(Value::Float(value.float()?.abs()), Value::Int),
        "items" if let Value::Dict(entries) = value => methods::dict(entries, name, arguments)?,
        "dictsort" if let (Value::Dict(entries), None) = (value, arguments.get(1, "by")) => {
            let pairs = methods::dict(entries, "items", &Arguments::default())?.items()?;
            Value::list(methods::sorted(
                pairs,
                arguments.flag(2, "reverse")?,
                |it| folded(it.items()?.first()?),
            )?)
        }
        "reverse" if let Some(text) = value.known_str() => {
            text.chars().rev().collect::<String>().into()
        }
        _ => return None,
    })
}

/// Jinja sorts without regard to case.
fn folded(key: &Value) -> Option<Value> {
    Some(
        key.known_str()
            .map_or_else(|| key.clone(), |text| text.to_lowercase().into()),
    )
}

fn sequence(name: &str, items: Vec<Value>, arguments: &Arguments) -> Option<Value> {
    if arguments.named.iter().any(|(key, _)| key != "reverse") || !arguments.positional.is_empty() {
        return None;
    }
    match name {
        "list" => Some(Value::list(items)),
        "first" => items.into_iter().next(),
        "last" => items.into_iter().next_back(),
        "reverse" => Some(Value::list(items.into_iter().rev())),
        "sort" => methods::sorted(items, arguments.flag(0, "reverse")?, folded).map(Value::list),
        "min" | "max" => methods::sorted(items, name == "max", folded)?
            .into_iter()
            .next(),
        "sum" => items.iter().try_fold(Value::Int(0), |sum, item| {
            operators::apply(Operator::Add, &sum, item)
                .ok()
                .filter(|sum| sum.float().is_some())
        }),
        "unique" => {
            let mut seen = FxHashSet::default();
            Some(Value::list(items.into_iter().filter(|item| {
                item.is_vague() || seen.insert(item.text().to_lowercase())
            })))
        }
        _ => None,
    }
}
