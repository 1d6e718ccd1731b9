use crate::Context;
use logic::constant::{integer, string};

crate::rule! {
    /// A regular expression cannot be compiled, or lacks a group that is asked for.
    ///
    /// ## Why
    /// Trino accepts the statement, and fails when it runs. Its patterns are those of Java.
    ///
    /// ## Example
    /// ```sql
    /// SELECT name FROM customer WHERE regexp_like(phone, '+1')
    /// ```
    /// Use instead:
    /// ```sql
    /// SELECT name FROM customer WHERE regexp_like(phone, '\+1')
    /// ```
    name: "invalid-regex", severity: Warning, default: true,
    trino_only: true, check: check,
}

fn check(cx: &mut Context<'_>) {
    let tree = cx.tree;
    for (_, expr) in tree.exprs() {
        let Some(call) = expr
            .as_call()
            .filter(|call| call.name.starts_with("regexp_") && call.kind.is_some())
        else {
            continue;
        };
        let Some(pattern) = expr.operands.get(1).and_then(|it| string(tree, *it)) else {
            continue;
        };
        let groups = match count_groups(pattern) {
            Ok(Some(groups)) => groups,
            Ok(None) => continue,
            Err(cause) => {
                cx.report(
                    tree[expr.operands[1]].span,
                    format!("this pattern is not valid: {cause}"),
                );
                continue;
            }
        };
        let Some(&third) = expr.operands.get(2) else {
            continue;
        };
        let wanted = match &*call.name {
            "regexp_extract" | "regexp_extract_all" => integer(tree, third),
            // Trino reads the replacement at the first match, and a constant may have none.
            "regexp_replace" if string(tree, expr.operands[0]).is_none() => {
                string(tree, third).and_then(highest_group)
            }
            _ => None,
        };
        if let Some(wanted) = wanted.filter(|wanted| *wanted > groups) {
            cx.report(
                tree[third].span,
                format!("the pattern has no group {wanted}"),
            );
        }
    }
}

/// Trino takes a further digit only while that names a group, so the first digit decides.
fn highest_group(replacement: &str) -> Option<i64> {
    let mut chars = replacement.chars();
    let mut highest = None;
    while let Some(next) = chars.next() {
        match next {
            '\\' => _ = chars.next(),
            '$' => highest = highest.max(chars.next().and_then(|digit| digit.to_digit(10))),
            _ => {}
        }
    }
    highest.map(i64::from)
}

/// The number of capturing groups, or what is surely wrong. `None` for syntax that changes how the rest is read.
fn count_groups(pattern: &str) -> Result<Option<i64>, &'static str> {
    if ["\\Q", "\\c", "(?#"].iter().any(|it| pattern.contains(it)) {
        return Ok(None);
    }
    let mut chars = pattern.chars();
    let mut groups = 0;
    let mut depth = 0_usize;
    let mut has_target = false;
    while let Some(next) = chars.next() {
        match next {
            '\\' => _ = chars.next().ok_or("it ends in a backslash")?,
            '[' => skip_class(&mut chars)?,
            ')' => depth = depth.checked_sub(1).ok_or("a `)` closes nothing")?,
            '*' | '+' | '?' if !has_target => return Err("`*`, `+` or `?` has nothing to repeat"),
            '{' if let Some((low, high)) = chars
                .as_str()
                .split_terminator(['}', '{'])
                .next()
                .and_then(|it| it.split_once(','))
                && low
                    .parse::<u32>()
                    .is_ok_and(|low| high.parse().is_ok_and(|high: u32| high < low)) =>
            {
                return Err("a repeat count's upper bound is below its lower");
            }
            '(' => {
                depth += 1;
                let Some(rest) = chars.as_str().strip_prefix('?') else {
                    (groups, has_target) = (groups + 1, false);
                    continue;
                };
                let flags = &rest[..rest
                    .find(|it: char| !it.is_ascii_alphabetic() && it != '-')
                    .unwrap_or(rest.len())];
                if flags.starts_with('P') {
                    return Err("a named group is written `(?<name>…)`");
                } else if flags.contains('x') {
                    return Ok(None);
                }
                groups += i64::from(
                    rest.strip_prefix(['<', '\''])
                        .is_some_and(|name| !name.starts_with(['=', '!'])),
                );
                chars = rest.chars();
            }
            _ => {}
        }
        has_target = next != '|';
    }
    if depth > 0 {
        Err("a `(` is not closed")
    } else {
        Ok(Some(groups))
    }
}

