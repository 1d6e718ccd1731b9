//! Other dialects' DML and DDL.

use super::Habit;
use crate::SyntaxKind::*;
use crate::parser::{Failure, Wanted, is_name};
use crate::recovery::draft::{Draft, Edit, Repair};
use crate::{Dialect, T};

pub(super) const HABITS: &[Habit] = &[
    insert_overwrite,
    table_modifier,
    constraint,
    storage_clause,
    upsert,
    qualified_target,
];

/// Habits that show in the kind of statement and in where it fails.
pub(super) fn whole_statement(draft: &Draft, failure: Failure) -> Option<Repair> {
    let at = failure.at;
    let is_done = failure.wanted == Wanted::End;
    let is_alias = |end: usize| {
        end > at
            && is_name(draft.kind(end - 1))
            && end - at == 1 + usize::from(draft.kind(at) == T![as])
    };
    let (message, skipped) = match (draft.kind(0), draft.kind(at)) {
        (T![update], T![from]) if is_done => (
            "UPDATE has no FROM in Trino; use MERGE, or a subquery",
            at..draft.end(),
        ),
        (T![delete], T![using]) if is_done => (
            "DELETE has no USING in Trino; use MERGE, or a subquery",
            at..draft.end(),
        ),
        (T![update] | T![delete], _) if is_done || failure.wanted == Wanted::Token(T![set]) => {
            let end = draft.find_end(at, |kind| matches!(kind, T![set] | T![where]));
            let follows_table =
                draft.find_end(0, |kind| matches!(kind, T![set] | T![where])) == end;
            let is_missing_word = draft.kind(0) == T![update] && draft.kind(end) != T![set];
            if !follows_table || !is_alias(end) || is_missing_word {
                return None;
            }
            (
                "the table of an UPDATE or DELETE cannot have an alias; qualify columns with its name",
                at..end,
            )
        }
        (T![with], T![insert] | T![update] | T![delete] | T![merge])
            if failure.wanted == Wanted::Thing("a query") =>
        {
            (
                "WITH cannot come before this statement; put it in the query: INSERT INTO t WITH … SELECT …",
                0..draft.end(),
            )
        }
        (T![merge], T![*]) if matches!(draft.kind(at - 1), T![set] | T![insert]) => (
            "MERGE has no `*` in Trino; list the columns",
            at..draft.clause_end(at),
        ),
        (T![create], T![as]) if is_done && draft.kind(at - 1) == T![')'] => (
            "CREATE TABLE … AS takes its types from the query, so its column list holds only names",
            at..draft.end(),
        ),
        _ => return None,
    };
    let end = skipped.end;
    Some(Repair::habit(
        draft.range(at),
        message,
        [Edit::Skip(skipped), Edit::Excuse(end)],
    ))
}

/// `INSERT OVERWRITE [TABLE] t [PARTITION (…)]`
fn insert_overwrite(draft: &Draft, at: usize) -> Option<Repair> {
    if !draft.is_word(at, "overwrite")
        || draft.kind(at.checked_sub(1)?) != T![insert]
        || draft.kind(at) != IDENT
    {
        return None;
    }
    let table = at + 1 + usize::from(draft.kind(at + 1) == T![table]);
    let partition = draft.find_end(table, |kind| {
        matches!(kind, T![partition] | T![select] | T![with] | T![values])
    });
    let end = draft
        .after_bracket(partition + 1)
        .filter(|_| draft.kind(partition) == T![partition])
        .unwrap_or(partition);
    let message =
        "Trino has no INSERT OVERWRITE; DELETE the old rows first, or use CREATE OR REPLACE TABLE";
    let edits = [
        Edit::ReadAs(at, T![into]),
        Edit::Skip(at + 1..table),
        Edit::Skip(partition..end),
    ];
    Some(Repair::habit(draft.range(at), message, edits))
}

