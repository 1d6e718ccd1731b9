//! An immutable expression that is cheap to copy, hash and compare.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::rc::Rc;

use catalog::{Name, Type};
use rustc_hash::{FxHashMap, FxHasher};
use semantics::tree::{Arithmetic, Comparison};

use crate::value::Value;

/// A column of the plan. Those of one subtree have consecutive numbers.
pub type Var = u32;

/// A deeper or larger term becomes [`Op::Unknown`], so that no walk needs a guard of its own.
const MAX_DEPTH: u16 = 64;
const MAX_SIZE: u32 = 4_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Column(Var),
    Constant(Value),
    And,
    Or,
    Not,
    /// Never `Distinct`, which is the negation of `NotDistinct`.
    Compare(Comparison),
    /// `[value, low, high]`, where the value is computed. The engine binds it once, which hides it from most rewrites.
    Between,
    /// `[value, items…]`
    In,
    IsNull,
    /// `[value, pattern, escape?]`
    Like,
    Cast,
    Arithmetic(Arithmetic),
    Negate,
    Coalesce,
    NullIf,
    /// `[condition, result]…, otherwise`
    Case,
    Try,
    Field(usize),
    /// A deterministic function. A name that starts with `$` stands for a piece of syntax.
    Call(Name),
    Volatile,
    /// Its arguments are only there to say which columns it reads.
    Unknown,
}

#[derive(Clone, Debug, Eq)]
pub struct Term(Rc<Node>);

#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    hash: u64,
    pub op: Op,
    pub ty: Type,
    pub args: Vec<Term>,
    pub size: u32,
    depth: u16,
    /// From its lowest column to its highest.
    pub vars: Range<Var>,
    pub is_volatile: bool,
    /// Some part of it, or some type in it, is not known.
    pub is_unknown: bool,
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Term {
    pub fn new(op: Op, args: Vec<Term>, ty: Type) -> Term {
        let mut hasher = FxHasher::default();
        (&op, &args).hash(&mut hasher);
        let with_columns = || args.iter().filter(|arg| arg.has_columns());
        let vars = match op {
            Op::Column(var) => var..var + 1,
            _ => {
                let start = with_columns().map(|arg| arg.vars.start).min().unwrap_or(0);
                start..with_columns().map(|arg| arg.vars.end).max().unwrap_or(0)
            }
        };
        let mut node = Node {
            hash: hasher.finish(),
            size: args
                .iter()
                .fold(1, |size: u32, arg| size.saturating_add(arg.size)),
            depth: args.iter().map(|arg| arg.depth + 1).max().unwrap_or(0),
            vars,
            is_volatile: op == Op::Volatile || args.iter().any(|arg| arg.is_volatile),
            is_unknown: op == Op::Unknown
                || ty == Type::Unknown
                || args.iter().any(|arg| arg.is_unknown),
            op,
            ty,
            args,
        };
        if node.depth > MAX_DEPTH || node.size > MAX_SIZE {
            let ends = [node.vars.start, node.vars.end.saturating_sub(1)]
                .map(|var| Term::column(var, Type::Unknown));
            let args = if node.vars.is_empty() {
                Vec::new()
            } else {
                ends.into()
            };
            node = Node {
                op: Op::Unknown,
                args,
                size: 3,
                depth: 1,
                is_unknown: true,
                ..node
            };
        }
        Term(Rc::new(node))
    }

    pub fn column(var: Var, ty: Type) -> Term {
        Term::new(Op::Column(var), Vec::new(), ty)
    }

    pub fn constant(value: Value, ty: Type) -> Term {
        Term::new(Op::Constant(value), Vec::new(), ty)
    }

    pub fn boolean(value: bool) -> Term {
        Term::constant(Value::Exact(value.into()), Type::Boolean)
    }

    pub fn test(op: Op, args: impl Into<Vec<Term>>) -> Term {
        Term::new(op, args.into(), Type::Boolean)
    }

    pub fn compare(&self, comparison: Comparison, other: &Term) -> Term {
        Term::test(Op::Compare(comparison), [self.clone(), other.clone()])
    }

    pub fn negated(&self) -> Term {
        Term::test(Op::Not, [self.clone()])
    }

    pub fn is_null_test(&self) -> Term {
        Term::test(Op::IsNull, [self.clone()])
    }

    pub fn with_args(&self, args: Vec<Term>) -> Term {
        let is_same = args.len() == self.args.len()
            && args
                .iter()
                .zip(&self.args)
                .all(|(a, b)| Rc::ptr_eq(&a.0, &b.0));
        if is_same {
            self.clone()
        } else {
            Term::new(self.op.clone(), args, self.ty.clone())
        }
    }

    pub fn as_constant(&self) -> Option<&Value> {
        if let Op::Constant(value) = &self.op {
            Some(value)
        } else {
            None
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Op::Column(var) = self.op {
            Some(var)
        } else {
            None
        }
    }

    pub fn as_call(&self) -> Option<&str> {
        if let Op::Call(name) = &self.op {
            Some(name)
        } else {
            None
        }
    }

    pub fn as_boolean(&self) -> Option<bool> {
        self.as_constant()?
            .as_exact()
            .filter(|_| self.ty == Type::Boolean)
            .map(|value| value == 1)
    }

    pub fn is_null(&self) -> bool {
        self.as_constant() == Some(&Value::Null)
    }

    /// As a filter, it keeps no row.
    pub fn is_never_true(&self) -> bool {
        self.is_null() || self.as_boolean() == Some(false)
    }

    /// A column, or a field of one: connectors read those as columns too.
    pub fn is_column_like(&self) -> bool {
        match self.op {
            Op::Column(_) => true,
            Op::Field(_) => self.args[0].is_column_like(),
            _ => false,
        }
    }

    pub fn has_columns(&self) -> bool {
        !self.vars.is_empty()
    }

    pub fn is_within(&self, vars: &Range<Var>) -> bool {
        !self.has_columns() || (vars.start <= self.vars.start && self.vars.end <= vars.end)
    }

    /// Itself and all below it, parents first.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.args.iter().rev());
            Some(term)
        })
    }

    /// Once for each mention.
    pub fn columns(&self) -> impl Iterator<Item = Var> {
        self.parts().filter_map(Term::as_var)
    }

    /// Its operands if it is an `op`, or else itself.
    pub fn operands_of(&self, op: &Op) -> &[Term] {
        if self.op == *op {
            &self.args
        } else {
            std::slice::from_ref(self)
        }
    }

    /// Replaces whole parts, the outermost first.
    pub fn with_parts(&self, parts: &FxHashMap<Term, Term>) -> Term {
        parts.get(self).cloned().unwrap_or_else(|| {
            self.with_args(self.args.iter().map(|arg| arg.with_parts(parts)).collect())
        })
    }

    pub fn substitute(&self, replacement: &impl Fn(&Term) -> Option<Term>) -> Term {
        match self.op {
            Op::Column(_) => replacement(self).unwrap_or_else(|| self.clone()),
            _ if !self.has_columns() => self.clone(),
            _ => self.with_args(
                self.args
                    .iter()
                    .map(|arg| arg.substitute(replacement))
                    .collect(),
            ),
        }
    }
}

/// The comparison that holds where this one does not, NaN aside.
pub fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
        Comparison::Distinct => Comparison::NotDistinct,
        Comparison::NotDistinct => Comparison::Distinct,
    }
}
