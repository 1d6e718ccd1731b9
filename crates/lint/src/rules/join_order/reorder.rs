//! Writes a run of inner joins, or an outer join, in its best order.

use plan::joins::{Graph, JoinOrder, Sides, Step, Term};
use rewrite::{Fragment, Precedence};
use rustc_hash::FxHashSet;
use semantics::tree::{ExprId, JoinKind, Span};
use semantics::{Fix, Safety};
use syntax::SyntaxNode;
use syntax::ast::{self, AstNode};

use super::comments::{self, Piece};
use super::sizes::bytes_text;
use crate::Context;

pub(super) fn fix(cx: &Context<'_>, order: &JoinOrder) -> Option<Fix> {
    let tree = cx.tree;
    let graph = &order.graph;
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
    // Written as an inner join, a cancelled outer one would no longer show the mistake that it may be.
    if has_parameter
        || graph.has_cancelled_outer_join
        || !graph
            .terms
            .iter()
            .all(|term| term.is_in_where || can_move(term))
    {
        return None;
    }
    let is_moved = |term: &&Term| {
        !term.is_in_where
            || is_whole_clause
                && graph.kind == JoinKind::Inner
                && term.inputs.count_ones() > 1
                && can_move(term)
    };
    let terms: Vec<&Term> = graph.terms.iter().filter(is_moved).collect();
    let from_where: Vec<ast::Expr> = terms
        .iter()
        .filter(|it| it.is_in_where)
        .map(|it| rewrite::expr_at(&cx.root, tree[it.expr].span))
        .collect::<Option<_>>()?;
    let relations = relations(cx, graph, &from)?;
    let conditions = match graph.kind {
        JoinKind::Inner => terms.iter().map(|term| tree[term.expr].span).collect(),
        _ => vec![
            cx.node::<ast::Join>(span)?
                .on_clause()?
                .condition()?
                .syntax()
                .text_range(),
        ],
    };
    let mut writer = Writer {
        cx,
        graph,
        is_join: relations
            .iter()
            .map(|it| ast::Join::can_cast(it.kind()))
            .collect(),
        relations: relations
            .iter()
            .map(|it| Piece::new(it.text_range()))
            .collect(),
        conditions: conditions.into_iter().map(Piece::new).collect(),
        terms,
    };
    let region = comments::trailing(cx, span)
        .into_iter()
        .fold(span, Span::cover);
    comments::assign(cx, region, &mut writer.relations, &mut writer.conditions);
    let mut from_filter = Vec::new();
    for condition in writer
        .conditions
        .iter_mut()
        .filter(|it| !region.contains_range(it.span))
    {
        condition.beside = comments::trailing(cx, condition.span);
        from_filter.extend(&condition.beside);
    }
    let separator = separator(cx, &from, span);
    let mut joins = writer.step(&order.best, &separator, true)?;
    let rest = &cx.text[region.end().into()..];
    if joins.ends_in_comment && !rest.starts_with(['\n', '\r']) {
        joins.text = joins.text.then(&*separator);
    }

    // A comment after the statement would come to stand beside another table, unless its line stays the last.
    let last_line_stays = joins
        .last_condition
        .is_some_and(|it| it.end() == span.end())
        && !joins.ends_in_comment;
    if rest.is_empty() && separator != " " && !last_line_stays && comments::follows_statement(cx) {
        return None;
    }
    let remove_moved = |editor: &mut rewrite::Editor<'_>| {
        if let Some(clause) = select.where_clause().filter(|_| !from_where.is_empty()) {
            editor.remove_conjuncts(&clause, &from_where);
        }
    };
    let removed = cx.fix("", Safety::Unsafe, remove_moved).edits;
    from_filter.retain(|comment: &Span| {
        removed
            .iter()
            .all(|edit| !edit.range.contains_range(*comment))
    });
    let stars = if order.best.sequence().is_sorted() {
        Vec::new()
    } else {
        stars(cx, &select)?
    };
    let title = format!(
        "Join in the order `{}`: about {} in memory, not {}",
        order.best.outline(graph),
        bytes_text(order.best_memory),
        bytes_text(order.kept.memory())
    );
    Some(cx.fix(title, Safety::Unsafe, |editor| {
        editor.replace(region, joins.text);
        for (star, columns) in stars {
            editor.replace(star, columns);
        }
        remove_moved(editor);
        for comment in from_filter {
            let before = cx.text[..comment.start().into()].trim_end_matches([' ', '\t']);
            editor.replace(Span::new(syntax::TextSize::of(before), comment.end()), "");
        }
    }))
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
    /// By input.
    relations: Vec<Piece>,
    /// By input: it needs brackets on the right of a `JOIN`.
    is_join: Vec<bool>,
    /// Those that go into an `ON`.
    terms: Vec<&'a Term>,
    /// One for each of `terms`. An outer join has one for its whole `ON`, which stays as it is.
    conditions: Vec<Piece>,
}

/// Text that is being written.
struct Written {
    text: Fragment,
    /// Nothing may follow on its last line.
    ends_in_comment: bool,
    /// The condition that it ends with.
    last_condition: Option<Span>,
}

impl Written {
    fn new(text: impl Into<Fragment>) -> Written {
        Written {
            text: text.into(),
            ends_in_comment: false,
            last_condition: None,
        }
    }

    fn then(self, next: impl Into<Fragment>) -> Written {
        Written::new(self.text.then(next))
    }

