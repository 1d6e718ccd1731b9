//! Reading a signature from text.

use std::str::FromStr;

use super::{
    Function, FunctionKind, Parameter, Signature,
    formula::Formula,
    pattern::{Assignment, Family, MAX_VARIABLES, Pattern, Size, Variable},
    signature::Requirement,
};
use crate::{
    Name, Type, TypeError, TypeErrorKind,
    types::text::{Reader, Written},
};

const MAX_SIGNATURE_BYTES: usize = 4096;

/// `name([parameter] type, …[...]) -> type [where clause, …] [; flag …]`
///
/// A capital with any digits after it (`T`, `K1`) is a type variable, a name in place of a length or precision is a
/// size variable, and `?` is any type. A clause is `T: comparable`, `T: orderable`, `T: row` or `u = x + y`. The flags
/// are `aggregate`, `window`, `volatile` and `hidden`. Nothing is assumed about what the function does with NULL.
impl FromStr for Function {
    type Err = TypeError;

    fn from_str(text: &str) -> Result<Function, TypeError> {
        let mut function = parse(text)?;
        function.traits = 0;
        function.may_return_null = true;
        function
            .signature
            .parameters
            .iter_mut()
            .for_each(|parameter| parameter.accepts_null = true);
        Ok(function)
    }
}

/// Also reads each [`Trait`](super::Trait), and the flags `nullable` and `accepts_null(position, …)`, without which NULL comes only from NULL.
pub(super) fn parse(text: &str) -> Result<Function, TypeError> {
    if text.len() > MAX_SIGNATURE_BYTES {
        return Err(malformed(format!(
            "a signature is at most {MAX_SIGNATURE_BYTES} bytes long"
        )));
    }
    let (name, rest) = text
        .split_once('(')
        .filter(|(name, _)| name.split_whitespace().count() == 1)
        .ok_or_else(|| {
            malformed("a signature looks like `name(varchar, bigint) -> double`".into())
        })?;
    let mut reader = Reader::new(rest);
    let mut function = Function {
        name: name.trim().to_lowercase().into(),
        kind: FunctionKind::Scalar,
        signature: read_signature(&mut reader)?,
        deterministic: true,
        hidden: false,
        may_return_null: false,
        traits: 0,
        listed_as: None,
    };
    if reader.eat(";") {
        while reader.finish().is_err() {
            read_flag(&mut reader, &mut function)?;
        }
    }
    reader.finish()?;
    Ok(function)
}

fn read_signature(reader: &mut Reader) -> Result<Signature, TypeError> {
    let mut variables = Variables::default();
    let mut parameters = Vec::new();
    let mut variadic = false;
    if !reader.eat(")") {
        while parameters.is_empty() || reader.eat(",") {
            let written = reader.labelled_type()?;
            parameters.push(Parameter {
                pattern: variables.pattern(&written)?,
                name: written.label,
                accepts_null: false,
            });
        }
        variadic = reader.eat("...");
        reader.expect(")")?;
    }
    let given_types = variables.types.len();
    let given_sizes = variables.sizes.len();
    reader.expect("->")?;
    let result = variables.pattern(&reader.written_type()?)?;
    let mut type_variables = vec![Requirement::Any; variables.types.len()];
    let mut size_variables = vec![None; variables.sizes.len()];
    let mut more = reader.eat_words("where");
    while more {
        let name = reader.word("a variable")?;
        if reader.eat(":") {
            type_variables[slot_of(&variables.types, name)?] = read_requirement(reader)?;
        } else {
            reader.expect("=")?;
            let formula = Formula::read(reader, &mut |name| slot_of(&variables.sizes, name))?;
            size_variables[slot_of(&variables.sizes, name)?] = Some(formula);
        }
        more = reader.eat(",");
    }
    let free_size = variables
        .sizes
        .iter()
        .zip(&size_variables)
        .skip(given_sizes)
        .find(|(_, formula)| formula.is_none());
    if let Some(name) = variables
        .types
        .get(given_types)
        .or(free_size.map(|(name, _)| name))
    {
        return Err(malformed(format!(
            "the result uses `{name}`, which no parameter gives"
        )));
    }
    Ok(Signature {
        parameters,
        variadic,
        result,
        type_variables,
        size_variables,
    })
}

fn read_requirement(reader: &mut Reader) -> Result<Requirement, TypeError> {
    use Requirement::*;
    [
        ("comparable", Comparable),
        ("orderable", Orderable),
        ("row", Row),
        ("printable", Printable),
    ]
    .into_iter()
    .find_map(|(word, requirement)| reader.eat_words(word).then_some(requirement))
    .ok_or_else(|| reader.expected("`comparable`, `orderable` or `row`"))
}

