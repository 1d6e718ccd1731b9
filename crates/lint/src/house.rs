//! House rules: structural patterns from the configuration, reported and fixed like the rules that are built in.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use rewrite::{Match, Pattern, Search};
use semantics::tree::Span;
use semantics::{Db, Diagnostic, Fix, Located, Safety, Severity, Statement};
use syntax::TextEdit;
use syntax::ast::AstNode;

use crate::context::excerpt;
use crate::subject::limit_note;
use crate::verified::TOO_MANY_FIXES;
use crate::{LintSettings, validate_selector};

/// The name of their group.
pub const HOUSE: &str = "house";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HouseRule {
    pub name: &'static str,
    pub pattern: Pattern,
    /// `$name` in it stands for the text of that placeholder.
    pub message: String,
    pub severity: Severity,
    /// Its author says that the replacement keeps every result.
    pub is_safe: bool,
}

impl HouseRule {
    /// A name that a house rule may have, as the code of a diagnostic. Each one is kept for the life of the process.
    pub fn checked_name(name: &str) -> Result<&'static str, &'static str> {
        static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
        let is_word = |word: &str| {
            !word.is_empty()
                && word
                    .bytes()
                    .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
        };
        if !name.split('-').all(is_word) {
            return Err("a name has lower-case letters and digits, with `-` between words");
        }
        if validate_selector(name, &[]).is_ok() {
            return Err("a rule, a group or an error that is built in has this name");
        }
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = names
            .get(name)
            .copied()
            .unwrap_or_else(|| name.to_owned().leak());
        names.insert(kept);
        Ok(kept)
    }

    /// Like the page of a rule that is built in.
    pub fn page(&self) -> String {
        let fix = match (self.pattern.has_replacement(), self.is_safe) {
            (false, _) => "no fix",
            (true, false) => "an unsafe fix",
            (true, true) => "a safe fix",
        };
        let name = self.name;
        let severity = self.severity.name();
        let message = &self.message;
        format!(
            "# {name}\n\nGroup `{HOUSE}`, severity `{severity}`, from sql-lsp.toml, with {fix}.\n\n{message}\n"
        )
    }

    fn message(&self, search: &Search, found: &Match, text: &str) -> String {
        let mut pieces = self.message.split('$');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |message, piece| {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            match search.captured(found, &piece[..piece.len() - rest.len()]) {
                Some(span) => {
                    message + &excerpt(&text[span]) + rest.strip_prefix("...").unwrap_or(rest)
                }
                None => message + "$" + piece,
            }
        })
    }
}

