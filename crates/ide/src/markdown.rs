//! Markdown in which the user's text stays text.

/// Longer lists end in a count of the rest.
const MAX_LINES: usize = 60;

fn fence(text: &str, at_least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(at_least.max(longest + 1))
}

pub fn block(sql: &str) -> String {
    let fence = fence(sql, 3);
    format!("{fence}sql\n{sql}\n{fence}")
}

pub fn code(text: impl ToString) -> String {
    let text = one_line(&text.to_string());
    let fence = fence(&text, 1);
    let padding = if text.contains('`') { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

pub fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for (index, c) in one_line(text).char_indices() {
        if "\\`*_[]<>&|~#$".contains(c) || (index == 0 && "-+=".contains(c)) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Prose of our own, in which backticks mark code.
pub fn message(text: &str) -> String {
    let parts = text
        .split('`')
        .enumerate()
        .filter(|(_, part)| !part.trim().is_empty());
    let pieces = parts.map(|(index, part)| match index % 2 {
        0 => {
            let space = |is_there: bool| if is_there { " " } else { "" };
            format!(
                "{}{}{}",
                space(part.starts_with(' ')),
                prose(part),
                space(part.ends_with(' '))
            )
        }
        _ => code(part),
    });
    pieces.collect()
}

/// Markdown from this crate, for a client that shows none. Backticks stay, as they read well enough.
pub fn plain_text(markdown: &str) -> String {
    let mut lines = Vec::new();
    let mut open_fence = None;
    for line in markdown.lines() {
        match open_fence {
            None if line.starts_with("```") && line.ends_with("sql") => {
                open_fence = line.strip_suffix("sql")
            }
            Some(fence) if fence == line => open_fence = None,
            Some(_) => lines.push(line.to_owned()),
            None => {
                let mut plain = String::new();
                let mut chars = line.chars();
                let mut is_code = false;
                while let Some(c) = chars.next() {
                    is_code ^= c == '`';
                    match c {
                        '\\' if !is_code => plain.extend(chars.next()),
                        '*' if !is_code => {}
                        _ => plain.push(c),
                    }
                }
                lines.push(plain);
            }
        }
    }
    lines.join("\n")
}

pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Names and what is said of each, aligned.
pub fn aligned(rows: &[(String, String)]) -> String {
    let shown = &rows[..rows.len().min(MAX_LINES)];
    let width = shown
        .iter()
        .map(|(name, _)| name.chars().count())
        .max()
        .unwrap_or(0)
        .min(40);
    let mut lines: Vec<String> = shown
        .iter()
        .map(|(name, rest)| format!("{name:width$}  {rest}"))
        .collect();
    if rows.len() > shown.len() {
        lines.push(format!("-- and {} more", rows.len() - shown.len()));
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn user_text_cannot_become_markup() {
        assert_eq!(prose("- [a](b)\n<img> *c*"), r"\- \[a\](b) \<img\> \*c\*");
        assert_eq!(code("a`b"), "`` a`b ``");
        assert_eq!(block("```"), "````sql\n```\n````");
        assert_eq!(message("`a_b` is <no> key"), r"`a_b` is \<no\> key");
    }

    #[test]
    fn plain_text_has_no_markup() {
        let markdown = [
            block("a * b"),
            format!("**Key** {} {}", code("c*d"), prose("e_*")),
        ]
        .join("\n\n");
        assert_eq!(plain_text(&markdown), "a * b\n\nKey `c*d` e_*");
    }
}