/// `CREATE TEMPORARY TABLE` and `CREATE EXTERNAL TABLE`
fn table_modifier(draft: &Draft, at: usize) -> Option<Repair> {
    let message = match draft.text(at).to_ascii_lowercase().as_str() {
        "temp" | "temporary" => {
            "Trino has no temporary tables or views; use WITH, or drop the table afterwards"
        }
        "external" if draft.lexed.grammar.dialect != Dialect::Athena => {
            "Trino has no EXTERNAL; give the location as a table property in WITH (…)"
        }
        _ => return None,
    };
    matches!(draft.kind(at + 1), T![table] | T![view])
        .then(|| Repair::habit(draft.range(at), message, [Edit::Skip(at..at + 1)]))
}

/// `PRIMARY KEY`, `REFERENCES` and their kin, on a column or as an element of their own.
fn constraint(draft: &Draft, at: usize) -> Option<Repair> {
    let is_constraint = ["primary", "foreign"]
        .iter()
        .any(|word| draft.is_word(at, word) && draft.kind(at + 1) == T![key])
        || [
            "constraint",
            "references",
            "unique",
            "check",
            "auto_increment",
        ]
        .iter()
        .any(|word| draft.is_word(at, word));
    if !is_constraint
        || draft.kind(0) != T![create]
        || draft.find_end(0, |kind| kind == T![as]) < at
    {
        return None;
    }
    let start = at - usize::from(draft.kind(at.checked_sub(1)?) == T![,]);
    let end = draft.find_end(at, |kind| kind == T![,]);
    let message = "Trino's tables have no keys, and no constraint but NOT NULL";
    Some(Repair::habit(
        draft.cover(at..end),
        message,
        [Edit::Skip(start..end)],
    ))
}

/// Hive's `PARTITIONED BY`, `STORED AS` and so on.
fn storage_clause(draft: &Draft, at: usize) -> Option<Repair> {
    let is_storage = [
        "partitioned",
        "clustered",
        "stored",
        "location",
        "tblproperties",
        "engine",
    ]
    .iter()
    .any(|word| draft.is_word(at, word))
        || draft.has(at, &[T![row], T![format]]);
    let end = draft.find_end(at, |kind| matches!(kind, T![select] | T![with]));
    let end = end - usize::from(draft.kind(end.wrapping_sub(1)) == T![as] && end > at + 1);
    let message =
        "Trino sets how a table is stored with properties: WITH (format = …, partitioned_by = …)";
    (is_storage
        && draft.lexed.grammar.dialect != Dialect::Athena
        && draft.kind(0) == T![create]
        && draft.open_bracket(at).is_none())
    .then(|| Repair::habit(draft.range(at), message, [Edit::Skip(at..end)]))
}

/// `SET t.a = 1`
fn qualified_target(draft: &Draft, at: usize) -> Option<Repair> {
    let is_assigned =
        matches!(draft.kind(0), T![update] | T![merge]) && draft.kind(at + 3) == T![=];
    (is_assigned && is_name(draft.kind(at)) && draft.kind(at + 1) == T![.]).then(|| {
        let range = draft.cover(at..at + 2);
        Repair::habit(
            range,
            "the column that SET assigns is named without its table",
            [Edit::Skip(at..at + 2)],
        )
        .unsafe_fix("Remove the qualifier", [(range, String::new())])
    })
}

/// `ON CONFLICT …` and `ON DUPLICATE KEY …`
fn upsert(draft: &Draft, at: usize) -> Option<Repair> {
    let is_upsert = draft.kind(at) == T![on]
        && (draft.is_word(at + 1, "conflict") || draft.is_word(at + 1, "duplicate"));
    let message = "INSERT cannot update or skip existing rows in Trino; use MERGE";
    (is_upsert && draft.kind(0) == T![insert]).then(|| {
        Repair::habit(
            draft.cover(at..at + 2),
            message,
            [Edit::Skip(at..draft.end())],
        )
    })
}
