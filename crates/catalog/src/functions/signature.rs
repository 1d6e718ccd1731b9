//! What a function takes and gives.

use std::fmt;

use super::{formula::Formula, pattern::Pattern};
use crate::{Name, Type, types::display::Commas};

/// Displays as `(parameters) -> result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Parameter>,
    /// Whether the last parameter stands for any number of arguments.
    pub variadic: bool,
    pub(super) result: Pattern,
    /// Indexed by the slot of a type variable.
    pub(super) type_variables: Vec<Requirement>,
    /// Indexed by the slot of a size variable: how it is computed, unless an argument gives it.
    pub(super) size_variables: Vec<Option<Formula>>,
}

/// Displays as its type, after its name if it has one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// For named arguments. No built-in function has them.
    pub name: Option<Name>,
    pub(super) accepts_null: bool,
    pub(super) pattern: Pattern,
}

/// What a type variable may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Requirement {
    Any,
    Comparable,
    Orderable,
    Row,
    /// Castable to `varchar`. It does not steer the choice of a signature, and is checked afterwards.
    Printable,
}

impl Requirement {
    pub fn admits(self, ty: &Type) -> bool {
        match self {
            Requirement::Any | Requirement::Printable => true,
            Requirement::Comparable => ty.is_comparable(),
            Requirement::Orderable => ty.is_orderable(),
            Requirement::Row => matches!(ty, Type::Row(_) | Type::Unknown),
        }
    }
}

impl Signature {
    pub(super) fn concrete(parameters: Vec<(Option<Name>, Type)>, result: Type) -> Signature {
        let parameter = |(name, ty)| Parameter {
            name,
            accepts_null: true,
            pattern: Pattern::Exact(ty),
        };
        Signature {
            parameters: parameters.into_iter().map(parameter).collect(),
            variadic: false,
            result: Pattern::Exact(result),
            type_variables: Vec::new(),
            size_variables: Vec::new(),
        }
    }

    /// The parameter that takes the argument at this index.
    pub fn parameter(&self, argument: usize) -> Option<&Parameter> {
        self.parameters
            .get(argument)
            .or_else(|| self.parameters.last().filter(|_| self.variadic))
    }

    pub fn accepts_count(&self, arguments: usize) -> bool {
        arguments == self.parameters.len()
            || (self.variadic && arguments + 1 >= self.parameters.len())
    }

    /// The result's type as declared, with its variables.
    pub fn result(&self) -> impl fmt::Display {
        &self.result
    }

    pub fn forget_result(&mut self) {
        self.result = Pattern::Exact(Type::Unknown);
    }

    /// The result's type with every variable [unknown](Type::Unknown).
    pub fn known_result(&self) -> Type {
        self.result
            .instantiate(&Default::default())
            .unwrap_or_default()
    }
}

impl Parameter {
    /// Its type with every variable [unknown](Type::Unknown).
    pub fn known_type(&self) -> Type {
        self.pattern
            .instantiate(&Default::default())
            .unwrap_or_default()
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "({}{}) -> {}",
            Commas(self.parameters.iter()),
            if self.variadic { "..." } else { "" },
            self.result
        )
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.name {
            write!(f, "{name} ")?;
        }
        self.pattern.fmt(f)
    }
}
