//! Expressions, which get brackets wherever precedence needs them.

use std::ops;

use rewrite::Precedence;
use syntax::quote_string;

use super::{Query, Select, list, name, null};

/// A value or a condition. Numbers, strings, booleans and `Option`s of them convert into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Expr {
    pub(super) sql: String,
    precedence: Precedence,
    /// It ends in a lambda, whose body would take in any operator that follows.
    is_open_ended: bool,
}

/// A column by its name, which is never split at dots. See [`Expr::of`].
pub fn column(column: &str) -> Expr {
    Expr::primary(name(column))
}

/// A constant.
pub fn value(value: impl Into<Expr>) -> Expr {
    value.into()
}

/// `DATE 'text'`
pub fn date(text: &str) -> Expr {
    Expr::primary(format!("DATE {}", quote_string(text)))
}

/// A call of a function. `call("count", [])` counts rows.
pub fn call(function: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::primary(format!("{}({})", name(function), Expr::list(arguments)))
}

/// `function(DISTINCT arguments)`
pub fn call_distinct(function: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::primary(format!(
        "{}(DISTINCT {})",
        name(function),
        Expr::list(arguments)
    ))
}

macro_rules! predicates {
    ($($method:ident $symbol:literal),*) => {$(
        #[doc = concat!("`self ", $symbol, " other`")]
        pub fn $method(self, other: impl Into<Expr>) -> Expr {
            self.predicate(&format!("{} {}", $symbol, other.into().at(Precedence::Concat)))
        }
    )*};
}

impl Expr {
    pub(super) fn new(sql: String, precedence: Precedence) -> Expr {
        Expr {
            sql,
            precedence,
            is_open_ended: false,
        }
    }

    pub(super) fn open_ended(self) -> Expr {
        Expr {
            is_open_ended: true,
            ..self
        }
    }

    /// The texts of expressions, with commas between them.
    pub(super) fn list(items: impl IntoIterator<Item = impl Into<Expr>>) -> String {
        list(items.into_iter().map(|item| item.into().sql))
    }

    pub(super) fn primary(sql: String) -> Expr {
        Expr::new(sql, Precedence::Primary)
    }

    /// Its text for a place that needs at least this precedence.
    pub(super) fn at(self, needed: Precedence) -> String {
        if self.precedence < needed || self.is_open_ended {
            format!("({})", self.sql)
        } else {
            self.sql
        }
    }

    fn predicate(self, rest: &str) -> Expr {
        Expr::new(
            format!("{} {rest}", self.at(Precedence::Concat)),
            Precedence::Predicate,
        )
    }

    fn binary(self, symbol: &str, other: Expr, precedence: Precedence, right: Precedence) -> Expr {
        Expr::new(
            format!("{} {symbol} {}", self.at(precedence), other.at(right)),
            precedence,
        )
    }

    /// This column of a table or an alias: `table.column`.
    pub fn of(self, table: &str) -> Expr {
        Expr::primary(format!("{}.{}", name(table), self.at(Precedence::Primary)))
    }

    predicates!(eq "=", not_eq "<>", lt "<", lt_eq "<=", gt ">", gt_eq ">=", like "LIKE");
    predicates!(is_distinct_from "IS DISTINCT FROM", is_not_distinct_from "IS NOT DISTINCT FROM");

    /// `self LIKE pattern ESCAPE 'escape'`
    pub fn like_escaped(self, pattern: impl Into<Expr>, escape: char) -> Expr {
        let pattern = pattern.into().at(Precedence::Concat);
        let escape = quote_string(&escape.to_string());
        self.predicate(&format!("LIKE {pattern} ESCAPE {escape}"))
    }

    /// `self BETWEEN low AND high`
    pub fn between(self, low: impl Into<Expr>, high: impl Into<Expr>) -> Expr {
        let low = low.into().at(Precedence::Concat);
        let high = high.into().at(Precedence::Concat);
        self.predicate(&format!("BETWEEN {low} AND {high}"))
    }

