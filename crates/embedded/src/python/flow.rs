//! Walks statements and expressions, and keeps track of what each name holds.

use std::rc::Rc;

use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{Expr, Operator, Stmt, StmtFunctionDef};
use ruff_text_size::Ranged;
use rustc_hash::FxHashMap;

use super::strings::range_of;
use super::{Names, Text, Value, Walker, clients};

/// A string with more alternatives than this is unknown.
const MAX_CHOICES: usize = 8;

const MARKS: [&str; 4] = ["# sql", "#sql", "# language=sql", "#language=sql"];

/// Finds what some statements bind, without looking into the functions that they define.
#[derive(Default)]
struct Bindings<'a> {
    /// How often each name is assigned, and how often it is added to.
    counts: FxHashMap<&'a str, (usize, usize)>,
}

impl<'a> Bindings<'a> {
    fn of(body: &'a [Stmt]) -> Bindings<'a> {
        let mut bindings = Bindings::default();
        bindings.visit_body(body);
        bindings
    }
}

impl<'a> Visitor<'a> for Bindings<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(_) => {}
            Stmt::AugAssign(it) if let Expr::Name(name) = &*it.target => {
                self.counts.entry(&name.id).or_default().1 += 1
            }
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Name(name) if !name.ctx.is_load() => {
                self.counts.entry(&name.id).or_default().0 += 1
            }
            _ => visitor::walk_expr(self, expr),
        }
    }
}

/// Finds every function and method, and every name that a function declares `global`.
#[derive(Default)]
struct Definitions<'a> {
    functions: Vec<&'a StmtFunctionDef>,
    globals: Vec<&'a str>,
}

impl<'a> Visitor<'a> for Definitions<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(function) => self.functions.push(function),
            Stmt::Global(it) => self
                .globals
                .extend(it.names.iter().map(|name| name.as_str())),
            _ => {}
        }
        visitor::walk_stmt(self, statement);
    }

    fn visit_expr(&mut self, _: &'a Expr) {}
}

impl<'a> Visitor<'a> for Walker<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.statement(statement);
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        self.value(expr);
    }
}

impl<'a> Walker<'a> {
    pub(super) fn module(&mut self, body: &'a [Stmt]) {
        let mut definitions = Definitions::default();
        definitions.visit_body(body);
        // The other methods use the connection that `__init__` opens.
        definitions
            .functions
            .sort_by_key(|function| function.name.as_str() != "__init__");
        for (index, function) in definitions.functions.iter().enumerate() {
            self.function_names
                .entry(&function.name)
                .and_modify(|it| *it = None)
                .or_insert(Some(index));
        }
        self.functions = definitions.functions;
        self.visit_body(body);
        self.globals = std::mem::take(&mut self.names);
        // A function may run at any time, so only a string that is assigned once is a constant to it.
        let counts = Bindings::of(body).counts;
        self.globals.retain(|name, value| {
            let is_changed = counts
                .get(&**name)
                .is_some_and(|(assigned, _)| *assigned > 1)
                || definitions.globals.contains(&&**name);
            !is_changed || value.texts().is_empty()
        });
        for index in 0..self.functions.len() {
            let returned = self.function(index, &|_, _| Value::Unknown);
            self.propose(&returned, false);
        }
    }

