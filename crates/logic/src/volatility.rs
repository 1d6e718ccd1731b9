//! Expressions that may give another value each time they are evaluated, such as `random()`.

use rustc_hash::FxHashSet;
use semantics::tree::{Expr, Signature, Span, Tree};

/// Whether a call draws a new value each time. A function that is not known is not counted.
pub fn is_volatile(expr: &Expr) -> bool {
    expr.as_call()
        .is_some_and(|call| !call.is_deterministic && call.signature != Signature::Unknown)
}

/// Where a statement draws such values. A select item that is also a grouping key counts once.
pub fn volatile_calls(tree: &Tree) -> FxHashSet<Span> {
    tree.exprs()
        .filter(|(_, expr)| is_volatile(expr))
        .map(|(_, expr)| expr.span)
        .collect()
}
