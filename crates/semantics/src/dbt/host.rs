//! Answers a running template's questions about its dbt project.

use super::columns;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

use catalog::{Dialect, Name, TableName};
use serde_json::Value as Json;
use template::{Context, Dbt, Macro, Reference, Resolution};

use super::{
    Config, DbtNode, DbtProject, DbtSettings, NodeKey, Purpose, Role, config, find_macro, relation,
    table_name,
};
use crate::{Db, nearest};

pub(crate) struct Host<'db> {
    db: &'db Db,
    dbt: DbtProject,
    settings: &'db DbtSettings,
    package: &'db str,
    own: Option<DbtNode>,
    /// Those named so far. `None` while a configuration is worked out, on which every name depends.
    relations: Option<RefCell<Vec<(TableName, DbtNode)>>>,
    tells_columns: bool,
    has_told_columns: Cell<bool>,
}

impl<'db> Host<'db> {
    pub fn of_file(db: &'db Db, role: &'db Role) -> Host<'db> {
        let own = if let Purpose::Node(node) = role.purpose {
            Some(node)
        } else {
            None
        };
        let relations = Some(RefCell::default());
        Host {
            db,
            dbt: role.dbt,
            settings: role.dbt.settings(db),
            package: &role.package,
            own,
            relations,
            tells_columns: true,
            has_told_columns: Cell::new(false),
        }
    }

    pub fn without_columns(self) -> Host<'db> {
        Host {
            tells_columns: false,
            ..self
        }
    }

    pub fn of_config(db: &'db Db, node: DbtNode) -> Host<'db> {
        let dbt = node.dbt(db);
        Host {
            db,
            dbt,
            settings: dbt.settings(db),
            package: &node.spec(db).package,
            own: None,
            relations: None,
            tells_columns: false,
            has_told_columns: Cell::new(false),
        }
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            values: &self.dbt.project(self.db).templates(self.db).values,
            dbt: Some(self),
            is_general: false,
        }
    }

    pub fn into_relations(self) -> Vec<(TableName, DbtNode)> {
        self.relations.unwrap_or_default().into_inner()
    }

    fn find(
        &self,
        key: &NodeKey,
        package: Option<&str>,
        version: Option<&str>,
    ) -> Result<DbtNode, Resolution> {
        let Some(nodes) = self.dbt.nodes(self.db).get(key) else {
            let is_sure = self.settings.is_complete
                && package.is_none_or(|package| self.has_package(package));
            return Err(if is_sure {
                Resolution::Missing(self.missing(key))
            } else {
                Resolution::Unknown
            });
        };
        let fits = |node: &&DbtNode| {
            let spec = node.spec(self.db);
            package.is_none_or(|package| spec.package == package)
                && version.map_or(!spec.is_superseded, |version| {
                    spec.version.as_deref() == Some(version)
                })
                && node.is_enabled(self.db)
        };
        let rank = |node: &DbtNode| {
            [&*self.settings.name, self.package]
                .map(|package| node.spec(self.db).package != package)
        };
        if let NodeKey::Model(name) = key
            && self.needs_what_is_disabled(nodes)
        {
            return Err(Resolution::Missing(format!(
                "`{name}` is disabled, so dbt refuses a `ref` to it"
            )));
        }
        let mut fitting: Vec<DbtNode> = nodes.iter().filter(fits).copied().collect();
        fitting.sort_by_key(rank);
        match fitting[..] {
            // Which of the two is enabled is not known.
            [first, second, ..] if rank(&first) == rank(&second) => Err(Resolution::Unknown),
            _ => fitting.first().copied().ok_or(Resolution::Unknown),
        }
    }

    /// dbt only leaves out a test that reads a disabled model. And a switch may turn both models on or off together.
    fn needs_what_is_disabled(&self, nodes: &[DbtNode]) -> bool {
        let is_always = |node: DbtNode, state| {
            node.is_enabled(self.db) == state
                && super::is_always_enabled(self.db, node) == Some(state)
        };
        self.settings.is_complete
            && nodes.iter().all(|node| is_always(*node, false))
            && self
                .own
                .is_some_and(|own| own.sql_file(self.db).is_some() && is_always(own, true))
    }

    /// The column by which dbt narrows an input of a microbatch model to one batch.
    fn event_time(&self, input: DbtNode) -> Option<String> {
        let own = self.own.filter(|own| *own != input)?;
        let setting = |node, key: &str| config(self.db, node).get(key)?.as_str();
        let is_microbatch = setting(own, "materialized")? == "incremental"
            && setting(own, "incremental_strategy")? == "microbatch";
        setting(input, "event_time")
            .filter(|_| is_microbatch)
            .map(str::to_owned)
    }

    fn missing(&self, key: &NodeKey) -> String {
        let keys = || self.dbt.nodes(self.db).keys();
        let tables = |wanted: Name| {
            keys().filter_map(move |key| match key {
                NodeKey::Source(source, table) if *source == wanted => Some(table),
                _ => None,
            })
        };
        let (message, near) = match key {
            NodeKey::Model(name) => {
                let models = keys().filter_map(|key| {
                    if let NodeKey::Model(name) = key {
                        Some(name)
                    } else {
                        None
                    }
                });
                (
                    format!("the dbt project has no model, seed or snapshot `{name}`"),
                    nearest(name, models),
                )
            }
            NodeKey::Source(source, table) if tables(source.clone()).next().is_some() => (
                format!("the source `{source}` has no table `{table}`"),
                nearest(table, tables(source.clone())),
            ),
            NodeKey::Source(source, _) => {
                let sources = keys().filter_map(|key| {
                    if let NodeKey::Source(name, _) = key {
                        Some(name)
                    } else {
                        None
                    }
                });
                (
                    format!("the dbt project has no source `{source}`"),
                    nearest(source, sources),
                )
            }
        };
        near.map_or(message.clone(), |near| {
            format!("{message}; did you mean `{near}`?")
        })
    }
}

