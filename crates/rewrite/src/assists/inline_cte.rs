//! Writes a CTE's query where it is used: at one use, or from its name at all of them. An unused CTE is then removed.
//!
//! ```sql
//! WITH $0big AS (SELECT * FROM orders WHERE totalprice > 400000) SELECT count(*) FROM big
//! ```
//!
//! ```sql
//! SELECT count(*) FROM (SELECT * FROM orders WHERE totalprice > 400000) big
//! ```

use semantics::tree::{Span, Target};
use syntax::T;
use syntax::ast::{self, AstNode};

use super::Context;
use crate::layout::{indentation, reindented};
use crate::{Editor, Fragment};

pub(super) fn assist(cx: &Context<'_>, editor: &mut Editor<'_>) -> Option<String> {
    let all_uses = || {
        cx.tree.references.iter().filter_map(|it| {
            if let Target::Cte(cte) = it.target {
                Some((cte, it.span))
            } else {
                None
            }
        })
    };
    let at_use = all_uses().find(|(_, span)| cx.touches(*span));
    let id = at_use.map(|(cte, _)| cte).or_else(|| {
        Some(
            cx.tree
                .ctes()
                .find(|(_, cte)| cx.touches(cte.declaration))?
                .0,
        )
    })?;
    let cte = cx
        .root
        .covering_element(cx.tree[id].declaration)
        .ancestors()
        .find_map(ast::Cte::cast)?;
    let mut uses: Vec<Span> = all_uses()
        .filter(|(cte, _)| *cte == id)
        .map(|(_, span)| span)
        .collect();
    uses.sort_by_key(|span| span.start());
    uses.dedup();
    if uses.is_empty()
        || uses
            .iter()
            .any(|span| cte.syntax().text_range().contains_range(*span))
    {
        return None;
    }
    let chosen = at_use.map_or(uses.clone(), |(_, span)| vec![span]);
    for span in &chosen {
        inline(cx, &cte, *span, editor)?;
    }
    if chosen.len() == uses.len() {
        editor.remove_cte(&cte);
    }
    Some("Inline the CTE".into())
}

fn inline(cx: &Context<'_>, cte: &ast::Cte, name: Span, editor: &mut Editor<'_>) -> Option<()> {
    let open = cte.l_paren_token()?.text_range();
    let close = cte.r_paren_token()?.text_range();
    let moved = |part| {
        reindented(
            cte.syntax(),
            part,
            cx.text,
            indentation(cx.text, name.start()),
        )
    };
    let columns = cte
        .columns()
        .map(|list| Fragment::from(" ").then(list.syntax().text_range()));
    let user = cx
        .root
        .covering_element(name)
        .ancestors()
        .find_map(ast::QualifiedName::cast)?
        .syntax()
        .parent()?;
    if ast::TableQuery::can_cast(user.kind()) {
        // In `IN ((SELECT …))` a second pair of brackets makes the subquery a single value.
        let whole = user
            .parent()
            .filter(|query| query.text_range() == user.text_range());
        let has_brackets = whole.and_then(|it| it.parent()).is_some_and(|it| {
            it.children_with_tokens().any(|it| it.kind() == T![')'])
                && !ast::Statement::can_cast(it.kind())
        });
        let body = if has_brackets {
            Span::new(open.end(), close.start())
        } else {
            open.cover(close)
        };
        return columns
            .is_none()
            .then(|| editor.replace(user.text_range(), moved(body)));
    }
    let body = moved(open.cover(close));
    let table = ast::TableRef::cast(user).filter(|table| table.query_period().is_none())?;
    editor.replace(
        name,
        if table.alias().is_some() {
            body
        } else {
            body.then(" ").then(&cx.text[name])
        },
    );
    if table.alias().is_none_or(|alias| alias.columns().is_none()) {
        editor.insert(
            table.syntax().text_range().end(),
            columns.unwrap_or_default(),
        );
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::assists::tests::{check, check_not_offered};

    #[test]
    fn one_use_or_all() {
        check(
            "inline-cte",
            "WITH t (a) AS (SELECT 1) SELECT t.a, u.a FROM t, $0t u",
            "WITH t (a) AS (SELECT 1) SELECT t.a, u.a FROM t, (SELECT 1) u (a)",
        );
        check(
            "inline-cte",
            "WITH s AS (SELECT 2), $0t (a) AS (SELECT 1) SELECT t.a, u.b FROM t, t u (b), s",
            "WITH s AS (SELECT 2) SELECT t.a, u.b FROM (SELECT 1) t (a), (SELECT 1) u (b), s",
        );
    }

    #[test]
    fn a_subquery_keeps_one_pair_of_brackets() {
        check(
            "inline-cte",
            "WITH $0t AS (VALUES 1, 2) SELECT 1 IN (TABLE t)",
            "SELECT 1 IN (VALUES 1, 2)",
        );
    }

    #[test]
    fn comments_go_along() {
        check(
            "inline-cte",
            "WITH $0t AS (\n  SELECT * -- all\n  FROM other.s.u\n)\nSELECT a\nFROM t",
            "SELECT a\nFROM (\n  SELECT * -- all\n  FROM other.s.u\n) t",
        );
    }

    #[test]
    fn is_refused_where_it_would_mean_something_else() {
        check_not_offered(
            "inline-cte",
            &[
                "WITH $0t AS (SELECT name FROM region), region AS (SELECT 'x' AS name) SELECT count(*) FROM t, region",
                "WITH RECURSIVE $0t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < 3) SELECT * FROM t",
                "WITH $0t AS (SELECT 1 WHERE 1 = ?) SELECT * FROM t, t u",
            ],
        );
    }
}
