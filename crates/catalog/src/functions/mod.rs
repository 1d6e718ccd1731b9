//! Functions and operators, and the choice of a signature for a call.

mod added;
mod binder;
mod builtin;
mod formula;
mod memo;
mod parse;
mod pattern;
mod resolve;
mod signature;
mod traits;

pub use added::AddedFunctions;
pub use builtin::{
    Operator, builtin_function_names, builtin_functions, instance_methods, method_names,
    static_methods,
};
pub use memo::{resolve, resolve_operator, resolve_types};
pub use resolve::closest_signatures;
pub use signature::{Parameter, Signature};

use std::{fmt, sync::Arc};

pub use traits::Trait;

use crate::{Name, Type};

/// One signature of a function. It displays as `name(parameters) -> result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    /// In lower case. For an alias, the name of the function that it stands for.
    pub name: Name,
    pub kind: FunctionKind,
    pub signature: Signature,
    pub deterministic: bool,
    /// Callable, but left out of `SHOW FUNCTIONS`.
    pub hidden: bool,
    /// Whether the result can be NULL though no argument is.
    pub may_return_null: bool,
    /// A bit for each [`Trait`].
    traits: u32,
    /// The name under which the built-in table lists it.
    listed_as: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FunctionKind {
    Scalar,
    Aggregate,
    Window,
}

impl Function {
    /// A user's function. Nothing is assumed about what it does with NULL.
    pub fn declared(
        name: impl Into<Name>,
        parameters: Vec<(Option<Name>, Type)>,
        result: Type,
        kind: FunctionKind,
        deterministic: bool,
    ) -> Function {
        let signature = Signature::concrete(parameters, result);
        Function {
            name: name.into(),
            kind,
            signature,
            deterministic,
            hidden: false,
            may_return_null: true,
            traits: 0,
            listed_as: None,
        }
    }

    pub fn has(&self, wanted: Trait) -> bool {
        self.traits & wanted.bit() != 0
    }

    /// Whether one could not be declared beside the other.
    pub fn has_same_parameters(&self, other: &Function) -> bool {
        let own = &self.signature.parameters;
        let others = &other.signature.parameters;
        own.iter()
            .map(|it| &it.pattern)
            .eq(others.iter().map(|it| &it.pattern))
    }

    /// Whether the function sees a NULL in this argument. If not, a scalar gives NULL and an aggregate skips the row.
    pub fn accepts_null(&self, argument: usize) -> bool {
        self.signature
            .parameter(argument)
            .is_some_and(|parameter| parameter.accepts_null)
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, self.signature)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Value(Type),
    /// A lambda, whose body has a type only once its parameters do.
    Lambda {
        arity: usize,
    },
}

impl From<Type> for Argument {
    fn from(ty: Type) -> Self {
        Argument::Value(ty)
    }
}

/// Types the body of the lambda at an argument index, given its parameters' types. `None`: the body has an error.
pub type LambdaTyper<'a> = dyn FnMut(usize, &[Type]) -> Option<Type> + 'a;

/// The signature chosen for a call, with its variables filled in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// An index into the candidates.
    pub candidate: usize,
    /// False if unknown arguments leave several candidates. The types then hold only what those agree on.
    pub is_certain: bool,
    /// What each argument is coerced to; for a lambda, its function type.
    pub parameters: Arc<[Type]>,
    pub result: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ResolveError {
    /// Trino's `function-not-found`, or `type-mismatch` for an operator.
    NoMatch,
    /// Trino's `ambiguous-function-call`, with the indexes of the candidates that tie.
    Ambiguous(Vec<usize>),
    /// The body of the lambda at this argument has an error when its parameters have these types.
    LambdaBody {
        argument: usize,
        parameters: Vec<Type>,
    },
    /// Trino's `invalid-parameter-usage`: the lambda at this argument must take this many parameters.
    LambdaArity { argument: usize, expected: usize },
    /// A signature fits but Trino cannot use it. The code is Trino's error name in kebab case.
    Invalid { code: &'static str, message: String },
}
