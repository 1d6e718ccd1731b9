//! The ways into resolution. A query calls the same few built-ins on the same few types, so each thread remembers.

use std::{
    cell::RefCell,
    hash::{Hash, Hasher},
};

use rustc_hash::{FxHashMap, FxHasher};

use super::{
    Argument, Binding, Function, LambdaTyper, Operator, ResolveError, builtin_functions,
    resolve::choose,
};
use crate::Type;

/// The memo starts again at this size, so that a long-lived server does not grow.
const CAPACITY: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Operator(Operator),
    Builtin(&'static str),
}

struct Call {
    callee: Callee,
    arguments: Vec<Type>,
    outcome: Result<Binding, ResolveError>,
}

thread_local! {
    /// Keyed by hash, so that a look-up need not build a key.
    static CALLS: RefCell<FxHashMap<u64, Call>> = RefCell::default();
}

/// Chooses the candidate that Trino would. `lambda_body` is called once for each lambda and list of parameter types.
///
/// With unknown arguments, it fails only if no candidate could fit whatever they are.
pub fn resolve(
    candidates: &[Function],
    arguments: &[Argument],
    lambda_body: &mut LambdaTyper,
) -> Result<Binding, ResolveError> {
    let types = arguments.iter().filter_map(|argument| match argument {
        Argument::Value(ty) => Some(ty),
        Argument::Lambda { .. } => None,
    });
    match as_builtin(candidates) {
        Some(callee) if types.clone().count() == arguments.len() => remembered(callee, types),
        _ => choose(candidates, arguments, lambda_body),
    }
}

/// [`resolve`] for a call with no lambda.
pub fn resolve_types(candidates: &[Function], arguments: &[Type]) -> Result<Binding, ResolveError> {
    match as_builtin(candidates) {
        Some(callee) => remembered(callee, arguments.iter()),
        None => choose_for_types(candidates, arguments.iter()),
    }
}

/// The binding's candidate is an index into [`Operator::signatures`].
pub fn resolve_operator(operator: Operator, operands: &[Type]) -> Result<Binding, ResolveError> {
    remembered(Callee::Operator(operator), operands.iter())
}

/// `None` unless these are the very signatures that the built-in table holds for one name.
fn as_builtin(candidates: &[Function]) -> Option<Callee> {
    let name = candidates.first()?.listed_as?;
    std::ptr::eq(builtin_functions(name), candidates).then_some(Callee::Builtin(name))
}

fn remembered<'a>(
    callee: Callee,
    arguments: impl Iterator<Item = &'a Type> + Clone,
) -> Result<Binding, ResolveError> {
    let mut hasher = FxHasher::default();
    callee.hash(&mut hasher);
    arguments.clone().for_each(|ty| ty.hash(&mut hasher));
    let key = hasher.finish();
    CALLS.with_borrow_mut(|calls| {
        if let Some(call) = calls.get(&key)
            && call.callee == callee
            && call.arguments.iter().eq(arguments.clone())
        {
            return call.outcome.clone();
        }
        let candidates = match callee {
            Callee::Operator(operator) => operator.signatures(),
            Callee::Builtin(name) => builtin_functions(name),
        };
        let outcome = choose_for_types(candidates, arguments.clone());
        if calls.len() == CAPACITY {
            calls.clear();
        }
        calls.insert(
            key,
            Call {
                callee,
                arguments: arguments.cloned().collect(),
                outcome: outcome.clone(),
            },
        );
        outcome
    })
}

fn choose_for_types<'a>(
    candidates: &[Function],
    types: impl Iterator<Item = &'a Type>,
) -> Result<Binding, ResolveError> {
    choose(
        candidates,
        &types.cloned().map(Argument::Value).collect::<Vec<_>>(),
        &mut |_, _| None,
    )
}
