//! `SyntaxKind`, its tables and the `T!` macro.

use std::collections::BTreeSet;

use ungrammar::Grammar;

use crate::model::{snake_case, variants};

const PUNCTUATION: &[(&str, &str)] = &[
    ("(", "L_PAREN"),
    (")", "R_PAREN"),
    ("[", "L_BRACKET"),
    ("]", "R_BRACKET"),
    ("{", "L_BRACE"),
    ("}", "R_BRACE"),
    ("{-", "L_BRACE_MINUS"),
    ("-}", "MINUS_R_BRACE"),
    (",", "COMMA"),
    (".", "DOT"),
    (";", "SEMICOLON"),
    (":", "COLON"),
    ("::", "COLON2"),
    ("@", "AT_SIGN"),
    ("?", "QUESTION"),
    ("=", "EQ"),
    ("<>", "NEQ"),
    ("<", "LT"),
    ("<=", "LTE"),
    (">", "GT"),
    (">=", "GTE"),
    ("+", "PLUS"),
    ("-", "MINUS"),
    ("*", "STAR"),
    ("/", "SLASH"),
    ("%", "PERCENT"),
    ("||", "CONCAT"),
    ("|", "PIPE"),
    ("^", "CARET"),
    ("$", "DOLLAR"),
    ("->", "ARROW"),
    ("=>", "FAT_ARROW"),
];

const OTHER_TOKENS: &str = "IDENT QUOTED_IDENT INTEGER DECIMAL DOUBLE STRING UNICODE_STRING BINARY_STRING \
    DOLLAR_STRING WHITESPACE LINE_COMMENT BLOCK_COMMENT UNKNOWN EOF";

const RESERVED: &str = "alter and as auto between by case cast constraint create cross cube current_catalog \
    current_date current_path current_role current_schema current_time current_timestamp current_user deallocate \
    delete describe distinct drop else end escape except exists extract false for from full group grouping having in \
    inner insert intersect into is join json_array json_exists json_object json_query json_table json_value left like \
    listagg localtime localtimestamp natural normalize not null on or order outer overlaps prepare recursive right \
    rollup select skip table then trim true uescape union unnest using values when where with";

pub fn is_keyword(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_lowercase())
}

/// The `SyntaxKind` variant of a token as the grammar spells it.
pub fn token_kind(token: &str) -> String {
    if let Some(class) = token.strip_prefix('#') {
        class.to_uppercase()
    } else if is_keyword(token) {
        format!("{}_KW", token.to_uppercase())
    } else {
        PUNCTUATION
            .iter()
            .find(|(text, _)| *text == token)
            .expect(token)
            .1
            .to_owned()
    }
}

pub fn generate(grammar: &Grammar) -> String {
    let reserved: Vec<&str> = RESERVED.split_whitespace().collect();
    let non_reserved: BTreeSet<&str> = grammar
        .tokens()
        .map(|token| grammar[token].name.as_str())
        .filter(|token| is_keyword(token) && !reserved.contains(token))
        .collect();
    let keywords: Vec<&str> = reserved.iter().chain(&non_reserved).copied().collect();
    let fixed: Vec<&str> = keywords
        .iter()
        .copied()
        .chain(PUNCTUATION.iter().map(|(text, _)| *text))
        .collect();
    let nodes = grammar
        .iter()
        .filter(|&node| variants(grammar, node).is_none());
    let kinds: Vec<String> = (fixed.iter().map(|token| token_kind(token)))
        .chain(
            OTHER_TOKENS
                .split_whitespace()
                .chain(["ERROR"])
                .map(str::to_owned),
        )
        .chain(nodes.map(|node| snake_case(&grammar[node].name).to_uppercase()))
        .collect();

    let mut out = crate::HEADER.to_owned();
    out += "/// The kind of a token or node: reserved keywords, other keywords, punctuation, other tokens, nodes.\n";
    out += "#[allow(non_camel_case_types, clippy::upper_case_acronyms)]\n";
    out += "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[repr(u16)]\n";
    out += "pub enum SyntaxKind {\n";
    out.extend(kinds.iter().map(|kind| format!("    {kind},\n")));
    out += "}\n\nuse SyntaxKind::*;\n\n";
    out += &format!(
        "pub(crate) const RESERVED_COUNT: usize = {};\n",
        reserved.len()
    );
    out += &format!(
        "pub(crate) const KEYWORD_COUNT: usize = {};\n\n",
        keywords.len()
    );
    out += &format!(
        "#[rustfmt::skip]\npub(crate) static KINDS: [SyntaxKind; {}] = [\n",
        kinds.len()
    );
    out.extend(
        kinds
            .chunks(5)
            .map(|line| format!("    {},\n", line.join(", "))),
    );
    out += &format!(
        "];\n\n#[rustfmt::skip]\npub(crate) static SPELLINGS: [&str; {}] = [\n",
        fixed.len()
    );
    let spellings: Vec<String> = fixed
        .iter()
        .map(|text| format!("{:?}", text.to_uppercase()))
        .collect();
    out.extend(
        spellings
            .chunks(6)
            .map(|line| format!("    {},\n", line.join(", "))),
    );
    out += "];\n\n/// The kind of a keyword or punctuation: `T![select]`, `T![,]`, `T!['(']`, `T![\"{-\"]`.\n";
    out += "#[macro_export]\nmacro_rules! T {\n";
    for token in fixed {
        let pattern = match token {
            "(" | ")" | "[" | "]" | "{" | "}" | "$" => format!("'{token}'"),
            "{-" | "-}" => format!("{token:?}"),
            _ => token.to_owned(),
        };
        out += &format!(
            "    [{pattern}] => {{ $crate::SyntaxKind::{} }};\n",
            token_kind(token)
        );
    }
    out + "}\n"
}
