//! Puts in each hole of a template a text that lets its statement parse.
//!
//! Analysis knows a hole by its [`Hole`], never by the text that fills it.

use crate::parsed::SpareParse;
use syntax::{Grammar, Parse, SyntaxKind, SyntaxToken, T, TextRange, TextSize};
use template::{Expansion, HoleKind, SourceMap};

use super::{Hole, Rendered};

const MARKER: &str = "__hole__";

const NOTHING: &str = " /*__hole__*/ ";
const NAME: &str = " __hole__ ";
const NUMBER: &str = "10/*__hole__*/";
const STRING: &str = " '__hole__' ";
const LIST: &str = " (__hole__) ";
const QUERY: &str = " SELECT __hole__ ";
const DEFINITIONS: &str = " __hole__ __hole__ ";
const UNIT: &str = " DAY/*__hole__*/ ";

/// The likeliest first.
const FILLERS: &[&str] = &[
    MARKER,
    NOTHING,
    QUERY,
    NUMBER,
    STRING,
    LIST,
    NAME,
    " + __hole__ + ",
    " AND __hole__ AND ",
    " __hole__ AS (SELECT __hole__) ",
    " __hole__ AS (SELECT __hole__), ",
    " WITH __hole__ AS (SELECT __hole__) ",
    " WITH __hole__ AS (SELECT __hole__), ",
    " WHERE __hole__/*__hole__*/ ",
    " WHERE __hole__/*__hole__*/ AND ",
    " ON __hole__/*__hole__*/ ",
    " UNION ALL SELECT __hole__ UNION ALL ",
    " WHEN __hole__ THEN __hole__ ",
    " __hole__ = __hole__ ",
    DEFINITIONS,
    " , __hole__, ",
    " FROM __hole__ ",
    UNIT,
];

/// An error is a hole's fault if it is within this many tokens after it, or the second number before it.
const NEAR: (usize, usize) = (4, 2);
/// The search stops after parsing this much, and at least this many times.
const BUDGET: (usize, usize) = (2 << 20, 8);

/// Whether a message quotes what fills a hole, which would mean nothing to the user.
pub(crate) fn mentions_filler(message: &str) -> bool {
    message.contains(MARKER)
}

/// The holes of the filled text. One that was left as it is written is no hole.
fn typed_holes(expansion: &Expansion, fillers: &[Option<&str>], ranges: &[TextRange]) -> Vec<Hole> {
    let typed = |((hole, filler), range): ((&template::Hole, &Option<&str>), &TextRange)| {
        let kind = match (*filler)? {
            _ if hole.kind == HoleKind::Quoted => super::HoleKind::Quoted,
            MARKER | NAME | NUMBER | STRING | LIST | UNIT => super::HoleKind::Operand,
            _ => super::HoleKind::Clause,
        };
        Some(Hole {
            range: *range,
            kind,
        })
    };
    expansion
        .holes()
        .iter()
        .zip(fillers)
        .zip(ranges)
        .filter_map(typed)
        .collect()
}

struct Trial {
    sql: String,
    map: SourceMap,
    holes: Vec<TextRange>,
    parse: Parse,
}

