//! Whole queries: set operations, `VALUES` and `TABLE`, and the clauses that surround any query.

use super::{Expr, Select, clauses, column_list, list, name, row};
use crate::Sql;

/// The clauses before and after a query's body.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Envelope {
    /// A parsed `WITH SESSION` and `WITH FUNCTION`.
    pub prelude: Vec<String>,
    pub is_recursive: bool,
    pub ctes: Vec<String>,
    pub order_by: Vec<String>,
    pub offset: String,
    pub limit: String,
}

impl Envelope {
    pub fn add_cte<'a>(
        &mut self,
        alias: &str,
        columns: impl IntoIterator<Item = &'a str>,
        query: &Query,
    ) {
        let columns = column_list(columns);
        self.ctes
            .push(format!("{}{columns} AS ({})", name(alias), query.text()));
    }

    fn around(&self, body: &str) -> String {
        let with = if self.is_recursive {
            "WITH RECURSIVE"
        } else {
            "WITH"
        };
        clauses([
            ("", self.prelude.join(" ")),
            (with, list(&self.ctes)),
            ("", body.to_owned()),
            ("ORDER BY", list(&self.order_by)),
            ("", self.offset.clone()),
            ("", self.limit.clone()),
        ])
    }
}

/// How tightly a query's body holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    UnionOrExcept,
    Intersect,
    Single,
}

/// Any query. A [`Select`] converts into one.
///
/// ```
/// use sql_lsp::build::{Query, Select, column, star, table, value, values};
///
/// let latest = Select::new([star()]).from(table(["t"])).limit(1);
/// let query = Query::from(latest).union_all(values([[value(1), value("a")]])).order_by(column("id").descending());
/// assert_eq!(query.build().text(), "(SELECT * FROM t LIMIT 1) UNION ALL VALUES ROW(1, 'a') ORDER BY id DESC");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Query {
    pub(super) envelope: Envelope,
    pub(super) body: String,
    pub(super) binding: Binding,
}

impl From<Select> for Query {
    fn from(select: Select) -> Query {
        Query {
            body: select.body(),
            envelope: select.envelope,
            binding: Binding::Single,
        }
    }
}

/// `VALUES rows`
pub fn values(rows: impl IntoIterator<Item = impl IntoIterator<Item = Expr>>) -> Query {
    // Without `ROW`, a lone value of a row type would be spread over several columns.
    let rows = Expr::list(rows.into_iter().map(row));
    Query::single(format!("VALUES {rows}"))
}

/// `TABLE name`, by the parts of the name.
pub fn all_rows<'a>(parts: impl IntoIterator<Item = &'a str>) -> Query {
    Query::single(format!("TABLE {}", super::table(parts).text()))
}

macro_rules! set_operations {
    ($($method:ident $keywords:literal $binding:ident,)*) => {$(
        #[doc = concat!("`self ", $keywords, " other`")]
        pub fn $method(self, other: impl Into<Query>) -> Query {
            self.combined($keywords, other.into(), Binding::$binding)
        }
    )*};
}

impl Query {
    fn single(body: String) -> Query {
        Query {
            envelope: Envelope::default(),
            body,
            binding: Binding::Single,
        }
    }

    set_operations! {
        union "UNION" UnionOrExcept,
        union_all "UNION ALL" UnionOrExcept,
        except "EXCEPT" UnionOrExcept,
        except_all "EXCEPT ALL" UnionOrExcept,
        intersect "INTERSECT" Intersect,
        intersect_all "INTERSECT ALL" Intersect,
    }

    fn combined(self, keywords: &str, other: Query, binding: Binding) -> Query {
        // Operators of one strength group from the left.
        let left = self.operand(self.binding < binding);
        let right = other.operand(other.binding <= binding);
        Query {
            binding,
            ..Query::single(format!("{left} {keywords} {right}"))
        }
    }

    fn operand(&self, is_too_loose: bool) -> String {
        // Trino's grammar has no `WITH` at the start of an operand.
        if !self.envelope.ctes.is_empty() {
            return format!("SELECT * FROM ({})", self.text());
        }
        if is_too_loose || self.envelope != Envelope::default() {
            return format!("({})", self.text());
        }
        self.text()
    }

    /// Adds `WITH alias AS (query)`.
    pub fn with(mut self, alias: &str, query: impl Into<Query>) -> Query {
        self.envelope.add_cte(alias, [], &query.into());
        self
    }

    /// Adds a key to `ORDER BY`.
    pub fn order_by(mut self, key: impl Into<SortKey>) -> Query {
        self.envelope.order_by.push(key.into().text());
        self
    }

    /// `OFFSET rows`
    pub fn offset(mut self, rows: u64) -> Query {
        self.envelope.offset = format!("OFFSET {rows}");
        self
    }

    /// `LIMIT rows`
    pub fn limit(mut self, rows: u64) -> Query {
        self.envelope.limit = format!("LIMIT {rows}");
        self
    }

    /// The query, parsed. An empty name or list shows in [`Sql::errors`].
    pub fn build(&self) -> Sql {
        Sql::parse(&self.text())
    }

    pub(super) fn text(&self) -> String {
        self.envelope.around(&self.body)
    }
}

/// A key of an `ORDER BY`. An [`Expr`] converts into an ascending one.
#[derive(Clone, Debug)]
#[must_use]
pub struct SortKey {
    expr: String,
    direction: &'static str,
    nulls: &'static str,
}

impl From<Expr> for SortKey {
    fn from(expr: Expr) -> SortKey {
        SortKey {
            expr: expr.sql,
            direction: "",
            nulls: "",
        }
    }
}

impl Expr {
    /// As a key to sort by.
    pub fn ascending(self) -> SortKey {
        self.into()
    }

    /// `self DESC`
    pub fn descending(self) -> SortKey {
        SortKey {
            direction: " DESC",
            ..self.into()
        }
    }
}

impl SortKey {
    /// `NULLS FIRST`
    pub fn nulls_first(self) -> SortKey {
        SortKey {
            nulls: " NULLS FIRST",
            ..self
        }
    }

    /// `NULLS LAST`
    pub fn nulls_last(self) -> SortKey {
        SortKey {
            nulls: " NULLS LAST",
            ..self
        }
    }

    pub(super) fn text(self) -> String {
        self.expr + self.direction + self.nulls
    }
}
