//! What may stand in an expression: columns, qualifiers, fields, parameters and functions.

use catalog::{FunctionKind, Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{Field, Origin, ScanKind, Source};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};

use super::context::{PLACEHOLDER, Place};
use super::expectation::Expectation;
use super::{Candidate, CompletionKind, List};
use crate::functions::{SPECIAL_FORMS, description, overloads};
use crate::hover::table::column_notes;
use crate::markdown::prose;
use crate::site::expr_at;

/// A name with nothing before it.
pub(super) fn names(list: &mut List, place: &Place) {
    if let Some(field) = place
        .owner
        .parent()
        .and_then(ast::Dereference::cast)
        .and_then(|it| it.field())
    {
        return qualifiers(list, place, &field.key());
    }
    let expectation = Expectation::new(place);
    // For each name: the nearest scope that has it, and how many of that scope's columns do.
    let mut owners: FxHashMap<&Name, (usize, usize)> = FxHashMap::default();
    for (depth, source) in place.sources() {
        for field in &source.fields {
            let (nearest, count) = owners.entry(&field.key).or_insert((depth, 0));
            *count += usize::from(*nearest == depth);
        }
    }
    for (depth, source) in place.sources() {
        let qualifier = qualifier(place, source);
        let distance = (depth as f32).min(2.0);
        for field in &source.fields {
            let is_plain = owners[&field.key] == (depth, 1);
            if (is_plain || qualifier.is_some())
                && let Some(candidate) = column(list, place, field, &expectation, 4.0 - distance)
                && let Some(qualifier) = qualifier.as_ref().filter(|_| !is_plain)
            {
                candidate.item.text = format!("{qualifier}.{}", candidate.item.text);
                candidate.item.label = candidate.item.text.clone();
                candidate.score -= if owners[&field.key].0 == depth {
                    1.0
                } else {
                    12.0
                };
            }
        }
        if let Some((key, text)) = source.qualifier.last().zip(qualifier) {
            list.add(CompletionKind::Alias, key, text, -distance);
        }
    }
    if list.cx.quote.is_none() {
        functions(list, place, &expectation);
    }
}

/// What may stand before `.member`: relations and rows, first those that have it.
fn qualifiers(list: &mut List, place: &Place, member: &Name) {
    for (_, source) in place.sources() {
        let score = if source.fields.iter().any(|field| field.key == *member) {
            20.0
        } else {
            4.0
        };
        if let Some((key, text)) = source.qualifier.last().zip(qualifier(place, source)) {
            list.add(CompletionKind::Alias, key, text, score);
        }
        for field in source
            .fields
            .iter()
            .filter(|field| matches!(place.tree()[field.column].ty, Type::Row(_)))
        {
            column(list, place, field, &Expectation::default(), 4.0);
        }
    }
}

/// As the statement spells it.
pub(super) fn qualifier(place: &Place, source: &Source) -> Option<String> {
    source.declaration.map(|span| place.text(span))
}

/// What follows a dot.
pub(super) fn members(list: &mut List, place: &Place) {
    let Some(base) = ast::Dereference::cast(place.owner.clone()).and_then(|it| it.base()) else {
        return;
    };
    let expectation = Expectation::new(place);
    let keys: Vec<Name> = base
        .name_parts()
        .unwrap_or_default()
        .iter()
        .map(ast::Name::key)
        .collect();
    let mut sources = place
        .sources()
        .filter(|(_, source)| !keys.is_empty() && source.qualifier.ends_with(&keys));
    if let Some((_, source)) = sources.next() {
        source
            .fields
            .iter()
            .for_each(|field| _ = column(list, place, field, &expectation, 4.0));
        return;
    }
    let tree = place.tree();
    let Some(base) = expr_at(tree, base.without_parens().syntax().text_range()) else {
        return;
    };
    if let Type::Row(fields) = &tree[base].ty {
        for (name, ty) in fields
            .iter()
            .filter_map(|field| Some((field.name.as_ref()?, &field.ty)))
        {
            if let Some(candidate) = list.add_name(
                CompletionKind::Field,
                name,
                4.0 + expectation.score_type(ty),
            ) {
                candidate.item.detail = Some(ty.to_string());
            }
        }
    }
    catalog::method_names(&tree[base].ty).for_each(|name| _ = call(list, "", name, true, 0.0));
}

