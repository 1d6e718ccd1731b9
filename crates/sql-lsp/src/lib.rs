#![doc = include_str!("../../../docs/library.md")]
#![warn(missing_docs)]

pub mod build;
mod diagnostic;
mod engine;
mod explanation;
mod resolved;
mod schema;
mod sql;

pub use diagnostic::{Diagnostic, Edit, EditError, Fix, Severity, apply};
pub use engine::{Dialect, Statistics};
pub use explanation::{Explanation, Joins, Predicate, Reads, Scan};
pub use resolved::{Column, Constant, Node, NodeKind, Order, Resolved, SubqueryKind};
pub use schema::Schema;
pub use sql::Sql;
