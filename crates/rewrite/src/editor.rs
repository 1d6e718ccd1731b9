//! Turns changes of syntax into the smallest text edits that keep comments and layout.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, SyntaxToken, TextEdit, TextRange, TextSize};

use crate::fragment::Part;
use crate::layout::may_have_comment;
use crate::{Fragment, Precedence, with_brackets};

/// The edits may come in any order. One that overlaps an earlier one, or does not fit the text, is left out.
pub fn apply(text: &str, edits: &[TextEdit]) -> String {
    apply_within(text, TextRange::up_to(TextSize::of(text)), edits)
}

/// What the edits make of one range of the text.
pub fn apply_within(text: &str, range: TextRange, edits: &[TextEdit]) -> String {
    let text = &text[..range.end().into()];
    let mut done = usize::from(range.start());
    let mut result = String::with_capacity(text.len() - done);
    for edit in in_order(edits) {
        let start = usize::from(edit.range.start());
        let end = usize::from(edit.range.end());
        if let Some(before) = text.get(done..start).filter(|_| text.is_char_boundary(end)) {
            result.extend([before, &edit.text]);
            done = end;
        }
    }
    result + &text[done..]
}

pub(crate) fn in_order(edits: &[TextEdit]) -> Vec<&TextEdit> {
    let mut sorted: Vec<&TextEdit> = edits.iter().collect();
    sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    sorted
}

/// Splits items into those that can be applied together, earlier ones first, and those that touch one of them.
pub fn without_overlaps<T>(
    items: impl IntoIterator<Item = T>,
    ranges: impl Fn(&T) -> Vec<TextRange>,
) -> (Vec<T>, Vec<T>) {
    let mut taken: BTreeMap<TextSize, TextSize> = BTreeMap::new();
    items.into_iter().partition(|item| {
        let ranges = merged(ranges(item));
        let is_free = |range: &TextRange| {
            taken
                .range(..=range.end())
                .next_back()
                .is_none_or(|(_, end)| *end < range.start())
        };
        let fits = ranges.iter().all(is_free);
        if fits {
            taken.extend(ranges.iter().map(|range| (range.start(), range.end())));
        }
        fits
    })
}

/// Sorted, with those that touch made one.
pub(crate) fn merged(mut ranges: Vec<TextRange>) -> Vec<TextRange> {
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|next, last| {
        let touches = next.start() <= last.end();
        if touches {
            *last = last.cover(*next);
        }
        touches
    });
    ranges
}

/// Whether one of some [`merged`] ranges holds `range`.
pub fn covers(merged: &[TextRange], range: TextRange) -> bool {
    merged[..merged.partition_point(|it| it.start() <= range.start())]
        .last()
        .is_some_and(|it| it.contains_range(range))
}

/// Old text that an edit writes again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub from: TextRange,
    /// Where it starts once all edits are applied.
    pub to: TextSize,
}

/// Collects changes to one statement. They must not overlap.
pub struct Editor<'a> {
    root: &'a SyntaxNode,
    text: &'a str,
    changes: Vec<(TextRange, Vec<Part>)>,
}

