//! A value tested against constants, and how to write such a test.

use catalog::{TableKind, Type};
use logic::calendar::{self, DAY, SECOND};
use logic::{Value, fixed_value};
use rewrite::{Fragment, Precedence};
use semantics::tree::{
    Call, CastKind, ColumnId, Comparison, ExprId, ExprKind, Origin, ScanKind, Signature, Tree,
};

use super::{MAX_PARTS, Site};

pub(super) struct Test {
    pub id: ExprId,
    /// With its implicit cast, so of the constants' type.
    pub value: ExprId,
    pub form: Form,
    pub is_negated: bool,
}

#[derive(Clone)]
pub(super) enum Form {
    Compare(Comparison, Value),
    Between(Value, Value),
    In(Vec<Value>),
    Like(String),
}

impl Test {
    pub fn of(tree: &Tree, id: ExprId) -> Option<Test> {
        let is_own = |call: &Call| !matches!(call.signature, Signature::BuiltIn(_));
        if tree
            .descendants(id)
            .any(|(_, it)| it.as_call().is_some_and(is_own))
        {
            return None;
        }
        let known = |id: &ExprId| {
            fixed_value(tree, *id)
                .filter(|value| *value != Value::Null)
                .map(|it| it.comparable())
        };
        let (value, form, is_negated) = match (&tree[id].kind, &tree[id].operands[..]) {
            (ExprKind::Compare(Comparison::Distinct | Comparison::NotDistinct), _) => return None,
            (ExprKind::Compare(comparison), [left, right]) => match known(right) {
                Some(right) => (left, Form::Compare(*comparison, right), false),
                None => (
                    right,
                    Form::Compare(comparison.flipped(), known(left)?),
                    false,
                ),
            },
            (
                ExprKind::Between {
                    negated,
                    symmetric: false,
                },
                [value, low, high],
            ) => (value, Form::Between(known(low)?, known(high)?), *negated),
            (ExprKind::InList { negated }, [value, items @ ..]) if items.len() <= MAX_PARTS => (
                value,
                Form::In(items.iter().map(known).collect::<Option<_>>()?),
                *negated,
            ),
            (ExprKind::Like { negated }, [value, pattern]) => (
                value,
                Form::Like(known(pattern)?.as_text()?.into()),
                *negated,
            ),
            _ => return None,
        };
        Some(Test {
            id,
            value: *value,
            form,
            is_negated,
        })
    }

    pub fn constants(&self) -> Vec<&Value> {
        match &self.form {
            Form::Compare(_, value) => vec![value],
            Form::Between(low, high) => vec![low, high],
            Form::In(items) => items.iter().collect(),
            Form::Like(_) => Vec::new(),
        }
    }

    pub fn is_equality(&self) -> bool {
        matches!(
            self.form,
            Form::In(_) | Form::Compare(Comparison::Equal | Comparison::NotEqual, _)
        )
    }

    /// The same test of a column against other constants, in the order of [`Test::constants`].
    pub fn with(
        &self,
        site: Site<'_, '_>,
        column: ExprId,
        constants: &[String],
    ) -> Option<Fragment> {
        let not = if self.is_negated { " NOT" } else { "" };
        let words = |words: &str| site.cx.keywords(&format!("{not} {words} "));
        let rest = match (&self.form, constants) {
            (Form::Compare(comparison, _), [constant]) => {
                format!(" {} {constant}", comparison.symbol())
            }
            (Form::Between(..), [low, high]) => format!(
                "{}{low}{}{high}",
                words("BETWEEN"),
                site.cx.keywords(" AND ")
            ),
            (Form::In(_), _) => format!("{}({})", words("IN"), constants.join(", ")),
            _ => return None,
        };
        Some(
            Fragment::from(site.cx.tree[column].span)
                .then(rest)
                .binding(Precedence::Predicate),
        )
    }
}

/// The column, or field of one, that an expression reads unchanged.
pub(super) fn column(tree: &Tree, id: ExprId) -> Option<ExprId> {
    let written = tree.written(id);
    match tree[written].kind {
        ExprKind::Column(_) => Some(written),
        ExprKind::Field(_) => column(tree, tree[written].operands[0]).map(|_| written),
        _ => None,
    }
}

/// The operand of a written `CAST`, or of `date`.
pub(super) fn cast_operand(tree: &Tree, id: ExprId) -> Option<ExprId> {
    let expr = &tree[id];
    let is_cast = expr.kind == ExprKind::Cast(CastKind::Explicit)
        || expr.as_call().is_some_and(|call| call.name == "date");
    expr.operands.first().copied().filter(|_| is_cast)
}

impl Site<'_, '_> {
    /// A date or timestamp column whose calendar does not depend on the session or on the row.
    pub(super) fn time_column(self, id: ExprId) -> Option<ExprId> {
        let tree = self.cx.tree;
        let time = column(tree, id)?;
        match tree[time].ty {
            Type::Date | Type::Timestamp { zoned: false, .. } if !is_zoned(&tree[id].ty) => {
                Some(time)
            }
            Type::Timestamp { zoned: true, .. }
                if self.is_utc && is_stored(tree, tree[time].as_column()?) =>
            {
                Some(time)
            }
            _ => None,
        }
    }

    /// A literal for a moment, of the kind that a column's type calls for.
    pub(super) fn time_literal(self, moment: i128, ty: &Type) -> Option<String> {
        let day = calendar::date_text(moment.div_euclid(DAY))?;
        let picos = moment.rem_euclid(DAY);
        if *ty == Type::Date {
            return (picos == 0).then(|| format!("{} '{day}'", self.cx.keywords("DATE")));
        }
        let seconds = picos / SECOND;
        let fraction = format!(".{:012}", picos % SECOND);
        let clock = format!(
            "{:02}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        );
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let zone = if is_zoned(ty) { " UTC" } else { "" };
        Some(format!(
            "{} '{day} {clock}{fraction}{zone}'",
            self.cx.keywords("TIMESTAMP")
        ))
    }

    pub(super) fn name(self, column: ExprId) -> String {
        self.cx.excerpt(self.cx.tree[column].span)
    }
}

pub(super) fn is_zoned(ty: &Type) -> bool {
    matches!(ty, Type::Timestamp { zoned: true, .. })
}

/// Whether a column holds what a table gives, through nothing but renaming.
fn is_stored(tree: &Tree, mut column: ColumnId) -> bool {
    loop {
        column = match &tree[column].origin {
            Origin::Table { scan, .. } => {
                return matches!(&tree[*scan].kind, ScanKind::Table(scan) if scan.table.as_ref().is_some_and(|it| it.kind == TableKind::Table));
            }
            Origin::Columns(sources) if sources.len() == 1 => sources[0],
            Origin::Expr(value) if let ExprKind::Column(source) = tree[*value].kind => source,
            _ => return false,
        };
    }
}
