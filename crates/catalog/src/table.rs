//! Tables and views, as a catalog knows them.

use std::fmt;

use crate::{Name, Type};

/// A table's full name, in lower case.
///
/// A part is empty when the text leaves it to a session whose default is not known.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableName {
    pub catalog: Name,
    pub schema: Name,
    pub table: Name,
}

impl TableName {
    /// Whether two names can stand for one table, given that a part which is left out may be anything.
    pub fn may_be(&self, other: &TableName) -> bool {
        let agree = |own: &str, other: &str| own == other || own.is_empty() || other.is_empty();
        self.table == other.table
            && agree(&self.schema, &other.schema)
            && agree(&self.catalog, &other.catalog)
    }

    pub fn new(
        catalog: impl Into<Name>,
        schema: impl Into<Name>,
        table: impl Into<Name>,
    ) -> TableName {
        TableName {
            catalog: catalog.into(),
            schema: schema.into(),
            table: table.into(),
        }
    }
}

impl fmt::Display for TableName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [&self.catalog, &self.schema]
            .into_iter()
            .filter(|part| !part.is_empty())
        {
            write!(f, "{part}.")?;
        }
        f.write_str(&self.table)
    }
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum TableKind {
    #[default]
    Table,
    View,
    MaterializedView,
}

impl fmt::Display for TableKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            TableKind::Table => "table",
            TableKind::View => "view",
            TableKind::MaterializedView => "materialized view",
        })
    }
}

/// A table or view. It holds neither its name nor a position, so moving its definition changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub kind: TableKind,
    pub columns: Vec<Column>,
    /// It may have more columns than those listed, in any position.
    pub is_open: bool,
    /// Its columns or properties were changed after it was created, so older data may have others.
    pub has_evolved: bool,
    pub comment: Option<String>,
    pub properties: Properties,
    pub basis: Basis,
}

/// What the columns and types of a table rest on, from the firmest down. A table that is made from others has the
/// weakest basis among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    #[default]
    Definition,
    /// One rendering of a template, dbt's YAML, or a definition that some script alters. The project itself says so,
    /// and so an error may rest on it. An edit may not.
    Assumption,
    /// What an earlier run left behind, such as dbt's `catalog.json`. Only a warning may rest on it.
    Evidence,
}

impl Table {
    /// What is left of it if its basis is not trusted: the names of some of its columns.
    pub fn blurred(&self) -> Table {
        let mut table = self.clone();
        table.is_open = true;
        for column in &mut table.columns {
            column.ty = Type::Unknown;
        }
        table
    }

    pub fn new(columns: Vec<Column>) -> Table {
        Table {
            columns,
            ..Table::default()
        }
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub fn visible_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| !column.is_hidden)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// In lower case.
    pub name: Name,
    pub ty: Type,
    pub is_nullable: bool,
    pub has_default: bool,
    /// Left out of `SELECT *`.
    pub is_hidden: bool,
    pub comment: Option<String>,
    pub properties: Properties,
}

impl Column {
    pub fn new(name: impl Into<Name>, ty: Type) -> Column {
        let properties = Properties::default();
        Column {
            name: name.into(),
            ty,
            is_nullable: true,
            has_default: false,
            is_hidden: false,
            comment: None,
            properties,
        }
    }

    pub fn hidden(name: impl Into<Name>, ty: Type) -> Column {
        Column {
            is_hidden: true,
            ..Column::new(name, ty)
        }
    }
}

/// The properties of a table, a column or a session, by lower-case name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Properties(Vec<(Name, PropertyValue)>);

impl Properties {
    pub fn get(&self, name: &str) -> Option<&PropertyValue> {
        self.0
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value)
    }

    pub fn set(&mut self, name: Name, value: PropertyValue) {
        self.remove(&name);
        self.0.push((name, value));
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|(key, _)| key != name);
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Name, PropertyValue)> {
        self.0.iter()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PropertyValue {
    Boolean(bool),
    /// As written.
    Number(Name),
    Text(String),
    Array(Vec<PropertyValue>),
    /// A map that is certain to have an entry.
    FilledMap,
    /// Computed by an expression that is not a plain literal.
    Unknown,
}
