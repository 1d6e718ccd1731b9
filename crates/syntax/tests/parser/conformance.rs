//! Agreement with Trino 483's parser, whose verdict on each line of the files in `data` is that file's name.

use std::collections::HashSet;

use sql_lsp_syntax::{SyntaxKind, quote_identifier};

use crate::checked_parse;

pub fn accepted() -> impl Iterator<Item = String> {
    include_str!("data/accepted.txt")
        .lines()
        .map(|line| line.replace('⏎', "\n"))
}

#[test]
fn accepts_what_trino_accepts() {
    for text in accepted() {
        assert_eq!(checked_parse(&text).errors(), [], "{text}");
    }
}

#[test]
fn refuses_what_trino_refuses() {
    for text in include_str!("data/refused.txt").lines() {
        assert_ne!(checked_parse(text).errors(), [], "{text}");
    }
}

#[test]
fn accepted_statements_hold_every_kind_of_node() {
    let foreign =
        crate::dialects::accepted().map(|(dialect, text)| crate::checked_parse_as(text, dialect));
    let seen: HashSet<u16> = (accepted().map(|text| checked_parse(&text)).chain(foreign))
        .flat_map(|parse| parse.syntax().descendants())
        .map(|node| node.kind() as u16)
        .collect();
    let last = seen.iter().copied().max().unwrap();
    let unseen: Vec<u16> = (SyntaxKind::ERROR as u16 + 1..=last)
        .filter(|kind| !seen.contains(kind))
        .collect();
    assert_eq!(unseen, []);
}

#[test]
fn any_keyword_is_a_name_once_quoted_where_needed() {
    for (kind, spelling) in SyntaxKind::keywords() {
        let k = quote_identifier(spelling);
        assert_eq!(k.starts_with('"'), kind.is_reserved());
        let text = format!(
            "WITH {k} ({k}) AS (SELECT {k}, {k} {k}, {k}.{k}, f({k}), {k} -> {k}, CAST({k} AS row({k} {k})) FROM {k} {k}) \
             SELECT {k} + {k} AS {k}, f() OVER ({k}) FROM {k} JOIN {k} {k} ({k}) ON {k} = {k} \
             WHERE {k} BETWEEN {k} AND {k} GROUP BY {k} WINDOW {k} AS () ORDER BY {k} LIMIT 1"
        );
        assert_eq!(checked_parse(&text).errors(), [], "{text}");
    }
}