/// With `is_partial`, other variants were left out, which might have shown that this one never occurs.
pub(super) fn fill(
    expansion: &Expansion,
    source: &str,
    is_partial: bool,
    grammar: Grammar,
) -> Rendered {
    let holes = expansion.holes();
    let first_filler = |hole: &template::Hole| {
        Some(if hole.kind == HoleKind::MoreRounds {
            NOTHING
        } else {
            MARKER
        })
    };
    let mut fillers: Vec<Option<&str>> = holes.iter().map(first_filler).collect();
    let finish = |sql: String, map, unread, holes| Rendered {
        sql: sql.into(),
        map,
        unread,
        is_incremental: expansion.is_incremental,
        is_guessed: expansion.is_guessed,
        skips_loop: expansion.skips_loop,
        holes,
        ..Rendered::default()
    };
    if holes.is_empty() && !is_partial {
        let (sql, map, _) = expansion.fill(source, &fillers);
        return finish(sql, map, Vec::new(), Vec::new());
    }
    let attempt = |fillers: &[Option<&str>]| {
        let (sql, map, holes) = expansion.fill(source, fillers);
        Trial {
            parse: syntax::parse_as(&sql, grammar),
            sql,
            map,
            holes,
        }
    };
    let (sql, map, ranges) = expansion.fill(source, &fillers);
    let lexed = syntax::lex(&sql, grammar);
    let named = fillers.clone();
    guess(expansion, &sql, &lexed, &ranges, &mut fillers);
    let mut best = if fillers == named {
        Trial {
            parse: lexed.parse(),
            sql,
            map,
            holes: ranges,
        }
    } else {
        attempt(&fillers)
    };

    let mut trials = (BUDGET.0 / best.sql.len().max(1)).max(BUDGET.1);
    // Errors before this place have no cure.
    let mut settled = 0;
    while let Some((stuck, error)) = best.first_error(settled).filter(|_| trials > 0) {
        trials -= 1;
        let mut reached = stuck;
        let mut suspects: Vec<usize> = best
            .near(error)
            .filter(|index| matches!(holes[*index].kind, HoleKind::Bare | HoleKind::Ambiguous))
            .filter(|index| !best.stands_before_qualifier(error, *index))
            .collect();
        suspects.sort_by_key(|index| {
            u32::from(best.holes[*index].end()).abs_diff(error.start().into())
        });
        let start = fillers.clone();
        'search: for index in suspects {
            let as_written = (holes[index].kind == HoleKind::Ambiguous).then_some(None);
            for filler in as_written
                .into_iter()
                .chain(FILLERS.iter().copied().map(Some))
                .filter(|it| *it != start[index])
            {
                let Some(left) = trials.checked_sub(1) else {
                    break 'search;
                };
                trials = left;
                let mut changed = start.clone();
                changed[index] = filler;
                let trial = attempt(&changed);
                let next = trial.first_error(settled);
                let reach = next.map_or(u32::MAX, |(place, _)| place);
                if reach > reached {
                    let is_cured =
                        next.is_none_or(|(_, error)| trial.near(error).all(|near| near != index));
                    (best, fillers, reached) = (trial, changed, reach);
                    if is_cured {
                        break 'search;
                    }
                }
            }
        }
        if reached == stuck {
            settled = stuck + 1;
        }
    }

    let is_excused = |error: TextRange| {
        is_partial
            || best.near(error).any(|index| match holes[index].kind {
                HoleKind::Quoted => best.holes[index].intersect(error).is_some(),
                _ if best.stands_before_qualifier(error, index) => false,
                _ => fillers[index].is_some(),
            })
    };
    let mut unread: Vec<TextRange> = Vec::new();
    for error in best.parse.errors() {
        if unread
            .last()
            .is_none_or(|last| last.end() < error.range.start())
            && is_excused(error.range)
        {
            unread.push(best.between_semicolons(error.range.start()));
        }
    }
    let holes = typed_holes(expansion, &fillers, &best.holes);
    Rendered {
        spare_parse: SpareParse::new(best.parse),
        ..finish(best.sql, best.map, unread, holes)
    }
}

impl Trial {
    /// Its place counts no filler, so that trials can be compared.
    fn first_error(&self, from: u32) -> Option<(u32, TextRange)> {
        let mut holes = self.holes.iter().peekable();
        let mut filled = TextSize::new(0);
        let mut places = self.parse.errors().iter().map(|error| {
            let start = error.range.start();
            while let Some(hole) = holes.next_if(|hole| hole.end() <= start) {
                filled += hole.len() - TextSize::new(1);
            }
            (
                u32::from(holes.peek().map_or(start, |hole| hole.start().min(start)) - filled),
                error.range,
            )
        });
        places.find(|(place, _)| *place >= from)
    }

    /// The holes that may have caused an error.
    fn near(&self, error: TextRange) -> std::ops::Range<usize> {
        let token = self
            .parse
            .syntax()
            .token_at_offset(error.start())
            .right_biased();
        let reach = |step: fn(&SyntaxToken) -> Option<SyntaxToken>, count: usize| {
            let mut left = count;
            let tokens =
                std::iter::successors(token.as_ref().and_then(step), step).take_while(|token| {
                    left = left.saturating_sub(usize::from(!token.kind().is_trivia()));
                    left > 0 && token.kind() != T![;]
                });
            tokens.last().map_or(error, |token| token.text_range())
        };
        let window = error
            .cover(reach(SyntaxToken::prev_token, NEAR.0 + 1))
            .cover(reach(SyntaxToken::next_token, NEAR.1 + 1));
        self.holes
            .partition_point(|hole| hole.end() < window.start())
            ..self
                .holes
                .partition_point(|hole| hole.start() <= window.end())
    }

