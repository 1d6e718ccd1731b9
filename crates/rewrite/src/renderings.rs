//! The one check that an edit suits every way that its file can render. Fixes, refactorings, `rename` and `rewrite` all
//! pass through it.
//!
//! Whoever made the edit is asked again in each variant of the file's general rendering. There a configured value is a
//! hole, every condition goes both ways, and a type that can vary is unknown. So if the same edit comes out each time,
//! all that it read is the same in every run. What is left to check is the text beside the edit.

use catalog::Basis;
use semantics::{Db, Hole, HoleKind, Located, SourceFile, Variant};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxKind, TextEdit, TextRange, TextSize};

use crate::editor::{Move, in_order};

/// How much of its statement an edit has to see in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// The expression that it stands in.
    Expression,
    /// Every clause, term and select item. A hole may still be a value, as in `x > {{ least }}`.
    Statement,
    /// Every use of some name, which any hole outside a string may be.
    EveryUse,
}

pub struct Renderings<'db> {
    source: &'db str,
    variants: Vec<Variant<'db>>,
}

impl<'db> Renderings<'db> {
    /// `basis` is the weakest among the tables that the edited statements read. `None` if there is nothing to check,
    /// as the file is plain SQL over firm definitions.
    pub fn of(db: &'db Db, file: SourceFile, basis: Basis) -> Option<Renderings<'db>> {
        let rendering = semantics::rendering(db, file);
        let variants = if rendering.may_vary() || basis > Basis::Definition {
            semantics::general_variants(db, file).collect()
        } else if rendering.is_template {
            semantics::variants(db, file).collect()
        } else {
            return None;
        };
        Some(Renderings {
            source: file.text(db),
            variants,
        })
    }

    pub fn variants(&self) -> &[Variant<'db>] {
        &self.variants
    }

    /// Whether some edits of the source are right however it renders.
    ///
    /// `makes_them` gets the index of a variant and the statement that they fall in there, and says whether it would
    /// make the same edits.
    pub fn suit(
        &self,
        edits: &[TextEdit],
        reach: Reach,
        mut makes_them: impl FnMut(usize, Located<'db>) -> bool,
    ) -> bool {
        if !edits
            .iter()
            .all(|edit| keeps_white_space_from_tags(self.source, edit))
        {
            return false;
        }
        let mut is_seen = false;
        for (index, variant) in self.variants.iter().enumerate() {
            if !variant.rendering.is_complete() {
                return false;
            }
            if !edits
                .iter()
                .any(|edit| variant.rendered.map.shows(edit.range))
            {
                continue;
            }
            let statement = insulated_statement(*variant, edits, reach);
            if statement.is_some_and(|statement| makes_them(index, statement)) {
                is_seen = true;
            } else if !variant.is_impossible() {
                return false;
            }
        }
        is_seen
    }
}

/// Whether an edit gives no tag more white space to strip.
fn keeps_white_space_from_tags(source: &str, edit: &TextEdit) -> bool {
    let before = &source[..edit.range.start().into()];
    let after = &source[edit.range.end().into()..];

    // In `a -- note⏎ JOIN b {%- if`, the line end goes with the join, and the branch becomes part of the comment.
    let next_tag_strips = ["{{-", "{%-", "{#-"]
        .iter()
        .any(|opening| after.trim_start().starts_with(opening));
    let last_tag_strips = ["-}}", "-%}", "-#}"]
        .iter()
        .any(|closing| before.trim_end().ends_with(closing));
    let new_last = edit.text.chars().next_back().or(before.chars().next_back());
    let new_first = edit.text.chars().next().or(after.chars().next());
    let exposes_space = next_tag_strips && new_last.is_some_and(char::is_whitespace)
        || last_tag_strips && new_first.is_some_and(char::is_whitespace);
    !exposes_space
}

/// The statement of a variant that some edits fall in, unless a hole is near enough to change what they do.
fn insulated_statement<'db>(
    variant: Variant<'db>,
    edits: &[TextEdit],
    reach: Reach,
) -> Option<Located<'db>> {
    let map = &variant.rendered.map;
    let mut statement = None;
    for edit in edits {
        let start = map
            .to_sql(edit.range.start())
            .or_else(|| tag_in_sql(variant, edit.range.start()).map(TextRange::start))?;
        let end = map
            .to_sql(edit.range.end())
            .or_else(|| tag_in_sql(variant, edit.range.end()).map(TextRange::end))?;
        if end < start || !is_insulated(variant, TextRange::new(start, end), &edit.text) {
            return None;
        }
        statement = statement.or(variant.statement_at(end));
    }
    let statement = statement?;
    let mut holes = variant
        .rendered
        .holes_at(with_white_space(variant, statement.range))
        .iter();
    let is_in_full_view = match reach {
        Reach::Expression => true,
        Reach::Statement => holes.all(|hole| is_contained(variant, hole)),
        Reach::EveryUse => holes.all(|hole| hole.is_quoted() && !is_in_quoted_name(variant, hole)),
    };
    is_in_full_view.then_some(statement)
}

