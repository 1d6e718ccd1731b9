//! What the holes of a template make unknown in a statement.
//!
//! A hole in a name or a string makes that unknown. A gap, a hole that was filled with nothing, may hold more of the
//! clause that it is in, or further clauses.

use catalog::Type;
use rustc_hash::FxHashSet;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, SyntaxNode, SyntaxToken};

use super::{Resolver, span};
use crate::ErrorCode;
use crate::file::Templated;
use crate::render::{Hole, HoleKind, mentions_filler};
use crate::tree::{ExprId, ExprKind, Span};

#[derive(Default)]
pub(super) struct Holes {
    /// In order. That of a gap is from the token before it to the one after.
    places: Vec<(Span, Place)>,
    /// The select lists, `FROM` clauses and selects that may have more parts than they show.
    open: FxHashSet<(SyntaxKind, Span)>,
    may_hide_ctes: bool,
    /// A hole stands where its effect is not worked out, such as in a list of column names.
    is_vague: bool,
    /// The strings whose tags were left as they are written, as they may be plain text.
    written_strings: FxHashSet<Span>,
    is_general: bool,
    has_clause_hole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    String,
    Name,
    Gap,
}

impl Holes {
    pub fn find(root: &SyntaxNode, filled: &[Hole], templated: Templated) -> Holes {
        let mut holes = Holes {
            may_hide_ctes: templated.has_gap_before,
            is_general: templated.is_general(),
            has_clause_hole: templated.has_gap_after
                || filled.iter().any(|hole| hole.kind == HoleKind::Clause),
            ..Holes::default()
        };
        if filled.is_empty() && !templated.has_gap_after {
            return holes;
        }
        // A value may bring a placeholder for a later tool, so then any token may be a hole.
        let tokens: Vec<SyntaxToken> = match template::has_placeholder(root.text()) {
            true => root.tokens().collect(),
            false => tokens_in(root, filled),
        };
        let mut ahead = filled;
        let mut last_gap_end = None;
        for token in tokens {
            let range = token.text_range();
            let hole = first_in(&mut ahead, range);
            if token.kind().is_trivia() {
                let is_gap = token.kind().is_comment() && hole.is_some_and(|it| !it.is_quoted());
                // Several comments in a row are one gap.
                if is_gap
                    && last_gap_end < Some(range.end())
                    && let Some((before, after)) = neighbours(token)
                {
                    holes.add_gap(&before, after.text_range());
                    last_gap_end = Some(after.text_range().start());
                }
                continue;
            }
            let hole = match hole {
                Some(hole) => is_name_or_literal(token.kind(), token.text()).then_some(hole),
                None => template::has_placeholder(token.text()).then_some(Hole {
                    range,
                    kind: HoleKind::QuotedAsWritten,
                }),
            };
            if let Some(hole) = hole {
                holes.add_token(&token, &hole);
            }
        }
        if let Some(last) = root.last_token().filter(|_| templated.has_gap_after) {
            holes.add_gap(&last, last.text_range());
        }
        holes
    }

    fn open(&mut self, node: &SyntaxNode) {
        self.open.insert((node.kind(), node.text_range()));
    }

    fn add_gap(&mut self, before: &SyntaxToken, after: Span) {
        use SyntaxKind::*;
        self.places
            .push((before.text_range().cover(after), Place::Gap));
        for node in before.parent_ancestors() {
            match node.kind() {
                SELECT_CLAUSE | FROM_CLAUSE => self.open(&node),
                SELECT => {
                    // With no FROM in sight, the gap may hold it.
                    self.is_vague |= node.children().all(|it| it.kind() != FROM_CLAUSE);
                    return self.open(&node);
                }
                WITH_CLAUSE => return self.may_hide_ctes = true,
                QUERY => return,
                _ => {}
            }
        }
        self.is_vague = true;
    }

    fn add_token(&mut self, token: &SyntaxToken, hole: &Hole) {
        use SyntaxKind::*;
        if hole.kind == HoleKind::QuotedAsWritten {
            self.written_strings.insert(token.text_range());
        }
        let is_name = matches!(token.kind(), IDENT | QUOTED_IDENT);
        self.places.push((
            token.text_range(),
            if is_name { Place::Name } else { Place::String },
        ));
        let mut around = token.parent_ancestors().skip(1).filter(|_| is_name);
        let Some(owner) = around.next() else { return };
        let outer = around.next();
        let clause = || {
            owner
                .ancestors()
                .find(|it| matches!(it.kind(), SELECT_CLAUSE | FROM_CLAUSE))
        };
        match (owner.kind(), outer.as_ref().map(SyntaxNode::kind)) {
            (COLUMN_REF | DEREFERENCE, Some(SELECT_EXPR)) => {
                let alias = outer
                    .and_then(ast::SelectExpr::cast)
                    .and_then(|item| item.alias());
                if alias.is_none_or(|alias| alias.as_token().is_none()) {
                    clause().iter().for_each(|clause| self.open(clause));
                }
            }
            (ALIAS, _) => {
                // An alias without AS may be anything else that can follow.
                let select = owner.ancestors().find(|it| it.kind() == SELECT);
                let is_bare = owner.first_token().as_ref() == Some(token)
                    && hole.range.contains_range(token.text_range());
                clause()
                    .iter()
                    .chain(select.iter().filter(|_| is_bare))
                    .for_each(|node| self.open(node));
            }
            (CTE, _) => self.may_hide_ctes = true,
            (QUALIFIED_NAME, Some(COLUMN_DEF)) => self.is_vague = true,
            (
                COLUMN_REF | DEREFERENCE | QUALIFIED_NAME | NAMED_TYPE | TYPED_LITERAL
                | EXTRACT_EXPR | PROPERTY,
                _,
            ) => {}
            _ => self.is_vague = true,
        }
    }

