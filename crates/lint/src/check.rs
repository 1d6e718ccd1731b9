//! Runs the rules over a file.

use std::cell::{Cell, LazyCell, OnceCell};

use catalog::Basis;
use semantics::{
    ColumnCount, Db, Diagnostic, Located, Severity, SourceFile, Statement, Variant, WordCounts,
};

use crate::rule_set::RuleSet;
use crate::rules::correctness::misspelt_column;
use crate::rules::dbt;
use crate::rules::pushdown::over_budget;
use crate::subject::Subject;
use crate::suppression::FileFindings;
use crate::templates::{Hidden, Kept};
use crate::{Context, LintSettings, Rule, rules, suppression, templates};

/// The errors and lints of a file, less those that are suppressed, in order and with ranges in its source.
pub fn check(db: &Db, file: SourceFile, settings: &LintSettings) -> Vec<Diagnostic> {
    check_and_count(db, file, settings).0
}

/// How much of a file's first variant could be checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub columns: ColumnCount,
    /// Those that a budget applies to and cannot be held against.
    pub statements_of_unknown_size: usize,
}

/// Also counts what could be checked, while the analyses are at hand.
pub fn check_and_count(
    db: &Db,
    file: SourceFile,
    settings: &LintSettings,
) -> (Vec<Diagnostic>, Counts) {
    let counts = OnceCell::new();
    let of_file = file_findings(db, file, settings);
    let basis = Cell::new(Basis::Definition);
    let findings_of =
        |variant| check_variant(db, file, variant, settings, &of_file, &basis, &counts);
    let in_variant = |variant| (variant, findings_of(variant));
    let mut variants: Vec<_> = semantics::variants(db, file).map(in_variant).collect();
    let mut found = if variants.len() == 1 {
        variants.remove(0).1
    } else {
        templates::merge(&variants)
    };
    templates::doubt_fixes(db, file, basis.get(), &mut found, findings_of);
    dbt::drop_findings_of_first_run(db, file, &mut found);
    found.extend(of_file.into_unsilenced());
    if let Some(fragment) = rules::tool::sql_fragment::check(db, file, &found) {
        found.clear();
        found.extend(Some(fragment).filter(|it| settings.is_enabled(it.code)));
    }
    crate::noqa::apply(db, file, &mut found);
    for diagnostic in &mut found {
        diagnostic.severity = settings
            .severity_of(diagnostic.code)
            .unwrap_or(diagnostic.severity);
    }
    found.sort_by_key(position);
    found.dedup_by(|a, b| (a.range, a.code, &a.message) == (b.range, b.code, &b.message));
    (found, counts.into_inner().unwrap_or_default())
}

fn file_findings<'db>(db: &'db Db, file: SourceFile, settings: &LintSettings) -> FileFindings<'db> {
    let mut found = semantics::rendering(db, file).errors.to_vec();
    found.extend(semantics::dbt::hook_errors(db, file));
    found.extend(dbt::check_file(db, file));
    found.retain(|it| settings.is_enabled(it.code));
    FileFindings::new(file.text(db), found)
}

/// Why Trino would refuse the statements of a file, with ranges in its SQL.
pub fn errors(db: &Db, file: SourceFile) -> Vec<Diagnostic> {
    let Some(variant) = semantics::variants(db, file).next() else {
        return Vec::new();
    };
    let own = variant
        .statements
        .iter()
        .flat_map(|it| statement_errors(variant, *it, &Subject::new(db, it.statement, false)));
    variant.all_errors(db, own.collect())
}

fn statement_errors(
    variant: Variant<'_>,
    located: Located<'_>,
    subject: &Subject<'_>,
) -> Vec<Diagnostic> {
    let mut found = variant.statement_errors(subject.db, located, &subject.analysis);
    // A hole may hold the filter that a connector asks for.
    if !templates::has_hole(variant.rendered, located.range)
        && !variant.rendered.is_unread(located.range)
    {
        found.extend(
            rules::pushdown::refusals(subject)
                .into_iter()
                .chain(rules::correctness::unsupported_correlation::errors(subject))
                .map(|it| it.shifted(located.range.start())),
        );
    }
    found
}

