//! Keeps the findings and fixes that hold however a template renders.

use rustc_hash::FxHashMap;
use semantics::{Diagnostic, ErrorCode, Fix, Rendered, Rendering, Safety, Severity, Variant};
use syntax::{SyntaxKind, TextRange, TextSize};
use template::Origin;

use crate::settings::group_of;

const VALUES: &[Origin] = &[Origin::Value, Origin::Hole, Origin::QuotedHole];
const NOT_COPIED: &[Origin] = &[
    Origin::Repeated,
    Origin::Relation,
    Origin::Value,
    Origin::Hole,
    Origin::QuotedHole,
];

/// The rules outside `correctness` all go by what a statement lacks, and so do these.
const GO_BY_ABSENCE: &[&str] = &[
    "accidental-cross-join",
    "limit-without-order",
    "missing-where",
    "paging-without-order",
];

/// `found` is from one variant, with ranges in its SQL.
pub(crate) fn filter(rendering: &Rendering, variant: Variant<'_>, found: &mut Vec<Diagnostic>) {
    let rendered = variant.rendered;
    let is_seen = !rendering.has_unseen_text && !rendering.is_cut_short;
    found.retain_mut(|finding| {
        let places = || {
            finding
                .related
                .iter()
                .map(|it| it.range)
                .chain([finding.range])
        };
        let statement = || variant.statement_at(finding.range.start());
        let is_whole = || is_seen && statement().is_none_or(|it| !has_hole(rendered, it.range));
        let is_written = || {
            let pieces = rendered.map.pieces_in(finding.range);
            pieces
                .iter()
                .any(|piece| matches!(piece.origin, Origin::Copied | Origin::Relation))
        };
        let is_in_one_piece = || {
            rendered
                .map
                .edit_to_source(widened(rendered, finding.range))
                .is_some()
        };
        let group = group_of(finding.code);
        let holds = match group {
            None | Some("tool") => true,
            Some("simplify") => is_in_one_piece(),
            // A branch that was not rendered may bring a column into it.
            _ if finding.code == "constant-condition" && !is_seen && !is_in_one_piece() => false,
            // The name may be that of what seems unused.
            Some("waste") if statement().is_some_and(|it| has_hole_in_name(variant, it.range)) => {
                false
            }
            Some("correctness") if !GO_BY_ABSENCE.contains(&finding.code) => {
                !places().any(|range| {
                    rendered.has(widened(rendered, range), VALUES)
                        || rendered.has(range, &[Origin::Repeated])
                })
            }
            // What a connector takes depends on the type of a value, and not only on its place.
            Some("pushdown")
                if places().any(|range| rendered.has(range, &[Origin::QuotedHole])) =>
            {
                false
            }
            _ => is_whole() && is_written(),
        };
        // A fix may copy what it reports.
        let is_copied = !places().any(|range| rendered.has(range, NOT_COPIED));
        let is_local = |fix: &Fix| {
            fix.edits
                .iter()
                .all(|edit| finding.range.contains_range(edit.range))
        };
        let fixes = std::mem::take(&mut finding.fixes).into_iter();
        finding.fixes = fixes
            .filter(|fix| is_copied && (is_seen || is_local(fix)) && is_plain_text(fix))
            .collect();
        // With another value or branch, the statement may read what these remove, or have other types.
        let may_vary = |origins| {
            !is_seen
                || rendered.has_blank_value
                || statement().is_some_and(|it| rendered.has(it.range, origins))
        };
        let is_unsafe = match group {
            Some("waste") => may_vary(&[Origin::Value, Origin::Repeated]),
            // Another model has its own values and branches.
            _ if finding.code == "needless-cast" => {
                may_vary(&[Origin::Value, Origin::Repeated, Origin::Relation])
            }
            Some("simplify") => !is_seen,
            _ => false,
        };
        if is_unsafe {
            finding
                .fixes
                .iter_mut()
                .for_each(|fix| fix.safety = Safety::Unsafe);
        }
        holds
    });
}

/// Whether a statement has a hole outside quotes, in it or next to it.
pub(crate) fn has_hole(rendered: &Rendered, statement: TextRange) -> bool {
    rendered.has(widened(rendered, statement), &[Origin::Hole])
}

/// Whether a statement has a hole in a quoted name.
fn has_hole_in_name(variant: Variant<'_>, statement: TextRange) -> bool {
    let mut holes = variant
        .rendered
        .map
        .pieces_in(statement)
        .iter()
        .filter(|it| it.origin == Origin::QuotedHole);
    holes.any(|hole| {
        variant.parse.syntax().covering_element(hole.sql).kind() == SyntaxKind::QUOTED_IDENT
    })
}

/// Whether what a fix writes stays SQL in a template.
fn is_plain_text(fix: &Fix) -> bool {
    fix.edits
        .iter()
        .all(|edit| !semantics::stands_for_unknown(&edit.text) && !edit.text.contains("{#"))
}

/// With the character on each side, past white space and brackets.
fn widened(rendered: &Rendered, range: TextRange) -> TextRange {
    let (before, after) = (
        &rendered.sql[..range.start().into()],
        &rendered.sql[range.end().into()..],
    );
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '(' | ')');
    let start = before.trim_end_matches(is_blank).len().saturating_sub(1);
    let end = rendered.sql.len() - after.trim_start_matches(is_blank).len().saturating_sub(1);
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