impl<'a> Editor<'a> {
    /// `text` is the text of `root`.
    pub fn new(root: &'a SyntaxNode, text: &'a str) -> Editor<'a> {
        Editor {
            root,
            text,
            changes: Vec::new(),
        }
    }

    /// Comments in `range` stay, and so do the pieces of it that `new` has in their old order.
    pub fn replace(&mut self, range: TextRange, new: impl Into<Fragment>) {
        let mut start = range.start();
        let mut pending = Vec::new();
        for part in new.into().parts {
            match part {
                Part::Old(kept) if kept.start() >= start && kept.end() <= range.end() => {
                    self.changes.push((
                        TextRange::new(start, kept.start()),
                        std::mem::take(&mut pending),
                    ));
                    start = kept.end();
                }
                part => pending.push(part),
            }
        }
        self.changes
            .push((TextRange::new(start, range.end()), pending));
    }

    pub fn insert(&mut self, offset: TextSize, new: impl Into<Fragment>) {
        self.replace(TextRange::empty(offset), new);
    }

    /// Adds the brackets that `new` needs there, and drops those around `old` that no longer serve.
    pub fn replace_expr(&mut self, old: &ast::Expr, new: Fragment) {
        let outer = with_brackets(old);
        let parent = outer.parent().map_or(ERROR, |parent| parent.kind());
        let needed = match (parent, new.precedence) {
            // The grammar needs no brackets here, but readers do.
            (OR_EXPR, Precedence::And) => Precedence::Not,
            (NOT_EXPR, Precedence::Predicate) if outer != *old.syntax() => Precedence::Primary,
            _ => Precedence::needed_at(&outer),
        };
        if outer != *old.syntax()
            && (new.precedence < needed || matches!(parent, VALUES | GROUPING_SET))
        {
            self.replace(old.syntax().text_range(), new);
        } else {
            self.replace(outer.text_range(), new.at_least(needed));
        }
    }

    /// Removes a clause, a keyword or the like, with the space before it.
    pub fn remove(&mut self, range: TextRange) {
        let space = self
            .token_ending_at(range.start())
            .filter(|token| token.kind() == WHITESPACE);
        let Some(space) = space else {
            let rest = &self.text[usize::from(range.end())..];
            return self.replace(
                TextRange::new(
                    range.start(),
                    TextSize::of(self.text) - TextSize::of(rest.trim_start()),
                ),
                "",
            );
        };
        // The line break after a comment has to stay, unless another follows.
        let ends_comment = space
            .prev_token()
            .is_some_and(|token| token.kind() == LINE_COMMENT);
        self.replace(
            if ends_comment && !self.is_line_end(range.end()) {
                range
            } else {
                range.cover(space.text_range())
            },
            "",
        );
    }

    /// Removes some of the items of a list, each with a separator. At least one must be left.
    pub fn remove_items(&mut self, items: &[SyntaxNode], is_removed: impl Fn(usize) -> bool) {
        let Some(first_kept) = (0..items.len()).find(|index| !is_removed(*index)) else {
            return;
        };
        self.replace(
            TextRange::new(
                items[0].text_range().start(),
                items[first_kept].text_range().start(),
            ),
            "",
        );
        for index in (first_kept + 1..items.len()).filter(|index| is_removed(*index)) {
            self.replace(
                TextRange::new(
                    items[index - 1].text_range().end(),
                    items[index].text_range().end(),
                ),
                "",
            );
        }
    }

    /// Removes a CTE with its comma, or the whole `WITH` if it has no other.
    pub fn remove_cte(&mut self, cte: &ast::Cte) {
        let node = cte.syntax();
        let range = cte.syntax().text_range();
        let up_to_next = |node: &SyntaxNode| {
            Some(TextRange::new(
                node.text_range().start(),
                node.next_sibling()?.text_range().start(),
            ))
        };
        let removed = match node.prev_sibling() {
            Some(previous) => Some(TextRange::new(previous.text_range().end(), range.end())),
            None => up_to_next(node).or_else(|| up_to_next(&node.parent()?)),
        };
        if let Some(removed) = removed {
            self.replace(removed, "");
        }
    }

    /// Removes terms of the `AND`s in a `WHERE`, or the clause if none is left.
    pub fn remove_conjuncts(&mut self, clause: &ast::WhereClause, terms: &[ast::Expr]) {
        let ranges = terms
            .iter()
            .map(|term| term.without_parens().syntax().text_range())
            .collect();
        if clause
            .condition()
            .is_some_and(|condition| self.remove_terms(&condition, &ranges))
        {
            self.remove(clause.syntax().text_range());
        }
    }

    /// Removes the terms with these ranges from nested `AND`s or `OR`s. If that is all of them, it only says so.
    pub(crate) fn remove_terms(
        &mut self,
        junction: &ast::Expr,
        removed: &FxHashSet<TextRange>,
    ) -> bool {
        let junction = junction.without_parens();
        let node = junction.syntax();
        if removed.contains(&node.text_range()) || !matches!(node.kind(), AND_EXPR | OR_EXPR) {
            return removed.contains(&node.text_range());
        }
        let terms: Vec<SyntaxNode> = node.children().collect();
        let mut remove = |term: &SyntaxNode| {
            ast::Expr::cast(term.clone())
                .is_some_and(|it| semantics::tree::with_stack(|| self.remove_terms(&it, removed)))
        };
        let is_gone: Vec<bool> = terms.iter().map(&mut remove).collect();
        self.remove_items(&terms, |index| is_gone[index]);
        let mut left = terms
            .iter()
            .zip(&is_gone)
            .filter(|(_, is_gone)| !**is_gone)
            .map(|(term, _)| term.kind());
        let outer = with_brackets(&junction);
        if left.next().is_some_and(|kind| kind != AND_EXPR)
            && left.next().is_none()
            && Precedence::needed_at(&outer) <= Precedence::And
        {
            self.replace(outer.text_range(), node.text_range());
        }
        !is_gone.contains(&false)
    }

    pub fn finish(self) -> Vec<TextEdit> {
        self.finish_with_moves().0
    }

    pub(crate) fn finish_with_moves(mut self) -> (Vec<TextEdit>, Vec<Move>) {
        let mut changes = std::mem::take(&mut self.changes);
        changes.retain(|(range, parts)| !range.is_empty() || !parts.is_empty());
        changes.sort_by_key(|(range, _)| (range.start(), range.end()));
        changes.dedup_by(|next, last| {
            let touches = next.0.start() == last.0.end();
            if touches {
                last.0 = last.0.cover(next.0);
                last.1.append(&mut next.1);
            }
            touches
        });
        let old_range = |part: &Part| {
            if let Part::Old(range) = part {
                Some(*range)
            } else {
                None
            }
        };
        let moved = merged(
            changes
                .iter()
                .flat_map(|(_, parts)| parts)
                .filter_map(old_range)
                .collect(),
        );
        let mut edits = Vec::new();
        let mut moves = Vec::new();
        let mut added = TextSize::new(0);
        let mut dropped = TextSize::new(0);
        for (range, parts) in changes {
            let before = &self.text[..range.start().into()];
            let mut text = self.comments(range, &moved, parts.is_empty());
            for part in &parts {
                let piece = match part {
                    Part::Fresh(fresh) => fresh,
                    Part::Old(old) => &self.text[*old],
                };
                keep_apart(before, &mut text, piece);
                let to = (range.start() + added + TextSize::of(&text))
                    .checked_sub(dropped)
                    .unwrap_or_default();
                moves.extend(old_range(part).map(|from| Move { from, to }));
                text.push_str(piece);
            }
            keep_apart(before, &mut text, &self.text[range.end().into()..]);
            (added, dropped) = (added + TextSize::of(&text), dropped + range.len());
            edits.push(TextEdit { range, text });
        }
        (edits, moves)
    }

    /// The comments in a range that is replaced, with the space around them, but for those that move elsewhere.
    fn comments(&self, range: TextRange, moved: &[TextRange], is_deletion: bool) -> String {
        let mut kept = String::new();
        if !may_have_comment(&self.text[range]) {
            return kept;
        }
        let first = self.token_ending_at(range.start() + TextSize::new(1));
        let tokens = std::iter::successors(first, SyntaxToken::next_token)
            .take_while(|it| it.text_range().end() <= range.end());
        let space = |token: Option<SyntaxToken>| {
            token.filter(|it| it.kind() == WHITESPACE && range.contains_range(it.text_range()))
        };
        let mut last: Option<SyntaxToken> = None;
        for comment in
            tokens.filter(|token| token.kind().is_comment() && !covers(moved, token.text_range()))
        {
            let before = space(comment.prev_token());
            let lead = before.as_ref().map_or("", |it| it.text());
            match &last {
                Some(last) if last.kind() == LINE_COMMENT && !lead.contains(['\n', '\r']) => {
                    kept.push_str(
                        space(last.next_token())
                            .as_ref()
                            .map_or("\n", |it| it.text()),
                    );
                }
                None if self.text[..range.start().into()].ends_with(char::is_whitespace) => {}
                _ => kept.push_str(lead),
            }
            kept.push_str(comment.text());
            last = Some(comment);
        }
        if let Some(last) = last.filter(|_| !(is_deletion && self.is_line_end(range.end()))) {
            let fallback = if last.kind() == LINE_COMMENT {
                "\n"
            } else {
                ""
            };
            kept.push_str(
                space(last.next_token())
                    .as_ref()
                    .map_or(fallback, |it| it.text()),
            );
        }
        kept
    }

    fn is_line_end(&self, offset: TextSize) -> bool {
        self.text[offset.into()..].starts_with(['\n', '\r'])
    }

    /// The token that holds the byte before `offset`.
    fn token_ending_at(&self, offset: TextSize) -> Option<SyntaxToken> {
        self.root
            .covering_element(TextRange::new(offset.checked_sub(1.into())?, offset))
            .into_token()
    }
}

/// Adds a space to `text` if `next` would otherwise run into it, or into `before` while it is empty.
fn keep_apart(before: &str, text: &mut String, next: &str) {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '"');
    if let (Some(left), Some(right)) = (
        text.chars().next_back().or(before.chars().next_back()),
        next.chars().next(),
    ) && (is_word(left) && is_word(right) || matches!((left, right), ('-', '-') | ('/', '*')))
    {
        text.push(' ');
    }
}
