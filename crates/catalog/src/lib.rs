//! Types, coercion, functions, tables and connector profiles.
//!
//! Invariants: there is no I/O and no knowledge of SQL's grammar. What is unknown never gives an error. Built-in data is
//! compiled in as text and parsed a name at a time, so start-up costs next to nothing.
//!
//! Private to sql-lsp: this crate has no stable API.

mod builtin_tables;
pub mod connectors;
mod cost;
mod dialect;
mod functions;
mod glossary;
pub mod literal;
mod parameters;
mod release;
mod settings;
pub mod snapshot;
mod statistics;
mod table;
mod types;

pub use builtin_tables::{
    builtin_schema_exists, builtin_schema_names, builtin_table, builtin_table_names,
};
pub use cost::{Budget, Price};
pub use dialect::{dialect_type, dialect_with};
pub use functions::{
    AddedFunctions, Argument, Binding, Function, FunctionKind, LambdaTyper, Operator, Parameter,
    ResolveError, Signature, Trait, builtin_function_names, builtin_functions, closest_signatures,
    instance_methods, method_names, resolve, resolve_operator, resolve_types, static_methods,
};
pub use glossary::{Foreign, foreign_call, foreign_function, foreign_type, function_description};
pub use parameters::{argument_words, parameter_names};
pub use release::Release;
pub use settings::{CatalogSettings, FIRST_TRINO_VERSION, LATEST_TRINO_VERSION, Settings};
pub use statistics::{ColumnStatistics, TableStatistics, Timeline, day_number};
pub use syntax::Dialect;
pub use table::{Basis, Column, Properties, PropertyValue, Table, TableKind, TableName};
pub use types::{
    FunctionType, MAX_CHAR_LENGTH, MAX_DECIMAL_PRECISION, MAX_TIME_PRECISION, OpaqueType, RowField,
    Type, TypeError, TypeErrorKind, TypeParameter, can_cast, can_coerce, common_supertype,
    type_names,
};

/// An identifier, as Trino stores it.
pub type Name = smol_str::SmolStr;
