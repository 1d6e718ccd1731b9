//! The calls that a template's text makes, in all of its branches.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use crate::ast::{Argument, Definition, Expr, Node, NodeKind};
use crate::{Macro, Template, with_stack};

/// A call of `name(…)` or `owner.name(…)`, where the template does not itself define or test the first word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub owner: Option<SmolStr>,
    pub name: SmolStr,
    /// Of the name, in the file.
    pub range: TextRange,
    positional: usize,
    named: Vec<SmolStr>,
}

impl Template {
    pub fn calls(&self) -> Vec<Call> {
        Walk::over(&self.source, |walk| walk.nodes(&self.body))
    }
}

impl Macro {
    pub fn calls(&self) -> Vec<Call> {
        let Ok(definition) = self.definition() else {
            return Vec::new();
        };
        let mut calls = Walk::over(&definition.source, |walk| walk.definition(definition));
        for call in &mut calls {
            call.range += self.start;
        }
        calls
    }

    /// Why Jinja would refuse the arguments of a call. It does not mind that some are missing.
    pub fn refusal(&self, call: &Call) -> Option<String> {
        let parameters = &self.definition().as_ref().ok()?.parameters;
        // A macro takes further arguments if its body names the variable that holds them.
        if call.positional > parameters.len() && !self.text.contains("varargs") {
            return Some(format!(
                "`{}` takes at most {} arguments, and this gives {}",
                self.name,
                parameters.len(),
                call.positional
            ));
        }
        if self.text.contains("kwargs") {
            return None;
        }
        call.named.iter().find_map(|name| {
            match parameters.iter().position(|(own, _)| own == name) {
                None if name == "caller" => None,
                None => Some(format!("`{}` has no parameter `{name}`", self.name)),
                Some(position) => {
                    (position < call.positional).then(|| format!("this gives `{name}` twice"))
                }
            }
        })
    }
}

struct Walk<'a> {
    source: &'a str,
    /// Where the node starts that is being walked.
    place: TextSize,
    calls: Vec<Call>,
    /// The names that the template binds, or asks about with `is defined` or `if`.
    own_names: FxHashSet<&'a str>,
}

impl<'a> Walk<'a> {
    fn over(source: &'a str, visit: impl FnOnce(&mut Walk<'a>)) -> Vec<Call> {
        let mut walk = Walk {
            source,
            place: TextSize::new(0),
            calls: Vec::new(),
            own_names: FxHashSet::default(),
        };
        visit(&mut walk);
        let Walk {
            mut calls,
            own_names,
            ..
        } = walk;
        calls.retain(|call| !own_names.contains(call.owner.as_deref().unwrap_or(&call.name)));
        calls
    }

    fn definition(&mut self, definition: &'a Definition) {
        self.own_names
            .extend(definition.parameters.iter().map(|(name, _)| name.as_str()));
        self.nodes(&definition.body);
    }

    fn nodes(&mut self, nodes: &'a [Node]) {
        for node in nodes {
            self.place = node.range.start();
            with_stack(|| self.node(&node.kind));
        }
    }

    fn node(&mut self, kind: &'a NodeKind) {
        match kind {
            NodeKind::Output(value) | NodeKind::Do(value) => self.expr(value),
            NodeKind::If(condition, then, otherwise) => {
                self.claim(condition);
                self.expr(condition);
                self.nodes(then);
                self.nodes(otherwise);
            }
            NodeKind::For(it) => {
                self.claim(&it.target);
                self.expr(&it.items);
                self.nodes(&it.body);
                self.nodes(&it.otherwise);
            }
            NodeKind::Set(target, value) => {
                self.claim(target);
                self.expr(value);
            }
            NodeKind::Scope(body) => self.nodes(body),
            NodeKind::Macro(definition) => {
                self.own_names.insert(&definition.name);
                self.definition(definition);
            }
            NodeKind::Text
            | NodeKind::Placeholder { .. }
            | NodeKind::Break
            | NodeKind::Continue => {}
        }
    }

    fn claim(&mut self, target: &'a Expr) {
        match target {
            Expr::Name(name) => _ = self.own_names.insert(name),
            Expr::Attribute(owner, _) if !matches!(&**owner, Expr::Attribute(..)) => {
                self.claim(owner)
            }
            Expr::List(items) | Expr::Tuple(items) => {
                items.iter().for_each(|item| self.claim(item))
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        with_stack(|| match expr {
            Expr::Call(callee, arguments) => {
                self.call(callee, arguments);
                self.with_arguments(callee, arguments);
            }
            Expr::Test(value, _, arguments) => {
                self.claim(value);
                self.with_arguments(value, arguments);
            }
            Expr::Filter(value, _, arguments) => self.with_arguments(value, arguments),
            Expr::List(items) | Expr::Tuple(items) => self.exprs(items),
            Expr::Dict(entries) => entries.iter().for_each(|(_, value)| self.expr(value)),
            Expr::Not(value) | Expr::Attribute(value, _) => self.expr(value),
            Expr::And(pair) | Expr::Or(pair) | Expr::Binary(_, pair) | Expr::Item(pair) => {
                self.exprs(&pair[..])
            }
            Expr::If(parts) => self.exprs(&parts[..]),
            Expr::Slice(parts) => self.exprs(&parts[..]),
            Expr::Block(body) | Expr::Caller(body) => self.definition(body),
            _ => {}
        });
    }

    fn exprs(&mut self, exprs: &'a [Expr]) {
        exprs.iter().for_each(|expr| self.expr(expr));
    }

    fn with_arguments(&mut self, first: &'a Expr, arguments: &'a [Argument]) {
        self.expr(first);
        for Argument::Positional(value) | Argument::Named(_, value) | Argument::Spread(value) in
            arguments
        {
            self.expr(value);
        }
    }

    fn call(&mut self, callee: &Expr, arguments: &[Argument]) -> Option<()> {
        let (owner, name) = match callee {
            Expr::Name(name) => (None, name),
            Expr::Attribute(owner, name) if let Expr::Name(owner) = &**owner => {
                (Some(owner.clone()), name)
            }
            _ => return None,
        };
        // Expressions keep no positions, so the name is looked for from the start of its tag.
        let rest = self.source.get(self.place.into()..)?;
        let is_call = |at: &usize| rest[at + name.len()..].trim_start().starts_with('(');
        let offset = rest
            .match_indices(name.as_str())
            .map(|(at, _)| at)
            .find(is_call)?;
        let name_of = |argument: &Argument| match argument {
            Argument::Named(name, _) => Some(name.clone()),
            _ => None,
        };
        self.calls.push(Call {
            owner,
            name: name.clone(),
            range: TextRange::at(
                self.place + TextSize::of(&rest[..offset]),
                TextSize::of(name.as_str()),
            ),
            positional: arguments
                .iter()
                .filter(|it| matches!(it, Argument::Positional(_)))
                .count(),
            named: arguments.iter().filter_map(name_of).collect(),
        });
        Some(())
    }
}
