//! Folds constants and brings logic into the engine's normal form.

use crate::nulls::is_strict_argument;
use catalog::Type;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::Comparison;

use crate::evaluate::evaluate;
use crate::failure::may_fail;
use crate::term::{Op, Term, opposite};
use crate::unwrap::unwrap;
use crate::value::{Value, is_float};

/// Each round takes one more function or cast off a column.
const MAX_ROUNDS: usize = 4;

/// The `AND` terms of a filter, as the engine has them when it moves them. One that is always true is left out.
pub fn conjuncts(filter: &Term, version: u32) -> Vec<Term> {
    // The order matters: an `OR` of equalities becomes a list before anything in it is unwrapped.
    let mut term = simplify(filter);
    for _ in 0..MAX_ROUNDS {
        let terms = term
            .operands_of(&Op::And)
            .iter()
            .map(|it| unwrap(without_case(it).as_ref().unwrap_or(it), version));
        let next = simplify(&Term::test(Op::And, terms.collect::<Vec<_>>()));
        if std::mem::replace(&mut term, next) == term {
            break;
        }
    }
    term.operands_of(&Op::And)
        .iter()
        .filter(|it| it.as_boolean() != Some(true))
        .cloned()
        .collect()
}

/// In a filter, a `CASE` that is true in only one branch says that this branch is taken.
fn without_case(term: &Term) -> Option<Term> {
    let (otherwise, branches) = term.args.split_last().filter(|_| term.op == Op::Case)?;
    let mut possible = branches
        .chunks_exact(2)
        .enumerate()
        .filter(|(_, branch)| !branch[1].is_never_true());
    let (index, branch) = possible
        .next()
        .filter(|_| possible.next().is_none() && otherwise.is_never_true())?;
    let is_passed_over = |test: &Term| Term::test(Op::Or, [test.is_null_test(), test.negated()]);
    let tests = branches[..2 * index]
        .iter()
        .step_by(2)
        .map(is_passed_over)
        .chain([branch[0].clone()]);
    (branch[1].as_boolean() == Some(true))
        .then(|| simplify(&Term::test(Op::And, tests.collect::<Vec<_>>())))
}

/// Turns an `OR` of `AND`s into an `AND` of `OR`s, if that at most doubles it. The engine does so for a whole filter.
pub fn distributed(term: &Term) -> Option<Term> {
    let branches: Vec<&[Term]> = term
        .args
        .iter()
        .map(|branch| branch.operands_of(&Op::And))
        .collect();
    let combinations = branches
        .iter()
        .try_fold(1_usize, |product, branch| product.checked_mul(branch.len()))?;
    let size: usize = branches.iter().map(|branch| branch.len()).sum();
    if term.op != Op::Or
        || term.is_volatile
        || combinations == 1
        || combinations.checked_mul(branches.len())? > 2 * size
    {
        return None;
    }
    let combination = |mut number: usize| {
        let pick = |branch: &&[Term]| {
            let picked = branch[number % branch.len()].clone();
            number /= branch.len();
            picked
        };
        Term::test(Op::Or, branches.iter().map(pick).collect::<Vec<_>>())
    };
    Some(Term::test(
        Op::And,
        (0..combinations).map(combination).collect::<Vec<_>>(),
    ))
}

pub fn between(value: &Term, low: &Term, high: &Term) -> Term {
    if value.is_column_like() || value.as_constant().is_some() {
        Term::test(
            Op::And,
            [
                value.compare(Comparison::GreaterOrEqual, low),
                value.compare(Comparison::LessOrEqual, high),
            ],
        )
    } else {
        Term::test(Op::Between, [value.clone(), low.clone(), high.clone()])
    }
}

pub fn simplify(term: &Term) -> Term {
    match term.op {
        Op::Column(_) | Op::Constant(_) | Op::Unknown => term.clone(),
        _ => simplify_top(term.with_args(term.args.iter().map(simplify).collect())),
    }
}

