//! Refactorings: edits that the user asks for at a place, and that keep the result.
//!
//! Each is one file. Its opening comment is its page in `docs/code-actions.md`, and the example there is a test.

mod add_insert_columns;
mod comma_to_join;
mod de_morgan;
mod expand_star;
mod extract_cte;
mod inline_cte;
mod qualify_columns;
mod replace_ordinals;
mod right_to_left_join;
mod scope;
#[cfg(test)]
mod tests;
mod using_to_on;

use semantics::tree::{Join, ScanKind, Tree};
use semantics::{Db, Statement, analyze};
use syntax::ast::{self, AstNode};
use syntax::{Sql, SyntaxNode, TextEdit, TextRange};

use crate::Editor;
use crate::verify::{Promise, Verifier};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assist {
    /// Such as `expand-star`.
    pub name: &'static str,
    pub kind: AssistKind,
    pub title: String,
    /// In text order.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssistKind {
    Extract,
    Inline,
    Rewrite,
}

/// Makes its edits and gives its title, if it applies.
type Handler = fn(&Context<'_>, &mut Editor<'_>) -> Option<String>;

const HANDLERS: &[(&str, AssistKind, Handler)] = &[
    (
        "add-insert-columns",
        AssistKind::Rewrite,
        add_insert_columns::assist,
    ),
    ("comma-to-join", AssistKind::Rewrite, comma_to_join::assist),
    ("de-morgan", AssistKind::Rewrite, de_morgan::assist),
    ("expand-star", AssistKind::Rewrite, expand_star::assist),
    ("extract-cte", AssistKind::Extract, extract_cte::assist),
    ("inline-cte", AssistKind::Inline, inline_cte::assist),
    (
        "qualify-columns",
        AssistKind::Rewrite,
        qualify_columns::assist,
    ),
    (
        "replace-ordinals",
        AssistKind::Rewrite,
        replace_ordinals::assist,
    ),
    (
        "right-to-left-join",
        AssistKind::Rewrite,
        right_to_left_join::assist,
    ),
    ("using-to-on", AssistKind::Rewrite, using_to_on::assist),
];

/// The refactorings at a cursor or a selection in a statement. Each has passed the verifier.
pub fn assists(db: &Db, statement: Statement<'_>, range: TextRange) -> Vec<Assist> {
    offered(db, statement, range, |_| true)
}

/// The one of [`assists`] with a name.
pub fn assist(db: &Db, statement: Statement<'_>, range: TextRange, name: &str) -> Option<Assist> {
    offered(db, statement, range, |it| it == name).pop()
}

fn offered(
    db: &Db,
    statement: Statement<'_>,
    range: TextRange,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Assist> {
    let (root, analysis) = (statement.syntax(db), analyze(db, statement));
    if statement.is_broken(db) || analysis.has_errors() {
        return Vec::new();
    }
    let Some(range) = range.intersect(root.text_range()) else {
        return Vec::new();
    };
    let text = statement.text(db);
    let context = Context {
        tree: &analysis.tree,
        root: &root,
        text,
        range,
    };
    let verifier = Verifier::new(db, statement);
    let run = |&(name, kind, handler): &(&'static str, AssistKind, Handler)| {
        let mut editor = Editor::new(&root, text);
        let title = handler(&context, &mut editor)?;
        let (edits, moves) = editor.finish_with_moves();
        verifier
            .accepts(&edits, &moves, Promise::SameResult)
            .then_some(Assist {
                name,
                kind,
                title,
                edits,
            })
    };
    HANDLERS
        .iter()
        .filter(|(name, ..)| is_wanted(name))
        .filter_map(run)
        .collect()
}

struct Context<'a> {
    tree: &'a Tree,
    root: &'a SyntaxNode,
    text: &'a str,
    range: TextRange,
}

impl Context<'_> {
    /// Whether the cursor or the whole selection is in a range.
    fn touches(&self, range: TextRange) -> bool {
        range.contains_range(self.range)
    }

    /// The join whose keywords, `ON` or `USING` the cursor is at.
    fn join_at_cursor(&self) -> Option<ast::Join> {
        let is_inside = |side: Option<ast::Relation>| {
            side.is_some_and(|it| it.syntax().text_range().contains(self.range.start()))
        };
        self.around::<ast::Join>()
            .next()
            .filter(|join| !is_inside(join.lhs()) && !is_inside(join.rhs()))
    }

    fn resolved_join(&self, node: &ast::Join) -> Option<&Join> {
        self.tree.scans().find_map(|(_, scan)| match &scan.kind {
            ScanKind::Join(join) if scan.span == node.syntax().text_range() => Some(&**join),
            _ => None,
        })
    }

    /// The nodes of a type around the cursor or the selection, innermost first.
    fn around<N: AstNode<Language = Sql>>(&self) -> impl Iterator<Item = N> {
        let mut found: Vec<SyntaxNode> = self
            .root
            .token_at_offset(self.range.start())
            .flat_map(|token| token.parent_ancestors())
            .filter(|node| N::can_cast(node.kind()) && node.text_range().contains_range(self.range))
            .collect();
        found.sort_by_key(|node| node.text_range().len());
        found.dedup();
        found.into_iter().filter_map(N::cast)
    }
}
