//! Strings that some tool fills in before Trino sees them. Their text says nothing of their value.

use semantics::tree::{Expr, ExprId, ExprKind, Literal, Tree};

/// Whether a string looks like one, such as `'${day}'`, `':day'` or `'2025-%s'`.
pub(crate) fn is_placeholder(text: &str) -> bool {
    text.contains(['{', '$', '@', '&', '<', '[', '?', '#'])
        || text.starts_with(':')
        || text.starts_with("__")
        || has_printf_field(text)
}

/// Whether an expression is one that is filled by position, so that two alike can differ and none may move.
pub(crate) fn is_positional(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Literal(Literal::String(text)) if text.contains("{}") || has_printf_field(text))
}

/// Whether any string in an expression looks like one.
pub fn holds_placeholder(tree: &Tree, root: ExprId) -> bool {
    tree.descendants(root)
        .any(|(_, it)| matches!(&it.kind, ExprKind::Literal(Literal::String(text)) if is_placeholder(text)))
}

/// `%s`, `%02d` or `%(day)s`, but not the date format `%Y-%m-%d` or the pattern `%sale%`.
fn has_printf_field(text: &str) -> bool {
    let mut fields = text
        .split('%')
        .skip(1)
        .filter(|rest| !rest.is_empty())
        .peekable();
    let is_field = |rest: &str| {
        let after = rest
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
            .strip_prefix(['s', 'd', 'f', 'r']);
        rest.starts_with('(')
            || after.is_some_and(|after| !after.starts_with(char::is_alphanumeric))
    };
    fields.peek().is_some() && fields.all(is_field)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printf_fields_are_told_from_formats_and_patterns() {
        assert_eq!(
            ["%s", "2025-03-%02d", "%(day)s", "%s-%s", "%s%%"].map(is_placeholder),
            [true; 5]
        );
        assert_eq!(
            ["%Y-%m-%d", "%sale%", "a%", "100%", ""].map(is_placeholder),
            [false; 5]
        );
    }
}
