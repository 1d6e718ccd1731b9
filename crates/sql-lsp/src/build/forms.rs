//! Expressions with a syntax of their own: `CASE`, casts, typed literals, collections, lambdas and windows.

use std::str::FromStr;

use rewrite::Precedence;
use syntax::quote_string;

use super::{Expr, InvalidSql, Query, SortKey, clauses, list, name};

/// `NULL`
pub fn null() -> Expr {
    Expr::primary("NULL".to_owned())
}

/// `DECIMAL 'digits'`
pub fn decimal(digits: &str) -> Expr {
    Expr::primary(format!("DECIMAL {}", quote_string(digits)))
}

/// `X'bytes'`
pub fn binary(bytes: &[u8]) -> Expr {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    Expr::primary(format!("X'{digits}'"))
}

/// A literal after the name of its type: `typed("timestamp", "2025-03-01 09:00")`.
pub fn typed(type_name: &str, text: &str) -> Expr {
    Expr::primary(format!("{} {}", name(type_name), quote_string(text)))
}

/// A field of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the keyword of the same name")]
pub enum Unit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

impl Unit {
    fn keyword(self) -> String {
        format!("{self:?}").to_uppercase()
    }
}

/// `INTERVAL 'amount' unit`
pub fn interval(amount: &str, unit: Unit) -> Expr {
    Expr::primary(format!(
        "INTERVAL {} {}",
        quote_string(amount),
        unit.keyword()
    ))
}

/// `INTERVAL 'amount' first TO last`
pub fn interval_to(amount: &str, first: Unit, last: Unit) -> Expr {
    Expr::primary(format!(
        "{} TO {}",
        interval(amount, first).sql,
        last.keyword()
    ))
}

/// `ARRAY[elements]`
pub fn array(elements: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    Expr::primary(format!("ARRAY[{}]", Expr::list(elements)))
}

/// `ROW(fields)`
pub fn row(fields: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::primary(format!("ROW({})", Expr::list(fields)))
}

/// `(parameters) -> body`. The body reads a parameter as a [`column`](super::column()).
pub fn lambda<'a>(parameters: impl IntoIterator<Item = &'a str>, body: Expr) -> Expr {
    let parameters = list(parameters.into_iter().map(name));
    Expr::new(format!("({parameters}) -> {}", body.sql), Precedence::Or).open_ended()
}

/// `EXISTS (query)`
pub fn exists(query: impl Into<Query>) -> Expr {
    Expr::primary(format!("EXISTS ({})", query.into().text()))
}

/// A `CASE` that is being built.
///
/// ```
/// use sql_lsp::build::{Select, case, column};
///
/// let size = case().when(column("n").between(1, 9), "small").otherwise("large");
/// assert_eq!(
///     Select::new([size]).build().text(),
///     "SELECT CASE WHEN n BETWEEN 1 AND 9 THEN 'small' ELSE 'large' END"
/// );
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Case(String);

/// `CASE WHEN condition …`
pub fn case() -> Case {
    Case("CASE".to_owned())
}

/// `CASE operand WHEN candidate …`
pub fn case_of(operand: Expr) -> Case {
    Case(format!("CASE {}", operand.sql))
}

impl Case {
    /// Adds `WHEN test THEN result`.
    pub fn when(self, test: impl Into<Expr>, result: impl Into<Expr>) -> Case {
        Case(format!(
            "{} WHEN {} THEN {}",
            self.0,
            test.into().sql,
            result.into().sql
        ))
    }

    /// `ELSE result END`
    pub fn otherwise(self, result: impl Into<Expr>) -> Expr {
        Case(format!("{} ELSE {}", self.0, result.into().sql)).end()
    }

    /// `END`
    pub fn end(self) -> Expr {
        Expr::primary(self.0 + " END")
    }
}

/// A type, checked to be nothing else: `"array(decimal(10, 2))".parse()`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataType(String);

impl FromStr for DataType {
    type Err = InvalidSql;

    fn from_str(text: &str) -> Result<DataType, InvalidSql> {
        super::parsed::type_text(text).map(DataType)
    }
}

/// What follows `OVER`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Window {
    partition_by: Vec<String>,
    order_by: Vec<String>,
    frame: String,
}

impl Window {
    /// Adds keys to `PARTITION BY`.
    pub fn partition_by(mut self, keys: impl IntoIterator<Item = Expr>) -> Window {
        self.partition_by.extend(keys.into_iter().map(|it| it.sql));
        self
    }

    /// Adds a key to `ORDER BY`.
    pub fn order_by(mut self, key: impl Into<SortKey>) -> Window {
        self.order_by.push(key.into().text());
        self
    }

    /// `ROWS BETWEEN before PRECEDING AND after FOLLOWING`. `None` is `UNBOUNDED`.
    pub fn rows(mut self, before: Option<u64>, after: Option<u64>) -> Window {
        let bound = |rows: Option<u64>| rows.map_or("UNBOUNDED".to_owned(), |it| it.to_string());
        self.frame = format!("{} PRECEDING AND {} FOLLOWING", bound(before), bound(after));
        self
    }
}

impl Expr {
    /// `CAST(self AS ty)`
    pub fn cast(self, ty: &DataType) -> Expr {
        Expr::primary(format!("CAST({} AS {})", self.sql, ty.0))
    }

    /// `TRY_CAST(self AS ty)`
    pub fn try_cast(self, ty: &DataType) -> Expr {
        Expr::primary(format!("TRY_CAST({} AS {})", self.sql, ty.0))
    }

    /// `self[index]`
    pub fn subscript(self, index: impl Into<Expr>) -> Expr {
        let index = index.into().at(Precedence::Concat);
        Expr::primary(format!("{}[{index}]", self.at(Precedence::Primary)))
    }

    /// `self.field`, of a row.
    pub fn field(self, field: &str) -> Expr {
        Expr::primary(format!("{}.{}", self.at(Precedence::Primary), name(field)))
    }

    /// `self FILTER (WHERE condition)`, after the call of an aggregate.
    pub fn filter(self, condition: Expr) -> Expr {
        Expr::primary(format!("{} FILTER (WHERE {})", self.sql, condition.sql))
    }

    /// `self OVER (window)`, after a call.
    pub fn over(self, window: Window) -> Expr {
        let window = clauses([
            ("PARTITION BY", list(window.partition_by)),
            ("ORDER BY", list(window.order_by)),
            ("ROWS BETWEEN", window.frame),
        ]);
        Expr::primary(format!("{} OVER ({window})", self.sql))
    }
}