impl<'db> Dbt for Host<'db> {
    fn packages(&self) -> [&str; 2] {
        [self.package, &self.settings.name]
    }

    fn has_package(&self, name: &str) -> bool {
        self.settings.packages.contains(name)
    }

    fn find_macro(&self, package: &str, name: &str) -> Option<Arc<Macro>> {
        find_macro(self.db, self.dbt, package, name).map(|(_, found)| found.clone())
    }

    fn search_order(&self, namespace: &str) -> Option<&[String]> {
        self.settings
            .search_orders
            .get(namespace)
            .map(Vec::as_slice)
    }

    fn var(&self, name: &str) -> Option<&Json> {
        if let Some(given) = self.settings.given_vars.get(name) {
            return Some(given);
        }
        let files = [&*self.settings.name, self.package]
            .into_iter()
            .filter_map(|package| self.settings.vars.get(package));
        files
            .filter_map(|vars| {
                vars.get(self.package)
                    .and_then(|scoped| scoped.get(name))
                    .or_else(|| vars.get(name))
            })
            .next()
    }

    fn target(&self, field: &str) -> Option<&str> {
        let settings = self.dbt.engine_settings(self.db);
        let of_profile = |field: &str| self.settings.target.get(field).map(String::as_str);
        // Our own configuration outranks the profile, unless the command line chose the target.
        let is_chosen = of_profile("name").is_some();
        let name = |field, default: &'db Option<Name>| match is_chosen {
            true => of_profile(field).or(default.as_deref()),
            false => default.as_deref().or(of_profile(field)),
        };
        match field {
            "type" => Some(if settings.dialect == Dialect::Athena {
                "athena"
            } else {
                "trino"
            }),
            "database" | "catalog" => name("database", &settings.default_catalog),
            "schema" => name("schema", &settings.default_schema),
            _ => of_profile(field),
        }
    }

    fn config(&self) -> Option<&Config> {
        self.own.map(|node| config(self.db, node))
    }

    fn columns(&self, relation: &template::Relation) -> Option<Vec<(String, Option<String>)>> {
        let name = table_name(relation);
        let named: Vec<DbtNode> = self
            .relations
            .as_ref()?
            .borrow()
            .iter()
            .filter(|it| it.0 == name)
            .map(|it| it.1)
            .collect();
        let node = *named.first()?;
        // The model's own table is whatever an earlier run left.
        if !self.tells_columns || Some(node) == self.own || named.iter().any(|other| *other != node)
        {
            return None;
        }
        let describe = |column: &catalog::Column| {
            (
                column.name.to_string(),
                (column.ty != catalog::Type::Unknown).then(|| column.ty.to_string()),
            )
        };
        let columns = columns::of(self.db, node)?.map(describe).collect();
        self.has_told_columns.set(true);
        Some(columns)
    }

    fn resolve(&self, reference: Reference<'_>) -> Resolution {
        let Some(relations) = &self.relations else {
            return Resolution::Unknown;
        };
        let node = match reference {
            Reference::This => self.own.ok_or(Resolution::Unknown),
            Reference::Model {
                package,
                name,
                version,
            } => self.find(&NodeKey::Model(name.into()), package, version),
            Reference::Source { source, table } => {
                self.find(&NodeKey::Source(source.into(), table.into()), None, None)
            }
        };
        // A `ref` that only the columns lead to has not been checked for a cycle.
        let is_unchecked = |node: &DbtNode| {
            self.has_told_columns.get()
                && self
                    .own
                    .is_some_and(|own| !columns::plain_parents(self.db, own).contains(node))
        };
        if node.as_ref().is_ok_and(is_unchecked) {
            return Resolution::Unknown;
        }
        node.map_or_else(
            |failure| failure,
            |node| {
                let relation = relation(self.db, node);
                relations.borrow_mut().push((table_name(relation), node));
                Resolution::Found(template::Relation {
                    event_time: self.event_time(node),
                    ..relation.clone()
                })
            },
        )
    }
}
