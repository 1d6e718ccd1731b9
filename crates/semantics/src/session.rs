//! What `USE` and `SET SESSION` leave in force for the statements after them.

use catalog::{Name, Properties, PropertyValue, Settings, TableName};
use syntax::ast::{self, AstNode};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Session {
    /// Empty if not known, like the schema.
    pub catalog: Name,
    pub schema: Name,
    /// By dotted name: `join_distribution_type`, `hive.query_partition_filter_required`.
    pub properties: Properties,
}

impl Session {
    pub(crate) fn new(settings: &Settings) -> Session {
        Session {
            catalog: settings.default_catalog.clone().unwrap_or_default(),
            schema: settings.default_schema.clone().unwrap_or_default(),
            properties: Properties::default(),
        }
    }

    /// The session after a statement, if that changes it.
    pub(crate) fn after(&self, statement: &ast::Statement) -> Option<Session> {
        let mut session;
        match statement {
            ast::Statement::Use(it) => {
                session = self.clone();
                (session.catalog, session.schema) = self.schema_name(&it.name()?.keys())?;
            }
            ast::Statement::SetSession(it) => {
                session = self.clone();
                session.set(&it.property()?);
            }
            ast::Statement::ResetSession(it) => {
                session = self.clone();
                session.properties.remove(&it.name()?.keys().join("."));
            }
            _ => return None,
        }
        Some(session)
    }

    pub(crate) fn set(&mut self, property: &ast::SessionProperty) {
        if let Some(name) = property.name() {
            self.properties.set(
                name.keys().join(".").into(),
                property_value(property.value()),
            );
        }
    }

    /// `None` unless there are one to three parts.
    pub fn table_name(&self, parts: &[Name]) -> Option<TableName> {
        let (table, schema) = parts.split_last()?;
        let (catalog, schema) = match schema {
            [] => (self.catalog.clone(), self.schema.clone()),
            _ => self.schema_name(schema)?,
        };
        Some(TableName {
            catalog,
            schema,
            table: table.clone(),
        })
    }

    /// The catalog and the schema. `None` unless there are one or two parts.
    pub fn schema_name(&self, parts: &[Name]) -> Option<(Name, Name)> {
        match parts {
            [schema] => Some((self.catalog.clone(), schema.clone())),
            [catalog, schema] => Some((catalog.clone(), schema.clone())),
            _ => None,
        }
    }
}

pub(crate) fn property_value(expr: Option<ast::Expr>) -> PropertyValue {
    let value = match expr.map(|expr| expr.without_parens()) {
        Some(ast::Expr::Literal(literal)) => match literal.kind() {
            ast::LiteralKind::Boolean(value) => Some(PropertyValue::Boolean(value)),
            ast::LiteralKind::String => literal.string_value().map(PropertyValue::Text),
            _ => literal
                .number_text()
                .map(|text| PropertyValue::Number(text.into())),
        },
        Some(ast::Expr::ArrayExpr(array)) => Some(PropertyValue::Array(
            array
                .elements()
                .map(|element| property_value(Some(element)))
                .collect(),
        )),
        Some(ast::Expr::CallExpr(call)) if is_filled_map(&call) => Some(PropertyValue::FilledMap),
        _ => None,
    };
    value.unwrap_or(PropertyValue::Unknown)
}

fn is_filled_map(call: &ast::CallExpr) -> bool {
    call.name().is_some_and(|name| name.keys()[..] == ["map"])
        && matches!(call.args().next(), Some(ast::Arg::Expr(ast::Expr::ArrayExpr(keys))) if keys.elements().next().is_some())
}

/// What the text of `SHOW CREATE` says of a table or a view.
pub struct Definition {
    pub catalog: Option<Name>,
    pub properties: Properties,
    /// Empty for a table.
    pub query: String,
}

impl Definition {
    pub fn parse(sql: &str) -> Option<Definition> {
        let parse = syntax::parse(sql);
        let statement = parse
            .tree()
            .statements()
            .next()
            .filter(|_| parse.errors().is_empty())?;
        let (name, list, query) = match statement {
            ast::Statement::CreateTable(it) => (it.name(), it.properties(), None),
            ast::Statement::CreateView(it) => (it.name(), it.properties(), it.query()),
            ast::Statement::CreateMaterializedView(it) => (it.name(), it.properties(), it.query()),
            _ => return None,
        };
        let mut properties = Properties::default();
        for property in list.iter().flat_map(ast::Properties::properties) {
            properties.set(property.name()?.key(), property_value(property.value()));
        }
        let parts = name?.keys();
        Some(Definition {
            catalog: parts.first().filter(|_| parts.len() == 3).cloned(),
            properties,
            query: query.map(|it| it.syntax().to_string()).unwrap_or_default(),
        })
    }
}