    /// Whether an error comes before a hole that only qualifies a name, as in `${database}.visits`. No value mends that.
    fn stands_before_qualifier(&self, error: TextRange, hole: usize) -> bool {
        let hole = self.holes[hole];
        let after = self.sql[usize::from(hole.end())..]
            .trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        error.end() <= hole.start() && after.starts_with('.')
    }

    fn between_semicolons(&self, offset: TextSize) -> TextRange {
        let root = self.parse.syntax();
        let ends = || {
            root.children_with_tokens()
                .filter(|it| it.kind() == T![;])
                .map(|it| it.text_range())
        };
        let start = ends()
            .take_while(|it| it.end() <= offset)
            .last()
            .map_or(0.into(), TextRange::end);
        TextRange::new(
            start,
            ends()
                .find(|it| it.start() >= offset)
                .map_or(TextSize::of(&self.sql), TextRange::start),
        )
    }
}

/// Chooses by the tokens before each hole. That spares most of the search, and a name would often parse as an alias.
fn guess(
    expansion: &Expansion,
    sql: &str,
    lexed: &syntax::Lexed<'_>,
    ranges: &[TextRange],
    fillers: &mut [Option<&str>],
) {
    let Some(last) = ranges.last() else {
        return;
    };
    let mut holes = ranges.iter().zip(expansion.holes()).zip(fillers).peekable();
    let mut before: [Option<(SyntaxKind, TextRange)>; 2] = [None, None];
    let up_to_last = lexed
        .tokens()
        .take_while(|(_, range)| range.start() <= last.start());
    for (kind, place) in up_to_last.filter(|(kind, _)| !kind.is_trivia()) {
        while holes
            .next_if(|((range, _), _)| range.start() < place.start())
            .is_some()
        {}
        if let Some(((_, hole), filler)) = holes.next_if(|((range, _), _)| **range == place) {
            let [second, first] = before.map(|it| {
                it.map(|(kind, range)| SyntaxKind::from_keyword(&sql[range]).unwrap_or(kind))
            });
            let word = before[1].map_or("", |(_, range)| &sql[range]);
            *filler = match (second, first) {
                (Some(T![interval]), Some(SyntaxKind::STRING)) => Some(UNIT),
                _ if word.eq_ignore_ascii_case("date") => Some(STRING),
                _ if ends_operand(word) && hole.kind == HoleKind::Ambiguous => None,
                _ if ends_operand(word) => Some(NOTHING),
                (_, None | Some(T![;])) if hole.kind != HoleKind::Ambiguous => Some(NOTHING),
                (_, Some(T![limit] | T![offset])) => Some(NUMBER),
                (_, Some(T![in])) => Some(LIST),
                (_, Some(T![timestamp] | T![interval])) => Some(STRING),
                (Some(T![as] | T![exists]), Some(SyntaxKind::L_PAREN)) => Some(QUERY),
                (_, Some(SyntaxKind::L_PAREN)) if stands_for_all_columns(sql, place) => {
                    Some(DEFINITIONS)
                }
                _ => Some(MARKER),
            };
            if *filler == Some(NOTHING) {
                continue;
            }
        }
        before = [before[1], Some((kind, place))];
    }
}

/// In `CREATE TABLE t (name)` the parser takes the name for an alias, and misses the `AS` only at the end, too far from
/// the hole for the search to blame it.
fn stands_for_all_columns(sql: &str, hole: TextRange) -> bool {
    const MAX_HEAD_BYTES: usize = 500;
    let start = usize::from(hole.start());
    let near = &sql[sql.ceil_char_boundary(start.saturating_sub(MAX_HEAD_BYTES))..start];
    let head = near.rsplit(';').next().unwrap_or_default();
    let has_word = |text: &str, word: &str| {
        text.split_whitespace()
            .any(|it| it.eq_ignore_ascii_case(word))
    };
    let rest = || {
        sql[hole.end().into()..]
            .split(';')
            .next()
            .unwrap_or_default()
    };
    head.matches('(').count() == 1
        && has_word(head, "create")
        && has_word(head, "table")
        && !has_word(head, "as")
        && !has_word(head, "with")
        && rest().trim_start().starts_with(')')
        && !has_word(rest(), "as")
}

fn ends_operand(token: &str) -> bool {
    match SyntaxKind::from_keyword(token) {
        Some(keyword) => matches!(
            keyword,
            T![end] | T![null] | T![true] | T![false] | T![asc] | T![desc]
        ),
        None => token.ends_with(|c: char| c.is_alphanumeric() || "_'\")]".contains(c)),
    }
}
