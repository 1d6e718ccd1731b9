//! Other dialects' operators, literals and names.

use text_size::TextRange;

use super::Habit;
use crate::SyntaxKind::{self, *};
use crate::T;
use crate::parser::is_name;
use crate::quote::{delimit, unquote};
use crate::recovery::draft::{Draft, Edit, Repair, starts_line};

pub(super) const HABITS: &[Habit] = &[
    foreign_operator,
    ilike,
    regular_expression,
    json_arrow,
    interval,
    empty_brackets,
    hidden_column,
    foreign_cast,
    null_treatment,
    foreign_comment,
    placeholder,
];

/// `==`, `&&` and `<=>`
fn foreign_operator(draft: &Draft, at: usize) -> Option<Repair> {
    let (kind, text) = match (draft.text(at), draft.text(at + 1)) {
        ("=", "=") => (T![=], "="),
        ("&", "&") => (T![and], "AND"),
        ("<=", ">") => (T![=], "IS NOT DISTINCT FROM"),
        _ => return None,
    };
    let range = draft.cover(at..at + 2);
    let pad = |is_joined: bool| if is_joined && text != "=" { " " } else { "" };
    let padded = format!(
        "{}{text}{}",
        pad(draft.is_joined(at.checked_sub(1)?)),
        pad(draft.is_joined(at + 1))
    );
    let message = format!(
        "Trino has no `{}` operator; write `{text}`",
        &draft.lexed.text[range]
    );
    let repair = Repair::habit(
        range,
        message,
        [Edit::ReadAs(at, kind), Edit::Skip(at + 1..at + 2)],
    );
    // In PostgreSQL `&&` tests arrays for overlap.
    let with_fix = if kind == T![and] {
        Repair::unsafe_fix
    } else {
        Repair::safe_fix
    };
    draft
        .is_joined(at)
        .then(|| with_fix(repair, &format!("Use `{text}`"), [(range, padded)]))
}

/// The two sides of the word at `at`, were it LIKE, and whether NOT stands before it.
fn like_operands(draft: &Draft, at: usize) -> Option<(TextRange, TextRange, bool)> {
    let run = draft.edited(&[Edit::ReadAs(at, T![like])]).run();
    let like = run
        .nodes
        .iter()
        .find(|node| node.kind == LIKE_EXPR && node.end as usize > at + 1)?;
    let pattern = run
        .nodes
        .iter()
        .filter(|node| node.start as usize == at + 1)
        .map(|node| node.end)
        .max()?;
    let is_negated = draft.kind(at.checked_sub(1)?) == T![not];
    let left = like.start as usize..at - usize::from(is_negated);
    let is_whole = !left.is_empty() && pattern == like.end;
    is_whole.then(|| {
        (
            draft.cover(left),
            draft.cover(at + 1..pattern as usize),
            is_negated,
        )
    })
}

fn ilike(draft: &Draft, at: usize) -> Option<Repair> {
    if !draft.is_word(at, "ilike") || draft.kind(at) != IDENT {
        return None;
    }
    let message = "Trino has no ILIKE; compare in lower case: lower(a) LIKE lower(b)";
    let repair = Repair::habit(draft.range(at), message, [Edit::ReadAs(at, T![like])]);
    let Some((left, pattern, _)) = like_operands(draft, at) else {
        return Some(repair);
    };
    let lowered = |range: TextRange| (range, format!("lower({})", &draft.lexed.text[range]));
    let text = &draft.lexed.text[pattern];
    let is_lower = draft.range(at + 1) == pattern
        && draft.kind(at + 1) == STRING
        && text.to_lowercase() == text;
    let edits = [lowered(left), (draft.range(at), "LIKE".into())]
        .into_iter()
        .chain((!is_lower).then(|| lowered(pattern)));
    Some(repair.unsafe_fix("Use lower(…) LIKE", edits))
}

