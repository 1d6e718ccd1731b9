//! Finds a way to read a template as plain SQL: one branch of each block, and a stand-in for each value.
//!
//! The SQL has the length of the source, so a range in its tree is a range in the source. A reading only guides the
//! layout. Whether it is the one that the author meant has no bearing on safety, which `pins` sees to.

use rustc_hash::FxHashMap;
use std::ops::Range;

use syntax::{Dialect, Obstacle, SyntaxKind, T, TextSize};
use template::outline::{self, BlockKind};

use crate::text::{Block, Kind, Lexeme, Text, blank};

/// What a value may stand for, the likeliest first.
const STAND_INS: [&str; 24] = [
    "_",
    "",
    "SELECT _",
    "TABLE _",
    "1",
    "''",
    "_ AS(TABLE _)",
    ",_ AS(TABLE _)",
    "_ AS(TABLE _),",
    "WITH _ AS(TABLE _)",
    "WITH _ AS(TABLE _),",
    "_,",
    ",_",
    "(_)",
    "=",
    ",",
    "_ AND",
    "FROM _",
    "WHERE _",
    "UNION",
    "WHEN _ THEN _",
    "DAY",
    "_ _",
    ":_",
];
const NAME: usize = 0;
const NOTHING: usize = 1;

/// How many of the choices before an obstacle are tried again.
const NEAREST_CHOICES: usize = 6;

/// The search parses at most this many bytes, and this many times the file on top.
const BUDGET_BYTES: usize = 8 << 20;
const BUDGET_FILES: usize = 16;

#[derive(Clone)]
pub(crate) struct Reading {
    /// For each block, the branch that is read, if any.
    pub branches: Vec<Option<usize>>,
    /// For each lexeme that is a value, an index into [`STAND_INS`].
    stand_ins: Vec<usize>,
    /// The search for choices that parse has met its limit.
    pub is_cut_short: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Branch { block: usize, branch: Option<usize> },
    StandIn { lexeme: usize, stand_in: usize },
}

impl Reading {
    pub fn first_guess(text: &Text<'_>) -> Reading {
        let first_branch = |block: &Block| {
            let is_optional = block.kind == BlockKind::If && block.boundaries.len() == 2;
            let is_left_out =
                is_optional && block.branches().all(|branch| only_separates(text, branch));
            (!is_left_out).then_some(0)
        };
        let mut stand_ins = vec![NAME; text.lexemes.len()];
        let mut wants_operand = false;
        let mut wanted_at_block = vec![false; text.blocks.len()];
        for (index, lexeme) in text.lexemes.iter().enumerate() {
            match lexeme.kind {
                Kind::Boundary { block, index: 0 } => wanted_at_block[block] = wants_operand,
                Kind::Boundary { block, index } if !text.blocks[block].ends_at(index) => {
                    wants_operand = wanted_at_block[block]
                }
                // A value on a line of its own after a whole expression is more likely a clause than an alias.
                Kind::Value if !wants_operand && (index == 0 || text.starts_line(index)) => {
                    let is_alone = text.starts_line(index + 1) || index + 1 == text.lexemes.len();
                    stand_ins[index] = if is_alone { NOTHING } else { NAME };
                }
                Kind::Value => wants_operand = false,
                Kind::Code(kind) => wants_operand = !ends_operand(kind),
                _ => {}
            }
        }
        let mut reading = Reading {
            branches: text.blocks.iter().map(first_branch).collect(),
            stand_ins,
            is_cut_short: false,
        };
        let read: Vec<usize> = (0..text.blocks.len())
            .filter(|block| reading.branches[*block].is_some())
            .collect();
        reading.follow(text, &read, &[]);
        reading
    }

    /// Has all blocks with one condition agree with the first of the `leaders` that has it, so that only one of
    /// `{% if a %}` and `{% if not a %}` is read. The `fixed` blocks, which are in order, stay as they are.
    pub fn follow(&mut self, text: &Text<'_>, leaders: &[usize], fixed: &[usize]) {
        let mut truths = FxHashMap::default();
        for &block in leaders {
            if let Some((condition, is_negated)) = condition(text, &text.blocks[block]) {
                truths
                    .entry(condition)
                    .or_insert((self.branches[block] == Some(0)) != is_negated);
            }
        }
        for (index, block) in text
            .blocks
            .iter()
            .enumerate()
            .filter(|(index, _)| fixed.binary_search(index).is_err())
        {
            if let Some((condition, is_negated)) = condition(text, block)
                && let Some(truth) = truths.get(&condition)
            {
                let otherwise = (block.boundaries.len() > 2).then_some(1);
                self.branches[index] = if *truth != is_negated {
                    Some(0)
                } else {
                    otherwise
                };
            }
        }
    }

