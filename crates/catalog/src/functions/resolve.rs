//! Choosing among the signatures that fit a call.

use std::cmp::Reverse;

use super::{
    Argument, Binding, Function, FunctionKind, LambdaTyper, ResolveError,
    binder::{Fit, Lambdas, fit},
    pattern::Pattern,
};
use crate::{RowField, Type, can_coerce};

struct Viable<'a> {
    index: usize,
    function: &'a Function,
    fit: Fit,
}

impl Viable<'_> {
    /// Whether the other would take whatever this one takes.
    fn is_as_specific_as(&self, other: &Viable) -> bool {
        let arguments: Vec<_> = self
            .fit
            .parameters
            .iter()
            .cloned()
            .map(Argument::Value)
            .collect();
        fit(
            &other.function.signature,
            &arguments,
            &mut Lambdas::new(&mut |_, _| None),
        )
        .is_ok()
    }

    fn binding(&self) -> Result<Binding, ResolveError> {
        let parameters = self.fit.parameters.as_slice().into();
        Ok(Binding {
            candidate: self.index,
            is_certain: true,
            parameters,
            result: self.fit.result.clone()?,
        })
    }
}

pub(super) fn choose(
    candidates: &[Function],
    arguments: &[Argument],
    typer: &mut LambdaTyper,
) -> Result<Binding, ResolveError> {
    let mut lambdas = Lambdas::new(typer);
    let mut viable = Vec::new();
    for (index, function) in candidates.iter().enumerate() {
        match fit(&function.signature, arguments, &mut lambdas) {
            Ok(fit) => viable.push(Viable {
                index,
                function,
                fit,
            }),
            Err(ResolveError::NoMatch) => {}
            Err(error) => return Err(error),
        }
    }
    let is_known = |index: usize| match &arguments[index] {
        Argument::Value(ty) => ty.is_known(),
        Argument::Lambda { .. } => true,
    };
    let unknown: Vec<usize> = (0..arguments.len())
        .filter(|index| !is_known(*index))
        .collect();
    if !unknown.is_empty()
        || viable
            .iter()
            .any(|one| !one.fit.parameters.iter().all(Type::is_known))
    {
        return consensus(&viable, &unknown);
    }
    match best(&viable, arguments).as_slice() {
        [] => Err(ResolveError::NoMatch),
        [chosen] => chosen.binding(),
        tied => Err(ResolveError::Ambiguous(
            tied.iter().map(|one| one.index).collect(),
        )),
    }
}

/// Exact fits come first, those without type variables before those with; then the most specific of the rest.
fn best<'a>(viable: &'a [Viable<'a>], arguments: &[Argument]) -> Vec<&'a Viable<'a>> {
    for is_plain in [true, false] {
        let exact = viable.iter().filter(|one| {
            one.fit.is_exact && one.function.signature.type_variables.is_empty() == is_plain
        });
        let exact: Vec<_> = exact.collect();
        if !exact.is_empty() {
            return exact;
        }
    }
    let mut leaders: Vec<&Viable> = Vec::new();
    for one in viable {
        let before = leaders.len();
        leaders.retain(|leader| !one.is_as_specific_as(leader));
        if leaders.len() < before || !leaders.iter().any(|leader| leader.is_as_specific_as(one)) {
            leaders.push(one);
        }
    }
    if leaders.len() > 1 && arguments.contains(&Argument::Value(Type::Null)) {
        return break_tie_over_null(viable, leaders, arguments);
    }
    leaders
}

/// A bare NULL fits anything. Prefer what coerces nothing else; and if all give the same NULL, any will do.
fn break_tie_over_null<'a>(
    viable: &'a [Viable<'a>],
    leaders: Vec<&'a Viable<'a>>,
    arguments: &[Argument],
) -> Vec<&'a Viable<'a>> {
    let coerces_only_null = |one: &&Viable| {
        arguments
            .iter()
            .zip(&one.fit.parameters)
            .all(|pair| matches!(pair, (Argument::Value(ty), parameter) if ty == parameter || *ty == Type::Null))
    };
    let mut tied: Vec<_> = viable.iter().filter(coerces_only_null).collect();
    if tied.is_empty() {
        tied = leaders;
    }
    let gives_null = |function: &Function| {
        function.kind != FunctionKind::Scalar
            || (0..arguments.len()).any(|index| {
                arguments[index] == Argument::Value(Type::Null) && !function.accepts_null(index)
            })
    };
    if tied
        .iter()
        .all(|one| one.fit.result == tied[0].fit.result && gives_null(one.function))
    {
        return tied
            .into_iter()
            .max_by_key(|one| one.function.signature.to_string())
            .into_iter()
            .collect();
    }
    tied
}