    pub fn is_open(&self, node: &impl AstNode) -> bool {
        !self.open.is_empty() && self.open.contains(&(node.syntax().kind(), span(node)))
    }

    /// Whether a string with a hole has the file's own text.
    pub fn is_as_written(&self, node: &ast::Literal) -> bool {
        self.written_strings.contains(&span(node))
    }

    /// Whether another run may give an expression another type than it has here. Only a general rendering asks.
    pub fn may_change_type_of(&self, node: &ast::Expr) -> bool {
        match node {
            _ if !self.is_general => false,
            // The hole may be a branch of a `UNION`, which can widen any column.
            ast::Expr::ColumnRef(_) | ast::Expr::Dereference(_) if self.has_clause_hole => true,
            // The length of a string is part of its type.
            ast::Expr::Literal(_) | ast::Expr::IntervalLiteral(_) => {
                self.touching(span(node)).next().is_some()
            }
            ast::Expr::CastExpr(cast) => cast
                .ty()
                .is_some_and(|ty| self.touching(span(&ty)).next().is_some()),
            _ => false,
        }
    }

    pub fn is_vague(&self) -> bool {
        self.is_vague
    }

    /// Whether a name or a literal has a hole in it.
    pub fn is_in(&self, node: &impl AstNode) -> bool {
        self.is_at(span(node))
    }

    #[inline]
    pub fn is_at(&self, range: Span) -> bool {
        !self.places.is_empty() && self.touching(range).any(|place| place != Place::Gap)
    }

    /// Whether a table's name may be that of a `WITH` query that is not seen.
    pub fn may_hide(&self, name: &ast::QualifiedName) -> bool {
        self.may_hide_ctes && name.parts().count() == 1
    }

    fn touching(&self, range: Span) -> impl Iterator<Item = Place> {
        let first = self
            .places
            .partition_point(|(place, _)| place.end() <= range.start());
        self.places[first..]
            .iter()
            .take_while(move |(place, _)| place.start() < range.end())
            .map(|(_, place)| *place)
    }
}

/// The tokens that share text with a hole, in order.
fn tokens_in(root: &SyntaxNode, holes: &[Hole]) -> Vec<SyntaxToken> {
    let mut tokens = Vec::new();
    for hole in holes {
        let first = root.token_at_offset(hole.range.start()).right_biased();
        let onwards = std::iter::successors(first, SyntaxToken::next_token);
        tokens.extend(onwards.take_while(|it| it.text_range().start() < hole.range.end()));
    }
    // One string may have several holes.
    tokens.dedup();
    tokens
}

/// The first hole that shares text with a range. It drops those before the range, so later ranges must not start earlier.
fn first_in(holes: &mut &[Hole], range: Span) -> Option<Hole> {
    while holes.first()?.range.end() <= range.start() {
        *holes = &holes[1..];
    }
    Some(holes[0]).filter(|hole| hole.range.start() < range.end())
}

/// The nearest tokens on both sides that are no trivia.
fn neighbours(token: SyntaxToken) -> Option<(SyntaxToken, SyntaxToken)> {
    let nearest = |step: fn(&SyntaxToken) -> Option<SyntaxToken>| {
        std::iter::successors(step(&token), step).find(|it| !it.kind().is_trivia())
    };
    nearest(SyntaxToken::prev_token).zip(nearest(SyntaxToken::next_token))
}

/// A filler may also have keywords and signs, which only make its statement parse.
fn is_name_or_literal(kind: SyntaxKind, text: &str) -> bool {
    !kind.is_keyword() && text.contains(|it: char| it.is_alphanumeric() || "_'\"".contains(it))
}

impl Resolver<'_> {
    /// A literal with a hole is a constant whose value is not known.
    pub(super) fn unknown_constant(&mut self, ty: Type, span: Span) -> ExprId {
        self.add_expr(ExprKind::Parameter, [], ty, span)
    }

    pub(super) fn drop_errors_of_holes(&mut self) {
        let holes = &self.holes;
        let root = &self.root;
        if holes.places.is_empty() {
            return;
        }
        self.diagnostics.retain(|diagnostic| {
            let mut range = diagnostic.range;
            let is = |code: ErrorCode| diagnostic.code == code.name();
            // A hole among a call's arguments may stand for several.
            let is_about_name = is(ErrorCode::ColumnNotFound)
                || diagnostic.code == super::unknown_function::UNKNOWN_FUNCTION;
            if root.text_range().contains_range(range) && !is_about_name {
                let mut around = root
                    .covering_element(range)
                    .ancestors()
                    .take_while(|it| it.text_range().start() == range.start());
                let call = around.find(|it| it.kind() == SyntaxKind::CALL_EXPR);
                range = call.map_or(range, |call| call.text_range());
            }
            let is_harmless = |place| match place {
                Place::String => is(ErrorCode::TypeMismatch),
                Place::Gap => is(ErrorCode::ColumnNotFound),
                Place::Name => false,
            };
            !holes.is_vague
                && holes.touching(range).all(is_harmless)
                && !mentions_filler(&diagnostic.message)
        });
    }
}
