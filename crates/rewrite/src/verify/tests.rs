use semantics::{Fix, Safety};
use syntax::{TextEdit, TextRange, TextSize};

use crate::testing::project;
use crate::{verify, verify_all, verify_repairs};

/// SQL in which each `«old→new»` is an edit.
fn parse(marked: &str) -> (String, Vec<TextEdit>) {
    let mut sql = String::new();
    let mut edits = Vec::new();
    for part in marked.split(['«', '»']) {
        let (old, new) = part
            .split_once('→')
            .map_or((part, None), |(old, new)| (old, Some(new)));
        edits.extend(new.map(|new| TextEdit {
            range: TextRange::at(TextSize::of(&sql), TextSize::of(old)),
            text: new.into(),
        }));
        sql.push_str(old);
    }
    (sql, edits)
}

/// Whether the edits pass as a safe fix, as an unsafe one, and as the fix of an error.
fn verdicts(marked: &str) -> [bool; 3] {
    let (project, (sql, edits)) = (project(), parse(marked));
    let db = &project.db;
    let statement = semantics::statements(&project.db, project.unlisted_file(&sql))[0].statement;
    let fix = |safety| Fix {
        title: String::new(),
        safety,
        edits: edits.clone(),
    };
    let repair = verify_repairs(db, statement, &[&fix(Safety::Unsafe)])[0];
    [
        verify(db, statement, &fix(Safety::Safe)),
        verify(db, statement, &fix(Safety::Unsafe)),
        repair,
    ]
}

#[track_caller]
fn check(expected: [bool; 3], cases: &[&str]) {
    for marked in cases {
        assert_eq!(verdicts(marked), expected, "{marked}");
    }
}

#[test]
fn harmless_edits_pass() {
    check(
        [true; 3],
        &[
            "SELECT «→r.»name FROM region r WHERE «NOT NOT →»regionkey > ? -- kept\n LIMIT 1",
            "«WITH unused AS (SELECT 1) →\n»SELECT a FROM other.s.t",
            "SELECT nope, name «→AS name »FROM region",
        ],
    );
}

#[test]
fn a_safe_fix_keeps_columns_names_and_parameters() {
    check(
        [false, true, true],
        &[
            "SELECT «regionkey + 0→regionkey» FROM region",
            "SELECT «CAST(1 AS bigint)→1» AS a",
            "SELECT «1 AS a, 2 AS b→2 AS b, 1 AS a»",
            "«→WITH region AS (SELECT 1) »SELECT count(*) FROM region",
            "SELECT 1 FROM region WHERE EXISTS (SELECT name FROM nation« n (a, b, c, d)→»)",
            "SELECT a.name FROM region «a→b», region «b→a»",
            "SELECT 1 FROM other.s.t WHERE EXISTS (SELECT a« FROM other.s.u→»)",
            "SELECT 1 FROM region WHERE «regionkey = ? OR →»TRUE",
            "SELECT 1 FROM region WHERE «regionkey = ? AND name = ?→name = ? AND regionkey = ?»",
            "INSERT INTO memory.s.t («x, y→y, x») VALUES (1, 2)",
        ],
    );
}

#[test]
fn no_fix_breaks_the_statement_or_loses_a_comment() {
    check(
        [false; 3],
        &[
            "SELECT 1 «+ 2→+»",
            "SELECT 1 «/* why */ + 0→+ 0»",
            "SELECT «name→nope» FROM region",
            "SELECT «1→1»",
            "SELEC«→X» 1",
        ],
    );
    assert!(!verdicts("SELECT 2 AS a, 3 «- -→--»1 AS b")[1]);
}

#[test]
fn a_repair_may_bring_other_errors_to_light() {
    check(
        [false, false, true],
        &[
            "SELECT nope FROM «regoin→region»",
            "SELECT 1«,→» FROM region",
        ],
    );
}

#[test]
fn edits_that_overlap_or_do_not_fit_fail() {
    let project = project();
    let statement = crate::testing::last_statement(&project, "SELECT 'é' AS a");
    for ranges in [&[(0, 3), (2, 4)][..], &[(9, 10)], &[(10, 99)]] {
        let edits = ranges.iter().map(|&(start, end): &(u32, u32)| TextEdit {
            range: TextRange::new(start.into(), end.into()),
            text: String::new(),
        });
        assert!(!verify(
            &project.db,
            statement,
            &Fix {
                title: String::new(),
                safety: Safety::Unsafe,
                edits: edits.collect()
            }
        ));
    }
}

#[test]
fn a_bad_fix_is_found_among_many() {
    let items: Vec<String> = (0..200)
        .map(|index| format!("«1→{}» AS a{index}", if index == 77 { "2.0" } else { "2" }))
        .collect();
    let (project, (sql, edits)) = (project(), parse(&format!("SELECT {}", items.join(", "))));
    let fixes: Vec<Fix> = edits
        .into_iter()
        .map(|edit| Fix::replace("", Safety::Safe, edit.range, edit.text))
        .collect();
    let db = &project.db;
    let statement = crate::testing::last_statement(&project, &sql);
    let verdicts = verify_all(
        db,
        statement,
        &semantics::analyze(db, statement),
        &fixes.iter().collect::<Vec<_>>(),
        &|_| true,
    );
    assert_eq!(
        verdicts.passed,
        (0..200).map(|index| index != 77).collect::<Vec<_>>()
    );
}

#[test]
fn says_when_the_trials_run_out() {
    // The comment makes each trial dear, and each fix fails alone.
    let items: Vec<String> = (0..20)
        .map(|index| format!("«1→2.0» AS a{index}"))
        .collect();
    let (sql, edits) = parse(&format!(
        "SELECT /* {} */ {}",
        " ".repeat(200_000),
        items.join(", ")
    ));
    let as_fix = |edit: syntax::TextEdit| Fix::replace("", Safety::Safe, edit.range, edit.text);
    let fixes: Vec<Fix> = edits.into_iter().map(as_fix).collect();
    let project = project();
    let db = &project.db;
    let statement = crate::testing::last_statement(&project, &sql);
    let is_cut_short = |count: usize| {
        let fixes: Vec<&Fix> = fixes.iter().take(count).collect();
        let analysis = semantics::analyze(db, statement);
        verify_all(db, statement, &analysis, &fixes, &|_| true).is_cut_short
    };
    assert!(!is_cut_short(2));
    assert!(is_cut_short(20));
}
