//! Other dialects' clauses in a query.

use super::Habit;
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::is_name;
use crate::quote::{delimit, unquote};
use crate::recovery::draft::{Draft, Edit, Repair};
use crate::recovery::is_clause_start;
use text_size::{TextRange, TextSize};

pub(super) const HABITS: &[Habit] = &[
    top,
    limit_with_comma,
    limit_before_offset,
    qualify,
    lateral_view,
    minus,
    star_except,
    distinct_on,
    semi_join,
    cross_join_on,
    group_modifier,
    distribute_by,
    quoted_alias,
    hyphen_in_name,
];

const CLAUSES: [(SyntaxKind, &str); 6] = [
    (T![from], "FROM"),
    (T![where], "WHERE"),
    (T![group], "GROUP BY"),
    (T![having], "HAVING"),
    (T![order], "ORDER BY"),
    (T![limit], "LIMIT"),
];

/// A clause that is repeated, or comes after one that it should come before.
pub(super) fn out_of_order(draft: &Draft, at: usize) -> Option<Repair> {
    let rank = |index: usize| {
        CLAUSES
            .iter()
            .position(|&(kind, _)| kind == draft.kind(index))
    };
    let earlier = draft
        .level_before(at)
        .filter(|&index| rank(index).is_some() || draft.kind(index) == T![select])
        .last()?;
    let earlier_rank = rank(earlier)?;
    let range = draft.range(at);
    let earlier_name = CLAUSES[earlier_rank].1;
    // A clause with nothing in it, or with nothing after it, is some other slip.
    if at <= earlier + 1 || draft.clause_end(at + 1) == at + 1 && rank(at).is_some() {
        return None;
    }
    let (message, skipped) = match rank(at) {
        Some(rank) if rank == earlier_rank => (
            format!("this query already has its {earlier_name}"),
            at..draft.clause_end(at + 1),
        ),
        Some(rank) if rank < earlier_rank => (
            format!("{} comes before {earlier_name}", CLAUSES[rank].1),
            at..draft.clause_end(at + 1),
        ),
        None if matches!(draft.kind(at), T![union] | T![intersect] | T![except])
            && matches!(draft.kind(earlier), T![order] | T![limit]) =>
        {
            (
                format!("a query with its own {earlier_name} needs brackets in a set operation"),
                earlier..at,
            )
        }
        _ => return None,
    };
    let repair = Repair {
        is_certain: false,
        ..Repair::habit(range, message, [Edit::Skip(skipped)])
    };
    let is_mended =
        draft.unclosed_brackets() == 0 && draft.edited(&repair.edits).run().failure.is_none();
    is_mended.then_some(repair)
}

/// `AS 'name'`
fn quoted_alias(draft: &Draft, at: usize) -> Option<Repair> {
    draft.has(at, &[T![as], STRING]).then(|| {
        let range = draft.range(at + 1);
        let name = unquote(draft.text(at + 1));
        Repair::habit(
            range,
            "single quotes make a string; a name takes double quotes",
            [Edit::ReadAs(at + 1, QUOTED_IDENT)],
        )
        .unsafe_fix("Use double quotes", [(range, delimit(&name))])
    })
}

