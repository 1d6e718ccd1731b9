//! Evaluates expressions.

use smol_str::SmolStr;

use super::call::Arguments;
use super::{Flow, Machine, STEPS_PER_NODE, operators};
use crate::ast::Expr;
use crate::value::{Items, Value};
use crate::with_stack;

impl Machine<'_> {
    pub(super) fn eval(&mut self, expr: &Expr) -> Flow {
        self.spend(STEPS_PER_NODE)?;
        // Most expressions have none inside, and need no more stack.
        match expr {
            Expr::Str(_) | Expr::Name(_) => self.dispatch(expr),
            _ => with_stack(|| self.dispatch(expr)),
        }
    }

    fn all(&mut self, exprs: &[Expr]) -> Flow<Vec<Value>> {
        exprs.iter().map(|expr| self.eval(expr)).collect()
    }

    fn dispatch(&mut self, expr: &Expr) -> Flow {
        Ok(match expr {
            Expr::Unknown => Value::Unknown,
            Expr::None => Value::None,
            Expr::Bool(value) => Value::Bool(*value),
            Expr::Int(value) => Value::Int(*value),
            Expr::Float(bits) => Value::Float(f64::from_bits(*bits)),
            Expr::Str(text) => Value::Str(text.clone()),
            Expr::Name(name) => self.lookup(name)?,
            Expr::List(items) => Value::list(self.all(items)?),
            Expr::Tuple(items) => Value::tuple(self.all(items)?),
            Expr::Dict(entries) => {
                let dict = Items::new([]);
                for (index, (key, value)) in entries.iter().enumerate() {
                    self.spend(index / 16)?;
                    dict.insert(self.eval(key)?, self.eval(value)?);
                }
                Value::Dict(dict)
            }
            Expr::Not(inner) => self.eval(inner)?.truth().map(|truth| !truth).into(),
            Expr::And(sides) | Expr::Or(sides) => {
                let settles = Some(matches!(expr, Expr::Or(_)));
                let left = self.eval(&sides[0])?;
                match left.truth() {
                    truth if truth == settles => left,
                    Some(_) => self.eval(&sides[1])?,
                    // `unknown and false` is false either way.
                    None => match self.eval(&sides[1])? {
                        Value::Bool(right) if Some(right) == settles => Value::Bool(right),
                        _ => Value::Unknown,
                    },
                }
            }
            Expr::Binary(operator, sides) => {
                let left = self.eval(&sides[0])?;
                let right = self.eval(&sides[1])?;
                self.weigh(&left)?;
                self.weigh(&right)?;
                let result = operators::apply(*operator, &left, &right)?;
                self.weigh(&result)?;
                result
            }
            Expr::If(parts) => {
                let assumed = self.assumed.len();
                let side = if self.decide(&parts[0])? { 1 } else { 2 };
                let value = self.eval(&parts[side]);
                self.assumed.truncate(assumed);
                value?
            }
            Expr::Attribute(owner, name) => {
                let owner = self.eval(owner)?;
                self.member(&owner, &Value::Str(name.clone()))?
            }
            Expr::Item(parts) => {
                let owner = self.eval(&parts[0])?;
                let key = self.eval(&parts[1])?;
                self.member(&owner, &key)?
            }
            Expr::Slice(parts) => {
                let parts = self.all(&parts[..])?;
                self.weigh(&parts[0])?;
                slice(&parts[0], &parts[1..]).unwrap_or(Value::Unknown)
            }
            Expr::Call(callee, arguments) => self.call_expr(callee, arguments)?,
            Expr::Filter(value, name, arguments) | Expr::Test(value, name, arguments) => {
                let value = self.eval(value)?;
                match self.arguments(arguments)? {
                    // In a model, dbt gives these filters no effect.
                    Some(_)
                        if matches!(&**name, "as_bool" | "as_number")
                            && !self.is_in_yaml
                            && self.context.dbt.is_some() =>
                    {
                        value
                    }
                    Some(arguments) if matches!(expr, Expr::Filter(..)) => {
                        self.filter(name, value, &arguments)?
                    }
                    Some(arguments) => self.test(name, &value, &arguments)?.into(),
                    None => Value::Unknown,
                }
            }
            Expr::Block(block) => {
                self.scoped(|machine| machine.capture(&block.body, &block.source))?
            }
            Expr::Caller(definition) => self.closure(definition)?,
        })
    }

    fn lookup(&mut self, name: &SmolStr) -> Flow {
        let frame = &self.frames[self.frames.len() - 1];
        let top = self.frames[0]
            .scopes
            .first()
            .filter(|_| frame.package.is_none());
        if let Some(value) = frame
            .scopes
            .iter()
            .rev()
            .chain(top)
            .find_map(|scope| scope.get(name))
        {
            return Ok(value.clone());
        }
        let value = match self.dbt_name(name) {
            Some(value) => value,
            None if let Some(json) = self.context.values.get(name.as_str()) => {
                self.sample(self.configured(json))
            }
            None if ["range", "dict", "namespace"].contains(&name.as_str()) => {
                Value::Builtin(name.clone())
            }
            None => Value::Unknown,
        };
        self.weigh(&value)?;
        Ok(value)
    }

    /// The configuration may give only some keys of a table such as Airflow's `params`, so the others are unknown.
    fn configured(&self, json: &serde_json::Value) -> Value {
        let value = Value::from_json(json);
        if let Value::Dict(entries) = &value {
            entries.insert(Value::Unknown, Value::Unknown);
        }
        value
    }

    /// `owner.key` or `owner[key]`.
    pub(super) fn member(&mut self, owner: &Value, key: &Value) -> Flow {
        let at = |length: usize| {
            let index = key.int()?;
            usize::try_from(if index < 0 {
                index + length as i64
            } else {
                index
            })
            .ok()
        };
        Ok(match owner {
            Value::Dict(entries) => {
                self.spend(entries.0.borrow().len() / 4)?;
                entries.get(key).unwrap_or(Value::Undefined)
            }
            Value::List(items) | Value::Tuple(items) if key.int().is_some() => {
                let items = items.0.borrow();
                at(items.len())
                    .and_then(|index| items.get(index).cloned())
                    .unwrap_or(Value::Undefined)
            }
            Value::Str(text) if !owner.is_vague() && !key.is_vague() => {
                self.weigh(owner)?;
                let found = at(text.chars().count()).and_then(|index| text.chars().nth(index));
                found.map_or(Value::Undefined, |c| c.to_string().into())
            }
            _ => key
                .known_str()
                .and_then(|name| self.dbt_member(owner, name))
                .unwrap_or(Value::Unknown),
        })
    }

    pub(super) fn test(
        &mut self,
        name: &str,
        value: &Value,
        arguments: &Arguments,
    ) -> Flow<Option<bool>> {
        self.weigh(value)?;
        Ok(operators::test(name, value, arguments.positional.first()))
    }
}

fn slice(value: &Value, bounds: &[Value]) -> Option<Value> {
    let mut items = value.items()?;
    let bound = |index: usize| {
        if let Value::None = bounds[index] {
            Some(None)
        } else {
            bounds[index].int().map(Some)
        }
    };
    let start = bound(0)?;
    let stop = bound(1)?;
    let step = bound(2)?.unwrap_or(1);
    if step == 0 || step < 0 && (start.is_some() || stop.is_some()) {
        return None;
    }
    if step < 0 {
        items.reverse();
    }
    let length = items.len() as i64;
    let place =
        |index: i64| (if index < 0 { index + length } else { index }).clamp(0, length) as usize;
    items.truncate(stop.map_or(items.len(), place));
    let taken = items
        .into_iter()
        .skip(start.map_or(0, place))
        .step_by(step.unsigned_abs() as usize);
    Some(match value {
        Value::Str(_) => taken.map(|item| item.text()).collect::<String>().into(),
        Value::Tuple(_) => Value::tuple(taken),
        _ => Value::list(taken),
    })
}
