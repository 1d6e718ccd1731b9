//! Rules and suppressions.
//!
//! - A rule is one file under `rules/`. Its doc comment is its page, and the examples there are run as tests.
//! - A rule sees one statement that parses, and says nothing when unsure. Its findings are cached with the statement.
//! - No lint has the severity `error`, which means that Trino would refuse the statement.
//!
//! Private to sql-lsp: this crate has no stable API.

mod check;
mod context;
mod docs;
mod fix;
mod house;
mod noqa;
mod rows;
mod rule;
mod rule_set;
mod rules;
mod settings;
mod spelling;
mod subject;
mod suppression;
mod templates;
#[cfg(test)]
mod testing;
mod verified;
mod warnings;

pub use check::{Counts, check, check_and_count, errors};
pub(crate) use context::Context;
pub use docs::{page, summary};
pub use fix::{Fixed, fix};
pub use house::{HOUSE, HouseRule};
pub(crate) use rule::rule;
pub use rule::{Group, Rule};
pub use rules::join_order::sizes::{bytes_text, reads_text, rows_text};

pub use rules::tool::invalid_encoding::note_bad_bytes;
pub use rules::{GROUPS, rules};
pub use settings::{LintSettings, UnknownSelector, validate_selector};
