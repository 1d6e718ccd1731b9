//! Prints what stands between two tokens: white space, comments, tags, and branches that have no tree.

use std::ops::Range;

use syntax::T;

use super::{OpenBlock, Printer};
use crate::document::Gap;
use crate::pins::Line;
use crate::text::Kind;
use crate::{connectives, loose};

impl Printer<'_> {
    pub(super) fn gap(&mut self, gap: Gap, pieces: Range<usize>, is_broken: bool) {
        let text = self.document.text;
        let wanted = self.wanted_breaks(gap, is_broken);
        let break_place = self.document.break_place(pieces.clone());
        // An empty line of the author's stays where a line is broken, but not just inside brackets.
        let keeps_empty_lines = !self.document.options.is_compact
            && !matches!(gap, Gap::Soft | Gap::Closing | Gap::None | Gap::Space)
            && !self.text.ends_with('(');
        let mut is_on_own_line = self.text.is_empty();
        for index in pieces.start..=pieces.end {
            let is_piece = index < pieces.end;
            let written = text
                .space_before(index)
                .bytes()
                .filter(|byte| *byte == b'\n')
                .count();
            let follows_comment =
                index > pieces.start && text.lexemes[index - 1].kind == Kind::LineComment;
            let stays_apart = match is_piece {
                true => written > 0,
                false => {
                    is_on_own_line
                        && index > pieces.start
                        && (written > 0 || self.ends_asides(gap, index))
                }
            };
            let is_pinned = self.document.pins[index].line == Line::Break;
            let mut breaks = usize::from(follows_comment || stays_apart || is_pinned);
            if index == break_place {
                breaks = breaks.max(wanted);
            }
            let may_be_empty = keeps_empty_lines || is_piece && is_on_own_line;
            if breaks > 0 && may_be_empty && !self.is_just_inside_block(index) {
                breaks = breaks.max(written.min(2));
            }
            if gap == Gap::End && !is_piece {
                self.space(index, 1, 0, false);
                break;
            }
            let level = self.level_before(gap, index, pieces.end);
            let has_space = self.has_space(gap, index, &pieces);
            is_on_own_line |= self.space(index, breaks, level, has_space);
            if is_piece {
                self.piece(index, level);
            }
        }
        self.indenter.clear();
        self.and_margin = None;
        if gap == Gap::Statement {
            self.statement_start = self.text.len();
        }
    }

    fn wanted_breaks(&self, gap: Gap, is_broken: bool) -> usize {
        let is_compact = self.document.options.is_compact;
        let follows_long_statement = || {
            self.text[self.statement_start..]
                .trim_start()
                .contains('\n')
        };
        match gap {
            Gap::Statement if !is_compact && follows_long_statement() => 2,
            Gap::Statement | Gap::End | Gap::Telling => 1,
            _ if is_compact => 0,
            Gap::Blank => 2,
            Gap::Hard => 1,
            Gap::Soft | Gap::Closing | Gap::Line => usize::from(is_broken),
            Gap::None | Gap::Space => 0,
        }
    }

    /// A closing bracket does not share a line with the comments above it.
    fn ends_asides(&self, gap: Gap, index: usize) -> bool {
        gap == Gap::Closing && self.document.text.lexemes[index - 1].kind == Kind::Aside
    }

    fn is_just_inside_block(&self, index: usize) -> bool {
        let text = self.document.text;
        let kind = |index: usize| text.lexemes.get(index).map(|lexeme| lexeme.kind);
        let ends_branch = matches!(kind(index), Some(Kind::Boundary { index: 1.., .. }));
        let starts_branch = matches!(
            index.checked_sub(1).and_then(kind),
            Some(Kind::Boundary { block, index }) if !text.blocks[block].ends_at(index)
        );
        ends_branch || starts_branch
    }

    /// Whether a space goes before a lexeme that stays on its line.
    fn has_space(&self, gap: Gap, index: usize, pieces: &Range<usize>) -> bool {
        let text = self.document.text;
        let is_tight = matches!(gap, Gap::None | Gap::Soft | Gap::Closing);
        if pieces.is_empty() {
            let follows_bracket = self.document.options.is_compact && self.text.ends_with('(');
            return !is_tight && !follows_bracket;
        }
        let is_aside =
            |index: usize| matches!(text.lexemes[index].kind, Kind::Aside | Kind::LineComment);
        let is_boundary = |index: usize| matches!(text.lexemes[index].kind, Kind::Boundary { .. });
        match index {
            0 => false,
            _ if is_aside(index - 1) || is_aside(index) => true,
            _ if is_boundary(index - 1) || is_boundary(index) => {
                !text.space_before(index).is_empty()
            }
            _ => loose::has_space_before(text, index),
        }
    }

    /// The level of the line that a lexeme would start. `token` is the one after the gap.
    fn level_before(&mut self, gap: Gap, index: usize, token: usize) -> usize {
        let kind = self.document.text.lexemes[index].kind;
        let block = self.blocks.last();
        // A line that only a comment or a tag breaks goes on further in.
        let is_continued = gap == Gap::Space && !self.has_opened_block(index)
            || gap == Gap::Closing && index < token;
        let in_groups = self.level + usize::from(is_continued);
        let level = block.map_or(in_groups, |block| {
            (in_groups + block.extra_levels).max(block.level + 1)
        });
        match (block, kind) {
            _ if index == token => level,
            (Some(block), Kind::Boundary { index: 1.., .. }) => block.level,
            _ if let Some(level) = self.indenter.level(kind) => level + self.extra_for_or(index),
            // The groups of the branch's last token are closed already.
            (Some(block), _) if block.branch_end < token => block.level + 1,
            _ => level,
        }
    }

    /// Whether a branch has begun just before a lexeme, so that its indent already allows for the gap.
    fn has_opened_block(&self, index: usize) -> bool {
        let text = self.document.text;
        let previous = text.lexemes[..index]
            .iter()
            .rfind(|it| !matches!(it.kind, Kind::Aside | Kind::LineComment));
        self.indenter.level(Kind::Aside).is_some()
            && previous.is_some_and(|it| matches!(it.kind, Kind::Boundary { .. }))
    }

    /// An `OR` that was indented past the `AND` before it misleads, and must go on doing so.
    fn extra_for_or(&mut self, index: usize) -> usize {
        let text = self.document.text;
        let Some((_, margin)) = text.space_before(index).rsplit_once('\n') else {
            return 0;
        };
        match text.lexemes[index].kind {
            Kind::Code(T![and]) => self.and_margin = Some(margin.len()),
            Kind::Code(T![or])
                if self
                    .and_margin
                    .is_some_and(|and| connectives::is_further_in(margin.len(), and)) =>
            {
                return connectives::levels_further_in(self.document.options);
            }
            _ => {}
        }
        0
    }

    /// Writes the white space before a lexeme, as far as its pin allows. Gives whether a line was ended.
    fn space(&mut self, index: usize, breaks: usize, level: usize, has_space: bool) -> bool {
        let pin = self.document.pins[index];
        if pin.keeps_space {
            self.write(self.document.text.space_before(index));
            return pin.line == Line::Break;
        }
        if breaks > 0 && pin.line != Line::NoBreak {
            self.new_lines(breaks, level);
            return true;
        }
        if (has_space || pin.needs_space) && !self.text.is_empty() {
            self.write(" ");
        }
        false
    }

    fn piece(&mut self, lexeme: usize, level: usize) {
        let text = self.document.text;
        let Kind::Boundary { block, index } = text.lexemes[lexeme].kind else {
            return self.loose_lexeme(lexeme);
        };
        self.lexeme(lexeme, false);
        self.boundary_ends.push(self.text.len());
        self.and_margin = None;
        if index > 0 {
            self.blocks.pop();
            self.indenter.close_block();
        }
        if let Some(&branch_end) = text.blocks[block].boundaries.get(index + 1) {
            self.blocks.push(OpenBlock {
                level,
                extra_levels: (level + 1).saturating_sub(self.level),
                branch_end,
            });
            self.indenter.open_block(level + 1);
        }
    }
}
