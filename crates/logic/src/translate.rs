//! From an expression of the resolved tree to a term.

use catalog::{Name, Type, can_coerce};
use semantics::tree::{
    CastKind, ColumnId, Comparison, ExprId, ExprKind, Special, Tree, with_stack,
};

use crate::simplify::between;
use crate::term::{Op, Term};
use crate::value::Value;

/// What gives an expression its columns and subqueries.
pub trait Surroundings {
    fn column(&mut self, column: ColumnId) -> Option<Term>;

    fn subquery(&mut self, expr: ExprId, operands: Vec<Term>) -> Option<Term>;

    /// The time of the query, in picoseconds since 1970. Without one, the clock functions give a value that the engine
    /// knows and we do not.
    fn clock(&mut self) -> Option<i128>;
}

pub fn translate(tree: &Tree, id: ExprId, around: &mut impl Surroundings) -> Term {
    let expr = &tree[id];
    let ty = expr.ty.clone();
    let unknown = |args| Term::new(Op::Unknown, args, expr.ty.clone());
    if let ExprKind::Lambda(_) = expr.kind {
        let captured = tree
            .descendants(id)
            .filter_map(|(_, it)| around.column(it.as_column()?))
            .collect();
        let op = if tree.is_deterministic(id) {
            Op::Call("$lambda".into())
        } else {
            Op::Volatile
        };
        return Term::new(op, captured, ty);
    }
    let mut args: Vec<Term> = with_stack(|| {
        expr.operands
            .iter()
            .map(|it| translate(tree, *it, around))
            .collect()
    });
    if matches!(
        expr.kind,
        ExprKind::Compare(_)
            | ExprKind::Between { .. }
            | ExprKind::InList { .. }
            | ExprKind::Like { .. }
    ) {
        type_parameters(tree, &expr.operands, &mut args);
    }
    let negated_if = |negated: bool, term: Term| if negated { term.negated() } else { term };
    let syntax = |name| Op::Call(Name::new_static(name));
    let op = match &expr.kind {
        ExprKind::Literal(literal) => Op::Constant(Value::of_literal(literal, &ty)),
        ExprKind::Parameter => Op::Constant(Value::opaque(expr.span)),
        ExprKind::Column(column) | ExprKind::Computed { column, .. } => {
            return around
                .column(*column)
                .unwrap_or_else(|| unknown(Vec::new()));
        }
        ExprKind::Subquery(_) => {
            return around
                .subquery(id, args)
                .unwrap_or_else(|| unknown(Vec::new()));
        }
        ExprKind::Cast(_)
            if ty == Type::Date && matches!(args[0].ty, Type::Timestamp { zoned: false, .. }) =>
        {
            Op::Cast
        }
        ExprKind::Cast(CastKind::Try) if !can_coerce(&args[0].ty, &ty) => syntax("$try_cast"),
        ExprKind::Cast(_) => Op::Cast,
        ExprKind::And => Op::And,
        ExprKind::Or => Op::Or,
        ExprKind::Not => Op::Not,
        ExprKind::Compare(Comparison::Distinct) => {
            return args[0].compare(Comparison::NotDistinct, &args[1]).negated();
        }
        ExprKind::Compare(comparison) => Op::Compare(*comparison),
        ExprKind::Between {
            negated,
            symmetric: false,
        } => {
            return negated_if(*negated, between(&args[0], &args[1], &args[2]));
        }
        ExprKind::Between {
            negated,
            symmetric: true,
        } => {
            let either = [
                between(&args[0], &args[1], &args[2]),
                between(&args[0], &args[2], &args[1]),
            ];
            return negated_if(*negated, Term::test(Op::Or, either));
        }
        ExprKind::InList { negated } => return negated_if(*negated, Term::test(Op::In, args)),
        ExprKind::Like { negated } => return negated_if(*negated, Term::test(Op::Like, args)),
        ExprKind::IsNull { negated }
        | ExprKind::IsTruth {
            truth: None,
            negated,
        } => {
            return negated_if(*negated, args[0].is_null_test());
        }
        ExprKind::IsTruth {
            truth: Some(truth),
            negated,
        } => {
            return negated_if(
                *negated,
                args[0].compare(Comparison::NotDistinct, &Term::boolean(*truth)),
            );
        }
        ExprKind::Arithmetic(operator) => Op::Arithmetic(*operator),
        ExprKind::Negate => Op::Negate,
        ExprKind::Case | ExprKind::If => return case(args, ty),
        ExprKind::SimpleCase if args[0].has_columns() => syntax("$case"),
        ExprKind::SimpleCase => {
            let value = args.remove(0);
            args.chunks_exact_mut(2)
                .for_each(|branch| branch[0] = value.compare(Comparison::Equal, &branch[0]));
            return case(args, ty);
        }
        ExprKind::Coalesce => Op::Coalesce,
        ExprKind::NullIf => Op::NullIf,
        ExprKind::Try => Op::Try,
        ExprKind::Field(index) => Op::Field(*index),
        ExprKind::Subscript => syntax("$subscript"),
        ExprKind::Row => syntax("$row"),
        ExprKind::Array => syntax("$array"),
        ExprKind::Call(call) if call.kind.is_none() => Op::Unknown,
        ExprKind::Call(call) if !call.is_deterministic => Op::Volatile,
        ExprKind::Call(call) => match &*call.name {
            "now" | "current_date" => clock(&ty, around),
            "date" if args.len() == 1 => Op::Cast,
            _ => Op::Call(call.name.clone()),
        },
        ExprKind::Special(Special::Plus) => return args.remove(0),
        ExprKind::Special(
            Special::CurrentDate | Special::CurrentTimestamp | Special::LocalTimestamp,
        ) => clock(&ty, around),
        ExprKind::Special(Special::AtTimeZone) => syntax("at_timezone"),
        ExprKind::Special(special) => Op::Call(format!("${special:?}").into()),
        ExprKind::UnknownField(_) | ExprKind::Unknown | ExprKind::Lambda(_) => Op::Unknown,
    };
    Term::new(op, args, ty)
}

/// A `?` is a constant by the time the engine plans, and is taken to have the type of what it is compared with.
fn type_parameters(tree: &Tree, operands: &[ExprId], args: &mut [Term]) {
    let is_parameter = |id: &ExprId| tree[tree.written(*id)].kind == ExprKind::Parameter;
    let Some(other) = operands.iter().find(|id| !is_parameter(id)) else {
        return;
    };
    for (id, arg) in operands.iter().zip(args).filter(|(id, _)| is_parameter(id)) {
        *arg = Term::constant(Value::opaque(tree[*id].span), tree[*other].ty.clone());
    }
}

fn case(mut args: Vec<Term>, ty: Type) -> Term {
    if args.len().is_multiple_of(2) {
        args.push(Term::constant(Value::Null, ty.clone()));
    }
    Term::new(Op::Case, args, ty)
}

fn clock(ty: &Type, around: &mut impl Surroundings) -> Op {
    let finest = Type::Timestamp {
        precision: 12,
        zoned: false,
    };
    let now = around
        .clock()
        .and_then(|now| Value::Exact(now).cast(&finest, ty));
    Op::Constant(now.unwrap_or_else(|| Value::opaque(("now", ty))))
}