/// `a RLIKE b`, `a REGEXP b` and `a ~ b`
fn regular_expression(draft: &Draft, at: usize) -> Option<Repair> {
    if !["rlike", "regexp", "~"]
        .iter()
        .any(|word| draft.is_word(at, word))
        || draft.kind(at) == T![like]
    {
        return None;
    }
    let message = format!(
        "Trino has no `{}` operator; call regexp_like(text, pattern)",
        draft.text(at)
    );
    let repair = Repair::habit(draft.range(at), message, [Edit::ReadAs(at, T![like])]);
    let Some((left, pattern, is_negated)) = like_operands(draft, at) else {
        return Some(repair);
    };
    let not = if is_negated { "NOT " } else { "" };
    let call = format!(
        "{not}regexp_like({}, {})",
        &draft.lexed.text[left], &draft.lexed.text[pattern]
    );
    Some(repair.unsafe_fix("Use regexp_like", [(left.cover(pattern), call)]))
}

/// `doc ->> 'key'`
fn json_arrow(draft: &Draft, at: usize) -> Option<Repair> {
    let message = "Trino has no `->>` operator; call json_extract_scalar(json, '$.key')";
    let edits = [
        Edit::ReadAs(at, T![||]),
        Edit::Skip(at + 1..(at + 3).min(draft.end())),
        Edit::Supply((at + 3).min(draft.end()), IDENT),
    ];
    (draft.has(at, &[T![->], T![>]]) && draft.is_joined(at))
        .then(|| Repair::habit(draft.cover(at..at + 2), message, edits))
}

/// `INTERVAL 1 DAY`, `INTERVAL n DAY`, `INTERVAL '2' DAYS` and `INTERVAL '1' WEEK`
fn interval(draft: &Draft, at: usize) -> Option<Repair> {
    if draft.kind(at) != T![interval] {
        return None;
    }
    let value = at + 1 + usize::from(matches!(draft.kind(at + 1), T![+] | T![-]));
    let unit = draft.after_bracket(value).unwrap_or(value + 1);
    let written = draft.text(unit).to_ascii_uppercase();
    let singular = written.strip_suffix('S').unwrap_or(&written);
    let (factor, name) = match singular {
        "WEEK" => (7, "DAY"),
        "QUARTER" => (3, "MONTH"),
        "YEAR" | "MONTH" | "DAY" | "HOUR" | "MINUTE" | "SECOND" => (1, singular),
        _ => return None,
    };
    let kind = SyntaxKind::from_keyword(name)?;
    let edits = [
        Edit::Skip(value..unit),
        Edit::Supply(unit, STRING),
        Edit::ReadAs(unit, kind),
    ];
    let range = draft.cover(at..unit + 1);
    let amount = match draft.kind(value) {
        INTEGER | DECIMAL => draft.text(value).into(),
        STRING if name != written => unquote(draft.text(value)),
        STRING => return None,
        _ => {
            let message = format!(
                "an interval's length is a string literal; for a computed one write n * INTERVAL '1' {name}"
            );
            return Some(Repair::habit(range, message, edits));
        }
    };
    let message = match draft.kind(value) {
        _ if factor > 1 => {
            format!("Trino has no {singular} interval; one is INTERVAL '{factor}' {name}")
        }
        STRING => format!("an interval's unit is singular: {name}"),
        _ => format!("an interval's length goes in quotes: INTERVAL '{amount}' {name}"),
    };
    let repair = Repair::habit(range, message, edits);
    let Some(amount) = amount
        .parse::<i64>()
        .ok()
        .and_then(|amount| amount.checked_mul(factor))
    else {
        return Some(repair);
    };
    let unit_edit = (name != written).then(|| (draft.range(unit), name.to_owned()));
    let edits = [(draft.range(value), format!("'{amount}'"))]
        .into_iter()
        .chain(unit_edit);
    Some(repair.safe_fix(&format!("Write INTERVAL '{amount}' {name}"), edits))
}

/// `current_date()`
fn empty_brackets(draft: &Draft, at: usize) -> Option<Repair> {
    if !crate::grammar::is_context_value(draft.kind(at)) || !draft.has(at + 1, &[T!['('], T![')']])
    {
        return None;
    }
    let message = format!("{} is written without brackets", draft.kind(at).spelling()?);
    let space = if draft.is_joined(at + 2) && draft.text(at + 3).starts_with(char::is_alphanumeric)
    {
        " "
    } else {
        ""
    };
    let edits = [
        (draft.range(at + 1), String::new()),
        (draft.range(at + 2), space.to_owned()),
    ];
    Some(
        Repair::habit(
            draft.cover(at + 1..at + 3),
            message,
            [Edit::Skip(at + 1..at + 3)],
        )
        .safe_fix("Remove the brackets", edits),
    )
}

