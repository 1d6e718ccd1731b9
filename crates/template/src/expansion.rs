//! What one run of a template gives: text with holes.

use text_size::{TextRange, TextSize};

use crate::scan::Quote;
use crate::{Error, Origin, Piece, SourceMap, UNKNOWN};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expansion {
    /// Holes take no room in it.
    pub(crate) text: String,
    pub(crate) pieces: Vec<Piece>,
    holes: Vec<Hole>,
    /// The side of dbt's `is_incremental()` that it took.
    pub is_incremental: bool,
    /// It took a side of a condition that is not known.
    pub is_guessed: bool,
    /// It took a list that is not known to be empty.
    pub skips_loop: bool,

    /// Each `ref` or `source` that names nothing.
    pub missing: Vec<Error>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hole {
    /// Its tag or placeholder.
    pub source: TextRange,
    pub kind: HoleKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoleKind {
    Bare,
    /// Inside a string, a quoted name or a comment.
    Quoted,
    /// `:x`, `%s` or `%(x)s`, which in some places is SQL as it stands.
    Ambiguous,
    /// Where the further rounds would go of a loop whose count is not known.
    MoreRounds,
}

/// Other text for a range of an expansion. In it, [`UNKNOWN`] is a hole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    pub range: TextRange,
    pub text: String,
}

impl Expansion {
    /// That of a file with no tags.
    pub fn verbatim(source: &str) -> Expansion {
        let mut expansion = Expansion::default();
        expansion.push(
            source,
            TextRange::up_to(TextSize::of(source)),
            Origin::Copied,
        );
        expansion
    }

    /// Holes take no room in it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Takes patches in order. One that starts inside an earlier one is left out.
    pub fn patched(&self, patches: &[Patch]) -> Expansion {
        let mut out = Expansion {
            text: String::new(),
            pieces: Vec::new(),
            holes: Vec::new(),
            ..self.clone()
        };
        let mut patches = patches.iter().peekable();
        let mut holes = self.holes.iter();
        // The text before this is copied or replaced.
        let mut done = TextSize::new(0);
        for piece in &self.pieces {
            if matches!(piece.origin, Origin::Hole | Origin::QuotedHole) {
                let kept = holes.next().filter(|_| piece.sql.start() >= done);
                kept.into_iter()
                    .for_each(|hole| out.push_hole(hole.source, hole.kind));
                continue;
            }
            let end = piece.sql.end();
            let is_last_text = end == TextSize::of(&self.text);
            loop {
                let patch = patches.next_if(|it| it.range.start() < end || is_last_text);
                let until = patch.map_or(end, |it| it.range.start());
                if done < until {
                    let kept = TextRange::new(done, until);
                    out.push(&self.text[kept], piece.to_source(kept), piece.origin);
                    done = until;
                }
                match patch {
                    Some(patch) if patch.range.start() >= done => {
                        out.push_value(&patch.text, piece.to_source(patch.range));
                        done = patch.range.end();
                    }
                    Some(_) => {}
                    None => break,
                }
            }
        }
        out.mark_quoted_holes();
        out
    }

    pub fn holes(&self) -> &[Hole] {
        &self.holes
    }

    /// The SQL with a text in each hole, and the range of each of those.
    /// A hole whose filler is `None` is no hole, and stays as it is in `source`.
    pub fn fill(
        &self,
        source: &str,
        fillers: &[Option<&str>],
    ) -> (String, SourceMap, Vec<TextRange>) {
        let mut sql = String::with_capacity(self.text.len());
        let mut pieces = Vec::<Piece>::with_capacity(self.pieces.len());
        let mut ranges = Vec::new();
        for piece in &self.pieces {
            let is_hole = matches!(piece.origin, Origin::Hole | Origin::QuotedHole);
            let (text, origin) = match is_hole.then(|| fillers[ranges.len()]) {
                None => (&self.text[piece.sql], piece.origin),
                Some(Some(filler)) => (filler, piece.origin),
                Some(None) => (&source[piece.source], Origin::Copied),
            };
            let range = TextRange::at(TextSize::of(&sql), TextSize::of(text));
            sql.push_str(text);
            ranges.extend(is_hole.then_some(range));
            match pieces.last_mut() {
                Some(last)
                    if [last.origin, origin] == [Origin::Copied; 2]
                        && last.source.end() == piece.source.start() =>
                {
                    (last.sql, last.source) =
                        (last.sql.cover(range), last.source.cover(piece.source));
                }
                _ => pieces.push(Piece {
                    sql: range,
                    source: piece.source,
                    origin,
                }),
            }
        }
        (sql, SourceMap::new(pieces), ranges)
    }

    pub(crate) fn push(&mut self, text: &str, source: TextRange, origin: Origin) {
        if !text.is_empty() {
            self.pieces.push(Piece {
                sql: TextRange::at(TextSize::of(&self.text), TextSize::of(text)),
                source,
                origin,
            });
            self.text.push_str(text);
        }
    }

    pub(crate) fn push_hole(&mut self, source: TextRange, kind: HoleKind) {
        self.pieces.push(Piece {
            sql: TextRange::empty(TextSize::of(&self.text)),
            source,
            origin: Origin::Hole,
        });
        self.holes.push(Hole { source, kind });
    }

    pub(crate) fn ends_with_quote(&self) -> bool {
        self.text.ends_with('\'')
    }

    pub(crate) fn push_value(&mut self, text: &str, source: TextRange) {
        // A macro's text may be long, and this is far quicker than `split`.
        let mut start = 0;
        let mut marker = [0; 4];
        let marker = UNKNOWN.encode_utf8(&mut marker);
        for at in memchr::memmem::find_iter(text.as_bytes(), marker.as_bytes()) {
            self.push(&text[start..at], source, Origin::Value);
            self.push_hole(source, HoleKind::Bare);
            start = at + marker.len();
        }
        self.push(&text[start..], source, Origin::Value);
    }

    /// Tells the holes in quotes from the rest, once the text is whole.
    pub(crate) fn mark_quoted_holes(&mut self) {
        let mut quote = Quote::None;
        let mut at = 0;
        for (piece, hole) in self
            .pieces
            .iter_mut()
            .filter(|it| it.origin == Origin::Hole)
            .zip(&mut self.holes)
        {
            let start = usize::from(piece.sql.start());
            quote.advance_over(&self.text.as_bytes()[at..start]);
            at = start;
            if quote != Quote::None {
                (piece.origin, hole.kind) = (Origin::QuotedHole, HoleKind::Quoted);
            }
        }
    }
}
