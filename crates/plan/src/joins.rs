//! How a statement's relations are joined.

mod from_clause;

pub use from_clause::{FromClause, FromClauses, Link, Place, conjuncts};