/// Takes each variant's findings, in order and with ranges in the source.
///
/// Guessed conditions may never occur together, so an error needs every variant that has its place, on its side of
/// `is_incremental()`. A lint and a fix need both sides.
pub(crate) fn merge(variants: &[(Variant<'_>, Vec<Diagnostic>)]) -> Vec<Diagnostic> {
    let (mut merged, mut reporters) = (Vec::new(), FxHashMap::default());
    for (index, (own, found)) in variants.iter().enumerate() {
        for finding in found {
            let others = || {
                variants
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| *other != index)
                    .map(|(_, it)| it)
            };
            let twin = |found: &[Diagnostic]| find_twin(found, finding).cloned();
            let objects = |(other, found): &(Variant<'_>, Vec<Diagnostic>)| {
                let Some(place) =
                    place_in(*other, finding.range.start()).filter(|_| twin(found).is_none())
                else {
                    return false;
                };
                let is_readable =
                    || other.parse.errors().is_empty() && !other.rendered.is_unread(place);
                finding.severity != Severity::Error
                    || other.rendered.is_incremental == own.rendered.is_incremental
                        && (finding.code == ErrorCode::SyntaxError.name() || is_readable())
            };
            if others().any(objects)
                || *reporters
                    .entry((finding.range.start(), finding.code))
                    .or_insert(index)
                    != index
            {
                continue;
            }
            let mut finding = finding.clone();
            let suits_all = |fix: &Fix| {
                others().all(|(other, found)| {
                    twin(found).is_some_and(|twin| twin.fixes.contains(fix))
                        || fix
                            .edits
                            .iter()
                            .all(|edit| place_in(*other, edit.range.start()).is_none())
                })
            };
            finding.fixes.retain(suits_all);
            merged.push(finding);
        }
    }
    merged
}

fn find_twin<'a>(found: &'a [Diagnostic], of: &Diagnostic) -> Option<&'a Diagnostic> {
    let first = found.partition_point(|it| it.range.start() < of.range.start());
    found[first..]
        .iter()
        .take_while(|it| it.range.start() == of.range.start())
        .find(|it| it.code == of.code)
}

/// The SQL that came from a place in the source, if the variant has any.
fn place_in(variant: Variant<'_>, offset: TextSize) -> Option<TextRange> {
    variant
        .rendered
        .map
        .pieces()
        .iter()
        .find(|piece| piece.source.contains(offset))
        .map(|piece| piece.sql)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LintSettings;
    use crate::testing::project;

    /// For each finding of a rule, the safety of its fix.
    fn found(rule: &str, sql: &str) -> Vec<Option<Safety>> {
        let (project, settings) = (
            project(),
            LintSettings {
                select: vec![rule.into()],
                ..LintSettings::default()
            },
        );
        let found = crate::check(&project.db, project.unlisted_file(sql), &settings);
        found
            .iter()
            .map(|it| it.fixes.first().map(|fix| fix.safety))
            .collect()
    }

    #[test]
    fn a_hole_in_a_quoted_name_may_use_a_cte() {
        assert_eq!(
            found(
                "unused-cte",
                r#"WITH a AS (SELECT 1 x) SELECT x FROM "{{ t }}""#
            ),
            []
        );
        assert_eq!(
            found("unused-cte", "WITH a AS (SELECT 1 x) SELECT '{{ t }}'"),
            [Some(Safety::Safe)]
        );
    }

    #[test]
    fn a_fix_that_rests_on_one_value_or_branch_is_unsafe() {
        let cte =
            "{% set t = 'a' %}WITH a AS (SELECT 1 x), b AS (SELECT 2 x) SELECT x FROM {{ t }}";
        assert_eq!(found("unused-cte", cte), [Some(Safety::Unsafe)]);
        let cast =
            "SELECT CAST(x AS integer) y FROM (SELECT {% if false %}1.5{% else %}1{% endif %} x)";
        assert_eq!(found("needless-cast", cast), [Some(Safety::Unsafe)]);
        let blank = "{% set more = '' %}WITH a AS (SELECT 1 x) SELECT 2 {{ more }}";
        assert_eq!(found("unused-cte", blank), [Some(Safety::Unsafe)]);
        let repeated = "WITH a AS (SELECT 1 x) SELECT 2 {% for n in [1] %}+ 1{% endfor %}";
        assert_eq!(found("unused-cte", repeated), [Some(Safety::Unsafe)]);
        let typed =
            "SELECT NOT x < 1 AS y FROM (SELECT {% if false %}nan(){% else %}1{% endif %} x)";
        assert_eq!(found("needless-negation", typed), [Some(Safety::Unsafe)]);
    }

    #[test]
    fn a_branch_that_is_not_rendered_may_make_a_condition_vary() {
        let sql = "SELECT name FROM nation WHERE 3 {% if false %}+ regionkey{% endif %} = 4";
        assert_eq!(found("constant-condition", sql), []);
    }
}
