use semantics::tree::{Origin, Target};
use semantics::{Diagnostic, Fix, Safety, WordCounts};
use std::cell::LazyCell;

use crate::spelling::{Correction, Evidence, correction};
use crate::subject::Subject;

crate::rule! {
    /// A column's name is hardly written in the project, and is one keystroke from a name that is written more.
    ///
    /// ## Why
    /// The table has no definition, so the name cannot be checked. But the rest of the project shows how it is spelt.
    /// All its SQL files count, with their comments, and so does dbt's YAML. If the name is right, define the table,
    /// document the column or mention it in a comment beside it. A name that stands in two or three files is reported
    /// only if the other spelling is far more common.
    ///
    /// ## Example
    /// ```sql
    /// SELECT customer_id FROM t WHERE custmer_id > 0
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT customer_id FROM t WHERE customer_id > 0
    /// ```
    name: "misspelt-column", severity: Warning, default: true, reads: MarkedText,
}

/// It reads every file of the project, so unlike other rules it is not cached with its statement.
pub(crate) fn check<'db>(
    subject: &Subject<'_>,
    counts: &LazyCell<WordCounts<'db>, impl FnOnce() -> WordCounts<'db>>,
) -> Vec<Diagnostic> {
    let tree = &subject.analysis.tree;
    let text = subject.text();
    let mut found = Vec::new();
    for reference in &tree.references {
        let Target::Column(column) = reference.target else {
            continue;
        };
        let is_generated = || rewrite::covers(subject.hidden.generated(), reference.span);
        if !matches!(tree[column].origin, Origin::Unknown(_)) || is_generated() {
            continue;
        }
        let spelling = &text[reference.span];
        let written = spelling.trim_matches('"');
        let Some(Correction {
            evidence,
            name,
            is_tie,
        }) = correction(written, counts)
        else {
            continue;
        };
        let word = written.to_ascii_lowercase();
        let copies = counts.word(&word);
        if copies > 1 && counts.is_confirmed(&word) {
            continue;
        }
        let is_upper_case = !written.contains(|it: char| it.is_ascii_lowercase());
        let name = if is_upper_case {
            name.to_ascii_uppercase()
        } else {
            name
        };
        let (attested, count) = match evidence {
            Evidence::Name { count } | Evidence::CommonName { count } => (name.clone(), count),
            Evidence::Part { count, part } => (part, count),
        };
        let mut finding = Diagnostic::new(RULE.name, RULE.severity, reference.span, "");
        if is_tie {
            finding.message = format!(
                "the project writes `{written}` once and `{attested}` once, so one of them may be misspelt"
            );
        } else {
            let rarity = match copies {
                1 => "it is nowhere else in the project".into(),
                _ => format!("the project writes it only {copies} times"),
            };
            finding.message = format!(
                "`{written}` looks misspelt: {rarity}, and `{attested}` is written {}",
                times(count)
            );
            finding.fix(Fix::replace(
                format!("Write `{name}`"),
                Safety::Unsafe,
                reference.span,
                spelling.replace(written, &name),
            ));
        }
        found.push(finding);
    }
    found
}

fn times(count: u32) -> String {
    match count {
        1 => "once".into(),
        _ => format!("{count} times"),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn gives_the_name_and_how_often_it_is_written() {
        check(
            &RULE,
            "SELECT order_date FROM t WHERE order_date < \"ORDRE_DATE\"",
            expect![[r#"
                "ORDRE_DATE": `ORDRE_DATE` looks misspelt: it is nowhere else in the project, and `ORDER_DATE` is written 2 times
                  Unsafe: SELECT order_date FROM t WHERE order_date < "ORDER_DATE"
            "#]],
        );
    }

    #[test]
    fn corrects_one_part_of_a_name_that_is_new() {
        check(
            &RULE,
            "SELECT shipping_cost, shipping_mode, shiping_date FROM t",
            expect![[r#"
                shiping_date: `shiping_date` looks misspelt: it is nowhere else in the project, and `shipping` is written 2 times
                  Unsafe: SELECT shipping_cost, shipping_mode, shipping_date FROM t
            "#]],
        );
    }

    #[test]
    fn offers_no_fix_if_either_spelling_may_be_right() {
        let found = crate::testing::findings(&RULE, "SELECT shipping_cost, shiping_date FROM t");
        assert!(
            found.len() == 2 && found.iter().all(|it| it.fixes.is_empty()),
            "{found:?}"
        );
    }

    #[test]
    fn leaves_names_that_differ_in_their_ending() {
        check_silent(
            &RULE,
            &[
                "SELECT order_id, order_id, orders_id, token_a, token_a, token_b, amount0, amount1 FROM t",
            ],
        );
    }

    #[test]
    fn leaves_camel_case_that_is_made_of_known_words() {
        check_silent(
            &RULE,
            &["SELECT offered, offered, offer_id, offerId FROM t"],
        );
    }

    #[test]
    fn leaves_a_pair_that_differs_in_its_first_letter() {
        check_silent(
            &RULE,
            &["SELECT maker_fee, taker_fee, makerAmount, takerAmount FROM t"],
        );
    }

    #[test]
    fn reports_a_slip_that_was_copied_to_another_file() {
        let mut project = crate::testing::open_project();
        project.add_file(&format!("SELECT {}1 FROM t", "course_id, ".repeat(200)));
        project.add_file("SELECT corse_id FROM u");
        let file = project.add_file("SELECT corse_id FROM t");
        let found = crate::check(&project.db, file, &crate::LintSettings::default());
        assert_eq!(
            found[0].message,
            "`corse_id` looks misspelt: the project writes it only 2 times, and `course_id` is written 200 times"
        );
    }

    #[test]
    fn leaves_a_name_that_is_written_twice() {
        check_silent(
            &RULE,
            &["SELECT customer_id, custmer_id FROM t -- custmer_id is the old column"],
        );
    }

    #[test]
    fn leaves_a_column_that_is_known() {
        check_silent(
            &RULE,
            &["SELECT customer_id, customer_id FROM (SELECT 1 AS customer_id, 2 AS custmer_id)"],
        );
    }
}