    /// `self || other`
    pub fn concat(self, other: impl Into<Expr>) -> Expr {
        self.binary("||", other.into(), Precedence::Concat, Precedence::Sum)
    }

    /// `+self`
    pub fn positive(self) -> Expr {
        self.signed('+')
    }

    fn signed(self, sign: char) -> Expr {
        // A second sign gets brackets, since `--` would start a comment.
        let operand = self.at(Precedence::AtTimeZone);
        Expr::new(format!("{sign}{operand}"), Precedence::Sign)
    }

    /// `self IS NOT NULL`
    pub fn is_not_null(self) -> Expr {
        self.predicate("IS NOT NULL")
    }

    /// `self IS NULL`
    pub fn is_null(self) -> Expr {
        self.predicate("IS NULL")
    }

    /// `self IN (items)`, or `FALSE` if there are none.
    pub fn is_in(self, items: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
        let items = Expr::list(items);
        if items.is_empty() {
            value(false)
        } else {
            self.predicate(&format!("IN ({items})"))
        }
    }

    /// `self IN (query)`
    pub fn is_in_query(self, query: impl Into<Query>) -> Expr {
        self.predicate(&format!("IN ({})", query.into().text()))
    }

    /// `self AND other`
    pub fn and(self, other: Expr) -> Expr {
        self.binary("AND", other, Precedence::And, Precedence::And)
    }

    /// `self OR other`
    pub fn or(self, other: Expr) -> Expr {
        self.binary("OR", other, Precedence::Or, Precedence::Or)
    }
}

macro_rules! arithmetic {
    ($($operation:ident $method:ident $symbol:literal $precedence:ident $right:ident,)*) => {$(
        impl<T: Into<Expr>> ops::$operation<T> for Expr {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                self.binary($symbol, other.into(), Precedence::$precedence, Precedence::$right)
            }
        }
    )*};
}

arithmetic! {
    Add add "+" Sum Product,
    Sub sub "-" Sum Product,
    Mul mul "*" Product Sign,
    Div div "/" Product Sign,
    Rem rem "%" Product Sign,
}

impl ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        self.signed('-')
    }
}

impl ops::Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        Expr::new(format!("NOT {}", self.at(Precedence::Not)), Precedence::Not)
    }
}

impl From<i64> for Expr {
    fn from(number: i64) -> Expr {
        Expr::new(number.to_string(), Precedence::Sign)
    }
}

impl From<i32> for Expr {
    fn from(number: i32) -> Expr {
        i64::from(number).into()
    }
}

impl From<f64> for Expr {
    fn from(number: f64) -> Expr {
        let sql = match number {
            f64::INFINITY => "infinity()".to_owned(),
            f64::NEG_INFINITY => "-infinity()".to_owned(),
            _ if number.is_nan() => "nan()".to_owned(),
            _ => format!("{number:e}"),
        };
        Expr::new(sql, Precedence::Sign)
    }
}

impl From<bool> for Expr {
    fn from(truth: bool) -> Expr {
        Expr::primary(if truth { "TRUE" } else { "FALSE" }.to_owned())
    }
}

impl From<&str> for Expr {
    fn from(text: &str) -> Expr {
        Expr::primary(quote_string(text))
    }
}

impl From<String> for Expr {
    fn from(text: String) -> Expr {
        text.as_str().into()
    }
}

impl<T: Into<Expr>> From<Option<T>> for Expr {
    fn from(value: Option<T>) -> Expr {
        value.map_or_else(null, Into::into)
    }
}

/// A scalar subquery.
impl From<Select> for Expr {
    fn from(select: Select) -> Expr {
        Query::from(select).into()
    }
}

/// A scalar subquery.
impl From<Query> for Expr {
    fn from(query: Query) -> Expr {
        Expr::primary(format!("({})", query.text()))
    }
}
