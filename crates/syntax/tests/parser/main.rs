//! The parser, through its public interface.

mod accessors;
mod conformance;
mod dialects;
mod expected;
mod habits;
mod limits;
mod navigation;
mod recovery;
mod reparse;

use sql_lsp_syntax::{Dialect, NodeOrToken, Parse, SyntaxKind, SyntaxNode, parse_as};

/// Parses `text`, and checks the invariants that hold for any input.
fn checked_parse(text: &str) -> Parse {
    checked_parse_as(text, Dialect::Trino)
}

fn checked_parse_as(text: &str, dialect: Dialect) -> Parse {
    let parsed = parse_as(text, dialect);
    let tokens = parsed.syntax().tokens();
    assert_eq!(tokens.map(|it| it.to_string()).collect::<String>(), text);
    for node in parsed.syntax().descendants().skip(1) {
        let edges = [node.first_token(), node.last_token()];
        assert!(
            edges
                .iter()
                .all(|edge| edge.as_ref().is_some_and(|it| !it.kind().is_trivia())),
            "{node:?} in {text}"
        );
        if node.kind() == SyntaxKind::NAME {
            let kinds: Vec<_> = node
                .children_with_tokens()
                .map(|child| child.kind())
                .collect();
            assert!(
                matches!(kinds[..], [SyntaxKind::IDENT | SyntaxKind::QUOTED_IDENT]),
                "{node:?} in {text}"
            );
        }
    }
    for error in parsed.errors() {
        assert!(
            text.get(std::ops::Range::<usize>::from(error.range))
                .is_some(),
            "{error:?} in {text}"
        );
        let edits = error.fix.iter().flat_map(|fix| fix.edits.windows(2));
        edits.for_each(|pair| {
            assert!(
                pair[0].range.end() <= pair[1].range.start(),
                "{error:?} in {text}"
            )
        });
    }
    parsed
}

/// A tree on one line. Names and literals are just their text.
fn outline(node: &SyntaxNode) -> String {
    use SyntaxKind::*;
    if matches!(node.kind(), NAME | QUALIFIED_NAME | COLUMN_REF | LITERAL) {
        return node.to_string();
    }
    let children = node
        .children_with_tokens()
        .filter(|child| !child.kind().is_trivia())
        .map(|child| match child {
            NodeOrToken::Node(node) => outline(&node),
            NodeOrToken::Token(token) => token.to_string(),
        });
    format!(
        "{:?}[{}]",
        node.kind(),
        children.collect::<Vec<_>>().join(" ")
    )
}

/// Each text with its errors, and what their fixes make of it.
fn report(texts: &[&str]) -> String {
    let mut out = String::new();
    for text in texts {
        out += &format!("{}\n", text.replace('\n', "⏎"));
        for error in checked_parse(text).errors() {
            out += &format!("  «{}» {}\n", &text[error.range], error.message);
            let Some(fix) = &error.fix else { continue };
            let mut fixed = text.to_string();
            for edit in fix.edits.iter().rev() {
                fixed.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
            }
            out += &format!(
                "  {}: {}\n",
                if fix.is_safe { "safe" } else { "unsafe" },
                fixed.replace('\n', "⏎")
            );
        }
    }
    out
}
