//! What the rules need not look at in a dbt model, as [`super::filter`] would drop what they find there.

use semantics::Variant;
use syntax::TextRange;

use super::{VALUES, has_hole};
use crate::rule::Reads;
use crate::{Group, Rule};

/// For one statement. The default hides nothing.
#[derive(Default)]
pub(crate) struct Hidden {
    /// The text that tags gave, such as that of macros. The ranges are in order, and count from the statement's start.
    generated: Vec<TextRange>,
    is_all_generated: bool,
    /// A hole or a branch that was not rendered may add to the statement.
    may_have_more: bool,
}

impl Hidden {
    pub fn of(variant: Variant<'_>, statement: TextRange) -> Hidden {
        // Whether a comment silences anything is judged by all findings.
        if crate::suppression::may_be_in(&variant.rendered.sql) {
            return Hidden::default();
        }
        let pieces = variant.rendered.map.pieces_in(statement);
        let runs = pieces.split(|piece| !VALUES.contains(&piece.origin));
        let in_statement = |run: &[template::Piece]| {
            let whole = run.first()?.sql.cover(run.last()?.sql);
            Some(whole.intersect(statement)? - statement.start())
        };
        let generated: Vec<TextRange> = runs.filter_map(in_statement).collect();
        Hidden {
            is_all_generated: generated == [TextRange::up_to(statement.len())],
            generated,
            may_have_more: !variant.rendering.is_complete()
                || has_hole(variant.rendered, statement),
        }
    }

    pub fn is_anything(&self) -> bool {
        self.may_have_more || !self.generated.is_empty()
    }

    pub fn generated(&self) -> &[TextRange] {
        &self.generated
    }

    /// Whether nothing that a rule finds in the statement would be kept, or would bear on what is.
    pub fn blinds(&self, group: &Group, rule: &Rule) -> bool {
        match rule.reads.unwrap_or(group.reads) {
            Reads::Nothing => false,
            Reads::MarkedText | Reads::MarkedTerms | Reads::WholeCondition => self.is_all_generated,
            // In a general rendering, such a rule is asked for its fix alone.
            Reads::StatementAndTypes => self.is_all_generated && self.may_have_more,
            // A probable mistake keeps a hint off its text, even if it is not reported.
            Reads::Statement | Reads::EveryUse => {
                self.is_all_generated || self.may_have_more && !group.finds_mistakes
            }
        }
    }
}
