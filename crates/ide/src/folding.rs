//! What can be folded away: statements, clauses, brackets, `CASE` and comments.

use semantics::{Db, SourceFile};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{NodeOrToken, TextRange};

use crate::site::source_map;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// It has a line break in it.
    pub range: TextRange,
    pub is_comment: bool,
}

/// In the order that they start, the outer one first.
pub fn folds(db: &Db, file: SourceFile) -> Vec<Fold> {
    let sql = &semantics::render(db, file).sql;
    let mut found: Vec<Fold> = Vec::new();
    for element in semantics::parse(db, file)
        .syntax()
        .descendants_with_tokens()
    {
        let range = element.text_range();
        match element {
            NodeOrToken::Token(token) if token.kind().is_comment() => {
                let is_next_line = |last: &Fold| {
                    let gap = &sql[TextRange::new(last.range.end(), range.start())];
                    gap.trim().is_empty() && gap.matches('\n').count() <= 1
                };
                match found
                    .last_mut()
                    .filter(|last| last.is_comment && is_next_line(last))
                {
                    Some(last) => last.range = last.range.cover(range),
                    None => found.push(Fold {
                        range,
                        is_comment: true,
                    }),
                }
            }
            NodeOrToken::Node(node)
                if ast::Statement::can_cast(node.kind()) || is_foldable(node.kind()) =>
            {
                found.push(Fold {
                    range,
                    is_comment: false,
                });
            }
            _ => {}
        }
    }
    found.retain(|fold| sql[fold.range].contains(['\n', '\r']));
    found.dedup();
    found
        .iter_mut()
        .for_each(|fold| fold.range = source_map(db, file).to_source(fold.range));
    found
}

fn is_foldable(kind: syntax::SyntaxKind) -> bool {
    matches!(
        kind,
        CTE | SELECT_CLAUSE
            | FROM_CLAUSE
            | WHERE_CLAUSE
            | GROUP_BY_CLAUSE
            | HAVING_CLAUSE
            | ORDER_BY_CLAUSE
    ) || matches!(
        kind,
        SUBQUERY_RELATION | SUBQUERY_EXPR | EXISTS_EXPR | IN_SUBQUERY_EXPR | IN_LIST_EXPR | VALUES
    ) || matches!(
        kind,
        CASE_EXPR | PAREN_EXPR | CALL_EXPR | ARRAY_EXPR | WINDOW_SPEC | PROPERTIES | MERGE_CASE
    ) || matches!(
        kind,
        FUNCTION_DEF | BLOCK_STATEMENT | IF_STATEMENT | CASE_STATEMENT
    ) || matches!(kind, LOOP_STATEMENT | WHILE_STATEMENT | REPEAT_STATEMENT)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Fixture;

    #[test]
    fn folds_what_spans_lines() {
        let fixture = Fixture::new(
            "-- a\n-- b\n\n-- c\nWITH c AS (\n  SELECT 1\n)\nSELECT 1,\n  2;\nSELECT 3",
        );
        let found: Vec<_> = folds(fixture.db(), fixture.file)
            .iter()
            .map(|it| (&fixture.text()[it.range], it.is_comment))
            .collect();
        let statement = "WITH c AS (\n  SELECT 1\n)\nSELECT 1,\n  2";
        assert_eq!(
            found,
            [
                ("-- a\n-- b", true),
                (statement, false),
                ("c AS (\n  SELECT 1\n)", false),
                ("SELECT 1,\n  2", false)
            ]
        );
    }
}
