//! Adds nodes to the tree.

use std::hash::{Hash, Hasher};

use catalog::{Name, Type};
use rustc_hash::FxHasher;
use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, SyntaxKind, SyntaxNode};

use super::{Cx, Rel, Resolver};
use crate::tree::*;

impl Resolver<'_> {
    pub(super) fn add_expr(
        &mut self,
        kind: ExprKind,
        operands: impl IntoIterator<Item = ExprId>,
        ty: Type,
        span: Span,
    ) -> ExprId {
        let mut listed = Operands::new();
        for operand in operands {
            listed.push(operand);
        }
        self.add_listed(kind, listed, ty, span)
    }

    /// It is not generic, so that its many callers share one copy of the code.
    fn add_listed(&mut self, kind: ExprKind, operands: Operands, ty: Type, span: Span) -> ExprId {
        let is_nullable = self.is_nullable(&kind, &operands);
        let ty = match kind {
            ExprKind::Row | ExprKind::Call(_) => self.bounded(ty),
            _ => ty,
        };
        self.tree.add(Expr {
            kind,
            operands,
            ty,
            is_nullable,
            span,
        })
    }

    pub(super) fn unknown_expr(
        &mut self,
        operands: impl IntoIterator<Item = ExprId>,
        span: Span,
    ) -> ExprId {
        self.add_expr(ExprKind::Unknown, operands, Type::Unknown, span)
    }

    pub(super) fn column_expr(&mut self, column: ColumnId, is_padded: bool, span: Span) -> ExprId {
        let Column {
            ty, is_nullable, ..
        } = &self.tree[column];
        let ty = ty.clone();
        let is_nullable = *is_nullable || is_padded;
        self.tree.add(Expr {
            kind: ExprKind::Column(column),
            operands: Operands::new(),
            ty,
            is_nullable,
            span,
        })
    }

    pub(super) fn set_nullable(&mut self, expr: ExprId, is_nullable: bool) -> ExprId {
        self.tree.exprs[expr.index()].is_nullable = is_nullable;
        expr
    }

    fn is_nullable(&self, kind: &ExprKind, operands: &[ExprId]) -> bool {
        use ExprKind::*;
        let nullable = |id: &ExprId| self.tree[*id].is_nullable;
        // A NULL inside a row, an array or a JSON value can come out of a comparison or a cast.
        let hides_nulls = |id: &ExprId| {
            matches!(
                self.ty(*id),
                Type::Unknown
                    | Type::Row(_)
                    | Type::Array(_)
                    | Type::Map(..)
                    | Type::Json
                    | Type::Variant
            )
        };
        let any_branch = |branches: &[ExprId]| {
            branches.len().is_multiple_of(2)
                || branches
                    .chunks(2)
                    .any(|branch| branch.last().is_some_and(nullable))
        };
        match kind {
            Literal(literal) => *literal == crate::tree::Literal::Null,
            IsNull { .. }
            | IsTruth { .. }
            | Compare(Comparison::Distinct | Comparison::NotDistinct) => false,
            Row | Array | Lambda(_) => false,
            Cast(CastKind::Implicit) | And | Or | Not | Like { .. } | Arithmetic(_) | Negate => {
                operands.iter().any(nullable)
            }
            Cast(CastKind::Explicit) | Compare(_) | Between { .. } | InList { .. } => {
                operands.iter().any(|id| nullable(id) || hides_nulls(id))
            }
            Coalesce => operands.iter().all(nullable),
            Case | If => any_branch(operands),
            SimpleCase => any_branch(&operands[1..]),
            Subquery(subquery) => {
                !matches!(subquery.kind, SubqueryKind::Exists | SubqueryKind::Unique)
            }
            Special(form) => {
                use crate::tree::Special::*;
                !matches!(
                    form,
                    CurrentDate
                        | CurrentTime
                        | CurrentTimestamp
                        | LocalTime
                        | LocalTimestamp
                        | CurrentUser
                        | Grouping
                )
            }
            Column(_)
            | Computed { .. }
            | Parameter
            | Cast(CastKind::Try)
            | Call(_)
            | NullIf
            | Try => true,
            Field(_) | UnknownField(_) | Subscript | Unknown => true,
        }
    }

    /// A column that holds an expression's value.
    pub(super) fn computed_column(
        &mut self,
        name: Option<Name>,
        value: ExprId,
        declaration: Option<Span>,
    ) -> ColumnId {
        let Expr {
            ty, is_nullable, ..
        } = &self.tree[value];
        let column = Column {
            name,
            ty: ty.clone(),
            is_nullable: *is_nullable,
            origin: Origin::Expr(value),
            declaration,
        };
        self.tree.add(column)
    }

    /// A new column with the values of another, under the same name or an alias.
    pub(super) fn copy_column(&mut self, of: ColumnId, alias: Option<&ast::Name>) -> ColumnId {
        let Column {
            name,
            ty,
            is_nullable,
            ..
        } = &self.tree[of];
        let name = alias.map(ast::Name::text).or_else(|| name.clone());
        let origin = Origin::Columns(smallvec::smallvec![of]);
        let declaration = alias.map(super::span);
        let column = Column {
            name,
            ty: ty.clone(),
            is_nullable: *is_nullable,
            origin,
            declaration,
        };
        self.tree.add(column)
    }

    pub(super) fn derived_column(
        &mut self,
        name: Option<Name>,
        ty: Type,
        from: Vec<ExprId>,
    ) -> ColumnId {
        self.tree.add(Column {
            name,
            ty,
            is_nullable: true,
            origin: Origin::Derived(from),
            declaration: None,
        })
    }

    /// A column of which only the name is known.
    pub(super) fn unknown_column(
        &mut self,
        name: Name,
        scan: Option<ScanId>,
        declaration: Option<Span>,
    ) -> ColumnId {
        let origin = Origin::Unknown(scan);
        self.tree.add(Column {
            name: Some(name),
            ty: Type::Unknown,
            is_nullable: true,
            origin,
            declaration,
        })
    }

    pub(super) fn variable(&mut self, name: &ast::Name, ty: Type) -> ColumnId {
        let declaration = Some(super::span(name));
        self.tree.add(Column {
            name: Some(name.text()),
            ty,
            is_nullable: true,
            origin: Origin::Variable,
            declaration,
        })
    }

    pub(super) fn add_scan(
        &mut self,
        kind: ScanKind,
        columns: Vec<ColumnId>,
        is_open: bool,
        span: Span,
    ) -> ScanId {
        self.tree.add(Scan {
            kind,
            columns,
            is_open,
            span,
        })
    }

    /// A scan that hands on the columns of `input`.
    pub(super) fn wrap_scan(&mut self, input: ScanId, kind: ScanKind, span: Span) -> ScanId {
        let Scan {
            columns, is_open, ..
        } = &self.tree[input];
        self.add_scan(kind, columns.clone(), *is_open, span)
    }

    pub(super) fn unknown_scan(&mut self, span: Span) -> ScanId {
        self.add_scan(ScanKind::Unknown, Vec::new(), true, span)
    }

    pub(super) fn add_source(
        &mut self,
        columns: &[ColumnId],
        is_open: bool,
        scan: Option<ScanId>,
    ) -> SourceId {
        let key = |column: ColumnId| {
            let name = self.tree[column].name.clone();
            name.map(syntax::into_lowercase).unwrap_or_default()
        };
        let fields = columns
            .iter()
            .map(|&column| Field {
                key: key(column),
                column,
                is_hidden: false,
            })
            .collect();
        self.tree.add(Source {
            qualifier: Default::default(),
            declaration: None,
            fields,
            is_open,
            is_padded: false,
            scan,
        })
    }

    /// A scan's columns under their own names, with no qualifier.
    pub(super) fn unqualified(&mut self, scan: ScanId) -> Rel {
        let Scan {
            columns, is_open, ..
        } = &self.tree[scan];
        let source = self.add_source(&columns.clone(), *is_open, Some(scan));
        Rel {
            scan,
            sources: vec![source],
        }
    }

    pub(super) fn source_mut(&mut self, source: SourceId) -> &mut Source {
        self.names.forget(source);
        &mut self.tree.sources[source.index()]
    }

    /// The context in which these sources are the first place to look for a name.
    pub(super) fn enter<'a>(&mut self, cx: Cx<'a>, sources: &[SourceId], span: Span) -> Cx<'a> {
        cx.within(self.tree.add(Scope {
            sources: sources.to_vec(),
            parent: cx.scope,
            span,
        }))
    }

    /// The context for a query nested in another.
    pub(super) fn nested<'a>(&self, cx: Cx<'_>) -> Cx<'a> {
        let first_local_scope = self.tree.scopes.len() as u32;
        Cx {
            scope: cx.scope,
            first_local_scope,
            refuses_outer_columns: cx.refuses_outer_columns,
            ..Cx::default()
        }
    }
}

/// Hashes a node's tokens, without layout or the case of names. With `skips_columns`, also without column references.
pub(super) fn spelling(node: &SyntaxNode, skips_columns: bool) -> Spelling {
    let mut hasher = FxHasher::default();
    let mut skipped_until = node.text_range().start();
    for element in node.descendants_with_tokens().skip(1) {
        if skips_columns && element.text_range().end() <= skipped_until {
            continue;
        }
        match element {
            NodeOrToken::Node(inner) if skips_columns && is_dotted_name(&inner) => {
                skipped_until = inner.text_range().end();
            }
            NodeOrToken::Node(_) => {}
            NodeOrToken::Token(token) => match token.kind() {
                kind if kind.is_trivia() => {}
                kind if kind.is_keyword() => kind.hash(&mut hasher),
                SyntaxKind::IDENT => syntax::lowercase(token.text()).hash(&mut hasher),
                _ => token.text().hash(&mut hasher),
            },
        }
    }
    Spelling(hasher.finish())
}

fn is_dotted_name(node: &SyntaxNode) -> bool {
    ast::Expr::cast(node.clone()).is_some_and(|expr| expr.name_parts().is_some())
}
