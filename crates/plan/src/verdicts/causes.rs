//! Why a term that is no domain stays in Trino, in a few words.

use catalog::Type;
use semantics::tree::Comparison;

use super::{Barrier, Cause};
use logic::term::{Op, Term};
use logic::value::is_float;

impl Barrier {
    pub(super) fn reason(self) -> &'static str {
        match self {
            Barrier::MayFail => "it can fail, so it waits for the join",
            Barrier::BothSides => "it reads both sides of the join",
            Barrier::OuterJoin => "it stays at the outer join",
            Barrier::Limit => "it applies after a LIMIT or OFFSET",
            Barrier::Window => "it applies after a window that is not partitioned by its columns",
            Barrier::Grouping => "it applies after a grouping that may leave its column out",
            Barrier::Projection => "it applies to a computed column that Trino works out once",
            Barrier::Volatile => "its value varies from one call to the next",
        }
    }
}

pub(super) fn of_expression(term: &Term) -> (Cause, String) {
    let is_one_column = term.vars.len() == 1;
    match (&term.op, &term.args[..]) {
        (Op::Not, [like]) if like.op == Op::Like && like.args[0].is_column_like() => {
            (Cause::Comparison, "NOT LIKE gives no range".into())
        }
        (Op::Not, [inner]) => of_expression(inner),
        (Op::Or, _) if !is_one_column => (
            Cause::AcrossColumns,
            "the branches of its OR bound no column in common".into(),
        ),
        (Op::And | Op::Or, args) => of_expression(
            args.iter()
                .find(|arg| arg.args.iter().any(|it| !it.args.is_empty()))
                .unwrap_or(&args[0]),
        ),
        (Op::Compare(_) | Op::Between | Op::In | Op::Like, [_, others @ ..])
            if others.iter().any(Term::has_columns) =>
        {
            (
                Cause::Inherent,
                "it compares one column with another".into(),
            )
        }
        (Op::Like, [column, ..]) if column.is_column_like() => (
            Cause::Comparison,
            "its pattern gives no range, for lack of a fixed start".into(),
        ),
        (Op::Compare(_) | Op::In, [column, ..])
            if column.is_column_like() && is_float(&column.ty) =>
        {
            (
                Cause::Comparison,
                "NaN passes it, and no range holds NaN".into(),
            )
        }
        (Op::Compare(Comparison::NotDistinct | Comparison::Equal), [test, _])
            if test.ty == Type::Boolean =>
        {
            (
                Cause::Wrapped,
                "the comparison is wrapped in another test".into(),
            )
        }
        (Op::Compare(_) | Op::Between | Op::In | Op::Like | Op::IsNull, [value, ..]) => {
            wrapped(value, term)
        }
        _ => wrapped(term, term),
    }
}

fn wrapped(value: &Term, test: &Term) -> (Cause, String) {
    let place = match test.op {
        Op::Between
            if value.op == Op::Cast || matches!(value.as_call(), Some("year" | "date_trunc")) =>
        {
            " under BETWEEN or a list of consecutive values"
        }
        Op::In if value.op == Op::Cast || value.as_call() == Some("date_trunc") => {
            " under IN, or an OR of equalities,"
        }
        _ => "",
    };
    (
        Cause::Wrapped,
        format!("{}{place} hides the column", label(value)),
    )
}

/// What to call the top of a term.
pub(super) fn label(term: &Term) -> String {
    match &term.op {
        Op::Cast => format!("a cast to {}", term.ty),
        Op::Constant(_) if term.is_null() => "NULL".into(),
        Op::Constant(_) => format!("a {} constant", term.ty.base_name()),
        Op::Compare(comparison) => format!(
            "`{}` on {}",
            comparison.symbol(),
            term.args[0].ty.base_name()
        ),
        Op::Arithmetic(_) | Op::Negate => format!("{} arithmetic", term.ty.base_name()),
        Op::Call(name) => match &**name {
            "$subscript" => "a subscript".into(),
            "$row" => "a row".into(),
            "$case" => "CASE".into(),
            "$try_cast" => "TRY_CAST".into(),
            "at_timezone" => "AT TIME ZONE".into(),
            _ if name.starts_with('$') => "an expression".into(),
            _ => format!("`{name}`"),
        },
        Op::Column(_) | Op::Field(_) => format!("a {} column", term.ty.base_name()),
        Op::IsNull => "IS NULL".into(),
        Op::Volatile | Op::Unknown => "an expression".into(),
        keyword => format!("{keyword:?}").to_uppercase(),
    }
}
