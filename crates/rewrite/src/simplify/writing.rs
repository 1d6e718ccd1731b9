//! Writes a simpler expression in the place of another.

use semantics::tree::{Comparison, ExprId, ExprKind, Literal};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};

use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};
use crate::{Editor, Fragment, KeywordCase, Precedence, expr_at, with_brackets};

const INTEGER_LIMIT: i64 = 1 << 31;

impl<'a> Simplifier<'a> {
    pub(super) fn editor(&self) -> Editor<'a> {
        Editor::new(self.root, self.text)
    }

    pub(super) fn node(&self, id: ExprId) -> Option<ast::Expr> {
        expr_at(self.root, self.tree[id].span)
    }

    /// An expression as it is written.
    pub(super) fn piece(&self, id: ExprId) -> Option<Fragment> {
        let piece = Fragment::expr(&self.node(id)?);
        // A grouping key must not melt into the terms around it.
        let is_key = matches!(self.tree[self.bare(id)].kind, ExprKind::Computed { .. });
        Some(if is_key {
            piece.at_least(Precedence::Not)
        } else {
            piece
        })
    }

    /// An expression as one side of a predicate.
    pub(super) fn side(&self, id: ExprId) -> Option<Fragment> {
        Some(self.piece(id)?.at_least(Precedence::Concat))
    }

    pub(super) fn keywords(&self, site: Site, keywords: &str) -> String {
        KeywordCase::of(
            self.node(site.id)
                .as_ref()
                .map_or(self.root, AstNode::syntax),
        )
        .apply(keywords)
    }

    pub(super) fn boolean(&self, site: Site, value: bool) -> Fragment {
        self.keywords(site, if value { "TRUE" } else { "FALSE" })
            .into()
    }

    /// `!=` for those who write it.
    pub(super) fn symbol(&self, comparison: Comparison) -> &'static str {
        if comparison == Comparison::NotEqual
            && *self.uses_bang.get_or_init(|| self.text.contains("!="))
        {
            "!="
        } else {
            comparison.symbol()
        }
    }

    pub(super) fn comparison(
        &self,
        site: Site,
        left: ExprId,
        comparison: Comparison,
        right: ExprId,
    ) -> Option<Fragment> {
        let operator = self.keywords(site, &format!(" {} ", self.symbol(comparison)));
        Some(
            self.side(left)?
                .then(operator)
                .then(self.side(right)?)
                .binding(Precedence::Predicate),
        )
    }

    /// `value = item` for one item, else `value IN (items…)`.
    pub(super) fn membership(
        &self,
        site: Site,
        value: ExprId,
        negated: bool,
        items: &[ExprId],
    ) -> Option<Fragment> {
        const MAX_LINE_LENGTH: usize = 80;
        if let [only] = items {
            return self.comparison(
                site,
                value,
                if negated {
                    Comparison::NotEqual
                } else {
                    Comparison::Equal
                },
                *only,
            );
        }
        let length: usize = items
            .iter()
            .map(|item| usize::from(self.tree[*item].span.len()) + 2)
            .sum();
        let gap = self.tree[items[0]].span.cover(self.tree[items[1]].span);
        let line_break = (length > MAX_LINE_LENGTH)
            .then(|| crate::layout::line_break(&self.text[gap]))
            .flatten();
        let separator = line_break.map_or(", ".to_owned(), |it| format!(",{it}    "));
        let items = items
            .iter()
            .map(|item| self.piece(*item))
            .collect::<Option<Vec<_>>>()?;
        let opening = self.keywords(site, if negated { " NOT IN (" } else { " IN (" });
        Some(
            self.side(value)?
                .then(opening)
                .then(Fragment::join(items, &separator))
                .then(")")
                .binding(Precedence::Predicate),
        )
    }

    pub(super) fn null_test(&self, site: Site, value: ExprId, negated: bool) -> Option<Fragment> {
        let test = self.keywords(site, if negated { " IS NOT NULL" } else { " IS NULL" });
        Some(self.side(value)?.then(test).binding(Precedence::Predicate))
    }

    pub(super) fn call(&self, site: Site, name: &str, arguments: &[ExprId]) -> Option<Fragment> {
        let arguments = arguments
            .iter()
            .map(|argument| self.piece(*argument))
            .collect::<Option<Vec<_>>>()?;
        Some(
            Fragment::from(self.keywords(site, name))
                .then("(")
                .then(Fragment::join(arguments, ", "))
                .then(")"),
        )
    }

    /// A part of the expression at `site`, if it has the type to stand for the whole.
    pub(super) fn stand_in(&self, site: Site, part: ExprId) -> Option<Fragment> {
        let whole = &self.tree[site.id].ty;
        let own = &self.tree[self.bare(part)].ty;
        let is_fit =
            whole == own && own.is_known() || site.usage != Usage::Value && !own.is_known();
        is_fit.then(|| self.piece(part))?
    }

    pub(super) fn replace(
        &self,
        site: Site,
        new: Fragment,
        kind: SimplificationKind,
        message: &'static str,
    ) -> Option<Simplification> {
        let old = self.node(site.id)?;
        let place = with_brackets(&old).parent()?;
        let kept = new.as_old().and_then(|range| expr_at(self.root, range));
        let is_name = matches!(
            kept,
            Some(ast::Expr::ColumnRef(_) | ast::Expr::Dereference(_))
        );
        let changes_meaning = match place.kind() {
            // A bare column gives its name to the output.
            SELECT_EXPR => is_name && place.children().all(|it| it.kind() != ALIAS),
            // A number is a position.
            SORT_ITEM | GROUPING_SET => {
                new.is_fresh() || matches!(kept, Some(ast::Expr::Literal(_)))
            }
            // A name before a dot may be a table's, and one before a bracket may start a path into JSON.
            DEREFERENCE | METHOD_CALL | SELECT_ALL | SUBSCRIPT => is_name,
            IN_LIST_EXPR => matches!(kept, Some(ast::Expr::SubqueryExpr(_))),
            // With its sign, this bigint is an integer.
            UNARY_EXPR => {
                self.number(site.id) == Some(INTEGER_LIMIT.into())
                    || self
                        .tree
                        .descendants(site.id)
                        .any(|(id, _)| self.literal(id) == Some(&Literal::Integer(INTEGER_LIMIT)))
            }
            _ => false,
        };
        // What one JSON function gives straight to another is read as JSON, and not as text.
        let is_json = |expr: &ast::Expr| {
            matches!(
                expr.syntax().kind(),
                JSON_QUERY_EXPR | JSON_OBJECT_EXPR | JSON_ARRAY_EXPR
            )
        };
        let is_in_special = site
            .parent
            .is_some_and(|parent| matches!(self.tree[parent].kind, ExprKind::Special(_)));
        if changes_meaning || is_in_special && kept.is_some_and(|it| is_json(&it.without_parens()))
        {
            return None;
        }
        let mut editor = self.editor();
        editor.replace_expr(&old, new);
        Some(self.finish(site, editor, kind, message))
    }

    pub(super) fn finish(
        &self,
        site: Site,
        editor: Editor<'_>,
        kind: SimplificationKind,
        message: &'static str,
    ) -> Simplification {
        Simplification {
            kind,
            span: self.tree[site.id].span,
            message,
            edits: editor.finish(),
        }
    }
}
