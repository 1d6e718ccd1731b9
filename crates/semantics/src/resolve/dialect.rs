//! Where another engine departs from Trino, or may. Only Trino and Presto can be asked.

use super::unknown_function::UNKNOWN_FUNCTION;
use catalog::{Binding, Dialect, OpaqueType, Type};
use syntax::ast;

use super::Resolver;
use crate::ErrorCode::{self, *};
use crate::tree::ExprId;

/// Errors of names, scopes and grouping, which every engine of this family has had from the start. The others mark
/// limits that a release or a vendor may have lifted.
const SHARED_ERRORS: [ErrorCode; 24] = [
    AmbiguousName,
    CatalogNotFound,
    ColumnAlreadyExists,
    ColumnNotFound,
    ColumnTypeUnknown,
    DuplicateColumnName,
    DuplicateNamedQuery,
    DuplicateWindowName,
    ExpressionNotAggregate,
    ExpressionNotInDistinct,
    ExpressionNotScalar,
    InvalidColumnReference,
    InvalidLiteral,
    MismatchedColumnAliases,
    MissingColumnAliases,
    MissingColumnName,
    MissingGroupBy,
    MissingOver,
    NestedAggregation,
    NestedWindow,
    SchemaNotFound,
    TableAlreadyExists,
    TableNotFound,
    TypeMismatch,
];

/// Whether the engines have given a type other operators or functions.
fn varies(ty: &Type) -> bool {
    use OpaqueType::{CodePoints, Int256, JoniRegExp, JsonPath, LikePattern, Uint256};
    match ty {
        Type::Opaque(opaque) => !matches!(
            opaque,
            CodePoints | JoniRegExp | JsonPath | LikePattern | Uint256 | Int256
        ),
        _ => matches!(
            ty,
            Type::Char(_) | Type::Time { .. } | Type::Uuid | Type::IpAddress | Type::Variant
        ),
    }
}

impl Resolver<'_> {
    pub(super) fn dialect(&self) -> Dialect {
        self.schemas.settings().dialect
    }

    /// Athena and Presto come from older releases, and keep some of their habits.
    pub(super) fn is_legacy(&self) -> bool {
        matches!(self.dialect(), Dialect::Athena | Dialect::Presto)
    }

    pub(super) fn drop_errors_of_trino_alone(&mut self) {
        if self.dialect() == Dialect::Trino || self.diagnostics.is_empty() {
            return;
        }
        let trusts_types = !self.tree.exprs.iter().any(|expr| varies(&expr.ty));
        // Presto's functions are known from the engine itself.
        let knows_functions = self.release() == catalog::Release::Presto;
        self.diagnostics.retain(|diagnostic| {
            diagnostic.code == UNKNOWN_FUNCTION
                || knows_functions
                    && [FunctionNotFound, FunctionNotWindow]
                        .map(ErrorCode::name)
                        .contains(&diagnostic.code)
                || SHARED_ERRORS.iter().any(|code| {
                    code.name() == diagnostic.code && (*code != TypeMismatch || trusts_types)
                })
        });
    }

    /// Dune casts bytes to and from more types.
    pub(super) fn may_cast(&self, from: &Type, to: &Type) -> bool {
        catalog::can_cast(from, to)
            || self.dialect() == Dialect::Dune && [from, to].into_iter().any(holds_bytes)
    }

    /// Whether Trino's signature takes a 256-bit integer as a double, where Dune may have one that keeps it.
    pub(super) fn loses_width(&self, binding: &Binding, operands: &[ExprId]) -> bool {
        let is_cast = |(operand, ty): (&ExprId, &Type)| {
            *ty == Type::Double && self.ty(self.tree.written(*operand)).is_wide_integer()
        };
        self.dialect() == Dialect::Dune
            && operands.iter().zip(binding.parameters.iter()).any(is_cast)
    }

    /// Whether `UNNEST` keeps each row of an array as one column. `None` if the alias does not show it.
    pub(super) fn keeps_rows(&self, node: &ast::Unnest, collections: &[ExprId]) -> Option<bool> {
        if !self.is_legacy() {
            return Some(false);
        }
        let named = node.alias()?.columns()?.names().count();
        let widths = collections.iter().map(|it| match self.ty(*it) {
            Type::Array(element) => match &**element {
                Type::Row(fields) if fields.len() == 1 => None,
                _ => Some(1),
            },
            Type::Map(..) => Some(2),
            _ => None,
        });
        Some(
            named
                == widths.sum::<Option<usize>>()? + usize::from(node.ordinality_token().is_some()),
        )
    }
}

fn holds_bytes(ty: &Type) -> bool {
    match ty {
        Type::Array(element) => holds_bytes(element),
        Type::Map(key, value) => holds_bytes(key) || holds_bytes(value),
        Type::Row(fields) => fields.iter().any(|field| holds_bytes(&field.ty)),
        _ => *ty == Type::Varbinary,
    }
}
