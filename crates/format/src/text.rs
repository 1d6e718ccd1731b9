//! A file as a row of lexemes: SQL's tokens, comments and template tags. Only white space stands between them.

use std::ops::Range;

use syntax::{Dialect, SyntaxKind, TextRange, TextSize};
use template::outline::{self, BlockKind, Role, Tag};

/// Each level is an indent, so this bounds the size of the result.
const MAX_BLOCK_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Code(SyntaxKind),
    LineComment,
    /// `/* … */`, or a tag that gives no text and has no block.
    Aside,
    /// A tag that gives text, with the letters that touch it, as in `day_{{ n }}`.
    Value,
    /// One of the tags of a block: its index, and which of them it is.
    Boundary {
        block: usize,
        index: usize,
    },
}

pub(crate) struct Lexeme {
    pub range: TextRange,
    pub kind: Kind,
    /// The tags that it is or holds.
    pub tags: Range<usize>,
}

/// An `if`, a `for` or the like, with none of its tags in SQL's quotes or comments.
pub(crate) struct Block {
    pub kind: BlockKind,
    /// The lexemes of its tags. A branch lies between each two.
    pub boundaries: Vec<usize>,
}

impl Block {
    pub fn branches(&self) -> impl Iterator<Item = Range<usize>> {
        self.boundaries.windows(2).map(|pair| pair[0] + 1..pair[1])
    }

    pub fn ends_at(&self, index: usize) -> bool {
        index + 1 == self.boundaries.len()
    }
}

pub(crate) struct Text<'a> {
    pub source: &'a str,
    /// The source with spaces in place of its tags.
    pub blanked: String,
    pub tags: Vec<Tag>,
    pub lexemes: Vec<Lexeme>,
    /// In the order in which they open.
    pub blocks: Vec<Block>,
}

impl<'a> Text<'a> {
    /// The error is a tag after which it is not sure what is SQL.
    pub fn new(source: &'a str, dialect: Dialect) -> Result<Text<'a>, TextRange> {
        let tags = outline::tags(source)?;
        let mut blanked = source.to_owned();
        tags.iter().for_each(|tag| blank(&mut blanked, tag.range));
        let lexed = syntax::tokens(&blanked, dialect);
        let mut text = Text {
            source,
            blanked,
            tags,
            lexemes: Vec::new(),
            blocks: Vec::new(),
        };
        text.cut(&lexed.tokens);
        let unquoted = text.lexemes.iter().find(|lexeme| lexeme.is_tag(&text.tags));
        if let Some(tag) = unquoted.filter(|_| lexed.has_unclosed) {
            return Err(tag.range);
        }
        text.find_blocks()?;
        Ok(text)
    }

    fn cut(&mut self, tokens: &[(SyntaxKind, TextRange)]) {
        let mut next_tag = 0;
        for &(kind, range) in tokens {
            let inside = self.tags[next_tag..]
                .iter()
                .take_while(|tag| tag.range.start() < range.end());
            let tags = next_tag..next_tag + inside.count();
            next_tag = tags.end;
            let kind = match kind {
                SyntaxKind::WHITESPACE => {
                    tags.for_each(|index| self.push_tag(index));
                    continue;
                }
                SyntaxKind::LINE_COMMENT => Kind::LineComment,
                SyntaxKind::BLOCK_COMMENT => Kind::Aside,
                _ => Kind::Code(kind),
            };
            let range = match kind {
                // A block comment that is never closed takes in the file's last line end, which is printed anew.
                Kind::LineComment | Kind::Aside => {
                    TextRange::at(range.start(), TextSize::of(self.source[range].trim_end()))
                }
                _ => range,
            };
            self.push(Lexeme { range, kind, tags });
        }
    }

    fn push_tag(&mut self, index: usize) {
        let Tag { range, role, .. } = self.tags[index];
        let kind = if matches!(role, Role::Value(_)) {
            Kind::Value
        } else {
            Kind::Aside
        };
        self.push(Lexeme {
            range,
            kind,
            tags: index..index + 1,
        });
    }

    /// Joins a value to the words and values that touch it.
    fn push(&mut self, lexeme: Lexeme) {
        let source = self.source;
        let is_word = |it: &Lexeme| {
            source[it.range]
                .chars()
                .all(|c| c.is_alphanumeric() || c == '_')
        };
        let joins = |value: &Lexeme, other: &Lexeme| {
            value.kind == Kind::Value && (other.kind == Kind::Value || is_word(other))
        };
        match self.lexemes.last_mut() {
            Some(last)
                if last.range.end() == lexeme.range.start()
                    && (joins(last, &lexeme) || joins(&lexeme, last)) =>
            {
                last.range = last.range.cover(lexeme.range);
                last.kind = Kind::Value;
                last.tags.end = lexeme.tags.end;
            }
            _ => self.lexemes.push(lexeme),
        }
    }

    fn find_blocks(&mut self) -> Result<(), TextRange> {
        let is_template = self.lexemes.iter().any(|lexeme| lexeme.is_tag(&self.tags));
        let mut open: Vec<Block> = Vec::new();
        let mut closed = Vec::new();
        for (index, lexeme) in self.lexemes.iter().enumerate().filter(|_| is_template) {
            for tag in &self.tags[lexeme.tags.clone()] {
                match tag.role {
                    Role::Open(_) if open.len() == MAX_BLOCK_DEPTH => return Err(tag.range),
                    Role::Open(kind) => open.push(Block {
                        kind,
                        boundaries: vec![index],
                    }),
                    Role::Middle | Role::Close => {
                        open.last_mut().ok_or(tag.range)?.boundaries.push(index)
                    }
                    _ => {}
                }
                closed.extend(open.pop_if(|_| tag.role == Role::Close));
            }
        }
        if let Some(block) = open.last() {
            return Err(self.lexemes[block.boundaries[0]].range);
        }
        closed.sort_by_key(|block| block.boundaries[0]);
        for block in closed {
            let lexemes = || block.boundaries.iter().map(|index| &self.lexemes[*index]);
            let is_in_one_lexeme = block.boundaries.first() == block.boundaries.last();
            let quoted =
                lexemes().find(|it| !it.is_tag(&self.tags) && it.kind != Kind::LineComment);
            // Whether a quote is open after such a block depends on the branch.
            if let Some(quoted) = quoted.filter(|_| !is_in_one_lexeme) {
                return Err(quoted.range);
            }
            if lexemes().all(|it| it.is_tag(&self.tags)) {
                for (index, lexeme) in block.boundaries.iter().enumerate() {
                    self.lexemes[*lexeme].kind = Kind::Boundary {
                        block: self.blocks.len(),
                        index,
                    };
                }
                self.blocks.push(block);
            }
        }
        Ok(())
    }

    pub fn of(&self, lexeme: usize) -> &'a str {
        &self.source[self.lexemes[lexeme].range]
    }

