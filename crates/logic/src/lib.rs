//! Says what an expression can be: constant, in a range, NULL, failing or volatile.
//!
//! The simplifier, the rules and pushdown all ask here, so that they cannot disagree. There are two kinds of answer:
//!
//! - [`constant`], [`fixed_value`], [`nulls`], [`Failures`], [`find_clash`] and [`volatile_calls`] read the resolved
//!   tree. What they say holds in every session, at any time, so a safe fix may rest on it.
//! - [`translate`], [`simplify`], [`unwrap`] and [`extract`] imitate Trino's optimiser on a [`term::Term`]. They take
//!   the session's zone to be UTC. Pushdown uses them, and no safe fix may.
//!
//! Nothing here knows a connector, reads a clock or does I/O.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod calendar;
mod clash;
pub mod constant;
pub mod domain;
mod evaluate;
pub mod extract;
pub mod failure;
pub mod nulls;
pub mod simplify;
pub mod term;
pub mod translate;
pub mod unwrap;
pub mod value;
mod volatility;

pub use clash::find_clash;
pub use constant::{Constant, fixed_value};
pub use failure::{Failures, Risk};
pub use value::{Value, limits};
pub use volatility::{is_volatile, volatile_calls};