fn read_flag(reader: &mut Reader, function: &mut Function) -> Result<(), TypeError> {
    match reader.word("a flag")? {
        "aggregate" => function.kind = FunctionKind::Aggregate,
        "window" => function.kind = FunctionKind::Window,
        "volatile" => function.deterministic = false,
        "hidden" => function.hidden = true,
        "nullable" => function.may_return_null = true,
        flag if let Some(found) = super::Trait::from_flag(flag) => function.traits |= found.bit(),
        "accepts_null" => {
            while reader.eat("(") || reader.eat(",") {
                let index = reader
                    .word("a position")?
                    .parse::<usize>()
                    .ok()
                    .and_then(|position| position.checked_sub(1));
                let parameter =
                    index.and_then(|index| function.signature.parameters.get_mut(index));
                parameter
                    .ok_or_else(|| {
                        malformed("`accepts_null` lists positions of parameters".into())
                    })?
                    .accepts_null = true;
            }
            reader.expect(")")?;
        }
        flag => {
            return Err(malformed(format!(
                "`{flag}` is not `aggregate`, `window`, `volatile` or `hidden`"
            )));
        }
    }
    Ok(())
}

/// The names of a signature's variables, by slot.
#[derive(Default)]
struct Variables {
    types: Vec<Name>,
    sizes: Vec<Name>,
}

impl Variables {
    fn pattern(&mut self, written: &Written) -> Result<Pattern, TypeError> {
        let name = written.name.to_ascii_lowercase();
        let pattern = match (name.as_str(), written.parameters.as_slice()) {
            (_, []) if is_type_variable(&written.name) => {
                Pattern::Variable(declare(&mut self.types, &written.name)?)
            }
            (_, []) => Pattern::Exact(written.to_type()?),
            ("array", [element]) => Pattern::Array(self.pattern(element)?.into()),
            ("qdigest", [value]) => Pattern::QDigest(self.pattern(value)?.into()),
            ("map", [key, value]) => {
                Pattern::Map(self.pattern(key)?.into(), self.pattern(value)?.into())
            }
            ("row", fields) => {
                let fields = fields
                    .iter()
                    .map(|field| Ok((field.label.clone(), self.pattern(field)?)));
                Pattern::Row(fields.collect::<Result<_, _>>()?)
            }
            ("function", [parameters @ .., result]) => {
                let parameters = parameters
                    .iter()
                    .map(|parameter| self.pattern(parameter))
                    .collect::<Result<_, _>>()?;
                return Ok(Pattern::Function(parameters, self.pattern(result)?.into()));
            }
            (_, sizes) => match Type::from_name(&name, &[])
                .ok()
                .as_ref()
                .and_then(Family::of)
            {
                Some((family, _)) if sizes.len() == 1 + usize::from(family == Family::Decimal) => {
                    Pattern::Sized(
                        family,
                        sizes
                            .iter()
                            .map(|size| self.size(&size.name))
                            .collect::<Result<_, _>>()?,
                    )
                }
                _ => Pattern::Exact(written.to_type()?),
            },
        };
        let nothing = Assignment::default();
        Ok(if pattern.is_assigned(&nothing) {
            Pattern::Exact(pattern.instantiate(&nothing)?)
        } else {
            pattern
        })
    }

    fn size(&mut self, word: &Name) -> Result<Size, TypeError> {
        match word.parse() {
            Ok(value) => Ok(Size::Fixed(value)),
            Err(_) => declare(&mut self.sizes, word).map(Size::Variable),
        }
    }
}

fn is_type_variable(name: &str) -> bool {
    name.strip_prefix(|c: char| c.is_ascii_uppercase())
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
}

fn declare(names: &mut Vec<Name>, name: &Name) -> Result<Variable, TypeError> {
    if !names.contains(name) {
        if names.len() == MAX_VARIABLES {
            return Err(malformed(format!(
                "a signature has at most {MAX_VARIABLES} variables of one kind"
            )));
        }
        names.push(name.clone());
    }
    Ok(Variable {
        name: name.clone(),
        slot: slot_of(names, name)?,
    })
}

fn slot_of(names: &[Name], name: &str) -> Result<usize, TypeError> {
    names
        .iter()
        .position(|known| known == name)
        .ok_or_else(|| malformed(format!("the signature has no variable `{name}`")))
}

fn malformed(message: String) -> TypeError {
    TypeError::new(TypeErrorKind::Syntax, message)
}
