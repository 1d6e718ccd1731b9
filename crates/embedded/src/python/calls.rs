//! What a call does with the strings that it is given.

use ruff_python_ast::{Expr, ExprCall};
use syntax::Dialect;

use super::flow::{attribute, is_self};
use super::{Value, Walker, clients};
use crate::{Given, Target, dialect_named_in};

const MAX_CALL_DEPTH: usize = 4;

/// Methods of a connection, a cursor or one of Airflow's hooks.
const RUNS_SQL: [&str; 9] = [
    "exec_driver_sql",
    "execute",
    "executemany",
    "get_df",
    "get_first",
    "get_pandas_df",
    "get_records",
    "run",
    "run_query",
];
const GIVES_CLIENT: [&str; 7] = [
    "begin",
    "connect",
    "cursor",
    "execution_options",
    "get_conn",
    "get_sqlalchemy_engine",
    "raw_connection",
];
/// Functions of pandas, Polars and awswrangler.
const READS_SQL: [&str; 4] = [
    "read_database",
    "read_sql",
    "read_sql_query",
    "read_sql_table",
];
const ATHENA_FUNCTIONS: [&str; 5] = [
    "create_ctas_table",
    "create_named_query",
    "read_sql_query",
    "start_query_execution",
    "unload",
];
/// They give their argument back, but for white space.
const KEEPS_TEXT: [&str; 4] = [
    "inspect.cleandoc",
    "sqlalchemy.sql.text",
    "sqlalchemy.text",
    "textwrap.dedent",
];
const SQL_PARAMETERS: [&str; 6] = [
    "sql",
    "query",
    "operation",
    "statement",
    "QueryString",
    "query_string",
];

struct Arguments<'a> {
    positional: Vec<Value>,
    keywords: Vec<(&'a str, Value)>,
    /// It has `**settings`, which may hold any keyword.
    is_open: bool,
}

impl Arguments<'_> {
    fn keyword(&self, names: &[&str]) -> Option<&Value> {
        self.keywords
            .iter()
            .find(|(name, _)| names.contains(name))
            .map(|(_, value)| value)
    }

    fn get(&self, position: usize, names: &[&str]) -> Value {
        self.keyword(names)
            .or(self.positional.get(position))
            .cloned()
            .unwrap_or_default()
    }

    fn all(&self) -> impl Iterator<Item = &Value> {
        self.positional
            .iter()
            .chain(self.keywords.iter().map(|(_, value)| value))
    }

    fn given(&self, names: &[&str]) -> Given {
        // boto3 takes them in a dictionary.
        let value = match self.keyword(&["QueryExecutionContext"]) {
            Some(Value::Dict(entries)) => entries
                .iter()
                .find(|(key, _)| names.contains(&key.as_str()))
                .map(|(_, value)| value),
            Some(_) => return Given::Unknown,
            None => self.keyword(names),
        };
        match value.map(Value::constant) {
            Some(Some(name)) => Given::Name(name.to_owned()),
            None if !self.is_open => Given::No,
            _ => Given::Unknown,
        }
    }

    /// With the catalog and the schema that the call names.
    fn target(&self, base: Target) -> Target {
        Target {
            catalog: self.given(&["catalog", "catalog_name", "data_source", "Catalog"]),
            schema: self.given(&["schema", "schema_name", "database", "Database"]),
            ..base
        }
    }
}