pub(super) fn column<'a>(
    list: &'a mut List,
    place: &Place,
    field: &Field,
    expectation: &Expectation,
    score: f32,
) -> Option<&'a mut Candidate> {
    let (tree, column) = (place.tree(), &place.tree()[field.column]);
    let name = column
        .name
        .as_ref()
        .filter(|name| *name != PLACEHOLDER && list.wants(name))?;
    let (kind, bonus) = match column.origin {
        Origin::Variable => (CompletionKind::Parameter, 4.0),
        _ if field.is_hidden => (CompletionKind::Column, -6.0),
        _ => (CompletionKind::Column, 0.0),
    };
    let candidate = list.add_name(
        kind,
        name,
        score + bonus + expectation.score_column(field.column, &field.key, &column.ty),
    )?;
    candidate.item.detail = column.ty.is_known().then(|| column.ty.to_string());
    if let Origin::Table { scan, index } = column.origin
        && let ScanKind::Table(scan) = &tree[scan].kind
        && let Some(table) = &scan.table
    {
        candidate.item.documentation =
            Some(column_notes(&scan.name, table, &table.columns[index]).join("\n\n"));
    }
    Some(candidate)
}

pub(super) fn functions(list: &mut List, place: &Place, expectation: &Expectation) {
    let clause = place
        .owner
        .ancestors()
        .map(|node| node.kind())
        .find(|kind| {
            matches!(
                kind,
                WHERE_CLAUSE
                    | ON_CLAUSE
                    | GROUP_BY_CLAUSE
                    | SELECT_CLAUSE
                    | HAVING_CLAUSE
                    | ORDER_BY_CLAUSE
                    | QUERY
            )
        });
    let fits_clause = |kind| match kind {
        FunctionKind::Scalar => true,
        FunctionKind::Aggregate => matches!(
            clause,
            Some(SELECT_CLAUSE | HAVING_CLAUSE | ORDER_BY_CLAUSE | QUERY)
        ),
        FunctionKind::Window => matches!(clause, Some(SELECT_CLAUSE | ORDER_BY_CLAUSE)),
    };
    let inline = place
        .root
        .children()
        .filter_map(ast::WithFunctions::cast)
        .flat_map(|it| it.functions());
    let plugins = place
        .schemas
        .settings()
        .functions
        .iter()
        .map(|function| function.name.clone());
    let declared: FxHashSet<Name> = (inline.filter_map(|it| it.name()?.keys().pop()))
        .chain(plugins)
        .chain(place.schemas.declared_function_names().into_iter().cloned())
        .collect();
    let mut names: Vec<Name> = declared.iter().cloned().collect();
    names.sort();
    names.extend(
        SPECIAL_FORMS
            .iter()
            .map(|form| form.0)
            .chain(catalog::builtin_function_names())
            .map(Name::new_static),
    );
    for name in names {
        if !list.wants(&name) {
            continue;
        }
        let overloads = overloads(place.schemas, &name);
        if overloads
            .first()
            .is_some_and(|function| !fits_clause(function.kind))
        {
            continue;
        }
        let results = overloads
            .iter()
            .map(|it| expectation.score_type(&it.signature.known_result()));
        let score = results.reduce(f32::max).unwrap_or(0.0)
            + if declared.contains(&name) { 0.0 } else { -3.0 };
        let takes_arguments = overloads.is_empty()
            || overloads
                .iter()
                .any(|it| !it.signature.parameters.is_empty());
        let Some(candidate) = call(list, "", &name, takes_arguments, score) else {
            continue;
        };
        candidate.item.documentation = description(&name).map(prose);
        candidate.item.detail = match &overloads[..] {
            [] => None,
            [only] => Some(only.signature.to_string()),
            several => Some(format!("{} overloads", several.len())),
        };
    }
}

/// Adds a name with its path before it and brackets after it, unless the text has them already.
pub(super) fn call<'a>(
    list: &'a mut List,
    path: &str,
    name: &str,
    takes_arguments: bool,
    score: f32,
) -> Option<&'a mut Candidate> {
    let has_brackets = list.cx.after().starts_with('(');
    let is_special = SPECIAL_FORMS.iter().any(|form| form.0 == name) || name == "trim";
    let text = if is_special {
        list.cx.word_like_typed(name)
    } else {
        list.cx.identifier(name)
    };
    let candidate = list.add(
        CompletionKind::Function,
        &format!("{path}{name}"),
        format!("{path}{text}"),
        score,
    )?;
    if !has_brackets {
        candidate.item.text.push_str("()");
        candidate.item.takes_arguments = takes_arguments;
    }
    Some(candidate)
}
