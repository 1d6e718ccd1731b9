//! What a connector's profile offers: properties, their values, procedures and their arguments.

use crate::markdown::{code, prose};
use catalog::connectors::{Listing, Offer, Property, PropertyKind, Routine, RoutineKind, Surface};
use catalog::{Name, Type};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};
use syntax::{SyntaxNode, quote_identifier, quote_string};

use super::context::Place;
use super::expressions::call;
use super::relations::catalogs;
use super::{CompletionKind, List};

/// Says whether the place is one that only a connector's names and values can fill.
pub(super) fn complete(list: &mut List, place: &Place) -> bool {
    let owner = &place.owner;
    if owner.kind() == COLUMN_REF
        && let Some(holder) = owner
            .ancestors()
            .skip(1)
            .find(|node| node.kind() != ARRAY_EXPR)
    {
        return match holder.kind() {
            PROPERTY | SESSION_PROPERTY | NAMED_ARG => value(list, place, &holder).is_some(),
            CALL | EXECUTE_PROCEDURE => names(list, place, owner, " => ").is_some(),
            _ => false,
        };
    }
    match owner.kind() {
        _ if list.cx.quote == Some('\'') => {}
        PROPERTY => _ = names(list, place, owner, " = "),
        NAMED_ARG => _ = names(list, place, owner, " => "),
        SESSION_PROPERTY | RESET_SESSION => {
            names(
                list,
                place,
                owner,
                if owner.kind() == RESET_SESSION {
                    ""
                } else {
                    " = "
                },
            );
            if place.qualifier().is_empty() {
                catalogs(list, place);
            }
        }
        CALL => routines(list, place, RoutineKind::Procedure),
        TABLE_FUNCTION => routines(list, place, RoutineKind::TableFunction),
        EXECUTE_PROCEDURE => {
            for routine in target_offer(place)
                .into_iter()
                .flat_map(|it| it.routines(RoutineKind::TableProcedure))
            {
                let text = list.cx.word_like_typed(&routine.name);
                if let Some(candidate) =
                    list.add(CompletionKind::Function, &routine.name, text, 4.0)
                {
                    candidate.item.documentation =
                        Some(describe_routine(routine, RoutineKind::TableProcedure));
                }
            }
        }
        _ => return false,
    }
    true
}

fn offer<'a>(place: &'a Place, catalog: &str) -> Option<Offer<'a>> {
    Offer::of(
        place.schemas.settings(),
        &place.session().properties,
        catalog,
    )
}

/// That of the catalog in which the statement creates or changes something.
fn target_offer<'a>(place: &'a Place) -> Option<Offer<'a>> {
    let statement = place
        .owner
        .ancestors()
        .find(|node| ast::Statement::can_cast(node.kind()))?;
    let keys = statement
        .children()
        .find_map(ast::QualifiedName::cast)?
        .keys();
    match statement.kind() {
        CREATE_SCHEMA => offer(place, &place.session().schema_name(&keys)?.0),
        _ => offer(place, &place.session().table_name(&keys)?.catalog),
    }
}

/// The properties or arguments that may be named in an item of a list.
fn declared(place: &Place, item: &SyntaxNode) -> Option<Vec<&'static Property>> {
    if matches!(item.kind(), SESSION_PROPERTY | RESET_SESSION) {
        let keys = item.children().find_map(ast::QualifiedName::cast)?.keys();
        let [catalog, _] = &keys[..] else {
            let release = place.schemas.settings().trino_version;
            return Some(
                Surface::engine_properties()
                    .iter()
                    .filter(|it| it.exists_in(release))
                    .collect(),
            );
        };
        return Some(
            offer(place, catalog)?
                .properties(PropertyKind::Session)
                .collect(),
        );
    }
    let holder = item
        .ancestors()
        .skip(1)
        .find(|node| !matches!(node.kind(), PROPERTIES | SET_PROPERTIES))?;
    let kind = match holder.kind() {
        CREATE_TABLE | CREATE_TABLE_AS | ALTER_TABLE => PropertyKind::Table,
        COLUMN_DEF => PropertyKind::Column,
        CREATE_SCHEMA => PropertyKind::Schema,
        CREATE_VIEW => PropertyKind::View,
        CREATE_MATERIALIZED_VIEW | ALTER_MATERIALIZED_VIEW => PropertyKind::MaterializedView,
        ANALYZE => PropertyKind::Analyze,
        _ => return Some(routine(place, &holder)?.arguments.iter().collect()),
    };
    let offer = target_offer(place)?;
    let changeable: Vec<&String> = offer
        .all(|it| &it.changeable)
        .filter(|_| holder.kind() == ALTER_TABLE)
        .collect();
    Some(
        offer
            .properties(kind)
            .filter(|it| changeable.is_empty() || changeable.contains(&&it.name))
            .collect(),
    )
}

fn routine(place: &Place, node: &SyntaxNode) -> Option<&'static Routine> {
    if let Some(execute) = ast::ExecuteProcedure::cast(node.clone()) {
        let name = execute.name()?.key();
        return target_offer(place)?
            .routines(RoutineKind::TableProcedure)
            .find(|it| it.name == name);
    }
    let name = place
        .session()
        .table_name(&ast::Call::cast(node.clone())?.name()?.keys())?;
    let path = format!("{}.{}", name.schema, name.table);
    offer(place, &name.catalog)?
        .routines(RoutineKind::Procedure)
        .find(|it| it.name == path)
}