/// Reads up to the `]` that closes a character class.
fn skip_class(chars: &mut std::str::Chars<'_>) -> Result<(), &'static str> {
    let mut depth = 1;
    let mut is_first = true;
    let mut previous = None;
    let mut may_end_range = false;
    while let Some(next) = chars.next() {
        match next {
            '^' if is_first => continue,
            '\\' => _ = chars.next(),
            '[' => depth += 1,
            ']' if !is_first && depth == 1 => return Ok(()),
            ']' if !is_first => depth -= 1,
            '-' if let (Some(low), Some(high)) = (previous, chars.clone().next())
                && !matches!(high, '\\' | '[' | ']' | '&') =>
            {
                chars.next();
                if high < low {
                    return Err("a range in brackets runs backwards");
                }
            }
            _ => {}
        }
        // The digits of a code such as `\x2F` are not the start of a range.
        let is_plain =
            !matches!(next, '\\' | '[' | ']' | '-' | '&' | '}') && !next.is_ascii_hexdigit();
        (is_first, previous) = (next == '[', (is_plain && !may_end_range).then_some(next));
        may_end_range = next == '-';
    }
    Err("a `[` is not closed")
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::RULE;
    use crate::testing::{check, check_silent};

    #[test]
    fn reports() {
        check(
            &RULE,
            "SELECT regexp_like(s, '*a'), regexp_like(s, '(a|+)'), regexp_like(s, '(a'), regexp_like(s, 'a)'), regexp_like(s, '[[a]') FROM t",
            expect![[r#"
                '*a': this pattern is not valid: `*`, `+` or `?` has nothing to repeat
                '(a|+)': this pattern is not valid: `*`, `+` or `?` has nothing to repeat
                '(a': this pattern is not valid: a `(` is not closed
                'a)': this pattern is not valid: a `)` closes nothing
                '[[a]': this pattern is not valid: a `[` is not closed
            "#]],
        );
        check(
            &RULE,
            "SELECT regexp_like(s, '[z-a]'), regexp_like(s, 'a\\'), regexp_like(s, '(?P<n>a)'), regexp_like(s, 'a{2,1}') FROM t",
            expect![[r#"
                '[z-a]': this pattern is not valid: a range in brackets runs backwards
                'a\': this pattern is not valid: it ends in a backslash
                '(?P<n>a)': this pattern is not valid: a named group is written `(?<name>…)`
                'a{2,1}': this pattern is not valid: a repeat count's upper bound is below its lower
            "#]],
        );
        check(
            &RULE,
            "SELECT regexp_extract(s, '(?:a)(?<n>b)', 2), regexp_replace(s, 'a', '$1') FROM t",
            expect![[r#"
            2: the pattern has no group 2
            '$1': the pattern has no group 1
        "#]],
        );
    }

    #[test]
    fn stays_silent() {
        check_silent(
            &RULE,
            &[
                "SELECT regexp_like(s, 'a++b*?^*[]a][(][\\w-.][a-c-a][[:alpha:]][a-]a{a]'), regexp_like(s, '\\Q(\\E'), regexp_like(s, '(?x) a # (') FROM t",
                "SELECT regexp_extract(s, '(?i)(?<=a)(b)', 1), regexp_replace(s, '(a)', '$10\\$2'), regexp_like(s, '[\\x7a-~\\u00ff-ſ]') FROM t",
                "SELECT regexp_like(s, '[a-z-_]'), regexp_like(s, '[0-9A-Z-.]') FROM t",
            ],
        );
    }
}
