//! Forms that give the same result as a refused subquery, and that Trino plans.

use plan::correlation::{Obstacle, Refusal};
use rewrite::{Editor, Fragment};
use semantics::tree::ExprKind;
use semantics::{Fix, Safety};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, TextEdit};

use crate::subject::Subject;

pub(super) fn of(subject: &Subject<'_>, refusal: Refusal) -> Option<Fix> {
    let root = subject.root();
    let enclosing = root.covering_element(refusal.span).into_node()?;
    let query = enclosing.children().find_map(ast::Query::cast)?;
    let ast::QueryBody::Select(select) = query.body()? else {
        return None;
    };
    let mut editor = Editor::new(&root, subject.text());
    let title = match refusal.obstacle {
        Obstacle::AnyRow | Obstacle::LimitOverInequality
            if enclosing.kind() == SyntaxKind::SUBQUERY_EXPR =>
        {
            aggregate_for_limit(subject, &query, &select, &mut editor)?;
            "Use an aggregate in place of the LIMIT"
        }
        Obstacle::FilteredUnnest => {
            filter_array(&select, &mut editor)?;
            "Filter the array"
        }
        _ => return None,
    };
    let edits = editor.finish();
    is_planned(subject, &edits)?.then(|| Fix {
        title: title.into(),
        safety: Safety::Unsafe,
        edits,
    })
}

/// Whether the edited statement is valid, and has one refusal fewer.
fn is_planned(subject: &Subject<'_>, edits: &[TextEdit]) -> Option<bool> {
    if subject.is_edited() {
        return None;
    }
    let text = rewrite::apply(subject.text(), edits);
    let parse = syntax::parse_as(
        &text,
        subject.statement.file(subject.db).grammar(subject.db, None),
    );
    let statement = parse
        .tree()
        .statements()
        .next()
        .filter(|_| parse.errors().is_empty())?;
    let edited = semantics::analyze_edited(subject.db, subject.statement, edits, &statement);
    let before = plan::correlation::refusals(&subject.analysis.tree, subject.text());
    Some(
        !edited.has_errors()
            && plan::correlation::refusals(&edited.tree, &text).len() < before.len(),
    )
}

/// `SELECT a … ORDER BY b LIMIT 1` becomes `SELECT min_by(a, b) …`, or the like.
fn aggregate_for_limit(
    subject: &Subject<'_>,
    query: &ast::Query,
    select: &ast::Select,
    editor: &mut Editor<'_>,
) -> Option<()> {
    let limit = query.limit_clause()?;
    let list = select.select_clause()?;
    let [ast::SelectItem::SelectExpr(item)] = &list.items().collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_one = limit.count()?.syntax().text() == "1" && query.offset_clause().is_none();
    let is_plain = list.distinct_token().is_none() && select.group_by_clause().is_none();
    let value = item.expr().filter(|_| is_one && is_plain)?;
    let shown = Fragment::from(value.syntax().text_range());
    editor.remove(limit.syntax().text_range());
    let Some(order) = query.order_by_clause() else {
        editor.replace_expr(&value, Fragment::from("arbitrary(").then(shown).then(")"));
        return Some(());
    };
    let keys: Vec<ast::SortItem> = order.items().collect();
    // Inside an aggregate, a position or an alias would mean something else.
    let alias = item.alias().and_then(|it| it.name()).map(|it| it.key());
    let mut names = order
        .syntax()
        .descendants()
        .filter_map(ast::ColumnRef::cast);
    if keys
        .iter()
        .any(|it| matches!(it.expr(), Some(ast::Expr::Literal(_))))
        || names.any(|it| it.name().map(|it| it.key()) == alias)
    {
        return None;
    }
    let call = match &keys[..] {
        // These two pass over rows whose key is NULL.
        [key] if is_never_null(subject, select, &key.expr()?) => {
            let function = if key.desc_token().is_some() {
                "max_by("
            } else {
                "min_by("
            };
            Fragment::from(function)
                .then(shown)
                .then(", ")
                .then(key.expr()?.syntax().text_range())
                .then(")")
        }
        _ => Fragment::from("element_at(array_agg(")
            .then(shown)
            .then(" ")
            .then(order.syntax().text_range())
            .then("), 1)"),
    };
    editor.remove(order.syntax().text_range());
    editor.replace_expr(&value, call);
    Some(())
}

/// Whether a term of the `WHERE` compares the key, which NULL does not pass.
fn is_never_null(subject: &Subject<'_>, select: &ast::Select, key: &ast::Expr) -> bool {
    let tree = &subject.analysis.tree;
    let at = |node: &ast::Expr| {
        let range = node.without_parens().syntax().text_range();
        tree.exprs()
            .rfind(|(_, it)| it.span == range)
            .map(|(id, _)| id)
    };
    let condition = select.where_clause().and_then(|it| at(&it.condition()?));
    let (Some(condition), Some(key)) = (condition, at(key)) else {
        return false;
    };
    plan::joins::conjuncts(tree, condition).any(|term| {
        let is_ordering = matches!(tree[term].kind, ExprKind::Compare(it) if it.is_ordering());
        is_ordering && tree[term].operands.iter().any(|it| tree.is_same(*it, key))
    })
}

/// `UNNEST(a) u (x) WHERE p` becomes `UNNEST(filter(a, x -> p)) u (x)`.
fn filter_array(select: &ast::Select, editor: &mut Editor<'_>) -> Option<()> {
    let [ast::Relation::Unnest(unnest)] =
        &select.from_clause()?.relations().collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let alias = unnest.alias()?;
    let ([array], [element]) = (
        &unnest.exprs().collect::<Vec<_>>()[..],
        &alias.columns()?.names().collect::<Vec<_>>()[..],
    ) else {
        return None;
    };
    let filter = select.where_clause()?;
    let condition = filter.condition()?.syntax().clone();
    let qualifier = alias.name()?.key();
    // The lambda's parameter has no qualifier.
    let mut body = Fragment::from("");
    let mut copied_to = condition.text_range().start();
    for name in condition.descendants().filter_map(ast::Dereference::cast) {
        if matches!(name.base()?, ast::Expr::ColumnRef(it) if it.name()?.key() == qualifier) {
            body = body.then(syntax::TextRange::new(
                copied_to,
                name.syntax().text_range().start(),
            ));
            copied_to = name.field()?.syntax().text_range().start();
        }
    }
    let body = body.then(syntax::TextRange::new(
        copied_to,
        condition.text_range().end(),
    ));
    let call = Fragment::from("filter(")
        .then(array.syntax().text_range())
        .then(", ")
        .then(element.syntax().text_range())
        .then(" -> ")
        .then(body)
        .then(")");
    editor.replace_expr(array, call);
    editor.remove(filter.syntax().text_range());
    Some(())
}