    /// For each lexeme, whether it is in branches that are read. A block's own tags count as outside it.
    pub fn read_lexemes(&self, text: &Text<'_>) -> Vec<bool> {
        let mut skipped_block = None;
        let is_read = |lexeme: &Lexeme| {
            let Kind::Boundary { block, index } = lexeme.kind else {
                return skipped_block.is_none();
            };
            if skipped_block.is_some_and(|skipped| skipped != block) {
                return false;
            }
            let is_skipped =
                !text.blocks[block].ends_at(index) && self.branches[block] != Some(index);
            skipped_block = is_skipped.then_some(block);
            true
        };
        text.lexemes.iter().map(is_read).collect()
    }

    pub fn sql(&self, text: &Text<'_>) -> String {
        let mut sql = text.blanked.clone();
        for ((index, lexeme), is_read) in
            text.lexemes.iter().enumerate().zip(self.read_lexemes(text))
        {
            if !is_read || lexeme.kind == Kind::Value {
                blank(&mut sql, lexeme.range);
            }
            if is_read && lexeme.kind == Kind::Value {
                let stand_in = STAND_INS[self.stand_ins[index]];
                let start = usize::from(lexeme.range.start());
                sql.replace_range(start..start + stand_in.len(), stand_in);
            }
        }
        sql
    }

    /// Changes one choice at a time, each time the one that lets the parser get furthest.
    pub fn mend(&mut self, text: &Text<'_>, dialect: Dialect) {
        let mut search = Search {
            text,
            dialect,
            start: 0.into(),
            spent: 0,
        };
        let mut obstacle = search.obstacle(self);
        while let Some(Obstacle {
            statement_start,
            at,
        }) = obstacle
        {
            search.start = statement_start;
            let mut best = None;
            for choice in
                self.alternatives(text, text.lexeme_at(statement_start), text.lexeme_at(at))
            {
                if search.is_exhausted() {
                    self.is_cut_short = true;
                    return;
                }
                let earlier = self.choose(choice);
                let next = search.obstacle(self);
                self.choose(earlier);
                // A stand-in has several tokens, so progress is counted in lexemes.
                let reach = next.map_or(usize::MAX, |next| text.lexeme_at(next.at));
                if reach > best.map_or(text.lexeme_at(at), |(_, _, reach)| reach) {
                    best = Some((choice, next, reach));
                }
                if next.is_none() {
                    break;
                }
            }
            obstacle = match best {
                Some((choice, next, _)) => {
                    self.choose(choice);
                    next
                }
                None if search.is_exhausted() => {
                    self.is_cut_short = true;
                    None
                }
                None => search
                    .skip_statement(at)
                    .and_then(|()| search.obstacle(self)),
            };
        }
    }

    /// Gives the choice that it replaces.
    fn choose(&mut self, choice: Choice) -> Choice {
        match choice {
            Choice::Branch { block, branch } => Choice::Branch {
                block,
                branch: std::mem::replace(&mut self.branches[block], branch),
            },
            Choice::StandIn { lexeme, stand_in } => Choice::StandIn {
                lexeme,
                stand_in: std::mem::replace(&mut self.stand_ins[lexeme], stand_in),
            },
        }
    }