/// Adds the findings in a statement that parses, with ranges in the file's SQL.
pub(crate) fn check(
    db: &Db,
    located: Located<'_>,
    settings: &LintSettings,
    found: &mut Vec<Diagnostic>,
) {
    let start = located.range.start();
    let map = &located.statement.variant(db).rendered.map;
    for rule in settings
        .house_rules
        .iter()
        .filter(|rule| settings.is_enabled(rule.name))
    {
        for (diagnostic, moved) in findings(db, located.statement, Shared(rule.clone())) {
            if !settings.is_enabled(diagnostic.code) {
                continue;
            }
            let diagnostic = found.push_mut(diagnostic.clone().shifted(start));
            // Moving what a template generates would put one rendering of it in the place of its tag.
            if moved
                .iter()
                .any(|span| map.edit_to_source(*span + start).is_none())
            {
                diagnostic.fixes.clear();
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
struct Shared(Arc<HouseRule>);

/// Each with the text that its fix moves.
#[salsa::tracked(no_eq, returns(deref))]
fn findings<'db>(
    db: &'db dyn salsa::Database,
    statement: Statement<'db>,
    rule: Shared,
) -> Vec<(Diagnostic, Vec<Span>)> {
    let rule = rule.0;
    let root = statement.syntax(db);
    let analysis = semantics::analyze(db, statement);
    let tree = &analysis.tree;
    let search = rule.pattern.search(&root, tree);
    if search.matches.is_empty() {
        return Vec::new();
    }
    let text = statement.text(db);
    let report = |(index, found): (usize, &Match)| {
        let mut diagnostic = Diagnostic::new(
            rule.name,
            rule.severity,
            found.span,
            rule.message(&search, found, text),
        );
        let Some((edits, moved)) = search.edits(text, index) else {
            return (diagnostic, Vec::new());
        };
        let title = crate::rules::simplify::title("Replace with", text, found.span, &edits);
        diagnostic.fix(Fix {
            title: title.unwrap_or_else(|| "Replace it".into()),
            safety: Safety::Unsafe,
            edits,
        });
        (diagnostic, moved)
    };
    let mut all: Vec<_> = search.matches.iter().enumerate().map(report).collect();
    let mut found: Vec<&mut Diagnostic> =
        all.iter_mut().map(|(diagnostic, _)| diagnostic).collect();
    let verdicts = rewrite::verify_all(
        db,
        statement,
        &analysis,
        &found.iter().flat_map(|it| &it.fixes).collect::<Vec<_>>(),
        &|_| true,
    );
    let mut is_cut_short = verdicts.is_cut_short;
    let mut verdicts = verdicts.passed.into_iter();
    found
        .iter_mut()
        .for_each(|it| it.fixes.retain(|_| verdicts.next() == Some(true)));
    if !converges(db, statement, &rule.pattern, text, &found) {
        found.iter_mut().for_each(|it| it.fixes.clear());
    }
    if rule.is_safe {
        // Its author's word holds unless the verifier sees a change. It cannot compare a type that was not known.
        let is_known = |it: &Diagnostic| {
            search
                .expr_at(it.range)
                .is_none_or(|expr| tree[expr].ty.is_known())
        };
        found.retain(|it| !it.fixes.is_empty());
        found
            .iter_mut()
            .for_each(|it| it.fixes[0].safety = Safety::Safe);
        found.retain(|it| is_known(it));
        let verdicts = rewrite::verify_all(
            db,
            statement,
            &analysis,
            &found.iter().map(|it| &it.fixes[0]).collect::<Vec<_>>(),
            &|_| true,
        );
        is_cut_short |= verdicts.is_cut_short;
        found
            .iter_mut()
            .zip(verdicts.passed)
            .filter(|(_, holds)| !holds)
            .for_each(|(it, _)| it.fixes[0].safety = Safety::Unsafe);
    }
    if is_cut_short {
        all.push((limit_note(&root, TOO_MANY_FIXES), Vec::new()));
    }
    all
}

/// Whether the fixes leave fewer matches. If not, `--fix` would apply them over and over.
fn converges(
    db: &Db,
    statement: Statement<'_>,
    pattern: &Pattern,
    text: &str,
    found: &[&mut Diagnostic],
) -> bool {
    let mut fixable: Vec<&Diagnostic> = found
        .iter()
        .map(|it| &**it)
        .filter(|it| !it.fixes.is_empty())
        .collect();
    fixable.sort_by_key(|it| it.range.len());
    let reach = |it: &&Diagnostic| {
        it.fixes[0]
            .edits
            .iter()
            .map(|edit| edit.range)
            .chain([it.range])
            .collect()
    };
    let (innermost, _) = rewrite::without_overlaps(fixable, reach);
    let edits: Vec<TextEdit> = innermost
        .iter()
        .flat_map(|it| it.fixes[0].edits.clone())
        .collect();
    let edited = rewrite::apply(text, &edits);
    let parse = || syntax::parse_as(&edited, statement.settings(db).dialect);
    let node = (!edits.is_empty()).then(|| parse().tree().statements().last());
    node.flatten().is_some_and(|node| {
        let root = node.syntax().as_root();
        let analysis = semantics::analyze_edited(db, statement, &edits, &node);
        pattern.search(&root, &analysis.tree).matches.len() < found.len()
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::testing::open_project;

    fn settings(pattern: &str, replacement: &str, is_safe: bool) -> LintSettings {
        let rule = HouseRule {
            name: "ours",
            pattern: Pattern::new(pattern, Some(replacement)).unwrap(),
            message: "`$a` costs $5".into(),
            severity: Severity::Info,
            is_safe,
        };
        LintSettings {
            select: vec![HOUSE.into()],
            house_rules: [Arc::new(rule)].into(),
            ..LintSettings::default()
        }
    }

    /// Each finding's message, with the safety of its fix.
    fn shown(settings: &LintSettings, sql: &str) -> String {
        let project = open_project();
        let found = crate::check(&project.db, project.unlisted_file(sql), settings);
        found
            .iter()
            .map(|it| {
                format!(
                    "{} {:?}\n",
                    it.message,
                    it.fixes.first().map(|fix| fix.safety)
                )
            })
            .collect()
    }

    #[test]
    fn a_fix_is_safe_only_if_declared_so_and_not_refuted() {
        let sql = "SELECT nvl(name, 'x'), nvl(nationkey, 'x'), nvl(regionkey, 0) FROM nation";
        expect![[r#"
            `name` costs $5 Some(Safe)
            `nationkey` costs $5 None
            `regionkey` costs $5 Some(Safe)
        "#]]
        .assert_eq(&shown(
            &settings("nvl($a, $b)", "coalesce($a, $b)", true),
            sql,
        ));
        expect![[r#"
            `regionkey` costs $5 Some(Unsafe)
        "#]]
        .assert_eq(&shown(
            &settings("nvl($a, 0)", "coalesce($a, 0)", false),
            sql,
        ));
        expect![[r#"
            `1` costs $5 Some(Unsafe)
        "#]]
        .assert_eq(&shown(
            &settings("abs($a)", "$a * 1e0", true),
            "SELECT abs(1)",
        ));
    }

    #[test]
    fn nested_matches_are_fixed_and_endless_ones_are_not() {
        let project = open_project();
        let fixed = |settings, sql| {
            crate::fix(&project.db, project.unlisted_file(sql), &settings, true).text
        };
        let swap = settings("nvl($a, $b)", "coalesce($b, $a)", false);
        assert_eq!(
            fixed(swap, "SELECT nvl(nvl(1, 2), 3)"),
            "SELECT coalesce(3, coalesce(2, 1))"
        );
        assert_eq!(
            fixed(settings("abs($a)", "abs($a + 0)", false), "SELECT abs(1)"),
            "SELECT abs(1)"
        );
    }

    #[test]
    fn fixes_that_were_too_many_to_verify_are_said_to_be_left_out() {
        // Each fix fails, so the group is halved until the trials run out.
        let calls = "nvl(nationkey, 'x'), ".repeat(20);
        let sql = format!("SELECT {calls}'{}' FROM nation", "x".repeat(200_000));
        let mut settings = settings("nvl($a, $b)", "coalesce($a, $b)", false);
        assert!(!shown(&settings, &sql).contains(TOO_MANY_FIXES));
        settings.select.push(semantics::LIMIT_REACHED.into());
        assert!(shown(&settings, &sql).contains(TOO_MANY_FIXES));
    }

    #[test]
    fn names_are_checked() {
        assert_eq!(HouseRule::checked_name("no-nvl2"), Ok("no-nvl2"));
        for name in [
            "",
            "No",
            "a b",
            "a--b",
            "zero-index",
            "type-mismatch",
            "all",
            HOUSE,
        ] {
            assert!(HouseRule::checked_name(name).is_err(), "{name}");
        }
    }
}
