//! dbt's functions and objects. Whatever needs a database or the environment is unknown.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use serde_json::{Map, Value as Json};
use smol_str::{SmolStr, format_smolstr};

use super::call::Arguments;
use super::{Flow, Machine, Stop};
use crate::ast::{Expr, Node, NodeKind};
use crate::scan::scan;
use crate::value::{Closure, Items, Value};
use crate::{
    Context, Error, Macro, Origin, Reference, Resolution, Template, UNKNOWN, lower, macros_in,
};

/// The package of dbt's own macros.
const CORE: &str = "dbt";
const MAX_CONFIG_DEPTH: usize = 4;
const MAX_VAR_DEPTH: usize = 10;

static CORE_MACROS: LazyLock<Vec<Arc<Macro>>> =
    LazyLock::new(|| macros_in(include_str!("core_macros.jinja")));

/// The usual package of macros. Until it is installed, ours stand in for those that decide a model's columns.
const UTILS: &str = "dbt_utils";

static UTILS_MACROS: LazyLock<Vec<Arc<Macro>>> =
    LazyLock::new(|| macros_in(include_str!("utils_macros.jinja")));

/// What a model's calls of `config` set. A call under a condition makes its keys unknown, if the condition is.
pub fn config_of(template: &Template, context: Context<'_>) -> Map<String, Json> {
    let mut machine = Machine::new(context, None);
    machine.configure(&template.body, &template.source, true);
    machine
        .config
        .iter()
        .map(|(key, value)| (key.to_string(), value.to_json(MAX_CONFIG_DEPTH)))
        .collect()
}

/// A string from one of dbt's YAML files, rendered.
pub fn evaluate(text: &str, context: Context<'_>) -> Json {
    let mut machine = Machine::new(context, None);
    machine.is_in_yaml = true;
    machine
        .render_string(text)
        .unwrap_or(Value::Unknown)
        .to_json(MAX_CONFIG_DEPTH)
}

/// What `generate_schema_name` or one of its kin gives for a node, which is a table of `name`, `config` and the like.
pub fn generated_name(
    function: &str,
    custom: Option<&Json>,
    node: &Json,
    context: Context<'_>,
) -> String {
    let mut machine = Machine::new(context, None);
    let node = Value::from_json(node);
    if let Value::Dict(fields) = &node {
        fields.insert(Value::Unknown, Value::Unknown);
    }
    let arguments = Arguments {
        positional: vec![custom.map_or(Value::None, Value::from_json), node],
        named: Vec::new(),
    };
    let name = machine
        .dbt_name(&function.into())
        .and_then(|function| machine.call(&function, arguments).ok());
    name.unwrap_or(Value::Unknown).text().trim().to_owned()
}

/// A project has few strings with tags in its YAML, and each of its models may read them. So each thread remembers.
fn parsed_string(text: &str) -> Option<Rc<Template>> {
    /// It starts again at this size, so that a long-lived server does not grow.
    const CAPACITY: usize = 256;
    thread_local! {
        static PARSED: RefCell<FxHashMap<Arc<str>, Option<Rc<Template>>>> = RefCell::default();
    }
    PARSED.with_borrow_mut(|parsed| {
        if let Some(known) = parsed.get(text) {
            return known.clone();
        }
        if parsed.len() == CAPACITY {
            parsed.clear();
        }
        let text = Arc::from(text);
        let template = lower::parse(&text, &scan(&text, true)).ok().map(Rc::new);
        parsed.insert(text, template.clone());
        template
    })
}

