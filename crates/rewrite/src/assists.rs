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
use semantics::{Db, Located, Statement, analyze};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextEdit, TextRange};

use self::AssistKind::{Extract, Inline, Rewrite};
use crate::Editor;
use crate::editor::Move;
use crate::renderings::{Reach, Renderings, in_source};
use crate::verify::{Promise, Verifier};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assist {
    /// Such as `expand-star`.
    pub name: &'static str,
    pub kind: AssistKind,
    pub title: String,
    /// In text order.
    pub edits: Vec<TextEdit>,
    moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssistKind {
    Extract,
    Inline,
    Rewrite,
}

/// Makes its edits and gives its title, if it applies.
type Handler = fn(&Context<'_>, &mut Editor<'_>) -> Option<String>;

struct Entry {
    name: &'static str,
    kind: AssistKind,
    reach: Reach,
    handler: Handler,
}

const fn entry(name: &'static str, kind: AssistKind, reach: Reach, handler: Handler) -> Entry {
    Entry {
        name,
        kind,
        reach,
        handler,
    }
}

#[rustfmt::skip]
const ASSISTS: &[Entry] = &[
    entry("add-insert-columns", Rewrite, Reach::Statement, add_insert_columns::assist),
    entry("comma-to-join", Rewrite, Reach::Statement, comma_to_join::assist),
    entry("de-morgan", Rewrite, Reach::Expression, de_morgan::assist),
    entry("expand-star", Rewrite, Reach::Statement, expand_star::assist),
    entry("extract-cte", Extract, Reach::Statement, extract_cte::assist),
    entry("inline-cte", Inline, Reach::EveryUse, inline_cte::assist),
    entry("qualify-columns", Rewrite, Reach::Statement, qualify_columns::assist),
    entry("replace-ordinals", Rewrite, Reach::Statement, replace_ordinals::assist),
    entry("right-to-left-join", Rewrite, Reach::Statement, right_to_left_join::assist),
    entry("using-to-on", Rewrite, Reach::EveryUse, using_to_on::assist),
];

/// The refactorings at a span of a statement, or the one with a name, as edits of its file's source. Each keeps the
/// result however the file renders.
pub fn refactorings(
    db: &Db,
    located: Located<'_>,
    span: TextRange,
    name: Option<&str>,
) -> Vec<Assist> {
    let statement = located.statement;
    let found = offered(db, statement, span, |it| name.is_none_or(|name| it == name));
    if found.is_empty() {
        return found;
    }
    let renderings = Renderings::of(db, statement.file(db), analyze(db, statement).basis());
    let cursor = statement
        .variant(db)
        .rendered
        .map
        .to_source(span + located.range.start());
    let in_every_rendering = |found: Assist| {
        let edits = in_source(db, located, &found.edits, &found.moves)?;
        let reach = ASSISTS.iter().find(|it| it.name == found.name)?.reach;
        let makes_them = |_, other: Located<'_>| {
            let map = &other.statement.variant(db).rendered.map;
            let place = |offset| map.to_sql(offset)?.checked_sub(other.range.start());
            let Some(start) = place(cursor.start()) else {
                return false;
            };
            let end = place(cursor.end()).unwrap_or(start).max(start);
            let twin = assist(db, other.statement, TextRange::new(start, end), found.name);
            twin.and_then(|it| in_source(db, other, &it.edits, &it.moves))
                .as_ref()
                == Some(&edits)
        };
        let is_safe = renderings
            .as_ref()
            .is_none_or(|it| it.suit(&edits, reach, makes_them));
        is_safe.then(|| Assist {
            edits,
            moves: Vec::new(),
            ..found
        })
    };
    found.into_iter().filter_map(in_every_rendering).collect()
}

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
    let root = statement.syntax(db);
    let analysis = analyze(db, statement);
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
        generated: &generated_spans(db, statement),
    };
    let verifier = Verifier::new(db, statement);
    let run = |&Entry {
                   name,
                   kind,
                   handler,
                   ..
               }: &Entry| {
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
                moves,
            })
    };
    ASSISTS
        .iter()
        .filter(|entry| is_wanted(entry.name))
        .filter_map(run)
        .collect()
}

struct Context<'a> {
    tree: &'a Tree,
    root: &'a SyntaxNode,
    text: &'a str,
    range: TextRange,
    /// What a template's tags give. No refactoring writes such text out.
    generated: &'a [TextRange],
}

fn generated_spans(db: &Db, statement: Statement<'_>) -> Vec<TextRange> {
    let variant = statement.variant(db);
    let own = variant.rendering.is_template.then(|| {
        variant
            .statements
            .iter()
            .find(|it| it.statement == statement)
    });
    let Some(&Located { range, .. }) = own.flatten() else {
        return Vec::new();
    };
    let pieces = variant.rendered.map.pieces_in(range).iter();
    pieces
        .filter(|piece| {
            !matches!(
                piece.origin,
                template::Origin::Copied | template::Origin::Repeated
            )
        })
        .filter_map(|piece| Some(piece.sql.intersect(range)? - range.start()))
        .collect()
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
    fn around<N: AstNode>(&self) -> impl Iterator<Item = N> {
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
