//! Fitting one signature to the arguments of a call.
//!
//! Each variable widens until it holds every type that it meets. A lambda's body may widen a variable that its own
//! parameters use, so this goes in rounds until nothing changes.

use super::{
    Argument, LambdaTyper, ResolveError, Signature,
    pattern::{Assignment, Family, Pattern, Size, SizeValue, instantiate_all},
    signature::Requirement,
};
use crate::{Type, TypeError, can_cast, can_coerce, common_supertype};

/// Trino gives up on a call that is still changing in this round.
const LAST_ROUND: usize = 4;

/// A signature that the arguments fit.
pub(super) struct Fit {
    pub parameters: Vec<Type>,
    /// An error here counts only if this signature is chosen.
    pub result: Result<Type, ResolveError>,
    /// Whether no argument needs a coercion.
    pub is_exact: bool,
}

/// The lambdas of one call. Each body is typed once for each list of parameter types, whichever candidate asks.
pub(super) struct Lambdas<'a, 'b> {
    typer: &'a mut LambdaTyper<'b>,
    typed: Vec<(usize, Vec<Type>, Type)>,
}

impl<'a, 'b> Lambdas<'a, 'b> {
    pub fn new(typer: &'a mut LambdaTyper<'b>) -> Self {
        Lambdas {
            typer,
            typed: Vec::new(),
        }
    }

    fn body_type(&mut self, argument: usize, parameters: Vec<Type>) -> Result<Type, ResolveError> {
        if let Some((.., body)) = self
            .typed
            .iter()
            .find(|(index, types, _)| *index == argument && *types == parameters)
        {
            return Ok(body.clone());
        }
        let Some(body) = (self.typer)(argument, &parameters) else {
            return Err(ResolveError::LambdaBody {
                argument,
                parameters,
            });
        };
        self.typed.push((argument, parameters, body.clone()));
        Ok(body)
    }
}

/// [`ResolveError::NoMatch`] rules out this signature; any other error fails the whole call.
pub(super) fn fit(
    signature: &Signature,
    arguments: &[Argument],
    lambdas: &mut Lambdas,
) -> Result<Fit, ResolveError> {
    let pairs = || {
        (0..)
            .map_while(|index| signature.parameter(index))
            .map(|parameter| &parameter.pattern)
            .zip(arguments)
    };
    let is_misplaced_lambda = |(pattern, argument): (&Pattern, &Argument)| {
        matches!(argument, Argument::Lambda { .. })
            && !matches!(
                pattern,
                Pattern::Function(..) | Pattern::Exact(Type::Unknown)
            )
    };
    if !signature.accepts_count(arguments.len()) || pairs().any(is_misplaced_lambda) {
        return Err(ResolveError::NoMatch);
    }
    let mut binder = Binder {
        signature,
        assignment: Assignment::default(),
        changed: false,
    };
    for round in 1.. {
        binder.changed = false;
        let mut bodies_fit = true;
        for (index, (pattern, argument)) in pairs().enumerate() {
            match argument {
                Argument::Value(ty) => binder.absorb(pattern, ty).ok_or(ResolveError::NoMatch)?,
                Argument::Lambda { arity } => {
                    bodies_fit &= binder.absorb_lambda(pattern, index, *arity, lambdas)?
                }
            }
        }
        match (binder.changed, bodies_fit) {
            (false, true) => break,
            (false, false) => return Err(ResolveError::NoMatch),
            (true, _) if round == LAST_ROUND => {
                let message =
                    "the lambda's result widens its own input without end; cast the result".into();
                return Err(ResolveError::Invalid {
                    code: "generic-internal-error",
                    message,
                });
            }
            (true, _) => {}
        }
    }
    if binder.assignment.types[..signature.type_variables.len()].contains(&None) {
        return Err(ResolveError::NoMatch);
    }
    let mut parameters = Vec::with_capacity(arguments.len());
    let mut is_exact = true;
    for (pattern, argument) in pairs() {
        let parameter = pattern.instantiate(&binder.assignment)?;
        if let Argument::Value(ty) = argument
            && *ty != parameter
        {
            is_exact = false;
            if !can_coerce(ty, &parameter) {
                return Err(ResolveError::NoMatch);
            }
        }
        parameters.push(parameter);
    }
    Ok(Fit {
        parameters,
        result: binder.result(),
        is_exact,
    })
}

struct Binder<'a> {
    signature: &'a Signature,
    assignment: Assignment,
    changed: bool,
}