/// What the tag that starts or ends at a place of the source gives.
fn tag_in_sql(variant: Variant<'_>, offset: TextSize) -> Option<TextRange> {
    let mut pieces = variant.rendered.map.pieces().iter();
    pieces
        .find(|piece| piece.source.contains_inclusive(offset))
        .map(|piece| piece.sql)
}

fn is_insulated(variant: Variant<'_>, edited: TextRange, new_text: &str) -> bool {
    let rendered = variant.rendered;
    if rendered.holes.is_empty() {
        return true;
    }
    let has_bare_hole = |range| {
        rendered
            .holes_at(range)
            .iter()
            .any(|hole| !hole.is_quoted())
    };
    // A hole that touches the edit may be part of one of its tokens.
    if has_bare_hole(edited) {
        return false;
    }
    // A hole may end in `--`, so the line that it is on has to end where it did.
    let line_start = rendered.sql[..edited.start().into()]
        .rfind(['\n', '\r'])
        .map_or(0, |at| at + 1);
    let moves_line_end =
        rendered.sql[edited].contains(['\n', '\r']) || new_text.contains(['\n', '\r']);
    if moves_line_end
        && has_bare_hole(TextRange::new(
            TextSize::new(line_start as u32),
            edited.start(),
        ))
    {
        return false;
    }
    // In `NOT (a AND b) {{ more }}` and `a AND {{ condition }} AND b`, a hole may change what binds to what.
    let around = variant
        .parse()
        .syntax()
        .covering_element(edited)
        .ancestors()
        .map(|node| (node.kind(), node.text_range()));
    let expressions = around
        .take_while(|(kind, _)| !matches!(kind, SyntaxKind::SELECT | SyntaxKind::QUERY))
        .filter(|(kind, _)| ast::Expr::can_cast(*kind));
    let context = expressions.last().map_or(edited, |(_, range)| range);
    let near = rendered.holes_at(with_white_space(variant, context));
    near.iter().all(|hole| is_contained(variant, hole))
}

/// Whether a hole stands where nothing but one value or one name makes sense.
pub fn is_contained(variant: Variant<'_>, hole: &Hole) -> bool {
    use SyntaxKind::*;
    if hole.kind != HoleKind::Operand {
        return hole.is_quoted();
    }
    let middle =
        TextRange::empty(hole.range.start() + TextSize::new(u32::from(hole.range.len()) / 2));
    let owner = variant
        .parse()
        .syntax()
        .covering_element(middle)
        .ancestors()
        .map(|node| node.kind())
        .find(|kind| !matches!(kind, NAME | COLUMN_REF | DEREFERENCE | LITERAL));
    match owner {
        Some(AND_EXPR | OR_EXPR | NOT_EXPR) | None => false,
        Some(QUALIFIED_NAME | LIMIT_CLAUSE | OFFSET_CLAUSE | QUERY) => true,
        Some(kind) => ast::Expr::can_cast(kind) || ast::Type::can_cast(kind),
    }
}

