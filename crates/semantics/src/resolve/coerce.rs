//! Implicit casts, and the errors where none fits.

use catalog::{Operator, Type, can_coerce, common_supertype};
use syntax::TextEdit;
use syntax::ast::{self, AstNode};

use super::{Cx, Resolver};
use crate::tree::{CastKind, ExprId, ExprKind, Literal, Span};
use crate::{Diagnostic, ErrorCode, Fix, Safety};

impl Resolver<'_> {
    /// Wraps an expression that is known to fit in an implicit cast, if it needs one.
    pub(super) fn coerce(&mut self, expr: ExprId, to: &Type) -> ExprId {
        let from = self.ty(expr);
        if from == to || !from.is_known() || !to.is_known() {
            return expr;
        }
        self.add_expr(
            ExprKind::Cast(CastKind::Implicit),
            [expr],
            to.clone(),
            self.tree[expr].span,
        )
    }

    pub(super) fn expect(&mut self, expr: ExprId, expected: &Type, role: &str) -> ExprId {
        if self.ty(expr) == expected {
            return expr;
        } else if can_coerce(self.ty(expr), expected) {
            return self.coerce(expr, expected);
        }
        let message = format!(
            "{role} must be of type {expected}, and this is of type {}",
            self.ty(expr)
        );
        let mut error = Diagnostic::error(ErrorCode::TypeMismatch, self.tree[expr].span, message);
        error.fixes.extend(self.literal_fix(&[expr], expected));
        self.report(error);
        expr
    }

    pub(super) fn condition(
        &mut self,
        node: Option<ast::Expr>,
        parent: &impl AstNode,
        role: &str,
        cx: Cx<'_>,
    ) -> ExprId {
        let condition = self.operand(node, parent, cx);
        self.expect(condition, &Type::Boolean, role)
    }

    /// Brings expressions to one type. It is unknown if they have none in common.
    pub(super) fn unify(&mut self, exprs: &mut [ExprId], what: &str) -> Type {
        let mut common = Type::Null;
        let mut has_unknown = false;
        for (index, &expr) in exprs.iter().enumerate() {
            match self.ty(expr) {
                ty if *ty == common => {}
                Type::Unknown => has_unknown = true,
                ty => match common_supertype(&common, ty) {
                    Some(wider) => common = wider,
                    None => {
                        let message =
                            format!("{what} must have one type, but {common} and {ty} do not mix");
                        let earlier = exprs[..index]
                            .iter()
                            .find(|it| common_supertype(self.ty(**it), ty).is_none());
                        let fix = self
                            .literal_fix(exprs, &common)
                            .or_else(|| self.literal_fix(exprs, ty));
                        let mut error = Diagnostic::error(
                            ErrorCode::TypeMismatch,
                            self.tree[expr].span,
                            message,
                        );
                        earlier
                            .into_iter()
                            .for_each(|earlier| self.label_type(&mut error, *earlier));
                        error.fixes.extend(fix);
                        self.report(error);
                        return Type::Unknown;
                    }
                },
            }
        }
        // Nothing is wider than a boolean.
        if has_unknown && common != Type::Boolean {
            return Type::Unknown;
        }
        if let Type::Varchar(length) = common
            && exprs.iter().any(|it| matches!(self.ty(*it), Type::Char(_)))
            && self.release().still_has("`varchar` converted to `char`")
        {
            common = Type::Char(length.unwrap_or(u32::MAX).min(catalog::MAX_CHAR_LENGTH));
        }
        exprs
            .iter_mut()
            .for_each(|expr| *expr = self.coerce(*expr, &common));
        common
    }

    pub(super) fn operator(
        &mut self,
        operator: Operator,
        kind: ExprKind,
        operands: &[ExprId],
        whole: Span,
    ) -> ExprId {
        let is_comparison = matches!(kind, ExprKind::Compare(_));
        if is_comparison
            && self.ty(operands[0]) == self.ty(operands[1])
            && self.ty(operands[0]).is_orderable()
        {
            return self.add_expr(kind, [operands[0], operands[1]], Type::Boolean, whole);
        }
        let types: smallvec::SmallVec<[Type; 2]> = operands
            .iter()
            .map(|operand| self.ty(*operand).clone())
            .collect();
        // Dune's 256-bit integers have arithmetic of their own.
        if matches!(kind, ExprKind::Arithmetic(_) | ExprKind::Negate)
            && types.iter().any(Type::is_wide_integer)
            && let Some(ty) = common_supertype(&types[0], &types[types.len() - 1])
        {
            let operands: crate::tree::Operands = operands
                .iter()
                .map(|operand| self.coerce(*operand, &ty))
                .collect();
            return self.add_expr(kind, operands, ty, whole);
        }
        // Only the arithmetic of decimals has changed, and the latest operators resolve faster.
        let outcome = match types.iter().any(|ty| matches!(ty, Type::Decimal { .. })) {
            true => {
                catalog::resolve_types(self.release().functions(operator.function_name()), &types)
            }
            false => catalog::resolve_operator(operator, &types),
        };
        match outcome {
            Ok(binding) => {
                let operands: crate::tree::Operands = operands
                    .iter()
                    .zip(&*binding.parameters)
                    .map(|(operand, ty)| self.coerce(*operand, ty))
                    .collect();
                self.add_expr(kind, operands, binding.result, whole)
            }
            Err(cause) => {
                let error = self.operator_error(&kind, operands, cause, whole);
                self.report(error);
                self.add_expr(
                    kind,
                    operands.iter().copied(),
                    if is_comparison {
                        Type::Boolean
                    } else {
                        Type::Unknown
                    },
                    whole,
                )
            }
        }
    }

    fn operator_error(
        &self,
        kind: &ExprKind,
        operands: &[ExprId],
        cause: catalog::ResolveError,
        whole: Span,
    ) -> Diagnostic {
        let types: Vec<&Type> = operands.iter().map(|operand| self.ty(*operand)).collect();
        let message = match (kind, &types[..]) {
            (ExprKind::Compare(comparison), [left, right]) if left == right => {
                format!(
                    "`{}` does not apply to values of type {left}",
                    comparison.symbol()
                )
            }
            (ExprKind::Compare(_), [left, right]) => {
                format!("{left} cannot be compared with {right}")
            }
            (ExprKind::Arithmetic(operator), [Type::Unknown, known] | [known, Type::Unknown]) => {
                format!("`{}` does not apply to {known}", operator.symbol())
            }
            (ExprKind::Arithmetic(operator), [left, right]) => {
                format!("there is no {left} {} {right}", operator.symbol())
            }
            (_, [base, index]) => format!("{base} takes no subscript of type {index}"),
            _ => format!("{} cannot be negated", types[0]),
        };
        let mut error = match cause {
            catalog::ResolveError::Ambiguous(_) => Diagnostic::error(
                ErrorCode::AmbiguousFunctionCall,
                whole,
                "more than one operator fits: cast the NULL to a type",
            ),
            catalog::ResolveError::Invalid { code, message } => Diagnostic::error(
                ErrorCode::named(code, ErrorCode::TypeMismatch),
                whole,
                message,
            ),
            _ => Diagnostic::error(ErrorCode::TypeMismatch, whole, message),
        };
        operands
            .iter()
            .for_each(|operand| self.label_type(&mut error, *operand));
        match (kind, &types[..]) {
            (ExprKind::Compare(_), _) => error
                .fixes
                .extend(types.iter().find_map(|ty| self.literal_fix(operands, ty))),
            (ExprKind::Arithmetic(_), [Type::Date | Type::Timestamp { .. }, amount])
                if amount.is_integral() =>
            {
                error.help(
                    "move a date with an interval, as in `+ INTERVAL '1' DAY`, or with `date_add`",
                );
            }
            (ExprKind::Arithmetic(crate::tree::Arithmetic::Add), [left, right])
                if left.is_text() && right.is_text() =>
            {
                error.help("text is joined with `||`");
            }
            _ => {}
        }
        error
    }

    pub(super) fn label_type(&self, error: &mut Diagnostic, expr: ExprId) {
        if self.ty(expr).is_known() {
            error.related(self.tree[expr].span, self.ty(expr).to_string());
        }
    }

    /// Turns the strings among `exprs` into the dates or numbers that they spell, if all of them do.
    pub(super) fn literal_fix(&self, exprs: &[ExprId], target: &Type) -> Option<Fix> {
        let keywords: &[&str] = match target {
            Type::Date | Type::Timestamp { .. } => &["DATE", "TIMESTAMP"],
            Type::Time { .. } => &["TIME"],
            Type::Uuid => &["UUID"],
            Type::IpAddress => &["IPADDRESS"],
            _ if target.is_numeric() => &[],
            _ => return None,
        };
        let mut edits = Vec::new();
        let mut title = "Remove the quotes".to_owned();
        for expr in exprs.iter().map(|expr| &self.tree[*expr]) {
            let ExprKind::Literal(Literal::String(text)) = &expr.kind else {
                continue;
            };
            edits.push(if keywords.is_empty() {
                let is_number = text.starts_with(|c: char| c.is_ascii_digit())
                    && catalog::literal::number(text).is_ok();
                TextEdit {
                    range: expr.span,
                    text: is_number.then(|| text.to_string())?,
                }
            } else {
                let keyword = keywords
                    .iter()
                    .find(|keyword| catalog::literal::typed(keyword, text).is_ok())?;
                title = format!("Make it a {keyword} literal");
                // The space keeps the keyword apart from a word that touches the quote.
                let space = if self.follows_word(expr.span) {
                    " "
                } else {
                    ""
                };
                TextEdit {
                    range: Span::empty(expr.span.start()),
                    text: format!("{space}{keyword} "),
                }
            });
        }
        (!edits.is_empty()).then_some(Fix {
            title,
            safety: Safety::Unsafe,
            edits,
        })
    }

    fn follows_word(&self, span: Span) -> bool {
        let before = self.root.token_at_offset(span.start()).left_biased();
        before.is_some_and(|token| token.kind().is_keyword())
    }

    /// Reports a value that cannot be tested for equality, or with `needs_order` cannot be sorted.
    pub(super) fn require_comparable(
        &mut self,
        ty: &Type,
        needs_order: bool,
        place: &str,
        span: Span,
    ) {
        if !ty.is_comparable() || (needs_order && !ty.is_orderable()) {
            let lack = if needs_order {
                "have no order"
            } else {
                "cannot be compared"
            };
            self.error(
                ErrorCode::TypeMismatch,
                span,
                format!("values of type {ty} {lack}, which {place} needs"),
            );
        }
    }

    pub(super) fn require_comparable_expr(&mut self, expr: ExprId, needs_order: bool, place: &str) {
        self.require_comparable(
            &self.ty(expr).clone(),
            needs_order,
            place,
            self.tree[expr].span,
        );
    }
}