    /// The white space before a lexeme. One past the last lexeme stands for the end of the file.
    pub fn space_before(&self, lexeme: usize) -> &'a str {
        let start = lexeme
            .checked_sub(1)
            .map_or(0.into(), |it| self.lexemes[it].range.end());
        let end = self
            .lexemes
            .get(lexeme)
            .map_or(TextSize::of(self.source), |it| it.range.start());
        &self.source[TextRange::new(start, end)]
    }

    pub fn starts_line(&self, lexeme: usize) -> bool {
        self.space_before(lexeme).contains(['\n', '\r'])
    }

    /// The first lexeme that ends after an offset.
    pub fn lexeme_at(&self, offset: TextSize) -> usize {
        self.lexemes
            .partition_point(|lexeme| lexeme.range.end() <= offset)
    }

    pub fn lexemes_in(&self, range: TextRange) -> Range<usize> {
        self.lexeme_at(range.start())
            ..self
                .lexemes
                .partition_point(|it| it.range.start() < range.end())
    }

    pub fn is_tag(&self, lexeme: usize) -> bool {
        self.lexemes
            .get(lexeme)
            .is_some_and(|it| it.is_tag(&self.tags))
    }

    /// The tag that is the whole of a lexeme.
    pub fn sole_tag(&self, lexeme: usize) -> Option<&Tag> {
        let lexeme = &self.lexemes[lexeme];
        self.tags[lexeme.tags.clone()]
            .first()
            .filter(|tag| tag.range == lexeme.range)
    }
}

impl Lexeme {
    /// Whether it is a tag that stands outside SQL's quotes and comments.
    fn is_tag(&self, tags: &[Tag]) -> bool {
        self.kind == Kind::Value
            || tags
                .get(self.tags.start)
                .is_some_and(|tag| tag.range == self.range)
    }
}

pub(crate) fn blank(text: &mut String, range: TextRange) {
    text.replace_range(Range::<usize>::from(range), &" ".repeat(range.len().into()));
}
