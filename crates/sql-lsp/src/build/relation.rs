//! What stands in a `FROM` clause.

use super::{Expr, Query, Select, column_list, name};

/// A table, a subquery, an `UNNEST` or a join of those.
///
/// ```
/// use sql_lsp::build::{JoinKind, Select, column, star, table, unnest};
///
/// let joined = table(["a"])
///     .join_using(JoinKind::Full, table(["b"]), ["id"])
///     .cross_join(unnest([column("tags")]).alias_with_columns("u", ["tag"]));
/// assert_eq!(
///     Select::new([star()]).from(joined).build().text(),
///     "SELECT * FROM a FULL JOIN b USING (id) CROSS JOIN UNNEST(tags) AS u (tag)"
/// );
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Relation {
    sql: String,
    /// It can take an alias only in brackets.
    is_compound: bool,
    alias: String,
    sample: String,
}

/// Which rows without a match a join keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JoinKind {
    /// None.
    Inner,
    /// Those of the left side.
    Left,
    /// Those of the right side.
    Right,
    /// Those of both sides.
    Full,
}

impl JoinKind {
    fn keywords(self) -> &'static str {
        match self {
            JoinKind::Inner => "JOIN",
            JoinKind::Left => "LEFT JOIN",
            JoinKind::Right => "RIGHT JOIN",
            JoinKind::Full => "FULL JOIN",
        }
    }
}

/// How `TABLESAMPLE` picks rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// Row by row.
    Bernoulli,
    /// By the segments that the table is stored in.
    System,
}

/// A table, by the parts of its name.
pub fn table<'a>(parts: impl IntoIterator<Item = &'a str>) -> Relation {
    Relation::simple(parts.into_iter().map(name).collect::<Vec<_>>().join("."))
}

/// `UNNEST(collections)`
pub fn unnest(collections: impl IntoIterator<Item = Expr>) -> Relation {
    Relation::simple(format!("UNNEST({})", Expr::list(collections)))
}

/// `UNNEST(collections) WITH ORDINALITY`
pub fn unnest_with_ordinality(collections: impl IntoIterator<Item = Expr>) -> Relation {
    Relation::simple(unnest(collections).sql + " WITH ORDINALITY")
}

/// `LATERAL (query)`
pub fn lateral(query: impl Into<Query>) -> Relation {
    Relation::simple(format!("LATERAL ({})", query.into().text()))
}

impl From<Query> for Relation {
    fn from(query: Query) -> Relation {
        Relation::simple(format!("({})", query.text()))
    }
}

impl From<Select> for Relation {
    fn from(select: Select) -> Relation {
        Query::from(select).into()
    }
}

impl Relation {
    fn simple(sql: String) -> Relation {
        Relation {
            sql,
            is_compound: false,
            alias: String::new(),
            sample: String::new(),
        }
    }

    pub(super) fn compound(sql: String) -> Relation {
        Relation {
            is_compound: true,
            ..Relation::simple(sql)
        }
    }

    /// The same relation in a form that can take an alias or follow `JOIN`.
    fn enclosed(self) -> Relation {
        if self.is_compound {
            return Relation::simple(format!("({})", self.sql));
        }
        self
    }

    /// Under another name.
    pub fn alias(self, alias: &str) -> Relation {
        self.alias_with_columns(alias, [])
    }

    /// `AS alias (columns)`
    pub fn alias_with_columns<'a>(
        self,
        alias: &str,
        columns: impl IntoIterator<Item = &'a str>,
    ) -> Relation {
        Relation {
            alias: format!(" AS {}{}", name(alias), column_list(columns)),
            ..self.enclosed()
        }
    }

    /// `TABLESAMPLE method (percentage)`
    pub fn sample(self, method: Sampling, percentage: impl Into<Expr>) -> Relation {
        let method = match method {
            Sampling::Bernoulli => "BERNOULLI",
            Sampling::System => "SYSTEM",
        };
        Relation {
            sample: format!(" TABLESAMPLE {method} ({})", percentage.into().sql),
            ..self.enclosed()
        }
    }

    /// `self CROSS JOIN other`
    pub fn cross_join(self, other: impl Into<Relation>) -> Relation {
        self.joined("CROSS JOIN", other.into(), "")
    }

    /// `self JOIN other ON condition`
    pub fn join_on(self, kind: JoinKind, other: impl Into<Relation>, condition: Expr) -> Relation {
        self.joined(
            kind.keywords(),
            other.into(),
            &format!(" ON {}", condition.sql),
        )
    }

    /// `self JOIN other USING (columns)`
    pub fn join_using<'a>(
        self,
        kind: JoinKind,
        other: impl Into<Relation>,
        columns: impl IntoIterator<Item = &'a str>,
    ) -> Relation {
        self.joined(
            kind.keywords(),
            other.into(),
            &format!(" USING{}", column_list(columns)),
        )
    }

    fn joined(self, keywords: &str, other: Relation, criteria: &str) -> Relation {
        let right = other.enclosed().text();
        Relation::compound(format!("{} {keywords} {right}{criteria}", self.text()))
    }

    pub(super) fn text(&self) -> String {
        format!("{}{}{}", self.sql, self.alias, self.sample)
    }
}