/// Whether a hole is part of a name in double quotes, as in `FROM "{{ table }}"`.
pub fn is_in_quoted_name(variant: Variant<'_>, hole: &Hole) -> bool {
    hole.is_quoted()
        && variant.parse().syntax().covering_element(hole.range).kind() == SyntaxKind::QUOTED_IDENT
}

/// A range with the white space and the comments on both sides.
fn with_white_space(variant: Variant<'_>, range: TextRange) -> TextRange {
    let root = variant.parse().syntax();
    let before = std::iter::successors(root.token_at_offset(range.start()).left_biased(), |it| {
        it.prev_token()
    });
    let after = std::iter::successors(root.token_at_offset(range.end()).right_biased(), |it| {
        it.next_token()
    });
    let is_trivia = |token: &syntax::SyntaxToken| token.kind().is_trivia();
    let trivia = before
        .take_while(is_trivia)
        .chain(after.take_while(is_trivia));
    trivia.fold(range, |whole, token| whole.cover(token.text_range()))
}

/// Edits of a statement as edits of its source. Text that moves takes its tags along, so a `ref` stays a `ref`.
///
/// `None` if they would cut a tag, drop one, or write out what one gives.
pub(crate) fn in_source(
    db: &Db,
    located: Located<'_>,
    edits: &[TextEdit],
    moves: &[Move],
) -> Option<Vec<TextEdit>> {
    let source = located.statement.file(db).text(db);
    let map = &located.statement.variant(db).rendered.map;
    let start = located.range.start();
    let stretch = |span: TextRange| map.stretch_to_source(span + start, source);
    let is_copied = |span: TextRange| map.edit_to_source(span + start).is_some();
    // A tag that is moved past a `set`, or out of a loop, may give something else.
    let may_move_tags = || !template::binds_names(&source[map.to_source(located.range)]);
    if !moves.iter().all(|it| is_copied(it.from)) && !may_move_tags() {
        return None;
    }
    let mut placed = Vec::new();
    // Where the text after the last edit starts, before the edits and after them.
    let mut old_end = TextSize::new(0);
    let mut new_end = TextSize::new(0);
    for edit in in_order(edits) {
        let written = TextRange::at(
            new_end + (edit.range.start() - old_end),
            TextSize::of(&edit.text),
        );
        old_end = edit.range.end();
        new_end = written.end();
        let mut generated = map
            .pieces_in(edit.range + start)
            .iter()
            .filter(|it| it.origin != template::Origin::Copied);
        let is_moved = |piece: &template::Piece| {
            moves
                .iter()
                .any(|it| (it.from + start).contains_range(piece.sql))
        };
        if !is_copied(edit.range) && !generated.all(is_moved) {
            return None;
        }
        let mut own_moves: Vec<&Move> = moves.iter().filter(|it| written.contains(it.to)).collect();
        own_moves.sort_by_key(|it| std::cmp::Reverse(it.to));
        let mut text = edit.text.clone();
        for moved in own_moves.into_iter().filter(|it| !is_copied(it.from)) {
            let place = TextRange::at(moved.to - written.start(), moved.from.len());
            let place = std::ops::Range::<usize>::from(place);
            text.get(place.clone())?;
            text.replace_range(place, &source[stretch(moved.from)?]);
        }
        let range = stretch(edit.range).or_else(|| beside_tag(map, edit.range + start))?;
        placed.push(TextEdit {
            range,
            text: map.escaped(range, &text)?,
        });
    }
    Some(placed)
}

/// The place of an insertion right after what a tag gives, where no copied text follows.
fn beside_tag(map: &template::SourceMap, place: TextRange) -> Option<TextRange> {
    let piece = map
        .pieces()
        .last()
        .filter(|last| place.is_empty() && last.sql.end() == place.start())?;
    (piece.origin == template::Origin::Relation).then(|| TextRange::empty(piece.source.end()))
}