/// What holds of the call whatever the arguments at the `unknown` positions turn out to be.
fn consensus(viable: &[Viable], unknown: &[usize]) -> Result<Binding, ResolveError> {
    let always_loses = |one: &Viable| {
        viable.iter().any(|rival| {
            unknown
                .iter()
                .all(|index| take_the_same(one, rival, *index))
                && rival.is_as_specific_as(one)
                && !one.is_as_specific_as(rival)
        })
    };
    let mut possible = viable.iter().filter(|one| !always_loses(one));
    let first = possible
        .next()
        .or(viable.first())
        .ok_or(ResolveError::NoMatch)?;
    let result_of = |one: &Viable| one.fit.result.clone().unwrap_or_default();
    let mut parameters = first.fit.parameters.clone();
    let mut result = result_of(first);
    let mut is_certain = true;
    for other in possible {
        parameters = parameters
            .iter()
            .zip(&other.fit.parameters)
            .map(|(left, right)| shared_part(left, right))
            .collect();
        result = shared_part(&result, &result_of(other));
        is_certain = false;
    }
    Ok(Binding {
        candidate: first.index,
        is_certain,
        parameters: parameters.into(),
        result,
    })
}

/// Whether both take the same types at this argument.
fn take_the_same(left: &Viable, right: &Viable, argument: usize) -> bool {
    let [left, right] = [left, right].map(|one| {
        one.function
            .signature
            .parameter(argument)
            .map(|parameter| &parameter.pattern)
    });
    left == right && matches!(left, Some(Pattern::Exact(_) | Pattern::Sized(..)))
}

/// The type that is unknown wherever the two differ.
fn shared_part(left: &Type, right: &Type) -> Type {
    match (left, right) {
        _ if left == right => left.clone(),
        (Type::Array(left), Type::Array(right)) => Type::array(shared_part(left, right)),
        (Type::Map(left_key, left_value), Type::Map(right_key, right_value)) => Type::map(
            shared_part(left_key, right_key),
            shared_part(left_value, right_value),
        ),
        (Type::Row(left), Type::Row(right))
            if left
                .iter()
                .map(|field| &field.name)
                .eq(right.iter().map(|field| &field.name)) =>
        {
            let field = |(left, right): (&RowField, &RowField)| {
                (left.name.clone(), shared_part(&left.ty, &right.ty))
            };
            Type::row(left.iter().zip(right.iter()).map(field))
        }
        (Type::Function(left), Type::Function(right))
            if left.parameters.len() == right.parameters.len() =>
        {
            let parameters = left
                .parameters
                .iter()
                .zip(&right.parameters)
                .map(|(left, right)| shared_part(left, right));
            Type::function(parameters, shared_part(&left.result, &right.result))
        }
        _ => Type::Unknown,
    }
}

/// The candidates to show for a call that fits none, the closest first. Hidden ones are left out if others exist.
pub fn closest_signatures<'a>(
    candidates: &'a [Function],
    arguments: &[Argument],
) -> Vec<&'a Function> {
    let all_hidden = candidates.iter().all(|function| function.hidden);
    let mut closest: Vec<_> = candidates
        .iter()
        .filter(|function| all_hidden || !function.hidden)
        .collect();
    closest.sort_by_cached_key(|function| {
        let signature = &function.signature;
        let count_gap = if signature.accepts_count(arguments.len()) {
            0
        } else {
            signature.parameters.len().abs_diff(arguments.len())
        };
        let patterns = (0..)
            .map_while(|index| signature.parameter(index))
            .map(|parameter| &parameter.pattern);
        let likeness: usize = patterns
            .zip(arguments)
            .map(|(pattern, argument)| likeness(pattern, argument))
            .sum();
        (count_gap, Reverse(likeness))
    });
    closest
}

/// 3 if the argument is what the pattern asks for, 2 if it coerces to that, else 0.
fn likeness(pattern: &Pattern, argument: &Argument) -> usize {
    let Argument::Value(ty) = argument else {
        return if matches!(pattern, Pattern::Function(..)) {
            3
        } else {
            0
        };
    };
    let widest = match pattern {
        Pattern::Sized(family, _) => family.widest(),
        _ => pattern.instantiate(&Default::default()).unwrap_or_default(),
    };
    match can_coerce(ty, &widest) {
        true if ty.base_name() == widest.base_name() => 3,
        true => 2,
        false => 0,
    }
}
