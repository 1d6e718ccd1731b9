//! What may stand in an expression: columns, qualifiers, fields, parameters and functions.

use crate::words::is_word;
use catalog::{FunctionKind, Name, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::tree::{Field, Origin, ScanKind, Source};
use syntax::SyntaxKind::*;
use syntax::ast::{self, AstNode};

use super::context::{PLACEHOLDER, Place};
use super::expectation::Expectation;
use super::{Candidate, CompletionKind, List, guesses, match_quality};
use crate::functions::{SPECIAL_FORMS, description, overloads, parameter_texts, plain_type};
use crate::hover::table::column_notes;
use crate::markdown::prose;
use crate::site::expr_at;

const MIN_SCATTERED_LETTERS: usize = 5;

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
    let lacks_from = guesses::select_without_from(place);
    if let Some(clause) = &lacks_from {
        guesses::columns_before_from(list, place, clause, &expectation);
    }
    if lacks_from.is_some() || place.sources().any(|(_, source)| source.is_open) {
        guesses::used_columns(list, &expectation, None);
    }
    if list.cx.quote.is_none() {
        functions(list, place, &expectation);
        clock_words(list, &expectation);
    }
}

/// These keywords are values, so they are ranked by their types like any other.
fn clock_words(list: &mut List, expectation: &Expectation) {
    let timestamp = Type::Timestamp {
        precision: 3,
        zoned: true,
    };
    for (word, ty) in [
        ("CURRENT_DATE", Type::Date),
        ("CURRENT_TIMESTAMP", timestamp),
    ] {
        let text = list.cx.keyword(word);
        if let Some(candidate) = list.add(
            CompletionKind::Keyword,
            &word.to_lowercase(),
            text,
            expectation.score_type(&ty),
        ) {
            candidate.item.detail = Some(ty.to_string());
        }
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
        if source.is_open {
            guesses::used_columns(list, &expectation, keys.last());
        }
        return;
    }
    let is_row = |key: &Name| {
        place
            .sources()
            .any(|(_, it)| it.fields.iter().any(|field| field.key == *key))
    };
    if let [qualifier] = &keys[..]
        && !is_row(qualifier)
        && guesses::select_without_from(place).is_some()
    {
        guesses::members_before_from(list, place, qualifier, &expectation);
        return guesses::used_columns(list, &expectation, Some(qualifier));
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
    let tree = place.tree();
    let column = &place.tree()[field.column];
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
    let plugins = place.schemas.settings().functions.names().cloned();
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
        // `current_date` and its like are offered as keywords. As functions they would need quotes.
        let is_keyword = syntax::quote_identifier(&name) != *name
            && !declared.contains(&name)
            && !is_special(&name);
        // A few letters are scattered in dozens of the built-in names.
        let is_chance = list.cx.typed.len() < MIN_SCATTERED_LETTERS
            && match_quality(&list.cx.typed, &name) == Some(1);
        if !list.wants(&name) || is_keyword || is_chance {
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
            [only] => {
                let result = plain_type(only.signature.result());
                Some(format!(
                    "({}) -> {result}",
                    parameter_texts(only).join(", ")
                ))
            }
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
    let text = if is_special(name) {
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

/// Whether the grammar itself reads a word as a call.
fn is_special(name: &str) -> bool {
    SPECIAL_FORMS.iter().any(|form| form.0 == name) || ["normalize", "trim"].contains(&name)
}

/// Adds the fixed words of an argument, such as units. Says whether nothing else can stand there.
pub(super) fn argument_words(list: &mut List, place: &Place) -> bool {
    let before = list
        .cx
        .before()
        .trim_end()
        .strip_suffix('(')
        .map(str::trim_end);
    let callee = before.and_then(|it| it.rsplit(|c| !is_word(c)).next());
    if callee.is_some_and(|it| it.eq_ignore_ascii_case("extract")) {
        for field in syntax::EXTRACT_FIELDS.split(", ") {
            list.add(
                CompletionKind::Keyword,
                &field.to_lowercase(),
                list.cx.keyword(field),
                4.0,
            );
        }
        return true;
    }
    let words = place
        .owner
        .parent()
        .and_then(ast::CallExpr::cast)
        .and_then(|call| {
            let index = call.args().position(|it| *it.syntax() == place.owner)?;
            Some(catalog::argument_words(&call.name()?.keys().pop()?, index))
        });
    for word in words
        .unwrap_or_default()
        .iter()
        .filter(|_| list.cx.quote != Some('"'))
    {
        list.add(
            CompletionKind::Value,
            word,
            syntax::quote_string(word),
            30.0,
        );
    }
    false
}