impl Machine<'_> {
    /// Runs only what `config` may depend on.
    fn configure(&mut self, nodes: &[Node], source: &str, is_sure: bool) {
        let is_config = |callee: &Expr| matches!(callee, Expr::Name(name) if name == "config");
        for node in nodes {
            let known = self.config.len();
            match &node.kind {
                NodeKind::Output(Expr::Call(callee, _)) | NodeKind::Do(Expr::Call(callee, _))
                    if is_config(callee) || self.may_configure(callee) =>
                {
                    _ = self.run(std::slice::from_ref(node), source);
                }
                NodeKind::Set(target, _)
                    if !is_sure || self.run(std::slice::from_ref(node), source).is_err() =>
                {
                    _ = self.assign(target, Value::Unknown);
                }
                NodeKind::If(condition, then, otherwise) => {
                    crate::with_stack(|| match self.decide(condition) {
                        Ok(holds) => {
                            self.configure(if holds { then } else { otherwise }, source, is_sure)
                        }
                        Err(_) => [then, otherwise]
                            .into_iter()
                            .for_each(|body| self.configure(body, source, false)),
                    })
                }
                _ => {}
            }
            if !is_sure {
                self.config[known..]
                    .iter_mut()
                    .for_each(|(_, value)| *value = Value::Unknown);
            }
        }
    }

    /// Whether a macro may call `config`: it says so, or it has no SQL of its own and so may call another that does.
    fn may_configure(&mut self, callee: &Expr) -> bool {
        let Ok(Value::Macro(closure)) = self.eval(callee) else {
            return false;
        };
        let definition = &closure.definition;
        let is_only_calls = || {
            definition.body.iter().all(|node| match node.kind {
                NodeKind::Text => definition.source[node.range].trim().is_empty(),
                NodeKind::Output(Expr::Call(..)) | NodeKind::Do(_) | NodeKind::Set(..) => true,
                _ => false,
            })
        };
        memchr::memmem::find(definition.source.as_bytes(), b"config(").is_some() || is_only_calls()
    }

    /// In a microbatch model, an input with an event time stands for the rows of one batch.
    pub(super) fn write_relation(
        &mut self,
        relation: &crate::Relation,
        tag: text_size::TextRange,
    ) -> Flow<()> {
        let Some(column) = &relation.event_time else {
            return self.write(&relation.to_string(), tag, Origin::Relation);
        };
        let bound = format!("TIMESTAMP '{UNKNOWN}'");
        self.write("(select * from ", tag, Origin::Value)?;
        self.write(&relation.to_string(), tag, Origin::Relation)?;
        self.write(
            &format!(" where {column} >= {bound} and {column} < {bound})"),
            tag,
            Origin::Value,
        )
    }

    /// A text that is one tag keeps the type of its value.
    fn render_string(&mut self, text: &str) -> Flow {
        if !text.contains("{{") && !text.contains("{%") {
            return Ok(text.into());
        }
        self.spend(text.len())?;
        let Some(template) = parsed_string(text).filter(|_| self.frames.len() < MAX_VAR_DEPTH)
        else {
            return Ok(Value::Unknown);
        };
        let package = self.context.dbt.map(|dbt| dbt.packages()[0].into());
        self.frames.push(super::Frame {
            scopes: vec![Default::default()],
            package,
        });
        let result = match &template.body[..] {
            [
                Node {
                    kind: NodeKind::Output(value),
                    ..
                },
            ] => self.eval(value),
            body => self.capture(body, &template.source),
        };
        self.frames.pop();
        result.or_else(|stop| {
            if let Stop::Limit(_) = stop {
                Err(stop)
            } else {
                Ok(Value::Unknown)
            }
        })
    }

    pub(super) fn dbt_name(&mut self, name: &SmolStr) -> Option<Value> {
        let dbt = self.context.dbt?;
        let builtin = || Some(Value::Builtin(name.clone()));
        if let "is_incremental" | "config" | "var" | "return" | "adapter" | "target" | "builtins" =
            name.as_str()
        {
            return builtin();
        }
        let own = self
            .frame()
            .package
            .clone()
            .filter(|package| package != CORE);
        let packages = own.as_deref().into_iter().chain(dbt.packages());
        let mut searched = None;
        for package in packages.chain([CORE]) {
            // The first three are most often one package.
            if searched.replace(package) != Some(package)
                && let Some(found) = self.package_macro(package, name)
            {
                return Some(found);
            }
        }
        match name.as_str() {
            "this" => Some(self.relation(Reference::This)),
            "execute" => Some(Value::Bool(true)),
            "project_name" => Some(dbt.packages()[1].into()),
            "ref" | "source" | "env_var" | "log" | "print" | "statement" | "exceptions" | "zip"
            | "fromjson" => builtin(),
            _ => (name == CORE || name == UTILS || dbt.has_package(name))
                .then(|| Value::Package(name.clone())),
        }
    }

    fn package_macro(&self, package: &str, name: &str) -> Option<Value> {
        let found = match package {
            CORE => CORE_MACROS.iter().find(|it| it.name == name)?.clone(),
            UTILS if !self.context.dbt?.has_package(UTILS) => {
                UTILS_MACROS.iter().find(|it| it.name == name)?.clone()
            }
            _ => self.context.dbt?.find_macro(package, name)?,
        };
        let closure = |definition| Closure {
            definition,
            package: Some(package.into()),
            captured: Items::new([]),
        };
        Some(
            found
                .definition()
                .clone()
                .map_or(Value::Unknown, |it| Value::Macro(Rc::new(closure(it)))),
        )
    }

    pub(super) fn dbt_member(&mut self, owner: &Value, name: &str) -> Option<Value> {
        let dbt = self.context.dbt?;
        match (owner, name) {
            (Value::Package(package), "is_incremental") if package == CORE => {
                Some(Value::Builtin(name.into()))
            }
            // A project's own version of one of dbt's macros is not followed.
            (Value::Package(package), _)
                if package == CORE && self.dispatched(name, None).is_some() =>
            {
                None
            }
            (Value::Package(package), _) if package == UTILS && !dbt.has_package(UTILS) => {
                let is_overridden = self.dispatched(name, None).is_some();
                let stand_in = self
                    .package_macro(package, name)
                    .filter(|_| !is_overridden)?;
                // The release that gets installed may write other SQL, so no safe edit may rest on ours.
                Some(self.sample(stand_in))
            }
            (Value::Package(package), _) => self.package_macro(package, name),
            (Value::Builtin(object), _) => match object.as_str() {
                "target" => {
                    let configured = self
                        .context
                        .values
                        .get("target")
                        .and_then(|target| target.get(name));
                    let value = configured
                        .map(Value::from_json)
                        .or_else(|| dbt.target(name).map(Value::from))?;
                    // A target of another type runs on another engine, for which nothing is promised.
                    Some(if name == "type" {
                        value
                    } else {
                        self.sample(value)
                    })
                }
                "builtins" => Some(Value::Builtin(name.into())),
                _ => Some(Value::Builtin(format_smolstr!("{object}.{name}"))),
            },
            (Value::Relation(relation), "database") => {
                Some(self.sample(relation.parts[0].as_str().into()))
            }
            (Value::Relation(relation), "schema") => {
                Some(self.sample(relation.parts[1].as_str().into()))
            }
            (Value::Relation(relation), "identifier" | "name" | "table") => {
                Some(relation.parts[2].as_str().into())
            }
            _ => None,
        }
    }

    pub(super) fn call_dbt(&mut self, name: &str, arguments: Arguments) -> Flow<Option<Value>> {
        let Some(dbt) = self.context.dbt else {
            return Ok(None);
        };
        let text = |position, name| arguments.get(position, name).and_then(Value::known_str);
        let default = || arguments.get(1, "default").cloned();
        Ok(match name {
            "return" => {
                return Err(Stop::Return(
                    arguments.positional.first().cloned().unwrap_or(Value::None),
                ));
            }
            "exceptions.raise_compiler_error" => {
                let message = arguments
                    .get(0, "msg")
                    .map(Value::text)
                    .unwrap_or_default()
                    .replace(UNKNOWN, "…");
                let words: Vec<&str> = message.split_whitespace().take(60).collect();
                return Err(Stop::Raised(format!(
                    "the template raises an error: {}",
                    words.join(" ")
                )));
            }
            "log" | "print" | "statement" | "exceptions.warn" => Some("".into()),
            // Only `config_of` asks what was set, and it has no plan.
            "config" if self.plan.is_some() => Some("".into()),
            "config" => {
                let entries = arguments.entries().unwrap_or_default();
                self.config.extend(
                    entries
                        .into_iter()
                        .map(|(key, value)| (key.text().into(), value)),
                );
                Some("".into())
            }
            "config.get" | "config.require" => text(0, "name")
                .and_then(|key| dbt.config()?.get(key))
                .map(|value| self.sample(Value::from_json(value))),
            "is_incremental" => {
                let materialized = dbt
                    .config()
                    .and_then(|config| config.get("materialized")?.as_str());
                let is_never = matches!(materialized, Some("table" | "view" | "ephemeral"));
                // The materialization may itself come from a variable.
                self.reads_sample |= is_never;
                self.asks_incremental |= !is_never || self.context.is_general;
                // The configuration holds for both sides.
                self.plan.map(|_| Value::Bool(self.out.is_incremental))
            }
            "var" => {
                let configured = text(0, "name")
                    .map(|name| self.context.values.get(name).or_else(|| dbt.var(name)));
                let value = match configured {
                    Some(Some(Json::String(text))) => Some(self.render_string(text)?),
                    Some(Some(value)) => Some(Value::from_json(value)),
                    Some(None) => default(),
                    None => None,
                };
                value.map(|value| self.sample(value))
            }
            "env_var" => {
                let configured = |name| self.context.values.get(name).map(Value::from_json);
                let value = text(0, "var").and_then(|name| configured(name).or_else(default));
                value.map(|value| self.sample(value))
            }
            "ref" => {
                let version = arguments.named("version").or_else(|| arguments.named("v"));
                let version = version
                    .filter(|it| !matches!(it, Value::None))
                    .map(Value::text);
                let version = version.as_deref();
                match arguments
                    .positional
                    .iter()
                    .map(Value::known_str)
                    .collect::<Vec<_>>()[..]
                {
                    [Some(name)] => Some(self.relation(Reference::Model {
                        package: None,
                        name,
                        version,
                    })),
                    [package @ Some(_), Some(name)] => Some(self.relation(Reference::Model {
                        package,
                        name,
                        version,
                    })),
                    _ => None,
                }
            }
            "source" => (text(0, "source_name").zip(text(1, "table_name")))
                .map(|(source, table)| self.relation(Reference::Source { source, table })),
            "adapter.dispatch" => text(0, "macro_name")
                .and_then(|name| self.dispatched(name, text(1, "macro_namespace"))),
            "adapter.quote" => arguments
                .positional
                .first()
                .map(|name| format!("\"{}\"", name.text()).into()),
            "adapter.get_columns_in_relation" => self.columns_in(arguments.get(0, "relation")),
            "adapter.type" => dbt.target("type").map(Value::from),
            "fromjson" => text(0, "string")
                .and_then(|it| serde_json::from_str(it).ok())
                .as_ref()
                .map(Value::from_json),
            "zip" => {
                arguments
                    .positional
                    .iter()
                    .map(Value::items)
                    .collect::<Option<Vec<_>>>()
                    .map(|lists| {
                        let length = lists.iter().map(Vec::len).min().unwrap_or(0);
                        Value::list((0..length).map(|index| {
                            Value::tuple(lists.iter().map(|list| list[index].clone()))
                        }))
                    })
            }
            _ => None,
        })
    }

    /// The table may have other columns in another run, so they are a sample.
    fn columns_in(&mut self, relation: Option<&Value>) -> Option<Value> {
        let Value::Relation(relation) = relation? else {
            return None;
        };
        self.reads_sample = true;
        let dbt = self.context.dbt.filter(|_| !self.context.is_general)?;
        let column = |(name, ty): (String, Option<String>)| {
            let fields = [
                (
                    "quoted",
                    Value::from(format!("\"{}\"", name.replace('"', "\"\""))),
                ),
                ("column", Value::from(name.as_str())),
                ("name", Value::from(name)),
                ("data_type", ty.map_or(Value::Unknown, Value::from)),
            ];
            // dbt's columns have more fields than these.
            let fields = fields.map(|(key, value)| (Value::from(key), value));
            Value::Dict(Items::new(
                fields.into_iter().chain([(Value::Unknown, Value::Unknown)]),
            ))
        };
        Some(Value::list(dbt.columns(relation)?.into_iter().map(column)))
    }

    fn dispatched(&self, name: &str, namespace: Option<&str>) -> Option<Value> {
        let dbt = self.context.dbt?;
        let [own, root] = dbt.packages();
        let packages: Vec<&str> = match namespace.and_then(|namespace| dbt.search_order(namespace))
        {
            Some(order) => order.iter().map(String::as_str).collect(),
            None => vec![root, namespace.unwrap_or(own)],
        };
        for package in packages {
            let mut prefixes = dbt.target("type").into_iter().chain(["default"]);
            let found = prefixes
                .find_map(|prefix| self.package_macro(package, &format!("{prefix}__{name}")));
            // A package that is not installed may have it.
            if found.is_some() || package != CORE && !dbt.has_package(package) {
                return found;
            }
        }
        None
    }

    fn relation(&mut self, reference: Reference<'_>) -> Value {
        match self.context.dbt.map(|dbt| dbt.resolve(reference)) {
            Some(Resolution::Found(relation)) => return Value::Relation(Rc::new(relation)),
            Some(Resolution::Missing(message))
                if self
                    .out
                    .missing
                    .last()
                    .is_none_or(|it| it.range != self.place) =>
            {
                self.out.missing.push(Error::new(self.place, message));
            }
            _ => {}
        }
        Value::Unknown
    }
}
