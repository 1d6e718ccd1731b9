//! Gives a join on an `OR` of equalities one key, by repeating each row for each of its keys.

use logic::constant::written;
use semantics::tree::{Comparison, ExprId, ExprKind, Join, JoinKind, ScanId};
use semantics::{Fix, Safety};
use syntax::SyntaxKind;
use syntax::ast::{self, AstNode};

use crate::rules::pushdown::scans;
use crate::{Context, rows_text};

pub(super) fn fix(cx: &Context<'_>, join: &Join, condition: ExprId) -> Option<Fix> {
    let tree = cx.tree;
    let pairs: Vec<[ExprId; 2]> = tree[condition]
        .operands
        .iter()
        .map(|it| keys(cx, join, *it))
        .collect::<Option<_>>()?;
    let clause: ast::OnClause = cx.node(tree[condition].span)?;
    let node = ast::Join::cast(clause.syntax().parent()?)?;
    // A bare `*` would gain the new columns, and a second such join would take their names.
    let select = node
        .syntax()
        .ancestors()
        .find(|it| it.kind() == SyntaxKind::SELECT)?;
    let mut stars = select.descendants().filter_map(ast::SelectAll::cast);
    if stars.any(|it| it.target().is_none()) || cx.text.contains("right_keys") {
        return None;
    }

    let text = |id: ExprId| &cx.text[tree[id].span];
    let array = |side: usize| {
        let items: Vec<&str> = pairs.iter().map(|pair| text(pair[side])).collect();
        format!("{}[{}]", cx.keywords("ARRAY"), items.join(", "))
    };
    let unnest = cx.keywords(" CROSS JOIN UNNEST");
    let has_one_left_key = pairs.iter().all(|pair| tree.is_same(pair[0], pairs[0][0]));
    let (after_left, after_right, on) = match join.kind {
        JoinKind::Inner | JoinKind::Left if has_one_left_key => (
            String::new(),
            format!(
                "{unnest}(array_distinct({})) right_keys(join_key))",
                array(1)
            ),
            format!("{} = right_keys.join_key", text(pairs[0][0])),
        ),
        JoinKind::Inner => {
            let numbered = |side, name| {
                format!(
                    "{unnest}({}) {} {name}(join_key, key_number)",
                    array(side),
                    cx.keywords("WITH ORDINALITY")
                )
            };
            // A pair of rows is kept only for the first of the keys that it matches by.
            let cases = pairs.iter().zip(1..).map(|([left, right], number)| {
                format!(
                    " {} {} = {} {} {number}",
                    cx.keywords("WHEN"),
                    text(*left),
                    text(*right),
                    cx.keywords("THEN")
                )
            });
            let terms = [
                "left_keys.join_key = right_keys.join_key".to_owned(),
                "left_keys.key_number = right_keys.key_number".to_owned(),
                format!(
                    "left_keys.key_number = {}{} {}",
                    cx.keywords("CASE"),
                    cases.collect::<String>(),
                    cx.keywords("END")
                ),
            ];
            (
                numbered(0, "left_keys"),
                numbered(1, "right_keys") + ")",
                terms.join(&cx.keywords(" AND ")),
            )
        }
        _ => return None,
    };
    let left = node.lhs()?.syntax().text_range();
    let right = node.rhs()?.syntax().text_range();
    let whole_condition = clause.condition()?.syntax().text_range();
    let title = format!(
        "Join on one unnested key, if the keys have one type{}",
        saving(cx, join, pairs.len()).unwrap_or_default()
    );
    Some(cx.fix(title, Safety::Unsafe, |editor| {
        if !after_left.is_empty() {
            editor.insert(left.end(), after_left);
        }
        editor.insert(right.start(), "(");
        editor.insert(right.end(), after_right);
        editor.replace(whole_condition, on);
    }))
}

/// The column of the left side and that of the right, which an equality compares.
fn keys(cx: &Context<'_>, join: &Join, term: ExprId) -> Option<[ExprId; 2]> {
    let tree = cx.tree;
    let (ExprKind::Compare(Comparison::Equal), &[one, other]) =
        (&tree[term].kind, &tree[term].operands[..])
    else {
        return None;
    };
    let is_of = |side: ScanId, key: ExprId| {
        written(tree, key)
            .as_column()
            .is_some_and(|column| match tree[column].origin {
                semantics::tree::Origin::Unknown(Some(scan)) => {
                    tree[side].span.contains_range(tree[scan].span)
                }
                _ => tree[side].columns.contains(&column),
            })
    };
    [[one, other], [other, one]]
        .into_iter()
        .find(|[left, right]| is_of(join.left, *left) && is_of(join.right, *right))
}

fn saving(cx: &Context<'_>, join: &Join, keys: usize) -> Option<String> {
    let rows = |side: ScanId| Some(scans(cx).iter().find(|it| it.scan == side)?.reads?.rows as f64);
    let left = rows(join.left)?;
    let right = rows(join.right)?;
    Some(format!(
        ": it goes through {} in place of {}",
        rows_text((left + right) * keys as f64),
        rows_text(left * right)
    ))
}