/// Its arguments are simple already.
fn simplify_top(term: Term) -> Term {
    let mut arguments = term.args.iter().enumerate();
    if arguments.any(|(position, argument)| argument.is_null() && is_strict(&term.op, position)) {
        return Term::constant(Value::Null, term.ty.clone());
    }
    let simpler = match (&term.op, &term.args[..]) {
        (Op::And | Op::Or, _) => return connective(&term.op, &term.args),
        (Op::Case, _) => return case(&term),
        (Op::Coalesce, _) => return coalesce(&term),
        (Op::Between, [value, low, high])
            if value.is_column_like() || !value.has_columns() && !value.is_unknown =>
        {
            Some(between(value, low, high))
                .filter(|it| it.op == Op::And)
                .map(|it| simplify(&it))
        }
        (Op::Volatile | Op::Unknown, _) => None,
        _ if term.args.iter().all(|arg| arg.as_constant().is_some()) => Some(folded(&term)),
        (Op::Not, [inner]) => negation(inner),
        (Op::Compare(comparison), [left, right]) => compare(*comparison, left, right),
        (Op::In, [value, items @ ..]) => Some(list(value, items)),
        (Op::Cast, [value]) if value.ty == term.ty => Some(value.clone()),
        (Op::Try, [value]) if !may_fail(value) => Some(value.clone()),
        (Op::Negate, [value]) if value.op == Op::Negate => Some(value.args[0].clone()),
        (Op::Field(index), [row]) if row.as_call() == Some("$row") => row.args.get(*index).cloned(),
        (Op::Call(name), [unit, day]) if name == "date_trunc" && day.ty == Type::Date => unit
            .as_constant()
            .and_then(Value::as_text)
            .filter(|it| it.eq_ignore_ascii_case("day"))
            .map(|_| day.clone()),
        _ => None,
    };
    simpler.unwrap_or(term)
}

/// Whether NULL for an argument makes it NULL.
fn is_strict(op: &Op, position: usize) -> bool {
    match op {
        Op::Compare(comparison) => *comparison != Comparison::NotDistinct,
        Op::Not | Op::Like | Op::Cast | Op::Arithmetic(_) | Op::Negate | Op::Field(_) => true,
        Op::In => position == 0,
        Op::Call(name) => {
            matches!(&**name, "$subscript" | "$try_cast") || is_strict_argument(name, position)
        }
        _ => false,
    }
}

fn folded(term: &Term) -> Term {
    match evaluate(term) {
        Some(value) => Term::constant(value, term.ty.clone()),
        // Which way a test goes decides the shape of the filter around it.
        None if term.ty == Type::Boolean => Term::new(Op::Unknown, Vec::new(), Type::Boolean),
        None => Term::constant(Value::opaque(term), term.ty.clone()),
    }
}

fn negation(inner: &Term) -> Option<Term> {
    match &inner.op {
        Op::Not => Some(inner.args[0].clone()),
        Op::And | Op::Or => {
            let negated: Vec<Term> = inner
                .args
                .iter()
                .map(|arg| simplify_top(arg.negated()))
                .collect();
            Some(connective(&dual(&inner.op), &negated))
        }
        Op::Compare(Comparison::NotDistinct) => None,
        Op::Compare(comparison) if comparison.is_ordering() && is_float(&inner.args[0].ty) => None,
        Op::Compare(comparison) => {
            Some(inner.args[0].compare(opposite(*comparison), &inner.args[1]))
        }
        _ => None,
    }
}

fn dual(op: &Op) -> Op {
    if *op == Op::And { Op::Or } else { Op::And }
}

fn compare(comparison: Comparison, left: &Term, right: &Term) -> Option<Term> {
    if left.as_constant().is_some() {
        return Some(simplify_top(right.compare(comparison.flipped(), left)));
    }
    if right.is_null() {
        return Some(left.is_null_test());
    }
    if left.op != Op::Case || !right.args.is_empty() {
        return None;
    }
    let is_result = |index: usize| index % 2 == 1 || index + 1 == left.args.len();
    let branches = left.args.iter().enumerate().map(|(index, arg)| {
        if is_result(index) {
            simplify_top(arg.compare(comparison, right))
        } else {
            arg.clone()
        }
    });
    Some(simplify_top(Term::test(
        Op::Case,
        branches.collect::<Vec<_>>(),
    )))
}

fn without_repeats<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    terms
        .into_iter()
        .filter(|term| term.is_volatile || seen.insert(*term))
        .cloned()
        .collect()
}

fn list(value: &Term, items: &[Term]) -> Term {
    let items = without_repeats(items);
    if let [only] = &items[..] {
        return simplify_top(value.compare(Comparison::Equal, only));
    }
    let counts_by_one = match value.ty {
        Type::Decimal { precision, .. } => precision <= 18,
        _ => value.ty.is_integral() || value.ty == Type::Date,
    };
    let numbers: Option<Vec<i128>> = items
        .iter()
        .map(|item| item.as_constant()?.as_exact())
        .collect();
    if let Some(numbers) = numbers.filter(|_| counts_by_one)
        && let (Some(&least), Some(&most)) = (numbers.iter().min(), numbers.iter().max())
        && most - least + 1 == numbers.len() as i128
    {
        let [low, high] =
            [least, most].map(|number| Term::constant(Value::Exact(number), value.ty.clone()));
        return between(value, &low, &high);
    }
    Term::test(Op::In, [vec![value.clone()], items].concat())
}