/// `FROM shop-prod.orders`
fn hyphen_in_name(draft: &Draft, at: usize) -> Option<Repair> {
    let has_hyphen_after = |index: usize| {
        draft.kind(index + 1) == T![-] && draft.is_joined(index) && draft.is_joined(index + 1)
    };
    if !is_name(draft.kind(at)) || !has_hyphen_after(at) {
        return None;
    }
    let mut start = at;
    while start >= 2 && draft.kind(start - 1) == T![.] {
        start -= 2;
    }
    let leads = [
        T![from],
        T![join],
        T![into],
        T![table],
        T![view],
        T![update],
        T![exists],
        T![schema],
        T![use],
    ];
    let before = start.checked_sub(1)?;
    if !leads.contains(&draft.kind(before)) && !draft.is_word(before, "database") {
        return None;
    }
    let offset = draft.range(at).start();
    let rest = &draft.lexed.text[offset.into()..];
    let name = rest
        .split(|it: char| !it.is_alphanumeric() && !"_-".contains(it))
        .next()?;
    let name = name.split("--").next()?;
    let range = TextRange::at(offset, TextSize::of(name));
    let end = (at + 1..draft.end())
        .find(|index| draft.range(*index).end() > range.end())
        .unwrap_or(draft.end());
    let mut edits = vec![Edit::Skip(at + 1..end)];
    // In `prod-2.orders` the lexer took the dot, or all the rest, for part of a number.
    if draft.range(end).start() < range.end() {
        if draft.text(end).ends_with('.') {
            edits.push(Edit::ReadAs(end, T![.]));
        } else {
            edits = vec![Edit::Skip(at + 1..end + 1)];
        }
    }
    let message = format!(
        "a name with a hyphen needs double quotes: {}",
        delimit(name)
    );
    let repair = Repair::habit(range, message, edits);
    Some(repair.unsafe_fix("Put it in double quotes", [(range, delimit(name))]))
}

/// `SELECT TOP 5 …`
fn top(draft: &Draft, at: usize) -> Option<Repair> {
    let is_top = draft.is_word(at, "top")
        && matches!(
            draft.kind(at.checked_sub(1)?),
            T![select] | T![distinct] | T![all]
        );
    let end = if draft.kind(at + 1) == INTEGER {
        at + 2
    } else {
        draft.after_bracket(at + 1)?
    };
    if !is_top {
        return None;
    }
    let message = "Trino has no TOP; end the query with LIMIT";
    if draft.is_word(end, "percent") || draft.has(end, &[T![with], T![ties]]) {
        let end = end + 1 + usize::from(draft.kind(end) == T![with]);
        return Some(Repair::habit(
            draft.cover(at..end),
            message,
            [Edit::Skip(at..end)],
        ));
    }
    let repair = Repair::habit(draft.cover(at..end), message, [Edit::Skip(at..end)]);
    // TOP binds to one SELECT, and LIMIT to a whole set operation.
    let is_set_operator = |kind| matches!(kind, T![union] | T![intersect] | T![except]);
    let query_end = draft.find_end(end, |kind| {
        is_set_operator(kind) || matches!(kind, T![limit] | T![fetch] | T![with])
    });
    let start = draft.open_bracket(at).map_or(0, |opener| opener + 1);
    let is_alone = draft.find_end(start, is_set_operator) == query_end
        && matches!(draft.kind(query_end), EOF | T![')']);
    let count = if end == at + 2 { at + 1 } else { at + 2 };
    if !is_alone || draft.kind(count) != INTEGER || end > at + 4 || query_end == end {
        return Some(repair);
    }
    let limit = (
        draft.after(query_end - 1),
        format!(" LIMIT {}", draft.text(count)),
    );
    let edits = (at..end).map(|index| draft.removal(index)).chain([limit]);
    // With another error in it, the query may not end where it seems to.
    let is_certain = draft.edited(&repair.edits).run().failure.is_none();
    Some(if is_certain {
        repair.safe_fix("Use LIMIT", edits)
    } else {
        repair.unsafe_fix("Use LIMIT", edits)
    })
}

/// `LIMIT offset, count`
fn limit_with_comma(draft: &Draft, at: usize) -> Option<Repair> {
    draft
        .has(at, &[T![limit], INTEGER, T![,], INTEGER])
        .then(|| {
            let message = format!(
                "LIMIT takes one number; write OFFSET {} LIMIT {}",
                draft.text(at + 1),
                draft.text(at + 3)
            );
            let limit = if draft.is_joined(at + 2) {
                " LIMIT "
            } else {
                " LIMIT"
            };
            Repair::habit(
                draft.cover(at..at + 4),
                message,
                [Edit::Skip(at + 1..at + 3)],
            )
            .safe_fix(
                "Use OFFSET and LIMIT",
                [
                    (draft.range(at), "OFFSET".into()),
                    (draft.range(at + 2), limit.into()),
                ],
            )
        })
}

