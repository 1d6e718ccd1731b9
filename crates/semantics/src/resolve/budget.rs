//! Bounds the time and the memory that one statement may take, and says so when a bound is met.

use catalog::Type;

use super::Resolver;
use crate::tree::{Span, with_stack};
use crate::{Diagnostic, LIMIT_REACHED, Severity};

const MAX_EXPRESSIONS: usize = 2_000_000;
/// Each read of a table or a CTE brings all its columns.
const MAX_COLUMNS: usize = 1_000_000;
/// A lambda is resolved once for each type that its parameters may have, which nesting multiplies.
const BASE_STEPS: usize = 200_000;
const STEPS_PER_BYTE: usize = 8;
/// `ROW(r, r)` doubles a type, and a chain of CTEs can do that again and again.
const MAX_TYPE_PARTS: usize = 100_000;

/// The bound that a statement has met.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Expressions,
    Columns,
    Steps,
    TypeParts,
}

impl Limit {
    pub fn warning(self, span: Span) -> Diagnostic {
        let cause = match self {
            Limit::Expressions => "it has more than 2,000,000 expressions",
            Limit::Columns => "its tables and queries have more than 1,000,000 columns in all",
            Limit::Steps => "its nested lambdas can be typed in too many ways",
            Limit::TypeParts => "it makes a type of more than 100,000 parts",
        };
        let message = format!("this statement was not checked, as {cause}");
        Diagnostic::new(LIMIT_REACHED, Severity::Warning, span, message)
    }
}

impl Resolver<'_> {
    /// Once it is, the rest of the statement is taken as unknown.
    #[inline]
    pub(super) fn is_past_limit(&mut self) -> bool {
        if self.tree.exprs.len() > MAX_EXPRESSIONS {
            self.limit.get_or_insert(Limit::Expressions);
        } else if self.tree.columns.len() > MAX_COLUMNS {
            self.limit.get_or_insert(Limit::Columns);
        } else if self.steps > BASE_STEPS + STEPS_PER_BYTE * self.text.len() {
            self.limit.get_or_insert(Limit::Steps);
        }
        self.limit.is_some()
    }

    /// A type that an expression has made, unless it is too large to work with.
    pub(super) fn bounded(&mut self, ty: Type) -> Type {
        let mut parts_left = MAX_TYPE_PARTS;
        if fits(&ty, &mut parts_left) {
            return ty;
        }
        self.limit.get_or_insert(Limit::TypeParts);
        Type::Unknown
    }
}

fn fits(mut ty: &Type, parts_left: &mut usize) -> bool {
    while let Type::Array(element) = ty {
        ty = element;
    }
    let Some(left) = parts_left.checked_sub(1) else {
        return false;
    };
    *parts_left = left;
    match ty {
        Type::Map(key, value) => with_stack(|| fits(key, parts_left) && fits(value, parts_left)),
        Type::Row(fields) => with_stack(|| fields.iter().all(|it| fits(&it.ty, parts_left))),
        _ => true,
    }
}
