//! Runs the statements of a template.
//!
//! An operation that Python might refuse, or that is not built here, gives an unknown value. A condition that is not
//! known takes the side that the [`Plan`] says; in another file's macro, it makes the macro's value unknown.

mod call;
mod dbt;
mod expr;
mod filters;
mod methods;
mod operators;

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

pub use dbt::{config_of, evaluate, generated_name};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::SmolStr;
use text_size::{TextRange, TextSize};

use crate::ast::{Definition, Expr, Loop, Node, NodeKind};
use crate::value::{Closure, Items, MAX_BYTES, Value};
use crate::{Context, Error, Expansion, HoleKind, Origin, Template, UNKNOWN, with_stack};

const MAX_STEPS: usize = 5_000_000;
/// A node or an expression costs this many steps, and an item of a list one.
const STEPS_PER_NODE: usize = 8;

/// Which unknown conditions hold, each by the hash of its expression.
#[derive(PartialEq)]
pub(crate) enum Plan {
    AllTrue,
    Only(Vec<u64>),
}

pub(crate) struct Run {
    /// `None` if the template refused this way through its conditions.
    pub expansion: Option<Expansion>,
    /// Each unknown condition that was met, after those that had to hold to reach it.
    pub guesses: Vec<Vec<u64>>,
    pub asks_incremental: bool,
    pub reads_sample: bool,
    /// Where each node starts that ran.
    pub seen: FxHashSet<TextSize>,
}

impl Run {
    pub fn of(
        template: &Template,
        context: Context<'_>,
        plan: &Plan,
        is_incremental: bool,
    ) -> Result<Run, Error> {
        let mut machine = Machine::new(context, Some(plan));
        machine.out.is_incremental = is_incremental;
        machine.steps += template.source.len() * STEPS_PER_NODE;
        machine.room += template.source.len();
        machine.out.text.reserve(template.source.len());
        let is_refused = match machine.run(&template.body, &template.source) {
            Err(Stop::Limit(message)) => return Err(Error::new(machine.place, message)),
            Err(Stop::Raised(message)) if machine.guesses.is_empty() => {
                return Err(Error::new(machine.place, message));
            }
            result => result.is_err(),
        };
        let Machine {
            mut out,
            guesses,
            asks_incremental,
            reads_sample,
            seen,
            ..
        } = machine;
        out.is_guessed = !guesses.is_empty();
        out.mark_quoted_holes();
        Ok(Run {
            expansion: (!is_refused).then_some(out),
            guesses,
            asks_incremental,
            reads_sample,
            seen,
        })
    }
}

enum Stop {
    Break,
    Continue,
    Return(Value),
    /// What comes next depends on an unknown condition.
    Unsure,
    Raised(String),
    Limit(String),
}

type Flow<T = Value> = Result<T, Stop>;

/// The variables of one macro call, or of the file.
struct Frame {
    /// The innermost last.
    scopes: Vec<FxHashMap<SmolStr, Value>>,
    /// `None` in the file's own text.
    package: Option<SmolStr>,
}

struct Machine<'a> {
    context: Context<'a>,
    /// Without one, an unknown condition ends the run.
    plan: Option<&'a Plan>,
    frames: Vec<Frame>,
    /// The text of the macros and blocks that are running. Output goes to the last, or else to `out`.
    captures: Vec<String>,
    out: Expansion,
    /// The node of the file that is running.
    place: TextRange,
    loops: usize,
    steps: usize,
    /// For output, in bytes.
    room: usize,
    guesses: Vec<Vec<u64>>,
    guessed: FxHashSet<u64>,
    /// The guesses that were taken as true to get here.
    assumed: Vec<u64>,
    asks_incremental: bool,
    reads_sample: bool,
    seen: FxHashSet<TextSize>,
    /// What `config` was called with.
    config: Vec<(SmolStr, Value)>,
    /// It renders a string of dbt's YAML, where `as_bool` and `as_number` convert.
    is_in_yaml: bool,
}

