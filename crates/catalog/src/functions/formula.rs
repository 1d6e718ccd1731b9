//! Arithmetic on lengths and precisions: `u = min(38, p + 1)`.

use super::pattern::SizeValue;
use crate::{TypeError, types::text::Reader};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Number(u32),
    Variable(usize),
    Binary(Operation, Box<[Formula; 2]>),
    /// The second if the first is not zero, else the third.
    If(Box<[Formula; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Greater,
    Min,
    Max,
}

/// From the loosest binding to the tightest.
const LEVELS: [&[(&str, Operation)]; 3] = [
    &[(">", Operation::Greater)],
    &[("+", Operation::Add), ("-", Operation::Subtract)],
    &[("*", Operation::Multiply), ("/", Operation::Divide)],
];

/// Gives the slot of the variable with a name.
type Slots<'a> = dyn FnMut(&str) -> Result<usize, TypeError> + 'a;

impl Formula {
    /// `None` if it needs a size that is not known.
    pub fn evaluate(&self, sizes: &[SizeValue]) -> Option<i128> {
        match self {
            Formula::Number(value) => Some((*value).into()),
            Formula::Variable(slot) => match sizes[*slot] {
                SizeValue::Known(value) => Some(value.into()),
                SizeValue::Unbound | SizeValue::Unknown => None,
            },
            Formula::If(parts) => {
                parts[if parts[0].evaluate(sizes)? != 0 { 1 } else { 2 }].evaluate(sizes)
            }
            Formula::Binary(operation, operands) => {
                let left = operands[0].evaluate(sizes)?;
                let right = operands[1].evaluate(sizes)?;
                match operation {
                    Operation::Add => left.checked_add(right),
                    Operation::Subtract => left.checked_sub(right),
                    Operation::Multiply => left.checked_mul(right),
                    Operation::Divide => left.checked_div(right),
                    Operation::Greater => Some((left > right).into()),
                    Operation::Min => Some(left.min(right)),
                    Operation::Max => Some(left.max(right)),
                }
            }
        }
    }

    pub fn read(reader: &mut Reader, slots: &mut Slots) -> Result<Formula, TypeError> {
        reader.nested(|reader| read_level(reader, slots, 0))
    }
}

fn read_level(reader: &mut Reader, slots: &mut Slots, level: usize) -> Result<Formula, TypeError> {
    let Some(operations) = LEVELS.get(level) else {
        return read_operand(reader, slots);
    };
    let mut left = read_level(reader, slots, level + 1)?;
    while let Some((_, operation)) = operations.iter().find(|(symbol, _)| reader.eat(symbol)) {
        left = Formula::Binary(
            *operation,
            Box::new([left, read_level(reader, slots, level + 1)?]),
        );
    }
    Ok(left)
}

fn read_operand(reader: &mut Reader, slots: &mut Slots) -> Result<Formula, TypeError> {
    if reader.eat("(") {
        let inner = Formula::read(reader, slots)?;
        reader.expect(")")?;
        return Ok(inner);
    }
    Ok(match reader.word("a number or a variable")? {
        "min" => Formula::Binary(Operation::Min, read_arguments(reader, slots)?),
        "max" => Formula::Binary(Operation::Max, read_arguments(reader, slots)?),
        "if" => Formula::If(read_arguments(reader, slots)?),
        word => match word.parse() {
            Ok(number) => Formula::Number(number),
            Err(_) => Formula::Variable(slots(word)?),
        },
    })
}

fn read_arguments<const N: usize>(
    reader: &mut Reader,
    slots: &mut Slots,
) -> Result<Box<[Formula; N]>, TypeError> {
    let mut arguments = Box::new([const { Formula::Number(0) }; N]);
    for (index, argument) in arguments.iter_mut().enumerate() {
        reader.expect(if index == 0 { "(" } else { "," })?;
        *argument = Formula::read(reader, slots)?;
    }
    reader.expect(")")?;
    Ok(arguments)
}
