//! Writes a run of inner joins in its best order.

use plan::joins::{Graph, JoinOrder, Step, Term};
use rewrite::{Fragment, Precedence};
use rustc_hash::FxHashSet;
use semantics::tree::{ExprId, Span};
use semantics::{Fix, Safety};
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use crate::Context;

pub(super) fn fix(cx: &Context<'_>, order: &JoinOrder) -> Option<Fix> {
    let (tree, graph) = (cx.tree, &order.graph);
    let span = tree[graph.root()].span;
    let from = cx.node::<ast::FromClause>(span)?;
    let select = ast::Select::cast(from.syntax().parent()?)?;
    let is_whole_clause = from.relations().last()?.syntax().text_range().end() == span.end()
        && from.relations().next()?.syntax().text_range().start() == span.start();
    // Parameters are numbered by position, and a name from outside could be captured in a wider scope.
    let has_parameter = select
        .syntax()
        .descendants()
        .any(|node| ast::Parameter::can_cast(node.kind()));
    let can_move = |term: &Term| !term.is_correlated && tree.is_deterministic(term.expr);
    if has_parameter
        || !graph
            .terms
            .iter()
            .all(|term| term.is_in_where || can_move(term))
    {
        return None;
    }
    let is_moved = |term: &&Term| {
        !term.is_in_where || is_whole_clause && term.inputs.count_ones() > 1 && can_move(term)
    };
    let terms: Vec<&Term> = graph.terms.iter().filter(is_moved).collect();
    let from_where: Vec<ast::Expr> = terms
        .iter()
        .filter(|it| it.is_in_where)
        .map(|it| rewrite::expr_at(&cx.root, tree[it.expr].span))
        .collect::<Option<_>>()?;
    let writer = Writer {
        cx,
        graph,
        relations: relations(cx, graph, &from)?,
        terms,
    };
    let joins = writer.step(&order.best, &separator(cx, &from, span), true)?;
    let stars = if order.best.sequence().is_sorted() {
        Vec::new()
    } else {
        stars(cx, &select)?
    };
    Some(cx.fix(
        format!("Join in the order `{}`", order.best.outline(graph)),
        Safety::Unsafe,
        |editor| {
            editor.replace(span, joins);
            stars
                .into_iter()
                .for_each(|(star, columns)| editor.replace(star, columns));
            select
                .where_clause()
                .into_iter()
                .filter(|_| !from_where.is_empty())
                .for_each(|it| editor.remove_conjuncts(&it, &from_where));
        },
    ))
}

pub(super) fn line_break(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// What goes before each `JOIN`: a new line, indented like the first relation's, unless all is on one line.
fn separator(cx: &Context<'_>, from: &ast::FromClause, joins: Span) -> String {
    if !cx.text.contains(['\n', '\r']) {
        return " ".into();
    }
    let before = &cx.text[..joins.start().max(from.syntax().text_range().start()).into()];
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    format!(
        "{}{}",
        line_break(cx.text),
        &line[..line.len() - line.trim_start().len()]
    )
}

/// The text of each input. `None` if the joins have `USING`, or anything around them that names their columns.
fn relations(cx: &Context<'_>, graph: &Graph, from: &ast::FromClause) -> Option<Vec<SyntaxNode>> {
    let is_plain_bracket = |node: &SyntaxNode| {
        ast::ParenRelation::cast(node.clone()).is_some_and(|it| it.alias().is_none())
    };
    let is_reordered = |node: &SyntaxNode| {
        graph
            .joins
            .iter()
            .any(|(scan, ..)| cx.tree[*scan].span == node.text_range())
    };
    let span = cx.tree[graph.root()].span;
    let mut pending: Vec<SyntaxNode> = match cx
        .node::<ast::Join>(span)
        .filter(|join| join.syntax().text_range() == span)
    {
        Some(join) => {
            let around = join
                .syntax()
                .ancestors()
                .find(|it| !ast::Join::can_cast(it.kind()) && !is_plain_bracket(it));
            (around.as_ref() == Some(from.syntax())).then(|| vec![join.syntax().clone()])?
        }
        None => from
            .syntax()
            .children()
            .filter(|it| span.contains_range(it.text_range()))
            .collect(),
    };
    pending.reverse();
    let mut found = Vec::new();
    while let Some(node) = pending.pop() {
        let core = std::iter::successors(Some(node.clone()), |it| {
            is_plain_bracket(it).then(|| it.first_child())?
        })
        .last()?;
        match ast::Join::cast(core).filter(|join| is_reordered(join.syntax())) {
            Some(join) if join.using_clause().is_some() => return None,
            Some(join) => {
                pending.extend([join.rhs()?.syntax().clone(), join.lhs()?.syntax().clone()])
            }
            None => found.push(node),
        }
    }
    (found.len() == graph.inputs.len()).then_some(found)
}

/// What each `*` becomes, so that its columns stay in their order.
fn stars(cx: &Context<'_>, select: &ast::Select) -> Option<Vec<(Span, String)>> {
    let mut stars = Vec::new();
    for item in select.select_clause()?.items() {
        let ast::SelectItem::SelectAll(star) = item else {
            continue;
        };
        if star.target().is_some() {
            continue;
        }
        let start = select.syntax().text_range().start();
        let (_, scope) = cx
            .tree
            .scopes()
            .find(|(_, scope)| scope.span.start() == start)?;
        let mut seen = FxHashSet::default();
        let qualified = scope
            .sources
            .iter()
            .map(|source| &cx.tree[*source])
            .map(|source| {
                seen.insert(source.qualifier.last()?)
                    .then_some(format!("{}.*", &cx.text[source.declaration?]))
            });
        stars.push((
            star.syntax().text_range(),
            qualified.collect::<Option<Vec<_>>>()?.join(", "),
        ));
    }
    Some(stars)
}

struct Writer<'a> {
    cx: &'a Context<'a>,
    graph: &'a Graph,
    relations: Vec<SyntaxNode>,
    /// Those that go into an `ON`.
    terms: Vec<&'a Term>,
}

