//! Which expressions can fail on some row, as a division or a cast of text can.
//!
//! Another term may be what keeps such a row away. So Trino does not move a term that can fail below a join, and no
//! safe edit weakens a test that stands beside one.

use std::cell::{OnceCell, RefCell};

use catalog::{TableKind, Trait, Type, can_coerce};
use rustc_hash::FxHashMap;
use semantics::tree::{
    Arithmetic, CastKind, ColumnId, Expr, ExprId, ExprKind, Origin, ScanKind, Signature, Tree,
    with_stack,
};

use crate::constant::{fixed_value, is_fixed};
use crate::nulls::is_null_with;
use crate::term::{Op, Term};
use crate::value::{Value, is_float};

/// The forms with a syntax of their own that a term writes as calls, and that cannot fail.
const TOTAL_FORMS: [&str; 6] = [
    "$array",
    "$case",
    "$lambda",
    "$row",
    "$subquery",
    "$try_cast",
];

/// Whether the engine counts a term as able to fail.
pub fn may_fail(term: &Term) -> bool {
    let first = term.args.first().map_or(&Type::Unknown, |arg| &arg.ty);
    let fails_itself = match &term.op {
        Op::Try | Op::Field(_) => return false,
        Op::Cast => !is_total_cast(first, &term.ty),
        Op::Arithmetic(Arithmetic::Divide | Arithmetic::Modulus) if !is_float(&term.ty) => term
            .args[1]
            .as_constant()
            .is_none_or(|divisor| *divisor == Value::Exact(0)),
        Op::Arithmetic(_) => !is_float(&term.ty),
        Op::Negate => term.ty.as_decimal().is_some(),
        Op::Call(name) => !is_total_call(name, first, term.args.len()),
        _ => false,
    };
    fails_itself || term.args.iter().any(may_fail)
}

fn is_total_cast(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Timestamp { zoned: false, .. }, Type::Date) | (_, Type::Varchar(None)) => true,
        (Type::Varchar(_), Type::Varchar(_)) | (Type::Double, Type::Real) => true,
        (
            Type::Decimal {
                precision: ..=18, ..
            },
            Type::Bigint,
        ) => true,
        (_, Type::Json) => !matches!(from, Type::Array(_) | Type::Map(..) | Type::Row(_)),
        _ => {
            can_coerce(from, to)
                || (from.is_numeric() && *to == Type::Boolean)
                || (*from == Type::Boolean && to.is_numeric())
        }
    }
}

/// Whether a built-in function has a result for every argument. `first` is the type of its first one.
fn is_total_call(name: &str, first: &Type, argument_count: usize) -> bool {
    let is_zoned = matches!(first, Type::Timestamp { zoned: true, .. });
    match (name, argument_count) {
        _ if is_float(first) && Trait::TotalOnFloats.holds_for(name) => true,
        ("abs" | "truncate", _) => matches!(first, Type::Decimal { .. }),
        ("mod", _) => first.is_integral(),
        ("round", 1) | ("strpos", 2) => true,
        ("last_day_of_month" | "year_of_week", _) => {
            matches!(first, Type::Timestamp { zoned: false, .. })
        }
        _ => {
            TOTAL_FORMS.contains(&name)
                || Trait::Total.holds_for(name)
                || !is_zoned && Trait::TotalWithoutZone.holds_for(name)
        }
    }
}

/// What evaluating an expression on a row that it was not meant for can lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Risk {
    None,
    Overflow,
    Any,
}

/// Answers for the expressions of one statement, and remembers its answers.
pub struct Failures<'a> {
    tree: &'a Tree,
    of_exprs: RefCell<Vec<Option<Risk>>>,
    of_columns: RefCell<FxHashMap<ColumnId, Risk>>,
    risky_filters: OnceCell<Vec<ExprId>>,
}