impl Binder<'_> {
    /// Widens the pattern's variables to hold `ty`. `None` if they cannot.
    fn absorb(&mut self, pattern: &Pattern, ty: &Type) -> Option<()> {
        match (pattern, ty) {
            (Pattern::Exact(expected), _) => can_coerce(ty, expected).then_some(()),
            (Pattern::Variable(variable), _) => self.absorb_variable(variable.slot, ty),
            (Pattern::Sized(family, sizes), _) => self.absorb_sizes(*family, sizes, ty),
            (Pattern::Array(pattern), Type::Array(inner))
            | (Pattern::QDigest(pattern), Type::QDigest(inner)) => self.absorb(pattern, inner),
            (Pattern::Map(key_pattern, value_pattern), Type::Map(key, value)) => self
                .absorb(key_pattern, key)
                .and_then(|()| self.absorb(value_pattern, value)),
            (Pattern::Row(patterns), Type::Row(fields)) if patterns.len() == fields.len() => {
                patterns
                    .iter()
                    .zip(fields.iter())
                    .try_for_each(|((_, pattern), field)| self.absorb(pattern, &field.ty))
            }
            (Pattern::Array(inner) | Pattern::QDigest(inner), Type::Null | Type::Unknown) => {
                self.absorb(inner, ty)
            }
            (Pattern::Map(key, value), Type::Null | Type::Unknown) => {
                self.absorb(key, ty).and_then(|()| self.absorb(value, ty))
            }
            (Pattern::Row(patterns), Type::Null | Type::Unknown) => patterns
                .iter()
                .try_for_each(|(_, pattern)| self.absorb(pattern, ty)),
            // A template may put a whole lambda in place of an unknown value.
            (Pattern::Function(_, result), Type::Unknown) => self.absorb(result, ty),
            (Pattern::Function(_, result), Type::Function(function)) => {
                self.absorb(result, &function.result)
            }
            _ => None,
        }
    }

    fn absorb_variable(&mut self, slot: usize, ty: &Type) -> Option<()> {
        let held = &mut self.assignment.types[slot];
        let widened = Some(
            held.as_ref()
                .map_or_else(|| Some(ty.clone()), |held| common_supertype(held, ty))?,
        );
        self.changed |= *held != widened;
        *held = widened;
        self.signature.type_variables[slot].admits(ty).then_some(())
    }

    fn absorb_sizes(&mut self, family: Family, sizes: &[Size], ty: &Type) -> Option<()> {
        let mut held = family.initial_sizes(ty);
        for (held, size) in held.iter_mut().zip(sizes) {
            if let SizeValue::Known(value) = self.assignment.size(size) {
                *held = value;
            }
        }
        let widened = match common_supertype(&family.member(held), ty)? {
            Type::Unknown => [SizeValue::Unknown; 2],
            widened => Family::of(&widened)
                .filter(|(found, _)| *found == family)?
                .1
                .map(SizeValue::Known),
        };
        for (size, widened) in sizes.iter().zip(widened) {
            if let Size::Variable(variable) = size {
                let held = &mut self.assignment.sizes[variable.slot];
                if *held != widened && *held != SizeValue::Unknown {
                    *held = widened;
                    self.changed = true;
                }
            }
        }
        Some(())
    }

    /// Whether the body has exactly the type that the pattern asks for: a lambda's result is never coerced.
    fn absorb_lambda(
        &mut self,
        pattern: &Pattern,
        argument: usize,
        arity: usize,
        lambdas: &mut Lambdas,
    ) -> Result<bool, ResolveError> {
        let Pattern::Function(parameters, result) = pattern else {
            return Ok(true);
        };
        if !parameters
            .iter()
            .all(|parameter| parameter.is_assigned(&self.assignment))
        {
            return Ok(false);
        }
        if arity != parameters.len() {
            return Err(ResolveError::LambdaArity {
                argument,
                expected: parameters.len(),
            });
        }
        let body = lambdas.body_type(argument, instantiate_all(parameters, &self.assignment)?)?;
        self.absorb(result, &body).ok_or(ResolveError::NoMatch)?;
        let expected = result.instantiate(&self.assignment)?;
        Ok(body == expected || !body.is_known() || !expected.is_known())
    }

    fn result(mut self) -> Result<Type, ResolveError> {
        for (requirement, ty) in self
            .signature
            .type_variables
            .iter()
            .zip(self.assignment.types.iter().flatten())
        {
            if *requirement == Requirement::Printable && !can_cast(ty, &Type::VARCHAR) {
                let message = format!("`{ty}` cannot be cast to `varchar`");
                return Err(ResolveError::Invalid {
                    code: "operator-not-found",
                    message,
                });
            }
        }
        for (slot, formula) in self.signature.size_variables.iter().enumerate() {
            if let Some(formula) = formula {
                let value = formula
                    .evaluate(&self.assignment.sizes)
                    .and_then(|value| value.try_into().ok());
                self.assignment.sizes[slot] = value.map_or(SizeValue::Unknown, SizeValue::Known);
            }
        }
        Ok(self.signature.result.instantiate(&self.assignment)?)
    }
}

impl From<TypeError> for ResolveError {
    fn from(error: TypeError) -> Self {
        ResolveError::Invalid {
            code: error.code(),
            message: error.message,
        }
    }
}