fn item_name(item: &SyntaxNode) -> Option<Name> {
    let name = item
        .first_child()
        .filter(|node| matches!(node.kind(), NAME | QUALIFIED_NAME))?;
    name.descendants()
        .filter_map(ast::Name::cast)
        .last()
        .map(|name| name.key())
}

fn names(list: &mut List, place: &Place, item: &SyntaxNode, sign: &str) -> Option<()> {
    let given: Vec<Name> = item
        .parent()
        .iter()
        .flat_map(SyntaxNode::children)
        .filter_map(|it| item_name(&it))
        .collect();
    let sign = if list.cx.is_followed_by("=") {
        ""
    } else {
        sign
    };
    for property in declared(place, item).filter(|_| list.cx.quote != Some('\''))? {
        let name = Name::from(&property.name);
        if !given.contains(&name)
            && let Some(candidate) = list.add_name(
                CompletionKind::Property,
                &name,
                if property.is_required { 6.0 } else { 4.0 },
            )
        {
            candidate.item.text.push_str(sign);
            candidate.item.detail = Some(property.expectation());
            candidate.item.documentation = Some(describe_property(property));
        }
    }
    Some(())
}

fn value(list: &mut List, place: &Place, item: &SyntaxNode) -> Option<()> {
    let name = item_name(item)?;
    let property = declared(place, item)?
        .into_iter()
        .find(|it| it.name == name)?;
    let ty = property.ty();
    if ty == Type::Boolean && list.cx.quote.is_none() {
        for word in ["true", "false"] {
            list.add(
                CompletionKind::Value,
                word,
                list.cx.word_like_typed(word),
                4.0,
            );
        }
    }
    let needs_array = matches!(ty, Type::Array(_)) && place.owner.parent()?.kind() != ARRAY_EXPR;
    for text in property
        .values
        .iter()
        .cloned()
        .chain(layout_entries(place, property))
    {
        let literal = if ty.is_numeric() {
            text.clone()
        } else {
            quote_string(&text)
        };
        let literal = if needs_array {
            format!("{}[{literal}]", list.cx.keyword("ARRAY"))
        } else {
            literal
        };
        list.add(
            CompletionKind::Value,
            &text.to_lowercase(),
            literal,
            if text.contains('(') { 2.0 } else { 4.0 },
        );
    }
    Some(())
}

/// The table's columns, and the transforms that each can be partitioned by, if the property lists columns.
fn layout_entries(place: &Place, property: &Property) -> Vec<String> {
    let table = place
        .tree()
        .statement
        .kind
        .target()
        .and_then(|target| target.table.as_ref());
    let (Some(listing), Some(table), Some(offer)) = (property.lists, table, target_offer(place))
    else {
        return Vec::new();
    };
    let mut entries = Vec::new();
    for column in table.visible_columns() {
        let is_identifier = matches!(listing, Listing::SortKeys | Listing::Transforms);
        let name = if is_identifier {
            quote_identifier(&column.name).into_owned()
        } else {
            column.name.to_string()
        };
        let transforms = offer
            .all(|it| &it.transforms)
            .filter(|it| listing == Listing::Transforms && !it.has_width);
        let fitting =
            transforms.filter(|it| it.takes.iter().any(|pattern| pattern.fits(&column.ty)));
        entries.extend(fitting.map(|transform| format!("{}({name})", transform.name)));
        entries.push(name);
    }
    entries
}

/// Each with as much of its catalog and schema as is not written yet.
fn routines(list: &mut List, place: &Place, kind: RoutineKind) {
    let settings = place.schemas.settings();
    let written = place.qualifier();
    for catalog in settings.catalogs.keys().map(Name::as_str).chain(["system"]) {
        for routine in offer(place, catalog)
            .into_iter()
            .flat_map(|offer| offer.routines(kind))
        {
            let Some((schema, name)) = routine.name.split_once('.') else {
                continue;
            };
            let missing = match &written[..] {
                [] => format!("{}.{schema}.", quote_identifier(catalog)),
                [first] if first == schema && catalog == place.session().catalog => String::new(),
                [first] if first == catalog => format!("{schema}."),
                [first, second] if first == catalog && second == schema => String::new(),
                _ => continue,
            };
            let score = if catalog == place.session().catalog {
                5.0
            } else {
                4.0
            };
            if let Some(candidate) =
                call(list, &missing, name, !routine.arguments.is_empty(), score)
            {
                let arguments: Vec<&str> = routine
                    .arguments
                    .iter()
                    .map(|it| it.name.as_str())
                    .collect();
                candidate.item.detail = Some(format!("({})", arguments.join(", ")));
                candidate.item.documentation = Some(describe_routine(routine, kind));
            }
        }
    }
}

/// Markdown.
fn describe_property(property: &Property) -> String {
    let mut text = format!(
        "{} takes {}.",
        code(&property.name),
        prose(&property.expectation())
    );
    if property.is_required {
        text += " It is required.";
    }
    if let Some(default) = &property.default {
        text += &format!(" By default it is {}.", code(default));
    }
    if let Some(release) = property.since {
        text += &format!(" Trino has it since {release}.");
    }
    text
}

/// Markdown.
fn describe_routine(routine: &Routine, kind: RoutineKind) -> String {
    let mut text = format!("{}, a {}.\n", code(&routine.name), kind.text());
    for argument in &routine.arguments {
        text += &format!("\n- {}", describe_property(argument));
    }
    text.trim_end().to_owned()
}
