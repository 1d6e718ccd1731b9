//! Reads a rule of the grammar as a list of accessors.

use std::collections::BTreeSet;

use ungrammar::{Grammar, Node, Rule};

use crate::kinds::{is_keyword, token_kind};

/// What may stand right before a child.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Before {
    Start,
    Token(String),
    Node(Node),
}

pub struct ChildField {
    pub name: String,
    pub ty: Node,
    pub is_list: bool,
    pub before: BTreeSet<Before>,
}

#[derive(Default)]
pub struct Fields {
    pub children: Vec<ChildField>,
    /// Accessor names with the kinds they match.
    pub tokens: Vec<(String, Vec<String>)>,
}

pub fn snake_case(name: &str) -> String {
    let mut out = String::new();
    for c in name.chars() {
        if c.is_uppercase() && !out.is_empty() {
            out.push('_');
        }
        out.push(c.to_ascii_lowercase());
    }
    out
}

/// The alternatives of a rule that only chooses between nodes, and so becomes an enum.
pub fn variants(grammar: &Grammar, node: Node) -> Option<Vec<Node>> {
    let Rule::Alt(rules) = &grammar[node].rule else {
        return None;
    };
    rules
        .iter()
        .map(|rule| {
            if let Rule::Node(node) = rule {
                Some(*node)
            } else {
                None
            }
        })
        .collect()
}

/// The kinds of node that cast to `node`.
pub fn concrete(grammar: &Grammar, node: Node) -> Vec<Node> {
    match variants(grammar, node) {
        Some(variants) => variants
            .into_iter()
            .flat_map(|variant| concrete(grammar, variant))
            .collect(),
        None => vec![node],
    }
}

pub fn fields(grammar: &Grammar, node: Node) -> Fields {
    let mut fields = Fields::default();
    fields.walk(
        grammar,
        &grammar[node].rule,
        None,
        false,
        BTreeSet::from([Before::Start]),
    );
    fields
}

impl Fields {
    /// Records the fields of `rule`, and returns what may stand right before whatever follows it.
    fn walk(
        &mut self,
        grammar: &Grammar,
        rule: &Rule,
        label: Option<&str>,
        is_list: bool,
        before: BTreeSet<Before>,
    ) -> BTreeSet<Before> {
        match rule {
            Rule::Labeled { label, rule } => self.walk(grammar, rule, Some(label), is_list, before),
            Rule::Node(ty) => {
                let name = label.map_or_else(|| snake_case(&grammar[*ty].name), str::to_owned);
                match self.children.iter_mut().find(|field| field.name == name) {
                    Some(field) => {
                        field.is_list = true;
                        field.before.extend(before);
                    }
                    None => self.children.push(ChildField {
                        name,
                        ty: *ty,
                        is_list,
                        before,
                    }),
                }
                BTreeSet::from([Before::Node(*ty)])
            }
            Rule::Token(token) => {
                let token = grammar[*token].name.as_str();
                self.add_token(token, label);
                BTreeSet::from([Before::Token(token_kind(token))])
            }
            Rule::Seq(rules) => rules.iter().fold(before, |before, rule| {
                self.walk(grammar, rule, label, is_list, before)
            }),
            Rule::Alt(rules) => rules
                .iter()
                .flat_map(|rule| self.walk(grammar, rule, label, is_list, before.clone()))
                .collect(),
            Rule::Opt(inner) | Rule::Rep(inner) => {
                let is_list = is_list || matches!(rule, Rule::Rep(_));
                &self.walk(grammar, inner, label, is_list, before.clone()) | &before
            }
        }
    }

    fn add_token(&mut self, token: &str, label: Option<&str>) {
        let kind = token_kind(token);
        let name = match label {
            Some(label) => label.to_owned(),
            None if is_keyword(token) => token.to_owned(),
            None if matches!(token, "," | ";") => return,
            None => kind.to_lowercase(),
        };
        match self.tokens.iter_mut().find(|(known, _)| *known == name) {
            Some((_, kinds)) if kinds.contains(&kind) => {}
            Some((_, kinds)) => kinds.push(kind),
            None => self.tokens.push((name, vec![kind])),
        }
    }
}
