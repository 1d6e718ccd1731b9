//! Moves a subquery of `FROM` into the nearest `WITH`, under its alias if that name is free.
//!
//! ```sql
//! SELECT max(n) FROM ($0SELECT count(*) AS n FROM orders GROUP BY custkey) counts
//! ```
//!
//! ```sql
//! WITH counts AS (SELECT count(*) AS n FROM orders GROUP BY custkey) SELECT max(n) FROM counts
//! ```

use rustc_hash::FxHashSet;
use syntax::SyntaxKind::{LATERAL, TABLE_QUERY, TABLE_REF};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextRange, quote_identifier};

use super::Context;
use crate::layout::{indentation, line_break, reindented};
use crate::{Editor, Fragment, KeywordCase};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let relation = cx.around::<ast::SubqueryRelation>().next()?;
    let body = relation
        .l_paren_token()?
        .text_range()
        .cover(relation.r_paren_token()?.text_range());
    let host = host(relation.syntax())?;
    let alias = relation.alias().and_then(|alias| alias.name());
    let key = free_name(
        cx.root,
        alias
            .as_ref()
            .map_or("subquery".into(), ast::Name::key)
            .as_str(),
    );
    let alias = alias.filter(|alias| alias.key() == key);
    let name = alias.as_ref().map_or_else(
        || quote_identifier(&key).into_owned(),
        |alias| alias.syntax().to_string(),
    );

    let case = KeywordCase::of(host.syntax());
    let with = host.with_clause();
    let around = with.as_ref().and_then(|with| {
        with.ctes()
            .find(|cte| cte.syntax().text_range().contains_range(body))
    });
    let last = with.as_ref().and_then(|with| with.ctes().last());
    let neighbour = around
        .as_ref()
        .or(last.as_ref())
        .map_or(host.body()?.syntax().text_range(), |it| {
            it.syntax().text_range()
        });
    let indent = indentation(cx.text, neighbour.start());
    let newline =
        line_break(&cx.text[host.syntax().text_range()]).map(|it| it.trim_end_matches([' ', '\t']));
    let gap = newline.map_or(" ".to_owned(), |newline| format!("{newline}{indent}"));
    let cte = Fragment::from(name.as_str())
        .then(case.apply(" AS "))
        .then(reindented(relation.syntax(), body, cx.text, indent));
    match with {
        None => editor.insert(
            neighbour.start(),
            Fragment::from(case.apply("WITH ")).then(cte).then(gap),
        ),
        Some(with) if with.recursive_token().is_some() => return None,
        Some(_) if around.is_some() => editor.insert(neighbour.start(), cte.then(",").then(gap)),
        Some(_) => editor.insert(neighbour.end(), Fragment::from(",").then(gap).then(cte)),
    }
    let needs_no_alias = alias.is_some() && relation.alias()?.columns().is_none();
    editor.replace(
        if needs_no_alias {
            TextRange::new(body.start(), relation.syntax().text_range().end())
        } else {
            body
        },
        name,
    );
    Some("Extract into a CTE".into())
}

/// The nearest query with a `WITH`, or else the outermost one that sees the same outer columns.
fn host(relation: &SyntaxNode) -> Option<ast::Query> {
    let alike = relation
        .ancestors()
        .take_while(|node| node.kind() != LATERAL && !ast::Expr::can_cast(node.kind()));
    let queries: Vec<ast::Query> = alike.filter_map(ast::Query::cast).collect();
    queries
        .iter()
        .find(|query| query.with_clause().is_some())
        .or(queries.last())
        .cloned()
}

/// One that no CTE has, and that would hide no table.
fn free_name(root: &SyntaxNode, wanted: &str) -> String {
    let name = |node: SyntaxNode| match node.kind() {
        TABLE_REF | TABLE_QUERY => node
            .children()
            .find_map(ast::QualifiedName::cast)?
            .parts()
            .last(),
        _ => ast::Cte::cast(node)?.name(),
    };
    let taken: FxHashSet<_> = root
        .descendants()
        .filter_map(name)
        .map(|name| name.key())
        .collect();
    let numbered = (2..taken.len() + 3).map(|number| format!("{wanted}_{number}"));
    [wanted.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| !taken.contains(name.as_str()))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn hides_no_table() {
        check(
            "extract-cte",
            "select * from ($0select 1 as a) nation, nation n",
            "with nation_2 as (select 1 as a) select * from nation_2 nation, nation n",
        );
    }

    #[test]
    fn goes_between_what_it_uses_and_what_uses_it() {
        check(
            "extract-cte",
            "WITH a AS (SELECT 1 AS x),\nb AS (\n  SELECT * FROM (\n    $0SELECT x -- why\n    FROM a\n  ) t (y)\n)\nSELECT * FROM b",
            "WITH a AS (SELECT 1 AS x),\nt AS (\n  SELECT x -- why\n  FROM a\n),\nb AS (\n  SELECT * FROM t t (y)\n)\nSELECT * FROM b",
        );
        check(
            "extract-cte",
            "WITH a AS (SELECT * FROM other.s.t) SELECT y FROM ($0SELECT * FROM a)",
            "WITH a AS (SELECT * FROM other.s.t), subquery AS (SELECT * FROM a) SELECT y FROM subquery",
        );
    }

    #[test]
    fn a_correlated_subquery_stays_inside() {
        check(
            "extract-cte",
            "SELECT (SELECT max(k) FROM ($0SELECT r.regionkey AS k) t) FROM region r",
            "SELECT (WITH t AS (SELECT r.regionkey AS k) SELECT max(k) FROM t) FROM region r",
        );
    }

    #[test]
    fn parameters_keep_their_order() {
        check_not_offered("extract-cte", &["SELECT ? FROM ($0SELECT 1 WHERE 2 > ?) t"]);
    }
}
