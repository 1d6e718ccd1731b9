//! Expressions as the engine's optimiser sees them, and the rewrites that decide what a connector is offered.

pub mod calendar;
pub(crate) mod domain;
mod evaluate;
pub(crate) mod extract;
pub(crate) mod failure;
pub(crate) mod simplify;
pub(crate) mod term;
pub(crate) mod translate;
pub(crate) mod unwrap;
pub(crate) mod value;
