//! Parses a pattern or a replacement.
//!
//! Each placeholder gives way to a name or a literal of the same length, so SQL's own parser can read the text, and its
//! errors fall in the right place.

use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, TextRange, TextSize};

use super::PatternError;
use super::constraint::Constraint;

const MAX_BYTES: usize = 64 << 10;

/// The name of a placeholder that need not match alike each time, and that a replacement cannot use.
pub(super) const ANONYMOUS: &str = "_";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Expr,
    Statement,
    Relation,
}

impl Form {
    /// What makes a statement of it.
    fn prefix(self) -> &'static str {
        match self {
            Form::Expr => "SELECT 1 WHERE ",
            Form::Statement => "",
            Form::Relation => "SELECT 1 FROM ",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Form::Expr => "expression",
            Form::Statement => "statement",
            Form::Relation => "relation",
        }
    }

    fn node(self, root: &SyntaxNode) -> Option<SyntaxNode> {
        let below = |clause| {
            root.descendants()
                .find(|it| it.kind() == clause)?
                .first_child()
        };
        match self {
            Form::Expr => below(WHERE_CLAUSE),
            Form::Relation => below(FROM_CLAUSE),
            // A query that is only a body also matches a branch of a `UNION`, or a body that has an `ORDER BY`.
            Form::Statement => root.first_child().map(|node| match node.kind() {
                QUERY if node.children().count() == 1 => node.first_child().unwrap_or(node),
                _ => node,
            }),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Placeholder {
    pub name: String,
    pub range: TextRange,
    pub is_list: bool,
    pub constraints: Vec<Constraint>,
}

pub(super) struct Written<'a> {
    pub text: &'a str,
    pub form: Form,
    /// A root, whose ranges count from `start`.
    pub node: SyntaxNode,
    /// Where the node starts in the text.
    pub start: TextSize,
    pub placeholders: Vec<Placeholder>,
}

impl<'a> Written<'a> {
    /// Without a form, it takes the first that fits.
    pub fn read(text: &'a str, form: Option<Form>) -> Result<Written<'a>, PatternError> {
        if text.trim().is_empty() || text.len() > MAX_BYTES {
            let message = if text.len() > MAX_BYTES {
                "it is longer than the limit of 64 KiB"
            } else {
                "it is empty"
            };
            return Err(PatternError::new(TextRange::default(), message));
        }
        let (sql, placeholders) = stand_ins(text)?;
        let mut furthest: Option<PatternError> = None;
        for form in [Form::Expr, Form::Statement, Form::Relation]
            .into_iter()
            .filter(|it| form.is_none_or(|f| f == *it))
        {
            match parse(&sql, form) {
                Ok((node, start)) => {
                    let written = Written {
                        text,
                        form,
                        node,
                        start,
                        placeholders,
                    };
                    if let Some(lost) = written
                        .placeholders
                        .iter()
                        .find(|it| written.token(it).is_none())
                    {
                        return Err(PatternError::new(
                            lost.range,
                            "a placeholder cannot be part of a word",
                        ));
                    }
                    return Ok(written);
                }
                Err(error)
                    if furthest
                        .as_ref()
                        .is_none_or(|it| it.range.start() < error.range.start()) =>
                {
                    furthest = Some(error);
                }
                Err(_) => {}
            }
        }
        let mut error = furthest.expect("a form was tried");
        // The parser's advice would quote the stand-ins.
        for placeholder in &placeholders {
            let stand_in = &sql[placeholder.range];
            let written = &text[placeholder.range];
            error.message = error
                .message
                .replace(&format!("`{stand_in}`"), &format!("`{written}`"));
        }
        Err(error)
    }

    fn token(&self, placeholder: &Placeholder) -> Option<syntax::SyntaxToken> {
        let range = placeholder
            .range
            .checked_sub(self.start)
            .filter(|it| self.node.text_range().contains_range(*it))?;
        self.node
            .covering_element(range)
            .into_token()
            .filter(|token| token.text_range() == range)
    }

    /// The nodes that hold nothing but a placeholder, innermost first.
    pub fn nodes(&self, placeholder: &Placeholder) -> Vec<SyntaxNode> {
        let Some(token) = self.token(placeholder) else {
            return Vec::new();
        };
        token
            .parent_ancestors()
            .take_while(|node| node.text_range() == token.text_range())
            .collect()
    }
}

fn parse(sql: &str, form: Form) -> Result<(SyntaxNode, TextSize), PatternError> {
    let parse = syntax::parse(&format!("{}{sql}", form.prefix()));
    let offset = TextSize::of(form.prefix());
    let within = |range: TextRange| {
        TextRange::new(
            range.start().max(offset) - offset,
            range.end().max(offset) - offset,
        )
    };
    if let Some(error) = parse.errors().first() {
        return Err(PatternError::new(within(error.range), &error.message));
    }
    let root = parse.syntax();
    let node = form
        .node(&root)
        .ok_or_else(|| PatternError::new(TextRange::default(), "it has no SQL"))?;
    let mut tokens = root
        .descendants_with_tokens()
        .filter_map(|it| it.into_token());
    let is_extra = |token: &syntax::SyntaxToken| {
        token.text_range().start() >= node.text_range().end()
            && !token.kind().is_trivia()
            && token.text() != ";"
    };
    if let Some(extra) = tokens.find(is_extra) {
        return Err(PatternError::new(
            within(extra.text_range()),
            format!("expected the end of the {}", form.name()),
        ));
    }
    let node =
        ast::Expr::cast(node.clone()).map_or(node, |expr| expr.without_parens().syntax().clone());
    Ok((node.as_root(), node.text_range().start() - offset))
}

/// The text as SQL, and its placeholders.
fn stand_ins(text: &str) -> Result<(String, Vec<Placeholder>), PatternError> {
    let mut sql = String::new();
    let mut placeholders = Vec::new();
    while let Some(rest) = text.get(sql.len()..).filter(|rest| !rest.is_empty()) {
        let skipped = [("'", "'"), ("\"", "\""), ("--", "\n"), ("/*", "*/")]
            .into_iter()
            .find_map(|(open, close)| {
                let body = rest.strip_prefix(open)?;
                Some(
                    body.find(close)
                        .map_or(rest.len(), |end| open.len() + end + close.len()),
                )
            });
        if !rest.starts_with('$') {
            sql.push_str(&rest[..skipped.unwrap_or_else(|| rest.ceil_char_boundary(1))]);
            continue;
        }
        let placeholder = placeholder(rest, TextSize::of(&sql))?;
        let length = usize::from(placeholder.range.len());
        let before = sql
            .trim_end()
            .rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .next()
            .unwrap_or("");
        // After these words the grammar takes only a literal.
        let stand_in = match before.to_ascii_lowercase().as_str() {
            "date" | "time" | "timestamp" | "interval" | "comment"
                if sql.ends_with(char::is_whitespace) =>
            {
                format!("'{}'", "_".repeat(length - 2))
            }
            "limit" | "offset" | "first" | "next" => "0".repeat(length),
            _ => rest[..length]
                .bytes()
                .map(|c| {
                    if c.is_ascii_alphanumeric() {
                        c as char
                    } else {
                        '_'
                    }
                })
                .collect(),
        };
        sql.push_str(&stand_in);
        placeholders.push(placeholder);
    }
    Ok((sql, placeholders))
}

/// `$name`, `$name...` or `${name:constraint:…}`, at the start of `text`.
fn placeholder(text: &str, start: TextSize) -> Result<Placeholder, PatternError> {
    let range = |from: usize, to: usize| {
        TextRange::new(TextSize::of(&text[..from]), TextSize::of(&text[..to])) + start
    };
    let is_braced = text.starts_with("${");
    let first = 1 + usize::from(is_braced);
    let mut end = text.len()
        - text[first..]
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
            .len();
    let name = text[first..end].to_owned();
    if name.is_empty() {
        return Err(PatternError::new(
            range(0, end),
            "expected a name after `$`, as in `$value` or `$rest...`",
        ));
    }
    let mut constraints = Vec::new();
    if is_braced {
        while let Some(rest) = text[end..].trim_start().strip_prefix(':') {
            let from = text.len() - rest.trim_start().len();
            let (constraint, length) =
                Constraint::read(&text[from..]).map_err(|(length, message)| {
                    PatternError::new(range(from, from + length), message)
                })?;
            constraints.push(constraint);
            end = from + length;
        }
        let unclosed =
            || PatternError::new(range(end, end), "expected `:` and a constraint, or `}`");
        end = text.len()
            - text[end..]
                .trim_start()
                .strip_prefix('}')
                .ok_or_else(unclosed)?
                .len();
    }
    let is_list = text[end..].starts_with("...");
    Ok(Placeholder {
        name,
        range: range(0, if is_list { end + 3 } else { end }),
        is_list,
        constraints,
    })
}