fn connective(op: &Op, args: &[Term]) -> Term {
    let neutral = *op == Op::And;
    let mut terms = without_repeats(args.iter().flat_map(|arg| arg.operands_of(op)));
    if terms.iter().any(|term| term.as_boolean() == Some(!neutral)) {
        return Term::boolean(!neutral);
    }
    terms.retain(|term| term.as_boolean().is_none());
    if *op == Op::Or && terms.len() > 1 {
        if let Some(factored) = with_common_terms_first(&terms) {
            return factored;
        }
        terms = with_lists(terms);
    }
    match terms.len() {
        0 => Term::boolean(neutral),
        1 => terms.remove(0),
        _ => Term::test(op.clone(), terms),
    }
}

/// `a AND b OR a AND c` becomes `a AND (b OR c)`.
fn with_common_terms_first(branches: &[Term]) -> Option<Term> {
    let mut common: FxHashSet<&Term> = branches[0]
        .operands_of(&Op::And)
        .iter()
        .filter(|it| !it.is_volatile)
        .collect();
    for branch in &branches[1..] {
        common = branch
            .operands_of(&Op::And)
            .iter()
            .filter(|term| common.contains(term))
            .collect();
        if common.is_empty() {
            return None;
        }
    }
    let part = |branch: &Term, is_common: bool| -> Vec<Term> {
        branch
            .operands_of(&Op::And)
            .iter()
            .filter(|term| common.contains(term) == is_common)
            .cloned()
            .collect()
    };
    let rests: Vec<Term> = branches
        .iter()
        .map(|branch| connective(&Op::And, &part(branch, false)))
        .collect();
    Some(connective(
        &Op::And,
        &[part(&branches[0], true), vec![connective(&Op::Or, &rests)]].concat(),
    ))
}

/// `x = 1 OR x IN (2, 5)` becomes `x IN (1, 2, 5)`.
fn with_lists(branches: Vec<Term>) -> Vec<Term> {
    let is_listing = |term: &Term| matches!(term.op, Op::Compare(Comparison::Equal) | Op::In);
    let mut groups: FxHashMap<&Term, Vec<&Term>> = FxHashMap::default();
    branches
        .iter()
        .filter(|it| is_listing(it))
        .for_each(|it| groups.entry(&it.args[0]).or_default().push(it));
    let merge = |branch: &Term| {
        if !is_listing(branch) {
            return Some(branch.clone());
        }
        let group = groups.remove(&branch.args[0])?;
        let items: Vec<Term> = group
            .iter()
            .flat_map(|term| &term.args[1..])
            .cloned()
            .collect();
        Some(if group.len() == 1 {
            branch.clone()
        } else {
            list(&branch.args[0], &items)
        })
    };
    branches.iter().filter_map(merge).collect()
}

fn coalesce(term: &Term) -> Term {
    let mut args = without_repeats(
        term.args
            .iter()
            .flat_map(|it| it.operands_of(&Op::Coalesce))
            .filter(|it| !it.is_null()),
    );
    args.truncate(
        args.iter()
            .position(|arg| arg.as_constant().is_some())
            .map_or(args.len(), |index| index + 1),
    );
    match args.len() {
        0 => Term::constant(Value::Null, term.ty.clone()),
        1 => args.remove(0),
        _ => term.with_args(args),
    }
}

fn case(term: &Term) -> Term {
    let mut otherwise = &term.args[term.args.len() - 1];
    let mut branches: Vec<&[Term]> = term
        .args
        .chunks_exact(2)
        .filter(|branch| !branch[0].is_never_true())
        .collect();
    if let Some(sure) = branches
        .iter()
        .position(|branch| branch[0].as_boolean() == Some(true))
    {
        otherwise = &branches[sure][1];
        branches.truncate(sure);
    }
    let is_truth = |result: &Term| result.as_boolean().is_some();
    const MAX_BRANCHES: usize = 16;
    if branches.len() > MAX_BRANCHES
        || !is_truth(otherwise)
        || !branches.iter().all(|branch| is_truth(&branch[1]))
    {
        let args = [branches.concat(), vec![otherwise.clone()]].concat();
        return if branches.is_empty() {
            otherwise.clone()
        } else {
            term.with_args(args)
        };
    }
    branches.iter().rfold(otherwise.clone(), |rest, branch| {
        let is_taken = branch[0].compare(Comparison::NotDistinct, &Term::boolean(true));
        match branch[1].as_boolean() {
            Some(true) => connective(&Op::Or, &[is_taken, rest]),
            _ => connective(&Op::And, &[is_taken.negated(), rest]),
        }
    })
}
