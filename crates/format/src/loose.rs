//! Spacing and indentation for tokens that have no tree: those of a branch or a statement that parses in no reading.
//! Their lines end where the author ended them.

use syntax::{SyntaxKind, T};

use crate::text::{Kind, Text};

/// Past this, brackets add no indent, which bounds the size of the result.
const MAX_SCOPES: usize = 32;

struct Scope {
    /// Of the lines in it.
    level: usize,
    /// A clause has begun, so its later lines stand further in.
    is_in_clause: bool,
    is_block: bool,
}

/// Follows brackets, `CASE` and clauses from one token that has a tree to the next.
#[derive(Default)]
pub(crate) struct Indenter {
    scopes: Vec<Scope>,
}

impl Indenter {
    pub fn clear(&mut self) {
        self.scopes.clear();
    }

    /// Starts a statement or a branch, whose lines stand at a level.
    pub fn open_block(&mut self, level: usize) {
        self.scopes.push(Scope {
            level,
            is_in_clause: false,
            is_block: true,
        });
    }

    pub fn close_block(&mut self) {
        let start = self.scopes.iter().rposition(|scope| scope.is_block);
        self.scopes.truncate(start.unwrap_or(0));
    }

    /// The level of a line that starts with a lexeme.
    pub fn level(&self, kind: Kind) -> Option<usize> {
        let scope = self.scopes.last()?;
        Some(match kind {
            Kind::Code(T![')'] | T![']'] | T![end]) if !scope.is_block => scope.level - 1,
            Kind::Code(kind) if starts_clause(kind) => scope.level,
            _ => scope.level + usize::from(scope.is_in_clause),
        })
    }

    /// Takes in a token on a line of some level.
    pub fn advance(&mut self, kind: Kind, line_level: usize) {
        match kind {
            Kind::Code(T!['('] | T!['['] | T![case]) => {
                let level = line_level + usize::from(self.scopes.len() < MAX_SCOPES);
                self.scopes.push(Scope {
                    level: level.max(1),
                    is_in_clause: false,
                    is_block: false,
                });
            }
            Kind::Code(T![')'] | T![']'] | T![end]) => {
                _ = self.scopes.pop_if(|scope| !scope.is_block)
            }
            Kind::Code(kind)
                if starts_clause(kind)
                    && let Some(scope) = self.scopes.last_mut() =>
            {
                scope.is_in_clause =
                    !matches!(kind, T![with] | T![union] | T![except] | T![intersect]);
            }
            _ => {}
        }
    }
}

fn starts_clause(kind: SyntaxKind) -> bool {
    let starts_join = matches!(
        kind,
        T![join] | T![inner] | T![left] | T![right] | T![full] | T![cross]
    );
    let starts_query = matches!(
        kind,
        T![with] | T![select] | T![values] | T![union] | T![except] | T![intersect]
    );
    starts_join
        || starts_query
        || matches!(
            kind,
            T![from] | T![where] | T![group] | T![having] | T![order] | T![limit]
        )
}

/// Only a reserved word is surely no name.
pub(crate) fn is_keyword(text: &Text<'_>, index: usize) -> bool {
    let previous = index.checked_sub(1).map(|it| text.lexemes[it].kind);
    match (previous, text.lexemes[index].kind) {
        (Some(Kind::Code(T![.])), _) => false,
        (Some(Kind::Code(T![union])), Kind::Code(T![all])) => true,
        (_, Kind::Code(kind)) => kind.is_reserved(),
        _ => false,
    }
}

/// Whether a space goes before a lexeme. Where tokens alone do not tell, the author's choice stays.
pub(crate) fn has_space_before(text: &Text<'_>, index: usize) -> bool {
    let is_comparison =
        |kind| matches!(kind, Kind::Code(T![=] | T![<>] | T![<=] | T![>=] | T![||]));
    // Two operators in a row may be one of another dialect.
    let is_operand = |index: usize| {
        !text
            .of(index)
            .bytes()
            .all(|byte| byte.is_ascii_punctuation())
            || text.of(index) == ")"
    };
    match (text.lexemes[index - 1].kind, text.lexemes[index].kind) {
        (Kind::Code(T!['('] | T!['[']), _) | (_, Kind::Code(T![')'] | T![']'] | T![,])) => false,
        (Kind::Code(T![,]), _) => true,
        (left, _) if is_comparison(left) && is_operand(index) => true,
        (_, right) if is_comparison(right) && is_operand(index - 1) => true,
        _ => !text.space_before(index).is_empty(),
    }
}
