//! Expressions that have a simpler form. `rewrite` finds them all in one walk, and each rule reports its own kind.

mod common_factor;
mod equality_chain;
mod foldable_constant;
mod like_without_wildcard;
mod needless_boolean_test;
mod needless_case;
mod needless_cast;
mod needless_coalesce;
mod needless_negation;
mod needless_null_test;
mod overlapping_ranges;
mod repeated_term;
mod single_item_list;

use rewrite::SimplificationKind;
use semantics::{Fix, Safety};
use syntax::{TextEdit, TextRange};

use crate::Context;

pub(super) const RULES: &[crate::Rule] = &[
    common_factor::RULE,
    equality_chain::RULE,
    foldable_constant::RULE,
    like_without_wildcard::RULE,
    needless_boolean_test::RULE,
    needless_case::RULE,
    needless_cast::RULE,
    needless_coalesce::RULE,
    needless_negation::RULE,
    needless_null_test::RULE,
    overlapping_ranges::RULE,
    repeated_term::RULE,
    single_item_list::RULE,
];

/// Longer text is not quoted in the title of a fix.
const MAX_QUOTED_LENGTH: usize = 60;

fn report(cx: &mut Context<'_>, kind: SimplificationKind) {
    let all = cx
        .simplifications
        .get_or_insert_with(|| match cx.analysis.has_errors() {
            true => Vec::new(),
            false => {
                rewrite::simplifications(cx.tree, &cx.root, cx.text, cx.subject.hidden.generated())
            }
        });
    if all.iter().all(|it| it.kind != kind) {
        return;
    }
    for found in all.extract_if(.., |it| it.kind == kind).collect::<Vec<_>>() {
        let title = title("Simplify to", cx.text, found.span, &found.edits)
            .unwrap_or_else(|| "Simplify it".into());
        cx.report(found.span, found.message).fix(Fix {
            title,
            safety: Safety::Safe,
            edits: found.edits,
        });
    }
}

/// A title that quotes what some edits make of a span, unless that is too long.
pub(crate) fn title(lead: &str, text: &str, span: TextRange, edits: &[TextEdit]) -> Option<String> {
    let whole = edits
        .iter()
        .fold(span, |whole, edit| whole.cover(edit.range));
    match rewrite::apply_within(text, whole, edits).trim() {
        "" => Some("Remove it".to_owned()),
        new if new.len() > MAX_QUOTED_LENGTH || new.contains(['`', '\n', '\r']) => None,
        new => Some([lead, " `", new, "`"].concat()),
    }
}

pub(crate) fn has_rule(code: &str) -> bool {
    RULES.iter().any(|rule| rule.name == code)
}
