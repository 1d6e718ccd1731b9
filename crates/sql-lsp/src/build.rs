//! Builds a query from Rust values. A name or a string always stays one, whatever is in it.
//!
//! ```
//! use sql_lsp::build::{Select, column, table, value};
//!
//! let hostile = "x'; DROP TABLE t; --";
//! let query = Select::new([(column("order") + 1) * value(-2.5)])
//!     .from(table(["my \"table\""]).alias("t"))
//!     .left_join(table(["u"]), column("id").of("t").eq(column("id").of("u")))
//!     .filter(column("a").eq(hostile).or(column("b").is_null()))
//!     .filter(!column("c").is_in([Some(1), None]))
//!     .order_by_descending(column("a"))
//!     .limit(5);
//! assert_eq!(
//!     query.build().text(),
//!     r#"SELECT ("order" + 1) * -2.5e0 FROM "my ""table""" AS t LEFT JOIN u ON t.id = u.id "#.to_owned()
//!         + "WHERE (a = 'x''; DROP TABLE t; --' OR b IS NULL) AND NOT c IN (1, NULL) ORDER BY a DESC LIMIT 5"
//! );
//! assert!(query.build().errors().is_empty());
//! ```

mod expr;
mod forms;
mod parsed;
mod query;
mod relation;
mod select;

pub use expr::{Expr, call, call_distinct, column, date, value};
pub use forms::{
    Case, DataType, Unit, Window, array, binary, case, case_of, decimal, exists, interval,
    interval_to, lambda, null, row, typed,
};
pub use parsed::{InvalidSql, raw};
pub use query::{Query, SortKey, all_rows, values};
pub use relation::{JoinKind, Relation, Sampling, lateral, table, unnest, unnest_with_ordinality};
pub use select::{Item, Select, star, star_as, star_of};

/// Not reserved, yet read as keywords where a name could stand: `all - 1`, `interval - '1' day`.
const AMBIGUOUS_WORDS: [&str; 2] = ["all", "interval"];

fn name(text: &str) -> String {
    match AMBIGUOUS_WORDS
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
    {
        true => format!("\"{text}\""),
        false => syntax::quote_identifier(text).into_owned(),
    }
}

fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    items
        .into_iter()
        .map(|item| item.as_ref().to_owned())
        .collect::<Vec<_>>()
        .join(", ")
}

/// ` (a, b)`, or nothing if there are no names.
fn column_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names = list(names.into_iter().map(name));
    if names.is_empty() {
        return names;
    }
    format!(" ({names})")
}

/// Joins the clauses that have a body, each after its keywords.
fn clauses<const N: usize>(clauses: [(&str, String); N]) -> String {
    let given = clauses.iter().filter(|(_, body)| !body.is_empty());
    let texts = given.map(|(keywords, body)| format!("{keywords} {body}").trim().to_owned());
    texts.collect::<Vec<_>>().join(" ")
}
