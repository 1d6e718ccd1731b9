//! `coalesce`, `substr` and casts to or from text come off a column.

use catalog::Type;
use logic::Failures;
use logic::{Value, calendar, fixed_value};
use rewrite::{Fragment, Precedence};
use semantics::Safety;
use semantics::tree::{Comparison, ExprKind, Span};
use syntax::quote_string;

use super::test::{Form, Test, cast_operand, column};
use super::{Restatement, Site};

pub(super) fn restate(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    without_coalesce(site, test)
        .or_else(|| as_prefix(site, test))
        .or_else(|| without_cast(site, test))
}

fn without_coalesce(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let tree = site.cx.tree;
    let call = &tree[tree.written(test.value)];
    let (ExprKind::Coalesce, &[value, default]) = (&call.kind, &call.operands[..]) else {
        return None;
    };
    let value = column(tree, value)?;
    let compared_as = &tree[test.value].ty;
    // The default is then the same value in the comparison, and the column converts to it without loss.
    let is_like = |ty: &Type| {
        ty == compared_as
            || ty.is_integral() && compared_as.is_integral()
            || matches!((ty, compared_as), (Type::Varchar(_), Type::Varchar(_)))
    };
    let keeps_value = is_like(&tree[value].ty)
        || tree[value].ty.as_decimal().is_some() && compared_as.as_decimal().is_some();
    let default = fixed_value(tree, default)
        .filter(|it| *it != Value::Null && is_like(&call.ty) && keeps_value)?
        .comparable();
    let holds = match &test.form {
        _ if matches!(compared_as, Type::Char(_)) => return None,
        Form::Compare(comparison, other) => match comparison {
            Comparison::Less => default < *other,
            Comparison::LessOrEqual => default <= *other,
            Comparison::Greater => default > *other,
            Comparison::GreaterOrEqual => default >= *other,
            _ => (default == *other) == (*comparison == Comparison::Equal),
        },
        Form::Between(low, high) => (low..=high).contains(&&default),
        Form::In(items) => items.contains(&default),
        Form::Like(_) => return None,
    };
    let whole = tree[test.id].span;
    let name = tree[value].span;
    let [before, after] = [
        Span::new(whole.start(), call.span.start()),
        Span::new(call.span.end(), whole.end()),
    ];
    let mut text = Fragment::from(before)
        .then(name)
        .then(after)
        .binding(Precedence::Predicate);
    if holds != test.is_negated {
        text = text
            .then(site.cx.keywords(" OR "))
            .then(name)
            .then(site.cx.keywords(" IS NULL"))
            .binding(Precedence::Or);
    }
    // For NULL the test was false and is now NULL, after which `AND` goes on to a term that may fail.
    let may_guard = holds == test.is_negated && Failures::new(tree).any_filter_may_fail();
    Some(Restatement {
        title: format!("Test `{}` without `coalesce`", site.name(value)),
        text,
        safety: if may_guard {
            Safety::Unsafe
        } else {
            Safety::Safe
        },
    })
}

/// `substr(s, 1, 2) = 'ab'` is `s LIKE 'ab%'`.
fn as_prefix(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let tree = site.cx.tree;
    let call = &tree[tree.written(test.value)];
    let (Form::Compare(Comparison::Equal, Value::Text(prefix)), &[value, start, length]) =
        (&test.form, &call.operands[..])
    else {
        return None;
    };
    let value = column(tree, value).filter(|it| {
        matches!(
            (&tree[*it].ty, &tree[test.value].ty),
            (Type::Varchar(_), Type::Varchar(_))
        )
    })?;
    let is_prefix = call.as_call()?.name == "substring"
        && [start, length].map(|id| fixed_value(tree, id))
            == [1, prefix.chars().count() as i128].map(|it| Some(Value::Exact(it)))
        && !prefix.is_empty()
        && !prefix.contains(['%', '_', '\\']);
    let text = Fragment::from(tree[value].span)
        .then(site.cx.keywords(" LIKE "))
        .then(quote_string(&format!("{prefix}%")));
    let title = format!("Match the start of `{}` with `LIKE`", site.name(value));
    is_prefix.then(|| Restatement {
        title,
        text: text.binding(Precedence::Predicate),
        safety: Safety::Safe,
    })
}

fn without_cast(site: Site<'_, '_>, test: &Test) -> Option<Restatement> {
    let tree = site.cx.tree;
    let value = column(tree, cast_operand(tree, test.value)?)?;
    let name = site.name(value);
    let constants = test.constants().into_iter();
    let (constants, title, safety): (Option<Vec<String>>, _, _) =
        match (&tree[value].ty, &tree[test.value].ty) {
            (from, Type::Varchar(None)) if from.is_integral() && test.is_equality() => {
                let number = |it: &Value| {
                    it.as_text()
                        .filter(|text| text.parse().is_ok_and(|it: i64| it.to_string() == *text))
                        .map(str::to_owned)
                };
                (
                    constants.map(number).collect(),
                    format!("Compare `{name}` as a number"),
                    Safety::Safe,
                )
            }
            (Type::Varchar(_), Type::Date) => {
                let text = |it: &Value| Some(quote_string(&calendar::date_text(it.as_exact()?)?));
                (
                    constants.map(text).collect(),
                    format!("Compare `{name}` as text, if it always reads YYYY-MM-DD"),
                    Safety::Unsafe,
                )
            }
            _ => return None,
        };
    Some(Restatement {
        title,
        text: test.with(site, value, &constants?)?,
        safety,
    })
}
