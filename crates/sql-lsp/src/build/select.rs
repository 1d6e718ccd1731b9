//! `SELECT` and its clauses.

use super::query::Envelope;
use super::{Expr, JoinKind, Query, Relation, SortKey, clauses, column_list, list, name};
use crate::Sql;

/// An item of a select list.
#[derive(Clone, Debug)]
pub struct Item(pub(super) String);

/// `*`
pub fn star() -> Item {
    Item("*".into())
}

/// `table.*`
pub fn star_of(table: &str) -> Item {
    Item(format!("{}.*", name(table)))
}

/// `table.* AS (aliases)`
pub fn star_as<'a>(table: &str, aliases: impl IntoIterator<Item = &'a str>) -> Item {
    let aliases = column_list(aliases);
    if aliases.is_empty() {
        return star_of(table);
    }
    Item(format!("{}.* AS{aliases}", name(table)))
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

/// A query. Its clauses may be given in any order, but for joins, which follow `from`.
///
/// [`Select::parse`] starts one from text. For `UNION` and its kin, see [`Query`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Select {
    pub(super) envelope: Envelope,
    pub(super) is_distinct: bool,
    pub(super) items: Vec<String>,
    pub(super) from: Option<Relation>,
    pub(super) filter: Option<Expr>,
    pub(super) group_by: Vec<String>,
    pub(super) having: Option<Expr>,
    /// The definitions of a parsed `WINDOW` clause.
    pub(super) windows: Vec<String>,
}

fn and(first: Option<Expr>, second: Expr) -> Option<Expr> {
    first.into_iter().chain([second]).reduce(Expr::and)
}

impl Select {
    /// `SELECT items`
    pub fn new(items: impl IntoIterator<Item = impl Into<Item>>) -> Select {
        Select::default().select(items)
    }

    /// Adds items to the select list.
    pub fn select(mut self, items: impl IntoIterator<Item = impl Into<Item>>) -> Select {
        self.items.extend(items.into_iter().map(|it| it.into().0));
        self
    }

    /// Adds `WITH alias AS (query)`.
    pub fn with(mut self, alias: &str, query: impl Into<Query>) -> Select {
        self.envelope.add_cte(alias, [], &query.into());
        self
    }

    /// Adds `WITH RECURSIVE alias (columns) AS (query)`.
    pub fn with_recursive<'a>(
        mut self,
        alias: &str,
        columns: impl IntoIterator<Item = &'a str>,
        query: impl Into<Query>,
    ) -> Select {
        self.envelope.is_recursive = true;
        self.envelope.add_cte(alias, columns, &query.into());
        self
    }

    /// `SELECT DISTINCT`
    pub fn distinct(mut self) -> Select {
        self.is_distinct = true;
        self
    }

    /// Reads a relation. A second one is cross joined.
    pub fn from(self, relation: impl Into<Relation>) -> Select {
        self.joined(relation.into(), Relation::cross_join)
    }

    /// `JOIN relation ON condition`. [`Relation`] has the other kinds of join.
    pub fn join(self, relation: impl Into<Relation>, condition: Expr) -> Select {
        self.joined(relation.into(), |left, right| {
            left.join_on(JoinKind::Inner, right, condition)
        })
    }

    /// `LEFT JOIN relation ON condition`
    pub fn left_join(self, relation: impl Into<Relation>, condition: Expr) -> Select {
        self.joined(relation.into(), |left, right| {
            left.join_on(JoinKind::Left, right, condition)
        })
    }

    fn joined(
        mut self,
        right: Relation,
        join: impl FnOnce(Relation, Relation) -> Relation,
    ) -> Select {
        self.from = Some(match self.from.take() {
            Some(left) => join(left, right),
            None => right,
        });
        self
    }

    /// Adds a condition to `WHERE`.
    pub fn filter(mut self, condition: Expr) -> Select {
        self.filter = and(self.filter.take(), condition);
        self
    }

    /// Adds keys to `GROUP BY`.
    pub fn group_by(mut self, keys: impl IntoIterator<Item = Expr>) -> Select {
        self.group_by.extend(keys.into_iter().map(|key| key.sql));
        self
    }

    /// Adds `ROLLUP (keys)` to `GROUP BY`.
    pub fn rollup(mut self, keys: impl IntoIterator<Item = Expr>) -> Select {
        self.group_by.push(format!("ROLLUP ({})", Expr::list(keys)));
        self
    }

    /// Adds `CUBE (keys)` to `GROUP BY`.
    pub fn cube(mut self, keys: impl IntoIterator<Item = Expr>) -> Select {
        self.group_by.push(format!("CUBE ({})", Expr::list(keys)));
        self
    }

    /// Adds `GROUPING SETS (sets)` to `GROUP BY`.
    pub fn grouping_sets(mut self, sets: impl IntoIterator<Item = Vec<Expr>>) -> Select {
        let sets = sets.into_iter().map(|set| format!("({})", Expr::list(set)));
        self.group_by
            .push(format!("GROUPING SETS ({})", list(sets)));
        self
    }

    /// Adds a condition to `HAVING`.
    pub fn having(mut self, condition: Expr) -> Select {
        self.having = and(self.having.take(), condition);
        self
    }

    /// Adds a key to `ORDER BY`.
    pub fn order_by(mut self, key: impl Into<SortKey>) -> Select {
        self.envelope.order_by.push(key.into().text());
        self
    }

    /// Adds a key to `ORDER BY`, with `DESC`.
    pub fn order_by_descending(self, key: Expr) -> Select {
        self.order_by(key.descending())
    }

    /// `OFFSET rows`
    pub fn offset(mut self, rows: u64) -> Select {
        self.envelope.offset = format!("OFFSET {rows}");
        self
    }

    /// `LIMIT rows`
    pub fn limit(mut self, rows: u64) -> Select {
        self.envelope.limit = format!("LIMIT {rows}");
        self
    }

    /// The query, parsed. An empty name or select list shows in [`Sql::errors`].
    pub fn build(&self) -> Sql {
        Query::from(self.clone()).build()
    }

    /// The text from `SELECT` to the end of `WINDOW`.
    pub(super) fn body(&self) -> String {
        let condition = |it: &Option<Expr>| it.as_ref().map(|it| it.sql.clone());
        let keywords = if self.is_distinct {
            "SELECT DISTINCT"
        } else {
            "SELECT"
        };
        clauses([
            ("", format!("{keywords} {}", list(&self.items))),
            (
                "FROM",
                self.from.as_ref().map(Relation::text).unwrap_or_default(),
            ),
            ("WHERE", condition(&self.filter).unwrap_or_default()),
            ("GROUP BY", list(&self.group_by)),
            ("HAVING", condition(&self.having).unwrap_or_default()),
            ("WINDOW", list(&self.windows)),
        ])
    }
}
