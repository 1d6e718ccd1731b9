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

pub use expr::{Expr, call, column, date, value};

use crate::Sql;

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

/// An item of a select list.
#[derive(Clone, Debug)]
pub struct Item(String);

/// `*`
pub fn star() -> Item {
    Item("*".into())
}

impl From<Expr> for Item {
    fn from(expr: Expr) -> Item {
        Item(expr.sql)
    }
}

impl Expr {
    /// As a select item with a name.
    pub fn alias(self, alias: &str) -> Item {
        Item(format!("{} AS {}", self.sql, name(alias)))
    }
}

/// A table or a subquery.
#[derive(Clone, Debug)]
pub struct Relation {
    sql: String,
    alias: Option<String>,
}

/// A table, by the parts of its name.
pub fn table<'a>(parts: impl IntoIterator<Item = &'a str>) -> Relation {
    Relation {
        sql: parts.into_iter().map(name).collect::<Vec<_>>().join("."),
        alias: None,
    }
}

impl From<Select> for Relation {
    fn from(query: Select) -> Relation {
        Relation {
            sql: format!("({})", query.text()),
            alias: None,
        }
    }
}

impl Relation {
    /// Under another name.
    #[must_use]
    pub fn alias(self, alias: &str) -> Relation {
        Relation {
            alias: Some(name(alias)),
            ..self
        }
    }

    fn text(self) -> String {
        self.alias
            .into_iter()
            .fold(self.sql, |sql, alias| format!("{sql} AS {alias}"))
    }
}

/// A query. Its clauses may be given in any order, but for joins, which follow `from`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Select {
    with: Vec<String>,
    is_distinct: bool,
    items: Vec<String>,
    from: Option<String>,
    filter: Option<Expr>,
    group_by: Vec<String>,
    having: Option<Expr>,
    order_by: Vec<String>,
    limit: Option<u64>,
}

impl Select {
    /// `SELECT items`
    pub fn new(items: impl IntoIterator<Item = impl Into<Item>>) -> Select {
        Select {
            items: items.into_iter().map(|item| item.into().0).collect(),
            ..Select::default()
        }
    }

    /// Adds `WITH alias AS (query)`.
    pub fn with(mut self, alias: &str, query: Select) -> Select {
        self.with
            .push(format!("{} AS ({})", name(alias), query.text()));
        self
    }

    /// `SELECT DISTINCT`
    pub fn distinct(self) -> Select {
        Select {
            is_distinct: true,
            ..self
        }
    }

    /// Reads a relation. A second one is cross joined.
    pub fn from(self, relation: impl Into<Relation>) -> Select {
        self.joined("CROSS JOIN", relation.into(), None)
    }

    /// `JOIN relation ON condition`
    pub fn join(self, relation: impl Into<Relation>, condition: Expr) -> Select {
        self.joined("JOIN", relation.into(), Some(condition))
    }

    /// `LEFT JOIN relation ON condition`
    pub fn left_join(self, relation: impl Into<Relation>, condition: Expr) -> Select {
        self.joined("LEFT JOIN", relation.into(), Some(condition))
    }

    fn joined(mut self, keywords: &str, relation: Relation, condition: Option<Expr>) -> Select {
        let left = self
            .from
            .take()
            .map(|left| format!("{left} {keywords} "))
            .unwrap_or_default();
        let on = condition
            .map(|condition| format!(" ON {}", condition.sql))
            .unwrap_or_default();
        Select {
            from: Some(left + &relation.text() + &on),
            ..self
        }
    }

    /// Adds a condition to `WHERE`.
    pub fn filter(mut self, condition: Expr) -> Select {
        Select {
            filter: self
                .filter
                .take()
                .into_iter()
                .chain([condition])
                .reduce(Expr::and),
            ..self
        }
    }

    /// Adds keys to `GROUP BY`.
    pub fn group_by(mut self, keys: impl IntoIterator<Item = Expr>) -> Select {
        self.group_by.extend(keys.into_iter().map(|key| key.sql));
        self
    }

    /// Adds a condition to `HAVING`.
    pub fn having(mut self, condition: Expr) -> Select {
        Select {
            having: self
                .having
                .take()
                .into_iter()
                .chain([condition])
                .reduce(Expr::and),
            ..self
        }
    }

    /// Adds a key to `ORDER BY`.
    pub fn order_by(mut self, key: Expr) -> Select {
        self.order_by.push(key.sql);
        self
    }

    /// Adds a key to `ORDER BY`, with `DESC`.
    pub fn order_by_descending(mut self, key: Expr) -> Select {
        self.order_by.push(key.sql + " DESC");
        self
    }

    /// `LIMIT rows`
    pub fn limit(self, rows: u64) -> Select {
        Select {
            limit: Some(rows),
            ..self
        }
    }

    /// The query, parsed. An empty name or select list shows in [`Sql::errors`].
    pub fn build(&self) -> Sql {
        Sql::parse(&self.text())
    }

    fn text(&self) -> String {
        let condition = |condition: &Option<Expr>| {
            condition
                .as_ref()
                .map(|it| it.sql.clone())
                .unwrap_or_default()
        };
        let clauses = [
            ("WITH", list(&self.with)),
            (
                if self.is_distinct {
                    "SELECT DISTINCT"
                } else {
                    "SELECT"
                },
                list(&self.items),
            ),
            ("FROM", self.from.clone().unwrap_or_default()),
            ("WHERE", condition(&self.filter)),
            ("GROUP BY", list(&self.group_by)),
            ("HAVING", condition(&self.having)),
            ("ORDER BY", list(&self.order_by)),
            (
                "LIMIT",
                self.limit.map(|rows| rows.to_string()).unwrap_or_default(),
            ),
        ];
        let given = clauses
            .iter()
            .filter(|(keywords, body)| !body.is_empty() || keywords.starts_with("SELECT"));
        given
            .map(|(keywords, body)| format!("{keywords} {body}"))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
