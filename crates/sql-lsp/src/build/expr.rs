//! Expressions, which get brackets wherever precedence needs them.

use std::ops;

use rewrite::Precedence;
use syntax::quote_string;

use super::{Select, list, name};

/// A value or a condition. Numbers, strings, booleans and `Option`s of them convert into one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Expr {
    pub(super) sql: String,
    precedence: Precedence,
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
    Expr::primary(format!(
        "{}({})",
        name(function),
        list(arguments.into_iter().map(|argument| argument.sql))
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
    fn primary(sql: String) -> Expr {
        Expr {
            sql,
            precedence: Precedence::Primary,
        }
    }

    /// Its text for a place that needs at least this precedence.
    fn at(self, needed: Precedence) -> String {
        if self.precedence < needed {
            format!("({})", self.sql)
        } else {
            self.sql
        }
    }

    fn predicate(self, rest: &str) -> Expr {
        Expr {
            sql: format!("{} {rest}", self.at(Precedence::Concat)),
            precedence: Precedence::Predicate,
        }
    }

    fn binary(self, symbol: &str, other: Expr, precedence: Precedence, right: Precedence) -> Expr {
        Expr {
            sql: format!("{} {symbol} {}", self.at(precedence), other.at(right)),
            precedence,
        }
    }

    /// This column of a table or an alias: `table.column`.
    pub fn of(self, table: &str) -> Expr {
        Expr::primary(format!("{}.{}", name(table), self.at(Precedence::Primary)))
    }

    predicates!(eq "=", not_eq "<>", lt "<", lt_eq "<=", gt ">", gt_eq ">=", like "LIKE");

    /// `self IS NULL`
    pub fn is_null(self) -> Expr {
        self.predicate("IS NULL")
    }

    /// `self IN (items)`, or `FALSE` if there are none.
    pub fn is_in(self, items: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
        let items = list(items.into_iter().map(|item| item.into().sql));
        if items.is_empty() {
            value(false)
        } else {
            self.predicate(&format!("IN ({items})"))
        }
    }

    /// `self IN (query)`
    pub fn is_in_query(self, query: Select) -> Expr {
        self.predicate(&format!("IN ({})", query.text()))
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
}

impl ops::Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        Expr {
            sql: format!("NOT {}", self.at(Precedence::Not)),
            precedence: Precedence::Not,
        }
    }
}

impl From<i64> for Expr {
    fn from(number: i64) -> Expr {
        Expr {
            sql: number.to_string(),
            precedence: Precedence::Sign,
        }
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
        Expr {
            sql,
            precedence: Precedence::Sign,
        }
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
        value.map_or_else(|| Expr::primary("NULL".to_owned()), Into::into)
    }
}

/// A scalar subquery.
impl From<Select> for Expr {
    fn from(query: Select) -> Expr {
        Expr::primary(format!("({})", query.text()))
    }
}
