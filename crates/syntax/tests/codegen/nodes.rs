//! The typed nodes and their accessors.

use ungrammar::{Grammar, Node};

use crate::model::{Before, ChildField, concrete, fields, snake_case, variants};

pub fn generate(grammar: &Grammar) -> String {
    let mut out = crate::HEADER.to_owned();
    out += "use crate::SyntaxKind::{self, *};\n";
    out += "use crate::ast::support::{self, ast_enum, ast_node};\nuse crate::ast::{AstChildren, AstNode};\n";
    out += "use crate::{SyntaxNode, SyntaxToken};\n";
    for node in grammar.iter() {
        out += &match variants(grammar, node) {
            Some(variants) => choice(grammar, node, &variants),
            None => structure(grammar, node),
        };
    }
    out
}

fn kinds(grammar: &Grammar, node: Node) -> Vec<String> {
    concrete(grammar, node)
        .iter()
        .map(|&node| snake_case(&grammar[node].name).to_uppercase())
        .collect()
}

fn choice(grammar: &Grammar, node: Node, variants: &[Node]) -> String {
    let arms: String = (variants.iter())
        .map(|&variant| {
            format!(
                "    {} = {},\n",
                grammar[variant].name,
                kinds(grammar, variant).join(" | ")
            )
        })
        .collect();
    format!("\nast_enum!({} {{\n{arms}}});\n", grammar[node].name)
}

fn structure(grammar: &Grammar, node: Node) -> String {
    let name = &grammar[node].name;
    let fields = fields(grammar, node);
    let mut out = format!(
        "\nast_node!({name}, {});\nimpl {name} {{\n",
        kinds(grammar, node)[0]
    );
    for field in &fields.children {
        let own_kinds = kinds(grammar, field.ty);
        let rivals: Vec<&ChildField> = (fields.children.iter())
            .filter(|other| other.name != field.name)
            .filter(|other| {
                kinds(grammar, other.ty)
                    .iter()
                    .any(|kind| own_kinds.contains(kind))
            })
            .collect();
        for rival in &rivals {
            assert!(
                rival.before.is_disjoint(&field.before),
                "{name}: {} and {} look alike",
                field.name,
                rival.name
            );
        }
        out += &format!(
            "    pub fn {}(&self) -> {}\n",
            field.name,
            accessor(grammar, field, !rivals.is_empty())
        );
    }
    for (name, kinds) in &fields.tokens {
        let body = format!("support::token(&self.0, &[{}])", kinds.join(", "));
        out += &format!("    pub fn {name}_token(&self) -> Option<SyntaxToken> {{ {body} }}\n");
    }
    out + "}\n"
}

fn accessor(grammar: &Grammar, field: &ChildField, has_rivals: bool) -> String {
    let ty = &grammar[field.ty].name;
    let anchors: Vec<String> = (field.before.iter())
        .flat_map(|before| match before {
            Before::Start => Vec::new(),
            Before::Token(kind) => vec![kind.clone()],
            Before::Node(node) => kinds(grammar, *node),
        })
        .collect();
    let after = format!("(&self.0, &[{}])", anchors.join(", "));
    match (field.is_list, has_rivals) {
        (false, false) => format!("Option<{ty}> {{ support::child(&self.0) }}"),
        (true, false) => format!("AstChildren<{ty}> {{ support::children(&self.0) }}"),
        (false, true) if anchors.is_empty() => {
            format!("Option<{ty}> {{ support::leading_child(&self.0) }}")
        }
        (false, true) => format!("Option<{ty}> {{ support::child_after{after} }}"),
        (true, true) => {
            format!("impl Iterator<Item = {ty}> + use<> {{ support::children_after{after} }}")
        }
    }
}