impl Writer<'_> {
    fn step(&self, step: &Step, separator: &str, is_root: bool) -> Option<Fragment> {
        let Some(sides) = &step.sides else {
            return Some(self.relation(step).text_range().into());
        };
        let (probe, build) = (&sides.probe, &sides.build);
        let inner = if separator == " " {
            separator.to_owned()
        } else {
            format!("{separator}  ")
        };
        let mut right = self.step(build, &inner, false)?;
        if build.sides.is_some() || ast::Join::can_cast(self.relation(build).kind()) {
            let (open, close) = if separator == " " {
                ("", "")
            } else {
                (&*inner, separator)
            };
            right = Fragment::from(format!("({open}"))
                .then(right)
                .then(format!("{close})"));
        }
        // A term goes to the first join that has all of its inputs.
        let fits_below = |inputs: u64| {
            [probe, build]
                .iter()
                .any(|side| side.sides.is_some() && inputs & !side.inputs == 0)
        };
        let is_here = |term: &&&Term| match term.inputs {
            0 => is_root,
            inputs => inputs & !step.inputs == 0 && !fits_below(inputs),
        };
        let mut own: Vec<&&Term> = self.terms.iter().filter(is_here).collect();
        own.sort_by_key(|term| term.class.is_none());
        let mut conditions = Vec::new();
        for (index, class) in self.graph.classes.iter().enumerate() {
            // Spells out an equality that the others imply, so that no join looks like a product.
            let key = |side: &Step| class.iter().find(|key| side.inputs >> key.input & 1 == 1);
            if let Some((left, right)) = key(probe)
                .zip(key(build))
                .filter(|_| own.iter().all(|it| it.class != Some(index)))
            {
                conditions.push(
                    self.expr(left.expr, Precedence::Concat)?
                        .then(" = ")
                        .then(self.expr(right.expr, Precedence::Concat)?),
                );
            }
        }
        for term in own {
            conditions.push(self.expr(term.expr, Precedence::And)?);
        }
        let keywords = |text| self.cx.keywords(text);
        let left = self.step(probe, separator, false)?.then(separator);
        Some(match conditions.is_empty() {
            true => left.then(keywords("CROSS JOIN ")).then(right),
            false => left
                .then(keywords("JOIN "))
                .then(right)
                .then(keywords(" ON "))
                .then(Fragment::join(conditions, &keywords(" AND "))),
        })
    }

    fn relation(&self, input: &Step) -> &SyntaxNode {
        &self.relations[input.inputs.trailing_zeros() as usize]
    }

    fn expr(&self, id: ExprId, needed: Precedence) -> Option<Fragment> {
        Some(
            Fragment::expr(&rewrite::expr_at(&self.cx.root, self.cx.tree[id].span)?)
                .at_least(needed),
        )
    }
}
