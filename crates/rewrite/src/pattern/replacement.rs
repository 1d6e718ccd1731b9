//! Writes a replacement in the place of a match.

use semantics::tree::{Span, with_stack};
use syntax::SyntaxKind::{self, *};
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, SyntaxToken, T, TextEdit, TextRange, TextSize};

use super::matching::Capture;
use super::read::{ANONYMOUS, Written};
use super::shape::{list_around, separator};
use super::{PatternError, Search};
use crate::editor::Move;
use crate::{Editor, Fragment, Precedence};

/// A replacement that repeats a placeholder doubles the text with each level of nesting. So what is written is
/// limited to this many times the size of the statement and of a replacement for each match.
const MAX_GROWTH: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Replacement {
    /// Each placeholder, after the text before it.
    slots: Vec<(String, Slot)>,
    tail: String,
    length: usize,
    kind: SyntaxKind,
    precedence: Precedence,
    /// It is one placeholder and nothing else.
    is_bare: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Slot {
    name: String,
    /// The loosest expression that needs no brackets there.
    needed: Precedence,
    /// A join needs brackets there.
    parts_joins: bool,
    /// For a list, what stands between its items.
    separator: Option<SyntaxKind>,
}

impl Replacement {
    /// Whether it may evaluate a placeholder another number of times than a pattern that has it `matched` times.
    pub fn may_evaluate_differently(&self, name: &str, matched: usize) -> bool {
        let written = self
            .slots
            .iter()
            .filter(|(_, slot)| slot.name == name)
            .count();
        // The body of a lambda is evaluated once for each element.
        let mut after_arrow = self
            .slots
            .iter()
            .skip_while(|(before, _)| !before.contains("->"));
        written != matched || after_arrow.any(|(_, slot)| slot.name == name)
    }

    pub fn new(text: &str, pattern: &Written) -> Result<Replacement, PatternError> {
        let written = Written::read(text, Some(pattern.form))?;
        let mut tokens = written.node.descendants_with_tokens();
        if let Some(comment) = tokens.find(|it| it.kind().is_comment()) {
            return Err(PatternError::new(
                comment.text_range() + written.start,
                "a replacement cannot have a comment",
            ));
        }
        let mut slots = Vec::new();
        let mut done = written.start;
        for placeholder in &written.placeholders {
            let name = &placeholder.name;
            let refuse = |message| Err(PatternError::new(placeholder.range, message));
            match pattern.placeholders.iter().find(|it| it.name == *name) {
                _ if name == ANONYMOUS => {
                    return refuse("`$_` stands for nothing here: give it a name".into());
                }
                None => return refuse(format!("the pattern has no `${name}`")),
                Some(it) if it.is_list != placeholder.is_list => {
                    return refuse(format!(
                        "the pattern has it as `${name}{}`",
                        if it.is_list { "..." } else { "" }
                    ));
                }
                Some(_) if !placeholder.constraints.is_empty() => {
                    return refuse("a constraint belongs in the pattern".into());
                }
                Some(_) => {}
            }
            let nodes = written.nodes(placeholder);
            let expr = nodes.iter().find(|node| ast::Expr::can_cast(node.kind()));
            let list = placeholder
                .is_list
                .then(|| list_around(&written, placeholder))
                .transpose()?;
            let slot = Slot {
                name: name.clone(),
                needed: expr.map_or(Precedence::Or, readable_at),
                parts_joins: nodes.last().is_some_and(parts_joins),
                separator: list.map(|list| separator(list.kind())),
            };
            slots.push((
                written.text[TextRange::new(done, placeholder.range.start())].to_owned(),
                slot,
            ));
            done = placeholder.range.end();
        }
        let tail =
            text[TextRange::new(done, written.start + written.node.text_range().end())].to_owned();
        Ok(Replacement {
            is_bare: matches!(&slots[..], [(before, _)] if before.is_empty() && tail.is_empty()),
            precedence: ast::Expr::cast(written.node.clone())
                .as_ref()
                .map_or(Precedence::Primary, Precedence::of),
            kind: written.node.kind(),
            length: text.len(),
            slots,
            tail,
        })
    }
}

/// Like [`Precedence::needed_at`], but with the brackets that a reader wants around an `AND` in an `OR`.
fn readable_at(node: &SyntaxNode) -> Precedence {
    if node.parent().is_some_and(|it| it.kind() == OR_EXPR) {
        Precedence::Not
    } else {
        Precedence::needed_at(node)
    }
}

fn parts_joins(place: &SyntaxNode) -> bool {
    place.parent().is_some_and(|parent| match parent.kind() {
        JOIN => parent.first_child().as_ref() != Some(place),
        kind => !matches!(kind, FROM_CLAUSE | PAREN_RELATION),
    })
}

/// The expression that a node is, or that is all it holds.
pub(super) fn as_expr(node: &SyntaxNode) -> Option<ast::Expr> {
    ast::Expr::cast(node.clone()).or_else(|| {
        ast::Expr::cast(
            node.first_child()
                .filter(|it| it.text_range() == node.text_range())?,
        )
    })
}

type Replaced = (Vec<TextEdit>, Vec<Move>, Vec<usize>);

/// The edits that replace some matches, the old text that they move, and the indexes of all that they replace.
pub(super) fn edits(
    search: &Search,
    text: &str,
    chosen: &[usize],
    is_deep: bool,
) -> Result<Replaced, String> {
    let replacement = search
        .pattern
        .replacement
        .as_ref()
        .ok_or("there is no replacement")?;
    let budget = Some(MAX_GROWTH * (text.len() + search.matches.len() * replacement.length));
    let mut writer = Writer {
        search,
        replacement,
        is_deep,
        written: Vec::new(),
        budget,
    };
    let mut editor = Editor::new(search.root, text);
    for &index in chosen {
        let found = &search.matches[index];
        let new = writer.replace(index);
        writer
            .budget
            .ok_or("it would make the statement grow many times over")?;
        match ast::Expr::cast(found.node.clone()) {
            Some(old) if old.syntax().text_range() == found.span => editor.replace_expr(&old, new),
            _ => editor.replace(found.span, writer.fitted(new, &found.node)),
        }
    }
    let (edits, moves) = editor.finish_with_moves();
    Ok((edits, moves, writer.written))
}

struct Writer<'a> {
    search: &'a Search<'a>,
    replacement: &'a Replacement,
    /// The matches inside a placeholder's text are replaced too.
    is_deep: bool,
    /// The indexes of the matches.
    written: Vec<usize>,
    /// The bytes that it may still write.
    budget: Option<usize>,
}

