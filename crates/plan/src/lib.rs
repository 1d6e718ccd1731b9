//! Works out what each connector takes over from a query.
//!
//! - It follows the engine's optimiser: the `logic` crate rewrites expressions, `graph` moves filters, and `verdicts` offers
//!   what arrives at each table to the profile of its connector. No code names a connector.
//! - What is not known gives no verdict, and neither does a statement that would take too much work.
//! - The session's time zone is taken to be UTC.
//! - It words only the short reasons that `explain` prints. There is no I/O here.
//!
//! Private to sql-lsp: this crate has no stable API.

pub mod correlation;
mod graph;
pub mod joins;
mod layout;

mod verdicts;

pub use verdicts::*;
