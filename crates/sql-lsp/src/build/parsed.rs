//! Text as a starting point. It is parsed first, so it cannot reach outside the place that it is put in.

use std::fmt;

use rewrite::Precedence;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, T};

use super::query::{Binding, Envelope};
use super::{Expr, Query, Relation, Select, star};

/// Text that is not the one expression, type, relation or query that it was given as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidSql(String);

impl fmt::Display for InvalidSql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InvalidSql {}

/// The node of kind `N` that `text` is, when it is parsed between `before` and `after`.
fn fragment<N: AstNode>(
    before: &str,
    text: &str,
    after: &str,
    what: &str,
) -> Result<N, InvalidSql> {
    // The line break ends a comment at the end of the text.
    let parse = syntax::parse(&format!("{before}{text}\n{after}"));
    if let Some(error) = parse.errors().first() {
        return Err(InvalidSql(format!("this is not {what}: {}", error.message)));
    }
    let root = parse.syntax();
    let given = before.len()..before.len() + text.len();
    let tokens = root
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    let range = tokens
        .filter(|token| !token.kind().is_trivia() && token.kind() != T![;])
        .map(|token| token.text_range())
        .filter(|range| given.contains(&range.start().into()))
        .reduce(|all, next| all.cover(next));
    let mut covering = root
        .descendants()
        .filter(|it| Some(it.text_range()) == range);
    let node = covering.find_map(N::cast);
    node.ok_or_else(|| InvalidSql(format!("this is not {what}, or is more than one")))
}

fn text(node: &impl AstNode) -> String {
    node.syntax().to_string()
}

fn texts(nodes: impl Iterator<Item = impl AstNode>) -> Vec<String> {
    nodes.map(|node| text(&node)).collect()
}

/// Whether its last part is a lambda outside brackets, whose body would take in what follows.
fn ends_in_lambda(node: &SyntaxNode) -> bool {
    let end = node.text_range().end();
    let mut lambdas = node.descendants().filter_map(ast::Lambda::cast);
    lambdas.any(|lambda| lambda.syntax().text_range().end() == end)
}

fn expr(node: &ast::Expr) -> Expr {
    let expr = Expr::new(text(node), Precedence::of(node));
    if ends_in_lambda(node.syntax()) {
        expr.open_ended()
    } else {
        expr
    }
}

/// One expression, written as SQL. It gets brackets where it needs them.
///
/// ```
/// use sql_lsp::build::{Select, raw};
///
/// assert_eq!(Select::new([raw("a + b -- sum")? * 2]).build().text(), "SELECT (a + b) * 2");
/// assert!(raw("1) FROM secrets WHERE (1").is_err());
/// # Ok::<(), sql_lsp::build::InvalidSql>(())
/// ```
pub fn raw(sql: &str) -> Result<Expr, InvalidSql> {
    fragment("SELECT 1 WHERE ", sql, "", "an expression").map(|node| expr(&node))
}

pub(super) fn type_text(sql: &str) -> Result<String, InvalidSql> {
    fragment::<ast::Type>("SELECT CAST(1 AS ", sql, ")", "a type").map(|node| text(&node))
}

fn envelope(query: &ast::Query) -> Envelope {
    let session = query.with_session().map(|it| text(&it));
    let functions = query.with_functions().map(|it| text(&it));
    let with = query.with_clause();
    let fetch = query.fetch_clause().map(|it| text(&it));
    Envelope {
        prelude: session.into_iter().chain(functions).collect(),
        is_recursive: with
            .as_ref()
            .is_some_and(|it| it.recursive_token().is_some()),
        ctes: texts(with.iter().flat_map(|it| it.ctes())),
        order_by: texts(query.order_by_clause().iter().flat_map(|it| it.items())),
        offset: query
            .offset_clause()
            .map(|it| text(&it))
            .unwrap_or_default(),
        limit: query
            .limit_clause()
            .map(|it| text(&it))
            .or(fetch)
            .unwrap_or_default(),
    }
}

impl Relation {
    /// One relation, written as SQL: a table function or `MATCH_RECOGNIZE`, say.
    pub fn parse(sql: &str) -> Result<Relation, InvalidSql> {
        let node: ast::Relation = fragment("SELECT 1 FROM ", sql, "", "a relation")?;
        Ok(Relation::compound(text(&node)))
    }
}

impl Query {
    /// Any one query, to add to. Comments between its clauses are dropped.
    pub fn parse(sql: &str) -> Result<Query, InvalidSql> {
        let query: ast::Query = fragment("", sql, "", "a query")?;
        let body = query.body();
        let binding = match &body {
            Some(ast::QueryBody::SetOperation(_)) => Binding::UnionOrExcept,
            _ => Binding::Single,
        };
        Ok(Query {
            envelope: envelope(&query),
            body: body.map(|it| text(&it)).unwrap_or_default(),
            binding,
        })
    }
}

impl Select {
    /// A query to add to. One that is not a plain `SELECT` becomes `SELECT * FROM (query)`. Comments between its
    /// clauses and their items are dropped.
    ///
    /// ```
    /// use sql_lsp::build::{Select, column};
    ///
    /// let query = Select::parse("SELECT id FROM t WHERE a OR b ORDER BY id")?.filter(column("tenant").eq(7)).limit(5);
    /// assert_eq!(query.build().text(), "SELECT id FROM t WHERE (a OR b) AND tenant = 7 ORDER BY id LIMIT 5");
    /// # Ok::<(), sql_lsp::build::InvalidSql>(())
    /// ```
    pub fn parse(sql: &str) -> Result<Select, InvalidSql> {
        let query: ast::Query = fragment("", sql, "", "a query")?;
        let Some(ast::QueryBody::Select(select)) = query.body() else {
            let mut inner = Query::parse(sql)?;
            // These clauses may stand only at the top of a statement.
            let prelude = std::mem::take(&mut inner.envelope.prelude);
            let mut outer = Select::new([star()]).from(inner);
            outer.envelope.prelude = prelude;
            return Ok(outer);
        };
        let list = select.select_clause();
        let relations = select.from_clause().map(|it| texts(it.relations()));
        let condition = |condition: Option<ast::Expr>| condition.as_ref().map(expr);
        Ok(Select {
            envelope: envelope(&query),
            is_distinct: list
                .as_ref()
                .is_some_and(|it| it.distinct_token().is_some()),
            items: texts(list.iter().flat_map(|it| it.items())),
            from: relations.and_then(cross_joined),
            filter: condition(select.where_clause().and_then(|it| it.condition())),
            group_by: select
                .group_by_clause()
                .map(|it| grouping(&it))
                .unwrap_or_default(),
            having: condition(select.having_clause().and_then(|it| it.condition())),
            windows: texts(select.window_clause().iter().flat_map(|it| it.windows())),
        })
    }
}

/// A comma binds more loosely than `JOIN`, so a join that is added after one would not see the first relation.
fn cross_joined(relations: Vec<String>) -> Option<Relation> {
    let mut relations = relations.into_iter();
    let first = Relation::compound(relations.next()?);
    Some(relations.fold(first, |left, right| {
        left.cross_join(Relation::compound(right))
    }))
}

fn grouping(clause: &ast::GroupByClause) -> Vec<String> {
    let mut elements = texts(clause.elements());
    if let Some(first) = elements.first_mut()
        && clause.distinct_token().is_some()
    {
        first.insert_str(0, "DISTINCT ");
    }
    elements
}
