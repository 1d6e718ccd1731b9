use logic::constant::string;
use semantics::{Fix, Safety};
use syntax::quote_string;

use crate::Context;

crate::rule! {
    /// A string has a backslash that another language would read in another way.
    ///
    /// ## Why
    /// Trino's strings have no escapes. So `'\n'` is a backslash and an `n`, and in a pattern `\\d` matches a backslash
    /// and a `d`. In the replacement of `regexp_replace`, a group is `$1`, and `\1` gives the digit.
    ///
    /// ## Example
    /// ```sql
    /// SELECT custkey FROM customer WHERE regexp_like(phone, '^\\d+')
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT custkey FROM customer WHERE regexp_like(phone, '^\d+')
    /// ```
    name: "backslash-mixup", severity: Warning, default: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let Some(call) = expr.as_call() else {
            continue;
        };
        for (position, operand) in expr.operands.iter().enumerate() {
            let Some(text) = string(tree, *operand) else {
                continue;
            };
            let slip = match (&*call.name, position) {
                ("regexp_replace", 2) => group_reference(text),
                (name, 1) if name.starts_with("regexp_") => doubled(text),
                (
                    "replace" | "split" | "split_part" | "strpos" | "array_join" | "split_to_map",
                    1,
                ) => escape(text),
                _ => None,
            };
            if let Some((message, mended)) = slip {
                let span = tree[*operand].span;
                cx.report(span, message).fix(Fix::replace(
                    format!("Write {mended}"),
                    Safety::Unsafe,
                    span,
                    mended,
                ));
            }
        }
    }
}

/// What is wrong, and the SQL that was meant.
type Slip = (&'static str, String);

fn group_reference(replacement: &str) -> Option<Slip> {
    let mut mended = String::new();
    let mut characters = replacement.chars();
    while let Some(next) = characters.next() {
        let escaped = if next == '\\' {
            characters.next()
        } else {
            None
        };
        mended.push(if escaped.is_some_and(|it| it.is_ascii_digit()) {
            '$'
        } else {
            next
        });
        mended.extend(escaped);
    }
    (mended != replacement).then(|| {
        (
            "a replacement names a group as `$1`; `\\1` gives the digit",
            quote_string(&mended),
        )
    })
}

fn doubled(pattern: &str) -> Option<Slip> {
    let after_pairs: Vec<&str> = pattern.split(r"\\").skip(1).collect();
    let has_class = after_pairs
        .iter()
        .any(|rest| rest.starts_with(['d', 'D', 'w', 'W', 's', 'S', 'b', '.']));
    // Whoever also writes a single backslash knows that strings have no escapes.
    let has_single = pattern.replace(r"\\", "").contains('\\');
    let message = "Trino's strings have no escapes, so this pattern looks for a backslash";
    (has_class && !has_single).then(|| (message, quote_string(&pattern.replace(r"\\", r"\"))))
}

fn escape(text: &str) -> Option<Slip> {
    let meant = match text {
        r"\n" => "chr(10)",
        r"\r" => "chr(13)",
        r"\t" => "chr(9)",
        r"\r\n" => "concat(chr(13), chr(10))",
        _ => return None,
    };
    Some((
        "Trino's strings have no escapes, so this is a backslash and a letter",
        meant.into(),
    ))
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::testing::{check_reported, check_silent};

    #[test]
    fn reports_escapes_of_other_languages() {
        check_reported(
            &RULE,
            &[
                r"SELECT replace(clerk, '\n', ' ') FROM orders",
                r"SELECT regexp_replace(clerk, '(\d+)', '\1') FROM orders",
                r"SELECT regexp_extract(clerk, '\\w+\\.com') FROM orders",
            ],
        );
    }

    #[test]
    fn leaves_backslashes_that_are_meant() {
        check_silent(
            &RULE,
            &[
                r"SELECT regexp_replace(clerk, '\\', '/'), regexp_replace(clerk, '\n', '\\1'), regexp_like(clerk, '\w+\\data') FROM orders",
            ],
        );
    }
}