/// `LIMIT count OFFSET offset`
fn limit_before_offset(draft: &Draft, at: usize) -> Option<Repair> {
    if draft.kind(at) != T![limit]
        || draft.kind(at + 2) != T![offset]
        || !matches!(draft.kind(at + 3), INTEGER | T![?])
    {
        return None;
    }
    let end = at + 4 + usize::from(matches!(draft.kind(at + 4), T![row] | T![rows]));
    let limit = draft.cover(at..at + 2);
    let offset = draft.cover(at + 2..end);
    let edits = [
        (limit, draft.lexed.text[offset].to_owned()),
        (offset, draft.lexed.text[limit].to_owned()),
    ];
    let repair = Repair::habit(
        offset,
        "OFFSET comes before LIMIT in Trino",
        [Edit::Skip(at + 2..end)],
    );
    // Parameters are bound by position.
    let swaps_parameters = draft.kind(at + 1) == T![?] && draft.kind(at + 3) == T![?];
    let with_fix = if swaps_parameters {
        Repair::unsafe_fix
    } else {
        Repair::safe_fix
    };
    Some(with_fix(repair, "Put OFFSET first", edits))
}

fn qualify(draft: &Draft, at: usize) -> Option<Repair> {
    let message =
        "Trino has no QUALIFY; select the window function in a subquery, and filter on it outside";
    draft.is_word(at, "qualify").then(|| {
        Repair::habit(
            draft.range(at),
            message,
            [Edit::Skip(at..draft.clause_end(at))],
        )
    })
}

/// `LATERAL VIEW [OUTER] explode(x) t AS a, b`
fn lateral_view(draft: &Draft, at: usize) -> Option<Repair> {
    if !draft.has(at, &[T![lateral], T![view]]) {
        return None;
    }
    let range = draft.cover(at..at + 2);
    let message = "Trino has no LATERAL VIEW; write CROSS JOIN UNNEST(array) AS t (column)";
    let is_outer = draft.kind(at + 2) == T![outer];
    let function = at + 2 + usize::from(is_outer);
    let alias = draft
        .after_bracket(function + 1)
        .filter(|&alias| is_name(draft.kind(alias)) && draft.kind(alias + 1) == T![as]);
    let Some(alias) =
        alias.filter(|&alias| draft.is_word(function, "explode") && is_name(draft.kind(alias + 2)))
    else {
        let end = draft.find_end(function, |kind| {
            is_clause_start(kind) || kind == T![lateral]
        });
        return Some(Repair::habit(range, message, [Edit::Skip(at..end)]));
    };
    let mut end = alias + 3;
    while draft.kind(end) == T![,] && is_name(draft.kind(end + 1)) {
        end += 2;
    }
    let edits = [
        Edit::ReadAs(at, T![cross]),
        Edit::ReadAs(at + 1, T![join]),
        Edit::Skip(at + 2..function),
        Edit::ReadAs(function, T![unnest]),
        Edit::Skip(alias + 1..alias + 2),
        Edit::Supply(alias + 2, T!['(']),
        Edit::Supply(end, T![')']),
    ];
    let (join, condition) = if is_outer {
        ("LEFT", " ON TRUE")
    } else {
        ("CROSS", "")
    };
    let columns = &draft.lexed.text[draft.cover(alias + 2..end)];
    let fix = [
        (draft.cover(at..function + 1), format!("{join} JOIN UNNEST")),
        (
            draft.cover(alias..end),
            format!("AS {} ({columns}){condition}", draft.text(alias)),
        ),
    ];
    // UNNEST spreads an array of rows over several columns, where `explode` gives one.
    Some(Repair::habit(range, message, edits).unsafe_fix("Use UNNEST", fix))
}