    /// Goes on after a space, or on a new line if a comment needs that.
    fn spaced(self, new_line: &str) -> Written {
        let space = if self.ends_in_comment { new_line } else { " " };
        self.then(space)
    }

    fn commented(self, comments: &[Span]) -> Written {
        comments.iter().fold(self, |written, comment| Written {
            ends_in_comment: true,
            ..written.then(" ").then(*comment)
        })
    }

    fn headed(self, comments: &[Span], new_line: &str) -> Written {
        comments.iter().fold(self, |written, comment| {
            written.then(*comment).then(new_line)
        })
    }
}

impl Writer<'_> {
    fn step(&self, step: &Step, separator: &str, is_root: bool) -> Option<Written> {
        let Some(sides) = &step.sides else {
            let relation = &self.relations[step.inputs.trailing_zeros() as usize];
            let written = Written::new("")
                .headed(&relation.above, separator)
                .then(relation.span);
            return Some(written.commented(&relation.beside));
        };
        let is_one_line = separator == " ";
        let inner = if is_one_line {
            separator.to_owned()
        } else {
            format!("{separator}  ")
        };
        let conditions = self.conditions(step, sides, is_root)?;
        let is_swapped = sides.probe.inputs != 1;
        let keywords = self.cx.keywords(match self.graph.kind {
            JoinKind::Full => "FULL JOIN ",
            JoinKind::Left if is_swapped => "RIGHT JOIN ",
            JoinKind::Right if !is_swapped => "RIGHT JOIN ",
            JoinKind::Left | JoinKind::Right => "LEFT JOIN ",
            _ if conditions.is_empty() => "CROSS JOIN ",
            _ => "JOIN ",
        });
        let mut written = self.step(&sides.probe, separator, false)?.then(separator);
        let index = sides.build.inputs.trailing_zeros() as usize;
        let mut beside = &[][..];
        if sides.build.sides.is_some() || self.is_join[index] {
            let (open, close) = if is_one_line {
                ("", "")
            } else {
                (&*inner, separator)
            };
            let nested = self.step(&sides.build, &inner, false)?;
            written = written
                .then(keywords)
                .then(format!("({open}"))
                .then(nested.text)
                .then(format!("{close})"));
        } else {
            let relation = &self.relations[index];
            written = written
                .headed(&relation.above, separator)
                .then(keywords)
                .then(relation.span);
            beside = &relation.beside;
        }

        // A table's comment ends the line of its join, unless a condition has one of its own.
        if conditions
            .iter()
            .any(|(_, piece)| !piece.above.is_empty() || !piece.beside.is_empty())
        {
            written = written.commented(std::mem::take(&mut beside));
        }
        for (position, (text, piece)) in conditions.into_iter().enumerate() {
            written.ends_in_comment |= !piece.above.is_empty();
            let keyword = self.cx.keywords(if position == 0 { "ON " } else { "AND " });
            written = written
                .spaced(&inner)
                .headed(&piece.above, &inner)
                .then(keyword)
                .then(text);
            written.last_condition = Some(piece.span);
            written = written.commented(&piece.beside);
        }
        Some(written.commented(beside))
    }

    /// The terms of one join's `ON`.
    fn conditions(
        &self,
        step: &Step,
        sides: &Sides,
        is_root: bool,
    ) -> Option<Vec<(Fragment, Piece)>> {
        if self.graph.kind != JoinKind::Inner {
            let whole = self.conditions[0].clone();
            return Some(vec![(whole.span.into(), whole)]);
        }
        // A term goes to the first join that has all of its inputs.
        let fits_below = |inputs: u64| {
            [&sides.probe, &sides.build]
                .iter()
                .any(|side| side.sides.is_some() && inputs & !side.inputs == 0)
        };
        let is_here = |term: &Term| match term.inputs {
            0 => is_root,
            inputs => inputs & !step.inputs == 0 && !fits_below(inputs),
        };
        let mut own: Vec<_> = self
            .terms
            .iter()
            .zip(&self.conditions)
            .filter(|(term, _)| is_here(term))
            .collect();
        own.sort_by_key(|(term, _)| term.class.is_none());
        let mut conditions = Vec::new();
        for (index, class) in self.graph.classes.iter().enumerate() {
            // Spells out an equality that the others imply, so that no join looks like a product. One that is
            // written already, be it in the `WHERE`, is not repeated.
            let key = |side: &Step| class.iter().find(|key| side.inputs >> key.input & 1 == 1);
            let is_written = self
                .graph
                .terms
                .iter()
                .any(|it| it.class == Some(index) && is_here(it));
            if let Some((left, right)) = key(&sides.probe)
                .zip(key(&sides.build))
                .filter(|_| !is_written)
            {
                let left = self.expr(left.expr, Precedence::Concat)?;
                let equality = left
                    .then(" = ")
                    .then(self.expr(right.expr, Precedence::Concat)?);
                conditions.push((equality, Piece::default()));
            }
        }
        for (term, piece) in own {
            conditions.push((self.expr(term.expr, Precedence::And)?, piece.clone()));
        }
        Some(conditions)
    }

    fn expr(&self, id: ExprId, needed: Precedence) -> Option<Fragment> {
        Some(
            Fragment::expr(&rewrite::expr_at(&self.cx.root, self.cx.tree[id].span)?)
                .at_least(needed),
        )
    }
}