impl<'a> Walker<'a> {
    pub(super) fn call(&mut self, call: &'a ExprCall) -> Value {
        let (receiver, callee, name) = match &*call.func {
            Expr::Attribute(it) => {
                let receiver = self.value(&it.value);
                let callee = attribute(&receiver, &it.attr);
                (receiver, callee, it.attr.as_str())
            }
            Expr::Name(it) => (Value::Unknown, self.value(&call.func), it.id.as_str()),
            other => (Value::Unknown, self.value(other), ""),
        };
        let positional = call
            .arguments
            .args
            .iter()
            .map(|it| self.value(it))
            .collect();
        let mut arguments = Arguments {
            positional,
            keywords: Vec::new(),
            is_open: false,
        };
        for keyword in &call.arguments.keywords {
            let value = self.value(&keyword.value);
            arguments.is_open |= keyword.arg.is_none();
            arguments
                .keywords
                .extend(keyword.arg.as_ref().map(|name| (name.as_str(), value)));
        }
        let path = match &callee {
            Value::Imported(path) => &**path,
            _ => "",
        };
        let result = if let Some(stated) = self
            .settings
            .functions
            .get(path)
            .or_else(|| self.settings.functions.get(name))
        {
            self.pass_all(
                &arguments,
                stated.map(|dialect| arguments.target(Target::stated(dialect))),
            )
        } else if matches!(receiver, Value::Text(_) | Value::Choice(_) | Value::List(_)) {
            self.method_of_text(&receiver, name, &arguments)
        } else if let Some(index) = self.own_function(&call.func, name) {
            self.follow(index, &arguments)
        } else {
            self.library_call(&receiver, path, name, &arguments)
        };
        self.note_engine(&result);
        result
    }

    /// `None` stands for another engine.
    fn pass_all(&mut self, arguments: &Arguments<'_>, target: Option<Target>) -> Value {
        for value in arguments.all() {
            match &target {
                Some(target) => self.send(value, target, false),
                None => self.consume(value),
            }
        }
        Value::Unknown
    }

    fn method_of_text(&mut self, receiver: &Value, name: &str, arguments: &Arguments<'_>) -> Value {
        if matches!(name, "strip" | "lstrip" | "rstrip" | "bindparams") {
            return receiver.clone();
        }
        self.consume(receiver);
        self.pass_all(arguments, None);
        match receiver {
            Value::Text(text) if name == "format" => self.formatted(text, |field| {
                arguments.get(field.parse().unwrap_or(usize::MAX), &[field])
            }),
            _ => Value::Unknown,
        }
    }

    fn own_function(&self, callee: &Expr, name: &str) -> Option<usize> {
        let is_own = callee
            .as_attribute_expr()
            .is_none_or(|it| is_self(&it.value));
        self.function_names
            .get(name)
            .copied()
            .flatten()
            .filter(|_| is_own)
    }

    fn follow(&mut self, index: usize, arguments: &Arguments<'_>) -> Value {
        arguments.all().for_each(|value| {
            self.propose_if_taken_as_sql(self.functions[index].name.as_str(), value)
        });
        if self.call_depth >= MAX_CALL_DEPTH || self.steps_left == 0 {
            return Value::Unknown;
        }
        let is_top_level = self.call_depth == 0;
        if is_top_level {
            self.steps_left = self.steps_left.saturating_sub(self.names.len());
            self.globals = self.names.clone();
        }
        self.function(index, &|position, name| arguments.get(position, &[name]))
    }

    /// Only a function with a name like `run_report` or `execute` is taken to want SQL.
    fn propose_if_taken_as_sql(&mut self, name: &str, value: &Value) {
        let lower = name.to_ascii_lowercase();
        let wants_sql = ["sql", "query", "exec", "run", "fetch"]
            .iter()
            .any(|word| lower.contains(word));
        match dialect_named_in(name) {
            Some(dialect) if wants_sql => {
                let target = Target {
                    catalog: Given::Unknown,
                    schema: Given::Unknown,
                    ..Target::of(dialect)
                };
                self.guesses.extend(
                    value
                        .texts()
                        .into_iter()
                        .map(|text| (text.clone(), target.clone())),
                );
            }
            _ if wants_sql => self.propose(value, false),
            _ => {}
        }
    }