fn minus(draft: &Draft, at: usize) -> Option<Repair> {
    (draft.is_word(at, "minus")
        && matches!(
            draft.kind(at + 1),
            T![select] | T!['('] | T![all] | T![distinct]
        ))
    .then(|| {
        Repair::habit(
            draft.range(at),
            "Trino calls this set operation EXCEPT",
            [Edit::ReadAs(at, T![except])],
        )
        .safe_fix("Use EXCEPT", [(draft.range(at), "EXCEPT".into())])
    })
}

/// `* EXCEPT (a)`, `* EXCLUDE (a)` and `* REPLACE (…)`
fn star_except(draft: &Draft, at: usize) -> Option<Repair> {
    let is_modifier = ["except", "exclude", "replace", "rename"]
        .iter()
        .any(|word| draft.is_word(at, word));
    let end = draft
        .after_bracket(at + 1)
        .filter(|_| is_modifier && draft.kind(at.wrapping_sub(1)) == T![*])?;
    let message = "Trino cannot leave out or change columns of `*`; list the ones you want";
    Some(Repair::habit(
        draft.range(at),
        message,
        [Edit::Skip(at..end)],
    ))
}

fn distinct_on(draft: &Draft, at: usize) -> Option<Repair> {
    let end = draft
        .after_bracket(at + 2)
        .filter(|_| draft.has(at, &[T![distinct], T![on]]))?;
    let message = "Trino has no DISTINCT ON; number the rows with row_number() in a subquery, and keep the first";
    Some(Repair::habit(
        draft.cover(at..at + 2),
        message,
        [Edit::Skip(at + 1..end)],
    ))
}

/// `LEFT SEMI JOIN` and `LEFT ANTI JOIN`
fn semi_join(draft: &Draft, at: usize) -> Option<Repair> {
    let message = "Trino has no semi or anti join; filter with EXISTS or NOT EXISTS";
    ((draft.is_word(at, "semi") || draft.is_word(at, "anti")) && draft.kind(at + 1) == T![join])
        .then(|| Repair::habit(draft.cover(at..at + 2), message, [Edit::Skip(at..at + 1)]))
}

/// `CROSS JOIN t ON …`. The failure is at its ON.
fn cross_join_on(draft: &Draft, at: usize) -> Option<Repair> {
    if draft.kind(at) != T![on] {
        return None;
    }
    let join = draft
        .level_before(at)
        .filter(|&index| matches!(draft.kind(index), T![join] | T![on]))
        .last()?;
    let message = "a CROSS JOIN has no ON; write JOIN";
    (draft.kind(join.checked_sub(1)?) == T![cross])
        .then(|| Repair::habit(draft.range(at), message, [Edit::Skip(join - 1..join)]))
}

/// `GROUP BY a WITH ROLLUP`
fn group_modifier(draft: &Draft, at: usize) -> Option<Repair> {
    (draft.kind(at) == T![with] && matches!(draft.kind(at + 1), T![rollup] | T![cube])).then(|| {
        let message = format!(
            "Trino writes this as GROUP BY {} (column, …)",
            draft.text(at + 1).to_uppercase()
        );
        Repair::habit(draft.cover(at..at + 2), message, [Edit::Skip(at..at + 2)])
    })
}

/// Hive's `DISTRIBUTE BY`, `CLUSTER BY` and `SORT BY`.
fn distribute_by(draft: &Draft, at: usize) -> Option<Repair> {
    let word = ["DISTRIBUTE", "CLUSTER", "SORT"]
        .into_iter()
        .find(|word| draft.is_word(at, word))?;
    (draft.kind(at + 1) == T![by]).then(|| {
        let message = format!("Trino has no {word} BY; only ORDER BY arranges rows");
        Repair::habit(
            draft.cover(at..at + 2),
            message,
            [Edit::Skip(at..draft.clause_end(at))],
        )
    })
}
