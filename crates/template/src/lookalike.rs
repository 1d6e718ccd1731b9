//! Strings that some tool fills in before Trino sees them. Their text says nothing of their value.

/// Whether the text of a string looks like a placeholder, such as `'${day}'`, `'{day}'`, `':day'` or `'2025-%s'`.
pub fn looks_like_placeholder(text: &str) -> bool {
    let is_wrapped = |open: &str, close: &str| {
        let inner = text
            .strip_prefix(open)
            .and_then(|it| it.strip_suffix(close));
        inner.is_some_and(|it| !it.is_empty() && name_length(it) == it.len())
    };
    text == "?"
        || text
            .strip_prefix(':')
            .is_some_and(|name| name.starts_with(char::is_alphabetic))
        || is_wrapped("[", "]") && !text.contains('-')
        || is_wrapped("__", "__")
        || text
            .match_indices(['{', '<', '$', '@', '&', '#'])
            .any(|(at, _)| opens_at(text, at))
        || is_positional_placeholder(text)
}

/// Whether a string is filled by position, so that two alike can differ and none may move.
pub fn is_positional_placeholder(text: &str) -> bool {
    text.contains("{}") || has_printf_field(text)
}

fn opens_at(text: &str, at: usize) -> bool {
    let before = &text[..at];
    let rest = &text[at + 1..];
    let is_named = rest.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let after_name = &rest[name_length(rest)..];
    match text.as_bytes()[at] {
        // `'{0}'` is Python's, but `'a{2}'` is a regular expression.
        b'{' if !is_named => {
            rest.starts_with(['{', '%']) || before.is_empty() && after_name.starts_with('}')
        }
        b'{' => after_name.starts_with(['}', ':', '!', '[', '(']),
        // `(?<name>` starts a group of a regular expression.
        b'<' => {
            is_named
                && after_name.starts_with('>')
                && !before.ends_with("(?")
                && !before.ends_with("(?P")
        }
        b'$' => is_named || rest.starts_with(['{', '(']),
        // In `'a@x'` and `'R&D'` the sign is inside a word.
        _ => is_named && !before.ends_with(char::is_alphanumeric),
    }
}

fn name_length(text: &str) -> usize {
    let is_in_name = |character: char| character.is_alphanumeric() || "_-.".contains(character);
    text.len() - text.trim_start_matches(is_in_name).len()
}

/// `%s`, `%02d` or `%(day)s`, but not the date format `%Y-%m-%d` or the pattern `%sale%`.
fn has_printf_field(text: &str) -> bool {
    let is_field = |rest: &str| {
        let after_width = rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        let after_letter = after_width.strip_prefix(['s', 'd', 'f', 'r']);
        rest.starts_with('(')
            || after_letter.is_some_and(|it| !it.starts_with(char::is_alphanumeric))
    };
    let mut fields = text
        .split('%')
        .skip(1)
        .filter(|rest| !rest.is_empty())
        .peekable();
    fields.peek().is_some() && fields.all(is_field)
}

#[cfg(test)]
mod tests {
    use super::looks_like_placeholder;

    #[test]
    fn each_tools_placeholder_is_seen() {
        let placeholders = [
            "%s",
            "2025-03-%02d",
            "%(day)s",
            "%s%%",
            "${day}",
            "$day",
            "{day}",
            "{}",
            "{0}",
            "{{ ds }}-01",
            ":day",
            "@day",
            "&day",
            "<day>",
            "[day]",
            "__DAY__",
            "?",
            "s3://{bucket}/x",
        ];
        for text in placeholders {
            assert!(looks_like_placeholder(text), "{text}");
        }
    }

    #[test]
    fn ordinary_text_is_a_value() {
        let values = [
            "%Y-%m-%d",
            "%sale%",
            "100%",
            "",
            "a@x",
            "R&D",
            "$.a[0]",
            "(?<y>a{2})",
            "10:30",
            "why?",
            "{\"a\": 1}",
        ];
        for text in values {
            assert!(!looks_like_placeholder(text), "{text}");
        }
    }
}