impl<'a> Failures<'a> {
    pub fn new(tree: &'a Tree) -> Failures<'a> {
        Failures {
            tree,
            of_exprs: RefCell::new(vec![None; tree.exprs().len()]),
            of_columns: RefCell::default(),
            risky_filters: OnceCell::new(),
        }
    }

    pub fn risk(&self, id: ExprId) -> Risk {
        let expr = &self.tree[id];
        match expr.kind {
            ExprKind::Literal(_) | ExprKind::Parameter | ExprKind::Computed { .. } => {
                return Risk::None;
            }
            ExprKind::Column(column) => return self.of_column(column),
            _ => {}
        }
        if let Some(known) = self.of_exprs.borrow()[id.index()] {
            return known;
        }
        let operands = expr.operands.iter().map(|it| with_stack(|| self.risk(*it)));
        let risk = operands.fold(self.own_risk(id), Risk::max);
        self.of_exprs.borrow_mut()[id.index()] = Some(risk);
        risk
    }

    /// Whether it can fail on a row where some value is NULL. An operator that gets NULL does nothing, and so cannot.
    pub fn may_fail_for_null(&self, id: ExprId, is_value: &impl Fn(ExprId) -> bool) -> bool {
        if is_value(id) || self.risk(id) == Risk::None {
            return false;
        }
        let expr = &self.tree[id];
        if expr.operands.is_empty() {
            return true;
        }
        let fails_itself = self.own_risk(id) > Risk::None && !is_null_with(self.tree, id, is_value);
        fails_itself
            || expr
                .operands
                .iter()
                .any(|it| with_stack(|| self.may_fail_for_null(*it, is_value)))
    }

    /// Whether a `WHERE`, `HAVING` or `ON` other than this one can fail. Trino joins the filters of nested queries
    /// into one `AND`, so this one may be the other's guard.
    pub fn another_filter_may_fail(&self, filter: ExprId) -> bool {
        self.risky_filters().iter().any(|other| *other != filter)
    }

    /// Whether any `WHERE`, `HAVING` or `ON` can fail.
    pub fn any_filter_may_fail(&self) -> bool {
        !self.risky_filters().is_empty()
    }

    fn risky_filters(&self) -> &[ExprId] {
        self.risky_filters.get_or_init(|| {
            let filters = self.tree.scans().filter_map(|(_, scan)| match &scan.kind {
                ScanKind::Filter { predicate, .. } => Some(*predicate),
                ScanKind::Join(join) => join.condition,
                _ => None,
            });
            filters.filter(|it| self.risk(*it) > Risk::None).collect()
        })
    }

    /// Trino puts a subquery's expression in the place of the column that it computes.
    fn of_column(&self, column: ColumnId) -> Risk {
        let tree = self.tree;
        let inherited = || match &tree[column].origin {
            Origin::Expr(value) => self.risk(*value),
            Origin::Columns(sources) => sources
                .iter()
                .map(|it| self.of_column(*it))
                .fold(Risk::None, Risk::max),
            _ => Risk::None,
        };
        if let Origin::Table { scan, .. } = tree[column].origin {
            // A view is such a subquery too, and its expressions are not at hand.
            let is_view = matches!(&tree[scan].kind, ScanKind::Table(it) if it.table.as_ref().is_some_and(|it| it.kind == TableKind::View));
            return if is_view { Risk::Any } else { Risk::None };
        }
        if let Some(known) = self.of_columns.borrow().get(&column) {
            return *known;
        }
        // The columns of a recursive query lead back to themselves.
        self.of_columns.borrow_mut().insert(column, Risk::None);
        let risk = with_stack(inherited);
        self.of_columns.borrow_mut().insert(column, risk);
        risk
    }

    /// That of its operator alone.
    fn own_risk(&self, id: ExprId) -> Risk {
        let expr = &self.tree[id];
        let risk = self.operator_risk(expr);
        // `current_date - INTERVAL '1' DAY` fails for every row or for none, so nothing guards it. `1 / 0` is
        // written to fail where it is reached.
        let is_division = matches!(
            expr.kind,
            ExprKind::Arithmetic(Arithmetic::Divide | Arithmetic::Modulus)
        );
        if risk > Risk::None && !is_division && is_fixed(self.tree, id) {
            return Risk::None;
        }
        risk
    }

    fn operator_risk(&self, expr: &Expr) -> Risk {
        use ExprKind::*;
        let first = expr
            .operands
            .first()
            .map_or(&Type::Unknown, |it| &self.tree[*it].ty);
        let is_total = match &expr.kind {
            Literal(_)
            | Parameter
            | Column(_)
            | Computed { .. }
            | And
            | Or
            | Not
            | IsNull { .. }
            | IsTruth { .. } => true,
            Case | If | Coalesce | Field(_) | UnknownField(_) | Row | Array => true,
            Cast(CastKind::Implicit | CastKind::Try) => true,
            Cast(CastKind::Explicit) => first.is_known() && is_total_cast(first, &expr.ty),
            // Ordering two arrays or rows fails on a NULL inside.
            Compare(_) | Between { .. } => !matches!(first, Type::Array(_) | Type::Row(_)),
            InList { .. } | SimpleCase | NullIf => true,
            Like { .. } => expr.operands.len() == 2,
            Call(call) => {
                matches!(call.signature, Signature::BuiltIn(_))
                    && is_total_call(&call.name, first, expr.operands.len())
            }
            Negate | Arithmetic(_) if is_float(&expr.ty) => true,
            Arithmetic(self::Arithmetic::Divide | self::Arithmetic::Modulus) => {
                let divisor = fixed_value(self.tree, expr.operands[1]).and_then(|it| it.as_exact());
                expr.ty.is_integral() && divisor.is_some_and(|it| it > 0)
            }
            Negate | Arithmetic(_) => return Risk::Overflow,
            _ => false,
        };
        if is_total { Risk::None } else { Risk::Any }
    }
}