    /// Walks a function and gives what it returns. `argument` takes a parameter's position, after `self`, and its name.
    pub(super) fn function(
        &mut self,
        index: usize,
        argument: &dyn Fn(usize, &str) -> Value,
    ) -> Value {
        let function = self.functions[index];
        let mut names = Names::default();
        let parameters = function
            .parameters
            .iter()
            .filter(|it| !matches!(it.name().as_str(), "self" | "cls"));
        for (position, parameter) in parameters.enumerate() {
            let value = match (argument(position, parameter.name()), parameter.annotation()) {
                _ if parameter.is_variadic() => Value::Unknown,
                (Value::Unknown, Some(annotation)) => match self.value(annotation) {
                    Value::Imported(path) => clients::made_by(&path),
                    _ => Value::Unknown,
                },
                (Value::Text(text), _) => Value::Text(Text {
                    is_argument: true,
                    ..text
                }),
                (value, _) => value,
            };
            names.insert(parameter.name().as_str().into(), value);
        }
        let outer_names = std::mem::replace(&mut self.names, names);
        let outer_returned = self.returned.take();
        self.call_depth += 1;
        self.visit_body(&function.body);
        self.call_depth -= 1;
        self.names = outer_names;
        std::mem::replace(&mut self.returned, outer_returned).unwrap_or_default()
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::FunctionDef(_) => {}
            Stmt::Import(it) => it.names.iter().for_each(|alias| {
                let root = alias.name.split('.').next().unwrap_or_default();
                match &alias.asname {
                    Some(name) => self.import(name, &alias.name, &alias.name),
                    None => self.import(root, root, &alias.name),
                }
            }),
            Stmt::ImportFrom(it) => it.names.iter().for_each(|alias| {
                let module = it.module.as_ref().map_or("", |module| module.as_str());
                let path = format!(
                    "{}{module}.{}",
                    ".".repeat(it.level as usize),
                    alias.name.as_str()
                );
                self.import(alias.asname.as_ref().unwrap_or(&alias.name), &path, &path);
            }),
            Stmt::Assign(it) => {
                let value = self.assigned_value(statement, &it.value);
                it.targets
                    .iter()
                    .for_each(|target| self.assign(target, value.clone()));
            }
            Stmt::AnnAssign(it) if let Some(value) = &it.value => {
                let value = self.assigned_value(statement, value);
                self.assign(&it.target, value);
            }
            Stmt::AugAssign(it) => {
                let value = self.binary(&it.target, it.op, &it.value);
                self.propose(&value, false);
                self.assign(&it.target, value);
            }
            Stmt::Return(it) if let Some(expr) = &it.value => {
                let value = self.value(expr);
                let earlier = self.returned.take().unwrap_or_else(|| value.clone());
                self.returned = Some(either(earlier, value));
            }
            Stmt::With(it) => {
                for item in &it.items {
                    let value = self.value(&item.context_expr);
                    item.optional_vars
                        .iter()
                        .for_each(|target| self.assign(target, value.clone()));
                }
                self.visit_body(&it.body);
            }
            Stmt::If(it) => {
                self.value(&it.test);
                it.elif_else_clauses
                    .iter()
                    .flat_map(|clause| &clause.test)
                    .for_each(|test| _ = self.value(test));
                let has_else = it
                    .elif_else_clauses
                    .last()
                    .is_some_and(|clause| clause.test.is_none());
                let others = it.elif_else_clauses.iter().map(|clause| &clause.body[..]);
                self.branches(
                    statement,
                    [&it.body[..]]
                        .into_iter()
                        .chain(others)
                        .chain((!has_else).then_some(&[][..]))
                        .collect(),
                );
            }
            Stmt::Match(it) => self.branches(
                statement,
                it.cases
                    .iter()
                    .map(|case| &case.body[..])
                    .chain([&[][..]])
                    .collect(),
            ),
            Stmt::For(it) => {
                let items = self.value(&it.iter);
                let texts: Vec<Text> = items.texts().into_iter().cloned().collect();
                self.assign(
                    &it.target,
                    if matches!(items, Value::List(_)) {
                        Value::Choice(texts)
                    } else {
                        Value::Unknown
                    },
                );
                self.repeat(statement, &it.body);
                self.visit_body(&it.orelse);
            }
            Stmt::While(it) => {
                self.repeat(statement, &it.body);
                self.value(&it.test);
                self.visit_body(&it.orelse);
            }
            _ => visitor::walk_stmt(self, statement),
        }
    }

    fn import(&mut self, name: &str, path: &str, imported: &str) {
        self.note_engine(&clients::made_by(imported));
        self.names.insert(name.into(), Value::Imported(path.into()));
    }

    pub(super) fn note_engine(&mut self, value: &Value) {
        let engine = match value {
            Value::Client(target) => Some(target.clone()),
            Value::Foreign => None,
            _ => return,
        };
        if !self.engines.contains(&engine) {
            self.engines.push(engine);
        }
    }

    /// A comment such as `# sql` may stand on the line before the assignment, or end its last line.
    fn assigned_value(&mut self, statement: &Stmt, expr: &'a Expr) -> Value {
        let range = range_of(statement);
        let before = self.source[..range.start().into()]
            .trim_end()
            .rsplit('\n')
            .next();
        let after = self.source[range.end().into()..].split('\n').next();
        let is_mark = |line: &str| {
            MARKS
                .iter()
                .any(|mark| mark.eq_ignore_ascii_case(line.trim()))
        };
        let value = self.value(expr);
        self.propose(&value, before.into_iter().chain(after).any(is_mark));
        value
    }

    fn assign(&mut self, target: &'a Expr, value: Value) {
        match target {
            Expr::Name(name) => _ = self.names.insert(name.id.as_str().into(), value),
            // A string in an attribute may be changed from anywhere.
            Expr::Attribute(it)
                if is_self(&it.value) && matches!(value, Value::Client(_) | Value::Foreign) =>
            {
                let known = self
                    .attributes
                    .entry(it.attr.as_str().into())
                    .or_insert_with(|| value.clone());
                *known = either(known.clone(), value);
            }
            _ => _ = self.value(target),
        }
    }

    /// Walks each branch from the same start, and keeps what all agree on.
    fn branches(&mut self, statement: &Stmt, bodies: Vec<&'a [Stmt]>) {
        let bound: Vec<Rc<str>> = bodies
            .iter()
            .flat_map(|body| Bindings::of(body).counts.into_keys())
            .map(Into::into)
            .collect();
        let values = |walker: &Walker<'_>| {
            bound
                .iter()
                .map(|name| walker.names.get(name).cloned())
                .collect::<Vec<_>>()
        };
        let before = values(self);
        let mut merged: Vec<Option<Value>> = vec![None; bound.len()];
        for body in bodies {
            self.visit_body(body);
            for (merged, value) in merged.iter_mut().zip(values(self)) {
                *merged = match (merged.take(), value) {
                    (Some(earlier), Some(value)) => {
                        Some(self.common_start(statement, earlier, value))
                    }
                    (earlier, value) => earlier.or(value),
                };
            }
            self.restore(&bound, before.clone());
        }
        self.restore(&bound, merged);
    }

    fn restore(&mut self, names: &[Rc<str>], values: Vec<Option<Value>>) {
        for (name, value) in names.iter().zip(values) {
            match value {
                Some(value) => self.names.insert(name.clone(), value),
                None => self.names.remove(name),
            };
        }
    }

    /// Where one branch adds to a string and another does not, the rest of the string is a hole.
    fn common_start(&mut self, statement: &Stmt, a: Value, b: Value) -> Value {
        let (Value::Text(first), Value::Text(second)) = (&a, &b) else {
            return either(a, b);
        };
        let shorter = std::cmp::min_by_key(first, second, |it| it.content.text.len());
        let is_extended =
            first.content.start() == second.content.start() && first.content != second.content;
        if !is_extended {
            return either(a, b);
        }
        let same = first
            .content
            .map
            .pieces()
            .iter()
            .zip(second.content.map.pieces())
            .take_while(|(a, b)| a == b);
        let mut content = shorter
            .content
            .slice(0..same.last().map_or(0, |(piece, _)| piece.sql.end().into()));
        content.push_hole(range_of(statement));
        self.consume(&a);
        self.consume(&b);
        self.text(content)
    }

    /// What a loop assigns is unknown in its later rounds and after it. What it adds to a string is a hole.
    fn repeat(&mut self, statement: &Stmt, body: &'a [Stmt]) {
        let mut widened = Vec::new();
        for (name, (assigned, _)) in Bindings::of(body).counts {
            let value = match self.names.get(name).cloned() {
                Some(Value::Text(text)) if assigned == 0 => {
                    let mut content = (*text.content).clone();
                    // One hole stands for what several loops in a row add.
                    let last = content.map.pieces().last();
                    if last.is_none_or(|piece| piece.origin != template::Origin::Hole) {
                        content.push_hole(range_of(statement));
                    }
                    self.consumed.insert(text.id);
                    self.text(content)
                }
                Some(client @ (Value::Client(_) | Value::Foreign)) => client,
                other => {
                    self.consume(&other.unwrap_or_default());
                    Value::Unknown
                }
            };
            widened.push((Rc::<str>::from(name), value));
        }
        self.names.extend(widened.iter().cloned());
        self.visit_body(body);
        for (name, value) in widened {
            let is_added_to = matches!(value, Value::Text(_));
            if let Some(inner) = self.names.insert(name, value).filter(|_| is_added_to) {
                self.consume(&inner);
            }
        }
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Value {
        self.steps_left = self.steps_left.saturating_sub(1);
        stacker::maybe_grow(128 << 10, 4 << 20, || match expr {
            Expr::StringLiteral(_) | Expr::FString(_) => self.literal(expr),
            Expr::Name(name) if name.ctx.is_load() => self.named(&name.id),
            Expr::Name(name) => {
                self.names.insert(name.id.as_str().into(), Value::Unknown);
                Value::Unknown
            }
            Expr::Attribute(it) if is_self(&it.value) => self
                .attributes
                .get(it.attr.as_str())
                .cloned()
                .unwrap_or_default(),
            Expr::Attribute(it) => attribute(&self.value(&it.value), &it.attr),
            Expr::Call(call) => self.call(call),
            Expr::Await(it) => self.value(&it.value),
            Expr::BinOp(it) => self.binary(&it.left, it.op, &it.right),
            Expr::If(it) => {
                self.value(&it.test);
                either(self.value(&it.body), self.value(&it.orelse))
            }
            Expr::List(it) => Value::List(it.elts.iter().map(|item| self.value(item)).collect()),
            Expr::Tuple(it) => Value::List(it.elts.iter().map(|item| self.value(item)).collect()),
            Expr::Dict(it) => {
                let entry = |item: &'a ruff_python_ast::DictItem| {
                    let value = self.value(&item.value);
                    Some((self.value(item.key.as_ref()?).constant()?.to_owned(), value))
                };
                Value::Dict(it.items.iter().filter_map(entry).collect())
            }
            _ => {
                visitor::walk_expr(self, expr);
                Value::Unknown
            }
        })
    }

    fn named(&self, name: &str) -> Value {
        self.names
            .get(name)
            .or_else(|| self.globals.get(name))
            .cloned()
            .unwrap_or_default()
    }

    fn binary(&mut self, left: &'a Expr, operator: Operator, right: &'a Expr) -> Value {
        // The target of `+=` is read too.
        let first = match left {
            Expr::Name(name) => self.named(&name.id),
            _ => self.value(left),
        };
        let second = self.value(right);
        self.consume(&first);
        self.consume(&second);
        match (operator, &first) {
            (Operator::Add, _) => {
                self.concatenated([(left.range(), &first), (right.range(), &second)])
            }
            (Operator::Mod, Value::Text(text)) => self.percent_formatted(text),
            _ => Value::Unknown,
        }
    }
}

pub(super) fn is_self(expr: &Expr) -> bool {
    matches!(expr, Expr::Name(name) if name.id == "self")
}

pub(super) fn attribute(owner: &Value, name: &str) -> Value {
    match owner {
        Value::Imported(path) => Value::Imported(format!("{path}.{name}").into()),
        Value::Foreign => Value::Foreign,
        _ => Value::Unknown,
    }
}

/// What is known of a value that is one of two.
fn either(a: Value, b: Value) -> Value {
    let is_string = |value: &Value| matches!(value, Value::Text(_) | Value::Choice(_));
    if a == b {
        return a;
    }
    let texts: Vec<Text> = [&a, &b]
        .into_iter()
        .filter(|it| is_string(it))
        .flat_map(Value::texts)
        .cloned()
        .collect();
    if texts.is_empty() || texts.len() > MAX_CHOICES {
        Value::Unknown
    } else {
        Value::Choice(texts)
    }
}