    /// The other choices at and before the lexeme of an obstacle, the nearest first.
    fn alternatives(
        &self,
        text: &Text<'_>,
        statement_start: usize,
        obstacle: usize,
    ) -> Vec<Choice> {
        let is_read = self.read_lexemes(text);
        // A value that stands for nothing may come before the first token of the statement.
        let is_code =
            |index: &usize| is_read[*index] && matches!(text.lexemes[*index].kind, Kind::Code(_));
        let first = (0..statement_start)
            .rfind(is_code)
            .map_or(0, |index| index + 1);
        let nearest = (first..text.lexemes.len().min(obstacle + 1))
            .rev()
            .filter(|index| is_read[*index]);
        let choices_at = |lexeme: usize| match text.lexemes[lexeme].kind {
            Kind::Value => {
                let room = usize::from(text.lexemes[lexeme].range.len());
                let fitting = (0..STAND_INS.len())
                    .filter(|it| STAND_INS[*it].len() <= room && *it != self.stand_ins[lexeme]);
                Some(
                    fitting
                        .map(|stand_in| Choice::StandIn { lexeme, stand_in })
                        .collect::<Vec<_>>(),
                )
            }
            Kind::Boundary { block, .. } => {
                let all = (0..text.blocks[block].boundaries.len() - 1)
                    .map(Some)
                    .chain([None]);
                let others = all
                    .filter(|branch| *branch != self.branches[block])
                    .take(STAND_INS.len());
                Some(
                    others
                        .map(|branch| Choice::Branch { block, branch })
                        .collect(),
                )
            }
            _ => None,
        };
        let mut choices = Vec::new();
        for choice in nearest
            .filter_map(choices_at)
            .take(NEAREST_CHOICES)
            .flatten()
        {
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        // Leaving a branch out always gets past an obstacle in it, so that is the last resort.
        choices.sort_by_key(|choice| matches!(choice, Choice::Branch { branch: None, .. }));
        choices
    }
}

struct Search<'a> {
    text: &'a Text<'a>,
    dialect: Dialect,
    /// The statements before this are settled.
    start: TextSize,
    spent: usize,
}

impl Search<'_> {
    fn obstacle(&mut self, reading: &Reading) -> Option<Obstacle> {
        let sql = reading.sql(self.text);
        self.spent += sql.len();
        // The statement may have gained a stand-in in front.
        let start = self.end_of_settled();
        let found = syntax::first_obstacle(&sql[start.into()..], self.dialect)?;
        Some(Obstacle {
            statement_start: found.statement_start + start,
            at: found.at + start,
        })
    }

    fn end_of_settled(&self) -> TextSize {
        let before = &self.text.lexemes[..self.text.lexeme_at(self.start)];
        let semicolon = before.iter().rfind(|it| it.kind == Kind::Code(T![;]));
        semicolon.map_or(0.into(), |it| it.range.end())
    }

    /// `None` if there is no later statement to try.
    fn skip_statement(&mut self, obstacle: TextSize) -> Option<()> {
        let rest = &self.text.lexemes[self.text.lexeme_at(obstacle)..];
        self.start = rest
            .iter()
            .find(|it| it.kind == Kind::Code(T![;]))?
            .range
            .end();
        Some(())
    }

    fn is_exhausted(&self) -> bool {
        self.spent > BUDGET_BYTES + BUDGET_FILES * self.text.source.len()
    }
}

/// Whether a branch holds nothing but what goes between the rounds of a loop, such as `,` or `UNION ALL`.
pub(crate) fn only_separates(text: &Text<'_>, branch: Range<usize>) -> bool {
    text.lexemes[branch].iter().all(|lexeme| match lexeme.kind {
        Kind::Code(kind) => matches!(
            kind,
            T![,] | T![union] | T![all] | T![distinct] | T![and] | T![or] | T![+] | T![||]
        ),
        Kind::Value => false,
        _ => true,
    })
}

/// The words of the condition of an `if` with at most two branches, and whether `not` stands before them.
fn condition<'a>(text: &Text<'a>, block: &Block) -> Option<(Vec<&'a str>, bool)> {
    if block.boundaries.len() > 3 || block.branches().all(|branch| only_separates(text, branch)) {
        return None;
    }
    let code = text.sole_tag(block.boundaries[0])?.code?;
    match outline::words(&text.source[code])?.as_slice() {
        ["if", "not", rest @ ..] => Some((rest.to_vec(), true)),
        ["if", rest @ ..] => Some((rest.to_vec(), false)),
        _ => None,
    }
}

fn ends_operand(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    let is_name = kind.is_keyword() && !kind.is_reserved() && kind != T![all];
    let is_value = matches!(
        kind,
        IDENT | QUOTED_IDENT | STRING | INTEGER | T![null] | T![true] | T![false]
    );
    is_name || is_value || matches!(kind, T![')'] | T![']'] | T![end] | T![;])
}
