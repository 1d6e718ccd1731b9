//! Calls of macros and of Jinja's own functions.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Flow, Frame, Machine, Stop, methods};
use crate::ast::{Argument, Expr};
use crate::value::{Closure, Value};

const MAX_CALL_DEPTH: usize = 100;

#[derive(Default)]
pub(super) struct Arguments {
    pub positional: Vec<Value>,
    pub named: Vec<(SmolStr, Value)>,
}

impl Arguments {
    pub fn get(&self, position: usize, name: &str) -> Option<&Value> {
        self.positional.get(position).or_else(|| self.named(name))
    }

    pub fn named(&self, name: &str) -> Option<&Value> {
        self.named
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, value)| value)
    }

    /// An argument that is false unless it is given.
    pub fn flag(&self, position: usize, name: &str) -> Option<bool> {
        self.get(position, name).map_or(Some(false), Value::truth)
    }

    /// What Python's `dict` makes of them.
    pub fn entries(&self) -> Option<Vec<(Value, Value)>> {
        let mut entries = match self.positional.first() {
            Some(Value::Dict(entries)) => entries.to_vec(),
            Some(pairs) => {
                let pair = |pair: Value| <[Value; 2]>::try_from(pair.items()?).ok().map(Into::into);
                pairs
                    .items()?
                    .into_iter()
                    .map(pair)
                    .collect::<Option<_>>()?
            }
            None => Vec::new(),
        };
        // In `dict(base, a=1)`, the named value takes the place of the one in `base`.
        let given = entries.len();
        for (name, value) in &self.named {
            let key = Value::Str(name.clone());
            match entries[..given]
                .iter_mut()
                .find(|(own, _)| own.is_same_key(&key))
            {
                Some((_, old)) => *old = value.clone(),
                None => entries.push((key, value.clone())),
            }
        }
        Some(entries)
    }
}

impl Machine<'_> {
    /// `None` if something unknown is spread into them.
    pub(super) fn arguments(&mut self, nodes: &[Argument]) -> Flow<Option<Arguments>> {
        let is_named = |node: &&Argument| matches!(node, Argument::Named(..));
        let named_count = nodes.iter().filter(is_named).count();
        let mut arguments = Arguments {
            positional: Vec::with_capacity(nodes.len() - named_count),
            named: Vec::with_capacity(named_count),
        };
        for node in nodes {
            let (Argument::Positional(expr) | Argument::Named(_, expr) | Argument::Spread(expr)) =
                node;
            let value = self.eval(expr)?;
            self.weigh(&value)?;
            match (node, value) {
                (Argument::Positional(_), value) => arguments.positional.push(value),
                (Argument::Named(name, _), value) => arguments.named.push((name.clone(), value)),
                (_, Value::Dict(entries)) => {
                    arguments.named.extend(
                        entries
                            .to_vec()
                            .into_iter()
                            .map(|(key, value)| (key.text().into(), value)),
                    );
                }
                (_, value) if let Some(items) = value.items() => arguments.positional.extend(items),
                _ => return Ok(None),
            }
        }
        Ok(Some(arguments))
    }

    pub(super) fn call_expr(&mut self, callee: &Expr, nodes: &[Argument]) -> Flow {
        let (owner, method) = match callee {
            Expr::Attribute(owner, name) => (self.eval(owner)?, Some(name)),
            other => (self.eval(other)?, None),
        };
        let Some(arguments) = self.arguments(nodes)? else {
            return Ok(Value::Unknown);
        };
        let result = match (&owner, method) {
            (_, None) => self.call(&owner, arguments)?,
            (Value::Builtin(_) | Value::Package(_), Some(name)) => {
                let function = self.member(&owner, &Value::Str(name.clone()))?;
                self.call(&function, arguments)?
            }
            (_, Some(name)) => {
                if name != "append" {
                    self.weigh(&owner)?;
                }
                methods::call(&owner, name, &arguments)?
            }
        };
        self.weigh(&result)?;
        Ok(result)
    }

    pub(super) fn call(&mut self, function: &Value, arguments: Arguments) -> Flow {
        let result = match function {
            Value::Macro(closure) => return self.call_macro(closure, arguments),
            Value::Builtin(name) => match name.as_str() {
                "range" => self.range(&arguments)?,
                "dict" | "namespace" => arguments
                    .entries()
                    .map(|it| Value::Dict(crate::value::Items::new(it))),
                name => self.call_dbt(name, arguments)?,
            },
            _ => None,
        };
        Ok(result.unwrap_or(Value::Unknown))
    }

    fn range(&mut self, arguments: &Arguments) -> Flow<Option<Value>> {
        let (start, stop, step) = match arguments
            .positional
            .iter()
            .map(Value::int)
            .collect::<Vec<_>>()[..]
        {
            [Some(stop)] => (0, stop, 1),
            [Some(start), Some(stop)] => (start, stop, 1),
            [Some(start), Some(stop), Some(step)] if step != 0 => (start, stop, step),
            _ => return Ok(None),
        };
        self.spend(
            usize::try_from((i128::from(stop) - i128::from(start)) / i128::from(step)).unwrap_or(0),
        )?;
        let numbers = std::iter::successors(Some(start), |number| number.checked_add(step));
        let is_within = |number: &i64| {
            if step > 0 {
                *number < stop
            } else {
                *number > stop
            }
        };
        Ok(Some(Value::list(
            numbers.take_while(is_within).map(Value::Int),
        )))
    }

    fn call_macro(&mut self, closure: &Closure, arguments: Arguments) -> Flow {
        if self.frames.len() > MAX_CALL_DEPTH {
            return Err(Stop::Limit(format!(
                "macros call each other more than {MAX_CALL_DEPTH} deep"
            )));
        }
        self.spend(
            closure.captured.0.borrow().len()
                + closure.definition.parameters.len() * (arguments.named.len() + 1),
        )?;
        // Besides its parameters, a macro gets `caller`, `varargs` and `kwargs`.
        let mut scope = FxHashMap::default();
        scope.reserve(closure.definition.parameters.len() + 3);
        scope.extend(closure.captured.0.borrow().iter().cloned());
        self.frames.push(Frame {
            scopes: vec![scope],
            package: closure.package.clone(),
        });
        let result = self.run_macro(closure, arguments);
        self.frames.pop();
        match result {
            Err(Stop::Return(value)) => Ok(value),
            // Its caller goes on, and may itself be unsure.
            Err(Stop::Unsure) => Ok(Value::Unknown),
            other => other,
        }
    }

    fn run_macro(
        &mut self,
        closure: &Closure,
        Arguments {
            positional,
            mut named,
        }: Arguments,
    ) -> Flow {
        let mut positional = positional.into_iter();
        let mut take = |name: &str| {
            Some(
                named
                    .remove(named.iter().position(|(own, _)| own == name)?)
                    .1,
            )
        };
        for (name, default) in &closure.definition.parameters {
            let value = match (positional.next().or_else(|| take(name)), default) {
                (Some(value), _) => value,
                (None, Some(default)) => self.eval(default)?,
                (None, None) => Value::Undefined,
            };
            self.bind(name.clone(), value);
        }
        if closure.definition.name != "caller" {
            self.bind("caller".into(), take("caller").unwrap_or(Value::Undefined));
            self.bind("varargs".into(), Value::tuple(positional));
            self.bind(
                "kwargs".into(),
                Value::dict(
                    named
                        .iter()
                        .map(|(name, value)| (name.as_str(), value.clone())),
                ),
            );
        }
        self.capture(&closure.definition.body, &closure.definition.source)
    }
}
