//! Keeps the findings that hold however a template renders, and says which of their fixes are safe.

mod hidden;

use std::cell::OnceCell;

use catalog::Basis;
use rewrite::{Reach, Renderings};
use rustc_hash::FxHashMap;
use semantics::{Db, Diagnostic, ErrorCode, Fix, Rendered, Safety, Severity, SourceFile, Variant};
use syntax::{TextRange, TextSize};
use template::Origin;

pub(crate) use self::hidden::Hidden;
use crate::rule::Reads;
use crate::rules::find_rule;

const VALUES: &[Origin] = &[Origin::Value, Origin::Hole, Origin::QuotedHole];
const NOT_COPIED: &[Origin] = &[
    Origin::Repeated,
    Origin::Relation,
    Origin::Value,
    Origin::Hole,
    Origin::QuotedHole,
];

/// `found` is from one variant, with ranges in its SQL.
pub(crate) fn filter(variant: Variant<'_>, found: &mut Vec<Diagnostic>) {
    found.retain(|finding| holds(variant, finding));
    for finding in found {
        // A fix may copy what it reports.
        let is_copied = !places(finding).any(|range| variant.rendered.has(range, NOT_COPIED));
        let marked = finding.range;
        let is_local = |fix: &Fix| {
            fix.edits
                .iter()
                .all(|edit| marked.contains_range(edit.range))
        };
        let is_complete = variant.rendering.is_complete();
        finding.fixes.retain(|fix| {
            is_copied && (is_complete || is_local(fix)) && writes_no_tag(variant, fix)
        });
    }
}

/// How much of a finding is left after [`filter`].
pub(crate) enum Kept {
    Nothing,
    Finding,
    Fixes,
}

/// `finding` has ranges in the variant's SQL.
pub(crate) fn kept(variant: Variant<'_>, finding: Diagnostic) -> Kept {
    let mut left = vec![finding];
    filter(variant, &mut left);
    match left.first() {
        None => Kept::Nothing,
        Some(finding) if finding.fixes.is_empty() => Kept::Finding,
        Some(_) => Kept::Fixes,
    }
}

fn places(finding: &Diagnostic) -> impl Iterator<Item = TextRange> {
    finding
        .related
        .iter()
        .map(|it| it.range)
        .chain([finding.range])
}

/// Whether no tag can change what the rule of a finding read.
fn holds(variant: Variant<'_>, finding: &Diagnostic) -> bool {
    let Some((group, rule)) = find_rule(finding.code) else {
        return true;
    };
    let rendered = variant.rendered;
    let statement = variant
        .statement_at(finding.range.start())
        .map(|it| it.range);
    let is_in_one_piece = || {
        rendered
            .map
            .edit_to_source(widened(rendered, finding.range))
            .is_some()
    };
    let has_own_values = || {
        let is_generated = |range| {
            rendered.has(widened(rendered, range), VALUES)
                || rendered.has(range, &[Origin::Repeated])
        };
        !places(finding).any(is_generated)
    };
    let is_statement_seen = || {
        let mut marked = rendered.map.pieces_in(finding.range).iter();
        // A table that a tag's known value names is judged like any other.
        let may_be_value = rule.reads.unwrap_or(group.reads) == Reads::StatementAndTypes;
        let is_written = marked.any(|piece| {
            matches!(piece.origin, Origin::Copied | Origin::Relation)
                || may_be_value && piece.origin == Origin::Value
        });
        is_written
            && variant.rendering.is_complete()
            && statement.is_none_or(|it| !has_hole(rendered, it))
    };
    match rule.reads.unwrap_or(group.reads) {
        Reads::Nothing => true,
        Reads::MarkedText => is_in_one_piece(),
        Reads::MarkedTerms => has_own_values(),
        // A branch that was not rendered may bring a column into it.
        Reads::WholeCondition => {
            has_own_values() && (variant.rendering.is_complete() || is_in_one_piece())
        }
        Reads::Statement => is_statement_seen(),
        // The finding was made in the ordinary rendering. Here only its fix is asked for, which reads nothing but terms.
        Reads::StatementAndTypes if variant.is_general() => has_own_values(),
        // What a connector takes depends on the type of a value, and not only on its place.
        Reads::StatementAndTypes => {
            is_statement_seen()
                && !places(finding).any(|range| rendered.has(range, &[Origin::QuotedHole]))
        }
        // In `WITH a AS (…) SELECT * FROM "{{ name }}"` the hole may render as `a`, so `a` is not known to be unused.
        Reads::EveryUse => {
            let holes = statement.map_or(&[][..], |it| rendered.holes_at(it));
            is_statement_seen()
                && !holes
                    .iter()
                    .any(|hole| rewrite::is_in_quoted_name(variant, hole))
        }
    }
}