impl Writer<'_> {
    fn spend(&mut self, bytes: usize) {
        self.budget = self.budget.and_then(|left| left.checked_sub(bytes));
    }

    fn replace(&mut self, index: usize) -> Fragment {
        let search = self.search;
        let replacement = self.replacement;
        let found = &search.matches[index];
        self.written.push(index);
        self.spend(replacement.length);
        let mut result = Fragment::default();
        let mut pending = String::new();
        let mut done = found.span.start();
        // An empty list takes a separator with it: the one before it or, if there is none, the next.
        let mut spare_separator = None;
        for (before, slot) in &replacement.slots {
            pending += without_prefix(before, spare_separator.take());
            let Some(capture) = found.capture(search.pattern, &slot.name) else {
                continue;
            };
            if let (Some(kind), None) = (slot.separator, capture.nodes().next()) {
                match without_suffix(pending.trim_end(), kind) {
                    Some(rest) => pending.truncate(rest.trim_end().len()),
                    None => spare_separator = Some(kind),
                }
                continue;
            }
            let value = with_stack(|| self.value(capture, slot, index));
            if replacement.is_bare {
                return value;
            }
            let before = self.fresh(
                &std::mem::take(&mut pending),
                done,
                capture.span().start(),
                found.span,
            );
            (result, done) = (result.then(before).then(value), capture.span().end());
        }
        pending += without_prefix(&replacement.tail, spare_separator);
        result
            .then(self.fresh(&pending, done, found.span.end(), found.span))
            .binding(replacement.precedence)
    }

    /// A replacement, with the brackets that it needs in the place of a node.
    fn fitted(&self, new: Fragment, place: &SyntaxNode) -> Fragment {
        let is_branch = place
            .parent()
            .is_some_and(|it| matches!(it.kind(), SET_OPERATION | QUERY));
        match self.replacement.kind {
            _ if ast::Expr::can_cast(place.kind()) => new.at_least(Precedence::needed_at(place)),
            JOIN if parts_joins(place) => bracketed(new),
            QUERY | SET_OPERATION
                if is_branch && place.prev_sibling().or(place.next_sibling()).is_some() =>
            {
                bracketed(new)
            }
            _ => new,
        }
    }

    fn value(&mut self, capture: &Capture, slot: &Slot, owner: usize) -> Fragment {
        let items: Vec<Fragment> = capture
            .nodes()
            .map(|node| self.item(node, slot, owner))
            .collect();
        let nodes: Vec<&SyntaxNode> = capture.nodes().collect();
        let old_separator = nodes
            .first()
            .and_then(|it| it.parent())
            .map(|list| separator(list.kind()));
        let mut items = items.into_iter();
        let first = items.next().unwrap_or_default();
        items
            .zip(nodes.windows(2))
            .fold(first, |all, (item, pair)| match slot.separator {
                own if own == old_separator => all
                    .then(Span::new(
                        pair[0].text_range().end(),
                        pair[1].text_range().start(),
                    ))
                    .then(item),
                Some(AND_KW) => all.then(" AND ").then(item),
                Some(OR_KW) => all.then(" OR ").then(item),
                _ => all.then(", ").then(item),
            })
    }

    /// The text of a node, with the matches in it replaced.
    fn item(&mut self, node: &SyntaxNode, slot: &Slot, owner: usize) -> Fragment {
        let search = self.search;
        let span = node.text_range();
        let may_descend = self.is_deep && self.budget.is_some();
        let inner = if may_descend {
            search.outermost(owner + 1, span)
        } else {
            Vec::new()
        };
        let text = match inner[..] {
            [only] if search.matches[only].span == span && as_expr(node).is_some() => {
                self.replace(only)
            }
            _ => {
                let mut text = Fragment::default();
                let mut done = span.start();
                for index in inner {
                    let found = &search.matches[index];
                    let new = self.replace(index);
                    text = text
                        .then(Span::new(done, found.span.start()))
                        .then(self.fitted(new, &found.node));
                    self.spend((found.span.start() - done).into());
                    done = found.span.end();
                }
                self.spend((span.end() - done).into());
                text.then(Span::new(done, span.end())).binding(
                    as_expr(node)
                        .as_ref()
                        .map_or(Precedence::Primary, Precedence::of),
                )
            }
        };
        if node.kind() == JOIN && slot.parts_joins {
            bracketed(text)
        } else {
            text.at_least(slot.needed)
        }
    }

    /// New text that goes between two offsets of a match. Where it ends in the same brackets, commas and keywords as
    /// the old text there, those are kept, and with them their layout.
    fn fresh(&self, text: &str, from: TextSize, to: TextSize, within: Span) -> Fragment {
        let last = (to > within.start()).then(|| {
            self.search
                .root
                .covering_element(Span::new(to - TextSize::new(1), to))
        });
        let tokens =
            std::iter::successors(last.and_then(|it| it.into_token()), SyntaxToken::prev_token);
        let floor = if from <= to { from } else { within.start() };
        let mut rest = text;
        let mut kept = to;
        for token in tokens
            .take_while(|it| it.text_range().start() >= floor)
            .filter(|it| !it.kind().is_trivia())
        {
            let is_frame =
                token.kind().is_keyword() || matches!(token.kind(), L_PAREN | R_PAREN | T![,]);
            match without_suffix(rest.trim_end(), token.kind()).filter(|_| is_frame) {
                Some(shorter) => (rest, kept) = (shorter, token.text_range().start()),
                None => return Fragment::from(rest).then(Span::new(kept, to)),
            }
        }
        match kept < to && rest.trim().is_empty() && floor == from {
            true => Span::new(from, to).into(),
            false => Fragment::from(rest).then(Span::new(kept, to)),
        }
    }
}

fn bracketed(text: Fragment) -> Fragment {
    Fragment::from("(").then(text).then(")")
}

/// A text without the keyword or punctuation that it ends in.
fn without_suffix(text: &str, kind: SyntaxKind) -> Option<&str> {
    let spelling = kind.spelling()?;
    let (rest, end) = text.split_at_checked(text.len().checked_sub(spelling.len())?)?;
    let is_whole = !kind.is_keyword() || !rest.ends_with(|c: char| c.is_alphanumeric() || c == '_');
    (end.eq_ignore_ascii_case(spelling) && is_whole).then_some(rest)
}

fn without_prefix(text: &str, separator: Option<SyntaxKind>) -> &str {
    let strip = |spelling: &str| {
        let (start, rest) = text.trim_start().split_at_checked(spelling.len())?;
        start
            .eq_ignore_ascii_case(spelling)
            .then(|| rest.trim_start())
    };
    separator
        .and_then(SyntaxKind::spelling)
        .and_then(strip)
        .unwrap_or(text)
}