    fn library_call(
        &mut self,
        receiver: &Value,
        path: &str,
        name: &str,
        arguments: &Arguments<'_>,
    ) -> Value {
        let sql = arguments.get(0, &SQL_PARAMETERS);
        let made = clients::made_by(path);
        let is_boto = arguments.keyword(&["QueryString"]).is_some();
        let is_athena =
            ATHENA_FUNCTIONS.contains(&name) && (is_boto || path.starts_with("awswrangler.athena"));
        match receiver {
            _ if KEEPS_TEXT.contains(&path) => return sql,
            _ if is_athena => {
                let target = arguments.target(Target::of(Dialect::Athena));
                self.send(&sql, &target, false);
                return Value::Client(target);
            }
            _ if name.ends_with("Operator") || name.ends_with("Sensor") => {
                self.operator(name, arguments)
            }
            Value::Client(_) if GIVES_CLIENT.contains(&name) => return receiver.clone(),
            Value::Client(_) if RUNS_SQL.contains(&name) => self.run(receiver, sql, arguments),
            _ if *receiver == Value::Foreign || made == Value::Foreign => {
                self.pass_all(arguments, None);
                return Value::Foreign;
            }
            _ if READS_SQL.contains(&name) => {
                self.run(&arguments.get(1, &["con", "connection"]), sql, arguments)
            }
            _ if matches!(name, "create_engine" | "create_async_engine") => {
                return match arguments.get(0, &["url"]) {
                    Value::Text(address) => clients::at_address(&address.content.text),
                    client @ Value::Client(_) => client,
                    _ => Value::Unknown,
                };
            }
            _ if name == "client"
                && arguments.get(0, &["service_name"]).constant() == Some("athena") =>
            {
                return Value::Client(Target::of(Dialect::Athena));
            }
            _ if let Value::Client(target) = made => {
                return Value::Client(arguments.target(target));
            }
            // Of the DB-API drivers, only Trino's and its kin's take both.
            _ if name == "connect"
                && ["host", "catalog"]
                    .iter()
                    .all(|it| arguments.keyword(&[it]).is_some()) =>
            {
                let dialect = dialect_named_in(self.source).unwrap_or_default();
                return Value::Client(arguments.target(Target::of(dialect)));
            }
            _ => {
                arguments
                    .all()
                    .for_each(|value| self.propose_if_taken_as_sql(name, value));
                for (keyword, value) in &arguments.keywords {
                    if keyword.ends_with("query") || keyword.ends_with("sql") {
                        self.propose(value, false);
                    }
                }
            }
        }
        Value::Unknown
    }

    fn run(&mut self, client: &Value, sql: Value, arguments: &Arguments<'_>) {
        // A driver that takes `%(name)s` has `%%` for a percent sign.
        let sql = match &sql {
            Value::Text(text)
                if text.content.text.contains("%%") && arguments.all().count() > 1 =>
            {
                self.consume(&sql);
                self.percent_formatted(text)
            }
            _ => sql,
        };
        match client {
            Value::Client(target) => self.send(&sql, target, false),
            Value::Foreign => self.consume(&sql),
            _ => self.propose(&sql, false),
        }
    }

    /// One of Airflow's. Its own name tells the engine, or else that of its connection does.
    fn operator(&mut self, name: &str, arguments: &Arguments<'_>) {
        let connections = arguments
            .keywords
            .iter()
            .filter(|(keyword, _)| keyword.ends_with("conn_id"));
        let names = [name]
            .into_iter()
            .chain(connections.filter_map(|(_, value)| value.constant()));
        // One that copies from one engine to another runs its SQL on the first.
        let dialect = names
            .filter_map(|name| dialect_named_in(name.split("To").next()?))
            .next();
        let sql = arguments
            .keyword(&SQL_PARAMETERS)
            .cloned()
            .unwrap_or_default();
        match dialect {
            Some(dialect) => self.send(&sql, &arguments.target(Target::of(dialect)), false),
            None => self.consume(&sql),
        }
    }
}