/// Makes each safe fix unsafe that some rendering of the file would not lead to.
///
/// `found` has ranges in the source, and so has what `check` gives for a variant.
pub(crate) fn doubt_fixes<'db>(
    db: &'db Db,
    file: SourceFile,
    basis: Basis,
    found: &mut [Diagnostic],
    check: impl Fn(Variant<'db>) -> Vec<Diagnostic>,
) {
    let has_safe_fix = found
        .iter()
        .flat_map(|it| &it.fixes)
        .any(|fix| fix.safety == Safety::Safe);
    let Some(renderings) = has_safe_fix
        .then(|| Renderings::of(db, file, basis))
        .flatten()
    else {
        return;
    };
    let findings = vec![OnceCell::new(); renderings.variants().len()];
    for finding in found {
        let start = finding.range.start();
        let code = finding.code;
        for fix in finding
            .fixes
            .iter_mut()
            .filter(|fix| fix.safety == Safety::Safe)
        {
            let makes_it = |index: usize, _| {
                let found: &Vec<Diagnostic> =
                    findings[index].get_or_init(|| check(renderings.variants()[index]));
                let mut fixes = twins(found, start, code).flat_map(|twin| &twin.fixes);
                fixes.any(|other| other.safety == Safety::Safe && other.edits == fix.edits)
            };
            // A rule that has to see more than one expression reports nothing where it cannot.
            if !renderings.suit(&fix.edits, Reach::Expression, makes_it) {
                fix.safety = Safety::Unsafe;
            }
        }
    }
}

/// Whether a statement has a hole outside quotes, in it or next to it.
pub(crate) fn has_hole(rendered: &Rendered, statement: TextRange) -> bool {
    rendered.has(widened(rendered, statement), &[Origin::Hole])
}

/// Whether what a fix writes stays SQL in a template, and has nothing that only fills a hole.
fn writes_no_tag(variant: Variant<'_>, fix: &Fix) -> bool {
    let rendered = variant.rendered;
    let is_plain = |text: &str| {
        let copies_hole = rendered
            .holes
            .iter()
            .any(|hole| text.contains(rendered.sql[hole.range].trim()));
        !copies_hole && !template::has_placeholder(text) && !text.contains("{#")
    };
    fix.edits.iter().all(|edit| is_plain(&edit.text))
}

/// With the character on each side, past white space and brackets.
fn widened(rendered: &Rendered, range: TextRange) -> TextRange {
    let before = &rendered.sql[..range.start().into()];
    let after = &rendered.sql[range.end().into()..];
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
    let mut merged = Vec::new();
    let mut reporters = FxHashMap::default();
    for (index, (own, found)) in variants.iter().enumerate() {
        // An error may not rest on a loop count that we made up: `CASE {% for … %} WHEN … {% endfor %} END` is fine.
        let is_invented =
            |it: &&Diagnostic| own.rendered.skips_loop && it.severity == Severity::Error;
        for finding in found.iter().filter(|it| !is_invented(it)) {
            let others = || {
                variants
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| *other != index)
                    .map(|(_, it)| it)
                    // A variant that cannot run has no lints, and says nothing against those of one that can.
                    .filter(|(other, _)| {
                        finding.severity == Severity::Error || !other.is_impossible()
                    })
            };
            let twin = |found: &[Diagnostic]| {
                twins(found, finding.range.start(), finding.code)
                    .next()
                    .cloned()
            };
            let objects = |(other, found): &(Variant<'_>, Vec<Diagnostic>)| {
                let Some(place) =
                    place_in(*other, finding.range.start()).filter(|_| twin(found).is_none())
                else {
                    return false;
                };
                let is_readable =
                    || other.parse().errors().is_empty() && !other.rendered.is_unread(place);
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

/// Of some findings in order, those with a code that start at a place.
fn twins<'a>(
    found: &'a [Diagnostic],
    start: TextSize,
    code: &'a str,
) -> impl Iterator<Item = &'a Diagnostic> {
    let first = found.partition_point(|it| it.range.start() < start);
    found[first..]
        .iter()
        .take_while(move |it| it.range.start() == start)
        .filter(move |it| it.code == code)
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
        let project = project();
        let settings = LintSettings {
            select: vec![rule.into()],
            ..LintSettings::default()
        };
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
        let cast =
            "SELECT CAST(x AS integer) y FROM (SELECT {% if false %}1.5{% else %}1{% endif %} x)";
        assert_eq!(found("needless-cast", cast), [Some(Safety::Unsafe)]);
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
