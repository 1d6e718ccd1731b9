//! Arguments of `coalesce` that are never its result.

use catalog::{Type, common_supertype};
use rustc_hash::FxHashSet;
use semantics::tree::{Comparison, ExprId, ExprKind, Literal};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextRange};

use super::constant::{compare, is_lossless};
use super::{Simplification, SimplificationKind, Simplifier, Site, Usage};

impl Simplifier<'_> {
    pub(super) fn coalesce(&self, site: Site) -> Option<Simplification> {
        self.dead_arguments(site)
            .or_else(|| self.nested_coalesce(site))
    }

    /// `coalesce(x, 0) > 1` in a filter, where the default fails the test just as NULL does.
    pub(super) fn compared_default(&self, site: Site) -> Option<Simplification> {
        let (call, comparison, literal) = self
            .against_literal(site.id)
            .filter(|_| site.usage == Usage::Filter)?;
        let (ExprKind::Coalesce, &[value, default]) =
            (&self.tree[call].kind, &self.tree[call].operands[..])
        else {
            return None;
        };
        let is_strict = !matches!(comparison, Comparison::Distinct | Comparison::NotDistinct);
        if !is_strict || self.bare(value) != value || !self.tree[call].ty.is_known() {
            return None;
        }
        compare(
            comparison,
            &self.constant(default)?,
            &self.constant(literal)?,
        )
        .filter(|truth| *truth == Some(false))?;
        let mut editor = self.editor();
        editor.replace_expr(&self.node(call)?, self.piece(value)?);
        Some(self.finish(
            site,
            editor,
            SimplificationKind::Coalesce,
            "the default fails this test, as NULL does",
        ))
    }

    fn dead_arguments(&self, site: Site) -> Option<Simplification> {
        const MESSAGE: &str = "an argument makes no difference";
        let arguments = &self.tree[site.id].operands;
        let reached = arguments
            .iter()
            .position(|it| self.is_never_null(*it))
            .map_or(arguments.len(), |last| last + 1);
        let mut seen = FxHashSet::default();
        let mut is_dead = |(index, &argument): (usize, &ExprId)| {
            let is_idle_default = index + 1 == arguments.len()
                && site.usage == Usage::Filter
                && self.literal(argument) == Some(&Literal::Boolean(false));
            self.is_null_literal(argument)
                || !seen.insert(self.key(argument))
                || is_idle_default
                || index >= reached && self.can_drop(site, argument)
        };
        let is_dead: Vec<bool> = arguments.iter().enumerate().map(&mut is_dead).collect();
        let kept: Vec<ExprId> = arguments
            .iter()
            .zip(&is_dead)
            .filter(|(_, is_dead)| !**is_dead)
            .map(|(it, _)| *it)
            .collect();
        if let [only] = kept[..] {
            return self.replace(
                site,
                self.stand_in(site, only)?,
                SimplificationKind::Coalesce,
                MESSAGE,
            );
        }
        if kept.len() == arguments.len() || !self.has_type_of(site, &kept) {
            return None;
        }
        let mut editor = self.editor();
        editor.remove_items(&self.arguments(site.id)?, |index| is_dead[index]);
        Some(self.finish(site, editor, SimplificationKind::Coalesce, MESSAGE))
    }

    fn nested_coalesce(&self, site: Site) -> Option<Simplification> {
        let operands = self.tree[site.id].operands.iter().map(|it| self.bare(*it));
        let nested: Vec<ExprId> = operands
            .filter(|it| self.tree[*it].kind == ExprKind::Coalesce && self.can_lift(site, *it))
            .collect();
        let mut editor = self.editor();
        for inner in &nested {
            let arguments = self.arguments(*inner)?;
            let list = TextRange::new(
                arguments.first()?.text_range().start(),
                arguments.last()?.text_range().end(),
            );
            editor.replace(crate::with_brackets(&self.node(*inner)?).text_range(), list);
        }
        (!nested.is_empty()).then(|| {
            self.finish(
                site,
                editor,
                SimplificationKind::Coalesce,
                "one coalesce can take all the arguments",
            )
        })
    }

    fn arguments(&self, call: ExprId) -> Option<Vec<SyntaxNode>> {
        let ast::Expr::CallExpr(call) = self.node(call)? else {
            return None;
        };
        Some(
            call.args()
                .map(|argument| argument.syntax().clone())
                .collect(),
        )
    }

    /// Whether the choice at `site` keeps its type when these are all the results that it has left.
    pub(super) fn has_type_of(&self, site: Site, results: &[ExprId]) -> bool {
        let ty = &self.tree[site.id].ty;
        let common = results.iter().try_fold(Type::Null, |common, it| {
            common_supertype(&common, &self.tree[self.bare(*it)].ty)
        });
        ty.is_known() && !results.is_empty() && common.as_ref() == Some(ty)
    }

    /// Whether the results of a nested choice may go to the outer one's type in one step instead of two.
    pub(super) fn can_lift(&self, site: Site, inner: ExprId) -> bool {
        let from = &self.tree[inner].ty;
        let to = &self.tree[site.id].ty;
        from == to && to.is_known() || is_lossless(from, to)
    }
}