/// `$path` and `orders$partitions`
fn hidden_column(draft: &Draft, at: usize) -> Option<Repair> {
    let is_word = |index| draft.kind(index) == IDENT || draft.kind(index).is_keyword();
    let dollar = if is_word(at) && draft.is_joined(at) {
        at + 1
    } else {
        at
    };
    if draft.kind(dollar) != T!['$'] || !draft.is_joined(dollar) || !is_word(dollar + 1) {
        return None;
    }
    let range = draft.cover(at..dollar + 2);
    let edits = [Edit::Skip(at..dollar + 2), Edit::Supply(dollar + 2, IDENT)];
    let repair = Repair::habit(range, "a name with `$` in it needs double quotes", edits);
    Some(repair.unsafe_fix(
        "Quote the name",
        [(range, delimit(&draft.lexed.text[range]))],
    ))
}

/// `SAFE_CAST(x AS t)`. The failure is at its AS.
fn foreign_cast(draft: &Draft, at: usize) -> Option<Repair> {
    let name = (draft.kind(at) == T![as])
        .then(|| draft.open_bracket(at))??
        .checked_sub(1)?;
    draft.is_word(name, "safe_cast").then(|| {
        let range = draft.range(name);
        Repair::habit(
            range,
            "Trino calls this TRY_CAST",
            [Edit::ReadAs(name, T![try_cast])],
        )
        .safe_fix("Use TRY_CAST", [(range, "TRY_CAST".into())])
    })
}

/// `lag(x IGNORE NULLS) OVER …`
fn null_treatment(draft: &Draft, at: usize) -> Option<Repair> {
    if !matches!(draft.kind(at), T![ignore] | T![respect])
        || !draft.has(at + 1, &[T![nulls], T![')']])
    {
        return None;
    }
    let words = format!("{} NULLS", draft.kind(at).spelling()?);
    let message = format!("{words} goes after the closing bracket, and only before OVER");
    let repair = Repair::habit(draft.cover(at..at + 2), message, [Edit::Skip(at..at + 2)]);
    let edits = [
        draft.removal(at),
        draft.removal(at + 1),
        (draft.after(at + 2), format!(" {words}")),
    ];
    Some(if draft.kind(at + 3) == T![over] {
        repair.safe_fix("Move it after the bracket", edits)
    } else {
        repair
    })
}

/// `# comment` and `// comment`
fn foreign_comment(draft: &Draft, at: usize) -> Option<Repair> {
    let length = match draft.text(at) {
        "#" => 1,
        "/" if draft.kind(at + 1) == T![/] && draft.is_joined(at) => 2,
        _ => return None,
    };
    let end = (at + 1..draft.end())
        .find(|&index| starts_line(draft.lexed, &draft.tokens[index]))
        .unwrap_or(draft.end());
    let range = draft.cover(at..at + length);
    let repair = Repair::habit(
        range,
        "a comment starts with `--` in Trino",
        [Edit::Skip(at..end)],
    );
    Some(repair.unsafe_fix("Use `--`", [(range, "--".into())]))
}

/// `:name`, `@name`, `$1` and `%s`
fn placeholder(draft: &Draft, at: usize) -> Option<Repair> {
    let is_placeholder = matches!(draft.kind(at), T![:] | T![@] | T!['$'] | T![%])
        && draft.is_joined(at)
        && (is_name(draft.kind(at + 1)) || draft.kind(at + 1) == INTEGER);
    let message = "Trino has no variables or named parameters; its only placeholder is `?`";
    let edits = [Edit::Skip(at..at + 2), Edit::Supply(at + 2, T![?])];
    is_placeholder.then(|| Repair::habit(draft.cover(at..at + 2), message, edits))
}