/// It lowers `basis` to that of any table that the variant reads, and sets `counts` if no variant has.
fn check_variant(
    db: &Db,
    file: SourceFile,
    variant: Variant<'_>,
    settings: &LintSettings,
    of_file: &FileFindings<'_>,
    basis: &Cell<Basis>,
    counts: &OnceCell<Counts>,
) -> Vec<Diagnostic> {
    let enabled = RuleSet::new(settings, file.dialect(db));
    // House rules ask the database for the analysis again.
    let is_asked_once = settings.is_single_run && settings.house_rules.is_empty();
    // Most of a dbt model may come from macros, where no fix is offered. It is one statement, so no edit would leave its
    // findings as they are.
    let is_model = file.role(db).is_some() && variant.rendering.is_template;
    let mut errors = Vec::new();
    let mut lints = Vec::new();
    let mut own_counts = Counts::default();
    let word_counts = LazyCell::new(|| WordCounts::around(db, file));
    for &located @ Located { statement, range } in variant.statements {
        let mut subject = Subject::new(db, statement, is_asked_once);
        if is_model {
            subject.hidden = Hidden::of(variant, range);
        }
        if counts.get().is_none() {
            own_counts.columns = own_counts.columns + ColumnCount::of(&subject.analysis.tree);
            own_counts.statements_of_unknown_size +=
                usize::from(over_budget::is_of_unknown_size(&subject, settings));
        }
        basis.set(basis.get().max(subject.analysis.basis()));
        errors.extend(statement_errors(variant, located, &subject));
        if !statement.is_broken(db) && !subject.analysis.is_cut_short {
            let kept = |it: &Diagnostic| {
                let kept = match is_model {
                    true => templates::kept(variant, it.clone().shifted(range.start())),
                    false => Kept::Fixes,
                };
                match kept {
                    Kept::Fixes if settings.skims_hints && it.severity == Severity::Hint => {
                        Kept::Finding
                    }
                    kept => kept,
                }
            };
            let mut found = if is_model || is_asked_once {
                verified_lints(&subject, &enabled, &kept)
            } else {
                lint_statement(db, statement, enabled.clone()).to_vec()
            };
            if settings.is_enabled(misspelt_column::RULE.name) && !variant.is_general() {
                found.extend(misspelt_column::check(&subject, &word_counts));
            }
            lints.extend(found.into_iter().map(|it| it.shifted(range.start())));
            crate::house::check(db, located, settings, &mut lints);
        }
    }
    counts.get_or_init(|| own_counts);
    let mut found = variant.all_errors(db, errors);
    found.retain(|diagnostic| settings.is_enabled(diagnostic.code));
    crate::verified::errors(db, variant, &mut found);
    found.append(&mut lints);
    suppression::apply(variant, settings, of_file, &mut found);
    if variant.rendering.is_template {
        templates::filter(variant, &mut found);
    }
    let mut found: Vec<Diagnostic> = found
        .into_iter()
        .map(|it| it.in_source(&variant.rendered.map))
        .collect();
    found.sort_by_key(position);
    found
}

#[salsa::tracked(no_eq, returns(deref))]
fn lint_statement<'db>(
    db: &'db dyn salsa::Database,
    statement: Statement<'db>,
    enabled: RuleSet,
) -> Vec<Diagnostic> {
    verified_lints(&Subject::new(db, statement, false), &enabled, &|_| {
        Kept::Fixes
    })
}

fn verified_lints(
    subject: &Subject<'_>,
    enabled: &RuleSet,
    kept: &dyn Fn(&Diagnostic) -> Kept,
) -> Vec<Diagnostic> {
    let rules = enabled
        .grouped_rules()
        .filter(|(group, rule)| !subject.hidden.blinds(group, rule));
    let found = run_rules(subject, rules.map(|(_, rule)| rule));
    let mut found = crate::verified::lints(subject, enabled, found, kept);
    found.extend(subject.limit_notes().filter(|it| enabled.has(it.code)));
    found
}

/// What some rules find, in order. The fixes are still to be verified.
pub(crate) fn run_rules(
    subject: &Subject<'_>,
    rules: impl Iterator<Item = &'static Rule>,
) -> Vec<Diagnostic> {
    let mut rules = rules.peekable();
    let Some(&rule) = rules.peek() else {
        return Vec::new();
    };
    let mut cx = Context {
        db: subject.db,
        statement: subject.statement,
        analysis: &subject.analysis,
        tree: &subject.analysis.tree,
        root: subject.root(),
        text: subject.text(),
        settings: subject.statement.settings(subject.db),
        subject,
        clauses: &OnceCell::new(),
        join_orders: &OnceCell::new(),
        rule,
        simplifications: None,
        found: Vec::new(),
    };
    for rule in rules {
        if let Some(check) = rule.check {
            syntax::checkpoint();
            cx.rule = rule;
            check(&mut cx);
        }
    }
    // The tree can hold one piece of text twice, such as a select item that is also a grouping key.
    cx.found.sort_by_key(position);
    cx.found.dedup();
    cx.found
}

fn position(diagnostic: &Diagnostic) -> impl Ord + use<> {
    (
        diagnostic.range.start(),
        diagnostic.range.end(),
        diagnostic.code,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_lints_only_its_own_statement_again() {
        let mut project = crate::testing::project();
        let file = project.add_file("SELECT 1; SELECT name = NULL FROM nation");
        let settings = LintSettings {
            select: vec!["null-comparison".into()],
            ..LintSettings::default()
        };
        let before = check(&project.db, file, &settings);
        project.take_executed();
        project.edit(file, "SELECT 100; SELECT name = NULL FROM nation");
        let after = check(&project.db, file, &settings);
        assert_eq!(after[0].range, before[0].range + syntax::TextSize::new(2));
        assert_eq!(
            project
                .take_executed()
                .iter()
                .filter(|name| *name == "lint_statement")
                .count(),
            1
        );
    }
}