impl<'a> Machine<'a> {
    fn new(context: Context<'a>, plan: Option<&'a Plan>) -> Machine<'a> {
        Machine {
            context,
            plan,
            frames: vec![Frame {
                scopes: vec![FxHashMap::default()],
                package: None,
            }],
            captures: Vec::new(),
            out: Expansion::default(),
            place: TextRange::default(),
            loops: 0,
            steps: MAX_STEPS,
            room: MAX_BYTES,
            guesses: Vec::new(),
            guessed: FxHashSet::default(),
            assumed: Vec::new(),
            asks_incremental: false,
            reads_sample: false,
            seen: FxHashSet::default(),
            config: Vec::new(),
            is_in_yaml: false,
        }
    }

    fn spend(&mut self, steps: usize) -> Flow<()> {
        let spent = || Stop::Limit("the template takes too many steps to render".into());
        self.steps = self.steps.checked_sub(steps).ok_or_else(spent)?;
        Ok(())
    }

    /// A value that another run may not share. Every such value passes through here.
    fn sample(&mut self, value: Value) -> Value {
        self.reads_sample = true;
        if self.context.is_general {
            Value::Unknown
        } else {
            value
        }
    }

    /// Whether a value is about to be written as a number or a string of the SQL.
    fn is_parameter(&self, value: &Value) -> bool {
        self.captures.is_empty()
            && (matches!(value, Value::Int(_) | Value::Float(_)) || self.out.ends_with_quote())
    }

    /// Pays for going through a value.
    fn weigh(&mut self, value: &Value) -> Flow<()> {
        self.spend(value.weight(self.steps))
    }

    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the file's frame stays")
    }

    fn bind(&mut self, name: SmolStr, value: Value) {
        self.frame()
            .scopes
            .last_mut()
            .expect("a frame has a scope")
            .insert(name, value);
    }

    fn scoped<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.frame().scopes.push(FxHashMap::default());
        let result = job(self);
        self.frame().scopes.pop();
        result
    }

    /// The text that some nodes give.
    fn capture(&mut self, body: &[Node], source: &str) -> Flow {
        // Most of the text is there as it is, and growing means copying.
        let written = body.iter().map(|node| usize::from(node.range.len())).sum();
        self.captures.push(String::with_capacity(written));
        let result = self.run(body, source);
        let text = self.captures.pop().unwrap_or_default();
        result.map(|()| text.into())
    }

    fn run(&mut self, nodes: &[Node], source: &str) -> Flow<()> {
        for node in nodes {
            if self.frames.len() == 1 {
                self.place = node.range;
            }
            if self.frame().package.is_none() {
                self.seen.insert(node.range.start());
            }
            self.spend(STEPS_PER_NODE)?;
            match node.kind {
                NodeKind::Text => self.node(node, source)?,
                _ => with_stack(|| self.node(node, source))?,
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, source: &str) -> Flow<()> {
        match &node.kind {
            NodeKind::Text => {
                let origin = if self.loops > 0 {
                    Origin::Repeated
                } else {
                    Origin::Copied
                };
                self.write(&source[node.range], node.range, origin)
            }
            NodeKind::Output(value) => {
                match self.eval(value)? {
                    Value::Relation(relation) => self.write_relation(&relation, node.range),

                    // Whoever writes `{% set year = 2024 %}` means to change it there, so no edit may copy it.
                    value if self.is_parameter(&value) => {
                        let text = self.sample(value).text();
                        self.write(&text, node.range, Origin::Value)
                    }
                    Value::Str(text) => self.write(&text, node.range, Origin::Value),
                    value => self.write(&value.text(), node.range, Origin::Value),
                }
            }
            NodeKind::Placeholder { name, is_binding } => {
                self.placeholder(name, *is_binding, node.range)
            }
            NodeKind::Do(value) => self.eval(value).map(drop),
            NodeKind::If(condition, then, otherwise) => {
                let assumed = self.assumed.len();
                let body = if self.decide(condition)? {
                    then
                } else {
                    otherwise
                };
                let result = self.run(body, source);
                self.assumed.truncate(assumed);
                result
            }
            NodeKind::For(it) => {
                self.loops += 1;
                let assumed = self.assumed.len();
                let result = self.repeat(it, node.range, source);
                self.assumed.truncate(assumed);
                self.loops -= 1;
                result
            }
            NodeKind::Set(target, value) => {
                let value = self.eval(value)?;
                self.assign(target, value)
            }
            NodeKind::Scope(body) => self.scoped(|machine| machine.run(body, source)),
            NodeKind::Macro(definition) => {
                let closure = self.closure(definition)?;
                self.bind(definition.name.clone(), closure);
                Ok(())
            }
            NodeKind::Break => Err(Stop::Break),
            NodeKind::Continue => Err(Stop::Continue),
        }
    }

    fn write(&mut self, text: &str, source: TextRange, origin: Origin) -> Flow<()> {
        if let Some(capture) = self.captures.last_mut() {
            capture.push_str(text);
            fits(capture.len())?;
            return self.spend(text.len() / 16);
        }
        self.room = self.room.checked_sub(text.len()).ok_or_else(too_long)?;
        match origin {
            Origin::Value => self.out.push_value(&without_tags(text), source),
            _ => self.out.push(text, source, origin),
        }
        Ok(())
    }

    fn placeholder(&mut self, name: &str, is_binding: bool, source: TextRange) -> Flow<()> {
        let configured = self.context.values.get(name).map(Value::from_json);
        let value = configured
            .map(|value| self.sample(value))
            .filter(|value| !matches!(value, Value::Unknown));
        let text = match value {
            Some(value) if is_binding => literal(&value),
            Some(value) => value.text(),
            None if is_binding && self.captures.is_empty() => {
                self.out.push_hole(source, HoleKind::Ambiguous);
                return Ok(());
            }
            None => UNKNOWN.into(),
        };
        self.write(&text, source, Origin::Value)
    }

    /// A loop over what is not known has unknown items. Whether it has any is guessed like a condition.
    fn repeat(&mut self, node: &Loop, tag: TextRange, source: &str) -> Flow<()> {
        let known = self.eval(&node.items)?.items();
        let is_known = known.is_some();
        let candidates = match known {
            Some(items) => items,
            None if !self.guess(&node.items)? => Vec::new(),
            // Two rounds also show what stands between rounds.
            None if self.context.is_general => vec![Value::Unknown; 2],
            None => vec![Value::Unknown],
        };
        self.reads_sample |= !is_known;
        let mut items = Vec::with_capacity(candidates.len());
        for item in candidates {
            self.spend(1)?;
            let passes = |machine: &mut Self, filter| {
                machine.assign(&node.target, item.clone())?;
                machine.decide(filter)
            };
            if node
                .filter
                .as_ref()
                .filter(|_| is_known)
                .map_or(Ok(true), |it| self.scoped(|machine| passes(machine, it)))?
            {
                items.push(item);
            }
        }
        let text_before = self.out.text.len();
        for (index, item) in items.iter().enumerate() {
            self.spend(STEPS_PER_NODE)?;
            let result = self.scoped(|machine| {
                machine.bind("loop".into(), loop_state(&items, index, is_known));
                machine.assign(&node.target, item.clone())?;
                machine.run(&node.body, source)
            });
            match result {
                Err(Stop::Break) => break,
                Err(Stop::Continue) => {}
                other => other?,
            }
        }
        if items.is_empty() {
            self.out.skips_loop |= !is_known;
            return self.run(&node.otherwise, source);
        }
        match self.captures.last_mut() {
            _ if is_known => {}
            Some(capture) => capture.extend(self.context.is_general.then_some(UNKNOWN)),
            None if !self.out.text[text_before..].trim().is_empty() => {
                self.out.push_hole(tag, HoleKind::MoreRounds)
            }
            None => {}
        }
        Ok(())
    }

    fn assign(&mut self, target: &Expr, value: Value) -> Flow<()> {
        match target {
            Expr::Name(name) => self.bind(name.clone(), value),
            Expr::List(targets) | Expr::Tuple(targets) => {
                self.spend(value.len().unwrap_or(0))?;
                let mut items = value.items().unwrap_or_default().into_iter();
                targets.iter().try_for_each(|target| {
                    self.assign(target, items.next().unwrap_or(Value::Unknown))
                })?;
            }
            Expr::Attribute(owner, name) => {
                if let Value::Dict(namespace) = self.eval(owner)? {
                    namespace.insert(Value::Str(name.clone()), value);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn closure(&mut self, definition: &Arc<Definition>) -> Flow {
        // The file's top scope is looked up at the call, so that a macro can use a later one.
        let skipped = usize::from(self.frames.len() == 1);
        let Frame { scopes, package } = self.frame();
        let captured = Items::new(
            scopes[skipped..]
                .iter()
                .flatten()
                .map(|(name, value)| (name.clone(), value.clone())),
        );
        let closure = Closure {
            definition: definition.clone(),
            package: package.clone(),
            captured,
        };
        self.spend(closure.captured.0.borrow().len())?;
        Ok(Value::Macro(Rc::new(closure)))
    }

    fn decide(&mut self, condition: &Expr) -> Flow<bool> {
        with_stack(|| match condition {
            Expr::Not(inner) => Ok(!self.decide(inner)?),
            Expr::And(sides) | Expr::Or(sides) if self.may_guess() => {
                let settles = matches!(condition, Expr::Or(_));
                if self.decide(&sides[0])? == settles {
                    Ok(settles)
                } else {
                    self.decide(&sides[1])
                }
            }
            _ => match self.eval(condition)?.truth() {
                Some(truth) => Ok(truth),
                None => self.guess(condition),
            },
        })
    }

    fn may_guess(&mut self) -> bool {
        self.plan.is_some() && self.frame().package.is_none()
    }

    fn guess(&mut self, condition: &Expr) -> Flow<bool> {
        let (true, Some(plan)) = (self.may_guess(), self.plan) else {
            return Err(Stop::Unsure);
        };
        let key = FxBuildHasher.hash_one(condition);
        if self.guessed.insert(key) {
            self.spend(self.assumed.len())?;
            self.guesses.push([&self.assumed[..], &[key]].concat());
        }
        let holds = match plan {
            Plan::AllTrue => true,
            Plan::Only(keys) => keys.contains(&key),
        };
        self.assumed.extend(holds.then_some(key));
        Ok(holds)
    }
}

fn too_long() -> Stop {
    Stop::Limit(format!(
        "the template makes more than {} MiB of text",
        MAX_BYTES >> 20
    ))
}

/// Refuses a string of this many bytes before it is made.
fn fits(bytes: usize) -> Flow<()> {
    if bytes > MAX_BYTES {
        Err(too_long())
    } else {
        Ok(())
    }
}

fn loop_state(items: &[Value], index: usize, is_known: bool) -> Value {
    let count = |count: usize| {
        if is_known {
            Value::Int(count as i64)
        } else {
            Value::Unknown
        }
    };
    let item = |index: usize| items.get(index).cloned().unwrap_or(Value::Undefined);
    Value::dict([
        ("last", Value::Bool(index + 1 == items.len())),
        ("first", Value::Bool(index == 0)),
        ("index", count(index + 1)),
        ("index0", count(index)),
        ("revindex", count(items.len() - index)),
        ("revindex0", count(items.len() - index - 1)),
        ("length", count(items.len())),
        ("previtem", item(index.wrapping_sub(1))),
        ("nextitem", item(index + 1)),
    ])
}

/// A value as a database driver binds it.
fn literal(value: &Value) -> String {
    match value {
        Value::Str(text) => format!("'{}'", text.replace('\'', "''")),
        Value::List(items) => format!(
            "({})",
            items
                .to_vec()
                .iter()
                .map(literal)
                .collect::<Vec<_>>()
                .join(", ")
        ),
        other => other.text(),
    }
}

/// A tag in a value is left for a later pass, such as Airflow's after dbt's, so it is not known either.
fn without_tags(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'{', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut out = String::new();
    let mut rest = text;
    while let Some((before, (_, after))) = rest
        .split_once("{{")
        .and_then(|(before, tag)| Some((before, tag.split_once("}}")?)))
    {
        out.push_str(before);
        out.push(UNKNOWN);
        rest = after;
    }
    (out + rest).into()
}
