//! Terraform's saved queries for Athena.

use hcl_edit::Span;
use hcl_edit::expr::Expression;
use hcl_edit::structure::Block;
use hcl_edit::template::Element;
use syntax::Dialect;
use template::{Escapes, Origin};

use crate::mapped::{Mapped, Spelling, YAML_ESCAPES, backslash_escapes, text_range};
use crate::{Given, Target, Unit};

/// Each type of resource, with its argument that holds SQL.
const RESOURCES: [(&str, &str); 2] = [
    ("aws_athena_named_query", "query"),
    ("aws_athena_prepared_statement", "query_statement"),
];

const FORBIDDEN: &[&str] = &["${", "%{"];
const QUOTED: Spelling = Spelling {
    escaped: YAML_ESCAPES,
    doubled: "",
};

pub(crate) fn units(source: &str) -> Option<Vec<Unit>> {
    let body = hcl_edit::parser::parse_body(source).ok()?;
    Some(
        body.get_blocks("resource")
            .filter_map(|block| saved_query(source, block))
            .collect(),
    )
}

fn saved_query(source: &str, block: &Block) -> Option<Unit> {
    let kind = block.labels.first()?.as_str();
    let (_, argument) = RESOURCES.iter().find(|(own, _)| *own == kind)?;
    let database = block
        .body
        .get_attribute("database")
        .and_then(|it| it.value.as_str());
    let schema = database.map_or(Given::Unknown, |name| Given::Name(name.to_owned()));
    Some(Unit {
        sql: string(source, &block.body.get_attribute(argument)?.value)?,
        target: Target {
            schema,
            ..Target::of(Dialect::Athena)
        },
        is_guessed: false,
    })
}

fn string(source: &str, expression: &Expression) -> Option<Mapped> {
    let span = expression.span()?;
    let written = source.get(span.clone())?;
    let mut mapped = Mapped::default();
    if let Expression::HeredocTemplate(heredoc) = expression {
        // Its first and last lines hold the delimiter. Indents stay, as they mean nothing to SQL.
        let start = span.start + written.find('\n')? + 1;
        let end = span.start + written.trim_end().rfind('\n')?;
        let mut position = start;
        for element in heredoc
            .template
            .iter()
            .filter(|it| !matches!(it, Element::Literal(_)))
        {
            let hole = element.span()?;
            mapped.push(
                source.get(position..hole.start)?,
                text_range(position..hole.start),
                Origin::Copied,
            );
            position = hole.end;
            mapped.push_hole(text_range(hole));
        }
        mapped.push(
            source.get(position..end)?,
            text_range(position..end),
            Origin::Copied,
        );
        mapped.map.add_literal(
            text_range(start..end),
            Escapes {
                forbidden: FORBIDDEN,
                ..Escapes::default()
            },
        );
        return Some(mapped);
    }
    let inside = text_range(span.start + 1..span.end.max(span.start + 2) - 1);
    match expression {
        Expression::String(text) => mapped.push_decoded(source, inside, text, QUOTED)?,
        Expression::StringTemplate(template) => {
            for element in template.iter() {
                let range = text_range(element.span()?);
                match element {
                    Element::Literal(text) => mapped.push_decoded(source, range, text, QUOTED)?,
                    _ => mapped.push_hole(range),
                }
            }
        }
        _ => return None,
    }
    mapped.map.add_literal(
        inside,
        Escapes {
            forbidden: FORBIDDEN,
            ..backslash_escapes('"')
        },
    );
    Some(mapped)
}
